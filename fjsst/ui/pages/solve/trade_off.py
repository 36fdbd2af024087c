"""The trade-off of two objectives: a search for it, and its plot beside the chart."""

from dataclasses import dataclass, field
from itertools import combinations, count

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import OBJECTIVE_WORDS, Instance, ObjectiveName, Schedule
from fjsst.model.times import format_time
from fjsst.plots.compare.comparison import MAX_COMPARED
from fjsst.plots.search.trade_off import trade_off_plot
from fjsst.solvers import Settings, trade_off
from fjsst.solvers.trade_offs import DEFAULT_SECONDS
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.tasks import Task
from fjsst.ui.session.objectives import GENERAL_ALGORITHM, objectives_for
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.frame import go_to
from fjsst.ui.widgets.news import refresh_seconds
from fjsst.ui.widgets.searches import run_aside
from fjsst.ui.widgets.text import plain

Pair = tuple[ObjectiveName, ObjectiveName]

_KEY = "trade_off_search"
_POINT = "Trade-off point"  # the schedule that was last clicked: the next takes its place
_PANEL_PIXELS = 250


@dataclass(eq=False)
class _TradeOffSearch:
    instance: Instance
    pair: Pair
    origin: str  # the name of the schedule that was in view
    front: tuple[Schedule, ...] = ()  # the task's thread sets this and `fraction`
    fraction: float = 0.0
    kept: list[str] = field(default_factory=list)
    task: Task[None] = field(init=False)


def trade_off_button(workspace: Workspace, entry: NamedSchedule) -> None:
    if _search_of(entry):
        return
    second = workspace.settings.objective[0]
    if second == "makespan":
        second = "tardiness" if entry.schedule.objectives["tardiness"] else "setup"
    st.button(
        "Find the trade-off",
        key="find_trade_off",
        icon=":material/balance:",
        help=f"Finds schedules that no other beats in both makespan and {OBJECTIVE_WORDS[second]}.",
        on_click=_start,
        args=(workspace, entry, ("makespan", second)),
    )


def trade_off_panel(workspace: Workspace, entry: NamedSchedule) -> None:
    """Nothing, until the button has been pressed."""
    if not (search := _search_of(entry)):
        return
    with st.container(key="trade_off", width=_PANEL_PIXELS, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown("**The trade-off**")
            st.button("Close", key="close_trade_off", type="tertiary", on_click=_close)
        _pair_picker(workspace, entry, search)
        if not search.task.done.is_set():
            _watch(search, entry)
        elif search.task.error is not None:
            st.warning(plain(search.task.error))
        elif search.front:
            _found(workspace, entry, search)
        else:
            st.caption("It was stopped before it had found a schedule.")


def _search_of(entry: NamedSchedule) -> _TradeOffSearch | None:
    search = st.session_state.get(_KEY)
    if search and search.instance != entry.schedule.instance:
        _close()
    return st.session_state.get(_KEY)


def _start(workspace: Workspace, entry: NamedSchedule, pair: Pair) -> None:
    """It takes the sidebar's seed and workers, and its time limit if that is longer."""
    instance, given = entry.schedule.instance, workspace.settings
    seconds = max(DEFAULT_SECONDS, given.time_limit or 0)
    settings = Caps.from_environment().applied_to(
        Settings(GENERAL_ALGORITHM, time_limit=seconds, seed=given.seed, workers=given.workers)
    )
    search = _TradeOffSearch(instance, pair, entry.name)
    listed = [other for other in workspace.entries if other.schedule.instance == instance]

    def report(fraction: float, front: tuple[Schedule, ...]) -> None:
        search.fraction, search.front = fraction, front

    def work(task: Task[None]) -> None:
        search.front = trade_off(
            instance,
            pair,
            time_limit=settings.time_limit,
            seed=settings.seed,
            workers=settings.workers,
            known=[other.schedule for other in listed if not other.violations],
            progress=report,
            stop=task.stop,
            turn=task.turn,
        )

    search.task = Task("The trade-off", work)
    run_aside(workspace.instance, search.task)
    st.session_state[_KEY] = search


def _close() -> None:
    if search := st.session_state.pop(_KEY, None):
        search.task.stop.set()


def _pair_picker(workspace: Workspace, entry: NamedSchedule, search: _TradeOffSearch) -> None:
    def words(pair: Pair) -> str:
        return " and ".join(OBJECTIVE_WORDS[name] for name in pair).capitalize()

    pairs = {words(pair): pair for pair in combinations(objectives_for(search.instance), 2)}
    st.selectbox(
        "Objectives",
        pairs,
        label_visibility="collapsed",
        **bound(
            "trade_off_pair", words(search.pair), lambda text: _start(workspace, entry, pairs[text])
        ),
    )


def _watch(search: _TradeOffSearch, entry: NamedSchedule) -> None:
    ticks = count()

    def tick() -> None:
        # Not in the page's own run, which may yet have a click to answer.
        if next(ticks) and search.task.done.is_set():
            st.rerun()
        figure = trade_off_plot(search.instance, search.pair, search.front, entry.schedule)
        chart(figure, key="trade_off_so_far", name="trade-off", tools=False)
        st.progress(min(search.fraction, 1.0))
        st.button(
            "Stop",
            key="stop_trade_off",
            icon=":material/stop:",
            on_click=search.task.stop.set,
            help="End the search and keep the schedules so far.",
        )

    st.fragment(tick, run_every=2 * refresh_seconds())()


def _found(workspace: Workspace, entry: NamedSchedule, search: _TradeOffSearch) -> None:
    names = [_name(search.pair, schedule) for schedule in search.front]
    in_view = names[search.front.index(entry.schedule)] if entry.schedule in search.front else None

    def show(position: int | None) -> None:
        if position is not None and position < len(search.front):
            workspace.remove(_POINT)
            workspace.add(_POINT, search.front[position])

    chart(
        trade_off_plot(search.instance, search.pair, search.front, entry.schedule),
        key="trade_off_plot",
        name="trade-off",
        tools=False,
        on_click=lambda click: show(click.data),
    )
    alone = "One schedule is the best found in both. " * (len(names) == 1)
    st.caption(f"{alone}The ring is the schedule in view.")
    st.selectbox(
        "Point",
        names,
        index=None,
        placeholder="Click a point, or choose one",
        label_visibility="collapsed",
        **bound("trade_off_point", in_view, lambda name: show(names.index(name) if name else None)),
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Keep",
            key="keep_point",
            icon=":material/bookmark_add:",
            disabled=in_view is None or entry.name in search.kept,
            help="Puts the schedule in view on the list, under a name of its own.",
            on_click=_keep,
            args=(workspace, search, entry),
        )
        if st.button(
            "Compare",
            key="compare_points",
            icon=":material/compare_arrows:",
            disabled=in_view is None and not search.kept,
            help="Compares the schedule in view with those kept, or else with the one before.",
        ):
            if in_view:
                _keep(workspace, search, entry)
            _choose_compared(workspace, search)
            go_to("Compare")


def _name(pair: Pair, schedule: Schedule) -> str:
    values = (f"{OBJECTIVE_WORDS[name]} {format_time(schedule.objectives[name])}" for name in pair)
    return ", ".join(values).capitalize()


def _keep(workspace: Workspace, search: _TradeOffSearch, entry: NamedSchedule) -> None:
    workspace.remove(_POINT)
    name = workspace.add(_name(search.pair, entry.schedule), entry.schedule).name
    if name not in search.kept:
        search.kept.append(name)


def _choose_compared(workspace: Workspace, search: _TradeOffSearch) -> None:
    schedule_list = workspace.schedule_list
    names = search.kept if len(search.kept) > 1 else [search.origin, *search.kept]
    listed = [name for name in dict.fromkeys(names) if name in schedule_list.entries]
    schedule_list.compared = listed[-MAX_COMPARED:]
