"""A survey of the sheets of an OpenDocument spreadsheet."""

import re
import zipfile
from xml.parsers import expat

from fjsst.io.limits import MAX_FILLED_CELLS, MAX_ROWS
from fjsst.io.tables.cells import ERROR, UNCALCULATED
from fjsst.io.tables.sheets.survey import CURE, Place, SheetSurvey, check_sizes
from fjsst.model import InputError
from fjsst.model.limits import check_count

_MANIFEST = "META-INF/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = {f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-")}
_CALCULATING = re.compile(rb"<meta:generator>[^<]*(?:Office|Gnumeric|Calligra)")


def unpack(archive: zipfile.ZipFile) -> tuple[dict[str, bytes], list[SheetSurvey]]:
    parts = {name: archive.read(name) for name in ("mimetype", _MANIFEST, "content.xml")}
    if b"encryption-data" in parts[_MANIFEST]:
        raise InputError(f"The workbook has a password. {CURE}")
    calculated = "meta.xml" in archive.namelist() and _CALCULATING.search(archive.read("meta.xml"))
    surveyor = _Surveyor(trusts_zero=bool(calculated))
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = surveyor.start, surveyor.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = surveyor.text, _refuse_doctype
    parser.Parse(parts["content.xml"], True)
    return parts, surveyor.sheets


def _refuse_doctype(*_: object) -> None:
    raise InputError(f"The workbook defines XML entities, which no spreadsheet does. {CURE}")


class _Surveyor:
    """Follows the XML. A row or a cell may stand for any number of equal ones."""

    def __init__(self, trusts_zero: bool) -> None:
        self.sheets: list[SheetSurvey] = []
        self._trusts_zero = trusts_zero
        self._row = self._column = 0
        self._rows = self._columns = 1  # how often the current row and cell are repeated
        self._hidden = self._in_cell = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.sheets.append(SheetSurvey(attributes.get("table:name", "")))
            self._row = 0
        elif tag == "table:table-row":
            self._rows, self._column = _count(attributes, "table:number-rows-repeated"), 0
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag in _CELLS:
            self._columns = _count(attributes, "table:number-columns-repeated")
            self._in_cell = True
            if not {"office:value-type", "table:formula", *_VALUES}.isdisjoint(attributes):
                self._filled(attributes)
        elif tag == "text:s":
            self._add_text(_count(attributes, "text:c"))

    def end(self, tag: str) -> None:
        if tag == "table:table":
            check_sizes(self.sheets)
        elif tag == "table:table-row":
            self._row += self._rows
        elif tag in _CELLS:
            self._column, self._in_cell = self._column + self._columns, False

    def text(self, text: str) -> None:
        self._add_text(len(text.encode()))

    def _add_text(self, size: int) -> None:
        if self._in_cell:
            self.sheets[-1].text_bytes += size * self._rows * self._columns

    def _filled(self, attributes: dict[str, str]) -> None:
        sheet, top, left = self.sheets[-1], self._row, self._column
        sheet.cover(top + self._rows - 1, left + self._columns - 1, self._rows * self._columns)
        check_count(sheet.rows, MAX_ROWS, "rows")
        check_count(sheet.filled, MAX_FILLED_CELLS // 3, "filled cells")  # as in xlsx of full size
        self.text(attributes.get("office:string-value", "") + attributes.get("table:formula", ""))
        if self._hidden and top + 1 not in sheet.hidden_rows:
            sheet.hidden_rows.update(range(top + 1, top + 1 + self._rows))
        rows, columns = (
            _count(attributes, f"table:number-{s}-spanned") for s in ("rows", "columns")
        )
        if rows * columns > 1:
            sheet.merged.append(((top, left), (top + rows - 1, left + columns - 1)))
        if fault := self._fault(attributes):
            sheet.faults |= dict.fromkeys(self._places(), fault)

    def _fault(self, attributes: dict[str, str]) -> str:
        if attributes.get("calcext:value-type") == "error":
            return ERROR
        if "table:formula" not in attributes or self._trusts_zero:
            return ""
        empty = "office:value-type" not in attributes
        return UNCALCULATED if empty or attributes.get("office:value") in ("0", "0.0") else ""

    def _places(self) -> list[Place]:
        rows, columns = range(self._rows), range(self._columns)
        return [(self._row + row, self._column + column) for row in rows for column in columns]


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)
