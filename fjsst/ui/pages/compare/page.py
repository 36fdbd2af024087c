"""Schedules of one instance on one time axis, with their figures side by side."""

import streamlit as st

from fjsst.model.times import format_time
from fjsst.plots.compare.charts import CURVE_AXES, gantt_panels, overlaid_convergence
from fjsst.plots.compare.comparison import MAX_COMPARED, Comparison
from fjsst.plots.compare.tables import tables_html
from fjsst.plots.overlays.difference_marks import change_title, placement
from fjsst.solvers.settings import Settings
from fjsst.ui.pages.compare.flaws import show_flaws
from fjsst.ui.pages.compare.schedule_list import import_menu, list_menu
from fjsst.ui.pages.compare.selection import (
    RUN_LABEL,
    compared_names,
    comparison_of,
    run_on_equal_terms,
)
from fjsst.ui.session import links
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.chart import chart, select_operation
from fjsst.ui.widgets.controls import bound, job_picker, settings_controls
from fjsst.ui.widgets.frame import page
from fjsst.ui.widgets.save_menu import page_download
from fjsst.ui.widgets.searches import searching
from fjsst.ui.widgets.text import plain

_VIEWS = ("schedules", "differences")
_MOST_OPERATIONS_LISTED = 3_000  # beyond this, the picker lists only the job in focus


def show() -> None:
    with page("Compare") as workspace:
        with st.sidebar:
            st.divider()
            settings = _run_controls(workspace)
        _run_on_arrival(workspace, settings)
        comparison = comparison_of(workspace)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="title"):
            st.subheader(plain(workspace.instance.name or "Your instance"), width="stretch")
            import_menu(workspace)
            list_menu(workspace)
            page_download(comparison, "Download as HTML", "compare_html")
        toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        if workspace.entries:
            with toolbar:
                _schedule_picker(workspace)
        if comparison:
            with toolbar:
                differences = _view_controls(workspace, comparison)
            _comparison(workspace, comparison, differences)
        elif workspace.entries:
            st.info(f"Choose two to {MAX_COMPARED} schedules above.")
        elif not searching():
            st.info(
                f"This instance has no schedules yet. Press **{RUN_LABEL}** in the sidebar, or "
                "**Import** one of your own."
            )


def _run_controls(workspace: Workspace) -> Settings:
    settings = settings_controls(workspace, algorithms=("ts2opt",))
    if st.button(RUN_LABEL, key="run_three", type="primary", width="stretch"):
        run_on_equal_terms(workspace, settings)
        st.rerun()
    st.caption("On equal terms: both searches start from INSA, with these settings.")
    return settings


def _run_on_arrival(workspace: Workspace, settings: Settings) -> None:
    """A link to this page opens on a comparison."""
    if "compare_visited" not in st.session_state:
        st.session_state["compare_visited"] = True
        if not workspace.entries and not searching():
            run_on_equal_terms(workspace, settings)
            st.rerun()


def _schedule_picker(workspace: Workspace) -> None:
    schedule_list = workspace.schedule_list
    st.multiselect(
        "Schedules to compare",
        list(schedule_list.entries),
        max_selections=MAX_COMPARED,
        wrap=True,
        placeholder=f"Choose two to {MAX_COMPARED} schedules",
        label_visibility="collapsed",
        **bound(
            "compared",
            compared_names(workspace),
            lambda new: setattr(schedule_list, "compared", new),
        ),
    )


def _view_controls(workspace: Workspace, comparison: Comparison) -> bool:
    """Returns whether the difference view is on."""
    several = len(comparison.schedules) > 1
    view = st.segmented_control(
        "View",
        _VIEWS,
        default=links.choice("view", _VIEWS[0], _VIEWS),
        required=True,
        format_func=str.capitalize,
        key="compare_view",
        label_visibility="collapsed",
        disabled=not several,
        persist_state="session",
    )
    job_picker(workspace, label_visibility="collapsed", width=165)
    _operation_picker(workspace)
    differences = several and view == "differences"
    links.share(view=view if differences else None)
    return differences


def _comparison(workspace: Workspace, comparison: Comparison, differences: bool) -> None:
    schedule_list = workspace.schedule_list
    with st.container():
        if len(comparison.schedules) == 1:
            st.info(
                f"A comparison needs a second schedule: add one above, or press **{RUN_LABEL}**."
            )
        show_flaws(workspace, comparison)
        if differences:
            with st.container(horizontal=True, vertical_alignment="center"):
                _reference_picker(workspace)
                st.caption(
                    "An operation that jumps others has changed order; those it jumps only shift. "
                    "Point at a bar for its other place.",
                    width="stretch",
                )
    panels = gantt_panels(
        comparison,
        differences=differences,
        job=schedule_list.job,
        operation=schedule_list.operation,
        window=schedule_list.window,
    )
    chart(panels, key="gantt", on_select=select_operation, keep_window=True, name="comparison")
    with st.container(key="selected"):
        if schedule_list.operation is not None:
            st.markdown(_about_operation(comparison, schedule_list.operation))
    st.html(tables_html(comparison))
    if comparison.searches:
        st.markdown("**Convergence**")
        for column, by in zip(st.columns(2), CURVE_AXES, strict=True):
            with column:
                chart(overlaid_convergence(comparison, by), key=f"by_{by}", name=f"best by {by}")


def _operation_picker(workspace: Workspace) -> None:
    """Does what a click on a bar does, without a mouse."""
    schedule_list, instance = workspace.schedule_list, workspace.instance
    listed = set(range(instance.n_operations))
    if schedule_list.job is not None:
        listed = set(range(*instance.job_start[schedule_list.job : schedule_list.job + 2]))
    elif len(listed) > _MOST_OPERATIONS_LISTED:
        listed = set()
    st.selectbox(
        "Mark an operation",
        sorted(listed if schedule_list.operation is None else {*listed, schedule_list.operation}),
        index=None,
        format_func=instance.labels.__getitem__,
        placeholder="Mark an operation" if listed else "Click an operation",
        label_visibility="collapsed",
        width=185,
        **bound(
            "marked", schedule_list.operation, lambda v: setattr(schedule_list, "operation", v)
        ),
    )


def _reference_picker(workspace: Workspace) -> None:
    names = compared_names(workspace)

    def put_first(first: str) -> None:
        workspace.schedule_list.compared = sorted(names, key=first.__ne__)

    st.selectbox(
        "Reference",
        names,
        format_func="Against {}".format,
        label_visibility="collapsed",
        width=240,
        **bound("reference", names[0], put_first),
    )


def _about_operation(comparison: Comparison, operation: int) -> str:
    lines = [f"**{plain(comparison.instance.labels[operation].strip())}**", ""]
    for named in comparison.schedules:
        schedule = named.schedule
        facts = [placement(schedule, operation)]
        if not named.violations:
            block = next((b for b in schedule.blocks if operation in b.operations), None)
            slack = schedule.instance.to_time(schedule.analysis.slack_ticks[operation])
            facts.append(f"in block {block.number}" if block else f"slack {format_time(slack)}")
        if named is not comparison.reference:
            facts.append(change_title(comparison.changes[named.name][operation]).lower())
        lines.append("- " + plain(f"{named.name}: {'; '.join(facts)}."))
    return "\n".join(lines)
