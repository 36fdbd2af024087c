"""The page's frame: which schedule is edited, and the actions on it as a whole."""

import streamlit as st

from fjsst.model import FjsstError
from fjsst.model.times import format_time
from fjsst.solvers.settings import Settings
from fjsst.ui import links, stepping
from fjsst.ui.controls import bound, settings_controls
from fjsst.ui.frame import page
from fjsst.ui.searches import run_name, searching, start_search
from fjsst.ui.summary import INSA
from fjsst.ui.tasks import solve_now
from fjsst.ui.text import plain
from fjsst.ui.what_if import orders, panels
from fjsst.ui.what_if.desk import Desk
from fjsst.ui.workspace import Entry, Workspace, keep_recent

_KEY = "desks"
_DEFAULT_NAME = "What if"
_LONGEST_NAME = 60


def show() -> None:
    with page("What if", default_sample="teaching") as workspace:
        with st.sidebar:
            st.divider()
            st.caption("The search that continues from your schedule:")
            settings = settings_controls(workspace, ("ts", "memetic", "ts2opt"))
        with st.container():  # holds the spinner, so that the chart keeps its place
            desk, shelf = _desk(workspace), workspace.shelf
        with stepping.body():
            _toolbar(workspace, desk, settings)
            targets = panels.other_places(desk.schedule, shelf.operation)
            panels.picture(desk, shelf, targets)
            first, second, third = st.columns([6, 7, 6])
            with first:
                panels.move_panel(desk, shelf, targets)
            with second:
                panels.block_panel(desk, shelf)
            with third:
                panels.history_panel(desk)
        _share(workspace, desk)


def _desk(workspace: Workspace) -> Desk:
    """The instance's desk. A schedule made current on another page becomes its latest version."""
    desks: dict[str, Desk] = st.session_state.setdefault(_KEY, {})
    key, arriving = workspace.instance.fingerprint, not desks
    known = desks.get(key)
    desk = known or Desk(solve_now(workspace.instance, INSA).schedule)
    keep_recent(desks, key, desk, lambda other: other.edited)
    if (entry := workspace.current) and entry is not desk.followed:
        desk.followed = entry
        _start_from(desk, entry)
    if arriving:
        _follow_link(workspace, desk)
    shelf = workspace.shelf
    if not known and not shelf.window and stepping.too_large_to_read(workspace.instance):
        longest = max(desk.schedule.blocks, key=lambda block: len(block.operations))
        shelf.window = stepping.surroundings(desk.schedule, longest.first)
    if desk.refused and desk.refused.operation != shelf.operation:  # selected on another page
        panels.select(desk, shelf, shelf.operation)
    return desk


def _start_from(desk: Desk, entry: Entry) -> None:
    try:
        desk.start_from(entry.name, entry.schedule)
    except FjsstError as error:
        desk.report(f"{entry.name} cannot be edited, so the chart is unchanged. {error}")


def _follow_link(workspace: Workspace, desk: Desk) -> None:
    instance = workspace.instance
    if order := st.query_params.get("order"):
        try:
            desk.start_from("the link's schedule", orders.from_text(instance, order))
        except FjsstError as error:
            desk.report(f"The link's schedule was refused, so INSA's is shown. {error}")
    if number := links.number("operation", 0, 1, instance.n_operations):
        panels.select(desk, workspace.shelf, number - 1)


def _share(workspace: Workspace, desk: Desk) -> None:
    operation, order = workspace.shelf.operation, None
    if workspace.source.own:  # the link opens another instance, which neither key would fit
        operation = None
    elif desk.schedule != desk.insa and workspace.instance.n_operations <= orders.MOST_OPERATIONS:
        order = orders.to_text(desk.schedule)
    elif desk.schedule != desk.insa:
        st.caption("This schedule is too large for a link, which will open INSA's instead.")
    links.share(operation=None if operation is None else operation + 1, order=order)


def _toolbar(workspace: Workspace, desk: Desk, settings: Settings) -> None:
    # Not callbacks: while a progress panel ticks, Streamlit can call one twice for one click.
    if st.session_state.get("undo"):
        desk.undo()
    if st.session_state.get("redo"):
        desk.redo()
    with stepping.toolbar("What if"):
        st.button("Undo", key="undo", shortcut="Ctrl+Z", disabled=not desk.can_undo)
        st.button("Redo", key="redo", shortcut="Ctrl+Y", disabled=not desk.can_redo)
        if st.button(
            "Let the search continue from here",
            key="continue",
            icon=":material/play_arrow:",
            disabled=searching(),
            help=f"Runs {plain(settings.title)} from this schedule, with the sidebar's settings.",
        ):
            _continue(workspace, desk, settings)
            st.rerun()
        st.space("stretch")
        _start_picker(workspace, desk)
        with st.popover("Keep", icon=":material/bookmark_add:"), st.form("keep", border=False):
            st.text_input("Name", _DEFAULT_NAME, _LONGEST_NAME, key="kept_name")
            st.form_submit_button("Keep this schedule", on_click=_keep, args=(workspace, desk))


def _start_picker(workspace: Workspace, desk: Desk) -> None:
    entries = (Entry("INSA", desk.insa), *workspace.entries)
    options = {f"{e.name}: {format_time(e.schedule.makespan)}": e for e in entries}

    def start(option: str | None) -> None:
        if option in options:
            _start_from(desk, options[option])

    st.selectbox(
        "Start from",
        options,
        index=None,
        placeholder="Start from…",
        label_visibility="collapsed",
        width=190,
        **bound("start_from", None, start),
    )


def _continue(workspace: Workspace, desk: Desk, settings: Settings) -> None:
    start, workspace.chosen = desk.schedule, True

    def take(entries: list[Entry]) -> None:
        desk.followed = entry = entries[0]
        assert entry.result is not None
        desk.take(entry.result, start)

    start_search(settings, start=start, name=f"What if, then {run_name(settings)}", then=take)


def _keep(workspace: Workspace, desk: Desk) -> None:
    name = st.session_state["kept_name"].strip() or _DEFAULT_NAME
    workspace.chosen = True  # or other pages would open their own default instance
    desk.followed = entry = workspace.add(name, desk.schedule)
    desk.report(f"Kept as “{entry.name}”. It is now listed on the Solve and Compare pages.")
