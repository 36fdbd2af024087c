"""Rows of cells from a CSV file or a sheet, and the names and times in those cells."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import cached_property, lru_cache
from pathlib import PurePath
from typing import NamedTuple

from fjsst.io.csv_text import guarded, unguarded
from fjsst.io.messages import quoted
from fjsst.io.tables.headers import conversion, unit_named
from fjsst.model import InputError
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time, checked_time, format_time

Cell = str | int | float | date | time | timedelta

DASHES = frozenset({"-", "--", "–", "—", "−"})
YES = frozenset({"1", "x", "y", "yes", "true", "t", "ja", "✓", "✔"})  # folded
NO = DASHES | {"", "0", "n", "no", "false", "f", "nein"}
# What stands in a sheet's cell that has no value to give.
ERROR, UNCALCULATED = "#ERROR", "#FORMULA without a value"

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u200b\u2060\ufeff\ufffe\uffff]")
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_CLOCK = re.compile(
    r"(?:(\d{1,6}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?", re.ASCII
)
_WITH_UNIT = re.compile(r"([\d.,]+) ?([A-Za-z]+\.?)", re.ASCII)


class TableRow(NamedTuple):
    number: int
    cells: Sequence[Cell]

    def cell(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        return text_of(self.cell(column))

    def holding(self, column: int, text: str) -> "TableRow":
        """This row with only `text`, a part of one of its cells, in that cell's place."""
        return TableRow(self.number, [""] * column + [text])

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text]


@dataclass
class Table:
    """The rows that are not empty. `delimiter` is "" for a sheet; `notes` is added to."""

    rows: list[TableRow]
    notes: list[str]
    sheet: str = ""
    delimiter: str = ""
    file: str = ""
    has_faults: bool = False  # cells that are an ERROR or UNCALCULATED
    _distinct: dict[int, set[str]] = field(default_factory=dict, repr=False)
    _times: dict[str, Time] = field(default_factory=dict, repr=False)

    @property
    def title(self) -> str:
        return self.sheet or PurePath(self.file).stem

    def place(self, row: TableRow, column: int | None = None) -> str:
        letter = "" if column is None else column_letter(column)
        if self.sheet:
            parts = [
                f"sheet {quoted(self.sheet)}",
                f"{'cell' if letter else 'row'} {letter}{row.number}",
            ]
        else:
            parts = [f"line {row.number}", letter and f"column {letter}"]
        return ", ".join(filter(None, [self.file, *parts]))

    def refusal(self, row: TableRow, column: int | None, cause: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")

    def distinct(self, column: int) -> set[str]:
        if column not in self._distinct:
            self._distinct[column] = {row.text(column) for row in self.rows}
        return self._distinct[column]

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def time(
        self, row: TableRow, column: int, what: str, factor: float = 1, unit: str = ""
    ) -> Time:
        """The time in a cell, times `factor`. `what` names it in a refusal.

        Where the `unit` wanted is known, the cell may state its own, as in "2 h" or "1:30".
        """
        cell = row.cell(column)
        if factor == 1 and type(cell) is str and cell in self._times:
            return self._times[cell]
        checked = self.rounded(self.amount(row, column, what, factor, unit), row, column, what)
        if factor == 1 and type(cell) is str and not stated_time(text_of(cell)):
            self._times[cell] = checked
        return checked

    def amount(
        self, row: TableRow, column: int, what: str, factor: float = 1, unit: str = ""
    ) -> float:
        """Like `time`, but neither rounded nor checked, as it is yet to be multiplied."""
        cell = row.cell(column)
        if type(cell) is float:
            return cell * factor
        if unit_named(unit) and (own := stated_time(text_of(cell))):
            if text_of(cell).count(":") == 1:
                self.note("Times such as 1:30 were read as hours and minutes.")
            return self.amount(row.holding(column, own[0]), column, what, conversion(own[1], unit))
        return self._number(row, column, what) * factor

    def rounded(self, number: float, row: TableRow, column: int, what: str) -> Time:
        """A number that comes from a cell, as a time."""
        value = round(float(number), MAX_DECIMALS)
        if abs(value - number) > 1e-9:
            self.note(f"Times with more than {MAX_DECIMALS} decimals were rounded.")
        return checked_time(
            int(value) if value.is_integer() else value,
            lambda: f"{self.place(row, column)}: The {what}",
        )

    def check_value(self, row: TableRow, column: int, what: str) -> None:
        if row.cell(column) == ERROR:
            raise self.refusal(row, column, f"The {what} is an error. Correct the cell's formula.")
        if row.cell(column) == UNCALCULATED:
            raise self.refusal(
                row,
                column,
                f"The {what} is a formula that was never calculated. Open the workbook in a "
                "spreadsheet, recalculate it (Ctrl+Shift+F9 or Ctrl+Alt+F9), and save it.",
            )

    def _number(self, row: TableRow, column: int, what: str) -> float:
        text = _plain_digits(row.text(column))
        if either := _EITHER.fullmatch(text):
            decimal = self._marks_decimals(either[1], text, row, column)
            return float(text.replace(either[1], "." if decimal else ""))
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        self.check_value(row, column, what)
        if not _DECIMAL.fullmatch(text):
            found = f"is {quoted(row.text(column))}, not a number" if text else "is missing"
            raise self.refusal(row, column, f"The {what} {found}. Write a number, such as 12.5.")
        return float(text.replace(",", "."))

    def _marks_decimals(self, mark: str, text: str, row: TableRow, column: int) -> bool:
        """Whether the mark in 1.250 or 1,250 is a decimal one. The other cells usually tell."""
        if len(self._decimal_marks) == 1:
            decimal = mark in self._decimal_marks
        elif (mark, self.delimiter) in ((".", ","), (",", ";")):
            decimal = True
        else:
            plain = text.replace(mark, "")
            raise self.refusal(
                row,
                column,
                f"{text} may have decimals or thousands. Write {plain} or {text}0, as is meant.",
            )
        if not decimal or not self._decimal_marks:
            meaning = "decimals" if decimal else "thousands"
            self.note(f"In numbers such as 1{mark}250, the {mark!r} was read as marking {meaning}.")
        return decimal

    @cached_property
    def _decimal_marks(self) -> set[str]:
        marks = set()
        for cell in {cell for row in self.rows for cell in row.cells if isinstance(cell, str)}:
            text = _plain_digits(text_of(cell))
            if grouped := _GROUPED.fullmatch(text):
                text = text.replace(grouped[1], "")
            if _DECIMAL.fullmatch(text):
                marks |= {mark for mark in ".," if mark in text}
        return marks


class Spot(NamedTuple):
    """Where a name first stands."""

    table: Table
    row: TableRow
    column: int

    def refusal(self, cause: str) -> InputError:
        return self.table.refusal(self.row, self.column, cause)


def text_of(cell: Cell) -> str:
    """A cell as a name: 01 and 1 differ, but spaces and the spelling of accents do not count."""
    if isinstance(cell, str):
        return cell and _cleaned(cell)
    if isinstance(cell, float) and abs(cell) < 1e18:
        return format_time(cell)
    return str(cell)


def as_read(name: str) -> str:
    """A name as `text_of` gives it back from a file that we wrote."""
    return text_of(guarded(name))


def is_number(cell: Cell) -> bool:
    text = _plain_digits(text_of(cell))
    return bool(_DECIMAL.fullmatch(text) or _GROUPED.fullmatch(text))


def stated_time(text: str) -> tuple[str, str] | None:
    """The number and the unit in "2.5 h", or in a length of time such as "1:30"."""
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes = (int(part or 0) for part in clock.groups()[:3])
        minutes += 60 * (24 * days + hours)
        seconds = float((clock[4] or "0").replace(",", "."))
        return (f"{60 * minutes + seconds:f}", "s") if seconds else (str(minutes), "min")
    if (worded := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(worded[2])):
        return worded[1], unit
    return None


def plain_number(text: str) -> float | None:
    """The value of 12, 1.5 or 1,5, for weighing evidence. `Table.time` is what reads a time."""
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None


def folded(name: str) -> str:
    """What is left of a name without the differences that are usually slips."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@lru_cache(maxsize=4096)
def _cleaned(text: str) -> str:
    if text.isascii() and text.isalnum():
        return text
    visible = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return unguarded(" ".join(visible.split()))


def _plain_digits(text: str) -> str:
    if text.isascii():
        return text
    # Only full-width forms: NFKC would also turn 3² into 32.
    return re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text).replace(
        "−", "-"
    )
