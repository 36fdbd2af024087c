"""The parts of an xlsx workbook under their usual names, and a survey of its sheets."""

import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import numpy as np

from fjsst.io.limits import (
    MAX_FILE_BYTES,
    MAX_SHEETS,
    MAX_TEXT_BYTES,
    MAX_UNPACKED_BYTES,
    check_bytes,
)
from fjsst.io.tables.cells import ERROR, UNCALCULATED
from fjsst.io.tables.sheets.survey import CURE, Place, SheetSurvey, check_sizes
from fjsst.model import InputError
from fjsst.model.limits import check_count

_MAX_INDEX_BYTES = 2_000_000
_CELL = rb"<(?:\w{1,9}:)?c"
_REFERENCE = rb"\sr\s*=\s*[\"']([A-Za-z]+)(\d+)[\"']"
_FILLED_CELLS = re.compile(_CELL + rb"(?:\s[^<>]*?)??" + _REFERENCE + rb"[^<>]*+(?<!/)>")
_UNPLACED_CELL = re.compile(_CELL + rb"(?=[\s>/])(?![^<>]*?" + _REFERENCE + rb")")
_UNUSUAL_CELL = re.compile(rb"c(?<=<c)[\t\r\n>/]|c(?<=:c)[\s>/]")
_LONGEST_REFERENCE = 11  # XFD1048576 and its closing quote
_CELL_START = re.compile(_CELL + rb"\s")
_ERRORS = re.compile(rb"t\s*=\s*[\"']e[\"'][^<>]{0,200}>")
_FORMULA_END = rb"(?:</(?:\w{1,9}:)?f>|<(?:\w{1,9}:)?f\s[^<>]*/>)\s*"
_NO_VALUE = rb"(?:<(?:\w{1,9}:)?v\s*/>|<(?:\w{1,9}:)?v></(?:\w{1,9}:)?v>)?\s*</(?:\w{1,9}:)?c>"
_WITHOUT_VALUE = re.compile(_FORMULA_END + _NO_VALUE)
_WITH_ZERO = re.compile(_FORMULA_END + rb"<(?:\w{1,9}:)?v>0(?:\.0)?<")
_HIDDEN = re.compile(rb"hidden\s*=\s*[\"'](?:1|true)")
_ROW_NUMBER = re.compile(rb"<(?:\w{1,9}:)?row\s(?:[^<>]*?\s)?r\s*=\s*[\"'](\d{1,9})")
_STRING_START = re.compile(rb"<(?:\w{1,9}:)?si[\s>/]")
_SHARED_CELL = re.compile(rb"t\s*=\s*[\"']s[\"'][^<>]{0,200}>\s*<(?:\w{1,9}:)?v>\s*(\d{1,9})")
_TAGS = re.compile(rb"<[^<>]*>")
_LONGEST_CELL = 10_000  # bytes, with its formula
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def unpack(
    archive: zipfile.ZipFile, first_only: bool
) -> tuple[dict[str, bytes], list[SheetSurvey]]:
    """Parts may have any name, and are found by following the links to them.

    With `first_only`, the other sheets are left empty, and the first may be as large as a file.
    """
    package = _Package(archive, MAX_FILE_BYTES if first_only else MAX_UNPACKED_BYTES)
    main = next(
        (p for kind, p in package.links("").values() if kind == "officeDocument"), "xl/workbook.xml"
    )
    if main.endswith(".bin"):
        raise InputError(f"This is a binary workbook (xlsb), which fjsst does not read. {CURE}")
    links = package.links(main)
    parts = {"xl/workbook.xml": package.read(main)}
    for kind in ("sharedStrings", "styles"):
        path = next((path for own, path in links.values() if own == kind), f"xl/{kind}.xml")
        if package.has(path):
            parts[f"xl/{kind}.xml"] = package.read(path)
    strings = _STRING_START.split(parts.get("xl/sharedStrings.xml", b""))[1:]
    # A program that writes formulas and cannot calculate them asks the next one to.
    calculation = package.elements(main, "calcPr")
    uncalculated = any(own.get("fullCalcOnLoad") in ("1", "true") for own in calculation)
    listed = package.elements(main, "sheet")
    check_count(len(listed), MAX_SHEETS, "sheets")
    sheets: list[SheetSurvey] = []
    renamed = {}
    for number, sheet in enumerate(listed):
        kind, path = links.get(sheet.get("id", ""), ("", ""))
        xml = (
            package.read(path)
            if kind == "worksheet" and not (first_only and number)
            else b"<worksheet/>"
        )
        parts[f"xl/worksheets/{number}.xml"] = xml
        renamed[sheet["id"]] = "worksheet", f"worksheets/{number}.xml"
        sheets.append(_survey(sheet["name"], xml, strings, uncalculated))
        check_sizes(sheets)
    parts["xl/_rels/workbook.xml.rels"] = _links_xml(renamed)
    parts["_rels/.rels"] = _links_xml({"main": ("officeDocument", "xl/workbook.xml")})
    return parts, sheets


class _Package:
    """An archive whose names may differ in letter case, slashes and escapes from links to them."""

    def __init__(self, archive: zipfile.ZipFile, limit: int) -> None:
        self._archive, self._limit, self._unpacked = archive, limit, 0
        self._members = {self._key(member.filename): member for member in archive.infolist()}

    @staticmethod
    def _key(path: str) -> str:
        return unquote(path).replace("\\", "/").lstrip("/").lower()

    def has(self, path: str) -> bool:
        return self._key(path) in self._members

    def read(self, path: str) -> bytes:
        member = self._members[self._key(path)]
        self._unpacked += member.file_size  # each time, as several sheets may point at one part
        check_bytes(self._unpacked, self._limit, "Unpacked, the workbook")
        return self._archive.read(member)

    def elements(self, path: str, tag: str) -> list[dict[str, str]]:
        check_bytes(
            self._members[self._key(path)].file_size, _MAX_INDEX_BYTES, "The list of sheets"
        )
        found = ElementTree.fromstring(self.read(path)).iterfind(f".//{{*}}{tag}")
        return [{key.rpartition("}")[2]: value for key, value in e.items()} for e in found]

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        path = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link["Target"].replace("\\", "/"))),
            )
            for link in (self.elements(path, "Relationship") if self.has(path) else ())
        }


def _links_xml(links: dict[str, tuple[str, str]]) -> bytes:
    rows = (
        f'<Relationship Id={quoteattr(key)} Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for key, (kind, path) in links.items()
    )
    return f'<Relationships xmlns="{_PACKAGE}">{"".join(rows)}</Relationships>'.encode()


def _survey(name: str, xml: bytes, strings: list[bytes], uncalculated: bool) -> SheetSurvey:
    sheet = SheetSurvey(name, *_extent(xml), filled=xml.count(b"c>"))
    sheet.text_bytes = _shared_text_bytes(xml, strings)
    faults = [(_ERRORS, ERROR)] * (b'"e"' in xml or b"'e'" in xml)
    if b"f>" in xml:
        faults += [(_WITHOUT_VALUE, UNCALCULATED), *[(_WITH_ZERO, UNCALCULATED)] * uncalculated]
    for pattern, text in faults:
        sheet.faults |= dict.fromkeys(_cells_with(pattern, xml), text)
    for match in _HIDDEN.finditer(xml):
        if row := _ROW_NUMBER.match(xml, _tag_start(xml, match.start())):
            sheet.hidden_rows.add(int(row[1]))
    return sheet


def _shared_text_bytes(xml: bytes, strings: list[bytes]) -> int:
    """An upper bound, which is made closer only where it is large."""
    cells, longest = xml.count(b'"s"') + xml.count(b"'s'"), max(map(len, strings), default=0)
    if cells * longest <= MAX_TEXT_BYTES // MAX_SHEETS:
        return cells * longest
    uses = Counter(_SHARED_CELL.findall(xml))
    known = sum(count * len(_TAGS.sub(b"", strings[int(index)])) for index, count in uses.items())
    return known + (cells - uses.total()) * longest


def _tag_start(xml: bytes, inside: int) -> int:
    return max(xml.rfind(b"<", max(inside - _LONGEST_CELL, 0), inside + 1), 0)


def _cells_with(pattern: re.Pattern[bytes], xml: bytes) -> Iterator[Place]:
    for match in pattern.finditer(xml):
        start = _tag_start(xml, match.start())
        for _ in range(0 if pattern is _ERRORS else 2):  # back over the formula, to its cell
            start = start if _CELL_START.match(xml, start) else _tag_start(xml, start - 1)
        cell = _FILLED_CELLS.match(xml, start)
        # A formula may well give empty text.
        if cell and not (pattern is _WITHOUT_VALUE and b't="str"' in cell[0]):
            yield int(cell[2]) - 1, _column_number(cell[1]) - 1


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
        raise InputError(f"The workbook has a cell at an impossible place. {CURE}")
    farthest = starts[[rows.argmax(), columns.argmax()]] if len(starts) else []
    if not all(_FILLED_CELLS.match(xml, start) for start in farthest):  # it is only formatted
        closes = np.flatnonzero(codes == ord(">"))
        filled = codes[closes[np.searchsorted(closes, starts)] - 1] != ord("/")
        rows, columns = rows[filled], columns[filled]
    return int(rows.max(initial=0)), int(columns.max(initial=0))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:-9:-1]))
