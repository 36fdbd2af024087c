"""The page's frame: recording the search, and the controls that move through it."""

import streamlit as st

from fjsst.model import FjsstError
from fjsst.plots import live_gantt
from fjsst.solvers.algorithms import REPLAYABLE
from fjsst.solvers.settings import MAX_ITERATIONS, Settings
from fjsst.ui.pages.replay import panels, words
from fjsst.ui.pages.replay.player import Player
from fjsst.ui.session import links
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets import stepping
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.controls import bound, settings_controls
from fjsst.ui.widgets.frame import go_to, page
from fjsst.ui.widgets.progress import refresh_seconds, show_progress
from fjsst.ui.widgets.searches import run_aside, run_name
from fjsst.ui.widgets.summary import search_story
from fjsst.ui.widgets.text import plain

_KEY = "player"
_PATIENCE_SECONDS = 0.6  # a search that ends within this is shown with no progress panel first
_SPEEDS = {"Slow": 4.0, "Steady": 1.5, "Fast": 0.4}  # seconds for each step
_USUAL_SPEED = "Steady"


def show() -> None:
    with page("Replay", default_sample="teaching") as workspace:
        with st.sidebar:
            st.divider()
            settings = settings_controls(workspace, REPLAYABLE)
            st.button(
                "Run again",
                key="run",
                icon=":material/replay:",
                width="stretch",
                on_click=_record,
                args=(workspace, settings),
                help="A change of settings runs the search anew by itself. This repeats one that "
                "was stopped.",
            )
        player = _player(workspace, settings)
        with stepping.body():
            if not player.task.done.is_set():
                stepping.toolbar("Replay").caption(
                    "The search runs first. Stop it to replay it so far."
                )
                st.fragment(_progress, run_every=refresh_seconds())(player)
                return
            if player.task.error is not None:
                raise FjsstError(player.task.error)
            if not player.last:
                _nothing_to_replay(player)
                return
            if player.iteration > player.last:
                st.toast(f"This run ends at iteration {player.last:,}, so that is shown.")
                player.go_to(player.last)
            if interval := _interval(player):
                st.fragment(_iteration, run_every=interval)(workspace, player, interval)
            else:  # the whole page reruns, which keeps "Copy link" up to date
                with st.container():  # as a fragment has, so that the chart keeps its place
                    _iteration(workspace, player, None)


def _player(workspace: Workspace, settings: Settings) -> Player:
    player = st.session_state.get(_KEY)
    if player is None:
        _record(workspace, settings, links.number("iteration", 1, 1, MAX_ITERATIONS))
    elif (player.instance, player.settings) != (workspace.instance, settings):
        _record(workspace, settings)
    return st.session_state[_KEY]


def _record(workspace: Workspace, settings: Settings, iteration: int = 1) -> None:
    player = st.session_state[_KEY] = Player(workspace.instance, settings, iteration)
    run_aside(player.instance, player.task)
    player.task.done.wait(_PATIENCE_SECONDS)


def _progress(player: Player) -> None:
    if player.task.done.is_set():
        st.rerun()
    show_progress(player.task, player.instance, player.task.stop.set, key="stop_recording")


def _nothing_to_replay(player: Player) -> None:
    result = player.replay.result
    stepping.toolbar("Replay")
    if result.optimal:
        why = "its first schedule, built by INSA, already meets the lower bound and is optimal"
        advice = "Choose another instance in the sidebar to see a search."
    else:
        why = "it ended before its first move"
        advice = "Raise the limits in the sidebar, or run it again. This is the first schedule."
    stepping.story(f"The search has no iteration to replay: {why}.", advice)
    chart(live_gantt(result.schedule), key="gantt", name="First schedule")
    links.share()


def _interval(player: Player) -> float | None:
    return _SPEEDS[st.session_state.get("speed", _USUAL_SPEED)] if player.playing else None


def _iteration(workspace: Workspace, player: Player, interval: float | None) -> None:
    """Every panel is drawn here from one Step, so that they cannot disagree."""
    if interval:
        player.tick(interval)
    _transport(player)
    stepping.story(
        f"Iteration {player.iteration:,}: {words.headline(player.step)}",
        words.detail(player.step),
        live=not player.playing,
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        stage, status, follow = _view_options(player)
        hint = st.container(key="hint")
        edit = st.button(
            "Change it yourself",
            key="edit",
            icon=":material/swap_horiz:",
            type="tertiary",
            help="Open the schedule in the chart on the What if page.",
        )
    hint.caption(panels.gantt_panel(player, stage, status, follow))
    first, second, third = st.columns([9, 5, 7])
    with first:
        panels.candidates_panel(player, status)
    with second:
        panels.tabu_panel(player)
    with third:
        panels.curve_panel(player)
    if player.orders_blocks:
        panels.ordering_panel(player)
    st.caption(plain(search_story(player.replay.result)))
    links.share(iteration=player.iteration, stage=None if stage == "choice" else stage)
    if edit:
        player.pause()
        name = f"{run_name(player.settings)}, iteration {player.iteration:,}"
        workspace.add(name, panels.schedule_at(player.step, stage))
        go_to("What if")
    if _interval(player) != interval:
        st.rerun()  # only a run of the whole page sets the fragment's timer


def _transport(player: Player) -> None:
    with stepping.toolbar("Replay"):
        at_start, at_end = player.iteration == 1, player.iteration == player.last
        st.button(
            "Start",
            key="start",
            icon=":material/first_page:",
            disabled=at_start,
            on_click=player.go_to,
            args=(1,),
        )
        st.button(
            "Back",
            key="back",
            shortcut="Left",
            disabled=at_start,
            on_click=player.go_by,
            args=(-1,),
        )
        st.button(
            "Next",
            key="next",
            type="primary",
            shortcut="Right",
            disabled=at_end,
            on_click=player.go_by,
            args=(1,),
        )
        st.button(
            "Next improvement",
            key="improvement",
            shortcut="N",
            disabled=player.next_improvement is None,
            on_click=lambda: player.go_to(player.next_improvement),
            help="Jump to the next iteration that finds a new best. It is off after the last.",
        )
        st.button(
            "Pause" if player.playing else "Play",
            key="play",
            icon=":material/pause:" if player.playing else ":material/play_arrow:",
            shortcut="P",
            width=120,
            disabled=player.last == 1,
            on_click=player.pause if player.playing else player.play,
        )
        st.segmented_control(
            "Speed",
            _SPEEDS,
            default=_USUAL_SPEED,
            required=True,
            key="speed",
            label_visibility="collapsed",
            persist_state="session",
        )
        # Always empty: a field that showed the iteration would send stale values while playing.
        st.number_input(
            "Go to iteration",
            value=None,
            step=1,
            placeholder=f"Go to 1 … {player.last:,}",
            label_visibility="collapsed",
            width=150,
            **bound("go_to", None, player.go_to),
        )


def _view_options(player: Player) -> tuple[str, str | None, bool]:
    """The stage of the iteration to draw, the status to show, and whether to follow the move."""
    stages = [stage for stage in panels.STAGES if player.orders_blocks or stage != "before"]
    stage = st.segmented_control(
        "The chart shows",
        stages,
        default=links.choice("stage", "choice", stages),
        required=True,
        format_func=panels.STAGES.__getitem__,
        key="stage",
        label_visibility="collapsed",
    )
    status = st.selectbox(
        "Candidates shown",
        ("all", *panels.STATUSES),
        format_func=lambda status: f"{status.capitalize()} candidates",
        key="status",
        label_visibility="collapsed",
        width=195,
    )
    follow = stepping.too_large_to_read(player.instance) and st.toggle(
        "Too large, so narrowed",
        True,
        key="follow",
        help="The chart shows only the time around the chosen move. Switch this off to see it all.",
    )
    return stage or "choice", None if status == "all" else status, follow
