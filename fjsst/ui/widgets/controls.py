"""Widgets for the search settings, and for picking a schedule or a job. All edit the workspace."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import OBJECTIVE_WORDS, ObjectiveName
from fjsst.model.times import format_time
from fjsst.solvers.algorithms import ALGORITHMS, Algorithm
from fjsst.solvers.settings import (
    DEFAULT_OBJECTIVE,
    MAX_ITERATIONS,
    MAX_TENURE,
    MAX_WORKERS,
    Settings,
)
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.streamlit_internals import answering_click
from fjsst.ui.session.objectives import (
    WORDINGS,
    objectives_for,
    serving_objective,
    switched,
)
from fjsst.ui.session.workspace import Workspace, calls_for_objective
from fjsst.ui.widgets.notices import refusals_noticed
from fjsst.ui.widgets.text import plain

LARGEST_SEED = 2**53 - 1  # a browser's numbers hold no more
_MOST_RUNS_BEHIND = 32  # that a browser is taken to be, in a burst of clicks


def bound(key: str, value: object, store: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show `value` and hand a change to `store`, before the rerun.

    The value lives elsewhere, so it survives page changes and follows links and clicks.
    """

    state = st.session_state
    shown = state.setdefault(f"{key}_shown", deque(maxlen=_MOST_RUNS_BEHIND))
    shown.append(value)

    def changed() -> None:
        if answering_click() and state[key] in shown:
            return  # no change by hand: the click came before the newer value was drawn
        shown.clear()
        shown.append(state[key])
        with refusals_noticed():
            store(state[key])

    # On every run: the browser never hears of a value that was set in a run that was cut short.
    state[key] = value
    return {"key": key, "on_change": changed}


def settings_controls(
    workspace: Workspace,
    algorithms: Sequence[Algorithm] = tuple(ALGORITHMS),
    *,
    objective: bool = False,
) -> Settings:
    """Controls for `workspace.settings`, which are returned with one of `algorithms`.

    With `objective`, that can be chosen too where the instance calls for it.
    """
    if objective:
        _fit_objective(workspace)
    settings = workspace.settings
    if settings.algorithm not in algorithms:
        settings = switched(settings, algorithms[-1])
        settings = serving_objective(settings) if objective else settings
    if choosing := objective and calls_for_objective(workspace):
        _objective_picker(workspace)

    def field(name: str, value: object) -> dict[str, Any]:
        def store(new: Any) -> None:
            workspace.settings = replace(workspace.settings, **{name: new})

        return bound(f"settings_{name}", value, store)

    def switch(algorithm: Algorithm) -> None:
        workspace.settings = switched(workspace.settings, algorithm)
        if objective and ALGORITHMS[algorithm].from_paper:
            workspace.settings = replace(workspace.settings, objective=DEFAULT_OBJECTIVE)

    if len(algorithms) > 1:
        st.selectbox(
            "Algorithm",
            algorithms,
            format_func=lambda name: ALGORITHMS[name].title,
            help="\n\n".join(
                f"**{ALGORITHMS[a].title}** {ALGORITHMS[a].description}" for a in algorithms
            ),
            **bound("settings_algorithm", settings.algorithm, switch),
        )
    caps, info = Caps.from_environment(), settings.info
    if choosing and info.from_paper:
        st.caption(f"{plain(settings.title)} minimises the makespan only.")
    left, right = st.columns(2, wrap=False)
    left.number_input(
        "Iteration limit",
        0,
        MAX_ITERATIONS,
        None,
        step=1_000,
        placeholder="none",
        disabled=not info.uses_iterations,
        help="The search ends after this many moves. Leave it empty to go by time alone.",
        **field("iterations", settings.iterations),
    )
    right.number_input(
        "Time limit (s)",
        0.0,
        None,
        None,
        step=1.0,
        format="%g",
        placeholder="none",
        disabled=not info.searches,
        help="The search ends after this many seconds, or at the iteration limit if sooner.",
        **field("time_limit", settings.time_limit),
    )
    left.number_input(
        "Tabu tenure",
        0,
        MAX_TENURE,
        disabled=not info.uses_iterations,
        help="For this many iterations, or up to twice as many, a move may not be undone. "
        "Too short and the search goes in circles; too long and good moves are barred.",
        **field("tenure", settings.tenure),
    )
    right.number_input(
        "Seed",
        0,
        LARGEST_SEED,
        disabled=not info.searches,
        help="Fixes the random choices: the same seed and iteration limit give the same schedule.",
        **field("seed", min(settings.seed, LARGEST_SEED)),
    )
    if info.uses_workers:
        most = caps.workers or MAX_WORKERS
        st.number_input(
            "Workers",
            1,
            most,
            help="How many threads search at once. More than the host has cores gains nothing.",
            **field("workers", min(settings.threads, most)),
        )
    if caps.seconds is not None and info.searches:
        st.caption(f"This host ends every search after {format_time(caps.seconds)} s.")
    return settings


def _objective_picker(workspace: Workspace) -> None:
    """Choosing one also picks an algorithm that serves it."""
    first, *later = workspace.settings.objective
    names = objectives_for(workspace.instance)

    def store(name: ObjectiveName) -> None:
        workspace.settings = serving_objective(replace(workspace.settings, objective=(name,)))

    st.selectbox(
        "Objective",
        names,
        format_func=lambda name: WORDINGS[name].aim,
        help="\n\n".join(
            f"**{WORDINGS[name].aim}** minimises the {OBJECTIVE_WORDS[name]}. "
            + WORDINGS[name].meaning
            for name in names
        ),
        **bound("settings_objective", first, store),
    )
    if later:
        st.caption(f"Ties go by {', then '.join(OBJECTIVE_WORDS[name] for name in later)}.")


def _fit_objective(workspace: Workspace) -> None:
    """Drop an objective that the instance has no data for, and find the rest an algorithm."""
    settings, possible = workspace.settings, objectives_for(workspace.instance)
    objective = tuple(name for name in settings.objective if name in possible) or DEFAULT_OBJECTIVE
    workspace.settings = fitted = serving_objective(replace(settings, objective=objective))
    if objective != settings.objective:
        aim = WORDINGS[objective[0]].aim.lower()
        st.toast(f"This instance has no due times, so the objective is now “{aim}”.")
    elif fitted != settings:
        st.toast(plain(f"{settings.title} minimises the makespan only: {fitted.title} takes over."))


def schedule_picker(workspace: Workspace, **options: Any) -> NamedSchedule | None:
    """Pick the current one of the instance's schedules. `options` go to the select box."""
    schedule_list = workspace.schedule_list
    if not schedule_list.entries:
        return None
    # The options are the texts shown: a select box does not redraw a value whose text changed.
    objective = workspace.settings.objective[0]
    captions = {
        entry.name: f"{entry.name}: {format_time(entry.schedule.objectives[objective])}"
        for entry in workspace.own_entries
    }

    def store(caption: str) -> None:
        if (name := caption.rpartition(": ")[0]) in schedule_list.entries:
            schedule_list.shown = name

    st.selectbox(
        "Schedule",
        captions.values(),
        help=f"Every run, edit and import of this instance, with its {OBJECTIVE_WORDS[objective]}.",
        **bound("shown_schedule", captions.get(schedule_list.shown or ""), store),
        **options,
    )
    return workspace.current


def job_picker(workspace: Workspace, **options: Any) -> int | None:
    """Pick the job in focus, or none. `options` go to the select box."""
    schedule_list, names = workspace.schedule_list, [job.name for job in workspace.instance.jobs]

    def store(name: str | None) -> None:
        schedule_list.job = names.index(name) if name in names else None

    st.selectbox(
        "Focus on a job",
        names,
        index=None,
        placeholder="Focus on a job",
        help="Fades all the other jobs.",
        **bound(
            "focus_job", None if schedule_list.job is None else names[schedule_list.job], store
        ),
        **options,
    )
    return schedule_list.job
