"""How a search on the forward kernel spends its budget, by the instance's size and shape."""

import math
from dataclasses import dataclass

import numpy as np

from fjsst.solvers.memetic.evolution import EvolutionParams
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.plan import expected_iterations
from fjsst.solvers.priority_rules import iterations_per_dispatch
from fjsst.solvers.settings import MAX_ITERATIONS

# A larger pool ends on better schedules, if there is time to breed it.
_POOL_SIZES = 2, 60  # and then rounded up to a multiple of the workers
_EFFORT_PER_INDIVIDUAL = 3.3
_LARGE_SHOP = 250  # operations; beyond this, the pool shrinks quickly
# Longer local searches improve each child further, and leave time for fewer.
_PATIENCES = 100, 1_000
_PATIENCE_PER_EFFORT = 4
_PATIENCES_PER_TASK = 30  # the most that one child may take
_ANNEALINGS_PER_EFFORT = 0.2  # for each individual in the pool
# Tabu search moves single operations, and keeps a tail for each operation and job.
_LEAST_STEPS_FOR_TABU = 1.5  # per job; below this, segments matter more
_MOST_TAILS = 2_000_000
_TABU_SHARE = 0.9  # of the children; annealing reaches what is not on a critical path
# Trying priority rules pays where there is no time to move every operation often.
_RULES_SHARE = 0.25
_MOST_RULES = 100


@dataclass(frozen=True)
class ForwardPlan:
    evolution: EvolutionParams
    rules_tried: int  # for each initial individual
    tabu_share: float  # of the children, where tabu search can serve the level
    patience: int  # tabu search ends once this many iterations bring nothing
    annealing_iterations: int
    polishing: bool = False  # the first objective is left as it is, and the others share the budget


def forward_plan_for(phase: Phase) -> ForwardPlan:
    shop, monitor = phase.shop, phase.monitor
    n, workers = len(shop.job_of) - len(monitor.rules.frozen) or 1, monitor.settings.threads
    iterations = expected_iterations(shop, (phase.iteration_limit, phase.time_limit), workers)
    effort = math.sqrt(iterations / n) * min(1, _LARGE_SHOP / n) ** 2
    wanted = np.clip(effort / _EFFORT_PER_INDIVIDUAL, *_POOL_SIZES)
    pool_size = workers * math.ceil(wanted / workers)
    patience = int(np.clip(_PATIENCE_PER_EFFORT * effort, *_PATIENCES))
    annealing = math.ceil(iterations / pool_size / max(_ANNEALINGS_PER_EFFORT * effort, 1))
    rules = _RULES_SHARE * iterations / pool_size / iterations_per_dispatch(shop)
    rules_tried = int(np.clip(rules if effort < _EFFORT_PER_INDIVIDUAL else 1, 1, _MOST_RULES))
    per_task = max(_PATIENCES_PER_TASK * patience, annealing) * (len(phase.levels) - 1)
    if phase.iteration_limit is None:
        per_task = MAX_ITERATIONS
    has_start = monitor.start is not None or monitor.iterations > 0
    evolution = EvolutionParams(
        pool_size=pool_size,
        expected_iterations=max(iterations, 1),
        initial_tasks=pool_size,
        start_tasks=min(workers, pool_size) if has_start else 0,
        initial_iterations=min(per_task, math.ceil(iterations / pool_size) + 1)
        if phase.iteration_limit is not None
        else per_task,
        child_iterations=per_task,
    )
    return ForwardPlan(evolution, rules_tried, _tabu_share(phase), patience, annealing)


def polish_plan_for(phase: Phase) -> ForwardPlan:
    """Every worker goes on from the best schedule, once."""
    workers = phase.monitor.settings.threads
    iterations = expected_iterations(phase.shop, (phase.iteration_limit, phase.time_limit), workers)
    each = MAX_ITERATIONS if phase.iteration_limit is None else -(-phase.iteration_limit // workers)
    evolution = EvolutionParams(
        max(workers, 2), max(iterations, 1), MAX_ITERATIONS, MAX_ITERATIONS, each, each
    )
    return ForwardPlan(evolution, 0, 0.0, 0, math.ceil(iterations / workers), polishing=True)


def _tabu_share(phase: Phase) -> float:
    n, jobs = len(phase.shop.job_of), len(phase.shop.release)
    return _TABU_SHARE if n >= _LEAST_STEPS_FOR_TABU * jobs and n * jobs <= _MOST_TAILS else 0.0
