"""Rows of cells from a CSV file or a sheet, and the names and times in those cells."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import cached_property, lru_cache
from typing import NamedTuple

from fjsst.io.csv_text import guarded, unguarded
from fjsst.io.messages import quoted
from fjsst.io.tables.headers import conversion, unit_named
from fjsst.model import InputError
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time, checked_time, format_time

Cell = str | int | float | date | time | timedelta

DASHES = frozenset({"-", "--", "–", "—", "−"})

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u200b\u2060\ufeff\ufffe\uffff]")
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_CLOCK = re.compile(r"(?:(\d{1,6}) days?, )?(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_WITH_UNIT = re.compile(r"([\d.,]+) ?([A-Za-z]+\.?)", re.ASCII)


class Row(NamedTuple):
    number: int
    cells: Sequence[Cell]

    def cell(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        return text_of(self.cell(column))

    def holding(self, column: int, text: str) -> "Row":
        """This row with only `text`, a part of one of its cells, in that cell's place."""
        return Row(self.number, [""] * column + [text])

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text]


@dataclass
class Table:
    """The rows that are not empty. `delimiter` is "" for a sheet; `notes` is added to."""

    rows: list[Row]
    notes: list[str]
    sheet: str = ""
    delimiter: str = ""
    _times: dict[str, Time] = field(default_factory=dict, repr=False)

    def place(self, row: Row, column: int | None = None) -> str:
        letter = "" if column is None else column_letter(column)
        if self.sheet:
            return f"sheet {quoted(self.sheet)}, {'cell' if letter else 'row'} {letter}{row.number}"
        return f"line {row.number}" + (f", column {letter}" if letter else "")

    def refusal(self, row: Row, column: int | None, cause: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def time(self, row: Row, column: int, what: str, factor: float = 1, unit: str = "") -> Time:
        """The time in a cell, times `factor`. `what` names it in a refusal.

        Where the `unit` wanted is known, the cell may state its own, as in "2 h" or "1:30".
        """
        cell = row.cell(column)
        if factor == 1 and type(cell) is str and cell in self._times:
            return self._times[cell]
        if type(cell) is not float and unit_named(unit) and (own := stated_time(text_of(cell))):
            if text_of(cell).count(":") == 1:
                self.note("Times such as 1:30 were read as hours and minutes.")
            return self.time(row.holding(column, own[0]), column, what, conversion(own[1], unit))
        number = cell if type(cell) is float else self._number(row, column, what)
        value = round(number * factor, MAX_DECIMALS)
        if abs(value - number * factor) > 1e-9:
            self.note(f"Times with more than {MAX_DECIMALS} decimals were rounded.")
        checked = checked_time(
            int(value) if value.is_integer() else value,
            lambda: f"{self.place(row, column)}: The {what}",
        )
        if factor == 1 and type(cell) is str:
            self._times[cell] = checked
        return checked

    def _number(self, row: Row, column: int, what: str) -> float:
        text = _plain_digits(row.text(column))
        if either := _EITHER.fullmatch(text):
            decimal = self._marks_decimals(either[1], text, row, column)
            return float(text.replace(either[1], "." if decimal else ""))
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        if not _DECIMAL.fullmatch(text):
            found = f"is {quoted(row.text(column))}, not a number" if text else "is missing"
            raise self.refusal(row, column, f"The {what} {found}. Write a number, such as 12.5.")
        return float(text.replace(",", "."))

    def _marks_decimals(self, mark: str, text: str, row: Row, column: int) -> bool:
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
    row: Row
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
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        minutes += 60 * (24 * days + hours)
        return (str(60 * minutes + seconds), "s") if seconds else (str(minutes), "min")
    if (worded := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(worded[2])):
        return worded[1], unit
    return None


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
