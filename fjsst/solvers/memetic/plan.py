"""How a makespan search spends its budget. The instance's size and shape decide, never its name."""

import math
from dataclasses import dataclass

import numpy as np

from fjsst.kernels.arrays import Shop, job_lengths
from fjsst.solvers.algorithms import Method
from fjsst.solvers.memetic.evolution import EvolutionParams
from fjsst.solvers.settings import MAX_ITERATIONS

ITERATIONS_PER_SWEEP = 64  # a sweep of annealing takes about as long as this many tabu iterations

# A rough speed of one worker, which turns seconds into iterations without reading the clock.
_OPERATION_ITERATIONS_PER_SECOND = 4e7
_MOST_ITERATIONS_PER_SECOND = 5e5
_BLOCK_TABU_SPEED = 3  # times that

_POOL_SIZES = 2, 60  # and then rounded up to a multiple of the workers
_PATIENCES_PER_TASK = 30  # the most that one child may take
_LARGE_SHOP = 250  # operations; beyond this, pruned tabu gains more from annealing than a pool
# Annealing's share of the budget rises from none to the most between these numbers of operations.
_ANNEALED_SIZES = {"pruned tabu": (200, 500), "block tabu": (1_000, 2_500)}
_MOST_ANNEALING = 0.9

Limits = tuple[int | None, float | None]  # of iterations and of seconds


@dataclass(frozen=True)
class Plan:
    method: Method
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


def _pool_and_patience(shop: Shop, method: Method, iterations: float) -> tuple[float, int]:
    """A larger pool ends on better schedules, and more patience on better children.

    Both take time, so they grow with the root of the budget. The factors were found by trial.
    """
    n = len(shop.job_of)
    effort = math.sqrt(iterations / n)
    if method == "pruned tabu":
        effort *= min(1, _LARGE_SHOP / n) ** 2
        return effort / 3.3, int(np.clip(6 * effort, 300, 1_000))
    if method == "block tabu":
        patience = int(max(min(70 * effort, 50 * n), 300))
        return math.sqrt(iterations / patience) / 2.5, patience
    patience = 5 * shop.rows if method == "tour" else 200 * len(shop.release)
    return math.sqrt(iterations / patience) / 1.5, patience


def plan_for(shop: Shop, method: Method, limits: Limits, workers: int, refining: bool) -> Plan:
    """If `refining`, half the pool starts from the schedule that an earlier method has found."""
    n, iterations = len(shop.job_of), expected_iterations(shop, limits, workers)
    iteration_limit, time_limit = limits
    if method == "block tabu" and time_limit is not None:
        quicker = iteration_limit, time_limit * _BLOCK_TABU_SPEED
        iterations = expected_iterations(shop, quicker, workers)
    wanted, patience = _pool_and_patience(shop, method, iterations)
    pool_size = workers * math.ceil(np.clip(wanted, *_POOL_SIZES) / workers)
    share = 0.0
    if method in _ANNEALED_SIZES:
        share = float(np.interp(n, _ANNEALED_SIZES[method], (0, _MOST_ANNEALING)))
    sweeps = int(share * iterations / pool_size / ITERATIONS_PER_SWEEP)
    seconds, per_child = None, _PATIENCES_PER_TASK * patience
    if time_limit is not None and iteration_limit is None:
        seconds, per_child = share * time_limit * workers / pool_size, MAX_ITERATIONS
    return Plan(
        method=method,
        evolution=EvolutionParams(
            pool_size=pool_size,
            expected_iterations=max(iterations, 1),
            initial_tasks=pool_size + 1,
            start_tasks=1 + pool_size // 2 if refining else 1,
            initial_iterations=per_child + sweeps * ITERATIONS_PER_SWEEP,
            child_iterations=per_child,
        ),
        patience=patience,
        sweeps=sweeps,
        annealing_seconds=seconds,
        crowding=int(shop.shortest.sum()) / shop.machines / max(int(job_lengths(shop).max()), 1),
    )
