"""Running a search: it works on its own thread, while the caller's thread reports and stops it."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from pkgutil import resolve_name

from fjsst.model import InputError, Instance, InvalidScheduleError, Schedule, validate
from fjsst.model.times import Time
from fjsst.solvers.algorithms import Algorithm, BlockOrder
from fjsst.solvers.bounds import lower_bound_ticks
from fjsst.solvers.construction import offer_solution
from fjsst.solvers.encoding import graph_of, schedule_in, solution_of
from fjsst.solvers.interrupts import ctrl_c_requests
from fjsst.solvers.monitor import CHUNK_SECONDS, Monitor, Turn
from fjsst.solvers.result import Progress, Result
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, DEFAULT_TENURE, Settings
from fjsst.solvers.warmup import compile_kernels, stages_for

ProgressCallback = Callable[[Progress], object]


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
    objective: str | Sequence[str] = DEFAULT_OBJECTIVE,
    start: Schedule | None = None,
    now: Time | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Schedule `instance` with "insa", "ts", "ts2opt", "memetic" or "cpsat".

    The first limit reached ends the search, and so does a makespan that is proven optimal.
    `start` is a schedule to go on from. `progress` is called on this thread many times a second.
    Setting `stop`, or Ctrl-C, returns the best schedule so far. `Settings` explains the rest.
    """
    settings = Settings(
        algorithm,
        iterations,
        time_limit,
        tenure,
        seed,
        workers,
        interior_moves,
        block_order,
        objective,  # type: ignore[arg-type]
    )
    return run(instance, settings, start=start, now=now, progress=progress, stop=stop)


def run(
    instance: Instance,
    settings: Settings,
    *,
    start: Schedule | None = None,
    now: Time | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
    turn: Turn = nullcontext,
) -> Result:
    """`solve`, with settings ready made. Each short chunk of work runs inside `turn()`."""
    if not isinstance(instance, Instance):
        raise InputError(f"Expected an Instance, as fjsst.read returns, not {instance!r:.60}.")
    if settings.objective != DEFAULT_OBJECTIVE or now is not None:
        raise InputError(f"{settings.title} minimises the makespan of a whole schedule only.")
    if settings.info.check:
        resolve_name(settings.info.check)(instance, settings)
    compile_kernels(*stages_for(instance, settings))
    return run_monitored(Monitor(instance, settings, turn, start), progress, stop)


def run_monitored(
    monitor: Monitor,
    progress: ProgressCallback | None,
    stop: threading.Event | None,
) -> Result:
    instance, start = monitor.instance, monitor.start
    if start is not None and start.instance is not instance and start.instance != instance:
        raise InputError("The starting schedule belongs to another instance.")
    with ctrl_c_requests() as interrupted, ThreadPoolExecutor(1, "fjsst-search") as executor:

        def stopped() -> bool:
            return interrupted() or (stop is not None and stop.is_set())

        try:
            _watch(executor.submit(_search, monitor), monitor, progress, stopped)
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


def _search(monitor: Monitor) -> None:
    info = monitor.settings.info
    if monitor.start is not None and info.searches:
        # Only its machine orders count: this refuses a cycle or an ineligible machine.
        offer_solution(monitor, solution_of(monitor.start.shifted_left()))
    else:
        resolve_name(info.construct)(monitor)
    with monitor.turn():
        monitor.bound = lower_bound_ticks(monitor.instance, monitor.shop, monitor.halted)
    if info.improve and not monitor.done():
        resolve_name(info.improve)(monitor)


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
