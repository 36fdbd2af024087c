"""A plan that was made for another version of the shop, read by its names alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fjsst.explain.named_schedule import TIMES_ONLY
from fjsst.io.json_text import expect, field
from fjsst.io.messages import located, quoted
from fjsst.model import InputError, Instance, Job, Operation, Placement, Schedule, placements
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import checked_time, scale_for


def json_rows(document: dict[str, Any]) -> list[Placement]:
    """The placements of schedule JSON; none unless every operation has its names."""
    rows = []
    for index, record in enumerate(field(document, "operations", list)):
        with located(f"at operations[{index}]"):
            if not {"job_name", "machine_name", "end"} <= expect(record, dict, "It").keys():
                return []
            row = Placement(
                field(record, "job_name", str),
                field(record, "operation", int),
                field(record, "machine_name", str),
                checked_time(field(record, "start", object), lambda: '"start"'),
                checked_time(field(record, "end", object), lambda: '"end"'),
            )
            rows.append((field(record, "position", int, index), row))
    return [row for _, row in sorted(rows)]


def is_of_another_version(rows: Sequence[Placement], instance: Instance) -> bool:
    """Whether the rows name some of the instance's jobs, but not just its operations."""
    ours = {(job.name, step) for job in instance.jobs for step in range(len(job.operations))}
    machines = {row.machine for row in rows}
    same = {row[:2] for row in rows} == ours and machines <= set(instance.machines)
    return not same and shares_a_job(rows, instance)


def shares_a_job(rows: Sequence[Placement], instance: Instance) -> bool:
    return not {row.job for row in rows}.isdisjoint(job.name for job in instance.jobs)


def schedule_of(rows: Sequence[Placement], instance: Instance) -> Schedule:
    """The plan as a schedule of the shop that it shows: each operation as long as it took there.

    The clock, the order of machines, and the jobs' due times and weights come from `instance`.
    The plan does not show its setups, so the shop has none, and its name says so.
    """
    rows = placements(rows)
    machines = list(dict.fromkeys([*instance.machines, *(row.machine for row in rows)]))
    machine_named = {name: machine for machine, name in enumerate(machines)}
    routes: dict[str, list[Placement]] = {job.name: [] for job in instance.jobs}
    for row in sorted(rows, key=lambda row: row.step):
        routes.setdefault(row.job, []).append(row)
    known = {job.name: job for job in instance.jobs}
    jobs = [
        _job_of(route, known.get(name, Job([], name)), machine_named)
        for name, route in routes.items()
        if route
    ]
    shop = Instance(
        jobs,
        machines,
        name=instance.name + TIMES_ONLY,
        time_unit=instance.time_unit,
        start_date=instance.start_date,
    )
    ordered = [row for route in routes.values() for row in route]
    number = {row: operation for operation, row in enumerate(ordered)}
    sequences: list[list[int]] = [[] for _ in machines]
    for row in rows:
        sequences[machine_named[row.machine]].append(number[row])
    ticks = np.rint(np.array([(row.start, row.end) for row in ordered]) * shop.scale)
    return Schedule(shop, sequences, ticks[:, 0], ticks[:, 1])


def _job_of(route: Sequence[Placement], like: Job, machine_named: dict[str, int]) -> Job:
    if [row.step for row in route] != list(range(len(route))):
        raise InputError(f"The job {quoted(like.name)} lacks a step, or has one twice.")
    names = [operation.name for operation in like.operations]
    operations = [
        Operation(
            {machine_named[row.machine]: round(row.end - row.start, MAX_DECIMALS)},
            names[row.step] if len(names) == len(route) else "",
        )
        for row in route
    ]
    # A last wait has no effect, but it makes the shop's ticks as fine as the plan's starts.
    if (scale := scale_for(np.array([row.start for row in route]))) > 1:
        operations[-1] = replace(operations[-1], wait=1 / scale)
    return replace(like, operations=operations, release=min(like.release, route[0].start))
