"""A schedule: a timetable with its analysis."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fjsst.model.analysis import Analysis, Block, analyse
from fjsst.model.clock import clock_columns
from fjsst.model.graph import Sequences
from fjsst.model.instance import Instance
from fjsst.model.notebook import html_table
from fjsst.model.objectives import OBJECTIVE_WORDS
from fjsst.model.times import NEVER, format_time
from fjsst.model.timetable import Timetable, machines_of
from fjsst.model.timing import timed

if TYPE_CHECKING:
    import pandas as pd


class Schedule(Timetable):
    """Operations placed on machines and in time. It must not be changed once made.

    A schedule holds what it is given, feasible or not: `violations` says which. `makespan`,
    `objectives` and `to_frame` are in the user's units, and the arrays by operation in ticks.

    Parameters
    ----------
    instance
        The shop.
    sequences
        Each machine's operations, in order.
    start_ticks, end_ticks
        Each operation's start and end.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> shop = Instance([Job([Operation({0: 3})], due=4), Job([Operation({0: 2})])], ["Saw"])
    >>> schedule = Schedule.from_sequences(shop, [[1, 0]])
    >>> schedule.makespan, schedule.objectives["tardiness"]
    (5, 1)
    """

    @classmethod
    def from_sequences(cls, instance: Instance, sequences: Sequences) -> "Schedule":
        """Start every operation as early as these machine orders allow. May raise CycleError."""
        machines = machines_of(instance, sequences).tolist()
        return cls(instance, sequences, *timed(instance, sequences, machines))

    def shifted_left(self) -> "Schedule":
        """The same machine orders without needless waiting."""
        return Schedule.from_sequences(self.instance, self.sequences)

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
        """A row per operation, with names, in the user's units.

        `operation` is its step in the job, from 1, and `duration` is working time. Where the
        instance has a start date and a time unit, `clock in` and `clock out` are the clock times.
        """
        import pandas as pd  # slow to import

        instance = self.instance
        block_of = {v: block for block in self.blocks for v in block.operations}
        blocks = [block_of.get(v) for v in range(instance.n_operations)]
        columns: dict[str, Any] = {
            "job": [instance.jobs[job].name for job in instance.job_of],
            "operation": instance.step_of + 1,
            "name": [operation.name for operation in instance.operations],
            "family": [operation.family for operation in instance.operations],
            "machine": [instance.machines[machine] for machine in self.machine_of],
            "start": instance.to_times(self.start_ticks),
            "end": instance.to_times(self.end_ticks),
            "duration": instance.to_times(self.duration_ticks),
            "setup": instance.to_times(self.setup_ticks),
            "teardown": instance.to_times(self.teardown_ticks),
            "slack": instance.to_times(self.analysis.slack_ticks),
            "block": pd.array([block and block.number for block in blocks], dtype="Int64"),
            "role": [block.role(v) if block else "" for v, block in enumerate(blocks)],
        }
        times = {"clock in": columns["start"], "clock out": columns["end"]}
        columns |= clock_columns(instance, times)
        frame = pd.DataFrame(columns)
        return frame.drop(columns=[key for key in ("name", "family") if frame[key].eq("").all()])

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

    def _repr_html_(self) -> str:
        instance = self.instance
        has_dues = (instance.due_ticks < NEVER).any()
        values = ", ".join(
            f"{OBJECTIVE_WORDS[name]} {format_time(value)}"
            for name, value in self.objectives.items()
            if has_dues or name not in ("tardiness", "late")
        )
        rows = (
            (
                name,
                len(sequence),
                instance.to_time(self.end_ticks[sequence[-1]]) if sequence else None,
                ", ".join(instance.labels[v] for v in sequence),
            )
            for name, sequence in zip(instance.machines, self.sequences, strict=True)
        )
        title = f"Schedule of {instance.name[:80] or 'an instance'}: {values}"
        return html_table(
            title, ("machine", "operations", "end", "order"), rows, len(self.sequences)
        )
