"""Work that runs beside the page, and ends when its visitor stops it or leaves."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Generic, TypeVar

import streamlit as st

from fjsst.model import FjsstError, Instance, ObjectiveName, Schedule
from fjsst.solvers import run
from fjsst.solvers.result import Progress, Result
from fjsst.solvers.settings import Settings
from fjsst.solvers.stand_in import stand_in
from fjsst.ui.runtime.host import GATE, RESULTS, Caps, admission, yield_to_pages
from fjsst.ui.runtime.streamlit_internals import give_way, is_connected, session_id

T = TypeVar("T")

_WATCH_SECONDS = 0.25
_REPORT_SECONDS = 0.01  # between two reports of progress, over all searches
_GRACE_SECONDS = 2.0  # a browser on a weak network drops its connection and comes back
_UNINTERRUPTED_SECONDS = 1.0  # then a page that waits for work gives way to the next click
_RUNNING: set["Task[Any]"] = set()


class Task(Generic[T]):
    """Runs `work(task)` in a thread, where it must not call Streamlit.

    The work watches `stop` and wraps its computing in `turn()`; `solve` does both. Its return
    value becomes `value`, and an error's message `error`.
    """

    def __init__(self, label: str, work: Callable[["Task[T]"], T]) -> None:
        self.label = label
        self.stop = threading.Event()
        self.done = threading.Event()
        self.progress: Progress | None = None
        self.objective: ObjectiveName = "makespan"  # what `progress` reports on
        self.value: T | None = None
        self.error: str | None = None
        self._visitor = session_id()
        _RUNNING.add(self)
        threading.Thread(target=self._run, args=(work,), name="fjsst task", daemon=True).start()
        threading.Thread(target=self._watch, daemon=True).start()

    def turn(self) -> AbstractContextManager[None]:
        return GATE.turn(self._visitor)

    def solve(
        self, instance: Instance, settings: Settings, start: Schedule | None = None
    ) -> Result:
        """Search within the host's caps and in fair turns, unless the result is known."""
        settings = Caps.from_environment().applied_to(settings)
        self.progress, self.objective = None, settings.objective[0]
        key = instance, settings, start
        if known := RESULTS.get(key, self._visitor) or stand_in(instance, settings):
            return known
        with admission(settings, self.stop):
            result = run(
                instance,
                settings,
                start=start,
                progress=self._report,
                stop=self.stop,
                turn=self.turn,
            )
        if not self.stop.is_set():
            RESULTS.put(key, result, self._visitor)
        return result

    def _report(self, progress: Progress) -> None:
        self.progress = progress
        # Each report interrupts the pages. The more searches, the less often each is looked at.
        self.stop.wait(min(_REPORT_SECONDS * (running_tasks() - 1), _WATCH_SECONDS))

    def _run(self, work: Callable[["Task[T]"], T]) -> None:
        yield_to_pages()
        try:
            self.value = work(self)
        except FjsstError as error:
            self.error = str(error)
        except Exception as error:  # nobody else would hear of it in this thread
            logging.getLogger(__name__).exception("%s failed", self.label)
            self.error = f"{self.label} failed unexpectedly ({error!r}). The server's log has more."
        finally:
            _RUNNING.discard(self)
            self.done.set()

    def _watch(self) -> None:
        away = 0.0
        while away < _GRACE_SECONDS and not self.done.wait(_WATCH_SECONDS):
            away = 0.0 if is_connected(self._visitor) else away + _WATCH_SECONDS
        if not self.done.is_set():
            self.stop.set()


def running_tasks() -> int:
    """Over all visitors."""
    return len(_RUNNING)


def wait_for(label: str, work: Callable[[Task[T]], T]) -> T:
    """Run short work as a Task while the page waits. A rerun or a page change stops it."""
    task = Task(label, work)
    uninterrupted_until = time.monotonic() + _UNINTERRUPTED_SECONDS
    try:
        with st.spinner(f"{label}…"):
            while not task.done.wait(0.05):
                if time.monotonic() > uninterrupted_until:
                    give_way()
    finally:
        task.stop.set()
    if task.error is not None:
        raise FjsstError(task.error)
    return task.value  # type: ignore[return-value]


def solve_now(instance: Instance, settings: Settings, start: Schedule | None = None) -> Result:
    """A cached, capped and fair search that the page waits for. It joins no list of schedules."""
    capped = Caps.from_environment().applied_to(settings)
    return RESULTS.get((instance, capped, start), session_id()) or wait_for(
        f"Running {settings.title}", lambda task: task.solve(instance, settings, start)
    )
