"""The course of one tabu search, iteration by iteration, to show what its tenure does."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from math import inf
from statistics import fmean

from fjsst.kernels.arrays import FORBIDDEN
from fjsst.model import Instance, Schedule
from fjsst.model.times import Time
from fjsst.solvers.encoding import shop_of, solution_of
from fjsst.solvers.monitor import Turn
from fjsst.solvers.settings import MAX_SEED, Settings
from fjsst.solvers.tabu import TabuSearch

_ITERATIONS_A_TURN = 50
_FEWEST_VISITS = 4  # to each schedule, on average, for a stretch to count as going in circles


@dataclass(frozen=True)
class SearchCourse:
    """Both tuples start with the first schedule, and have an entry for each iteration."""

    tenure: int
    makespans: tuple[Time | None, ...]  # None while the search is at a forbidden change
    visits: tuple[int, ...]  # schedules, numbered in the order in which they were first seen
    best: Time

    @property
    def distinct(self) -> int:
        return max(self.visits) + 1

    @property
    def records(self) -> list[int]:
        """The iterations that end on a shorter schedule than any before."""
        lows = accumulate((inf if at is None else at for at in self.makespans), min)
        return [at for at, (was, now) in enumerate(pairwise(lows), start=1) if now < was]

    @property
    def trap(self) -> tuple[int, int] | None:
        """The iteration after which nothing new is seen, and how many schedules then recur."""
        last_new = self.visits.index(self.distinct - 1)
        rest = self.visits[last_new:]
        recurring = len(set(rest))
        circles = len(rest) >= max(_FEWEST_VISITS * recurring, len(self.visits) // 4)
        return (last_new, recurring) if circles else None


def iterations_for(instance: Instance) -> int:
    """Enough for the first descent to end, and few enough to tell apart in a chart."""
    return min(max(6 * instance.n_operations, 150), 3_000)


def course(start: Schedule, settings: Settings, turn: Turn = nullcontext) -> SearchCourse:
    """Unlike `run`, this goes on at the lower bound: what happens next is the point."""
    instance = start.instance
    tabu = TabuSearch(shop_of(instance), settings)
    tabu.start(solution_of(start))
    makespans: list[Time | None] = []
    visits: list[int] = []
    seen: dict[int, int] = {}

    def note() -> None:
        forbidden = instance.forbidden_table is not None and tabu.makespan >= FORBIDDEN
        makespans.append(None if forbidden else instance.to_time(tabu.makespan))
        orders = hash(tabu.graph.nodes["machine_next"].tobytes())
        visits.append(seen.setdefault(orders, len(seen)))

    note()
    while (left := (settings.iterations or 0) - tabu.iteration) and not tabu.finished:
        with turn():
            for _ in range(min(left, _ITERATIONS_A_TURN)):
                if not tabu.finished:
                    tabu.advance(1)
                    note()
    best = instance.to_time(tabu.best_makespan)
    return SearchCourse(settings.tenure, tuple(makespans), tuple(visits), best)


def mean_best(start: Schedule, settings: Settings, seeds: int, turn: Turn = nullcontext) -> float:
    """The best makespan, averaged over `seeds` seeds from that of `settings` on."""
    following = ((settings.seed + offset) % (MAX_SEED + 1) for offset in range(seeds))
    return fmean(course(start, replace(settings, seed=seed), turn).best for seed in following)
