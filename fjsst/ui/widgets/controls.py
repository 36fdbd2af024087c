"""Widgets for the search settings, and for picking a schedule or a job. All edit the workspace."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model.times import format_time
from fjsst.solvers.algorithms import ALGORITHMS, Algorithm
from fjsst.solvers.settings import MAX_ITERATIONS, MAX_TENURE, MAX_WORKERS, Settings
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.streamlit_internals import answering_click
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.notices import refusals_noticed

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
    workspace: Workspace, algorithms: Sequence[Algorithm] = tuple(ALGORITHMS)
) -> Settings:
    """Controls for `workspace.settings`, which are returned with one of `algorithms`."""
    settings = workspace.settings
    if settings.algorithm not in algorithms:
        settings = _switched(settings, algorithms[-1])

    def field(name: str, value: object) -> dict[str, Any]:
        def store(new: Any) -> None:
            workspace.settings = replace(workspace.settings, **{name: new})

        return bound(f"settings_{name}", value, store)

    def switch(algorithm: Algorithm) -> None:
        workspace.settings = _switched(workspace.settings, algorithm)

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


def _switched(settings: Settings, algorithm: Algorithm) -> Settings:
    """Limits that the visitor has left at one algorithm's defaults become the other's."""
    switched = replace(settings, algorithm=algorithm, interior_moves=None, block_order=None)
    if settings.limits != Settings(settings.algorithm).limits:
        return switched
    iterations, seconds = Settings(algorithm).limits
    return replace(switched, iterations=iterations, time_limit=seconds)


def schedule_picker(workspace: Workspace, **options: Any) -> NamedSchedule | None:
    """Pick the current one of the instance's schedules. `options` go to the select box."""
    schedule_list = workspace.schedule_list
    if not schedule_list.entries:
        return None
    # The options are the texts shown: a select box does not redraw a value whose text changed.
    captions = {
        name: f"{name}: {format_time(entry.schedule.makespan)}"
        for name, entry in schedule_list.entries.items()
    }

    def store(caption: str) -> None:
        if (name := caption.rpartition(": ")[0]) in schedule_list.entries:
            schedule_list.shown = name

    st.selectbox(
        "Schedule",
        captions.values(),
        help="Every run, edit and import of this instance, with its makespan.",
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
