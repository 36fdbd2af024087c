"""A visitor's one running search: starting it, stopping it and collecting its results."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import OBJECTIVE_WORDS, Instance, NoScheduleError, Schedule
from fjsst.solvers.algorithms import DEFAULT_SECONDS
from fjsst.solvers.result import Result
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, DEFAULT_TENURE, Settings
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.tasks import Task
from fjsst.ui.session import browser_storage
from fjsst.ui.session.objectives import GENERAL_ALGORITHM, switched
from fjsst.ui.session.workspace import Workspace, get_workspace
from fjsst.ui.widgets.notices import notify, offer

_KEY = "searches"
_ASIDE_KEY = "search_aside"
_PATIENCE_SECONDS = 0.35  # a search that ends within this is shown with no progress panel first
_LONGER = 5  # times as long: the second try of a search that found no schedule


@dataclass(eq=False)
class Search:
    instance: Instance
    task: Task[None]
    found: list[tuple[str, Result]]  # the task's thread adds to it
    fruitless: list[tuple[Settings, str]]  # likewise, for runs without a schedule, and why
    then: Callable[[list[NamedSchedule]], None] | None
    listed: list[NamedSchedule] = field(default_factory=list)
    known: bool = False  # whether its last result had been listed before
    _best: NamedSchedule | None = None

    @property
    def has_news(self) -> bool:
        """Whether `collect` has something to list."""
        return self.task.done.is_set() or len(self.found) > len(self.listed)

    def best(self) -> NamedSchedule | None:
        """The best schedule of the run under way: the same entry, until that changes."""
        progress = self.task.progress
        if not progress or (schedule := progress.schedule) is None:
            return None
        if not self._best or self._best.schedule != schedule:
            self._best = NamedSchedule(f"{self.task.label}, unfinished", schedule)
        return self._best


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
    fruitless: list[tuple[Settings, str]] = []

    def work(task: Task[None]) -> None:
        for settings in all_settings:
            task.label = settings.title
            try:
                found.append((name or run_name(settings), task.solve(instance, settings, start)))
            except NoScheduleError as error:  # the next algorithm may yet find one
                fruitless.append((settings, str(error)))
            if task.stop.is_set():
                break

    stop_searches()
    _stop_aside()
    task = Task(all_settings[0].title, work)
    pending().append(Search(instance, task, found, fruitless, then))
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
    for search in pending():
        search.task.stop.set()


def searching() -> bool:
    return bool(pending())


def have_news() -> bool:
    return any(search.has_news for search in pending()[:1])


def run_name(settings: Settings) -> str:
    """Such as "TS, tenure 8, seed 2": the algorithm, and what differs from the defaults."""
    parts = [settings.title]
    if settings.objective != DEFAULT_OBJECTIVE:
        parts.append(" then ".join(OBJECTIVE_WORDS[name] for name in settings.objective))
    if settings.info.replayable and settings.tenure != DEFAULT_TENURE:
        parts.append(f"tenure {settings.tenure}")
    if settings.info.searches and settings.seed:
        parts.append(f"seed {settings.seed}")
    return ", ".join(parts)


def collect(workspace: Workspace) -> None:
    """List what has finished. A search on an instance that the visitor has left is stopped."""
    _stop_aside(unless_on=workspace.instance)
    searches = pending()
    for search in searches:
        if search.instance != workspace.instance:
            search.task.stop.set()
    # In order, or a stopped search that hands in late would displace its successor's result.
    while searches:
        search = searches[0]
        done = search.task.done.is_set()
        for name, result in search.found[len(search.listed) :]:
            entries = workspace.schedule_list_of(search.instance).entries.values()
            search.known = any(entry.result is result for entry in entries)
            search.listed.append(workspace.add(name, result.schedule, result))
        if not done:
            return
        del searches[0]
        browser_storage.get_storage().running = None
        if search.fruitless and search.instance == workspace.instance:
            _offer_another_try(*search.fruitless[-1])
        if search.task.error is not None:
            notify(search.task.error)
        elif search.then and search.listed and search.instance == workspace.instance:
            search.then(search.listed)
        elif search.known:
            st.toast("You have run these settings before. Change the seed for another try.")


def _offer_another_try(settings: Settings, why: str) -> None:
    """By the strongest search or, if that has failed, for longer."""
    notify(why)
    seconds = DEFAULT_SECONDS
    if not settings.info.from_paper:
        seconds = _LONGER * (settings.limits[1] or seconds)
    again = replace(switched(settings, GENERAL_ALGORITHM), iterations=None, time_limit=seconds)
    again = Caps.from_environment().applied_to(again)
    if again != settings:
        label = f"Run {again.title} for {again.time_limit:g} s"
        offer("Another search may find a schedule.", label, lambda: start_search(again))


def pending() -> list[Search]:
    """The running search, after any that were stopped and have yet to hand in their best."""
    return st.session_state.setdefault(_KEY, [])


def stop_and_wait() -> None:
    stop_searches()
    for search in pending():
        search.task.done.wait(_PATIENCE_SECONDS)
