"""The usual dispatching rules for due times, in plain Python, for a search to be compared with.

Each builds a non-delay schedule: the machine that can begin something first takes the waiting
operation with the highest priority. Operations wait at the machine that would end them soonest.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from fjsst import Instance, Schedule

# ATCS is tried with each of these look-aheads for slack and for setups, and the best counts.
_SLACK_SCALES = (1, 3, 10, 30)
_SETUP_SCALES = (0.1, 0.3, 1)


class Waiting(NamedTuple):
    weight: int
    due: int
    slack: int  # until its due time, less the work left in its job
    duration: int
    setup: int


def dispatched(instance: Instance, priority: Callable[[Waiting], float]) -> Schedule:
    done = np.cumsum(np.minimum.reduceat(instance.option_ticks, instance.option_start[:-1]))
    after = (done[instance.job_start[1:] - 1][instance.job_of] - done).tolist()
    sequences: list[list[int]] = [[] for _ in instance.machines]
    free, ready = [0] * instance.n_machines, instance.release_ticks.tolist()
    following = dict(enumerate(instance.job_start[:-1].tolist()))

    def options(job: int, v: int) -> Iterator[tuple[int, int, int, int, int]]:
        for machine in instance.eligible(v):
            last = sequences[machine][-1] if sequences[machine] else None
            setup, duration = (
                instance.setup_ticks(machine, last, v),
                instance.duration_ticks(v, machine),
            )
            assert duration is not None
            end = max(ready[job], free[machine] + setup) + duration
            yield end, max(ready[job], free[machine]), machine, duration, setup

    while following:
        best = {job: min(options(job, v)) for job, v in following.items()}
        time, machine = min(option[1:3] for option in best.values())
        queue = {}
        for job, (_, begins, chosen, duration, setup) in best.items():
            if (begins, chosen) == (time, machine):
                weight, due = instance.weight_ticks.item(job), instance.due_ticks.item(job)
                slack = due - time - duration - after[following[job]]
                queue[job] = priority(Waiting(weight, due, slack, duration, setup))
        job = max(queue, key=queue.__getitem__)
        sequences[machine].append(following[job])
        ready[job] = free[machine] = best[job][0]
        following[job] += 1
        if following[job] == instance.job_start[job + 1]:
            del following[job]
    return Schedule.from_sequences(instance, sequences)


def earliest_due_date(instance: Instance) -> Schedule:
    return dispatched(instance, lambda waiting: -waiting.due)


def apparent_tardiness_cost(instance: Instance) -> Schedule:
    """ATCS, at the best of several scales."""
    duration, setup = instance.option_ticks.mean(), max(instance.setup_table.mean(), 1e-9)

    def priority(slack_scale: float, setup_scale: float, waiting: Waiting) -> float:
        ratio = math.log(max(waiting.weight, 1e-9) / max(waiting.duration, 1e-9))
        slack = max(waiting.slack, 0) / (slack_scale * duration)
        return float(ratio - slack - waiting.setup / (setup_scale * setup))

    rules = (partial(priority, *scales) for scales in product(_SLACK_SCALES, _SETUP_SCALES))
    schedules = (dispatched(instance, rule) for rule in rules)
    return min(schedules, key=lambda schedule: schedule.objective_ticks["tardiness"])
