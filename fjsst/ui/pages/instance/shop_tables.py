"""Operations, jobs and machines as tables to edit, and the instance that an edited one gives."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from fjsst.explain import shop_edits
from fjsst.io.messages import located, quoted
from fjsst.model import InputError, Instance, Job, Operation
from fjsst.model.times import checked_time, format_time

ROWS_PER_PAGE = 2_000

OPERATION_COLUMNS = ("Job", "Step", "Name", "Machine", "Duration", "Family")
PLANNING_COLUMNS = ("Setup", "Wait", "Locked")

_Steps = dict[float, Operation]


def job_pages(instance: Instance) -> list[range]:
    """The jobs, in stretches whose operations fill a table that is still quick to edit."""
    rows = instance.option_start[instance.job_start].tolist()
    starts = [0]
    for job in range(1, instance.n_jobs):
        if rows[job + 1] - rows[starts[-1]] > ROWS_PER_PAGE:
            starts.append(job)
    return [range(*ends) for ends in zip(starts, [*starts[1:], instance.n_jobs], strict=True)]


def operations_table(instance: Instance, jobs: range) -> pd.DataFrame:
    """A wait is the whole operation's, so it stands in its first row only."""
    rows = [
        (
            *(job.name, step, operation.name, instance.machines[machine], time, operation.family),
            operation.setups.get(machine),
            (operation.wait or None) if position == 0 else None,
            operation.locked == machine,
        )
        for job in instance.jobs[jobs.start : jobs.stop]
        for step, operation in enumerate(job.operations, start=1)
        for position, (machine, time) in enumerate(operation.durations.items())
    ]
    table = pd.DataFrame(rows, columns=[*OPERATION_COLUMNS, *PLANNING_COLUMNS])
    return table.astype(dict.fromkeys(("Step", "Duration", "Setup", "Wait"), float))


def with_operations(instance: Instance, table: pd.DataFrame, jobs: range) -> Instance:
    """The instance with `jobs` replaced by the table's. Jobs and steps that stay keep setups."""
    machines = {name: machine for machine, name in enumerate(instance.machines)}
    before = {instance.jobs[job].name: job for job in jobs}
    routes: dict[str, _Steps] = {}
    for number, row in filled_rows(table):
        with located(f"Row {number}"):
            _add_row(routes, row, machines)

    edited, sources = [], list(range(instance.job_start[jobs.start]))
    for name, steps in routes.items():
        old = instance.jobs[before[name]] if name in before else Job([], name)
        first = instance.job_start.item(before.get(name, 0))
        kept = {step + 1.0: first + step for step in range(len(old.operations))}
        edited.append(replace(old, operations=[steps[step] for step in sorted(steps)]))
        sources += [kept.get(step, -1) for step in sorted(steps)]
    sources += range(instance.job_start[jobs.stop], instance.n_operations)
    all_jobs = [*instance.jobs[: jobs.start], *edited, *instance.jobs[jobs.stop :]]
    return shop_edits.with_routes(instance, all_jobs, sources)


def jobs_table(instance: Instance) -> pd.DataFrame:
    rows = [(job.name, job.release, job.due, job.weight) for job in instance.jobs]
    table = pd.DataFrame(rows, columns=["Job", "Release", "Due", "Weight"])
    return table.astype({"Release": float, "Due": float, "Weight": float})


def with_jobs(instance: Instance, table: pd.DataFrame) -> Instance:
    rows = zip(instance.jobs, _records(table), strict=True)
    jobs = [
        replace(
            job,
            name=row["Job"] or "",
            release=row["Release"] or 0,
            due=row["Due"],
            weight=1 if row["Weight"] is None else row["Weight"],
        )
        for job, row in rows
    ]
    return shop_edits.with_job_details(instance, jobs)


def machines_table(instance: Instance) -> pd.DataFrame:
    """`Position` is not shown: it tells a renamed machine from a new one."""
    return pd.DataFrame({"Machine": instance.machines, "Position": range(instance.n_machines)})


def with_machines(instance: Instance, table: pd.DataFrame) -> Instance:
    rows = [row for _, row in filled_rows(table)]
    sources = [-1 if row["Position"] is None else int(row["Position"]) for row in rows]
    return shop_edits.with_machines(instance, [row["Machine"] or "" for row in rows], sources)


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows, with None for every empty cell."""
    given = table.notna() & table.ne("")
    return [
        {key: int(v) if isinstance(v, float) and v.is_integer() else v for key, v in row.items()}
        for row in table.astype(object).where(given, None).to_dict("records")
    ]


def filled_rows(table: pd.DataFrame) -> Iterator[tuple[int, dict[str, Any]]]:
    """The rows in which anything is entered or ticked, with their numbers."""
    for number, row in enumerate(_records(table), start=1):
        if any(cell is not None and cell is not False for cell in row.values()):
            yield number, row


def _add_row(routes: dict[str, _Steps], row: dict[str, Any], machines: dict[str, int]) -> None:
    if missing := [key for key in ("Job", "Step", "Machine", "Duration") if row[key] is None]:
        job = f" of job {quoted(row['Job'])}" if row["Job"] else ""
        raise InputError(f"This row{job} still needs: {', '.join(missing).lower()}.")
    label = f"step {format_time(row['Step'])} of job {quoted(row['Job'])}"
    if row["Machine"] not in machines:
        raise InputError(f"There is no machine {quoted(row['Machine'])}. Add it under Machines.")
    machine = machines[row["Machine"]]
    time = checked_time(row["Duration"], partial("The duration of {}".format, label))
    steps = routes.setdefault(row["Job"], {})
    known = steps.get(row["Step"], Operation({}))
    if machine in known.durations:
        raise InputError(f"{quoted(row['Machine'])} is listed twice for {label}. Remove one.")
    for key, earlier in (("Name", known.name), ("Family", known.family), ("Wait", known.wait)):
        if earlier and row[key] and row[key] != earlier:
            raise InputError(
                f"The {key.lower()} of {label} is {quoted(row[key])} here and {quoted(earlier)} "
                "in another row. Make them agree, or leave one empty."
            )
    if row["Locked"] and known.locked is not None:
        raise InputError(f"Two machines are ticked as the lock of {label}. Untick one.")
    setup, wait = (
        checked_time(row[key] or 0, partial("The {} of {}".format, key.lower(), label))
        for key in ("Setup", "Wait")
    )
    steps[row["Step"]] = Operation(
        {**known.durations, machine: time},
        known.name or row["Name"] or "",
        known.family or row["Family"] or "",
        {**known.setups, machine: setup},
        known.wait or wait,
        machine if row["Locked"] else known.locked,
    )
