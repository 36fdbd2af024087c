"""The trade-off of two objectives: schedules that no other one found beats in both.

The two ends come from searching each objective first. Each further search caps the first
objective halfway across the widest gap, and minimises the second (the epsilon-constraint method).
"""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise

from fjsst.model import InputError, Instance, NoScheduleError, Schedule, checked_objective, validate
from fjsst.solvers.driver import run_monitored
from fjsst.solvers.monitor import Monitor, Turn
from fjsst.solvers.request import problem_for
from fjsst.solvers.result import Progress
from fjsst.solvers.settings import Settings, check_whole
from fjsst.solvers.warmup import compile_kernels, stages_for

DEFAULT_SECONDS = 6.0
DEFAULT_POINTS = 8
MAX_POINTS = 100
_END_SHARES = 2  # an end gets this many times the budget of a point between: it starts from nothing

TradeOffCallback = Callable[[float, tuple[Schedule, ...]], object]
_Point = tuple[int, int]  # the two objectives, in ticks


def trade_off(
    instance: Instance,
    objectives: str | Sequence[str],
    *,
    points: int = DEFAULT_POINTS,
    iterations: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    known: Sequence[Schedule] = (),
    progress: TradeOffCallback | None = None,
    stop: threading.Event | None = None,
    turn: Turn = nullcontext,
) -> tuple[Schedule, ...]:
    """Find schedules that no other one found beats in both of two objectives.

    Parameters
    ----------
    instance
        The shop, perhaps with frozen work.
    objectives
        Two of "makespan", "tardiness", "late", "flow" and "setup".
    points
        How many memetic searches to run. Each adds at most one schedule.
    iterations, time_limit
        The limits of all searches together. With neither, they take 6 seconds.
    seed, workers
        As for `solve`. With an iteration limit, they decide the result.
    known
        Valid schedules of the instance, to go on from and to count among those found.
    progress
        Called many times a second, with the fraction done and the schedules so far.
    stop
        Setting it, or Ctrl-C, returns the schedules so far.
    turn
        Each short chunk of work runs inside `turn()`.

    Returns
    -------
    tuple of Schedule
        By rising first objective, and so by falling second.

    Examples
    --------
    >>> import fjsst
    >>> shop = fjsst.load_sample("workshop")
    >>> found = fjsst.trade_off(shop, ("makespan", "setup"), iterations=20_000, workers=1)
    >>> found[0].makespan <= found[-1].makespan
    True
    """
    names = checked_objective(objectives)
    if len(names) != 2:
        raise InputError(f"A trade-off is between two objectives, not {len(names)}.")
    check_whole("number of points", points, 2, MAX_POINTS)
    if iterations is None and time_limit is None:
        time_limit = DEFAULT_SECONDS
    whole = Settings("memetic", iterations, time_limit, seed=seed, workers=workers, objective=names)
    front = _Front(problem_for(instance, whole, None, None).instance, whole)
    for schedule in known:
        if schedule.instance != instance:
            raise InputError("A known schedule belongs to another instance.")
        validate(schedule)
        front.add(schedule)
    compile_kernels(*stages_for(instance, whole))
    shares, started = [_END_SHARES] * 2 + [1] * (points - 2), time.perf_counter()
    for index, share in enumerate(shares):
        settings = whole
        if iterations is not None:
            settings = replace(settings, iterations=iterations * share // sum(shares))
        if time_limit is not None:
            left = max(time_limit - (time.perf_counter() - started), 0)
            settings = replace(settings, time_limit=left * share / sum(shares[index:]))
        monitor = front.next_search(index, settings, turn)
        if monitor is None:
            break

        def report(search: Progress, index: int = index) -> None:
            if progress:
                done = sum(shares[:index]) + shares[index] * search.fraction
                progress(done / sum(shares), front.schedules)

        try:
            front.add(run_monitored(monitor, report, stop).schedule)
        except NoScheduleError:
            if index == len(shares) - 1 and not front.schedules:
                raise
        if monitor.stop_reason == "stopped" or (stop is not None and stop.is_set()):
            break
    return front.schedules


class _Front:
    """The schedules that no other beats, and where to look for more."""

    def __init__(self, instance: Instance, settings: Settings) -> None:
        self._instance, self._names = instance, settings.objective
        self._found: dict[_Point, Schedule] = {}
        self._caps: set[int] = set()

    @property
    def schedules(self) -> tuple[Schedule, ...]:
        return tuple(self._found[point] for point in sorted(self._found))

    def add(self, schedule: Schedule) -> None:
        first, second = (schedule.objective_ticks[name] for name in self._names)
        if not any(a <= first and b <= second for a, b in self._found):
            kept = {(a, b): old for (a, b), old in self._found.items() if a < first or b < second}
            self._found = kept | {(first, second): schedule}

    def next_search(self, index: int, settings: Settings, turn: Turn) -> Monitor | None:
        """None once no gap is left that has not been searched."""
        schedules = self.schedules
        if index < 2 or not schedules:
            settings = replace(settings, objective=self._names[:: -1 if index % 2 else 1])
            start = schedules[-(index % 2)] if schedules else None
            return Monitor(self._instance, settings, turn, start)
        gaps = []
        for left, right in pairwise(sorted(self._found)):
            # A cap that was tried has shown that nothing better lies up to it.
            low = max([left[0], *(cap for cap in self._caps if cap < right[0])])
            if right[0] - low > 1:
                area = (right[0] - low) * (left[1] - right[1])
                gaps.append((area, (low + right[0]) // 2, left))
        if not gaps:
            return None
        _, cap, left = max(gaps)
        self._caps.add(cap)
        return Monitor(self._instance, settings, turn, self._found[left], cap=cap)
