"""The problem: jobs, machines and setups."""

import hashlib
from collections import Counter
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsst.model.errors import InputError, LimitError
from fjsst.model.limits import MAX_TOTAL_TICKS, check_size
from fjsst.model.setups import Setups
from fjsst.model.times import Time, checked_time, scale_for, to_ticks


@dataclass(frozen=True, slots=True)
class Operation:
    """One step of a job. `durations` maps each eligible machine's position, from 0, to a time."""

    durations: Mapping[int, Time]
    name: str = ""
    family: str = ""


@dataclass(frozen=True, slots=True)
class Job:
    """A chain of operations. It cannot start before `release`; `due` is only reported on."""

    operations: Sequence[Operation]
    name: str = ""
    release: Time = 0
    due: Time | None = None


class Instance:
    """A flexible job shop. It is checked when made, and must not be changed: use `replace`.

    The arguments are in the user's units. Operations are also numbered from 0, job after job,
    and the arrays below are indexed by that number. They count in ticks, `scale` to a unit.

    - `job_of`, `step_of`: an operation's job, and its position in it.
    - `job_start`: job j has the operations `job_start[j]:job_start[j + 1]`.
    - `option_start`: likewise, an operation's stretch of `option_machine` and `option_ticks`.
    - `release_ticks`: per job.
    - `setup_class`, `setup_table`: see `Setups.tick_table`, or call `setup_ticks`.
    - `horizon_ticks`: no schedule without needless waiting is longer.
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
    ) -> None:
        if start_date is not None and not isinstance(start_date, datetime):
            raise InputError(f"The start date must be a datetime, not {start_date!r}.")
        self.name = name
        self.time_unit = time_unit
        self.start_date = start_date
        self.setups = setups
        self.machines = _machine_names(machines)
        self.jobs = _checked_jobs(jobs, self.machines)
        self.operations = tuple(operation for job in self.jobs for operation in job.operations)

        self.job_start = np.cumsum([0, *(len(job.operations) for job in self.jobs)])
        self.job_of = np.repeat(np.arange(self.n_jobs), np.diff(self.job_start))
        self.step_of = np.arange(self.n_operations) - self.job_start[self.job_of]
        self.option_start = np.cumsum([0, *(len(op.durations) for op in self.operations)])
        self.option_machine = np.array([m for op in self.operations for m in op.durations])

        durations = np.array([t for op in self.operations for t in op.durations.values()])
        releases = np.array([job.release for job in self.jobs])
        dues = np.array([job.due or 0 for job in self.jobs])
        self.scale = max(
            *map(scale_for, (durations, releases, dues)), setups.scale if setups else 1
        )
        self.option_ticks = to_ticks(durations, self.scale)
        self.release_ticks = to_ticks(releases, self.scale)
        self.setup_class = self._setup_classes()
        self.setup_table = (
            setups.tick_table(self.usable_classes, self.scale)
            if setups
            else np.zeros((1, 2, 2), dtype=np.int32)
        )
        self.horizon_ticks = self._checked_horizon()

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
    def labels(self) -> tuple[str, ...]:
        """What people call each operation: "J3.2", or "Flange.2 Drill" where it has a name."""
        return tuple(
            _operation_label(job.name, step, operation.name)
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
        usable[self.option_machine, np.repeat(self.setup_class, np.diff(self.option_start))] = True
        return usable

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the whole content, equal for equal instances."""
        described = (self.name, self.time_unit, str(self.start_date), self.machines, self.jobs)
        digest = hashlib.sha256(repr(described).encode())
        if self.setups:
            digest.update(repr((self.setups.by, self.setups.families)).encode())
            digest.update(self.setup_table.data)
        return digest.hexdigest()

    def job_predecessor(self, operation: int) -> int | None:
        return operation - 1 if self.step_of[operation] else None

    def job_successor(self, operation: int) -> int | None:
        following = operation + 1
        return following if following < self.n_operations and self.step_of[following] else None

    def duration_ticks(self, operation: int, machine: int) -> int | None:
        """None where the machine is not eligible."""
        duration = self.operations[operation].durations.get(machine)
        return None if duration is None else round(duration * self.scale)

    def setup_ticks(self, machine: int, before: int | None, after: int | None) -> int:
        """The setup between two operations. None stands for the machine's start or end."""
        return self.setup_table.item(
            machine % len(self.setup_table),
            -1 if before is None else self.setup_class.item(before),
            -1 if after is None else self.setup_class.item(after),
        )

    def to_time(self, ticks: int | np.integer[Any]) -> Time:
        """Ticks in the user's units: an int where the result is whole."""
        whole, rest = divmod(int(ticks), self.scale)
        return int(ticks) / self.scale if rest else whole

    def to_times(self, ticks: ArrayLike) -> NDArray[Any]:
        return np.asarray(ticks) if self.scale == 1 else np.asarray(ticks) / self.scale

    def replace(self, **changes: Any) -> "Instance":
        """A new instance, with some of the constructor's arguments changed."""
        names = ("jobs", "machines", "setups", "name", "time_unit", "start_date")
        return Instance(**({name: getattr(self, name) for name in names} | changes))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {self.n_jobs} jobs, {self.n_machines} machines, "
            f"{self.n_operations} operations>"
        )

    def _setup_classes(self) -> NDArray[np.int64]:
        setups = self.setups
        if setups is None:
            return np.zeros(self.n_operations, dtype=np.int64)
        for part in setups.parts:
            if len(part) not in (1, self.n_machines):
                raise InputError(
                    f"There are {len(part)} setup tables for {self.n_machines} machines. "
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
        setups = int(self.setup_table.max()) * (self.n_operations + 1)
        total = sum(longest.tolist()) + setups + int(self.release_ticks.max())
        if total > MAX_TOTAL_TICKS:
            raise LimitError(
                f"The times add up to {total // self.scale:,}, over the limit of "
                f"{MAX_TOTAL_TICKS // self.scale:,}. Use a larger unit or fewer decimals."
            )
        return total


def _operation_label(job: str, step: int, name: str) -> str:
    return f"{job}.{name}" if name.isdecimal() else f"{job}.{step + 1} {name}".rstrip()


def _check_distinct(names: Sequence[str], what: str) -> None:
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} {what} are named {name!r}. Give each its own name.")


def _machine_names(machines: int | Sequence[str]) -> tuple[str, ...]:
    if isinstance(machines, str | Set) or not isinstance(machines, Integral | Collection):
        raise InputError(f"The machines are a count or a list of names, not {machines!r}.")
    count = len(machines) if isinstance(machines, Collection) else int(machines)
    check_size(machines=count)
    if count < 1:
        raise InputError("An instance needs at least one machine.")
    given = machines if isinstance(machines, Collection) else [""] * count
    names = tuple(str(name) or f"M{m + 1}" for m, name in enumerate(given))
    _check_distinct(names, "machines")
    return names


def _checked_jobs(jobs: Sequence[Job], machines: tuple[str, ...]) -> tuple[Job, ...]:
    if not jobs:
        raise InputError("An instance needs at least one job.")
    check_size(operations=sum(len(job.operations) for job in jobs))
    check_size(options=sum(len(op.durations) for job in jobs for op in job.operations))
    checked = tuple(
        _checked_job(job, str(job.name) or f"J{position + 1}", machines)
        for position, job in enumerate(jobs)
    )
    _check_distinct([job.name for job in checked], "jobs")
    return checked


def _checked_job(job: Job, name: str, machines: tuple[str, ...]) -> Job:
    if not job.operations:
        raise InputError(f"Job {name} has no operations.")
    return Job(
        tuple(
            _checked_operation(op, _operation_label(name, step, str(op.name)), machines)
            for step, op in enumerate(job.operations)
        ),
        name,
        checked_time(job.release, lambda: f"The release time of job {name}"),
        None if job.due is None else checked_time(job.due, lambda: f"The due time of job {name}"),
    )


def _checked_operation(operation: Operation, label: str, machines: tuple[str, ...]) -> Operation:
    def checked_duration(machine: int) -> Time:
        return checked_time(
            operation.durations[machine],
            lambda: f"The duration of operation {label} on {machines[machine]}",
        )

    if type(operation.durations) is not dict and not isinstance(operation.durations, Mapping):
        raise InputError(f"Operation {label} needs a duration by machine, such as {{0: 3, 2: 5}}.")
    if not operation.durations:
        raise InputError(f"Operation {label} has no eligible machine.")
    for machine in operation.durations:
        whole = type(machine) is int or isinstance(machine, Integral)
        if not whole or not 0 <= machine < len(machines):
            raise InputError(
                f"Operation {label} names machine {machine!r}, but machines are positions from "
                f"0 to {len(machines) - 1}."
            )
    durations = {int(m): checked_duration(m) for m in sorted(operation.durations)}
    return Operation(durations, str(operation.name), str(operation.family))
