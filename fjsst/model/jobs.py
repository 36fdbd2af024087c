"""Jobs and their operations as the user gives them, and the checks they pass."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from fjsst.model.errors import InputError
from fjsst.model.limits import MAX_TOTAL_TICKS, MAX_WEIGHT, check_size, checked_name
from fjsst.model.times import Time, checked_time

_NO_SETUPS: dict[int, Time] = {}  # shared, as most operations have none


@dataclass(frozen=True, slots=True)
class Operation:
    """One step of a job. Machines are given by their position, from 0.

    Parameters
    ----------
    durations
        The processing time on each eligible machine.
    name
        What people call the step, such as "Drill".
    family
        Its class, where the setups are by family.
    setups
        Its own setup time on each eligible machine. It does not depend on the predecessor, and
        adds to any changeover in the instance's `Setups`.
    wait
        The time that the job rests afterwards, by the clock, without holding a machine.
    locked
        The one eligible machine that the operation is held to.

    Examples
    --------
    >>> from fjsst import Operation
    >>> Operation({0: 3, 2: 5}, "Paint", wait=30)
    Operation(durations={0: 3, 2: 5}, name='Paint', family='', wait=30)
    """

    durations: Mapping[int, Time]
    name: str = ""
    family: str = ""
    setups: Mapping[int, Time] = field(default_factory=dict)
    wait: Time = 0
    locked: int | None = None

    # Fingerprints are made of this text, so it leaves out the planning fields that are not used.
    def __repr__(self) -> str:
        text = f"durations={self.durations!r}, name={self.name!r}, family={self.family!r}"
        if self.setups:
            text += f", setups={self.setups!r}"
        if self.wait:
            text += f", wait={self.wait!r}"
        if self.locked is not None:
            text += f", locked={self.locked!r}"
        return f"Operation({text})"


@dataclass(frozen=True, slots=True)
class Job:
    """A chain of operations: an order.

    Parameters
    ----------
    operations
        The steps, in the order in which they must run.
    name
        Unique in the instance. "J1", "J2" and so on by default.
    release
        The job cannot start before this time.
    due
        The job is late if it ends after this time.
    weight
        What the job counts for in tardiness, late jobs and flow time. It may be 0.

    Examples
    --------
    >>> from fjsst import Job, Operation
    >>> rush = Job([Operation({0: 3}), Operation({1: 2})], "Rush", due=60, weight=5)
    >>> len(rush.operations)
    2
    """

    operations: Sequence[Operation]
    name: str = ""
    release: Time = 0
    due: Time | None = None
    weight: float = 1

    def __repr__(self) -> str:
        weight = "" if self.weight == 1 else f", weight={self.weight!r}"
        return (
            f"Job(operations={self.operations!r}, name={self.name!r}, release={self.release!r}, "
            f"due={self.due!r}{weight})"
        )


def operation_label(job: str, step: int, name: str) -> str:
    return f"{job}.{name}" if name.isdecimal() else f"{job}.{step + 1} {name}".rstrip()


def _check_distinct(names: Sequence[str], what: str) -> None:
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} {what} are named {name!r}. Give each its own name.")


def machine_names(machines: int | Sequence[str]) -> tuple[str, ...]:
    if isinstance(machines, str | Set) or not isinstance(machines, Integral | Collection):
        raise InputError(f"The machines are a count or a list of names, not {machines!r}.")
    count = len(machines) if isinstance(machines, Collection) else int(machines)
    check_size(machines=count)
    if count < 1:
        raise InputError("An instance needs at least one machine.")
    given = machines if isinstance(machines, Collection) else [""] * count
    names = tuple(
        checked_name(name, f"The name of machine {m}") or f"M{m}" for m, name in enumerate(given, 1)
    )
    _check_distinct(names, "machines")
    return names


def checked_jobs(jobs: Sequence[Job], machines: tuple[str, ...]) -> tuple[Job, ...]:
    if not jobs:
        raise InputError("An instance needs at least one job.")
    check_size(operations=sum(len(job.operations) for job in jobs))
    check_size(options=sum(len(op.durations) for job in jobs for op in job.operations))
    checked = tuple(
        _checked_job(job, checked_name(job.name, f"The name of job {j}") or f"J{j}", machines)
        for j, job in enumerate(jobs, start=1)
    )
    _check_distinct([job.name for job in checked], "jobs")
    return checked


def _checked_job(job: Job, name: str, machines: tuple[str, ...]) -> Job:
    if not job.operations:
        raise InputError(f"Job {name} has no operations.")
    for step, op in enumerate(job.operations, start=1):
        checked_name(op.name, f"The name of step {step} of job {name}")
        checked_name(op.family, f"The family of step {step} of job {name}")
    return Job(
        tuple(
            _checked_operation(op, operation_label(name, step, str(op.name)), machines)
            for step, op in enumerate(job.operations)
        ),
        name,
        checked_time(job.release, lambda: f"The release time of job {name}"),
        None if job.due is None else checked_time(job.due, lambda: f"The due time of job {name}"),
        _checked_weight(job.weight, name),
    )


def _checked_weight(weight: Any, job: str) -> float:
    is_number = isinstance(weight, (int, Real, Decimal)) and weight == weight
    if is_number and not 0 <= weight <= MAX_WEIGHT:
        raise InputError(f"The weight of job {job} is {weight}; give 0 to {MAX_WEIGHT:,}.")
    return checked_time(weight, lambda: f"The weight of job {job}")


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
    durations = {
        int(m): time if type(time) is int and 0 <= time <= MAX_TOTAL_TICKS else checked_duration(m)
        for m, time in sorted(operation.durations.items())
    }
    name, family = str(operation.name), str(operation.family)
    unplanned = operation.setups == {} and operation.locked is None
    if unplanned and type(operation.wait) is int and not operation.wait:
        return Operation(durations, name, family, _NO_SETUPS)
    locked = operation.locked
    if locked is not None and not (isinstance(locked, Integral) and locked in durations):
        raise InputError(
            f"Operation {label} is locked to {_named(locked, machines)}, "
            "which is not one of its eligible machines."
        )
    return Operation(
        durations,
        name,
        family,
        _checked_own_setups(operation, label, machines),
        checked_time(operation.wait, lambda: f"The wait after operation {label}"),
        None if locked is None else int(locked),
    )


def _named(machine: object, machines: tuple[str, ...]) -> str:
    known = isinstance(machine, Integral) and 0 <= int(machine) < len(machines)
    return machines[machine] if known else f"machine {machine!r}"  # type: ignore[call-overload]


def _checked_own_setups(
    operation: Operation, label: str, machines: tuple[str, ...]
) -> dict[int, Time]:
    def checked_setup(machine: int) -> Time:
        return checked_time(
            operation.setups[machine],
            lambda: f"The setup of operation {label} on {machines[machine]}",
        )

    if not isinstance(operation.setups, Mapping):
        raise InputError(f"Operation {label} needs its setups by machine, such as {{0: 10}}.")
    for machine in operation.setups:
        if machine not in operation.durations:
            name = _named(machine, machines)
            raise InputError(f"Operation {label} has a setup on {name}, but no duration there.")
    return {int(m): time for m in sorted(operation.setups) if (time := checked_setup(m))}
