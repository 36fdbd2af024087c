"""The roles proposed for one table, the evidence for each, and the questions that remain."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from fjsst.io.mapping import IGNORE, Answer, Question
from fjsst.io.messages import listed, quoted
from fjsst.io.reading import Columns
from fjsst.io.tables.cells import (
    ERROR,
    NO,
    UNCALCULATED,
    YES,
    TableRow,
    folded,
    is_number,
    stated_time,
)
from fjsst.io.tables.clock import EMPTY
from fjsst.io.tables.dates import looks_like_date
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import Header, header_of
from fjsst.io.tables.operations.offers import NOT_ELIGIBLE
from fjsst.io.tables.roles import COLUMN_ROLES
from fjsst.model import InputError

CHOSEN, IN_QUESTION = "It was chosen.", "This is in question."
_SAMPLE_ROWS = 200  # more make evidence surer, and wide tables slower
_ROWS_SHOWN = 6
_LONGEST_SHOWN = 60  # characters of a cell
_NUMBERS = re.compile(r"[\[(]?-?[.,]?\d[\d.,;/|\s%]*[\])]?(?: [a-z]{1,6})?")  # or a list


@dataclass(eq=False)
class Proposal(Frame):
    """A column is open until it has `evidence`, be that for a role or for ignoring it."""

    reason: str = ""  # for the table's own role
    evidence: dict[int, str] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    # Ignored for what they hold today, which a saved mapping must not settle for next week.
    unsaved: set[int] = field(default_factory=set)
    _samples: dict[int, list[str]] = field(default_factory=dict, repr=False)
    _values: dict[int, frozenset[str]] = field(default_factory=dict, repr=False)

    @property
    def open(self) -> list[int]:
        return [column for column in range(len(self.roles)) if column not in self.evidence]

    def head(self, column: int) -> Header:
        return header_of(self.header.text(column))

    @cached_property
    def header_words(self) -> frozenset[str]:
        return frozenset(word for text in self.header.texts for word in header_of(text).words)

    def label(self, column: int) -> str:
        return quoted(self.headers[column])

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def is_chosen(self, column: int) -> bool:
        return self.evidence.get(column) == CHOSEN

    def settle(self, role: str, reason: str) -> None:
        """Give the table its role, unless the user has."""
        if self.reason != CHOSEN:
            self.role, self.reason = role, reason

    def assign(self, column: int, role: str, evidence: str) -> None:
        """Give a column its role, unless the user has."""
        if not self.is_chosen(column):
            self.roles[column], self.evidence[column] = role, evidence

    def assume(self, column: int, role: str) -> None:
        self.assign(column, role, f"No other column can be the {role}.")
        self.table.note(f"The column {self.label(column)} was taken to be the {role}.")

    def pass_over(self, column: int, evidence: str) -> None:
        """Ignore a column for what its cells hold."""
        if not self.is_chosen(column):
            self.assign(column, IGNORE, evidence)
            self.unsaved.add(column)

    def reopen(self, column: int) -> None:
        if not self.is_chosen(column):
            self.roles[column] = IGNORE
            self.evidence.pop(column, None)

    def ask(self, text: str, *answers: Answer, column: int | None = None) -> None:
        self.questions.append(self.question(text, *answers, column=column))

    def ask_role(self, column: int, text: str, meanings: Mapping[str, str]) -> None:
        """Ask which of the roles in `meanings` a column has."""
        self.evidence[column] = IN_QUESTION
        answers = (self.answer(meaning, {column: role}) for role, meaning in meanings.items())
        self.ask(text, *answers, column=column)

    def choose(self, choices: Mapping[int, str]) -> None:
        """Apply the user's roles. A header that claims one of them for another column loses."""
        allowed = COLUMN_ROLES.get(self.role, {})
        for column, role in choices.items():
            if role and role not in allowed:
                raise InputError(
                    f"The column {self.label(column)} cannot be read as {quoted(role)}. In a table "
                    f"of {self.role or 'no use'}, the roles are {', '.join([*allowed, 'ignore'])}."
                )
        self.waived = frozenset(column for column, role in choices.items() if not role)
        taken = set(choices.values()) - {"job"}
        for column, role in enumerate(self.roles):
            if column in choices:
                self.roles[column], self.evidence[column] = choices[column], CHOSEN
            elif role and role in taken:
                self.assign(column, IGNORE, f"Another column was chosen as the {role}.")
            elif role:
                self.evidence[column] = "Its header says so."

    def given(self, column: int) -> list[str]:
        """Some of a column's values, from all over it, without marks for nothing."""
        if column not in self._samples:
            spread = self.body[:: len(self.body) // _SAMPLE_ROWS + 1]
            sample = list(_filled(spread, column))  # which may miss a column that is nearly empty
            self._samples[column] = sample or list(islice(_filled(self.body, column), _SAMPLE_ROWS))
        return self._samples[column]

    def values(self, column: int) -> frozenset[str]:
        """All of a column's values, folded."""
        if column not in self._values:
            texts = {row.text(column) for row in self.body}
            self._values[column] = frozenset(folded(text) for text in texts if text)
        return self._values[column]

    def holds_numbers(self, column: int) -> bool:
        """Whether most of its values are numbers or lengths of time."""
        texts = [text for text in self.given(column) if text not in NOT_ELIGIBLE]
        return bool(texts) and 2 * sum(map(_is_amount, texts)) >= len(texts)

    def holds_dates(self, column: int) -> bool:
        texts = self.given(column)
        return 2 * sum(map(looks_like_date, texts)) > len(texts)

    def holds_marks(self, column: int) -> bool:
        """Whether its cells only say yes or no."""
        return self.values(column) <= YES | NO and bool(self.values(column) & YES)

    def is_unique(self, *columns: int) -> bool:
        """Whether no two rows agree in these columns, and none leaves them to the row above."""
        keys = [tuple(map(row.text, columns)) for row in self.body]
        continued = any(not any(key) for key in keys[:-1])
        return len(set(keys)) == len(keys) and not continued

    def varies_within(self, column: int, owner: int) -> bool:
        """Whether a column has several values for one value of the `owner` column."""
        seen: dict[str, str] = {}
        name = ""
        for row in self.body:
            name = row.text(owner) or name
            if (text := row.text(column)) and seen.setdefault(name, text) != text:
                return True
        return False

    def found(self) -> str:
        return f"The headers are {listed(self.header.filled, most=12)}."

    def described(self) -> Columns:
        columns = range(len(self.roles))
        cells = (
            tuple(row.text(column)[:_LONGEST_SHOWN] for column in columns)
            for row in self.body[:_ROWS_SHOWN]
        )
        evidence = tuple(self.evidence.get(column, "") for column in columns)
        return Columns(
            self.name, self.role, self.reason, self.headers, tuple(self.roles), evidence, (*cells,)
        )


def _filled(rows: Sequence[TableRow], column: int) -> Iterator[str]:
    return (
        text for row in rows if row.cell(column) != "" and (text := row.text(column)) not in EMPTY
    )


def _is_amount(text: str) -> bool:
    if looks_like_date(text):
        return False
    if text in (ERROR, UNCALCULATED) or re.fullmatch(r"#[A-Z/0]+[!?A]", text):
        return True  # where a number was meant to be
    return bool(_NUMBERS.fullmatch(text[:200]) or is_number(text) or stated_time(text))
