"""The Experiments page: the paper's table and a tenure sweep, on the engine of `fjsst bench`."""

import streamlit as st

from fjsst.ui.pages.experiments import form, results, runs, sources
from fjsst.ui.session import links
from fjsst.ui.widgets.frame import page


def show() -> None:
    with page("Experiments", picker=False) as workspace:
        bench = runs.get_bench()
        with st.sidebar:
            experiment = form.experiment_control(bench.busy)
            source = sources.source_control(bench.busy)
            source_panel = st.container()
            choices = form.batch_controls(experiment, bench.busy)
        links.share(experiment=experiment, instances=source, **choices.link_keys)
        st.subheader(form.EXPERIMENTS[experiment].question)
        with st.container():
            chosen = sources.instance_set(source, workspace, source_panel, bench.busy)
        if chosen is None:
            return
        batch = choices.batch(chosen)
        with st.container():
            rows = runs.run_panel(bench, batch, chosen.subject)
        results.show_results(batch, rows, form.EXPERIMENTS[experiment].introduction)
