"""Write xlsx workbooks, in which text always stays text, and an instance as one."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np

from fjsst.io.csv_text import kept_apostrophes
from fjsst.io.limits import MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES
from fjsst.io.tables.about import STARTED_HEADERS, WORKBOOK_VERSION
from fjsst.io.tables.cells import DASHES, as_read
from fjsst.io.tables.operations.row_labels import DITTO_MARKS
from fjsst.io.tables.setups.reader import FORBIDDEN
from fjsst.model import InputError, Instance, LimitError, Setups
from fjsst.model.working_time import DAY_NAMES

_BYTES_PER_CELL = 44  # generous, so that a download which is offered also succeeds
_LONGEST_TEXT = 32_767
_TOO_LARGE = "This instance is too large for a workbook that fjsst could open again. Use JSON."
_GUIDE = (
    "Operations: a row for each machine that can do an operation. Steps run in order of number.",
    "Name, Family, Release and Due are optional, and needed in one row only.",
    "Times are in the unit above; Release and Due count from the start.",
    "Machines: add a column Type, and an operation can name a type to mean all its machines.",
    "Setups: from the row to the column. Labels are jobs, families or operations (Job.Step).",
    "START is the setup before a machine's first operation, END the teardown after its last.",
    "Without a Machine column, setups hold for all machines. Delete the sheet if there are none.",
    "X forbids a change. Operations may also have the columns Setup, Wait and Weight.",
    "More sheets: Shifts (Machine, Days, From, To), Downtime (Machine, From, To), Transport.",
)


def workbook_bytes(
    sheets: Mapping[str, Iterable[Sequence[Any]]], headings: Mapping[str, str] | None = None
) -> bytes:
    """A sheet for each name, whose first row is its header. None leaves a cell empty.

    A sheet that has an entry in `headings` is laid out for printing, under that heading.
    """
    import xlsxwriter

    stream = io.BytesIO()
    options = {
        "in_memory": True,
        "remove_timezone": True,
        "default_date_format": "yyyy-mm-dd hh:mm",
    }
    with xlsxwriter.Workbook(stream, options) as book:
        # The text format keeps 01 from turning into 1 when someone edits the cell.
        text = book.add_format({"num_format": "@"})
        head = book.add_format({"num_format": "@", "bold": True, "bg_color": "#E8EEF4"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            widths: dict[int, int] = {}
            for number, row in enumerate(rows):
                for column, value in enumerate(row):
                    if isinstance(value, str) and value:
                        sheet.write_string(number, column, value, text if number else head)
                        widths[column] = max(widths.get(column, 8), len(value))
                    elif isinstance(value, datetime):
                        sheet.write_datetime(number, column, value)
                        widths[column] = max(widths.get(column, 0), 16)
                    elif value is not None and value != "":
                        sheet.write_number(number, column, value)
            for column, width in widths.items():
                sheet.set_column(column, column, min(width, 30) + 2)
            sheet.freeze_panes(1, 0)
            if headings and name in headings:
                _lay_out_for_printing(sheet, headings[name])
    return stream.getvalue()


def _lay_out_for_printing(sheet: Any, heading: str) -> None:
    # In a page header, & starts a code, and the whole may have 255 characters.
    text = "".join(filter(str.isprintable, heading))[:100].replace("&", "&&")
    sheet.set_header(f"&L&B{text}&RPage &P of &N")
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.hide_gridlines(0)


def dumps(instance: Instance) -> bytes:
    """The instance as a workbook, exact but for what `losses` lists."""
    check(instance)
    sheets: dict[str, Iterable[Sequence[Any]]] = {
        "Operations": _operation_rows(instance),
        "Machines": [["Machine"], *([kept_apostrophes(name)] for name in instance.machines)],
    }
    if instance.setups:
        sheets["Setups"] = _setup_rows(instance, instance.setups)
    sheets |= {name: rows for name, rows in _planning_sheets(instance).items() if len(rows) > 1}
    sheets["About"] = [
        ["Setting", "Value"],
        ["Name", kept_apostrophes(instance.name)],
        ["Time unit", kept_apostrophes(instance.time_unit)],
        ["Start date", instance.start_date and instance.start_date.isoformat(" ")],
        *([["Now", instance.frozen.now]] if instance.frozen else []),
        # So that an older fjsst refuses what it would misread, and opens the rest.
        ["Format version", WORKBOOK_VERSION if instance.needs_version_2 else 1],
        [],
        *([line] for line in _GUIDE),
    ]
    data = workbook_bytes(sheets)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise LimitError(_TOO_LARGE)
    return data


def check(instance: Instance) -> None:
    """Refuse an instance whose workbook would not open again."""
    rows, setups = len(instance.option_machine), instance.setups
    cells = 4 * rows + 2 * (instance.n_operations + instance.n_jobs)
    if setups:
        cells += setups.tables * (setups.classes + 1) ** 2
    too_wide = len(instance.class_names) + 3 > MAX_COLUMNS
    if rows >= MAX_ROWS or too_wide or cells * _BYTES_PER_CELL > MAX_UNPACKED_BYTES:
        raise LimitError(_TOO_LARGE)
    jobs = ["" if job.name in DITTO_MARKS else job.name for job in instance.jobs]
    for names in (instance.machines, jobs, instance.class_names):
        if len({as_read(name) for name in names} - {""}) < len(names):
            raise InputError(
                "In a workbook, some names would be empty or the same. Rename them, or use JSON."
            )


def losses(instance: Instance) -> list[str]:
    """What the instance has and a workbook cannot hold."""
    families = {operation.family for operation in instance.operations}
    names = {instance.name, instance.time_unit, *instance.machines, *families}
    names |= {job.name for job in instance.jobs} | {op.name for op in instance.operations}
    present = {
        "extra spaces and control characters in names": any(as_read(n) != n for n in names),
        "names of over 32,767 characters": max(map(len, names)) > _LONGEST_TEXT,
        "a family that is called by a dash": families & DASHES,
    }
    return [what for what, has in present.items() if has]


def _operation_rows(instance: Instance) -> Iterator[list[Any]]:
    operations = instance.operations
    used = {
        "Weight": any(job.weight != 1 for job in instance.jobs),
        "Setup": any(operation.setups for operation in operations),
        "Wait": any(operation.wait for operation in operations),
        "Locked": any(operation.locked is not None for operation in operations),
    }
    headers = ["Job", "Step", "Name", "Machine", "Duration", "Family", "Release", "Due"]
    headers += [header for header, needed in used.items() if needed]
    yield headers
    for job in instance.jobs:
        none = "-" if any(operation.family for operation in job.operations) else ""
        # What is said once is changed in one place.
        once: dict[str, Any] = {
            "Release": job.release or None,
            "Due": job.due,
            "Weight": job.weight,
        }
        for step, operation in enumerate(job.operations, start=1):
            once["Name"] = kept_apostrophes(operation.name)
            once["Family"] = kept_apostrophes(operation.family) or none
            once["Wait"] = operation.wait or None
            for machine, duration in operation.durations.items():
                cells = once | {
                    "Job": kept_apostrophes(job.name),
                    "Step": step,
                    "Machine": kept_apostrophes(instance.machines[machine]),
                    "Duration": duration,
                    "Setup": operation.setups.get(machine),
                    "Locked": "yes" * (operation.locked == machine),
                }
                yield list(map(cells.get, headers))
                once = {}


def _planning_sheets(instance: Instance) -> dict[str, list[Sequence[Any]]]:
    """Each has its header, and rows only where the instance has such data."""
    shifts = [
        [
            kept_apostrophes(shift.machine),
            ", ".join(DAY_NAMES[day] for day in shift.days) or "none",
            *(
                time.isoformat("seconds" if time.second else "minutes")
                for time in (shift.start, shift.end)
            ),
        ]
        for shift in instance.shifts
    ]
    downtime = [[kept_apostrophes(row.machine), row.start, row.end] for row in instance.downtime]
    machines = list(map(kept_apostrophes, instance.machines))
    transport = [] if instance.transport is None else instance.transport.tolist()
    started = [
        [kept_apostrophes(row.job), row.step + 1, kept_apostrophes(row.machine), row.start, row.end]
        for row in (instance.frozen.placements if instance.frozen else ())
    ]
    return {
        "Shifts": [["Machine", "Days", "From", "To"], *shifts],
        "Downtime": [["Machine", "From", "To"], *downtime],
        "Transport": [
            ["From \\ to", *machines],
            *([name, *times] for name, times in zip(machines, transport, strict=False)),
        ],
        "Started work": [STARTED_HEADERS, *started],
    }


def _setup_rows(instance: Instance, setups: Setups) -> Iterator[list[Any]]:
    names = [kept_apostrophes(name) for name in instance.class_names]
    start, end = "START", "END"
    while {start, end} & {name.upper() for name in names}:
        start, end = f"({start})", f"({end})"
    per_machine = setups.tables > 1
    yield [*["Machine"] * per_machine, f"From {setups.by} \\ to", *names, end]
    for machine in range(setups.tables):
        between, initial, teardown = (part[machine % len(part)] for part in setups.parts)
        on = [kept_apostrophes(instance.machines[machine])] * per_machine
        yield [*on, start, *initial.tolist()]
        rows = np.column_stack([between, teardown]).tolist()
        if setups.forbidden is not None:
            for before, after in np.argwhere(setups.forbidden[machine % len(setups.forbidden)]):
                rows[before][after] = FORBIDDEN if before == after else "X"
        for name, times in zip(names, rows, strict=True):
            yield [*on, name, *times]
