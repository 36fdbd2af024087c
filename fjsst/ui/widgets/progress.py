"""A running search in one row: its speed, its best value, its curve and its Stop button."""

import math
from collections.abc import Callable
from html import escape
from typing import Any

import streamlit as st

from fjsst.model import Instance
from fjsst.model.objectives import OBJECTIVE_WORDS
from fjsst.solvers import Progress
from fjsst.ui.runtime.tasks import Task
from fjsst.ui.session.objectives import value_text
from fjsst.ui.widgets.news import slot

_CURVE_STEPS = 60
_CURVE_FIRST_SECOND = 0.01  # where its logarithmic time axis begins
_CURVE_FLOOR = 12  # percent of its height at which the best value stands


def show_progress(
    task: Task[Any], instance: Instance, on_stop: Callable[[], None], key: str = "stop"
) -> None:
    """Draw the task's `progress` once. News with `progress_slots` keeps it up to date."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        for name, html in progress_slots(task, instance, key).items():
            slot(name, html)
        st.button(
            "Stop",
            key=key,
            icon=":material/stop:",
            on_click=on_stop,
            help="End the search and keep the best schedule so far.",
        )


def progress_slots(task: Task[Any], instance: Instance, key: str = "stop") -> dict[str, str]:
    progress = task.progress or Progress(0, 0.0, 0.0, ())
    return {
        f"progress_{key}": f'<div class="fjsst-progress"><label>{escape(_activity(task, progress))}'
        f'<progress value="{progress.fraction:.3f}"></progress></label>'
        f"{_best(task, instance, progress)}</div>"
    }


def _activity(task: Task[Any], progress: Progress) -> str:
    if task.stop.is_set():
        return "Stopping…"
    if task.progress is None:
        return "Waiting for a turn…"
    if not progress.history:
        return "Building the first schedule…"
    if not progress.iterations:
        return f"{task.label}: {progress.seconds:.1f} s"
    return (
        f"{task.label}: {progress.iterations:,} iterations in {progress.seconds:.1f} s, "
        f"{progress.iterations / progress.seconds:,.0f} a second"
    )


def _best(task: Task[Any], instance: Instance, progress: Progress) -> str:
    if (best := progress.value) is None:
        return ""
    value = value_text(instance, task.objective, best)
    label = f"{'Fewest' if task.objective == 'late' else 'Best'} {OBJECTIVE_WORDS[task.objective]}"
    return (
        f"<p>{label} <b>{escape(value)}</b></p>"
        f'<div class="curve" title="The best value so far, over time on a logarithmic scale" '
        f'style="clip-path: polygon({_curve(progress)})"></div>'
    )


def _curve(progress: Progress) -> str:
    """The corners of the area under the convergence curve, as CSS."""
    highest, lowest = progress.history[0].value, progress.history[-1].value
    span = math.log1p(progress.seconds / _CURVE_FIRST_SECOND)
    falls: dict[int, float] = {}  # by step along the axis, from 0 at the first value to 1
    for point in progress.history:
        step = int(_CURVE_STEPS * math.log1p(point.seconds / _CURVE_FIRST_SECOND) / span)
        falls[step] = (highest - point.value) / (highest - lowest or 1)
    corners, top = [], 100.0
    for step, fall in falls.items():
        left, before, top = 100 * step / _CURVE_STEPS, top, (100 - _CURVE_FLOOR) * fall
        corners += [(left, before), (left, top)]
    return ", ".join(f"{x:.0f}% {y:.0f}%" for x, y in [*corners, (100, top), (100, 100)])
