"""CP-SAT's head start: a short memetic search gives it a schedule to improve on."""

import threading
from contextlib import suppress
from dataclasses import replace

from fjsst.model import NoScheduleError
from fjsst.solvers.cpsat.search import run_cpsat
from fjsst.solvers.driver import run
from fjsst.solvers.encoding import solution_of
from fjsst.solvers.monitor import Monitor

# A better hint shortens a proof, but takes its time from CP-SAT.
_SHARE_OF_TIME = 0.1
_MOST_SECONDS = 1.0
_ITERATIONS_PER_OPERATION = 1_000


def run_hinted_cpsat(monitor: Monitor) -> None:
    if monitor.start is None:
        _offer_hint(monitor)
    run_cpsat(monitor)


def _offer_hint(monitor: Monitor) -> None:
    seconds = min((monitor.time_limit or 0) * _SHARE_OF_TIME, _MOST_SECONDS)
    iterations = _ITERATIONS_PER_OPERATION * monitor.instance.n_operations
    stop = threading.Event()
    with suppress(NoScheduleError):  # CP-SAT may yet find one
        result = run(
            monitor.instance,
            replace(
                monitor.settings, algorithm="memetic", iterations=iterations, time_limit=seconds
            ),
            progress=lambda _: stop.set() if monitor.halted() else None,
            stop=stop,
            turn=monitor.turn,
            tighten=False,
        )
        monitor.offer(solution_of(result.schedule))
