"""Edits of an instance that keep the rest of it: orders that come and go, breakdowns, locks.

Each returns a new instance. `carry_over` then moves a plan onto it.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

import numpy as np

from fjsst.model import Downtime, InputError, Instance, Job, Operation, Shift
from fjsst.model.jobs import machine_names
from fjsst.model.times import Time
from fjsst.model.working_time import covered

_Row = TypeVar("_Row", Shift, Downtime)


def duplicate_job(instance: Instance, job: int, name: str = "", **changes: Time | None) -> Instance:
    """One more order with this one's route and changeovers. `changes`: release, due or weight."""
    original = instance.jobs[job]
    names = (f"{original.name} ({number})" for number in count(2))
    name = name or next(name for name in names if _is_free(instance, name))
    jobs = [*instance.jobs, replace(original, name=name, **changes)]  # type: ignore[arg-type]
    sources = [*range(instance.n_operations), *_operations_of(instance, job)]
    return with_routes(instance, jobs, sources, [*range(instance.n_jobs), job])


def cancel_job(instance: Instance, job: int) -> Instance:
    """Without this order. What has started of it stays, as it held a machine, but is not due."""
    dropped = {v for v in _operations_of(instance, job) if instance.frozen_start[v] < 0}
    cancelled = instance.jobs[job]
    started = cancelled.operations[: len(cancelled.operations) - len(dropped)]
    rest = [replace(cancelled, operations=started, due=None, weight=0)] if started else []
    jobs = [*instance.jobs[:job], *rest, *instance.jobs[job + 1 :]]
    return with_routes(
        instance, jobs, [v for v in range(instance.n_operations) if v not in dropped]
    )


def mark_down(instance: Instance, machine: int, start: Time, end: Time) -> Instance:
    """With the machine off from `start` to `end`."""
    downtime = Downtime(start, end, instance.machines[machine])
    return instance.replace(downtime=[*instance.downtime, downtime])


def lock_operation(instance: Instance, operation: int, machine: int | None) -> Instance:
    """With the operation held to one of its machines; with None, free again."""
    job, step = instance.job_of.item(operation), instance.step_of.item(operation)
    jobs, steps = list(instance.jobs), list(instance.jobs[job].operations)
    steps[step] = replace(steps[step], locked=machine)
    jobs[job] = replace(jobs[job], operations=steps)
    return instance.replace(jobs=jobs)


def duplicate_machine(instance: Instance, machine: int, name: str = "") -> Instance:
    """A second machine with this one's work, setups, shifts and distances, not its downtime."""
    original = instance.machines[machine]
    names = (f"{original} ({number})" for number in count(2))
    name = name or next(name for name in names if name not in instance.machines)
    sources = [*range(instance.n_machines), machine]
    doubled = with_machines(instance, [*instance.machines, name], sources)
    return doubled.replace(downtime=[row for row in doubled.downtime if row.machine != name])


def with_routes(
    instance: Instance,
    jobs: Sequence[Job],
    sources: Sequence[int],
    job_sources: Sequence[int] | None = None,
) -> Instance:
    """With other `jobs`, whose operations were `sources` (-1 if new). New changeovers are 0.

    The jobs were `job_sources`, or else those of the same name.
    """
    setups = instance.setups if jobs else None
    if setups and setups.by == "operation":
        setups = setups.picked(sources, "operation")
    elif setups:
        by_job = setups.by == "job"
        names = [job.name for job in jobs] if by_job else family_names(jobs, setups.families)
        old = {name: position for position, name in enumerate(instance.class_names)}
        classes = job_sources if by_job and job_sources else [old.get(name, -1) for name in names]
        setups = setups.picked(classes, setups.by, () if by_job else names)
    return instance.replace(jobs=jobs, setups=setups)


def with_job_details(instance: Instance, jobs: Sequence[Job]) -> Instance:
    """With other names, times or weights for the same jobs. Frozen work follows a new name."""
    changed = instance.replace(jobs=jobs, frozen=None)
    if (frozen := instance.frozen) is None:
        return changed
    renamed = {old.name: new.name for old, new in zip(instance.jobs, changed.jobs, strict=True)}
    rows = tuple(row._replace(job=renamed[row.job]) for row in frozen.placements)
    return changed.replace(frozen=replace(frozen, placements=rows))


def with_machines(instance: Instance, names: Sequence[str], sources: Sequence[int]) -> Instance:
    """With the machines `names`, which were `sources`. One that is new (-1) can do nothing yet."""
    names = machine_names(names)
    first_as = {old: new for new, old in reversed(list(enumerate(sources)))}

    def renumbered(operation: Operation) -> Operation:
        durations, setups = (
            {new: times[old] for new, old in enumerate(sources) if old in times}
            for times in (operation.durations, operation.setups)
        )
        locked = None if operation.locked is None else first_as.get(operation.locked)
        return replace(operation, durations=durations, setups=setups, locked=locked)

    transport, frozen = instance.transport, instance.frozen
    if transport is not None:
        transport = np.pad(transport, (0, 1))[np.ix_(sources, sources)]
    if frozen is not None:
        renamed = {instance.machines[old]: names[new] for old, new in first_as.items() if old >= 0}
        rows = (
            row._replace(machine=renamed.get(row.machine, row.machine)) for row in frozen.placements
        )
        frozen = replace(frozen, placements=tuple(rows))
    return instance.replace(
        jobs=[replace(job, operations=[*map(renumbered, job.operations)]) for job in instance.jobs],
        machines=names,
        setups=instance.setups and instance.setups.on_machines(sources),
        shifts=_on_machines(instance.shifts, instance.machines, names, sources),
        downtime=_on_machines(instance.downtime, instance.machines, names, sources),
        transport=transport,
        frozen=frozen,
    )


def family_names(jobs: Sequence[Job], known: Sequence[str] = ()) -> list[str]:
    """The `known` families, and then the jobs' others."""
    for job in jobs:
        for step, operation in enumerate(job.operations, start=1):
            if not operation.family:
                raise InputError(
                    f"Setups by family need a family for every operation; step {step} of job "
                    f"{job.name} has none. Enter it in the Family column under Operations."
                )
    return list(dict.fromkeys([*known, *(op.family for job in jobs for op in job.operations)]))


def _on_machines(
    rows: Sequence[_Row], old: Sequence[str], new: Sequence[str], sources: Sequence[int]
) -> list[_Row]:
    """The rows for the same machines as before. A type's row stays where its name still fits."""
    targets: dict[str, list[str]] = {}
    for name in {row.machine for row in rows}:
        had = set(covered(name, old))
        heirs = {m for m, source in enumerate(sources) if source in had}
        still = {m for m in covered(name, new) if sources[m] >= 0}
        fits = not name or (heirs and still == heirs)
        targets[name] = [name] if fits else [new[m] for m in sorted(heirs)]
    return [replace(row, machine=name) for row in rows for name in targets[row.machine]]


def _operations_of(instance: Instance, job: int) -> range:
    return range(instance.job_start.item(job), instance.job_start.item(job + 1))


def _is_free(instance: Instance, name: str) -> bool:
    return all(job.name != name for job in instance.jobs)
