"""The lines of numbers in a text instance, without its comments and titles."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fjsst.io.limits import MAX_LINES
from fjsst.io.messages import quoted
from fjsst.model import InputError, LimitError
from fjsst.model.limits import check_count
from fjsst.model.times import Time, checked_time

_COMMENT = re.compile(r"/\*.*?\*/|(?:#|//|%).*")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_PLAIN = b"0123456789 \t"
_LONGEST_NUMBER = 40


class Line(NamedTuple):
    number: int
    text: str

    @property
    def is_plain(self) -> bool:
        """Whether it holds nothing but unsigned whole numbers, which need no closer look."""
        return self.text.isascii() and not self.text.encode().translate(None, _PLAIN)

    @property
    def is_numeric(self) -> bool:
        return self.is_plain or all(map(_NUMBER.fullmatch, self.text.split()))

    @property
    def is_prose(self) -> bool:
        """Whether it is a caption such as "Machine 2", rather than numbers with a slip in them."""
        if self.text[0].isdigit():
            return False
        numeric = [bool(_NUMBER.fullmatch(word)) for word in self.text.split(maxsplit=50)]
        return not numeric[0] and 2 * sum(numeric) <= len(numeric)

    def values(self) -> list[Time]:
        if self.is_plain and not re.search(r"\d{14}", self.text):
            return list(map(int, self.text.split()))
        return [self._value(word) for word in self.text.split()]

    def refusal(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def _value(self, word: str) -> Time:
        if not _NUMBER.fullmatch(word):
            raise self.refusal(f"{quoted(word)} is not a number. Correct it, or put # before it.")
        if len(word) > _LONGEST_NUMBER:
            raise LimitError(f"line {self.number}: {quoted(word)} has too many digits. Round it.")
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", word):
            raise self.refusal(
                f"The comma in {word} may mark decimals or thousands. Use a point, or nothing."
            )
        value = int(word) if word.lstrip("+-").isdigit() else float(word.replace(",", "."))
        return checked_time(value, lambda: f"line {self.number}: A value")


def content_lines(text: str) -> Iterator[Line]:
    check_count(text.count("\n"), MAX_LINES, "lines")
    for number, line in enumerate(text.split("\n"), start=1):
        if "#" in line or "/" in line or "%" in line:
            line = _COMMENT.sub(" ", line)
        if line := line.replace("\u200b", "").strip():
            yield Line(number, line)


def machine_base(
    numbers: dict[int, Line], machines: int, notes: list[str], standard: bool = False
) -> int:
    """Whether machines count from 0 or 1, given a line on which each number is used.

    A `standard` FJSPLIB file counts from 1 by definition, so that needs no note.
    """
    highest = max(numbers)
    base = 0 if 0 in numbers else 1
    if highest >= machines + base:
        counting = f", counted from 0 as line {numbers[0].number} shows" if base == 0 else ""
        raise numbers[highest].refusal(
            f"There is no machine {highest}: the header gives {machines} machines{counting}. "
            "Correct the number or the header."
        )
    if base == 0:
        notes.append("The file counts machines from 0: its machine 0 is shown as M1.")
    elif highest < machines and not standard:
        notes.append(
            f"Neither machine 0 nor machine {machines} is used; machines are taken to count from 1."
        )
    return base
