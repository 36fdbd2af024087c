"""The ways to improve one schedule's makespan, and which of them a shop's shape calls for."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import FORBIDDEN
from fjsst.kernels.block_tabu import advance_blocks, new_expiries
from fjsst.kernels.job_order import GreedyParams, advance_job_order, begin_job_order, new_job_order
from fjsst.kernels.pruned_tabu import PruningParams, advance_pruned
from fjsst.kernels.tour import FEWEST_BATCHES, advance_tour, begin_tour, cities_of, new_tour
from fjsst.model import Instance, Job, Operation
from fjsst.solvers.algorithms import Method
from fjsst.solvers.encoding import shop_of
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import TabuSearch

# Eligible machines for an operation, on average. Beyond it, sharing out the work matters more
# than the order within blocks.
_LOW_FLEXIBILITY = 2.0
_ALIKE_MACHINES = 0.15  # the most `_duration_spread` at which the choice of machine changes little
_WORK_WEIGHTS = 3, 7  # each child draws one
_BATCH_TENURE = 4  # times the usual; with less, a batch that is half moved is put back together
_MOST_WORK_FACTOR = 20  # more would let no operation leave its quickest machine
_MAX_PATH_OPERATIONS = 48  # scored in an iteration: more give better but slower moves
_REMOVED_JOBS = 4  # in a round of iterated greedy
_GREEDY_TEMPERATURE = 0.04  # of an operation's mean duration and setup; more roams further


def methods_for(instance: Instance) -> tuple[Method, ...]:
    """Those of a search, in turn. One that tries only some schedules has a general one after it."""
    has_setups = instance.forbidden_table is not None or instance.setup_table.any()
    flexibility = len(instance.option_machine) / instance.n_operations
    alike = 0 < _duration_spread(instance.option_start, instance.option_ticks) < _ALIKE_MACHINES
    by_blocks = not has_setups and (flexibility <= _LOW_FLEXIBILITY or alike)
    general: Method = "block tabu" if by_blocks else "pruned tabu"
    if flexibility > 1 or not _has_one_route(instance):
        return (general,)
    if instance.n_machines > 1 or instance.release_ticks.any():
        return "job order", general
    batches = len(np.unique(instance.setup_class))
    if batches < FEWEST_BATCHES:
        return (general,)
    return ("tour",) if batches == instance.n_operations else ("tour", general)


def _duration_spread(option_start: NDArray[Any], durations: NDArray[np.int64]) -> float:
    """How much longer operations take on their other machines, as a share of their shortest."""
    shortest = np.minimum.reduceat(durations, option_start[:-1])
    extra = (durations - np.repeat(shortest, np.diff(option_start))).sum(dtype=float)
    return float(extra / max(len(durations) - len(shortest), 1) / max(shortest.mean(), 1))


def _has_one_route(instance: Instance) -> bool:
    """Whether all jobs visit the same machines in the same order, each once."""
    route = instance.option_machine[: instance.job_start[1]]
    return (
        len(np.unique(route)) == len(route)
        and bool((np.diff(instance.job_start) == len(route)).all())
        and bool((instance.option_machine.reshape(-1, len(route)) == route).all())
    )


class Improver:
    """One worker's buffers for a method. It keeps its progress and its best schedule in `tabu`."""

    def __init__(self, tabu: TabuSearch, patience: int) -> None:
        self._shop, self._search, self._patience = tabu.shop, tabu.search, patience
        self._arrays = tabu.shop, tabu.graph, tabu.search, tabu.scratch
        self._tenure = int(tabu.search.params["tenure"])

    def begin(self, rng: np.random.Generator, from_scratch: bool) -> None:
        """Go on from the schedule that `tabu` has just been started with."""
        raise NotImplementedError

    def advance(self, iterations: int) -> None:
        raise NotImplementedError

    def _draw_params(
        self, rng: np.random.Generator, tenures: tuple[int, int], work_factor: int = 1
    ) -> None:
        params = self._search.params
        params["tenure"] = rng.integers(*tenures, endpoint=True)
        params["work_weight"] = work_factor * rng.integers(*_WORK_WEIGHTS, endpoint=True)


class PrunedTabu(Improver):
    def __init__(self, tabu: TabuSearch, patience: int) -> None:
        super().__init__(tabu, patience)
        shop, classes = tabu.shop, len(np.unique(tabu.shop.setup_class))
        if 1 < classes <= len(shop.release) / 2:  # jobs share their setups, so batches form
            self._tenure *= _BATCH_TENURE

    def begin(self, rng: np.random.Generator, from_scratch: bool) -> None:
        self._draw_params(rng, ((self._tenure + 3) // 4, self._tenure))

    def advance(self, iterations: int) -> None:
        pruning = PruningParams(_MAX_PATH_OPERATIONS, self._patience)
        advance_pruned(*self._arrays, iterations, pruning)


class BlockTabu(Improver):
    def __init__(self, tabu: TabuSearch, patience: int) -> None:
        super().__init__(tabu, patience)
        shop, self._expiries, self._work_factor = tabu.shop, new_expiries(), 1
        if len(shop.option_machine) > _LOW_FLEXIBILITY * len(shop.job_of):
            # The load decides here. Small differences add up, yet each is lost beside an estimate.
            spread = _duration_spread(shop.option_start, shop.option_duration)
            self._work_factor = math.ceil(1 / max(spread, 1 / _MOST_WORK_FACTOR))

    def begin(self, rng: np.random.Generator, from_scratch: bool) -> None:
        self._draw_params(rng, (self._tenure, 2 * self._tenure), self._work_factor)
        self._expiries[:] = -1

    def advance(self, iterations: int) -> None:
        advance_blocks(*self._arrays, self._expiries, iterations, self._patience)


class SegmentExchange(Improver):
    def __init__(self, tabu: TabuSearch, patience: int) -> None:
        super().__init__(tabu, patience)
        self._cities = cities_of(tabu.shop, tabu.search.halt)
        self._tour = new_tour(self._cities)

    def begin(self, rng: np.random.Generator, from_scratch: bool) -> None:
        begin_tour(self._cities, self._tour, self._search.best.order)

    def advance(self, iterations: int) -> None:
        advance_tour(self._cities, self._tour, self._search, iterations, self._patience)


class IteratedGreedy(Improver):
    def __init__(self, tabu: TabuSearch, patience: int) -> None:
        super().__init__(tabu, patience)
        shop = tabu.shop
        self._flow = new_job_order(shop)
        setups = shop.setups[:: len(shop.setups) // 10_000 + 1] % FORBIDDEN
        temperature = _GREEDY_TEMPERATURE * float(shop.shortest.mean() + setups.mean())
        self._params = GreedyParams(_REMOVED_JOBS, temperature, patience)

    def begin(self, rng: np.random.Generator, from_scratch: bool) -> None:
        order = self._search.best.order
        jobs = self._shop.job_of[order[order % self._shop.job_start[1] == 0]]
        begin_job_order(self._flow, jobs, placed=0 if from_scratch else len(jobs) - 1)

    def advance(self, iterations: int) -> None:
        advance_job_order(self._shop, self._flow, self._search, iterations, self._params)


IMPROVERS: dict[Method, type[Improver]] = {
    "pruned tabu": PrunedTabu,
    "block tabu": BlockTabu,
    "tour": SegmentExchange,
    "job order": IteratedGreedy,
}


def compile_method(method: Method) -> None:
    """Call its kernel on a shop that suits all methods."""
    shop = shop_of(Instance([Job([Operation({0: 1})])], machines=1))
    IMPROVERS[method](TabuSearch(shop, Settings("ts")), patience=1).advance(0)
