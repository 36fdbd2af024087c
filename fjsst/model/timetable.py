"""A machine and a time for every operation, and the quantities that follow from them."""

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsst.model.calendars import Calendar
from fjsst.model.errors import InvalidScheduleError
from fjsst.model.graph import Sequences, machine_neighbours
from fjsst.model.instance import Instance
from fjsst.model.objectives import ObjectiveName, objective_value
from fjsst.model.times import Ticks, Time


class Timetable:
    """The data of a `Schedule`. The analysis reads it, and `Schedule` adds that analysis to it."""

    def __init__(
        self,
        instance: Instance,
        sequences: Sequences,
        start_ticks: ArrayLike,
        end_ticks: ArrayLike,
    ) -> None:
        self.instance = instance
        self.sequences = tuple(tuple(map(int, sequence)) for sequence in sequences)
        self.machine_of = machines_of(instance, self.sequences)
        self.start_ticks: Ticks = np.array(start_ticks, dtype=np.int64)
        self.end_ticks: Ticks = np.array(end_ticks, dtype=np.int64)
        if not self.start_ticks.shape == self.end_ticks.shape == self.machine_of.shape:
            raise InvalidScheduleError("A schedule needs one start and one end per operation.")
        self.machine_predecessor, self.machine_successor = machine_neighbours(
            instance.n_operations, self.sequences
        )

    @cached_property
    def setup_ticks(self) -> Ticks:
        """The setup before each operation: an initial setup where it is its machine's first."""
        table, columns = self.instance.setup_table, self.instance.setup_column
        before = [-1 if other is None else other for other in self.machine_predecessor]
        rows = np.append(self.instance.setup_class, -1)[before]
        return table[self.machine_of % len(table), rows, columns].astype(np.int64)

    @cached_property
    def teardown_ticks(self) -> Ticks:
        """The teardown after each operation: 0 unless it is its machine's last."""
        teardowns = np.zeros_like(self.end_ticks)
        for machine, sequence in enumerate(self.sequences):
            if sequence:
                teardowns[sequence[-1]] = self.instance.setup_ticks(machine, sequence[-1], None)
        return teardowns

    @cached_property
    def duration_ticks(self) -> Ticks:
        """The working time from each start to its end, which leaves out any pause."""
        if not any(self.instance.calendars):
            return self.end_ticks - self.start_ticks
        return self._by_calendar(Calendar.working_between, self.start_ticks, self.end_ticks)

    @cached_property
    def setup_start_ticks(self) -> Ticks:
        """When each setup begins, if it is done as late as it can be."""
        if not any(self.instance.calendars):
            return self.start_ticks - self.setup_ticks
        return self._by_calendar(Calendar.before_working, self.start_ticks, self.setup_ticks)

    @cached_property
    def teardown_end_ticks(self) -> Ticks:
        """When each teardown is done: the operation's end where it has none."""
        if not any(self.instance.calendars):
            return self.end_ticks + self.teardown_ticks
        return self._by_calendar(Calendar.after_working, self.end_ticks, self.teardown_ticks)

    @property
    def job_end_ticks(self) -> Ticks:
        return self.end_ticks[self.instance.job_start[1:] - 1]

    @property
    def tardiness_ticks(self) -> Ticks:
        """How long after its due time each job ends; 0 where it is not late."""
        return np.maximum(self.job_end_ticks - self.instance.due_ticks, 0)

    @cached_property
    def makespan_ticks(self) -> int:
        return int(self.teardown_end_ticks.max())

    @property
    def makespan(self) -> Time:
        return self.instance.to_time(self.makespan_ticks)

    @property
    def total_setup_time(self) -> Time:
        """All setups, initial setups and teardowns."""
        return self.instance.to_time(self.setup_ticks.sum() + self.teardown_ticks.sum())

    @cached_property
    def objective_ticks(self) -> dict[ObjectiveName, int]:
        """All five objectives as whole numbers, which compare exactly."""
        weights, tardiness = self.instance.weight_ticks.tolist(), self.tardiness_ticks

        def weighted(values: NDArray[Any]) -> int:
            return sum(map(mul, weights, values.tolist()))

        return {
            "makespan": self.makespan_ticks,
            "tardiness": weighted(tardiness),
            "late": weighted(tardiness > 0),
            "flow": weighted(self.job_end_ticks - self.instance.release_ticks),
            "setup": int(self.setup_ticks.sum() + self.teardown_ticks.sum()),
        }

    @property
    def objectives(self) -> dict[ObjectiveName, Time]:
        """The makespan, tardiness, late jobs, flow time and setup time, in the user's units."""
        values = self.objective_ticks.items()
        return {name: objective_value(self.instance, name, ticks) for name, ticks in values}

    def _by_calendar(
        self, method: Callable[[Calendar, int, int], int], first: Ticks, second: Ticks
    ) -> Ticks:
        calendars = map(self.instance.calendar, self.machine_of.tolist())
        return np.fromiter(map(method, calendars, first.tolist(), second.tolist()), np.int64)


def machines_of(instance: Instance, sequences: Sequence[Sequence[int]]) -> Ticks:
    listed = np.array([operation for sequence in sequences for operation in sequence])
    complete = np.array_equal(np.sort(listed), np.arange(instance.n_operations))
    if len(sequences) != instance.n_machines or not complete:
        raise InvalidScheduleError(
            "A schedule needs a sequence for every machine, and each operation exactly once."
        )
    machines = np.empty(instance.n_operations, dtype=np.int64)
    machines[listed] = np.repeat(np.arange(len(sequences)), [len(s) for s in sequences])
    return machines
