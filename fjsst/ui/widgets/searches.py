"""A visitor's one running search: starting it, showing its progress and collecting its results."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Instance, Schedule
from fjsst.solvers.result import Result
from fjsst.solvers.settings import DEFAULT_TENURE, Settings
from fjsst.ui.runtime.tasks import Task
from fjsst.ui.session.workspace import Workspace, get_workspace
from fjsst.ui.widgets.notices import notify
from fjsst.ui.widgets.progress import refresh_seconds, show_progress

_KEY = "searches"
_ASIDE_KEY = "search_aside"
_PATIENCE_SECONDS = 0.35  # a search that ends within this is shown with no progress panel first


@dataclass(eq=False)
class _Search:
    instance: Instance
    task: Task[None]
    found: list[tuple[str, Result]]
    then: Callable[[list[NamedSchedule]], None] | None


def start_search(
    *all_settings: Settings,
    start: Schedule | None = None,
    name: str | None = None,
    then: Callable[[list[NamedSchedule]], None] | None = None,
) -> None:
    """Run each of `all_settings` in turn on the current instance, and stop any earlier search.

    The results join the instance's schedules at the top of a later run of any page, and `then`
    is called with their entries. Call this from a callback, or follow it by st.rerun().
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

    stop_searches()
    _stop_aside()
    searches = _searches()  # first, as a rerun can interrupt here and would orphan the task
    task = Task(all_settings[0].title, work)
    searches.append(_Search(instance, task, found, then))
    task.done.wait(_PATIENCE_SECONDS)


def run_aside(instance: Instance, task: Task[Any]) -> None:
    """Have a search whose result is not listed end at the next search, or with its instance."""
    _stop_aside()
    st.session_state[_ASIDE_KEY] = instance, task.stop


def _stop_aside(unless_on: Instance | None = None) -> None:
    instance, stop = st.session_state.get(_ASIDE_KEY, (unless_on, None))
    if instance != unless_on:
        stop.set()


def stop_searches() -> None:
    for search in _searches():
        search.task.stop.set()


def searching() -> bool:
    return bool(_searches())


def have_news() -> bool:
    """Whether `collect` has something to list."""
    return any(search.task.done.is_set() for search in _searches()[:1])


def run_name(settings: Settings) -> str:
    """Such as "TS, tenure 8, seed 2": the algorithm, and what differs from the defaults."""
    parts = [settings.title]
    if settings.info.replayable and settings.tenure != DEFAULT_TENURE:
        parts.append(f"tenure {settings.tenure}")
    if settings.info.searches and settings.seed:
        parts.append(f"seed {settings.seed}")
    return ", ".join(parts)


def collect(workspace: Workspace) -> None:
    """List what has finished. A search on an instance that the visitor has left is stopped."""
    _stop_aside(unless_on=workspace.instance)
    searches = _searches()
    for search in searches:
        if search.instance != workspace.instance:
            search.task.stop.set()
    # In order, or a stopped search that hands in late would displace its successor's result.
    for search in takewhile(lambda search: search.task.done.is_set(), list(searches)):
        try:
            searches.remove(search)
        except ValueError:  # an overlapping run of the page has collected it
            continue
        listed = workspace.schedule_list_of(search.instance).entries.values()
        known = search.found and any(entry.result is search.found[-1][1] for entry in listed)
        entries = [workspace.add(name, result.schedule, result) for name, result in search.found]
        if search.task.error is not None:
            notify(search.task.error)
        elif search.then and search.instance == workspace.instance:
            search.then(entries)
        elif known:
            st.toast("You have run these settings before. Change the seed for another try.")


def progress_panel() -> None:
    if searching():
        st.fragment(_panel, run_every=refresh_seconds())()


def _searches() -> list[_Search]:
    """The running search, after any that were stopped and have yet to hand in their best."""
    return st.session_state.setdefault(_KEY, [])


def _stop_and_wait() -> None:
    stop_searches()
    for search in _searches():
        search.task.done.wait(_PATIENCE_SECONDS)


def _panel() -> None:
    searches = _searches()
    if all(search.task.done.is_set() for search in searches):
        st.rerun()
    show_progress(searches[-1].task, searches[-1].instance, _stop_and_wait)
