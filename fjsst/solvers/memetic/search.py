"""Handing out children to the workers, and taking them into the pool.

Workers never wait for a generation to end, yet a run can be repeated: outcomes are admitted in
the order of their tasks, and a task's parents come from the pool a fixed number of tasks earlier.
"""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from fjsst.kernels.arrays import Solution
from fjsst.solvers.memetic.breeder import Breeder, Outcome, Task
from fjsst.solvers.memetic.plan import ITERATIONS_PER_SWEEP, Plan, plan_for
from fjsst.solvers.memetic.pool import Pool
from fjsst.solvers.monitor import Monitor
from fjsst.solvers.settings import MAX_ITERATIONS

_AHEAD = 4  # tasks under way per worker, so that one long task leaves no worker idle
_PATIENCES_PER_TASK = 30

Submit = Callable[[Task], Future[Outcome | None]]


def run_memetic(monitor: Monitor) -> None:
    assert monitor.best is not None
    plan, workers = plan_for(monitor.shop, monitor.settings), monitor.settings.threads
    local = threading.local()

    def work(task: Task) -> Outcome | None:
        if not hasattr(local, "breeder"):
            local.breeder = Breeder(monitor, plan)
        outcome = local.breeder.run(task)
        if monitor.iteration_limit is None:
            monitor.done()  # no repeatable order to keep, so whoever reaches the bound ends it
        return outcome

    with ThreadPoolExecutor(workers, "fjsst-worker") as executor:
        try:
            _evolve(monitor, plan, monitor.best, lambda task: executor.submit(work, task))
        finally:
            monitor.done()
            monitor.end("finished")


def _evolve(monitor: Monitor, plan: Plan, start: Solution, submit: Submit) -> None:
    workers, rng = monitor.settings.threads, np.random.default_rng(monitor.settings.seed)
    pool = Pool(plan.pool_size, len(start.order))
    ahead = workers * _AHEAD if 1 < workers < plan.pool_size / 2 else workers
    running: deque[tuple[Task, Future[Outcome | None]]] = deque()
    # Each task is promised its iterations in advance, so none does work past the limit.
    unpromised, number, admitted = monitor.iterations_left, 0, 0
    while unpromised or running:
        # Task 0 improves the start. It is short, so it does not hold up a founder.
        founding = number <= plan.pool_size
        if unpromised and len(running) < ahead + founding and (founding or len(pool.members) > 1):
            iterations = min(_allowance(plan, founding), unpromised)
            parents = None if founding else pool.parents(rng)
            task = Task(number, iterations, parents, None if number else start)
            running.append((task, submit(task)))
            unpromised, number = unpromised - iterations, number + 1
            continue
        task, future = running.popleft()
        outcome = future.result()
        if outcome is None or outcome.makespan <= monitor.bound or monitor.halted():
            return
        unpromised += task.iterations - outcome.iterations
        admitted += outcome.iterations
        by_clock = monitor.iteration_limit is None
        pool.admit(outcome.child, monitor.fraction if by_clock else admitted / plan.iterations)


def _allowance(plan: Plan, founding: bool) -> int:
    if plan.annealing_seconds is not None:
        return MAX_ITERATIONS  # there is no iteration limit to share out
    return _PATIENCES_PER_TASK * plan.patience + founding * plan.sweeps * ITERATIONS_PER_SWEEP
