"""The page's frame: which schedule is edited, and the actions on it as a whole."""

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import FjsstError
from fjsst.model.times import format_time
from fjsst.solvers.algorithms import Algorithm
from fjsst.solvers.settings import Settings
from fjsst.ui.pages.what_if import orders, panels, plan_again
from fjsst.ui.pages.what_if.edit_history import EditHistory
from fjsst.ui.runtime.tasks import solve_now
from fjsst.ui.session import links
from fjsst.ui.session.objectives import GENERAL_ALGORITHM, insa_serves
from fjsst.ui.session.workspace import ScheduleList, Workspace, calls_for_planning, keep_recent
from fjsst.ui.widgets import stepping
from fjsst.ui.widgets.controls import bound, settings_controls
from fjsst.ui.widgets.figures import INSA
from fjsst.ui.widgets.frame import page
from fjsst.ui.widgets.searches import run_name, searching, start_search
from fjsst.ui.widgets.text import plain

_KEY = "edit_history"
_DEFAULT_NAME = "What if"
_LONGEST_NAME = 60
_MODES = ("Move work", "Change the shop")
_ALGORITHMS: tuple[Algorithm, ...] = (GENERAL_ALGORITHM, "ts", "ts2opt")
# In place of INSA. It gives the same schedule on every host, as a link needs.
_BRIEF_SEARCH = Settings(GENERAL_ALGORITHM, iterations=1_000, workers=1)


def show() -> None:
    with page("What if", default_sample="teaching") as workspace:
        with st.sidebar:
            st.divider()
            st.caption("The search that continues from your schedule:")
            algorithms = _ALGORITHMS[:1] if workspace.instance.planning_features else _ALGORITHMS
            settings = settings_controls(workspace, algorithms, objective=True)
        with st.container():  # holds the spinner, so that the chart keeps its place
            history = edit_history(workspace)
        with stepping.body():
            if workspace.replanning and calls_for_planning(workspace.instance):
                with stepping.toolbar("What if"):
                    _mode_picker(workspace)
                plan_again.show(workspace, plan_again.replanning_of(history.schedule), settings)
            else:
                _toolbar(workspace, history, settings)
                _editor(history, workspace.schedule_list)
        _share(workspace, history)


def _editor(history: EditHistory, schedule_list: ScheduleList) -> None:
    targets = panels.other_places(history.schedule, schedule_list.operation, history.objective)
    panels.picture(history, schedule_list, targets)
    first, second, third = st.columns([6, 7, 6])
    with first:
        panels.move_panel(history, schedule_list, targets)
    with second:
        panels.block_panel(history, schedule_list)
    with third:
        panels.history_panel(history)


def _mode_picker(workspace: Workspace) -> None:
    def store(mode: str) -> None:
        workspace.replanning = mode == _MODES[1]

    if calls_for_planning(workspace.instance):
        st.segmented_control(
            "What changes",
            _MODES,
            required=True,
            label_visibility="collapsed",
            **bound("what_if_mode", _MODES[workspace.replanning], store),
        )


def edit_history(workspace: Workspace) -> EditHistory:
    """A schedule made current on another page becomes the history's latest version."""
    histories: dict[str, EditHistory] = st.session_state.setdefault(_KEY, {})
    key, arriving = workspace.instance.fingerprint, not histories
    known = histories.get(key)
    opening = INSA if insa_serves(workspace.instance) else _BRIEF_SEARCH
    history = known or EditHistory(solve_now(workspace.instance, opening).schedule, opening.title)
    history.objective = workspace.settings.objective[0]
    keep_recent(histories, key, history, lambda other: other.edited)
    if (entry := workspace.current) and entry is not history.followed:
        history.followed = entry
        _start_from(history, entry)
    schedule_list = workspace.schedule_list
    while schedule_list.to_edit:
        _start_from(history, schedule_list.to_edit.pop(0))
    if arriving:
        _follow_link(workspace, history)
    listed = (history.first, *(entry.schedule for entry in workspace.entries))
    schedule_list.what_if = None if history.schedule in listed else history.schedule
    if not known and not schedule_list.window and stepping.too_large_to_read(workspace.instance):
        longest = max(history.schedule.blocks, key=lambda block: len(block.operations))
        schedule_list.window = stepping.surroundings(history.schedule, longest.first)
    return history


def _start_from(history: EditHistory, entry: NamedSchedule) -> None:
    try:
        history.start_from(entry.name, entry.schedule)
    except FjsstError as error:
        history.report(f"{entry.name} cannot be edited, so the chart is unchanged. {error}")


def _follow_link(workspace: Workspace, history: EditHistory) -> None:
    instance = workspace.instance
    if order := st.query_params.get("order"):
        try:
            history.start_from("the link's schedule", orders.from_text(instance, order))
        except FjsstError as error:
            history.report(
                f"The link's schedule was refused, so {history.origin}'s is shown. {error}"
            )
    if number := links.number("operation", 0, 1, instance.n_operations):
        panels.select(history, workspace.schedule_list, number - 1)


def _share(workspace: Workspace, history: EditHistory) -> None:
    operation, order = workspace.schedule_list.operation, None
    if workspace.source.own:  # the link opens another instance, which neither key would fit
        operation = None
    elif (
        history.schedule != history.first
        and workspace.instance.n_operations <= orders.MOST_OPERATIONS
    ):
        order = orders.to_text(history.schedule)
    elif history.schedule != history.first:
        st.caption(
            f"This schedule is too large for a link, which will open {history.origin}'s instead."
        )
    links.share(operation=None if operation is None else operation + 1, order=order)


def _toolbar(workspace: Workspace, history: EditHistory, settings: Settings) -> None:
    with stepping.toolbar("What if"):
        _mode_picker(workspace)
        for label, keys, possible, act in (
            ("Undo", "Ctrl+Z", history.can_undo, history.undo),
            ("Redo", "Ctrl+Y", history.can_redo, history.redo),
        ):
            st.button(label, key=label.lower(), shortcut=keys, disabled=not possible, on_click=act)
        st.button(
            "Let the search continue from here",
            key="continue",
            icon=":material/play_arrow:",
            disabled=searching(),
            help=f"Runs {plain(settings.title)} from this schedule, with the sidebar's settings.",
            on_click=_continue,
            args=(workspace, history, settings),
        )
        st.space("stretch")
        _start_picker(workspace, history)
        with st.popover("Keep", icon=":material/bookmark_add:"), st.form("keep", border=False):
            st.text_input("Name", _DEFAULT_NAME, _LONGEST_NAME, key="kept_name")
            st.form_submit_button("Keep this schedule", on_click=_keep, args=(workspace, history))


def _start_picker(workspace: Workspace, history: EditHistory) -> None:
    entries = (NamedSchedule(history.origin, history.first), *workspace.own_entries)
    options = {
        f"{e.name}: {format_time(e.schedule.objectives[history.objective])}": e for e in entries
    }

    def start(option: str | None) -> None:
        if option in options:
            _start_from(history, options[option])

    st.selectbox(
        "Start from",
        options,
        index=None,
        placeholder="Start from…",
        label_visibility="collapsed",
        width=190,
        **bound("start_from", None, start),
    )


def _continue(workspace: Workspace, history: EditHistory, settings: Settings) -> None:
    start = history.schedule

    def take(entries: list[NamedSchedule]) -> None:
        history.followed = entry = entries[0]
        assert entry.result is not None
        history.take(entry.result, start)

    start_search(settings, start=start, name=f"What if, then {run_name(settings)}", then=take)


def _keep(workspace: Workspace, history: EditHistory) -> None:
    name = st.session_state["kept_name"].strip() or _DEFAULT_NAME
    history.followed = entry = workspace.add(name, history.schedule)
    history.report(f"Kept as “{entry.name}”. It is now listed on the Solve and Compare pages.")
