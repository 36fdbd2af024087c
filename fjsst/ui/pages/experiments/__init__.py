"""The Experiments page: the paper's table and a tenure sweep, on the engine of `fjsst bench`."""

import streamlit as st

from fjsst.experiments.batch import left_out
from fjsst.ui.pages.experiments import form, results, runs, sources
from fjsst.ui.session import links
from fjsst.ui.widgets.frame import page
from fjsst.ui.widgets.text import plain


def show() -> None:
    with page("Experiments", picker=False) as workspace:
        bench = runs.get_bench()
        with st.sidebar:
            experiment = form.experiment_control(bench.busy)
            source = sources.source_control(bench.busy)
            source_panel = st.container()
            choices = form.batch_controls(experiment, bench.busy)
            objective_panel = st.container()
        heading = st.empty()
        heading.subheader(form.EXPERIMENTS[experiment].question)
        with st.container():
            chosen = sources.instance_set(source, workspace, source_panel, bench.busy)
        if chosen:
            with objective_panel:
                choices = form.objective_control(choices, chosen, bench.busy)
        links.share(experiment=experiment, instances=source, **choices.link_keys)
        if chosen is None:
            return
        batch = choices.batch(chosen)
        introduction = form.EXPERIMENTS[experiment].introduction
        if batch.baseline != "insa":
            heading.subheader(f"How far does the memetic search lower the {batch.quantity}?")
            introduction = form.BEYOND_THE_PAPER
        with st.container():
            if note := left_out(choices.algorithms, batch):
                st.info(plain(note))
            rows = runs.run_panel(bench, batch, chosen.subject)
        results.show_results(batch, rows, introduction)
