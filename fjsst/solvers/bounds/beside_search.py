"""The bounds of a run: the quick one before the search, the dearer ones on a thread beside it."""

import math
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

from fjsst.solvers.bounds.bound import Effort
from fjsst.solvers.bounds.objectives import dearer_bounds, quick_bound
from fjsst.solvers.bounds.windows import SECONDS_FOR_WINDOWS
from fjsst.solvers.monitor import CHUNK_SECONDS, Monitor

# What the dearer bounds may take. More gives a tighter bound, and leaves the search less.
_SHARE = 0.05  # of the workers' time
_MOST_SECONDS = 10.0
_SECONDS_PER_ITERATION = 5e-6
_SECONDS_WITHOUT_A_SEARCH = SECONDS_FOR_WINDOWS / 2


@contextmanager
def bounding(monitor: Monitor) -> Iterator[None]:
    """Raise the monitor's bounds while the block searches.

    A search that ends by its iterations waits for them, so that its result is repeatable.
    """
    with monitor.turn():
        objective = monitor.settings.objective[0]
        monitor.prove(quick_bound(monitor.instance, monitor.shop, objective, monitor.halted))
    if not monitor.tighten or monitor.halted():
        yield
        return
    cancelled = threading.Event()
    with ThreadPoolExecutor(1, "fjsst-bounds") as executor:
        tightening = executor.submit(_tighten, monitor, cancelled)
        try:
            yield
            if monitor.stop_reason == "iterations" or not monitor.settings.info.searches:
                monitor.end("finished")
                left = (
                    math.inf if monitor.time_limit is None else monitor.time_limit - monitor.seconds
                )
                deadline = time.perf_counter() + left
                with monitor.clock_stopped():  # a result's seconds are those of its search
                    while not (
                        monitor.stop_asked or tightening.done() or time.perf_counter() > deadline
                    ):
                        wait([tightening], CHUNK_SECONDS)
        finally:
            cancelled.set()
    tightening.result()


def _tighten(monitor: Monitor, cancelled: threading.Event) -> None:
    settings, effort = monitor.settings, Effort(_seconds_for(monitor))
    # When a bound arrives depends on the computer, so it must not steer a repeatable search.
    steers = monitor.iteration_limit is None and not settings.info.from_paper
    bounds = dearer_bounds(
        monitor.instance, monitor.shop, settings.objective[0], monitor.bound, effort
    )
    while not cancelled.is_set():
        with monitor.turn():
            until = time.perf_counter() + CHUNK_SECONDS
            for bound in bounds:
                monitor.prove(bound, steers)
                if time.perf_counter() > until:
                    break
            else:
                return


def _seconds_for(monitor: Monitor) -> float:
    if not monitor.settings.info.searches:
        return _SECONDS_WITHOUT_A_SEARCH
    if monitor.iteration_limit is not None:
        budget = monitor.iteration_limit * _SECONDS_PER_ITERATION
    else:
        budget = (monitor.time_limit or 0) * monitor.settings.threads
    return min(max(_SHARE * budget, SECONDS_FOR_WINDOWS), _MOST_SECONDS)
