"""A schedule from a table of job, operation, machine and start."""

import re
from collections.abc import Sequence

from fjsst.io.messages import counted, listed, located, quoted
from fjsst.io.schedules import schedule_json, schedule_names
from fjsst.io.tables.cells import Table, TableRow, as_read, is_number
from fjsst.io.tables.dates import as_moment
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import unit_named
from fjsst.io.tables.operations.steps import split_labels
from fjsst.io.tables.words import OPERATION_WORDS
from fjsst.model import Frozen, InputError, Instance, Placement, Schedule, placements
from fjsst.model.frozen import frozen_at
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time, checked_time
from fjsst.model.units import unit_seconds

_NEEDED = ("job", "operation", "machine", "start")
_WORDS = {
    "job": OPERATION_WORDS["job"] + OPERATION_WORDS["product"],
    "machine": (*OPERATION_WORDS["machine"], "assigned machine"),
    # "Position" and "sequence" may well be places on the machine, so they come last.
    "operation": sorted(
        OPERATION_WORDS["operation"], key=("position", "pos", "sequence", "seq").__contains__
    ),
    "start": (
        *("start", "start time", "starttime", "starts", "begin", "begin time", "start date"),
        *("from", "beginn", "startzeit", "anfang", "debut", "inicio", "inizio", "poczatek"),
    ),
    "end": (
        *("end", "end time", "endtime", "ends", "finish", "finish time", "completion"),
        *("completion time", "end date", "stop", "ende", "endzeit", "fin", "fine", "koniec"),
    ),
    "duration": ("duration", "processing time"),
    "position": ("position",),
    "unit": ("unit", "time unit"),
    "now": ("now",),
}
# What our own exports add follows from the rest, so leaving it out needs no note.
_DERIVED = (
    *("name", "family", "setup", "teardown", "slack", "block", "role"),
    *("setup begins", "clock in", "clock out", "due", "lateness"),
)


def parse(tables: Sequence[Table], instance: Instance) -> Schedule:
    """The schedule as given, feasible or not, from the first table that has its columns."""
    frame = _frame(tables)
    table, rows = frame.table, frame.body
    job, operation, machine, start = map(frame.roles.index, _NEEDED)
    _check_unit(frame, instance)
    if (now := _now(frame, instance)) is not None:
        instance = instance.replace(frozen=Frozen(now))  # its ticks may be finer
    starts = [_time(frame, row, start, "start", instance) for row in rows]
    jobs = schedule_names.positions(table, rows, job, "job", [j.name for j in instance.jobs])
    operations = schedule_names.operations(table, rows, operation, instance, jobs, starts)
    _check_complete(table, rows, operations, instance)

    def eligible(machines: list[int]) -> int:
        placed = zip(operations, machines, strict=True)
        return sum(m in instance.operations[v].durations for v, m in placed)

    machines = schedule_names.positions(
        table, rows, machine, "machine", instance.machines, eligible
    )
    end, duration, position = map(frame.column, ("end", "duration", "position"))
    records = []
    for row, v, m, begin in zip(rows, operations, machines, starts, strict=True):
        record = {
            "job": instance.job_of.item(v),
            "operation": instance.step_of.item(v),
            "machine": m,
            "start": begin,
            # Operations that take no time can share a start; job order makes no cycle of them.
            "position": int(text) if (text := row.text(position)[:9]).isdecimal() else v,
        }
        if end is not None and row.text(end):
            record["end"] = _time(frame, row, end, "end", instance)
            if record["end"] < begin:
                raise table.refusal(row, end, "The end is before the start. Correct one of them.")
        elif duration is not None and row.text(duration):
            length = _time(frame, row, duration, "duration", instance)
            ticks = (round(time * instance.scale) for time in (begin, length))
            record["end"] = instance.to_time(instance.calendar(m).after_working(*ticks))
        elif m not in (durations := instance.operations[v].durations):
            # It has no duration on this machine, and needs a length to be drawn there.
            record["end"] = round(begin + min(durations.values()), MAX_DECIMALS)
        records.append(record)
    document = {"format_version": 1, "operations": records}
    schedule = schedule_json.schedule_from_dict(document, instance)
    if now is None:
        return schedule
    instance = instance.replace(frozen=frozen_at(now, placements(schedule)))
    return schedule_json.schedule_from_dict(document, instance)


def named_rows(tables: Sequence[Table], instance: Instance) -> list[Placement]:
    """The rows by their names alone; none unless they have an end, and steps counted from 1."""
    frame = _frame(tables)
    job, operation, machine, start = map(frame.roles.index, _NEEDED)
    end, position = frame.column("end"), frame.column("position")
    steps = [row.text(operation) for row in frame.body]
    if end is None or not all(re.fullmatch("[1-9][0-9]{0,8}", step) for step in steps):
        return []
    _check_unit(frame, instance)
    jobs = {as_read(job.name): job.name for job in instance.jobs}
    machines = {as_read(name): name for name in instance.machines}
    return [
        Placement(
            jobs.get(row.text(job), row.text(job)),
            int(row.text(operation)) - 1,
            machines.get(row.text(machine), row.text(machine)),
            _any_time(frame, row, start, "start", instance),
            _any_time(frame, row, end, "end", instance),
        )
        for row in sorted(frame.body, key=lambda row: row.text(position).zfill(9))
    ]


def _now(frame: Frame, instance: Instance) -> Time | None:
    """The time from which the plan was made again, which our own files have in every row."""
    column = frame.column("now")
    row = next((row for row in frame.body if row.text(column)), None)
    return None if column is None or row is None else _any_time(frame, row, column, "now", instance)


def _frame(tables: Sequence[Table]) -> Frame:
    frames = [Frame.find(table, _WORDS) for table in tables if table.rows]
    if not frames:
        raise InputError("The file has no rows. Choose another, or save it again.")
    frame = max(frames, key=lambda frame: len(set(frame.roles) & set(_NEEDED)))
    table = frame.table
    if all(len(row.cells) == len(_NEEDED) and is_number(row.cells[-1]) for row in table.rows):
        table.note("There is no header, so the columns were read as " + ", ".join(_NEEDED) + ".")
        return Frame(table, TableRow(0, _NEEDED), list(_NEEDED), [""] * len(_NEEDED), table.rows)
    missing = [role for role in _NEEDED if role not in frame.roles]
    if missing in ([], ["job"]):
        frame.trim()
    if missing and not (missing == ["job"] and _add_jobs_from_labels(frame)):
        raise frame.refusal(
            f"A schedule needs the columns job, operation, machine and start, but there is no "
            f"{' or '.join(missing)} among {listed(frame.header.filled)}. Add or rename them."
        )
    for column, header in enumerate(frame.headers):
        if not frame.roles[column] and header.partition(" (")[0].lower() in _DERIVED:
            frame.roles[column] = "derived"
    frame.note_unused()
    return frame


def _add_jobs_from_labels(frame: Frame) -> bool:
    """Where every operation is a label such as J1.2, add a column of their jobs."""
    column, width = frame.column("operation"), len(frame.roles)
    pairs = list(split_labels(row.text(column) for row in frame.body))
    if column is None or len(pairs) < len(frame.body):
        return False
    frame.body = [
        TableRow(row.number, [*map(row.cell, range(width)), job])
        for row, (job, _) in zip(frame.body, pairs, strict=True)
    ]
    frame.header = TableRow(frame.header.number, [*frame.header.cells, "job"])
    frame.roles.append("job")
    return True


def _check_unit(frame: Frame, instance: Instance) -> None:
    ours = instance.time_unit.strip()
    for row in frame.body:
        theirs = row.text(frame.column("unit"))
        if unit_named(theirs) and unit_named(ours) not in ("", unit_named(theirs)):
            raise frame.table.refusal(
                row,
                frame.column("unit"),
                f"The times are in {quoted(theirs)}, but the instance's in {quoted(ours)}. "
                "Convert them.",
            )


def _check_complete(
    table: Table, rows: Sequence[TableRow], operations: Sequence[int], instance: Instance
) -> None:
    seen: dict[int, TableRow] = {}
    for row, v in zip(rows, operations, strict=True):
        if seen.setdefault(v, row) is not row:
            cause = f"{instance.labels[v]} is also at {table.place(seen[v])}. Remove one."
            raise table.refusal(row, None, cause)
    if missing := [label for v, label in enumerate(instance.labels) if v not in seen]:
        raise InputError(
            f"There is no row for {counted(len(missing), 'operation')}: {listed(missing)}. "
            "Add them, or open the instance that this schedule was made for."
        )


def _time(frame: Frame, row: TableRow, column: int, what: str, instance: Instance) -> Time:
    time = _any_time(frame, row, column, what, instance)
    with located(frame.table.place(row, column)):
        schedule_json.exact_ticks(time, instance, f"The {what}")
    return time


def _any_time(frame: Frame, row: TableRow, column: int, what: str, instance: Instance) -> Time:
    table = frame.table
    if (moment := as_moment(row.cell(column))) is None:
        if ":" in row.text(column):
            raise table.refusal(
                row,
                column,
                f"The {what} {quoted(row.text(column))} names no certain day. Write it like "
                "2027-03-01 06:30, or as a number: the time since the start.",
            )
        time = table.time(row, column, what, frame.factor(column, instance.time_unit))
    elif instance.start_date is None or (unit := unit_seconds(instance.time_unit)) is None:
        raise table.refusal(
            row,
            column,
            f"The {what} is a date, but the instance lacks a start date or a time unit. Set them "
            "on the Instance page, or write the time since the start as a number.",
        )
    else:
        origin = instance.start_date
        if origin.tzinfo is None or moment.tzinfo is None:
            origin, moment = origin.replace(tzinfo=None), moment.replace(tzinfo=None)
        if moment < origin:
            cause = f"The {what} is before the instance's start date, {origin}. Change one of them."
            raise table.refusal(row, column, cause)
        elapsed = round(round((moment - origin).total_seconds()) / unit, MAX_DECIMALS)
        time = checked_time(elapsed, lambda: f"{table.place(row, column)}: The {what}")
    return time
