"""Jackson's preemptive schedule: each machine alone, with heads and tails, free to interrupt."""

import heapq
from collections.abc import Iterator

import numpy as np

from fjsst.solvers.bounds.bound import Bound, Effort
from fjsst.solvers.bounds.loads import work_of
from fjsst.solvers.bounds.relaxation import Relaxation
from fjsst.solvers.bounds.working_time import worked

_STEPS_PER_OPERATION = 500


def preemptive_bounds(relaxation: Relaxation, effort: Effort) -> Iterator[Bound]:
    instance = relaxation.instance
    certain = instance.option_start[:-1][np.diff(instance.option_start) == 1]
    for machine in np.unique(instance.option_machine[certain]).tolist():
        here, calendar = (
            certain[instance.option_machine[certain] == machine],
            relaxation.calendar(machine),
        )
        if not effort.spend(_STEPS_PER_OPERATION * len(here)):
            continue
        setups = relaxation.setup[here]
        heads = worked(calendar, relaxation.head[here]) - setups
        tasks = np.column_stack(
            [heads, instance.option_ticks[here] + setups, relaxation.tail[here]]
        )
        ends = _preemptive_ends(tasks.tolist())
        latest = max(calendar.after_working(0, end) + tail for end, tail in ends)
        yield relaxation.bound(latest, work_of(instance, np.array([machine])))


def _preemptive_ends(tasks: list[list[int]]) -> Iterator[tuple[int, int]]:
    """The end and tail of each (head, length, tail), if the longest tail always runs first."""
    unreleased = sorted(tasks, reverse=True)
    released: list[list[int]] = []  # a heap of (minus the tail, work left)
    time = 0
    while unreleased or released:
        if not released:
            time = unreleased[-1][0]
        while unreleased and unreleased[-1][0] <= time:
            _, length, tail = unreleased.pop()
            heapq.heappush(released, [-tail, length])
        end = time + released[0][1]
        time = min(end, unreleased[-1][0]) if unreleased else end
        released[0][1] = end - time
        if time == end:
            yield end, -heapq.heappop(released)[0]
