"""How a search spends its budget. Only the instance's size and shape decide, never its name."""

import math
from dataclasses import dataclass

import numpy as np

from fjsst.kernels.arrays import Shop, job_lengths
from fjsst.solvers.settings import Settings

ITERATIONS_PER_SWEEP = 64  # a sweep of annealing takes about as long as this many tabu iterations

# A rough speed of one worker, which turns seconds into iterations without reading the clock.
_OPERATION_ITERATIONS_PER_SECOND = 4e7
_MOST_ITERATIONS_PER_SECOND = 5e5


@dataclass(frozen=True)
class Plan:
    iterations: float  # expected, over all workers
    pool_size: int
    patience: int  # a child is improved until this many iterations bring nothing
    sweeps: int  # of annealing, for each founder of the pool
    annealing_seconds: float | None  # the same, where only time limits the search
    crowding: float  # how much the machines' load, rather than the jobs' length, matters


def plan_for(shop: Shop, settings: Settings) -> Plan:
    n, workers = len(shop.job_of), settings.threads
    iteration_limit, time_limit = settings.limits
    speed = min(_OPERATION_ITERATIONS_PER_SECOND / n, _MOST_ITERATIONS_PER_SECOND)
    iterations = min(
        math.inf if iteration_limit is None else iteration_limit,
        math.inf if time_limit is None else time_limit * workers * speed,
    )
    # A pool pays only if there is time to breed it; a large shop gains more from annealing.
    effort = math.sqrt(iterations / n) * min(1, 250 / n) ** 2
    pool_size = workers * math.ceil(np.clip(effort / 3.3, 2, 60) / workers)
    share = float(np.clip((n - 200) / 330, 0, 0.9))
    seconds = None
    if time_limit is not None and iteration_limit is None:
        seconds = share * time_limit * workers / pool_size
    longest_job = int(job_lengths(shop).max())
    return Plan(
        iterations=iterations,
        pool_size=pool_size,
        patience=int(np.clip(6 * effort, 300, 1000)),
        sweeps=int(share * iterations / pool_size / ITERATIONS_PER_SWEEP),
        annealing_seconds=seconds,
        crowding=int(shop.shortest.sum()) / shop.machines / max(longest_job, 1),
    )
