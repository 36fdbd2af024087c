"""The sheets of an xlsx workbook as tables, within the limits."""

import io
import posixpath
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

import numpy as np

from fjsst.io.limits import (
    MAX_CELLS,
    MAX_FILLED_CELLS,
    MAX_SHEETS,
    MAX_UNPACKED_BYTES,
    check_bytes,
    check_grid,
)
from fjsst.io.messages import quoted
from fjsst.io.tables.cells import Row, Table
from fjsst.model import InputError
from fjsst.model.limits import check_count

_CURE = "Save it as an xlsx workbook without a password, or as CSV."
_MAX_INDEX_BYTES = 2_000_000
_CELL = rb"<(?:\w{1,9}:)?c"
_REFERENCE = rb"\sr\s*=\s*[\"']([A-Za-z]+)(\d+)[\"']"
_FILLED_CELLS = re.compile(_CELL + rb"(?:\s[^<>]*?)??" + _REFERENCE + rb"[^<>]*+(?<!/)>")
_UNPLACED_CELL = re.compile(_CELL + rb"(?=[\s>/])(?![^<>]*?" + _REFERENCE + rb")")
_UNUSUAL_CELL = re.compile(rb"c(?<=<c)[\t\r\n>/]|c(?<=:c)[\s>/]")
_LONGEST_REFERENCE = 11  # XFD1048576 and its closing quote
# The library reads an error, or a formula that was never calculated, as an empty cell.
_ERRORS = re.compile(rb'"e"')
_UNCALCULATED = re.compile(rb"</f>(?:<v\s*/>|<v></v>)?</c>")

_Place = tuple[int, int]


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def parse(data: bytes, notes: list[str]) -> list[Table]:
    """A table for each sheet that is visible and not empty."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        faults = _inspect(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = []
        for sheet in workbook.sheets_metadata:
            if sheet.visible != SheetVisibleEnum.Visible:
                notes.append(f"The hidden sheet {quoted(sheet.name)} was ignored.")
            elif sheet.name in faults:
                content = workbook.get_sheet_by_name(sheet.name)
                grid = content.to_python(skip_empty_area=False)
                _spread_merged(grid, content.merged_cell_ranges or [])
                tables.append(Table(_rows(grid, faults[sheet.name]), notes, sheet.name))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage shows in many ways, among them a panic in Rust
        raise InputError(f"The workbook is damaged, protected or not xlsx. {_CURE}") from error
    return [table for table in tables if table.rows]


def _inspect(data: bytes) -> dict[str, dict[tuple[int, int], str]]:
    """Check sizes before the library allocates a grid. Returns each sheet's faulty cells."""
    faults = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        check_bytes(unpacked, MAX_UNPACKED_BYTES, "Unpacked, the workbook")
        cells = unpacked_sheets = 0
        for name, path in _sheet_paths(archive).items():
            xml = archive.read(path)
            unpacked_sheets += len(xml)  # several sheets may point at one part
            check_bytes(unpacked_sheets, MAX_UNPACKED_BYTES, "Unpacked, the workbook")
            faults[name] = _faulty_cells(xml)
            rows, columns = _extent(xml)
            check_grid(rows, columns, f"The sheet {quoted(name)}")
            cells += rows * columns
            check_count(cells, MAX_CELLS, "cells")
        for member in archive.infolist():  # a stated size may be false; reading checks it
            if "worksheets/" not in member.filename:
                archive.read(member)
    return faults


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    def elements(path: str, tag: str) -> list[dict[str, str]]:
        check_bytes(archive.getinfo(path).file_size, _MAX_INDEX_BYTES, "The list of sheets")
        found = ElementTree.fromstring(archive.read(path)).iterfind(f".//{{*}}{tag}")
        return [{key.rpartition("}")[2]: value for key, value in e.items()} for e in found]

    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        for link in elements("xl/_rels/workbook.xml.rels", "Relationship")
        if link["Type"].endswith("/worksheet")
    }
    sheets = elements("xl/workbook.xml", "sheet")
    check_count(len(sheets), MAX_SHEETS, "sheets")
    return {sheet["name"]: targets[sheet["id"]] for sheet in sheets if sheet["id"] in targets}


def _extent(xml: bytes) -> tuple[int, int]:
    """The rows and columns up to the last cell with content, whatever the sheet claims."""
    if xml.count(b'<c r="') == xml.count(b"<c ") and not _UNUSUAL_CELL.search(xml):
        return _usual_extent(xml)
    references = _FILLED_CELLS.findall(xml)
    rows = max(map(int, {digits for _, digits in references}), default=0)
    columns = max(map(_column_number, {letters for letters, _ in references}), default=0)
    if _UNPLACED_CELL.search(xml):  # such a cell follows the one before it
        lines = re.split(rb"<(?:\w{1,9}:)?row\b", xml)
        numbered = re.findall(rb"\sr\s*=\s*[\"']([A-Za-z]*)(\d+)", xml)
        rows = max([len(lines), *(int(digits) for _, digits in numbered)])
        columns = max((_column_number(letters) for letters, _ in numbered), default=0)
        columns += max(len(_UNPLACED_CELL.findall(line)) for line in lines)
    return rows, columns


def _usual_extent(xml: bytes) -> tuple[int, int]:
    """The same, several times quicker, where each cell starts like <c r="B12"."""
    codes = np.frombuffer(xml, dtype=np.uint8)
    starts = np.flatnonzero((codes[:-2] == ord("<")) & (codes[2:] == ord(" ")))
    starts = starts[codes[starts + 1] == ord("c")]
    rows, columns = np.zeros((2, len(starts)), dtype=np.int64)
    going = np.ones(len(starts), dtype=bool)
    for offset in range(6, 6 + _LONGEST_REFERENCE):
        code = codes[offset:].take(starts, mode="clip")
        going &= code != ord('"')
        if not going.any():
            break
        letter = code >= ord("A")
        for number, part, base in ((rows, going & ~letter, 10), (columns, going & letter, 26)):
            if part.any():
                np.copyto(number, number * base + (code & (15 if base == 10 else 31)), where=part)
    else:
        raise InputError(f"The workbook has a cell at an impossible place. {_CURE}")
    farthest = starts[[rows.argmax(), columns.argmax()]] if len(starts) else []
    if not all(_FILLED_CELLS.match(xml, start) for start in farthest):  # it is only formatted
        closes = np.flatnonzero(codes == ord(">"))
        filled = codes[closes[np.searchsorted(closes, starts)] - 1] != ord("/")
        rows, columns = rows[filled], columns[filled]
    return int(rows.max(initial=0)), int(columns.max(initial=0))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:-9:-1]))


def _faulty_cells(xml: bytes) -> dict[tuple[int, int], str]:
    faults = {}
    for pattern, text in ((_ERRORS, "#ERROR"), (_UNCALCULATED, "#FORMULA without a value")):
        for match in pattern.finditer(xml):
            start = xml.rfind(b"<c ", max(match.start() - 10_000, 0), match.start())
            cell = _FILLED_CELLS.match(xml, start) if start >= 0 else None
            if cell and b't="str"' not in cell[0]:  # a formula may well give empty text
                faults[int(cell[2]) - 1, _column_number(cell[1]) - 1] = text
    return faults


def _spread_merged(grid: list[list[Any]], ranges: list[tuple[_Place, _Place]]) -> None:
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


def _rows(grid: list[list[Any]], faults: dict[tuple[int, int], str]) -> list[Row]:
    for (row, column), text in faults.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = text
    return [
        Row(number, cells)
        for number, cells in enumerate(grid, start=1)
        if cells and (str(cells[0]).strip() or _is_filled(cells))
    ]


def _is_filled(cells: list[Any]) -> bool:
    return cells.count("") < len(cells) and any(str(cell).strip() for cell in cells)
