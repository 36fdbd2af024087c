"""A running search: its best makespan, its speed, its curve and its Stop button."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fjsst.model import Instance
from fjsst.plots import convergence
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import Progress
from fjsst.ui.runtime.tasks import Task, running_tasks
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.text import plain


def refresh_seconds() -> float:
    """Every refresh costs the host a little, so with a whole class searching they come slower."""
    return min(0.3 + 0.08 * running_tasks(), 2.5)


def show_progress(
    task: Task[Any], instance: Instance, on_stop: Callable[[], None], key: str = "stop"
) -> None:
    """Draw the task's `progress` once. Call it from a fragment that runs every so often."""
    progress = task.progress or Progress(0, 0.0, 0.0, ())
    best = progress.makespan
    speed = progress.iterations / progress.seconds if progress.seconds else 0
    with st.container(border=True):
        figures, curve = st.columns([5, 4], vertical_alignment="center", gap="medium")
        figures.progress(min(progress.fraction, 1.0), _activity(task, progress))
        row = figures.container(horizontal=True, vertical_alignment="center")
        row.metric("Best makespan", "–" if best is None else plain(with_unit(instance, best)))
        row.metric("Iterations a second", f"{speed:,.0f}" if speed else "–")
        row.button(
            "Stop",
            key=key,
            icon=":material/stop:",
            on_click=on_stop,
            help="End the search and keep the best schedule so far.",
        )
        figure = convergence(instance, {"Best": progress}, by="seconds", log=True, height=130)
        axes = {"visible": best is not None}
        figure.update_layout(margin_t=4, xaxis=axes, yaxis=axes | {"title": ""})
        with curve:
            chart(figure, key=f"{key}_curve", name="best makespan so far", tools=False)


def _activity(task: Task[Any], progress: Progress) -> str:
    if task.stop.is_set():
        return "Stopping…"
    if task.progress is None:
        return "Waiting for a turn…"
    if not progress.history:
        return "Building the first schedule…"
    counted = f"{progress.iterations:,} iterations in " if progress.iterations else ""
    return f"{plain(task.label)}: {counted}{progress.seconds:.1f} s"
