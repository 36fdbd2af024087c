"""A CP-SAT search, as the driver sees it: reports from the child go to the monitor."""

import logging
import time

from fjsst.model import NoScheduleError, Schedule
from fjsst.solvers.bounds import Bound
from fjsst.solvers.cpsat.messages import Bounded, Failed, Found, Request, Solved
from fjsst.solvers.cpsat.process import Child, child_process
from fjsst.solvers.encoding import solution_of
from fjsst.solvers.monitor import CHUNK_SECONDS, Monitor

# Loading OR-Tools takes about a second. Like compilation it is not counted, up to this long.
_UNCOUNTED_SECONDS = 3.0


def run_cpsat(monitor: Monitor) -> None:
    """Improve on the monitor's best schedule and bound. It may have neither."""
    if monitor.done():
        return
    settings = monitor.settings
    hint = None if monitor.best is None else monitor.schedule_of(monitor.best)
    request = Request(
        monitor.instance, settings.objective, hint, monitor.bound, settings.threads, settings.seed
    )
    try:
        with child_process(request) as child:
            _wait_until_loaded(monitor, child)
            _follow(monitor, child)
    except OSError as error:
        _give_up(monitor, f"its process could not be started: {error}")


def _wait_until_loaded(monitor: Monitor, child: Child) -> None:
    deadline = time.perf_counter() + _UNCOUNTED_SECONDS
    with monitor.clock_stopped():
        while not child.loaded.wait(CHUNK_SECONDS):
            if monitor.halted() or time.perf_counter() > deadline:
                break


def _follow(monitor: Monitor, child: Child) -> None:
    while not monitor.done():
        match child.next_report(CHUNK_SECONDS):
            case Found(sequences):
                schedule = Schedule.from_sequences(monitor.instance, sequences)
                monitor.offer(solution_of(schedule))
            case Bounded(ticks):
                monitor.prove(Bound(ticks, "CP-SAT's search"))
            case Solved(feasible=True):
                monitor.end("optimal")
            case Solved(feasible=False):
                raise NoScheduleError(
                    "CP-SAT proved that every schedule makes a forbidden change, or outlasts the "
                    "shifts. Allow more changes, or add working time."
                )
            case Failed(cause):
                _give_up(monitor, cause)


def _give_up(monitor: Monitor, cause: str) -> None:
    monitor.end("failed")
    logging.getLogger("fjsst").warning(
        "CP-SAT failed: %s. The best schedule so far is kept.", cause
    )
