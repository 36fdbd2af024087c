"""A machine and a time for every operation."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fjsst.model.analysis import Analysis, Block, analyse
from fjsst.model.errors import InvalidScheduleError
from fjsst.model.graph import Sequences, machine_neighbours, topological_order
from fjsst.model.instance import Instance
from fjsst.model.times import Ticks, Time

if TYPE_CHECKING:
    import pandas as pd


class Schedule:
    """Operations placed on machines and in time. It must not be changed once made.

    `sequences` lists each machine's operations in order, and the arrays are indexed by operation.
    A schedule holds what it is given, feasible or not: `violations` says which.
    """

    def __init__(
        self,
        instance: Instance,
        sequences: Sequences,
        start_ticks: ArrayLike,
        end_ticks: ArrayLike,
    ) -> None:
        self.instance = instance
        self.sequences = tuple(tuple(map(int, sequence)) for sequence in sequences)
        self.machine_of = _machines_of(instance, self.sequences)
        self.start_ticks: Ticks = np.array(start_ticks, dtype=np.int64)
        self.end_ticks: Ticks = np.array(end_ticks, dtype=np.int64)
        if not self.start_ticks.shape == self.end_ticks.shape == self.machine_of.shape:
            raise InvalidScheduleError("A schedule needs one start and one end per operation.")
        self.machine_predecessor, self.machine_successor = machine_neighbours(
            instance.n_operations, self.sequences
        )

    @classmethod
    def from_sequences(cls, instance: Instance, sequences: Sequences) -> "Schedule":
        """Start every operation as early as these machine orders allow. May raise CycleError."""
        machines = _machines_of(instance, sequences).tolist()
        predecessors, _ = machine_neighbours(instance.n_operations, sequences)
        starts, ends = [0] * len(machines), [0] * len(machines)
        for operation in topological_order(instance, sequences):
            machine, before = machines[operation], predecessors[operation]
            duration = instance.duration_ticks(operation, machine)
            if duration is None:
                raise InvalidScheduleError(
                    f"{instance.labels[operation]} cannot run on {instance.machines[machine]}."
                )
            job_ready = (
                ends[operation - 1]
                if instance.step_of[operation]
                else instance.release_ticks.item(instance.job_of[operation])
            )
            machine_free = 0 if before is None else ends[before]
            setup = instance.setup_ticks(machine, before, operation)
            starts[operation] = max(job_ready, machine_free + setup)
            ends[operation] = starts[operation] + duration
        return cls(instance, sequences, starts, ends)

    def shifted_left(self) -> "Schedule":
        """The same machine orders without needless waiting."""
        return Schedule.from_sequences(self.instance, self.sequences)

    @cached_property
    def setup_ticks(self) -> Ticks:
        """The setup before each operation: an initial setup where it is its machine's first."""
        table, classes = self.instance.setup_table, self.instance.setup_class
        before = [-1 if other is None else other for other in self.machine_predecessor]
        rows = np.append(classes, -1)[before]
        return table[self.machine_of % len(table), rows, classes].astype(np.int64)

    @cached_property
    def teardown_ticks(self) -> Ticks:
        """The teardown after each operation: 0 unless it is its machine's last."""
        teardowns = np.zeros_like(self.end_ticks)
        for machine, sequence in enumerate(self.sequences):
            if sequence:
                teardowns[sequence[-1]] = self.instance.setup_ticks(machine, sequence[-1], None)
        return teardowns

    @cached_property
    def makespan_ticks(self) -> int:
        return int((self.end_ticks + self.teardown_ticks).max())

    @property
    def makespan(self) -> Time:
        return self.instance.to_time(self.makespan_ticks)

    @property
    def total_setup_time(self) -> Time:
        """All setups, initial setups and teardowns."""
        return self.instance.to_time(self.setup_ticks.sum() + self.teardown_ticks.sum())

    @cached_property
    def analysis(self) -> Analysis:
        return analyse(self)

    @property
    def critical_path(self) -> tuple[int, ...]:
        return self.analysis.path

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.analysis.blocks

    def to_frame(self) -> "pd.DataFrame":
        """A row per operation, with names, in the user's units."""
        from fjsst.model.frames import operations_frame  # pandas is slow to import

        return operations_frame(self)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.sequences == other.sequences
            and np.array_equal(self.start_ticks, other.start_ticks)
            and np.array_equal(self.end_ticks, other.end_ticks)
            and self.instance == other.instance
        )

    def __hash__(self) -> int:
        return hash(self.sequences)

    def __repr__(self) -> str:
        return f"<Schedule of {self.instance.name!r}: makespan {self.makespan}>"


def _machines_of(instance: Instance, sequences: Sequence[Sequence[int]]) -> Ticks:
    listed = np.array([operation for sequence in sequences for operation in sequence])
    complete = np.array_equal(np.sort(listed), np.arange(instance.n_operations))
    if len(sequences) != instance.n_machines or not complete:
        raise InvalidScheduleError(
            "A schedule needs a sequence for every machine, and each operation exactly once."
        )
    machines = np.empty(instance.n_operations, dtype=np.int64)
    machines[listed] = np.repeat(np.arange(len(sequences)), [len(s) for s in sequences])
    return machines
