"""How a search on the forward kernel spends its budget, by the instance's size and shape."""

import math
from dataclasses import dataclass

import numpy as np

from fjsst.kernels.forward.arrays import FLOW, LATE, TARDINESS
from fjsst.solvers.memetic.evolution import EvolutionParams
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.plan import expected_iterations
from fjsst.solvers.priority_rules import iterations_per_dispatch
from fjsst.solvers.settings import MAX_ITERATIONS

# A larger pool ends on better schedules, if there is time to breed it.
_POOL_SIZES = 2, 60  # and then rounded up to a multiple of the workers
_EFFORT_PER_INDIVIDUAL = 3.3
_LARGE_SHOP = 250  # operations; beyond this, the pool shrinks quickly
# Crossing unrelated parents pays only where there is time to mend the child.
_CROSSOVER_SHARES = {True: 0.5, False: 0.2}  # by whether there is
# A search soon settles on which jobs to give up. These two keep other choices in the pool.
_REWEIGHTED_SHARE = 0.5
_FIRST_NICHE = 0.8
# Longer local searches improve each child further, and leave time for fewer.
_PATIENCES = 1, 5  # per operation
_PATIENCE_PER_EFFORT = 4
_PATIENCES_PER_TASK = 30  # the most that one child may take
_ANNEALINGS_PER_EFFORT = 0.2  # for each individual in the pool
# Tabu search moves single operations, and keeps a tail for each operation and job.
_LEAST_STEPS_FOR_TABU = 1.5  # per job; below this, segments matter more
_MOST_TAILS = 2_000_000
# Trying priority rules pays where there is no time to move every operation often.
_RULES_SHARE = 0.25
_MOST_RULES = 100


@dataclass(frozen=True)
class ForwardPlan:
    evolution: EvolutionParams
    rules_tried: int = 1  # for each initial individual
    reweighted_share: float = 0.0  # of those, which first search with random weights of the jobs
    crossover_share: float = 0.0  # of the children; the others are one parent with a job moved
    tabu_serves: bool = False  # the levels that depend on ends; annealing serves all
    patience: int = 0  # tabu search ends once this many iterations bring nothing
    annealing_iterations: int = 0
    polishing: bool = False  # the levels after the first objective share the budget evenly


def forward_plan_for(phase: Phase) -> ForwardPlan:
    shop, monitor = phase.shop, phase.monitor
    n, jobs, workers = len(shop.job_of), len(shop.release), monitor.settings.threads
    movable = max(n - len(monitor.rules.frozen), 1)
    iterations = max(expected_iterations(shop, phase.limits, workers), 1)
    effort = math.sqrt(iterations / movable) * min(1, _LARGE_SHOP / movable) ** 2
    wanted = effort / _EFFORT_PER_INDIVIDUAL
    pool_size = workers * math.ceil(np.clip(wanted, *_POOL_SIZES) / workers)
    each = math.ceil(iterations / pool_size)
    patience = int(movable * np.clip(_PATIENCE_PER_EFFORT * effort / movable, *_PATIENCES))
    annealing = math.ceil(each / max(_ANNEALINGS_PER_EFFORT * effort, 1))
    breeds = wanted >= _POOL_SIZES[0]
    rules = 1 if breeds else _RULES_SHARE * each / iterations_per_dispatch(shop)
    per_child = per_initial = MAX_ITERATIONS
    if phase.iteration_limit is not None:
        per_child = max(_PATIENCES_PER_TASK * patience, annealing) * (len(phase.levels) - 1)
        per_initial = min(per_child, each)
    tabu_serves = n >= _LEAST_STEPS_FOR_TABU * jobs and n * jobs <= _MOST_TAILS
    weighted = phase.levels[1] in (TARDINESS, LATE, FLOW)
    has_start = monitor.start is not None or monitor.iterations > 0
    return ForwardPlan(
        evolution=EvolutionParams(
            pool_size=pool_size,
            expected_iterations=iterations,
            initial_tasks=pool_size,
            start_tasks=workers if has_start else 0,
            initial_iterations=per_initial,
            child_iterations=per_child,
            first_niche=_FIRST_NICHE,
        ),
        rules_tried=int(np.clip(rules, 1, _MOST_RULES)),
        reweighted_share=_REWEIGHTED_SHARE if breeds and tabu_serves and weighted else 0.0,
        crossover_share=_CROSSOVER_SHARES[breeds],
        tabu_serves=tabu_serves,
        patience=patience,
        annealing_iterations=annealing,
    )


def polish_plan_for(phase: Phase) -> ForwardPlan:
    """Every task goes on from the best schedule, and may take a worker's whole budget."""
    workers, limit = phase.monitor.settings.threads, phase.iteration_limit
    each = MAX_ITERATIONS if limit is None else math.ceil(limit / workers)
    evolution = EvolutionParams(
        pool_size=workers,
        expected_iterations=max(each * workers, 1),
        initial_tasks=MAX_ITERATIONS,
        start_tasks=MAX_ITERATIONS,
        initial_iterations=each,
        child_iterations=0,
    )
    return ForwardPlan(evolution, polishing=True)
