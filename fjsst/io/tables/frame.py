"""A table's header row, the roles of its columns, and the rows of data below it."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from fjsst.io.mapping import ANY_TABLE, Answer, FileMapping, Question
from fjsst.io.messages import counted, listed, quoted
from fjsst.io.tables.cells import Table, TableRow, column_letter, is_number
from fjsst.io.tables.headers import assign_roles, conversion, header_of, known_words, unit_named
from fjsst.model import InputError

HEADER_ROWS = 50  # how far down a header may be

_TOTALS = {"total", "totals", "grand total", "sum", "average", "summe", "gesamt", "suma", "razem"}
_SUMMARIES = _TOTALS | {"subtotal", "mean", "max", "load", "capacity", "makespan", "cmax"}
_KEY = re.compile(r".*:|makespan|cmax", re.I)  # of a remark in two cells

Vocabulary = Mapping[str, Sequence[str]]


@dataclass(eq=False)
class Frame:
    """A table with its part of the mapping. `roles` has "" for a column that is not used."""

    table: Table
    header: TableRow
    roles: list[str]
    units: list[str]
    body: list[TableRow]
    name: str = ""
    role: str = ""
    headers_elsewhere: frozenset[str] = frozenset()  # in the other tables
    is_trimmed: bool = False
    waived: frozenset[int] = frozenset()  # the columns that the user chose to ignore

    @classmethod
    def find(cls, table: Table, vocabulary: Vocabulary) -> Self:
        """Take the row with the most header words as the header, or else the fullest."""

        def merit(position: int) -> tuple[bool, int, int]:
            texts = table.rows[position].texts
            words = [text for text in texts[:100] if text and not text[-1].isdigit()]
            several = len(texts) - texts.count("") > 1 or not texts[0]
            return several, len(assign_roles(words, vocabulary)), _span(texts)

        position = max(range(min(len(table.rows), HEADER_ROWS)), key=merit)
        frame = cls(table, table.rows[position], [], [], table.rows[position + 1 :])
        frame._name_columns(vocabulary)
        return frame

    def join_second_header(self, vocabulary: Vocabulary) -> None:
        """Take in a row of machines under a caption, or the second halves of the headers."""
        if len(self.body) < 2:
            return
        upper, lower = self.header, self.body[0]
        columns = range(max(len(upper.cells), len(lower.cells)))
        tops = [upper.text(c) for c in columns]
        lows = ["" if lower.text(c) == tops[c] else lower.text(c) for c in columns]
        given = [c for c in columns if lows[c]]
        keys = self.columns("job", "product", "operation")
        if given and keys and given[0] > max(keys) and not all(tops[c] for c in given):
            texts, caption = [], ""
            for top, low in zip(tops, lows, strict=True):
                caption = top or caption
                unit = header_of(caption).unit * (not header_of(low).unit)
                texts.append(f"{low} ({unit})" if low and unit else low or top)
        elif len(given) > 1 and all(_is_header_word(lows[c]) for c in given):
            texts = [f"{top} {low}".strip() for top, low in zip(tops, lows, strict=True)]
        else:
            return
        self.header, self.body = TableRow(lower.number, texts), self.body[1:]
        self._name_columns(vocabulary)

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """The headers, told apart by their column's letter where they are empty or repeated."""
        texts = self.header.texts
        first = {text: column for column, text in reversed(list(enumerate(texts)))}
        return tuple(
            text if text and first[text] == column else f"{text} [{column_letter(column)}]".strip()
            for column, text in enumerate(texts)
        )

    def column(self, role: str) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def columns(self, *roles: str) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def sample(self, column: int, size: int = 200) -> list[str]:
        """Some of a column's values, from the top."""
        return [text for row in self.body[:size] if (text := row.text(column))]

    def answer(self, meaning: str, roles: Mapping[int, str]) -> Answer:
        """The answer that gives some columns these roles."""
        named = {self.headers[column]: role for column, role in roles.items()}
        prefix = dict.fromkeys(named.keys() & self.headers_elsewhere, f"{self.name}:")
        change = {prefix.get(header, "") + header: role for header, role in named.items()}
        return Answer(meaning, FileMapping(columns={ANY_TABLE: change}))

    def table_answer(self, meaning: str, role: str) -> Answer:
        return Answer(meaning, FileMapping(tables={self.name: role}))

    def question(
        self, text: str, *answers: Answer, column: int | None = None, row: TableRow | None = None
    ) -> Question:
        place = self.table.place(row or self.header, column)
        return Question(place, text, answers, self.name, column)

    def fill_down(self, column: int) -> None:
        """Let an empty cell repeat the one above, as where merged cells were saved as text."""
        for position, row in enumerate(self.body):
            if position and not row.text(column) and column < len(row.cells):
                cells = list(row.cells)
                cells[column] = self.body[position - 1].cell(column)
                self.body[position] = TableRow(row.number, cells)
                self.table.note(
                    f"An empty cell under {quoted(self.header.text(column))} repeats the one above."
                )

    def refusal(self, cause: str) -> InputError:
        return self.table.refusal(self.header, None, cause)

    def factor(self, column: int, unit: str) -> float:
        """What turns a column's times into `unit`."""
        own = self.units[column]
        if (factor := conversion(own, unit)) != 1:
            self.table.note(
                f"{quoted(self.header.text(column))} was converted from {own} to {unit}."
            )
        return factor

    def trim(self) -> None:
        """Leave out repeated headers, comments, a row of units, totals, and remarks below."""
        if self.is_trimmed:
            return
        self.is_trimmed = True
        body, cells = self.body, self.header.cells
        skipped = [body.pop(0)] if body and self._takes_units(body[0]) else []
        while body and self._is_footer(body[-1]):
            skipped.append(body.pop())
        self.body = []
        keys = self.columns("operation", "machine")
        for row in body:
            if keys and not row.cell(keys[0]) and self._is_subtotal(row, keys):
                skipped.append(row)
            elif row.cells != cells and not _is_comment(row):
                self.body.append(row)
        if skipped:
            first = min(skipped)
            self.table.note(
                f"Skipped {counted(len(skipped), 'row')} of units, totals or remarks, starting at "
                f"{self.table.place(first)}: {quoted(' '.join(first.filled))}."
            )
        if not self.body:
            raise self.refusal("There are no rows below this header. Add them.")
        for row in self.body:
            if len(row.cells) > len(cells) and any(row.texts[len(cells) :]):
                raise self.table.refusal(
                    row,
                    None,
                    f"There are {len(row.cells)} cells under {len(cells)} headers. Put quotes "
                    f"around a value that contains {self.table.delimiter!r}, or add a header.",
                )

    def note_unused(self) -> None:
        unused = [
            header
            for column, (header, role) in enumerate(zip(self.headers, self.roles, strict=True))
            if not role and (self.header.text(column) or self.sample(column))
        ]
        if unused:
            where = f" of {quoted(self.table.sheet)}" * bool(self.table.sheet)
            self.table.note(f"These columns{where} were ignored: {listed(unused, most=20)}.")

    def _name_columns(self, vocabulary: Vocabulary) -> None:
        texts = self.header.texts
        self.__dict__.pop("headers", None)
        roles = {column: role for role, column in assign_roles(texts, vocabulary).items()}
        self.roles = [roles.get(column, "") for column in range(len(texts))]
        self.units = [header_of(text).unit for text in texts]

    def _is_subtotal(self, row: TableRow, keys: list[int]) -> bool:
        words = header_of(next(iter(row.filled), "")).words
        unkeyed = len(row.filled) > 1 and not any(map(row.text, keys))
        return unkeyed and not _SUMMARIES.isdisjoint(words)

    def _sums_up(self, row: TableRow) -> bool:
        """Whether each number in the last row is the sum of those above it."""

        def value(row: TableRow, column: int) -> float:
            text = row.text(column).replace(",", ".")
            return float(text) if re.fullmatch(r"\d+\.?\d*", text, re.ASCII) else 0

        columns = [column for column, text in enumerate(row.texts) if text]
        return len(self.body) > 2 and all(
            is_number(row.cell(c))
            and math.isclose(value(row, c), sum(value(above, c) for above in self.body[:-1]))
            for c in columns
        )

    def _takes_units(self, row: TableRow) -> bool:
        units = {column: unit_named(text) for column, text in enumerate(row.texts)}
        bracketed = all(text[0] in "([" or text == "-" for text in row.filled)
        if any(map(is_number, row.cells)) or not (bracketed or any(units.values())):
            return False
        self.units = [units.get(column) or unit for column, unit in enumerate(self.units)]
        return True

    def _is_footer(self, row: TableRow) -> bool:
        filled = row.filled
        labels = self.columns("job", "product", "operation", "machine", "from")
        if labels and not any(map(row.text, labels)) and self._sums_up(row):
            return True
        if len(filled) <= 1:  # a remark is a phrase; a lone name or number is a row cut short
            named = len(self.body) > 1 and set(filled) & set(self.body[-2].texts)
            return not filled or (" " in filled[0] and not named)
        apart = len(self.body) > 1 and row.number > self.body[-2].number + 1
        prose = apart and " " in filled[0] and not any(map(is_number, filled))
        if len(filled) == 2 and (prose or _KEY.fullmatch(filled[0])):
            return True
        # A job may be called Total too: then its row names a machine, or goes on from another.
        first = row.texts.index(filled[0])
        keys = (self.column("machine"), self.column("to"))
        keyed = any(row.text(column) for column in keys if column != first)
        continued = len(self.body) > 1 and self.body[-2].text(first) == filled[0]
        starts = row.text(self.column("operation")) == "1"
        return is_total(filled[0]) and not (keyed or continued or starts)


def is_total(text: str) -> bool:
    return header_of(text).core in _TOTALS


def _is_header_word(text: str) -> bool:
    header = header_of(text)
    known = not header.core or known_words([text]) > 0
    return bool(header.words) and known and not unit_named(text)


def _span(texts: list[str]) -> int:
    """The filled cells, not counting the first, which a header may leave empty."""
    return sum(map(bool, texts[1:]))


def _is_comment(row: TableRow) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first.startswith("# ") and not any(map(is_number, row.cells))
