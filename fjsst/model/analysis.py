"""Why a schedule is as long as it is: tails, slack, a critical path and its blocks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, Protocol

import numpy as np

from fjsst.model.errors import CycleError
from fjsst.model.graph import Neighbours, topological_order
from fjsst.model.instance import Instance
from fjsst.model.times import Ticks

Role = Literal["first", "interior", "last", "only"]


class Timetable(Protocol):
    """What the analysis reads of a Schedule, which imports this module."""

    instance: Instance
    sequences: tuple[tuple[int, ...], ...]
    machine_of: Ticks
    start_ticks: Ticks
    end_ticks: Ticks
    machine_predecessor: Neighbours
    machine_successor: Neighbours

    @property
    def setup_ticks(self) -> Ticks: ...
    @property
    def teardown_ticks(self) -> Ticks: ...
    @property
    def makespan_ticks(self) -> int: ...


@dataclass(frozen=True)
class Block:
    """A maximal run of the critical path on one machine."""

    number: int  # from 1, along the path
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
    """For every operation, start + duration + tail + slack = makespan.

    Without needless waiting the start is the operation's head, and `path` spans the schedule.
    Otherwise it reaches back only to the last needless wait. Where the machine orders form a
    cycle, there is no path and the tails count only the teardowns.
    """

    tail_ticks: Ticks
    slack_ticks: Ticks
    path: tuple[int, ...]
    blocks: tuple[Block, ...]


def analyse(schedule: Timetable, path: Sequence[int] | None = None) -> Analysis:
    """Analyse a schedule along `path`, or along a critical path that favours long blocks."""
    try:
        tails = _tails(schedule)
        path = _critical_path(schedule) if path is None else path
    except CycleError:
        tails, path = schedule.teardown_ticks, ()
    slack = schedule.makespan_ticks - schedule.end_ticks - tails
    return Analysis(tails, slack, tuple(path), blocks_of(schedule, path))


def blocks_of(schedule: Timetable, path: Sequence[int]) -> tuple[Block, ...]:
    # Two steps of a job on one machine may have other operations between them, hence positions.
    positions = {v: p for sequence in schedule.sequences for p, v in enumerate(sequence)}
    runs = groupby(
        enumerate(path), lambda at: (schedule.machine_of.item(at[1]), positions[at[1]] - at[0])
    )
    return tuple(
        Block(number, machine, tuple(operation for _, operation in run))
        for number, ((machine, _), run) in enumerate(runs, start=1)
    )


def _tails(schedule: Timetable) -> Ticks:
    instance = schedule.instance
    durations = (schedule.end_ticks - schedule.start_ticks).tolist()
    setups = schedule.setup_ticks.tolist()
    tails = schedule.teardown_ticks.tolist()
    for operation in reversed(topological_order(instance, schedule.sequences)):
        if (after := schedule.machine_successor[operation]) is not None:
            tails[operation] = setups[after] + durations[after] + tails[after]
        if (after := instance.job_successor(operation)) is not None:
            tails[operation] = max(tails[operation], durations[after] + tails[after])
    return np.array(tails, dtype=np.int64)


def _critical_path(schedule: Timetable) -> list[int]:
    path = [int((schedule.end_ticks + schedule.teardown_ticks).argmax())]
    while True:
        operation = path[-1]
        start = schedule.start_ticks[operation]
        arcs = (
            (schedule.machine_predecessor[operation], schedule.setup_ticks[operation]),
            (schedule.instance.job_predecessor(operation), 0),
        )
        tight = [v for v, gap in arcs if v is not None and schedule.end_ticks[v] + gap == start]
        if not tight:
            return path[::-1]
        path.append(tight[0])
