"""Running a search: it works on its own thread, while the caller's thread reports and stops it."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import replace

from fjsst.model import InputError, Instance, InvalidScheduleError, Schedule, validate
from fjsst.solvers.bounds import lower_bound_ticks
from fjsst.solvers.construction import offer_insa, offer_quick_start, offer_solution
from fjsst.solvers.cpsat import check_cpsat, run_cpsat
from fjsst.solvers.encoding import graph_of, schedule_in, solution_of
from fjsst.solvers.interrupts import ctrl_c_requests
from fjsst.solvers.memetic import run_memetic
from fjsst.solvers.monitor import CHUNK_SECONDS, Monitor, Turn
from fjsst.solvers.result import Progress, Result
from fjsst.solvers.settings import DEFAULT_TENURE, Algorithm, BlockOrder, Settings
from fjsst.solvers.tabu import run_tabu
from fjsst.solvers.warmup import compile_kernels

ProgressCallback = Callable[[Progress], object]

_HINT_ITERATIONS_PER_OPERATION = 1_000


def solve(
    instance: Instance,
    algorithm: Algorithm = "memetic",
    *,
    iterations: int | None = None,
    time_limit: float | None = None,
    tenure: int = DEFAULT_TENURE,
    seed: int = 0,
    workers: int | None = None,
    interior_moves: bool | None = None,
    block_order: BlockOrder | None = None,
    start: Schedule | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Schedule `instance` with "insa", "ts", "ts2opt", "memetic" or "cpsat".

    The first limit reached ends the search, and so does a makespan that is proven optimal.
    `start` is a schedule to go on from. `progress` is called on this thread many times a second.
    Setting `stop`, or Ctrl-C, returns the best schedule so far. `Settings` explains the rest.
    """
    settings = Settings(
        algorithm, iterations, time_limit, tenure, seed, workers, interior_moves, block_order
    )
    return run(instance, settings, start=start, progress=progress, stop=stop)


def run(
    instance: Instance,
    settings: Settings,
    *,
    start: Schedule | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
    turn: Turn = nullcontext,
) -> Result:
    """`solve`, with settings ready made. Each short chunk of work runs inside `turn()`."""
    if not isinstance(instance, Instance):
        raise InputError(f"Expected an Instance, as fjsst.read returns, not {instance!r:.60}.")
    if settings.algorithm == "cpsat":
        check_cpsat(instance)
    compile_kernels()
    return run_monitored(Monitor(instance, settings, turn), start, progress, stop)


def run_monitored(
    monitor: Monitor,
    start: Schedule | None,
    progress: ProgressCallback | None,
    stop: threading.Event | None,
) -> Result:
    instance = monitor.instance
    if start is not None and start.instance is not instance and start.instance != instance:
        raise InputError("The starting schedule belongs to another instance.")
    with ctrl_c_requests() as interrupted, ThreadPoolExecutor(1, "fjsst-search") as executor:

        def stopped() -> bool:
            return interrupted() or (stop is not None and stop.is_set())

        try:
            _watch(executor.submit(_search, monitor, start), monitor, progress, stopped)
        finally:
            monitor.end("finished")
        if progress:
            progress(monitor.progress())
        return result_of(monitor)


def _watch(
    search: Future[None],
    monitor: Monitor,
    progress: ProgressCallback | None,
    stopped: Callable[[], bool],
) -> None:
    while not search.done():
        try:
            if stopped():
                monitor.end("stopped")
            monitor.halted()
            if not wait([search], CHUNK_SECONDS).done and progress:
                progress(monitor.progress())
        except KeyboardInterrupt:
            monitor.end("stopped")
    search.result()


def _search(monitor: Monitor, start: Schedule | None) -> None:
    algorithm = monitor.settings.algorithm
    if start is not None and algorithm != "insa":
        # Only its machine orders count: this refuses a cycle or an ineligible machine.
        offer_solution(monitor, solution_of(start.shifted_left()))
    elif algorithm in ("insa", "ts", "ts2opt"):
        offer_insa(monitor)
    else:
        offer_quick_start(monitor)
    with monitor.turn():
        monitor.bound = lower_bound_ticks(monitor.instance, monitor.shop, monitor.halted)
    if algorithm == "insa" or monitor.done():
        return
    assert monitor.best is not None
    if algorithm == "memetic":
        run_memetic(monitor, monitor.best)
    elif algorithm == "cpsat":
        if start is None:
            _offer_hint(monitor)
        run_cpsat(monitor)
    else:
        run_tabu(monitor, monitor.best)


def _offer_hint(monitor: Monitor) -> None:
    """Give a tenth of CP-SAT's time, and at most a second, to the memetic search."""
    seconds = min((monitor.time_limit or 0) / 10, 1.0)
    iterations = _HINT_ITERATIONS_PER_OPERATION * monitor.instance.n_operations
    stop = threading.Event()
    result = run(
        monitor.instance,
        replace(monitor.settings, algorithm="memetic", iterations=iterations, time_limit=seconds),
        progress=lambda _: stop.set() if monitor.halted() else None,
        stop=stop,
        turn=monitor.turn,
    )
    offer_solution(monitor, solution_of(result.schedule))


def result_of(monitor: Monitor) -> Result:
    """The monitor's best schedule, once the validator has passed it."""
    assert monitor.best is not None
    instance, seconds = monitor.instance, monitor.seconds
    schedule = schedule_in(instance, graph_of(monitor.shop, monitor.best))
    validate(schedule)
    if not monitor.bound <= schedule.makespan_ticks == monitor.best_makespan:
        raise InvalidScheduleError("The search and the validator disagree on the makespan.")
    return Result(
        schedule,
        monitor.settings,
        monitor.iterations,
        seconds,
        monitor.stop_reason or "finished",
        instance.to_time(monitor.bound),
        tuple(monitor.history),
        monitor.counts,
    )
