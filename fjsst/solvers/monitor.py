"""What the threads of one run share: its limits, its clock and the best schedule so far."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Solution
from fjsst.kernels.state import Search
from fjsst.model import Instance, Schedule
from fjsst.solvers.encoding import copy_of, graph_of, schedule_in, shop_of
from fjsst.solvers.result import Counts, Improvement, Progress, StopReason
from fjsst.solvers.settings import Settings

Turn = Callable[[], AbstractContextManager[object]]

CHUNK_SECONDS = 0.02


class Monitor:
    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        turn: Turn = nullcontext,
        start: Schedule | None = None,
    ) -> None:
        self._started = time.perf_counter()
        self._stopped_at: float | None = None
        self.instance, self.settings, self.turn = instance, settings, turn
        self.start = start
        self.shop = shop_of(instance)
        self.iteration_limit, self.time_limit = settings.limits
        self.halt = np.zeros(1, dtype=np.uint8)  # the kernels read this
        self.stop_reason: StopReason | None = None
        self.bound = 0
        self.iterations = 0
        self.counts = Counts()
        self.best: Solution | None = None
        self.best_makespan = NEVER
        self._best_rank = -1
        self.history: list[Improvement] = []
        self.after_chunk: Callable[[Graph, Search], None] = lambda graph, search: None
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        now, stopped_at = time.perf_counter(), self._stopped_at
        return now - self._started if stopped_at is None else stopped_at

    @contextmanager
    def clock_stopped(self) -> Iterator[None]:
        """Leave the time inside the block out of `seconds`, and so out of the time limit."""
        self._stopped_at = self.seconds
        try:
            yield
        finally:
            self._started = time.perf_counter() - self._stopped_at
            self._stopped_at = None

    @property
    def iterations_left(self) -> int:
        return NEVER if self.iteration_limit is None else self.iteration_limit - self.iterations

    def end(self, reason: StopReason) -> None:
        """Ask every thread to finish. The first reason given stands."""
        self.stop_reason = self.stop_reason or reason
        self.halt[0] = 1

    def halted(self) -> bool:
        if self.time_limit is not None and self.seconds >= self.time_limit:
            self.end("time")
        return bool(self.halt[0])

    def done(self) -> bool:
        """Whether the search is over, for any reason."""
        if self.best_makespan <= self.bound:
            self.end("optimal")
        elif self.iterations_left <= 0:
            self.end("iterations")
        return self.halted()

    def note(self, makespan: int, iteration: int, seconds: float) -> None:
        """Add a point to the convergence curve, if it is a new best."""
        point = Improvement(iteration, seconds, self.instance.to_time(makespan))
        if not self.history or point.makespan < self.history[-1].makespan:
            self.history.append(point)

    def count(self, iterations: int) -> None:
        with self._lock:
            self.iterations += iterations

    def offer(self, solution: Solution, makespan: int, rank: int = -1) -> None:
        """Of equal makespans the lowest `rank` stays, whichever thread came first."""
        with self._lock:
            if (makespan, rank) < (self.best_makespan, self._best_rank):
                self._best_rank = rank
                self.best, self.best_makespan = copy_of(solution), makespan
                self.note(makespan, self.iterations, self.seconds)

    @property
    def fraction(self) -> float:
        """How much of the nearer limit is used."""
        used = ((self.iterations, self.iteration_limit), (self.seconds, self.time_limit))
        return min(max((spent / limit for spent, limit in used if limit), default=0.0), 1.0)

    def progress(self) -> Progress:
        build = None if self.best is None else partial(self.schedule_of, self.best)
        return Progress(self.iterations, self.seconds, self.fraction, tuple(self.history), build)

    def schedule_of(self, solution: Solution) -> Schedule:
        return schedule_in(self.instance, graph_of(self.shop, solution))


class Pacer:
    """Sizes the calls to a kernel so that each takes about CHUNK_SECONDS."""

    def __init__(self, turn: Turn, steps: int = 16) -> None:
        self._turn, self._steps = turn, steps

    @contextmanager
    def chunk(self, most: int) -> Iterator[int]:
        """Wait for a turn, and give the number of steps to run in it."""
        with self._turn():
            steps, started = min(self._steps, most), time.perf_counter()
            yield steps
            fitting = steps * CHUNK_SECONDS / max(time.perf_counter() - started, 1e-6)
        self._steps = max(1, int(min(fitting, 4 * self._steps, 1e5)))
