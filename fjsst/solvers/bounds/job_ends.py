"""Bounds on tardiness, late jobs and flow time, which all grow with each job's end."""

from collections.abc import Iterator

import numpy as np

from fjsst.kernels.arrays import NEVER
from fjsst.model import Instance
from fjsst.model.times import Ticks
from fjsst.solvers.bounds.bound import Bound, Effort, machine_names
from fjsst.solvers.bounds.loads import group_finish, machine_groups
from fjsst.solvers.bounds.relaxation import Relaxation
from fjsst.solvers.bounds.tours import MOST_NODES, SECONDS_WORTH_SCIPY

_STEPS_PER_PLACE = 100
_MOST_EXACT = 2**53  # SciPy adds costs as floats


def lone_job_bound(relaxation: Relaxation, objective: str) -> Bound:
    """Every job ends as early as it could with the shop to itself."""
    instance = relaxation.instance
    costs = _costs(instance, objective, np.arange(instance.n_jobs), _earliest_ends(relaxation))[
        :, 0
    ]
    worst = instance.jobs[costs.argmax()].name
    source = f"the jobs' own lengths, above all that of {worst}" if costs.any() else ""
    return Bound(sum(costs.tolist()), source)


def queue_bounds(relaxation: Relaxation, objective: str, effort: Effort) -> Iterator[Bound]:
    """Jobs leave a group of machines in some order, and each place in it has an earliest time.

    The k-th cannot leave before the k shortest are done. Jobs are assigned to places at least cost.
    """
    if effort.seconds < SECONDS_WORTH_SCIPY:
        return
    from scipy.optimize import linear_sum_assignment  # slow to import

    instance, earliest = relaxation.instance, _earliest_ends(relaxation)
    alone = _costs(instance, objective, np.arange(instance.n_jobs), earliest)
    cost = relaxation.least(instance.option_ticks + relaxation.setup)
    following = _time_to_job_end(relaxation)
    for group in machine_groups(instance):
        jobs, firsts = np.unique(instance.job_of[group.operations], return_index=True)
        work = np.add.reduceat(cost[group.operations], firsts)
        tails = np.minimum.reduceat(following[group.operations], firsts)
        longest = np.argsort(-work, kind="stable")[:MOST_NODES]
        jobs, work, tails = jobs[longest], work[longest], tails[longest]
        if not effort.spend(_STEPS_PER_PLACE * (len(jobs) ** 2 + len(instance.option_machine))):
            continue
        ascending = work[::-1]
        loads = np.cumsum(ascending) + np.maximum(work[:, None] - ascending, 0)
        ends = group_finish(relaxation, group, cost, loads) + tails[:, None]
        added = _costs(instance, objective, jobs, np.maximum(ends, earliest[jobs])) - alone[jobs]
        added = np.minimum(added, _MOST_EXACT // (4 * len(jobs)))
        total = sum(alone[:, 0].tolist()) + int(added[linear_sum_assignment(added)].sum())
        yield Bound(total, f"the queue for {machine_names(instance, group.machines.tolist())}")


def _earliest_ends(relaxation: Relaxation) -> Ticks:
    """A column, by job."""
    instance = relaxation.instance
    ends = relaxation.head + instance.option_ticks
    if any(instance.calendars):
        for k in np.flatnonzero(np.isin(relaxation.operation, instance.job_start[1:] - 1)).tolist():
            calendar = instance.calendar(instance.option_machine.item(k))
            ends[k] = calendar.after_working(relaxation.head.item(k), instance.option_ticks.item(k))
    return relaxation.least(ends)[instance.job_start[1:] - 1, None]


def _time_to_job_end(relaxation: Relaxation) -> Ticks:
    """By operation, from its end. Unlike a tail, it holds no setup or teardown after the job."""
    instance = relaxation.instance
    elapsed = np.cumsum(relaxation.least(instance.option_ticks) + relaxation.lag) - relaxation.lag
    return elapsed[instance.job_start[1:] - 1][instance.job_of] - elapsed


def _costs(instance: Instance, objective: str, jobs: Ticks, ends: Ticks) -> Ticks:
    """What each of `jobs` adds to the objective at each end in its row."""
    due, weight = instance.due_ticks[jobs, None], instance.weight_ticks[jobs, None]
    if objective == "late":
        return weight * (ends > due)
    since = instance.release_ticks[jobs, None] if objective == "flow" else due
    return weight * np.clip(ends - since, 0, NEVER // np.maximum(weight, 1))
