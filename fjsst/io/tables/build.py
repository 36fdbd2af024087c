"""The second step of reading: build the instance from tables whose roles are all settled."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import itemgetter

from fjsst.io.messages import counted, listed, quoted
from fjsst.io.tables import working_time
from fjsst.io.tables.about import About, read_about, read_started
from fjsst.io.tables.cells import NO, YES, folded
from fjsst.io.tables.clock import TableClock
from fjsst.io.tables.dates import as_moment
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.operations.durations import stated_unit
from fjsst.io.tables.operations.job_facts import with_job_table
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.operations.offers import EMPTY_TIMES
from fjsst.io.tables.operations.reader import JobReader
from fjsst.io.tables.roles import (
    ABOUT,
    DETAILS,
    DOWNTIME,
    JOBS,
    JOINT,
    MACHINE_TIMES,
    MACHINES,
    MAIN_TABLES,
    OPERATIONS,
    OWNERS,
    PARALLEL,
    ROUTES,
    SETUPS,
    SHIFTS,
    STARTED,
    TRANSPORT,
)
from fjsst.io.tables.setups.reader import with_setups
from fjsst.io.tables.transport import transport_times
from fjsst.model import InputError, Instance, Job, LimitError, Operation
from fjsst.model.limits import MAX_DECIMALS, MAX_OPERATIONS, MAX_OPTIONS, check_size


def build(
    frames: Sequence[Frame], settings: Mapping[str, str], instance: Instance | None = None
) -> Instance:
    """Where the operations are an `instance` already, the tables add to it."""

    def having(*roles: str) -> list[Frame]:
        return [frame for frame in frames if frame.role in roles]

    _prepare(frames)
    order = settings.get("date_order", "")
    about = read_about(_only(having(ABOUT)).table, order) if having(ABOUT) else About()
    work = having(*MAIN_TABLES, JOBS, DETAILS)
    clock = _clock(settings, about, instance, work)
    if instance is None:
        machines = (
            Machines.from_table(_only(having(MACHINES)), clock) if having(MACHINES) else Machines()
        )
        exact = {"letter_case": "keep"} if about.is_ours else {}
        jobs = _jobs(
            having(*MAIN_TABLES), having(DETAILS, JOBS), machines, clock, exact | dict(settings)
        )
        instance = _shop(jobs, machines, about.name, clock)
        types = machines.types
    else:
        for frame in work:
            instance = with_job_table(instance, frame, clock)
        if (clock.unit, clock.start) != (instance.time_unit, instance.start_date):
            instance = instance.replace(time_unit=clock.unit, start_date=clock.start)
        types = {}

    machines = Machines.of(instance, types)
    if tables := having(SETUPS):
        if instance.setups:
            tables[0].table.note("The setups of this file replace those that the instance had.")
        instance = with_setups(instance, tables, machines, settings.get("setups_by", ""))
        clock.unit = instance.time_unit
    changes: dict[str, object] = {}
    if tables := having(TRANSPORT):
        changes["transport"] = transport_times(tables, machines, clock.unit)
    if tables := having(SHIFTS):
        changes["shifts"] = [s for t in tables for s in working_time.shifts(t, machines, clock)]
    if tables := having(DOWNTIME):
        read = [d for t in tables for d in working_time.downtime(t, machines, clock)]
        changes["downtime"] = [*instance.downtime, *read]
    if frozen := read_started(next(iter(having(STARTED)), None), about.now):
        changes["frozen"] = frozen
    return instance.replace(**changes) if changes else instance


def layout_of(frames: Sequence[Frame]) -> str:
    """The form of the operations, in words."""
    main = next(frame for frame in frames if frame.role in MAIN_TABLES)
    wide = "a column per machine" if MACHINE_TIMES in main.roles else "a row per eligible machine"
    form = {ROUTES: "a row per job, whose steps run in turn", PARALLEL: "one operation per job"}
    joined = [frame.name for frame in frames if frame.role in (JOBS, DETAILS)]
    return (
        f"{'Workbook' if main.table.sheet else 'Table'} with {form.get(main.role, wide)}"
        + f", joined to {listed(joined)}" * bool(joined)
    )


def _prepare(frames: Sequence[Frame]) -> None:
    """Drop the rows that are no data, and say what is not used."""
    for frame in frames:
        if frame.role in MAIN_TABLES:
            _check_size(frame)
        if frame.role and any(frame.roles):
            if frame.role != MACHINES and (frame.body or frame.role in MAIN_TABLES):
                frame.trim()
            frame.note_unused()
            _drop_unwanted(frame)
            for row in frame.body if frame.table.has_faults else ():
                for column in filter(frame.roles.__getitem__, range(len(frame.roles))):
                    role = frame.roles[column]
                    frame.table.check_value(
                        row, column, "duration" if role == MACHINE_TIMES else role
                    )
    if unused := [frame.name for frame in frames if not frame.role]:
        frames[0].table.note(f"These tables were ignored: {listed(unused, most=20)}.")


def _drop_unwanted(frame: Frame) -> None:
    for column in frame.columns("eligible"):
        for row in frame.body:
            if folded(row.text(column)) not in YES | NO:
                cause = f"{quoted(row.text(column))} is neither yes nor no. Write one of them."
                raise frame.table.refusal(row, column, cause)
        kept = [row for row in frame.body if folded(row.text(column)) not in NO - {""}]
        if dropped := len(frame.body) - len(kept):
            label = quoted(frame.headers[column])
            frame.table.note(f"Left out {counted(dropped, 'row')} where {label} says no.")
        frame.body = kept


def _only(frames: Sequence[Frame]) -> Frame:
    if len(frames) > 1:
        raise frames[1].refusal(
            f"This table and {quoted(frames[0].name)} both have the role {frames[0].role!r}. Merge "
            "them, or ignore one."
        )
    return frames[0]


def _clock(
    settings: Mapping[str, str], about: About, instance: Instance | None, work: Sequence[Frame]
) -> TableClock:
    order = settings.get("date_order", "")
    start = about.start_date or (instance.start_date if instance else None)
    if (given := settings.get("start_date")) and (start := as_moment(given, order)) is None:
        raise InputError(
            f"The start date {quoted(given)} is not a certain date. Write it like 2027-03-01T06:00."
        )
    unit = (instance.time_unit if instance else "") or settings.get("time_unit") or about.time_unit
    return TableClock(unit or stated_unit(work), start, order)


def _jobs(
    main: Sequence[Frame],
    others: Sequence[Frame],
    machines: Machines,
    clock: TableClock,
    settings: Mapping[str, str],
) -> list[Job]:
    jobs: dict[str, Job] = {}
    for frame in main:
        for job in JobReader(frame, others, machines, clock, settings).read():
            if jobs.setdefault(job.name, job) is not job:
                raise frame.refusal(
                    f"The job {quoted(job.name)} is in another table too. Rename it, or ignore one "
                    "of the tables."
                )
    machines.check_no_lists()
    return list(jobs.values())


def _shop(jobs: Sequence[Job], machines: Machines, name: str, clock: TableClock) -> Instance:
    """The instance, with the machines in the order in which they are to be shown."""
    order = machines.order()
    moved = {machine: position for position, machine in enumerate(order)}

    def placed(operation: Operation) -> Operation:
        setups = {
            moved[m]: round(operation.setups.get(m, 0) + machines.setups.get(m, 0), MAX_DECIMALS)
            for m in (operation.durations if machines.setups else operation.setups)
        }
        durations = {moved[m]: time for m, time in operation.durations.items()}
        locked = None if operation.locked is None else moved[operation.locked]
        return replace(operation, durations=durations, setups=setups, locked=locked)

    if machines.setups or order != sorted(order):
        jobs = [replace(job, operations=list(map(placed, job.operations))) for job in jobs]
    return Instance(
        jobs,
        [machines.names[machine] for machine in order],
        name=name,
        time_unit=clock.unit,
        start_date=clock.start,
        downtime=machines.not_yet_available,
    )


def _check_size(frame: Frame) -> None:
    """A quick count, so that a table far too large is refused before it is read."""
    body, machines = frame.body, frame.roles.count(MACHINE_TIMES)
    keys = frame.columns(*OWNERS, "operation", JOINT)
    if (
        len(body) > MAX_OPERATIONS
        and frame.role == OPERATIONS
        and ("job" in frame.roles or JOINT in frame.roles)
    ):
        key, full = itemgetter(*keys), (row.cells for row in body if len(row.cells) > keys[-1])
        stepped = {"operation", JOINT}.intersection(frame.roles) and not machines
        if (len(set(map(key, full))) if stepped else len(body)) > MAX_OPERATIONS:
            raise LimitError(f"There are more operations than the limit of {MAX_OPERATIONS:,}.")
    if machines * len(body) > MAX_OPTIONS:
        empty = EMPTY_TIMES[:3] if frame.table.delimiter else EMPTY_TIMES
        spare, options = len(frame.roles) - machines, 0
        for row in body:
            options += len(row.cells) - spare - sum(map(row.cells.count, empty))
            check_size(options=options)
