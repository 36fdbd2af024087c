"""The page's frame: it records the search, and hands it to the film in the browser."""

from dataclasses import replace
from functools import partial

import streamlit as st

from fjsst.model import FjsstError
from fjsst.model.objectives import OBJECTIVE_WORDS
from fjsst.plots import live_gantt
from fjsst.solvers.algorithms import REPLAYABLE
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, MAX_ITERATIONS, Settings
from fjsst.ui.pages.replay import film
from fjsst.ui.pages.replay.offline import offline_replay, offline_stretch
from fjsst.ui.pages.replay.player import Player
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.session import links
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets import stepping
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.controls import settings_controls
from fjsst.ui.widgets.frame import go_to, page
from fjsst.ui.widgets.news import News, follow
from fjsst.ui.widgets.plain_copy import offer_plain_copy
from fjsst.ui.widgets.progress import progress_slots, show_progress
from fjsst.ui.widgets.searches import run_aside, run_name
from fjsst.ui.widgets.summary import search_story
from fjsst.ui.widgets.text import file_stem, plain

_KEY = "player"
_WAIVED = "waived_objective"  # the one that the visitor has agreed to do without here
_PATIENCE_SECONDS = 0.6  # a search that ends within this is shown with no progress panel first


def show() -> None:
    with page("Replay", default_sample="teaching") as workspace:
        if offer_plain_copy(workspace, "Replay") or _offer_the_makespan(workspace.settings):
            links.share()
            return
        with st.sidebar:
            st.divider()
            settings = settings_controls(workspace, REPLAYABLE)
            settings = replace(settings, objective=DEFAULT_OBJECTIVE)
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
                _progress(player)
            elif player.task.error is not None:
                raise FjsstError(player.task.error)
            elif not player.last:
                _nothing_to_replay(player)
            elif player.wants_to_edit:
                _edit(workspace, player)
            else:
                _film(workspace, player)


def _offer_the_makespan(settings: Settings) -> bool:
    """Say which objectives Replay would leave out. Returns whether the visitor has yet to agree."""
    if settings.objective in (DEFAULT_OBJECTIVE, st.session_state.get(_WAIVED)):
        return False
    others = [OBJECTIVE_WORDS[name] for name in settings.objective if name != "makespan"]
    st.info(
        "Replay keeps to the paper's search, which minimises the makespan only. It would leave "
        f"out your objective: {', then '.join(others)}. That stays set for Solve.",
        icon=":material/info:",
    )
    st.button(
        "Replay a search for the makespan",
        key="waive_objective",
        type="primary",
        on_click=lambda: st.session_state.update({_WAIVED: settings.objective}),
    )
    return True


def _player(workspace: Workspace, settings: Settings) -> Player:
    player = st.session_state.get(_KEY)
    if player is None:
        iteration = links.number("iteration", 1, 1, MAX_ITERATIONS)
        _record(workspace, settings, iteration, links.choice("stage", "choice", film.STAGES))
    elif (player.instance, player.settings) != (workspace.instance, settings):
        _record(workspace, settings)
    return st.session_state[_KEY]


def _record(
    workspace: Workspace, settings: Settings, iteration: int = 1, stage: str = "choice"
) -> None:
    player = st.session_state[_KEY] = Player(workspace.instance, settings, iteration, stage)
    run_aside(player.instance, player.task)
    player.task.done.wait(_PATIENCE_SECONDS)


def _progress(player: Player) -> None:
    task, instance, key = player.task, player.instance, "stop_recording"
    show_progress(task, instance, task.stop.set, key)
    follow(lambda: News(progress_slots(task, instance, key), rerun=task.done.is_set()), "recording")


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
    chart(live_gantt(result.schedule), key="first_schedule", name="First schedule")
    links.share()


def _edit(workspace: Workspace, player: Player) -> None:
    player.wants_to_edit = False
    workspace.add(f"{run_name(player.settings)}, iteration {player.iteration:,}", player.schedule)
    go_to("What if")


def _film(workspace: Workspace, player: Player) -> None:
    if player.iteration > player.last:
        st.toast(f"This run ends at iteration {player.last:,}, so that is shown.")
        player.iteration = player.last
    data = {
        "run": film.describe_run(player.replay, player.id, 1, player.last),
        "position": {"iteration": player.iteration, "stage": player.stage},
        "stretch": player.next_stretch(),
    }
    st.html(ASSETS / "replay.css")
    chart(
        film.film_figure(player.replay.result.schedule, workspace.schedule_list.window),
        key="gantt",
        name="Replay",
        keep_window=True,
        features={film.FEATURE: data},
        on_event=dict.fromkeys(("position", "stretch", "edit"), player.hear),
    )
    iterations = offline_stretch(player)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(plain(search_story(player.replay.result)))
        st.download_button(
            f"Download iterations {iterations[0]:,} to {iterations[-1]:,}",
            partial(offline_replay, player, iterations),
            f"{file_stem(player.instance.name, 'replay')}.html",
            "text/html",
            key="download_replay",
            on_click="ignore",
            icon=":material/download:",
            type="tertiary",
            help="One page that plays this stretch with no server or network.",
        )
    links.share(
        iteration=player.iteration, stage=None if player.stage == "choice" else player.stage
    )
