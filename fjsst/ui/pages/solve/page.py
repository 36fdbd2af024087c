"""The Solve page: run a search, and see why its schedule is as long as it is."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.reading import describe
from fjsst.model import Analysis, Violation
from fjsst.model.times import format_time
from fjsst.plots import LAYERS, live_gantt
from fjsst.plots.gantt.description import describe_schedule
from fjsst.plots.gantt.geometry import View
from fjsst.plots.gantt.scene import Scene
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import Settings
from fjsst.solvers.request import refusal
from fjsst.ui.pages.compare.selection import papers_algorithms_serve, run_on_equal_terms
from fjsst.ui.pages.solve import lateness, trade_off
from fjsst.ui.session import links
from fjsst.ui.session.objectives import (
    GENERAL_ALGORITHM,
    insa_serves,
    switched,
)
from fjsst.ui.session.workspace import Workspace, calls_for_objective, calls_for_planning
from fjsst.ui.widgets import searches, summary, watching
from fjsst.ui.widgets.before_and_after import what_changed
from fjsst.ui.widgets.chart import chart, select_operation
from fjsst.ui.widgets.controls import schedule_picker, settings_controls
from fjsst.ui.widgets.details import details, schedule_downloads
from fjsst.ui.widgets.figures import INSA, Yardstick, figures, figures_html
from fjsst.ui.widgets.frame import go_to, page, solver_ready
from fjsst.ui.widgets.news import News, slot
from fjsst.ui.widgets.plain_copy import offer_plain_copy
from fjsst.ui.widgets.text import plain

_ARRIVED_KEY = "solved_on_arrival"
_VIEWS: tuple[View, ...] = ("machine", "job")
_LAYER_SWITCHES = {
    "labels": ("Labels", "The job and step on each bar that has room."),
    "setups": ("Setups", "The hatched time in which a machine is changed over."),
    "path": ("Critical path", "The outlined chain that is as long as the makespan."),
    "blocks": ("Blocks", "A numbered bracket over each stretch of the path on one machine."),
    "makespan": ("Makespan line", "When the last machine finishes."),
    "due": ("Due times", "When each job is due, and the work that runs past that."),
    "jobs": ("Key to the jobs", "Which colour is which job."),
    "legend": ("Legend", "Both keys: to the jobs, and to the marks."),
}


def show() -> None:
    with page("Solve", progress=False) as workspace:
        state, instance = st.session_state, workspace.instance
        first_view = _ARRIVED_KEY not in state
        arriving = state.get(_ARRIVED_KEY) != instance.fingerprint
        state[_ARRIVED_KEY] = instance.fingerprint
        if arriving and not (first_view and links.text("algorithm", "")):
            _serve_the_rules(workspace)
        with st.sidebar:
            st.divider()
            _run_controls(workspace)
        settings = workspace.settings
        if arriving and not workspace.entries and not refusal(instance, settings):
            _solve_on_arrival(workspace, first_view)
        title = st.container(horizontal=True, vertical_alignment="center", key="title")
        title.subheader(plain(instance.name or "Your instance"), width="content")
        title.caption(plain(describe(instance)))
        if searches.searching() and solver_ready():
            _running_search(workspace)
        elif settings.info.from_paper and offer_plain_copy(workspace, settings.title):
            st.caption("To keep the rules, choose **Memetic** in the sidebar.")
        elif entry := workspace.current:
            _schedule(workspace, entry, title)
        elif not searches.searching():
            st.info(
                "There is no schedule yet. Choose an algorithm in the sidebar and press **Run**."
            )


def _run_controls(workspace: Workspace) -> None:
    settings = settings_controls(workspace, objective=True)
    st.button(
        "Run",
        key="run",
        type="primary",
        icon=":material/play_arrow:",
        disabled=refusal(workspace.instance, settings) is not None,
        on_click=lambda: searches.start_search(workspace.settings),
        help="Search with these settings. The result joins the list of schedules.",
        width="stretch",
    )
    papers = papers_algorithms_serve(workspace)
    if st.button(
        "Compare INSA, TS and TS\\_2OPT" if papers else "Compare objectives",
        key="run_three",
        width="stretch",
        help=f"Runs {'all three' if papers else 'the memetic search for each'} with these "
        "settings, and shows them side by side.",
    ):
        run_on_equal_terms(workspace, workspace.settings)
        go_to("Compare")


def _serve_the_rules(workspace: Workspace) -> None:
    """A shop beyond the paper's gets an algorithm that serves it, unless a link names one."""
    if workspace.settings.info.from_paper and not insa_serves(workspace.instance):
        workspace.settings = switched(workspace.settings, GENERAL_ALGORITHM)


def _solve_on_arrival(workspace: Workspace, first_view: bool) -> None:
    """An instance opens solved. A long search starts unasked only where a link asks for it."""
    settings = workspace.settings
    asked = first_view or settings.limits == Settings(settings.algorithm).limits
    if insa_serves(workspace.instance):
        search = [settings] if settings.info.searches and asked else []
        searches.start_search(INSA, *search)
    else:
        brief = replace(settings, iterations=None, time_limit=None)
        searches.start_search(settings if asked else brief)
    searches.collect(workspace)


def _running_search(workspace: Workspace) -> None:
    """Laid out as `_schedule` is, so that the chart stays in place and its bars can travel."""
    best = watching.best_so_far()
    entry = best or workspace.current
    if not entry:
        watching.progress_row()
        watching.watch(draw=lambda _: News(rerun=True))  # to make room for a chart
        return
    yardstick, by = Yardstick.of(workspace), _lanes()
    # All that a running search can break is a forbidden change.
    sound = workspace.instance.forbidden_table is None

    def draw(better: NamedSchedule) -> News:
        html = figures_html(yardstick, better.schedule, sound or not _broken(better))
        return News({"figures": html}, describe_schedule(Scene(better.schedule, by=by)))

    with st.container():
        feasible = (entry is best and sound) or not _broken(entry)
        slot("figures", figures_html(yardstick, entry.schedule, feasible))
        watching.progress_row()
        with _chart_row():
            _chart(workspace, entry, live=True)
    with st.container():
        watching.watch(best, draw)


def _schedule(workspace: Workspace, entry: NamedSchedule, title: DeltaGenerator) -> None:
    broken, schedule = _broken(entry), entry.schedule
    explained = None if broken else lateness.explanation(workspace, schedule)
    analysis = explained.analysis if explained else None
    with title, st.container(horizontal=True, width="content", gap="xsmall"):
        if not broken:
            summary.proof_button(workspace, entry)
        with st.popover("Download", icon=":material/download:"):
            schedule_downloads(entry, key="solve_download")
    with st.container():
        figures(workspace, schedule, feasible=not broken, analysis=analysis)
        _toolbar(workspace, entry)
        with _chart_row():
            _chart(workspace, entry, analysis)
            trade_off.trade_off_panel(workspace, entry)
    with st.container():
        if calls_for_objective(workspace) or schedule.tardiness_ticks.any():
            with st.container(
                key="late_jobs", horizontal=True, vertical_alignment="center", gap="xsmall"
            ):
                if schedule.instance.has_due_times:
                    lateness.late_list(workspace, schedule)
                trade_off.trade_off_button(workspace, entry)
        lateness.applied_remedy(workspace, entry)
        what_changed(workspace)
        if broken:
            st.warning(f"This schedule is infeasible. {plain(broken[0].message)}")
        elif explained:
            lateness.why_late(workspace, entry, explained)
        elif (operation := workspace.schedule_list.operation) is not None:
            st.write(_about_operation(entry, operation))
        if entry.result:
            st.caption(plain(summary.search_story(entry.result)))
    details(workspace, entry, analysis)


def _chart_row() -> DeltaGenerator:
    """It is there with or without a panel beside the chart, so that the chart keeps its place."""
    return st.container(key="chart_row", horizontal=True)


def _broken(entry: NamedSchedule) -> list[Violation]:
    return [] if entry.result else entry.violations  # a result has been validated


def _toolbar(workspace: Workspace, entry: NamedSchedule) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        schedule_picker(workspace, label_visibility="collapsed", width=240)
        st.segmented_control(
            "Lanes",
            _VIEWS,
            default=links.choice("by", "machine", _VIEWS),
            required=True,
            format_func="By {}".format,
            key="by",
            label_visibility="collapsed",
            persist_state="session",
        )
        with st.popover("Layers", icon=":material/layers:"):
            for layer, (label, explanation) in _LAYER_SWITCHES.items():
                if layer != "due" or workspace.instance.has_due_times:
                    st.toggle(label, True, f"layer_{layer}", explanation, persist_state="session")
        if st.button(
            "Edit in What if",
            key="edit",
            icon=":material/swap_horiz:",
            help="Drag this schedule's operations, and see the makespan follow.",
        ):
            _to_what_if(workspace, entry, replanning=False)
        if calls_for_planning(workspace.instance) and st.button(
            "Plan again",
            key="replan",
            icon=":material/update:",
            help="From a time now, after a breakdown or a change of orders.",
        ):
            _to_what_if(workspace, entry, replanning=True)


def _to_what_if(workspace: Workspace, entry: NamedSchedule, *, replanning: bool) -> None:
    workspace.schedule_list.to_edit.append(entry)
    workspace.replanning = replanning
    go_to("What if")


def _chart(
    workspace: Workspace, entry: NamedSchedule, analysis: Analysis | None = None, live: bool = False
) -> None:
    """The toolbar's settings are read from the session, as a search hides the toolbar."""
    schedule_list, by = workspace.schedule_list, _lanes()
    links.share(by=None if by == "machine" else by)
    figure = live_gantt(
        entry.schedule,
        by=by,
        hide=[layer for layer in LAYERS if not st.session_state.get(f"layer_{layer}", True)],
        selected=() if schedule_list.operation is None else (schedule_list.operation,),
        window=schedule_list.window,
        analysis=analysis,
    )
    chart(
        figure,
        key="gantt",
        name=entry.name,
        on_select=select_operation,
        keep_window=True,
        live=live,
    )


def _lanes() -> View:
    return st.session_state.get("by") or links.choice("by", "machine", _VIEWS)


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
