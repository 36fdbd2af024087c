"""Handing out children to the workers, and taking them into the pool.

Workers never wait for a generation to end, yet a run can be repeated: offspring are admitted in
the order of their tasks, and a task's parents come from the pool a fixed number of tasks earlier.
"""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import NEVER
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.pool import FIRST_NICHE, Pool
from fjsst.solvers.memetic.task import Breeder, BreedingTask, Offspring

_AHEAD = 4  # tasks under way per worker, so that one long task leaves no worker idle

_Finished = tuple[Offspring, bool]  # and whether nothing can be better


class EvolutionParams(NamedTuple):
    pool_size: int
    expected_iterations: float  # over all workers; the pool closes in as they are used
    initial_tasks: int  # those that have no parents
    start_tasks: int  # the first of these, which go on from the best schedule so far
    initial_iterations: int  # at most, for each of these
    child_iterations: int  # at most, for each later task
    first_niche: float = FIRST_NICHE


def evolve(phase: Phase, params: EvolutionParams, new_breeder: Callable[[], Breeder]) -> None:
    """Breed until the phase is over. Each worker makes one breeder."""
    monitor, local = phase.monitor, threading.local()

    def work(task: BreedingTask) -> _Finished | None:
        if phase.over():
            return None
        if not hasattr(local, "breeder"):
            local.breeder = new_breeder()
        offspring: Offspring = local.breeder.run(task)
        if offspring.outdone:
            return offspring, False
        reached = phase.is_reached(monitor.offer(offspring.individual.solution, task.number))
        if reached and phase.by_clock:
            phase.end()
        return offspring, reached

    if phase.over() or phase.is_reached(monitor.best_values):
        return
    with ThreadPoolExecutor(monitor.settings.threads, "fjsst-worker") as executor:
        try:
            _hand_out(phase, params, lambda task: executor.submit(work, task))
        finally:
            phase.end()


def _hand_out(
    phase: Phase,
    params: EvolutionParams,
    submit: Callable[[BreedingTask], Future[_Finished | None]],
) -> None:
    settings, start = phase.monitor.settings, phase.monitor.best
    workers, rng = settings.threads, np.random.default_rng(settings.seed)
    pool = Pool(params.pool_size, len(phase.shop.job_of), params.first_niche)
    ahead = workers * _AHEAD if 1 < workers < params.pool_size / 2 else workers
    running: deque[tuple[BreedingTask, Future[_Finished | None]]] = deque()
    # Each task is promised its iterations in advance, so none does work past the limit.
    unpromised = NEVER if phase.iteration_limit is None else phase.iteration_limit
    number = admitted = 0
    while unpromised or running:
        initial = number < params.initial_tasks
        # One more may be initial, as improving the start is short and should hold up no other.
        if unpromised and len(running) < ahead + initial and (initial or len(pool.individuals) > 1):
            allowance = params.initial_iterations if initial else params.child_iterations
            task = BreedingTask(
                number,
                min(allowance, unpromised),
                None if initial else pool.parents(rng),
                start if number < params.start_tasks else None,
                pool.least_cost,
            )
            running.append((task, submit(task)))
            unpromised, number = unpromised - task.iterations, number + 1
            continue
        task, future = running.popleft()
        finished = future.result()
        if finished is None or finished[1] or phase.over():
            return
        offspring = finished[0]
        unpromised += task.iterations - offspring.iterations
        admitted += offspring.iterations
        spent = admitted / params.expected_iterations
        if phase.by_clock and phase.time_limit:
            spent = phase.seconds / phase.time_limit
        pool.admit(offspring.individual, spent)
