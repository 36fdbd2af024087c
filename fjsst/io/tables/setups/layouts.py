"""What lists and matrices of setups share: the form they are read into, and their machines."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import DASHES, Spot, Table, TableRow
from fjsst.io.tables.headers import header_of, unit_named
from fjsst.io.tables.operations.machine_names import Machines, split_list

_ALL_MACHINES = {"", "*", "all", "any", "all machines"} | DASHES
_MARKED_WORD = re.compile(r"[(\[][a-z]+\.?[)\]]|(?<=\bin )[a-z]+s\b|(?<=\bin )min\b", re.I)
_TITLE_WORD = re.compile(
    r"set-?ups?|change-?overs?|set|ups?|sdst|times?|matrix|on|for|of|in|machine|-", re.I
)


class Strip(NamedTuple):
    """A row's setups: from `source` to each of `targets` (by column), on `machines` or on all."""

    row: TableRow
    machines: list[int] | None
    source: str
    targets: dict[int, str]


@dataclass
class Layout:
    """The times of a list or a matrix, row by row, and where each label first stands."""

    table: Table
    strips: list[Strip] = field(default_factory=list)
    spots: dict[str, Spot] = field(default_factory=dict)
    hint: str = ""
    unit: str = ""
    is_matrix: bool = False
    transposed: bool = False

    def label(self, row: TableRow, column: int, step: int | None = None) -> str:
        """The label in a cell. Where `step` is a column too, the two name an operation."""
        if not (text := row.text(column)):
            raise self.table.refusal(row, column, "The label is missing. Add it.")
        if row.text(step):
            text += f".{row.text(step)}"
        if text not in self.spots:
            self.spots[text] = Spot(self.table, row, column)
        return text


def corner_column(row: TableRow) -> int | None:
    """The column of a cell such as "From / to", which marks a matrix beyond doubt."""
    words = (set(header_of(text).words) for text in row.texts[:3])
    found = next((column for column, own in enumerate(words) if {"from", "to"} <= own), None)
    return found if len(row.filled) > 1 else None


def titled_unit(*titles: str) -> str:
    """The unit in "Setups (min)" or "Setups in minutes, as of May"."""
    for title in titles:
        marked = map(unit_named, _MARKED_WORD.findall(title[:200]))
        if unit := next(filter(None, marked), "") or header_of(title).unit:
            return unit
    return ""


def titled_machines(title: str, machines: Machines) -> list[int] | None:
    """The machine of a title such as "Setups on Saw"."""
    if found := machines.get(title):
        return found
    words = list(re.finditer(r"[^\s_:()\[\]]+", title[:200]))
    telling = [
        at
        for at, word in enumerate(words)
        if not (_TITLE_WORD.fullmatch(word[0]) or unit_named(word[0]))
    ]
    if not telling:
        return machines.get(words[-1][0]) if words else None
    for first in words[: telling[0] + 1]:  # its name may hold such words too: "Milling machine"
        for last in reversed(words[telling[-1] :]):
            name = title[first.start() : last.end()]
            if found := machines.get(name) or machines.get(name.replace("_", " ")):
                return found
    return machines.get(re.sub(r"(?i)^(?:set-?ups?|change-?overs?)-", "", title))


def machines_in(table: Table, row: TableRow, column: int, machines: Machines) -> list[int] | None:
    """The machines that a cell names; None for all."""
    text = row.text(column)
    if text.casefold() in _ALL_MACHINES and not machines.knows(text):
        return None
    if (
        text
        and not any(map(machines.knows, [text, *split_list(text)]))
        and _names_all(table, column, machines)
    ):
        table.note(
            f"Rows for machines that the plan does not use were skipped, such as {quoted(text)}."
        )
        return []
    return machines.find(table, row, column)


def _names_all(table: Table, column: int, machines: Machines) -> bool:
    """Whether a column has every machine of the plan, so that a further name is hardly a slip."""
    named = {m for text in table.distinct(column) for m in machines.get(text) or ()}
    return len(named) == len(machines.names)
