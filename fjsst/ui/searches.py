"""A visitor's one running search: starting it, showing its progress and collecting its results."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from fjsst.model import Instance, Schedule
from fjsst.plots import convergence
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import kernels_ready
from fjsst.solvers.result import Progress, Result
from fjsst.solvers.settings import DEFAULT_TENURE, Settings
from fjsst.ui.chart import chart
from fjsst.ui.notices import notify
from fjsst.ui.tasks import Task, running_tasks
from fjsst.ui.text import plain
from fjsst.ui.workspace import Entry, Workspace, get_workspace

_KEY = "searches"
_PATIENCE_SECONDS = 0.35  # a search that ends within this is shown with no progress panel first


@dataclass
class _Search:
    instance: Instance
    task: Task[None]
    found: list[tuple[str, Result]]
    then: Callable[[list[Entry]], None] | None


def start_search(
    *all_settings: Settings,
    start: Schedule | None = None,
    name: str | None = None,
    then: Callable[[list[Entry]], None] | None = None,
) -> None:
    """Run each of `all_settings` in turn on the current instance, and stop any earlier search.

    The results join the instance's schedules at the top of a later run of any page, and `then`
    is called with their entries. Call this from a widget's callback, or follow it by st.rerun().
    """
    instance = get_workspace().instance
    found: list[tuple[str, Result]] = []

    def work(task: Task[None]) -> None:
        for settings in all_settings:
            task.label = settings.title
            result = task.solve(instance, settings, start)
            found.append((name or run_name(settings), result))
            if task.stop.is_set():
                break

    stop_search()
    task = Task(all_settings[0].title, work)
    _searches().append(_Search(instance, task, found, then))
    task.done.wait(_PATIENCE_SECONDS)


def stop_search() -> None:
    for search in _searches():
        search.task.stop.set()


def searching() -> bool:
    return bool(_searches())


def run_name(settings: Settings) -> str:
    """Such as "TS, tenure 8, seed 2": the algorithm, and what differs from the defaults."""
    parts = [settings.title]
    if settings.algorithm in ("ts", "ts2opt") and settings.tenure != DEFAULT_TENURE:
        parts.append(f"tenure {settings.tenure}")
    if settings.algorithm != "insa" and settings.seed:
        parts.append(f"seed {settings.seed}")
    return ", ".join(parts)


def collect(workspace: Workspace) -> None:
    """Shelve what has finished. A search on an instance that the visitor has left is stopped."""
    searches = _searches()
    for search in list(searches):
        if search.instance != workspace.instance:
            search.task.stop.set()
        if not search.task.done.is_set():
            continue
        searches.remove(search)
        entries = [workspace.add(name, result.schedule, result) for name, result in search.found]
        if search.task.error is not None:
            notify(search.task.error)
        elif search.then and search.instance == workspace.instance:
            search.then(entries)


def progress_panel() -> None:
    """The best makespan, the curve and the speed of the running search, and its Stop button."""
    if searching():
        # Every refresh costs the host a little, so with a whole class searching they come slower.
        st.fragment(_panel, run_every=min(0.3 + 0.06 * running_tasks(), 2.0))()


def _searches() -> list[_Search]:
    """The running search, after any that were stopped and have yet to hand in their best."""
    return st.session_state.setdefault(_KEY, [])


def _stop_and_wait() -> None:
    stop_search()
    for search in _searches():
        search.task.done.wait(_PATIENCE_SECONDS)


def _panel() -> None:
    searches = _searches()
    if all(search.task.done.is_set() for search in searches):
        st.rerun()
    search = searches[-1]
    progress = search.task.progress or Progress(0, 0.0, 0.0, ())
    with st.container(border=True):
        figures, curve = st.columns([5, 4], vertical_alignment="center")
        with figures:
            st.progress(min(progress.fraction, 1.0), _activity(search.task, progress))
            with st.container(horizontal=True, vertical_alignment="center"):
                best = progress.makespan
                speed = progress.iterations / progress.seconds if progress.seconds else 0
                st.metric(
                    "Best makespan",
                    "–" if best is None else plain(with_unit(search.instance, best)),
                )
                st.metric("Iterations a second", f"{speed:,.0f}" if speed else "–")
                st.button(
                    "Stop",
                    key="stop",
                    icon=":material/stop:",
                    on_click=_stop_and_wait,
                    help="End the search and keep the best schedule so far.",
                )
        with curve:
            figure = convergence(search.instance, {"Best": progress}, by="seconds", height=140)
            chart(figure.update_layout(margin_t=4, yaxis_title=""), key="live", tools=False)


def _activity(task: Task[None], progress: Progress) -> str:
    if task.stop.is_set():
        return "Stopping…"
    if not kernels_ready():
        return "Waiting for the solver to compile…"
    if not progress.history:
        return "Building the first schedule…"
    return f"{plain(task.label)}: {progress.iterations:,} iterations in {progress.seconds:.1f} s"
