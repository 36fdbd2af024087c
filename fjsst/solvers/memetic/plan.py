"""How a makespan search spends its budget. The instance's size and shape decide, never its name."""

import math
from dataclasses import dataclass

import numpy as np

from fjsst.kernels.arrays import Shop, job_lengths
from fjsst.solvers.memetic.evolution import EvolutionParams
from fjsst.solvers.settings import MAX_ITERATIONS

ITERATIONS_PER_SWEEP = 64  # a sweep of annealing takes about as long as this many tabu iterations

# A rough speed of one worker, which turns seconds into iterations without reading the clock.
_OPERATION_ITERATIONS_PER_SECOND = 4e7
_MOST_ITERATIONS_PER_SECOND = 5e5

# A larger pool ends on better schedules, if there is time to breed it.
_POOL_SIZES = 2, 60  # and then rounded up to a multiple of the workers
_EFFORT_PER_INDIVIDUAL = 3.3
_LARGE_SHOP = 250  # operations; beyond this, annealing gains more than a pool
# More patience improves each child further, and leaves time for fewer.
_PATIENCES = 300, 1_000
_PATIENCE_PER_EFFORT = 6
_PATIENCES_PER_TASK = 30  # the most that one child may take
# Annealing's share of the budget rises from none to the most between these numbers of operations.
_ANNEALED_SIZES = 200, 500
_MOST_ANNEALING = 0.9

Limits = tuple[int | None, float | None]  # of iterations and of seconds


@dataclass(frozen=True)
class Plan:
    evolution: EvolutionParams
    patience: int  # a child is improved until this many iterations bring nothing
    sweeps: int  # of annealing, for each initial individual
    annealing_seconds: float | None  # the same, where only time limits the search
    crowding: float  # how much the machines' load, rather than the jobs' length, matters


def expected_iterations(shop: Shop, limits: Limits, workers: int) -> float:
    """About how many iterations all workers together will make."""
    iteration_limit, time_limit = limits
    speed = min(_OPERATION_ITERATIONS_PER_SECOND / len(shop.job_of), _MOST_ITERATIONS_PER_SECOND)
    return min(
        math.inf if iteration_limit is None else iteration_limit,
        math.inf if time_limit is None else time_limit * workers * speed,
    )


def plan_for(shop: Shop, limits: Limits, workers: int) -> Plan:
    n, iterations = len(shop.job_of), expected_iterations(shop, limits, workers)
    iteration_limit, time_limit = limits
    effort = math.sqrt(iterations / n) * min(1, _LARGE_SHOP / n) ** 2
    wanted = np.clip(effort / _EFFORT_PER_INDIVIDUAL, *_POOL_SIZES)
    pool_size = workers * math.ceil(wanted / workers)
    patience = int(np.clip(_PATIENCE_PER_EFFORT * effort, *_PATIENCES))
    share = float(np.interp(n, _ANNEALED_SIZES, (0, _MOST_ANNEALING)))
    sweeps = int(share * iterations / pool_size / ITERATIONS_PER_SWEEP)
    seconds, per_child = None, _PATIENCES_PER_TASK * patience
    if time_limit is not None and iteration_limit is None:
        seconds, per_child = share * time_limit * workers / pool_size, MAX_ITERATIONS
    return Plan(
        evolution=EvolutionParams(
            pool_size=pool_size,
            expected_iterations=max(iterations, 1),
            initial_tasks=pool_size + 1,
            start_tasks=1,
            initial_iterations=per_child + sweeps * ITERATIONS_PER_SWEEP,
            child_iterations=per_child,
        ),
        patience=patience,
        sweeps=sweeps,
        annealing_seconds=seconds,
        crowding=int(shop.shortest.sum()) / shop.machines / max(int(job_lengths(shop).max()), 1),
    )
