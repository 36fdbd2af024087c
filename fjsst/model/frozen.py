"""The part of an earlier plan that planning again cannot change."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fjsst.model.errors import InputError
from fjsst.model.jobs import Job, operation_label
from fjsst.model.times import Time, checked_time


class Placement(NamedTuple):
    """Where and when a plan has an operation. It goes by names, so it outlives its instance.

    Parameters
    ----------
    job
        The job's name.
    step
        The operation's position in the job, from 0.
    machine
        The machine's name.
    start, end
        Times in the user's units.

    Examples
    --------
    >>> from fjsst.model import Placement
    >>> Placement("Flange", 0, "Saw", 10, 25).machine
    'Saw'
    """

    job: str
    step: int
    machine: str
    start: Time
    end: Time


@dataclass(frozen=True)
class Frozen:
    """The time `now`, and what an earlier plan had under way by then. `freeze` makes one.

    Parameters
    ----------
    now
        Nothing that has not started can start before this time.
    placements
        In each machine's order: the operations that started before `now`, which keep their
        machine and start, and the one that was next, whose setup may have begun.

    Examples
    --------
    >>> from fjsst.model import Frozen, Placement
    >>> Frozen(12, (Placement("Flange", 0, "Saw", 10, 25),)).now
    12
    """

    now: Time
    placements: tuple[Placement, ...] = ()


class FrozenOperations(NamedTuple):
    """Frozen work by the positions of one instance."""

    starts: dict[int, Time]
    sequences: tuple[tuple[int, ...], ...]
    next_operation: list[int]  # by machine; -1 for none


def frozen_at(now: Time, plan: Sequence[Placement]) -> Frozen:
    """What of a plan, given in order of time, has started by `now` or is next on its machine."""
    kept, has_next = [], set()
    for row in plan:
        if row.start < now or row.machine not in has_next:
            kept.append(row)
        if row.start >= now:
            has_next.add(row.machine)
    return Frozen(now, tuple(kept))


def checked_frozen(frozen: Frozen, jobs: Sequence[Job]) -> Frozen:
    """A checked copy, without the jobs that the instance no longer has."""
    if not isinstance(frozen, Frozen):
        raise InputError(f"The frozen work must come from fjsst.freeze, not be {frozen!r}.")

    def checked(row: Placement) -> Placement:
        label = operation_label(row.job, row.step, "")
        start = checked_time(row.start, lambda: f"The start of {label} in the earlier plan")
        end = checked_time(row.end, lambda: f"The end of {label} in the earlier plan")
        return Placement(row.job, row.step, row.machine, start, end)

    names = {job.name for job in jobs}
    return Frozen(
        checked_time(frozen.now, lambda: "The time now"),
        tuple(checked(row) for row in frozen.placements if row.job in names),
    )


def frozen_operations(
    frozen: Frozen, jobs: Sequence[Job], job_start: Sequence[int], machines: Sequence[str]
) -> FrozenOperations:
    """Match the frozen work by names. Refuses a started operation that has lost its place."""
    job_named = {job.name: j for j, job in enumerate(jobs)}
    machine_named = {name: m for m, name in enumerate(machines)}
    starts: dict[int, Time] = {}
    sequences: list[list[int]] = [[] for _ in machines]
    next_operation = [-1] * len(machines)
    for row in frozen.placements:
        steps = jobs[job_named[row.job]].operations
        operation = steps[row.step] if 0 <= row.step < len(steps) else None
        v, machine = job_start[job_named[row.job]] + row.step, machine_named.get(row.machine)
        if row.start >= frozen.now:
            if operation is not None and machine is not None:
                next_operation[machine] = v
            continue
        label = operation_label(row.job, row.step, operation.name if operation else "")
        if operation is None:
            reason = "its job no longer has that step"
        elif machine is None:
            reason = "there is no such machine any more"
        elif machine not in operation.durations:
            reason = "it can no longer run there"
        elif operation.locked not in (None, machine):
            reason = "it is locked to another machine"
        elif v in starts:
            reason = "the earlier plan has it twice"
        else:
            starts[v] = row.start
            sequences[machine].append(v)
            continue
        raise InputError(f"{label} has already started on {row.machine}, but {reason}.")
    for job, first in zip(jobs, job_start, strict=False):
        for step, operation in enumerate(job.operations):
            if step and first + step in starts and first + step - 1 not in starts:
                label = operation_label(job.name, step, operation.name)
                raise InputError(f"{label} has already started, but the step before it has not.")
    return FrozenOperations(starts, tuple(map(tuple, sequences)), next_operation)
