"""Running a search: it works on its own thread, while the caller's thread reports and stops it."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from pkgutil import resolve_name

from fjsst.kernels.forward.arrays import FORBIDDEN_CHANGES
from fjsst.model import (
    Instance,
    InvalidScheduleError,
    NoScheduleError,
    objective_value,
    validate,
    violations,
)
from fjsst.model.replanning import EarlierPlan
from fjsst.model.times import Time
from fjsst.solvers.algorithms import Algorithm, BlockOrder
from fjsst.solvers.bounds.beside_search import bounding
from fjsst.solvers.encoding import solution_of
from fjsst.solvers.interrupts import ctrl_c_requests
from fjsst.solvers.levels import TERM_OF
from fjsst.solvers.monitor import CHUNK_SECONDS, Monitor, Turn
from fjsst.solvers.request import problem_for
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
    start: EarlierPlan | None = None,
    now: Time | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find a schedule for a shop.

    The first limit reached ends the search, and so does an objective that is proven optimal. The
    same instance, seed, workers and iteration limit give the same schedule, except with CP-SAT.

    Parameters
    ----------
    instance
        The shop.
    algorithm
        "memetic", the strongest; the paper's "insa", "ts" or "ts2opt"; or "cpsat".
    iterations, time_limit, tenure, seed, workers, interior_moves, block_order, objective
        As in `Settings`.
    start
        A schedule to go on from, perhaps of an earlier version of the shop. Among equally good
        schedules, the memetic search prefers the nearest to it.
    now
        Plan again from this time: what `start` began before it keeps its machine and its start.
    progress
        Called with a `Progress` many times a second, on the caller's thread.
    stop
        Setting it, or Ctrl-C, returns the best schedule so far.

    Returns
    -------
    Result
        Its schedule has passed the validator.

    Raises
    ------
    InputError
        If a setting is out of range, or the algorithm would leave out an objective or a rule.
    NoScheduleError
        If every schedule found has a forbidden change, or ends after the calendar does.

    Examples
    --------
    >>> import fjsst
    >>> shop = fjsst.load_sample("tiny")
    >>> fjsst.solve(shop, "ts2opt", iterations=1_000).makespan <= fjsst.solve(shop, "insa").makespan
    True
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
    start: EarlierPlan | None = None,
    now: Time | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
    turn: Turn = nullcontext,
    tighten: bool = True,
) -> Result:
    """`solve`, with settings ready made. Each short chunk of work runs inside `turn()`.

    Without `tighten`, the result has only the quick lower bound, and the search all the time.
    """
    instance, first, earlier = problem_for(instance, settings, start, now)
    compile_kernels(*stages_for(instance, settings))
    monitor = Monitor(instance, settings, turn, first, earlier, tighten=tighten)
    return run_monitored(monitor, progress, stop)


def run_monitored(
    monitor: Monitor,
    progress: ProgressCallback | None,
    stop: threading.Event | None,
) -> Result:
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
        monitor.offer(solution_of(monitor.start))
    else:
        resolve_name(info.construct)(monitor)
    with bounding(monitor):
        if info.improve and not monitor.halted():
            resolve_name(info.improve)(monitor)


def result_of(monitor: Monitor) -> Result:
    """The monitor's best schedule, once the validator has passed it."""
    assert monitor.best is not None
    instance, seconds, objective = monitor.instance, monitor.seconds, monitor.settings.objective
    if monitor.best_values[FORBIDDEN_CHANGES]:
        raise NoScheduleError(_why_none(monitor))
    schedule = monitor.schedule_of(monitor.best)
    if schedule.makespan_ticks > instance.calendar_end_ticks:
        raise NoScheduleError(violations(schedule)[-1].message)
    validate(schedule)
    values = schedule.objective_ticks
    for name in objective:
        if (
            values[name] != monitor.best_values[TERM_OF[name]]
            or values[objective[0]] < monitor.proven.ticks
        ):
            raise InvalidScheduleError(f"The search and the validator disagree on the {name}.")
    return Result(
        schedule,
        monitor.settings,
        monitor.iterations,
        seconds,
        monitor.stop_reason or "finished",
        objective_value(instance, objective[0], monitor.proven.ticks),
        tuple(monitor.history),
        monitor.counts,
        monitor.proven.source,
    )


def _why_none(monitor: Monitor) -> str:
    assert monitor.best is not None
    schedule, count = monitor.schedule_of(monitor.best), monitor.best_values[FORBIDDEN_CHANGES]
    example = next(found for found in violations(schedule) if found.kind == "forbidden")
    advice = "Use the memetic search" if monitor.settings.info.from_paper else "Search for longer"
    return (
        f"{monitor.settings.title} found no schedule without a forbidden change. Its best has "
        f"{count:,}. {example.message} {advice}, or allow more changes: "
        "there may be no such schedule."
    )
