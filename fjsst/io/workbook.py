"""Write xlsx workbooks, in which text always stays text, and an instance as one."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np

from fjsst.io.csv_text import guarded
from fjsst.io.limits import MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES
from fjsst.io.tables.cells import DASHES, as_read
from fjsst.io.tables.operations.row_labels import DITTO_MARKS
from fjsst.io.tables.reader import WORKBOOK_VERSION
from fjsst.model import InputError, Instance, LimitError, Setups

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
        "Machines": [["Machine"], *([_kept(name)] for name in instance.machines)],
    }
    if instance.setups:
        sheets["Setups"] = _setup_rows(instance, instance.setups)
    sheets["About"] = [
        ["Setting", "Value"],
        ["Name", _kept(instance.name)],
        ["Time unit", _kept(instance.time_unit)],
        ["Start date", instance.start_date and instance.start_date.isoformat(" ")],
        ["Format version", WORKBOOK_VERSION],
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


def _kept(name: str) -> str:
    """Readers drop the apostrophe that CSV puts before a formula, so a real one is doubled."""
    return guarded(name) if name.startswith("'") else name


def _operation_rows(instance: Instance) -> Iterator[list[Any]]:
    yield ["Job", "Step", "Name", "Machine", "Duration", "Family", "Release", "Due"]
    for job in instance.jobs:
        none = "-" if any(operation.family for operation in job.operations) else ""
        times = [job.release or None, job.due]
        for step, operation in enumerate(job.operations, start=1):
            name, family = _kept(operation.name), _kept(operation.family) or none
            for machine, duration in operation.durations.items():
                on = _kept(instance.machines[machine])
                yield [_kept(job.name), step, name, on, duration, family, *times]
                name, family, times = "", "", []  # said once, they are changed in one place


def _setup_rows(instance: Instance, setups: Setups) -> Iterator[list[Any]]:
    names = [_kept(name) for name in instance.class_names]
    start, end = "START", "END"
    while {start, end} & {name.upper() for name in names}:
        start, end = f"({start})", f"({end})"
    per_machine = setups.tables > 1
    yield [*["Machine"] * per_machine, f"From {setups.by} \\ to", *names, end]
    for machine in range(setups.tables):
        between, initial, teardown = (part[machine % len(part)] for part in setups.parts)
        on = [_kept(instance.machines[machine])] * per_machine
        yield [*on, start, *initial.tolist()]
        for name, times in zip(names, np.column_stack([between, teardown]).tolist(), strict=True):
            yield [*on, name, *times]
