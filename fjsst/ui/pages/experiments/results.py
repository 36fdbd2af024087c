"""A batch's rows on the page: the verdict, the sweep and the tables."""

import pandas as pd
import streamlit as st

from fjsst.experiments import Batch, Row
from fjsst.experiments.paired_runs import PairedRuns, paired_runs, sweep_of
from fjsst.experiments.report import main_tenure, method
from fjsst.experiments.tables import ReportTable, sweep_table, tables_of
from fjsst.experiments.trial import Budget
from fjsst.experiments.verdict import caveats, sweep_verdict, verdict
from fjsst.plots.search.changes import change_plot
from fjsst.plots.search.sweep import tenure_sweep
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.text import plain


def show_results(batch: Batch, rows: list[Row], introduction: str) -> None:
    """Until a seed is complete, `introduction` stands in their place."""
    tenure = main_tenure(batch)
    found = [paired_runs(batch, rows, budget, tenure) for budget in batch.budgets]
    by_budget = {paired.budget: paired for paired in found if paired}
    if not by_budget:
        st.container(width=760).write(introduction)
        return
    tabs = st.tabs([f"At {batch.describe(budget)}" for budget in by_budget], on_change="rerun")
    for tab, (budget, paired) in zip(tabs, by_budget.items(), strict=True):
        if not tab.open:
            continue
        with tab:
            for caveat in caveats(paired):
                st.warning(plain(caveat), icon=":material/warning:")
            if len(batch.tenures) > 1:
                _sweep(batch, rows, budget)
                tenures = sorted(batch.tenures)
                tenure = st.selectbox("Tables at tenure", tenures, tenures.index(tenure), width=200)
            _comparison(paired_runs(batch, rows, budget, tenure) or paired)
    with st.expander("About this experiment"):
        st.write(introduction)
        st.caption(plain(method(batch, rows)))


def _sweep(batch: Batch, rows: list[Row], budget: Budget) -> None:
    picture, words = st.columns([7, 3], gap="medium")
    only = words.selectbox(
        "Instance", list(batch.instances), None, placeholder="Average of all", key="sweep_instance"
    )
    if sweep := sweep_of(batch, rows, budget, only):
        with picture:
            chart(tenure_sweep(sweep, batch), key="sweep", name="tenure sweep")
        for sentence in sweep_verdict(sweep):
            words.write(plain(sentence))
        words.caption(
            "A short tenure lets the search undo its moves and go in circles; a long one bars "
            "good moves. The whiskers are 95% intervals over seeds."
        )
        with st.expander("The sweep as a table"):
            _table(sweep_table(sweep, batch))


def _comparison(paired: PairedRuns) -> None:
    headline, *reasons = verdict(paired)
    claim, stop, evidence = headline.partition(". ")
    st.write(f"**{plain(claim + stop.strip())}** {plain(evidence)}")
    first, *others = tables_of(paired)
    _table(first)
    chart(change_plot(paired), key="changes", name="change on each instance")
    st.caption("The whiskers are 95% intervals over seeds.")
    if reasons:
        st.markdown("#### Why")
        st.write("\n".join(f"- {plain(reason)}" for reason in reasons))
    for table in others:
        _table(table)


def _table(table: ReportTable) -> None:
    cells = {_cell(title): list(map(_cell, column)) for title, column in table.columns.items()}
    if table.ends_in_average:
        for column in cells.values():
            column[-1] = column[-1] and f"**{column[-1]}**"
    st.markdown(f"#### {plain(table.title)}")
    st.table(pd.DataFrame(cells), border="horizontal", hide_index=True)
    st.caption(plain(table.note))


def _cell(text: str) -> str:
    """On one line: a narrow screen scrolls the table, and does not break its figures up."""
    return plain(text.replace(" ", "\N{NO-BREAK SPACE}"))
