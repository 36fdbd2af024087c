"""A schedule as tables, how its search went, and its downloads."""

from functools import partial
from typing import TYPE_CHECKING, Any

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.schedules.writer import SCHEDULE_FORMATS
from fjsst.model import Analysis
from fjsst.plots import convergence
from fjsst.ui.session.workspace import Workspace, calls_for_planning
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.figures import best_bound
from fjsst.ui.widgets.text import file_stem

if TYPE_CHECKING:
    import pandas as pd

_COLUMN_HELP = {
    "slack": "How much later the operation could start without lengthening the schedule.",
    "setups": "The setups between the block's operations.",
    "interior": "The operations between the block's first and last.",
    "role": "The operation's place in its block.",
    "lateness": "The job's end minus its due time: negative is early.",
}


def details(workspace: Workspace, entry: NamedSchedule, analysis: Analysis | None) -> None:
    """Only the open tab is computed and sent, since a table can have 50,000 rows.

    The blocks are those of `analysis`, or else of the makespan.
    """
    # Here, so that the first chart does not wait for pandas.
    from fjsst.model.frames import blocks_frame, jobs_frame, machines_frame

    schedule = entry.schedule
    tables = {
        "Blocks": lambda: blocks_frame(schedule, analysis),
        "Schedule": schedule.to_frame,
        "Machines": lambda: machines_frame(schedule),
        "Jobs": lambda: jobs_frame(schedule).dropna(axis="columns", how="all"),
    }
    *table_tabs, search_tab = st.tabs([*tables, "Search"], key="details", on_change="rerun")
    for tab, frame in zip(table_tabs, tables.values(), strict=True):
        if tab.open:
            with tab:
                _table(frame())
    if search_tab.open:
        with search_tab:
            _search(workspace, entry)


def schedule_downloads(entry: NamedSchedule, key: str = "download") -> None:
    """A button for each format. A file is made only when its button is pressed."""
    for suffix, (title, to_bytes) in SCHEDULE_FORMATS.items():
        st.download_button(
            f"Schedule as {title}",
            partial(to_bytes, entry.solved),
            file_stem(entry.schedule.instance.name, entry.name) + suffix,
            on_click="ignore",
            width="stretch",
            key=f"{key}_{suffix[1:]}",
        )
        if suffix == ".xlsx" and calls_for_planning(entry.schedule.instance):
            st.caption("It has the **work lists** to print: a machine to a page.")
    st.download_button(
        "Schedule as HTML",
        partial(_handout, entry),
        file_stem(entry.schedule.instance.name, entry.name) + ".html",
        "text/html",
        on_click="ignore",
        width="stretch",
        key=f"{key}_handout",
        help="One page that works offline, on which the bars can be dragged.",
    )


def _handout(entry: NamedSchedule) -> str:
    # Here, as they bring pandas and Jinja.
    from fjsst.plots.compare.comparison import Comparison
    from fjsst.plots.compare.offline_page import offline_page

    return offline_page(Comparison({entry.name: entry.solved}))


def _table(frame: "pd.DataFrame") -> None:
    columns: dict[str, Any] = {
        name: st.column_config.Column(name.capitalize(), help=_COLUMN_HELP.get(name))
        for name in frame.columns
    }
    columns["use"] = st.column_config.ProgressColumn("Use", format="percent", max_value=1)
    st.dataframe(frame, hide_index=True, column_config=columns, placeholder="")


def _search(workspace: Workspace, entry: NamedSchedule) -> None:
    result = entry.result
    if result is None or not result.settings.info.searches:
        st.write("No search led to this schedule. Press **Run** to see one converge.")
        return
    tabu = result.settings.info.replayable
    figure = convergence(
        entry.schedule.instance,
        {entry.name: result},
        by="iteration" if tabu else "seconds",
        bound=best_bound(workspace, result.settings.objective[0]),
        log=True,
    )
    chart(figure, key="convergence", name="convergence")
    counts = result.counts
    if tabu:
        st.caption(
            f"{counts.scored:,} moves were scored, {counts.eliminated:,} were ruled out by "
            f"Theorem 1, and {counts.reorderings:,} reorderings of an interior were kept."
        )
