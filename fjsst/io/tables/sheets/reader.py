"""A workbook's sheets as tables, within the limits."""

import io
import zipfile
from datetime import date, datetime, timedelta
from typing import Any

from fjsst.io.limits import MAX_FILLED_CELLS, MAX_UNPACKED_BYTES, check_bytes
from fjsst.io.messages import counted, quoted
from fjsst.io.tables.cells import Table, TableRow
from fjsst.io.tables.sheets import ods, xls, xlsx
from fjsst.io.tables.sheets.survey import CURE, Place, SheetSurvey
from fjsst.model import InputError
from fjsst.model.limits import check_count

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# By the year that a workbook counts from: the moment that it stores as 0.
_ORIGINS = {1899: datetime(1899, 12, 31), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_LEAP_SLIP = datetime(1900, 3, 1)  # spreadsheets count a 29 February 1900, which never was


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def parse(data: bytes, notes: list[str], first_will_do: bool = False) -> list[Table]:
    """A table for each sheet that is visible and not empty."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        data, surveys = _surveyed(data, first_will_do)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = []
        for sheet, survey in zip(workbook.sheets_metadata, surveys, strict=True):
            if sheet.visible != SheetVisibleEnum.Visible:
                notes.append(f"The hidden sheet {quoted(sheet.name)} was ignored.")
            elif sheet.typ == SheetTypeEnum.WorkSheet:
                content = workbook.get_sheet_by_name(sheet.name)
                grid = content.to_python(skip_empty_area=False)
                _spread_merged(grid, content.merged_cell_ranges or survey.merged)
                tables.append(_table(sheet.name, grid, survey, notes))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage shows in many ways, among them a panic in Rust
        raise InputError(f"The workbook is damaged, or this is none. {CURE}") from error
    return [table for table in tables if table.rows]


def _surveyed(data: bytes, first_will_do: bool) -> tuple[bytes, list[SheetSurvey]]:
    """The bytes to give to the library, and a survey of each sheet in them."""
    if data.startswith(_COMPOUND):
        return data, xls.survey(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        is_ods = "content.xml" in archive.namelist()
        first_only = first_will_do and not is_ods and unpacked > MAX_UNPACKED_BYTES
        if not first_only:
            check_bytes(unpacked, MAX_UNPACKED_BYTES, "Unpacked, the workbook")
        parts, surveys = ods.unpack(archive) if is_ods else xlsx.unpack(archive, first_only)
    # Packed anew, so that the library sees just what was surveyed, under the names it expects.
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        while parts:
            archive.writestr(*parts.popitem())
    return stream.getvalue(), surveys


def _spread_merged(grid: list[list[Any]], ranges: list[tuple[Place, Place]]) -> None:
    """A merged cell holds for all that it covers, but text across columns is a caption."""
    cells = 0
    for (top, left), (bottom, right) in ranges:
        value = grid[top][left] if top < len(grid) and left < len(grid[top]) else ""
        if value != "" and (left == right or not isinstance(value, str)):
            for row in grid[top : bottom + 1]:
                covered = len(row[left : right + 1])
                row[left : right + 1] = [value] * covered
                cells += covered + 1
            check_count(cells, MAX_FILLED_CELLS, "merged cells")


def _table(name: str, grid: list[list[Any]], survey: SheetSurvey, notes: list[str]) -> Table:
    for (row, column), text in survey.faults.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = text
    rows = [
        TableRow(number, _with_lengths(cells))
        for number, cells in enumerate(grid, start=1)
        if cells and (str(cells[0]).strip() or _is_filled(cells))
    ]
    if hidden := [row.number for row in rows if row.number in survey.hidden_rows]:
        notes.append(
            f"The sheet {quoted(name)} has {counted(len(hidden), 'hidden row')}, starting with row "
            f"{hidden[0]}. Hidden rows are read like the others: delete those that do not count."
        )
    return Table(rows, notes, name, has_faults=bool(survey.faults))


def _is_filled(cells: list[Any]) -> bool:
    return cells.count("") < len(cells) and any(str(cell).strip() for cell in cells)


def _with_lengths(cells: list[Any]) -> list[Any]:
    """A length of time past 24 hours, formatted as h:mm, comes as a date in the first year."""
    if {date, datetime}.isdisjoint(map(type, cells)):
        return cells
    return [_length(c) if isinstance(c, date) and c.year in _ORIGINS else c for c in cells]


def _length(day: date) -> timedelta:
    moment = day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)
    return moment - _ORIGINS[day.year] + timedelta(days=day.year == 1900 and moment >= _LEAP_SLIP)
