"""Why a schedule is as long as it is: tails, slack, a critical path and its blocks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import sub
from typing import Literal

import numpy as np

from fjsst.model.errors import CycleError
from fjsst.model.graph import topological_order
from fjsst.model.times import NEVER, Ticks
from fjsst.model.timetable import Timetable
from fjsst.model.timing import earliest_setup, job_ready, machine_ready

Role = Literal["first", "interior", "last", "only"]


@dataclass(frozen=True)
class Block:
    """A maximal run of the critical path on one machine.

    Parameters
    ----------
    number
        Its position along the path, from 1.
    machine
        The machine's position, from 0.
    operations
        Its operations, in order.

    Examples
    --------
    >>> from fjsst import Block
    >>> block = Block(1, 0, (4, 7, 2))
    >>> block.first, block.interior, block.last
    (4, (7,), 2)
    """

    number: int
    machine: int
    operations: tuple[int, ...]

    @property
    def first(self) -> int:
        return self.operations[0]

    @property
    def interior(self) -> tuple[int, ...]:
        return self.operations[1:-1]

    @property
    def last(self) -> int:
        return self.operations[-1]

    def role(self, operation: int) -> Role:
        if operation == self.first:
            return "only" if operation == self.last else "first"
        return "last" if operation == self.last else "interior"


@dataclass(frozen=True, eq=False)
class Analysis:
    """Why a target is when it is. The target is the makespan, or one job's end.

    For every operation that bears on the target, end + tail + slack = target. Without needless
    waiting, `path` spans the time to the target. Otherwise it reaches back only to the last
    needless wait, or to `now`. Where the machine orders form a cycle, there is no path and the
    tails count only the teardowns.

    Parameters
    ----------
    tail_ticks
        By operation, the time that must pass from its latest end to the target.
    slack_ticks
        By operation, how much later it can end without moving the target. `NEVER` where it has
        no bearing on it. Before off time, even a critical operation can have slack.
    path
        A critical path: each operation is what the next one waited for.
    blocks
        The path's runs on one machine.
    job
        The job whose end is the target, or None for the makespan.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> jobs = [Job([Operation({0: 3})]), Job([Operation({0: 2}), Operation({1: 4})])]
    >>> schedule = Schedule.from_sequences(Instance(jobs, 2), [[0, 1], [2]])
    >>> schedule.analysis.path
    (0, 1, 2)
    """

    tail_ticks: Ticks
    slack_ticks: Ticks
    path: tuple[int, ...]
    blocks: tuple[Block, ...]
    job: int | None = None


def analyse(
    schedule: Timetable, path: Sequence[int] | None = None, job: int | None = None
) -> Analysis:
    """Find the slack, a critical path and its blocks.

    Parameters
    ----------
    schedule
        Any schedule, feasible or not.
    path
        The path to take. By default it is a critical path that favours long blocks.
    job
        The position of the job whose end is to be explained. By default the makespan is.

    Returns
    -------
    Analysis

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> from fjsst.model import analyse
    >>> jobs = [Job([Operation({0: 3})]), Job([Operation({0: 2}), Operation({1: 4})])]
    >>> schedule = Schedule.from_sequences(Instance(jobs, 2), [[0, 1], [2]])
    >>> analyse(schedule, job=0).path
    (0,)
    """
    if job is None:
        last, target = int(schedule.teardown_end_ticks.argmax()), schedule.makespan_ticks
    else:
        last = schedule.instance.job_start.item(job + 1) - 1
        target = schedule.end_ticks.item(last)
    try:
        latest = _latest_ends(schedule, target, None if job is None else last)
        path = _critical_path(schedule, last) if path is None else path
    except CycleError:
        latest, path = target - schedule.teardown_ticks, ()
    bearing = latest < NEVER
    tails = np.where(bearing, target - latest, 0)
    slack = np.where(bearing, latest - schedule.end_ticks, NEVER)
    return Analysis(tails, slack, tuple(path), blocks_of(schedule, path), job)


def blocks_of(schedule: Timetable, path: Sequence[int]) -> tuple[Block, ...]:
    """Cut a path into its runs on one machine.

    Parameters
    ----------
    schedule
        Gives the machine orders.
    path
        Operations, each a successor of the one before.

    Returns
    -------
    tuple of Block

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> from fjsst.model import blocks_of
    >>> jobs = [Job([Operation({0: 3})]), Job([Operation({0: 2}), Operation({1: 4})])]
    >>> schedule = Schedule.from_sequences(Instance(jobs, 2), [[0, 1], [2]])
    >>> [block.operations for block in blocks_of(schedule, [0, 1, 2])]
    [(0, 1), (2,)]
    """
    # Two steps of a job on one machine may have other operations between them, hence positions.
    positions = {v: p for sequence in schedule.sequences for p, v in enumerate(sequence)}
    runs = groupby(
        enumerate(path), lambda at: (schedule.machine_of.item(at[1]), positions[at[1]] - at[0])
    )
    return tuple(
        Block(number, machine, tuple(operation for _, operation in run))
        for number, ((machine, _), run) in enumerate(runs, start=1)
    )


def _latest_ends(schedule: Timetable, target: int, last: int | None) -> Ticks:
    """The latest ends that keep the end of `last`, or else the makespan, at `target`."""
    instance = schedule.instance
    machines, frozen = schedule.machine_of.tolist(), instance.frozen_start.tolist()
    durations, setups = schedule.duration_ticks.tolist(), schedule.setup_ticks.tolist()
    teardowns, waits = schedule.teardown_ticks.tolist(), instance.wait_ticks.tolist()
    steps, predecessors = instance.step_of.tolist(), schedule.machine_predecessor
    calendars = map(instance.calendar, range(instance.n_machines))
    before_working = [calendar.before_working if calendar else sub for calendar in calendars]
    if instance.transport_ticks is not None:
        travel = instance.transport_ticks[schedule.machine_of[:-1], schedule.machine_of[1:]]
        waits = (instance.wait_ticks[:-1] + travel).tolist()
    latest = [NEVER] * len(machines)
    for machine, sequence in enumerate(schedule.sequences):
        if sequence and last is None:
            latest[sequence[-1]] = before_working[machine](target, teardowns[sequence[-1]])
    if last is not None:
        latest[last] = target
    for v in reversed(topological_order(instance, schedule.sequences)):
        if latest[v] == NEVER:
            continue
        machine = machines[v]
        start = before_working[machine](latest[v], durations[v]) if frozen[v] < 0 else frozen[v]
        if (before := predecessors[v]) is not None:
            latest[before] = min(latest[before], before_working[machine](start, setups[v]))
        if steps[v]:
            latest[v - 1] = min(latest[v - 1], start - waits[v - 1])
    return np.array(latest, dtype=np.int64)


def _critical_path(schedule: Timetable, last: int) -> list[int]:
    machines, ends = schedule.machine_of.tolist(), schedule.end_ticks.tolist()
    path = [last]
    while (awaited := _awaited(schedule, path[-1], machines, ends)) is not None:
        path.append(awaited)
    return path[::-1]


def _awaited(schedule: Timetable, v: int, machines: list[int], ends: list[int]) -> int | None:
    """The operation that `v` waited for. In a tie it is the machine's, which makes blocks long."""
    instance, machine, before = schedule.instance, machines[v], schedule.machine_predecessor[v]
    start = schedule.start_ticks.item(v)
    if not instance.planning_features:  # the same, where all arithmetic is plain
        if before is not None and ends[before] + schedule.setup_ticks.item(v) == start:
            return before
        return v - 1 if instance.step_of.item(v) and ends[v - 1] == start else None
    set_up = machine_ready(instance, machine, before, v, ends)
    if before is not None and ends[before] < earliest_setup(instance, machine, before, v):
        before = None
    causes = [
        (set_up, before),
        (job_ready(instance, v, machine, machines, ends), instance.job_predecessor(v)),
        (instance.now_ticks, None),
    ]
    calendar, duration = instance.calendar(machine), schedule.duration_ticks.item(v)
    tight = [cause for cause in causes if calendar.first_start(cause[0], duration) == start]
    return max(tight, key=lambda cause: (cause[0], cause[1] is not None), default=(0, None))[1]
