"""What the threads of one run share: its limits, its clock and the best schedule so far."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cached_property, partial

import numpy as np

from fjsst.kernels.arrays import FORBIDDEN, NEVER, Graph, Solution, new_graph
from fjsst.kernels.forward.arrays import (
    DISTANCE,
    FORBIDDEN_CHANGES,
    MAKESPAN,
    TERMS,
    Integers,
    Rules,
)
from fjsst.kernels.graph import load
from fjsst.kernels.state import Search
from fjsst.model import Instance, Schedule, objective_value
from fjsst.model.graph import Sequences
from fjsst.solvers.bounds import Bound
from fjsst.solvers.encoding import copy_of, graph_of, schedule_in, shop_of
from fjsst.solvers.forward import ForwardTimer, rules_of
from fjsst.solvers.levels import levels_for
from fjsst.solvers.result import Counts, Improvement, Progress, StopReason
from fjsst.solvers.settings import Settings

Turn = Callable[[], AbstractContextManager[object]]

CHUNK_SECONDS = 0.02


class Monitor:
    """`start` is a schedule of the instance to go on from. Among equally good schedules, the
    nearest to the machine orders `earlier` is preferred. Values of the first objective up to `cap`
    are equally good. With `tighten`, the dearer lower bounds run beside the search.
    """

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        turn: Turn = nullcontext,
        start: Schedule | None = None,
        earlier: Sequences | None = None,
        cap: int = 0,
        tighten: bool = False,
    ) -> None:
        self._started = time.perf_counter()
        self._stopped_at: float | None = None
        self.instance, self.settings, self.turn = instance, settings, turn
        self.start, self.earlier, self._cap = start, earlier, cap
        self.levels = levels_for(instance, settings.objective, earlier is not None)
        self._ranking = self.levels.wanted
        self.shop = shop_of(instance)
        self.iteration_limit, self.time_limit = settings.limits
        self.halt = np.zeros(1, dtype=np.uint8)  # the kernels read this
        self.stop_reason: StopReason | None = None
        self.stop_asked = False  # even if the search had ended already
        self.tighten = tighten
        self.proven = Bound(0)  # the best lower bound on the first objective
        self.bound = 0  # the one at which the search may end
        self.iterations = 0
        self.counts = Counts()
        self.best: Solution | None = None
        self.best_values = np.full(TERMS, NEVER)  # by the terms of the forward kernel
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
        self.stop_asked |= reason == "stopped"
        self.halt[0] = 1

    def halted(self) -> bool:
        if self.time_limit is not None and self.seconds >= self.time_limit:
            self.end("time")
        return bool(self.halt[0])

    def done(self) -> bool:
        """Whether the search is over, for any reason."""
        if self.is_enough(self.best_values, self.objective_levels):
            self.end("optimal")
        elif self.iterations_left <= 0:
            self.end("iterations")
        return self.halted()

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.instance, self.earlier)

    @property
    def objective_levels(self) -> tuple[int, ...]:
        return tuple(term for term in self.levels.wanted if term != DISTANCE)

    @property
    def enough(self) -> Integers:
        """By term, a value that need not be bettered."""
        enough = np.zeros(TERMS, dtype=np.int64)
        enough[self.levels.first[-1]] = max(self.bound, self._cap)
        return enough

    def is_enough(self, values: Integers, levels: tuple[int, ...]) -> bool:
        return bool((values <= self.enough)[list(levels)].all())

    def cost_of(self, values: Integers) -> tuple[int, ...]:
        """The lower one is the better schedule."""
        cost = values[list(self._ranking)].tolist()
        return cost[0], max(cost[1], self._cap), *cost[2:]

    def rank_by(self, levels: tuple[int, ...]) -> None:
        """Compare by these levels from now on. The best schedule so far stays, among its equals."""
        self._ranking, self._best_rank = levels, -1

    def note(self, ticks: int, iteration: int, seconds: float) -> None:
        """Add a value of the first objective to the convergence curve, if it is a new best."""
        value = objective_value(self.instance, self.settings.objective[0], ticks)
        if not self.history or value < self.history[-1].value:
            self.history.append(Improvement(iteration, seconds, value))

    def prove(self, bound: Bound, steers: bool = True) -> None:
        """Keep a lower bound if it is the best so far. Only one that `steers` can end a search."""
        with self._lock:
            if bound.ticks > self.proven.ticks:
                self.proven = bound
            if steers:
                self.bound = max(self.bound, bound.ticks)

    def count(self, iterations: int) -> None:
        with self._lock:
            self.iterations += iterations

    def offer(self, solution: Solution, rank: int = -1) -> Integers:
        """Keep a solution if it is the best so far, and return its values.

        Of equally good ones the lowest `rank` stays, whichever thread came first.
        """
        with self._lock:
            values = self._measure(solution)
            if (self.cost_of(values), rank) < (self.cost_of(self.best_values), self._best_rank):
                self.best, self.best_values, self._best_rank = copy_of(solution), values, rank
                if not values[FORBIDDEN_CHANGES]:
                    self.note(values[self.levels.first[-1]], self.iterations, self.seconds)
        return values

    @cached_property
    def _measure(self) -> Callable[[Solution], Integers]:
        if not self.settings.info.from_paper:
            return ForwardTimer(self.shop, self.rules).load
        graph = new_graph(self.shop)

        def measure(solution: Solution) -> Integers:
            """The paper's algorithms need not wait for the forward kernel to compile."""
            values = np.zeros(TERMS, dtype=np.int64)
            values[MAKESPAN] = load(self.shop, graph, solution)
            values[FORBIDDEN_CHANGES] = (graph.nodes["setup_in"] == FORBIDDEN).sum()
            return values

        return measure

    @property
    def fraction(self) -> float:
        """How much of the nearer limit is used."""
        used = ((self.iterations, self.iteration_limit), (self.seconds, self.time_limit))
        return min(max((spent / limit for spent, limit in used if limit), default=0.0), 1.0)

    def progress(self) -> Progress:
        with self._lock:
            best = None if self.best_values[FORBIDDEN_CHANGES] else self.best
        build = None if best is None else partial(self.schedule_of, best)
        return Progress(self.iterations, self.seconds, self.fraction, tuple(self.history), build)

    def schedule_of(self, solution: Solution) -> Schedule:
        if not self.instance.planning_features:
            return schedule_in(self.instance, graph_of(self.shop, solution))
        timer = ForwardTimer(self.shop, self.rules)
        timer.load(solution)
        return timer.schedule(self.instance)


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
