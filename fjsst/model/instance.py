"""The problem: jobs, machines, setups and working time."""

import dataclasses
import hashlib
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsst.model.calendars import Calendar
from fjsst.model.errors import InputError, LimitError
from fjsst.model.frozen import Frozen, checked_frozen, frozen_operations
from fjsst.model.jobs import Job, checked_jobs, machine_names, operation_label
from fjsst.model.limits import MAX_TOTAL_TICKS, MAX_WEIGHTED_TICKS, SHIFT_YEARS, checked_name
from fjsst.model.memory import check_memory, shop_bytes, work_bytes
from fjsst.model.notebook import html_table
from fjsst.model.setup_tables import SetupTable, with_own_setups
from fjsst.model.setups import Setups, checked_table
from fjsst.model.times import NEVER, Time, scale_for, to_ticks
from fjsst.model.working_time import Downtime, Shift, WorkingTime

_ARGUMENTS = (
    "jobs",
    "machines",
    "setups",
    "name",
    "time_unit",
    "start_date",
    "shifts",
    "downtime",
    "transport",
    "frozen",
)


class Instance:
    """A flexible job shop. It is checked when made, and must not be changed: use `replace`.

    Parameters
    ----------
    jobs
        The jobs, with their times in the user's units.
    machines
        The machines' names, or how many there are.
    setups
        The changeovers between operations.
    name
        What the instance is called.
    time_unit
        The unit of all times, such as "min" or "h".
    start_date
        The clock time at time 0. Shifts need it, and a time unit.
    shifts
        Weekly working hours. A machine without any works around the clock.
    downtime
        Dated intervals in which machines are off.
    transport
        `transport[a][b]` is the time that a job takes from machine `a` to machine `b`.
    frozen
        The time now, and the work that has started by then: see `freeze`.

    Notes
    -----
    Operations are numbered from 0, job after job, and the arrays below are indexed by that
    number. They count in ticks, `scale` to a unit.

    - `job_of`, `step_of`: an operation's job, and its position in it.
    - `job_start`: job j has the operations `job_start[j]:job_start[j + 1]`.
    - `option_start`: likewise, an operation's stretch of `option_machine` and `option_ticks`.
      One that is locked or has started has a single option.
    - `release_ticks`, `due_ticks`, `weight_ticks`: per job. A weight of 1 is `weight_scale`.
    - `setup_table[table, setup_class[before], setup_column[after]]`, and `forbidden_table`
      likewise; or call `setup_ticks` and `is_forbidden`.
    - `wait_ticks`, `transport_ticks`; `calendars`, and `calendar_of` each machine.
    - `now_ticks`; `frozen_start`, -1 where not started; and per machine `frozen_sequences` and
      the `next_operation`, whose setup may have begun.
    - `horizon_ticks`: no schedule without needless waiting is longer.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation
    >>> flange = Job([Operation({0: 3}), Operation({0: 4, 1: 2})], "Flange")
    >>> Instance([flange], ["Saw", "Mill"], name="Workshop")
    <Instance 'Workshop': 1 jobs, 2 machines, 2 operations>
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        machines: int | Sequence[str],
        setups: Setups | None = None,
        *,
        name: str = "",
        time_unit: str = "",
        start_date: datetime | None = None,
        shifts: Collection[Shift] = (),
        downtime: Collection[Downtime] = (),
        transport: ArrayLike | None = None,
        frozen: Frozen | None = None,
    ) -> None:
        if start_date is not None and not isinstance(start_date, datetime):
            raise InputError(f"The start date must be a datetime, not {start_date!r}.")
        self.name = checked_name(name, "The name of the instance")
        self.time_unit = checked_name(time_unit, "The time unit")
        self.start_date = start_date
        self.setups = setups
        self.machines = machine_names(machines)
        self.jobs = checked_jobs(jobs, self.machines)
        self.operations = tuple(operation for job in self.jobs for operation in job.operations)
        self.working_time = WorkingTime(shifts, downtime, self.machines, start_date, time_unit)
        self.shifts, self.downtime = self.working_time.shifts, self.working_time.downtime
        self.transport = _checked_transport(transport, self.n_machines)
        self.frozen = None if frozen is None else checked_frozen(frozen, self.jobs)

        self.job_start = np.cumsum([0, *(len(job.operations) for job in self.jobs)])
        self.job_of = np.repeat(np.arange(self.n_jobs), np.diff(self.job_start))
        self.step_of = np.arange(self.n_operations) - self.job_start[self.job_of]
        self._count_in_ticks()
        self.setup_class = self._setup_classes()
        self.setup_table, self.forbidden_table, self.setup_column = self._setup_table()
        self.horizon_ticks = self._checked_horizon()
        # Each part alone was checked before it was made.
        check_memory(self.memory_bytes + work_bytes(self.n_operations), "This instance")

    @property
    def n_jobs(self) -> int:
        return len(self.jobs)

    @property
    def n_machines(self) -> int:
        return len(self.machines)

    @property
    def n_operations(self) -> int:
        return len(self.operations)

    @property
    def flexibility(self) -> float:
        """The mean number of eligible machines of an operation."""
        return len(self.option_machine) / self.n_operations

    @cached_property
    def memory_bytes(self) -> int:
        """An estimate of what it takes to hold the instance."""
        longest_machine = max(self.machines, key=len)
        return shop_bytes(
            self.n_operations,
            sum(len(op.durations) for op in self.operations),
            self.setup_table.size + (0 if self.transport is None else self.transport.size),
            self.working_time.intervals,
            sum(
                len(ascii(job.name + op.name + op.family + longest_machine))
                for job in self.jobs
                for op in job.operations
            ),
        )

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """What people call each operation: "J3.2", or "Flange.2 Drill" where it has a name."""
        return tuple(
            operation_label(job.name, step, operation.name)
            for job in self.jobs
            for step, operation in enumerate(job.operations)
        )

    @property
    def class_names(self) -> tuple[str, ...]:
        """The rows and columns of the setup matrix; empty where there are no setups."""
        if self.setups is None:
            return ()
        if self.setups.by == "job":
            return tuple(job.name for job in self.jobs)
        return self.labels if self.setups.by == "operation" else self.setups.families

    @cached_property
    def usable_classes(self) -> NDArray[np.bool_]:
        """Shape (machines, classes): whether an operation of the class can run on the machine."""
        usable = np.zeros((self.n_machines, self.setups.classes if self.setups else 1), dtype=bool)
        machines, counts = self.option_machine, np.diff(self.option_start)
        if self._narrowed:  # so that lifting a lock finds its setups in the table
            machines = np.array([m for op in self.operations for m in op.durations])
            counts = np.array([len(op.durations) for op in self.operations])
        usable[machines, np.repeat(self.setup_class, counts)] = True
        return usable

    @cached_property
    def planning_features(self) -> tuple[str, ...]:
        """What this instance has and the paper's model leaves out, in plain words."""
        used = {
            "shifts": self.shifts,
            "downtime": self.downtime,
            "waits": self.wait_ticks.any(),
            "transport times": self.transport is not None,
            "frozen work": self.frozen is not None,
        }
        return tuple(feature for feature, present in used.items() if present)

    @cached_property
    def extensions(self) -> tuple[str, ...]:
        """All that it has and version 1 of the file formats cannot hold, in plain words."""
        used = {
            "weights": any(job.weight != 1 for job in self.jobs),
            "operations' own setups": any(op.setups for op in self.operations),
            "forbidden changes": self.setups is not None and self.setups.forbidden is not None,
            "locks": any(op.locked is not None for op in self.operations),
            "waits": any(op.wait for op in self.operations) and not self.wait_ticks.any(),
        }
        return (*(feature for feature, present in used.items() if present), *self.planning_features)

    @property
    def has_due_times(self) -> bool:
        """Whether any job can be late."""
        return bool((self.due_ticks < NEVER).any())

    @property
    def needs_version_2(self) -> bool:
        return bool(self.extensions)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the whole content, equal for equal instances."""
        described = (self.name, self.time_unit, str(self.start_date), self.machines, self.jobs)
        digest = hashlib.sha256(repr(described).encode())
        if self.setups:
            digest.update(repr((self.setups.by, self.setups.families)).encode())
            digest.update(self.setup_table.data)
        if self.forbidden_table is not None:
            digest.update(self.forbidden_table.data)
        if self.planning_features:
            transport = None if self.transport is None else self.transport.tolist()
            times = (self.working_time.weekly, self.working_time.down, transport, self.frozen)
            digest.update(repr(times).encode())
        return digest.hexdigest()

    def job_predecessor(self, operation: int) -> int | None:
        return operation - 1 if self.step_of[operation] else None

    def job_successor(self, operation: int) -> int | None:
        following = operation + 1
        return following if following < self.n_operations and self.step_of[following] else None

    def eligible(self, operation: int) -> tuple[int, ...]:
        """The machines that an operation may be planned on, given locks and frozen work."""
        return tuple(self._durations[operation])

    def calendar(self, machine: int) -> Calendar:
        return self.calendars[self.calendar_of[machine]]

    def duration_ticks(self, operation: int, machine: int) -> int | None:
        """None where the machine is not eligible."""
        duration = self._durations[operation].get(machine)
        return None if duration is None else round(duration * self.scale)

    def setup_ticks(self, machine: int, before: int | None, after: int | None) -> int:
        """The setup between two operations. None stands for the machine's start or end."""
        return self.setup_table.item(
            machine % len(self.setup_table),
            -1 if before is None else self.setup_class.item(before),
            -1 if after is None else self.setup_column.item(after),
        )

    def is_forbidden(self, machine: int, before: int | None, after: int | None) -> bool:
        """Whether `after` must not directly follow `before` on the machine."""
        table = self.forbidden_table
        if table is None or before is None or after is None:
            return False
        return table.item(machine % len(table), self.setup_class[before], self.setup_column[after])

    def travel_ticks(self, source: int, target: int) -> int:
        """The transport time from one machine to another."""
        return 0 if self.transport_ticks is None else self.transport_ticks.item(source, target)

    def to_time(self, ticks: int | np.integer[Any]) -> Time:
        """Ticks in the user's units: an int where the result is whole."""
        whole, rest = divmod(int(ticks), self.scale)
        return int(ticks) / self.scale if rest else whole

    def to_times(self, ticks: ArrayLike) -> NDArray[Any]:
        return np.asarray(ticks) if self.scale == 1 else np.asarray(ticks) / self.scale

    def replace(self, **changes: Any) -> "Instance":
        """A new instance, with some of the constructor's arguments changed."""
        return Instance(**({name: getattr(self, name) for name in _ARGUMENTS} | changes))

    def plain(self) -> "Instance":
        """A copy without the `planning_features`: a shop in the paper's model."""
        if not self.planning_features:
            return self
        jobs = [
            dataclasses.replace(
                job, operations=[dataclasses.replace(op, wait=0) for op in job.operations]
            )
            for job in self.jobs
        ]
        return self.replace(jobs=jobs, shifts=(), downtime=(), transport=None, frozen=None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {self.n_jobs} jobs, {self.n_machines} machines, "
            f"{self.n_operations} operations>"
        )

    def _repr_html_(self) -> str:
        def route(job: Job) -> str:
            steps = (" or ".join(self.machines[m] for m in op.durations) for op in job.operations)
            return " → ".join(steps)

        facts = [f"{self.n_jobs} jobs, {self.n_machines} machines, {self.n_operations} operations"]
        facts += [f"setups by {self.setups.by}"] if self.setups else []
        return html_table(
            f"{self.name[:80] or 'Instance'}: {', '.join([*facts, *self.extensions])}",
            ("job", "release", "due", "weight", "route"),
            ((job.name, job.release, job.due, job.weight, route(job)) for job in self.jobs),
            self.n_jobs,
        )

    def _count_in_ticks(self) -> None:
        frozen = self.frozen or Frozen(0)
        started = frozen_operations(frozen, self.jobs, self.job_start.tolist(), self.machines)
        durations = np.array([t for op in self.operations for t in op.durations.values()])
        releases = np.array([job.release for job in self.jobs])
        dues = np.array([job.due or 0 for job in self.jobs])
        waits = np.array([op.wait for op in self.operations])
        own_setups = np.array([t for op in self.operations for t in op.setups.values()])
        starts = np.array([*started.starts.values(), frozen.now])
        self.scale = scale = max(
            *map(scale_for, (durations, releases, dues, waits, own_setups, starts)),
            1 if self.transport is None else scale_for(self.transport),
            self.setups.scale if self.setups else 1,
            self.working_time.scale,
        )
        self.release_ticks = to_ticks(releases, scale)
        has_due = [job.due is not None for job in self.jobs]
        self.due_ticks = np.where(has_due, to_ticks(dues, scale), NEVER)
        weights = np.array([job.weight for job in self.jobs])
        self.weight_scale = scale_for(weights)
        self.weight_ticks = to_ticks(weights, self.weight_scale)
        self.wait_ticks = to_ticks(waits, scale)
        self.wait_ticks[self.job_start[1:] - 1] = 0
        self.transport_ticks = None if self.transport is None else to_ticks(self.transport, scale)
        self.calendars, self.calendar_of = self.working_time.calendars(scale)
        self.calendar_end_ticks = self.working_time.end_ticks(scale)

        *start_ticks, self.now_ticks = to_ticks(starts, scale).tolist()
        self.frozen_start = np.full(self.n_operations, -1, dtype=np.int64)
        self.frozen_start[list(started.starts)] = start_ticks
        self.frozen_sequences = started.sequences
        self.next_operation = np.array(started.next_operation, dtype=np.int64)

        self._durations = [op.durations for op in self.operations]
        self._narrowed = self._narrowed_durations()
        if self._narrowed:
            for operation, allowed in self._narrowed.items():
                self._durations[operation] = allowed
            durations = np.array([t for allowed in self._durations for t in allowed.values()])
        self.option_start = np.cumsum([0, *map(len, self._durations)])
        self.option_machine = np.array([m for allowed in self._durations for m in allowed])
        self.option_ticks = to_ticks(durations, scale)

    def _narrowed_durations(self) -> dict[int, Mapping[int, Time]]:
        """The durations of the operations that cannot use all of their machines."""
        held = {v: op.locked for v, op in enumerate(self.operations) if op.locked is not None}
        held |= {v: m for m, sequence in enumerate(self.frozen_sequences) for v in sequence}
        narrowed: dict[int, Mapping[int, Time]] = {
            v: {m: self.operations[v].durations[m]} for v, m in held.items()
        }
        end = self.calendar_end_ticks
        hours = [calendar.working_between(0, end) for calendar in self.calendars]
        idle = {m for m, calendar in enumerate(self.calendar_of.tolist()) if not hours[calendar]}
        for v, operation in enumerate(self.operations if idle else ()):
            durations = narrowed.get(v, operation.durations)
            narrowed[v] = {m: time for m, time in durations.items() if m not in idle}
            if not narrowed[v]:
                raise InputError(
                    f"Operation {self.labels[v]} needs {self.machines[min(durations)]}, which "
                    "never works. Give it a shift that its downtime does not cover."
                )
        return narrowed

    def _setup_table(self) -> SetupTable:
        if self.setups is None:
            table = SetupTable(np.zeros((1, 2, 2), dtype=np.int32), None, self.setup_class)
        else:
            ticks = self.setups.tick_table(self.usable_classes, self.scale)
            forbidden = self.setups.forbidden_table(self.usable_classes)
            table = SetupTable(ticks, forbidden, self.setup_class)
        if any(operation.setups for operation in self.operations):
            return with_own_setups(table, self.operations, self.n_machines, self.scale)
        return table

    def _setup_classes(self) -> NDArray[np.int64]:
        setups = self.setups
        if setups is None:
            return np.zeros(self.n_operations, dtype=np.int64)
        for count in setups.table_counts:
            if count not in (1, self.n_machines):
                raise InputError(
                    f"There are {count} setup tables for {self.n_machines} machines. "
                    "Give one for all, or one for each."
                )
        if setups.classes != len(self.class_names):
            raise InputError(
                f"The setup matrix has {setups.classes} rows, but setups by {setups.by} need "
                f"{len(self.class_names)}."
            )
        if setups.by != "family":
            return self.job_of if setups.by == "job" else np.arange(self.n_operations)
        positions = {family: position for position, family in enumerate(setups.families)}
        for label, operation in zip(self.labels, self.operations, strict=True):
            if operation.family not in positions:
                raise InputError(
                    f"Operation {label} has the family {operation.family!r}, which the setups "
                    "do not list."
                )
        return np.array([positions[operation.family] for operation in self.operations])

    def _checked_horizon(self) -> int:
        longest = np.maximum.reduceat(self.option_ticks, self.option_start[:-1])
        work = sum(longest.tolist()) + int(self.setup_table.max()) * (self.n_operations + 1)
        travel = 0 if self.transport_ticks is None else int(self.transport_ticks.max())
        delays = sum(self.wait_ticks.tolist()) + travel * (self.n_operations - self.n_jobs)
        down_until = round(max((row.end for row in self.downtime), default=0) * self.scale)
        begin = max(int(self.release_ticks.max()), self.now_ticks, down_until)
        total = begin + work + delays
        if total > MAX_TOTAL_TICKS:
            raise LimitError(
                f"The times add up to {total // self.scale:,}, over the limit of "
                f"{MAX_TOTAL_TICKS // self.scale:,}. Use a larger unit or fewer decimals."
            )
        if self.shifts:
            self._check_work_fits()
            # Any whole week holds a machine's weekly hours. Each operation may waste two more.
            weeks = work // self.working_time.least_weekly_ticks(self.scale) + 2 * len(longest) + 1
            total += weeks * self.working_time.week_ticks(self.scale)
            total = min(total, self.calendar_end_ticks)
        weights = sum(self.weight_ticks.tolist())
        if weights * total > MAX_WEIGHTED_TICKS and any(job.weight != 1 for job in self.jobs):
            raise LimitError(
                "The weights times the length of the plan are too large to add up exactly. Use "
                "smaller weights, a larger unit or fewer decimals."
            )
        return total

    def _check_work_fits(self) -> None:
        """Refuse at once the job that could not end within the shifts even if it were alone."""
        end = self.calendar_end_ticks
        hours = np.array([calendar.working_between(0, end) for calendar in self.calendars])
        fits = self.option_ticks <= hours[self.calendar_of[self.option_machine]]
        fits = np.logical_or.reduceat(fits, self.option_start[:-1])
        fits &= self.release_ticks[self.job_of] < end
        if not fits.all():
            raise LimitError(
                f"Operation {self.labels[fits.argmin()]} cannot end within {SHIFT_YEARS} years of "
                "the start date, the limit for a plan with shifts. Check the time unit."
            )


def _checked_transport(transport: ArrayLike | None, machines: int) -> NDArray[Any] | None:
    if transport is None:
        return None
    table = checked_table(transport, 3, "transport")
    if table.shape != (1, machines, machines):
        raise InputError(
            f"The transport times must be a {machines} by {machines} matrix: a row and a column "
            "for each machine."
        )
    return table[0] if table.any() else None
