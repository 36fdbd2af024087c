"""The Solve page: run a search, and see why its schedule is as long as it is."""

from collections.abc import Collection

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.reading import describe
from fjsst.model import Violation, violations
from fjsst.model.times import format_time
from fjsst.plots import LAYERS, Layer, live_gantt
from fjsst.plots.gantt.geometry import View
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import Settings
from fjsst.ui.pages.compare.selection import run_on_equal_terms
from fjsst.ui.session import links
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets import summary
from fjsst.ui.widgets.chart import chart, select_operation
from fjsst.ui.widgets.controls import job_picker, schedule_picker, settings_controls
from fjsst.ui.widgets.details import details, schedule_downloads
from fjsst.ui.widgets.frame import go_to, page
from fjsst.ui.widgets.searches import collect, searching, start_search
from fjsst.ui.widgets.text import plain

_LAYER_SWITCHES = {
    "labels": ("Labels", "The job and step on each bar that has room."),
    "setups": ("Setups", "The hatched time in which a machine is changed over."),
    "path": ("Critical path", "The outlined chain that is as long as the makespan."),
    "blocks": ("Blocks", "A numbered bracket over each stretch of the path on one machine."),
    "makespan": ("Makespan line", "When the last machine finishes."),
    "jobs": ("Key to the jobs", "Which colour is which job."),
    "legend": ("Legend", "Both keys: to the jobs, and to the marks."),
}


def show() -> None:
    with page("Solve") as workspace:
        with st.sidebar:
            st.divider()
            settings_controls(workspace)
            st.button(
                "Run",
                key="run",
                type="primary",
                icon=":material/play_arrow:",
                on_click=lambda: start_search(workspace.settings),
                help="Search with these settings. The result joins the list of schedules.",
                width="stretch",
            )
            if st.button(
                "Compare INSA, TS and TS\\_2OPT",
                key="run_three",
                width="stretch",
                help="Runs all three with these settings, and shows them side by side.",
            ):
                run_on_equal_terms(workspace, workspace.settings)
                go_to("Compare")
        _solve_on_arrival(workspace)
        instance = workspace.instance
        title = st.container(horizontal=True, vertical_alignment="center", key="title")
        title.subheader(plain(instance.name or "Your instance"), width="content")
        title.caption(plain(describe(instance)))
        if entry := workspace.current:
            broken = [] if entry.result else violations(entry.schedule)
            with title, st.container(horizontal=True, width="content", gap="xsmall"):
                if not broken:
                    summary.proof_button(workspace, entry)
                with st.popover("Download", icon=":material/download:"):
                    schedule_downloads(entry, key="solve_download")
            _schedule(workspace, entry, broken)
        elif not searching():
            st.info(
                "There is no schedule yet. Choose an algorithm in the sidebar and press **Run**."
            )


def _solve_on_arrival(workspace: Workspace) -> None:
    """An instance opens solved. A long search starts unasked only where a link asks for it."""
    state, settings = st.session_state, workspace.settings
    first_view = "solved_on_arrival" not in state
    if state.get("solved_on_arrival") == workspace.instance.fingerprint:
        return
    state["solved_on_arrival"] = workspace.instance.fingerprint
    if workspace.entries:
        return
    brief = settings.limits == Settings(settings.algorithm).limits
    searches = [settings] if settings.info.searches and (first_view or brief) else []
    start_search(summary.INSA, *searches)
    collect(workspace)
    if searching():  # the frame has yet to show its progress
        st.rerun()


def _schedule(workspace: Workspace, entry: NamedSchedule, broken: list[Violation]) -> None:
    summary.figures(workspace, entry, feasible=not broken)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        schedule_picker(workspace, label_visibility="collapsed", width=260)
        by, hidden = _display_options(workspace)

    schedule_list = workspace.schedule_list
    figure = live_gantt(
        entry.schedule,
        by=by,
        hide=hidden,
        job=schedule_list.job,
        selected=() if schedule_list.operation is None else (schedule_list.operation,),
        window=schedule_list.window,
    )
    chart(figure, key="gantt", on_select=select_operation, keep_window=True, name=entry.name)
    with st.container():
        if broken:
            st.warning(f"This schedule is infeasible. {plain(broken[0].message)}")
        elif schedule_list.operation is not None:
            st.write(_about_operation(entry, schedule_list.operation))
        if entry.result:
            st.caption(plain(summary.search_story(entry.result)))
    details(entry, summary.best_bound(workspace))


def _display_options(workspace: Workspace) -> tuple[View, Collection[Layer]]:
    views: tuple[View, ...] = ("machine", "job")
    by = st.segmented_control(
        "Lanes",
        views,
        default=links.choice("by", "machine", views),
        required=True,
        format_func="By {}".format,
        key="by",
        label_visibility="collapsed",
        persist_state="session",
    )
    job_picker(workspace, label_visibility="collapsed", width=165)
    with st.popover("Layers", icon=":material/layers:"):
        hidden = []
        for layer in LAYERS:
            label, explanation = _LAYER_SWITCHES[layer]
            if not st.toggle(label, True, f"layer_{layer}", explanation, persist_state="session"):
                hidden.append(layer)
    links.share(by="job" if by == "job" else None)
    return "job" if by == "job" else "machine", hidden


def _about_operation(entry: NamedSchedule, operation: int) -> str:
    schedule, instance = entry.schedule, entry.schedule.instance
    start, end = (
        instance.to_time(t[operation]) for t in (schedule.start_ticks, schedule.end_ticks)
    )
    slack = instance.to_time(schedule.analysis.slack_ticks[operation])
    block = next((b for b in schedule.blocks if operation in b.operations), None)
    if block:
        verdict = f"It is in block {block.number}: any delay to it lengthens the schedule."
    elif slack:
        verdict = (
            f"It could start {with_unit(instance, slack)} later without lengthening the schedule."
        )
    else:
        verdict = "It has no slack: it lies on another critical path, as long as the one drawn."
    machine = instance.machines[schedule.machine_of[operation]]
    return f"**{plain(instance.labels[operation])}** " + plain(
        f"runs on {machine} from {format_time(start)} to {format_time(end)}. {verdict}"
    )
