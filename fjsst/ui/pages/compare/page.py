"""Schedules of one shop on one time axis, why they differ, and their figures side by side."""

from functools import partial
from typing import cast

import streamlit as st

from fjsst.model import OBJECTIVE_WORDS, Instance
from fjsst.model.times import format_time
from fjsst.plots.compare.charts import CURVE_AXES, Focus, curve_key, overlaid_convergence
from fjsst.plots.compare.comparison import MAX_COMPARED, Comparison, incomparable
from fjsst.plots.compare.pairing import counterparts
from fjsst.plots.compare.reasons import reasons_html
from fjsst.plots.compare.tables import changes_html, tables_html
from fjsst.plots.compare.views import VIEWS, CompareView, opening_view, view_charts
from fjsst.plots.overlays.difference_marks import change_title, placement
from fjsst.solvers.settings import Settings
from fjsst.ui.pages.compare.flaws import show_flaws
from fjsst.ui.pages.compare.schedule_list import import_menu, list_menu
from fjsst.ui.pages.compare.selection import (
    compared_entries,
    compared_names,
    comparison_of,
    papers_algorithms_serve,
    run_label,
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

_MOST_OPERATIONS_LISTED = 3_000  # beyond this, the picker lists only the job in focus


def show() -> None:
    with page("Compare") as workspace:
        with st.sidebar:
            st.divider()
            settings = _run_controls(workspace)
        _run_on_arrival(workspace, settings)
        comparison = comparison_of(workspace)
        title = st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", key="title"
        )
        with title:
            st.subheader(plain(workspace.instance.name or "Your instance"), width="stretch")
            import_menu(workspace)
            list_menu(workspace)
        toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        if workspace.entries:
            with toolbar:
                _schedule_picker(workspace)
        if comparison:
            with toolbar:
                view = _view_controls(workspace, comparison)
            with title:
                page_download(comparison, "Download as HTML", "compare_html", view=view)
            _comparison(workspace, comparison, view)
        elif reason := incomparable(compared_entries(workspace)):
            st.warning(plain(reason))
        elif workspace.entries:
            st.info(f"Choose two to {MAX_COMPARED} schedules above.")
        elif not searching():
            st.info(
                f"This instance has no schedules yet. Press **{run_label(workspace)}** in the "
                "sidebar, or **Import** one of your own."
            )


def _run_controls(workspace: Workspace) -> Settings:
    papers = papers_algorithms_serve(workspace)
    settings = settings_controls(workspace, algorithms=("ts2opt" if papers else "memetic",))
    if st.button(run_label(workspace), key="run_three", type="primary", width="stretch"):
        run_on_equal_terms(workspace, settings)
        st.rerun()
    st.caption(
        "On equal terms: both searches start from INSA, with these settings."
        if papers
        else "INSA, TS and TS_2OPT keep to the paper's shop and the makespan, so the memetic "
        "search runs once for each objective, with these settings."
    )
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


def _view_controls(workspace: Workspace, comparison: Comparison) -> CompareView:
    """Until the visitor picks a view, it is the link's, or the one that suits the comparison."""
    state, opening = st.session_state, opening_view(comparison)
    view = cast(CompareView, state.get("chosen_view") or links.choice("view", opening, VIEWS))
    several = len(comparison.schedules) > 1
    st.segmented_control(
        "View",
        VIEWS,
        required=True,
        format_func=str.capitalize,
        label_visibility="collapsed",
        disabled=not several,
        **bound("compare_view", view, partial(state.__setitem__, "chosen_view")),
    )
    job_picker(workspace, label_visibility="collapsed", width=165)
    _operation_picker(workspace)
    links.share(view=view if several and view != opening else None)
    return view if several else "schedules"


def _comparison(workspace: Workspace, comparison: Comparison, view: CompareView) -> None:
    operation = workspace.schedule_list.operation
    with st.container():
        if len(comparison.schedules) == 1:
            st.info(
                "A comparison needs a second schedule: add one above, or press "
                f"**{run_label(workspace)}**."
            )
        show_flaws(workspace, comparison)
        if changes := changes_html(comparison):
            st.html(changes)
        if view == "differences":
            with st.container(horizontal=True, vertical_alignment="center"):
                _reference_picker(workspace)
                st.caption(
                    "An operation that jumps others has changed order; those it jumps only shift. "
                    "Point at a bar for its other place.",
                    width="stretch",
                )
    with st.container(gap=None):
        _charts(workspace, comparison, view)
    with st.container(key="selected"):
        if operation is not None:
            st.markdown(_about_operation(comparison, workspace.instance, operation))
    st.html(reasons_html(comparison) + tables_html(comparison))
    for objective in comparison.searches:
        st.markdown(f"**Convergence: {OBJECTIVE_WORDS[objective]}**")
        for column, by in zip(st.columns(2), CURVE_AXES, strict=True):
            with column:
                figure = overlaid_convergence(comparison, by, objective)
                chart(figure, key=curve_key(by, objective), name=f"best {objective} by {by}")


def _charts(workspace: Workspace, comparison: Comparison, view: CompareView) -> None:
    chosen, instance = workspace.schedule_list, workspace.instance

    def select(version: Instance, operation: int | None) -> None:
        number = counterparts(version, instance)
        select_operation(None if operation is None else number.get(operation))

    focus = Focus(instance, chosen.job, chosen.operation, chosen.window)
    for position, parts in enumerate(view_charts(comparison, view, focus=focus)):
        chart(
            parts.panels,
            key=f"gantt_{position}" if position else "gantt",
            name=f"comparison {position + 1}" if position else "comparison",
            on_select=partial(select, parts.instance),
            keep_window=True,
            features=parts.features,
        )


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


def _about_operation(comparison: Comparison, instance: Instance, operation: int) -> str:
    lines = [f"**{plain(instance.labels[operation].strip())}**", ""]
    for named in comparison.schedules:
        schedule = named.schedule
        v = counterparts(instance, schedule.instance).get(operation)
        facts = ["absent" if v is None else placement(schedule, v)]
        if v is not None and named.has_path:
            block = next((b for b in schedule.blocks if v in b.operations), None)
            slack = schedule.instance.to_time(schedule.analysis.slack_ticks[v])
            facts.append(f"in block {block.number}" if block else f"slack {format_time(slack)}")
        if v is not None and named is not comparison.reference:
            facts.append(change_title(comparison.pairings[named.name].in_after[v]).lower())
        lines.append("- " + plain(f"{named.name}: {'; '.join(facts)}."))
    return "\n".join(lines)
