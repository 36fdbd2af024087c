"""The columns of lists of setups and transport times, and what the setups' labels refer to."""

from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from fjsst.io.mapping import IGNORE, setting
from fjsst.io.messages import listed
from fjsst.io.tables import words
from fjsst.io.tables.cells import DASHES, folded, is_number
from fjsst.io.tables.frame import HEADER_ROWS
from fjsst.io.tables.headers import header_of, unit_named
from fjsst.io.tables.operations.machine_names import Machines, split_list
from fjsst.io.tables.operations.steps import split_label
from fjsst.io.tables.propose.leftovers import is_description, is_unknown
from fjsst.io.tables.propose.proposal import IN_QUESTION, Proposal
from fjsst.io.tables.roles import (
    JOINT,
    MACHINE_TIMES,
    MACHINES,
    MAIN_TABLES,
    OWNERS,
    SETUPS,
    TIME_UNIT,
    TRANSPORT,
    WORK_TABLES,
)
from fjsst.io.tables.setups.labels import Labels, machine_end
from fjsst.io.tables.setups.layouts import corner_column
from fjsst.model import Instance

_MOST_COLUMNS = 60  # that are tried as families; further ones are machines of a wide table


class KnownNames:
    """The names of jobs, families and machines, as far as they can be told before building."""

    def __init__(
        self, tables: Sequence[Proposal], main: Proposal | None, instance: Instance | None
    ) -> None:
        self._tables, self._main, self._instance = tables, main, instance

    def is_label(self, text: str) -> bool:
        if self._instance:
            return self._instance_labels.knows(text)
        names = [text, *(split_label(text) or ())[:1]]
        return machine_end(text) is not None or any(folded(n) in self._labels for n in names)

    def is_machine(self, text: str) -> bool:
        return folded(text) in self._machines

    @cached_property
    def _instance_labels(self) -> Labels:
        assert self._instance
        return Labels(self._instance)

    @cached_property
    def _labels(self) -> set[str]:
        labels: set[str] = set()
        for table in self._tables:
            for column in _label_columns(table):
                values = table.values(column)
                labels |= values | {pair[0] for pair in map(split_label, values) if pair}
        return labels

    @cached_property
    def _machines(self) -> set[str]:
        if self._instance:
            return set(Machines.of(self._instance, {}).spellings)
        cells = {v for t in self._tables for c in t.columns("machine", "type") for v in t.values(c)}
        if self._main and not self._main.has("machine"):
            cells |= {
                self._main.header.text(c)
                for c in self._main.columns("", MACHINE_TIMES)
                if self._main.holds_numbers(c)
            }
        return {folded(name) for cell in cells for name in [cell, *split_list(cell)]}


def find_columns(tables: Sequence[Proposal], instance: Instance | None) -> dict[str, str]:
    """Give roles to the columns of each list. Returns the settings that follow from its labels."""
    work = [table for table in tables if table.role in WORK_TABLES]
    main = next((table for table in work if table.role in MAIN_TABLES), None)
    known = KnownNames([*work, *(t for t in tables if t.role == MACHINES)], main, instance)
    for table in tables:
        if table.role in (SETUPS, TRANSPORT):
            _find_list(table, "setup" if table.role == SETUPS else "duration", known)
    setups = [table for table in tables if table.role == SETUPS]
    return _find_families(setups, work) if setups and work else {}


def _find_list(table: Proposal, time: str, known: KnownNames) -> None:
    cores = [table.head(column).core for column in range(len(table.roles))]
    for side in ("from", "to"):
        steps = [f"{side} {word}" for word in ("step", "operation", "op")]
        if f"{side} job" in cores and (step := next((s for s in steps if s in cores), None)):
            table.assign(cores.index(f"{side} job"), side, "Its header says so.")
            table.assign(cores.index(step), f"{side} step", "Its header says so.")
    if not table.has("from", "to") and table.has(time):
        _find_pair(table, time, known)
    chosen = any(map(table.is_chosen, table.columns("from", "to")))
    if not (table.has("from") and table.has("to")) or (
        corner_column(table.header) is not None and not chosen
    ):
        table.roles, table.evidence = [IGNORE] * len(table.roles), {}  # it is a matrix
        return
    for column in table.open:
        texts = table.given(column)
        if table.head(column).core in ("unit", "units", "uom", "time unit") and any(
            map(unit_named, texts)
        ):
            table.assign(column, TIME_UNIT, "It holds units of time.")
        elif (
            table.role == SETUPS
            and not table.has(time)
            and known.is_machine(table.header.text(column))
        ):
            table.assign(column, MACHINE_TIMES, "Its header is a machine.")
    named = [c for c in table.open if table.given(c) and not table.holds_numbers(c)]
    named = [c for c in named if all(map(known.is_machine, table.given(c)))]
    if table.role == SETUPS and not table.has("machine") and len(named) == 1:
        table.assume(named[0], "machine")
    if not table.has(time, MACHINE_TIMES):
        numeric = [column for column in table.open if table.holds_numbers(column)]
        if len(numeric) == 1 and is_unknown(table, numeric[0]):
            table.assume(numeric[0], time)
        else:
            answers = [table.answer(f"The column {table.label(c)}", {c: time}) for c in numeric]
            answers.append(table.table_answer("None: leave the table out", IGNORE))
            table.ask(f"No column gives the {time}. {table.found()} Which is it?", *answers)


def _find_pair(table: Proposal, time: str, known: KnownNames) -> None:
    """Two columns of labels before the time, under headers such as "Job i" and "Job j"."""
    knows = known.is_label if table.role == SETUPS else known.is_machine
    before = [c for c in table.open if c < table.roles.index(time) and table.given(c)]
    pair = [column for column in before if any(map(knows, table.given(column)))]
    if len(pair) == 2:
        for column, side in zip(pair, ("from", "to"), strict=True):
            table.assign(column, side, "It is one of two columns of labels.")
        source, target = map(table.label, pair)
        table.table.note(f"The times were read as going from {source} to {target}.")


def _label_columns(table: Proposal, any_numbers: bool = False) -> list[int]:
    """The columns whose values a table of setups might use as its labels."""

    def fits(column: int) -> bool:
        if role := table.roles[column]:
            worded = role == "operation" and not table.holds_numbers(column)
            return worded or role in (*OWNERS, JOINT, "family", "name")
        if table.is_chosen(column) or not table.given(column):
            return False
        header = table.head(column)
        coded = is_description(header) or (any_numbers and is_unknown(table, column))
        return (coded and not header.has(words.MONEY)) or not table.holds_numbers(column)

    return list(filter(fits, range(min(len(table.roles), _MOST_COLUMNS))))


def _labels_of(table: Proposal) -> tuple[set[str], set[str]]:
    """The labels of a table of setups, and the words that may say what they are."""
    if sides := table.columns("from", "to"):
        labels = {value for column in sides for value in table.values(column)}
        return labels, {word for column in sides for word in table.head(column).words}
    rows = table.table.rows
    above = {
        folded(text)
        for row in rows[:HEADER_ROWS]
        if not is_number(row.cells[-1])
        for text in row.filled
    }
    above |= {folded(text) for text in table.header.filled}
    beside = {folded(row.text(column)) for row in rows for column in (0, 1)}
    corner = header_of(f"{table.table.title} {' '.join(table.header.texts[:2])}")
    return above & beside, set(corner.words)


class _LabelFit(NamedTuple):
    """How well a column's values fit the labels of the setups. A greater tuple fits better."""

    covered: bool
    named_words: int  # of its header, where the setups' headers have them all
    share: float
    is_usual: bool  # the job or the family


def _find_families(setups: Sequence[Proposal], work: Sequence[Proposal]) -> dict[str, str]:
    """Families may stand under any header, such as "SKU": the setups' own labels show which."""
    found = [_labels_of(table) for table in setups]
    labels = {label for own, _ in found for label in own if machine_end(label) is None}
    hint = {word for _, own in found for word in own} - {"from", "to", "setup", "setups"}
    fits = [
        (fit, table, column)
        for table in work
        for column in _label_columns(table, any_numbers=True)
        if (fit := _fit(table, column, labels, hint)).share
    ]
    if not fits or any(table.is_chosen(c) for table in work for c in table.columns("family")):
        return {}
    (best, table, column), *others = sorted(fits, key=itemgetter(0), reverse=True)
    role = table.roles[column]
    is_job = role in ("job", JOINT) or (
        role in OWNERS and not any(t.has("job", JOINT) for t in work)
    )
    if is_job or role == "family":
        return (
            {"setups_by": "family"}
            if role == "family" and best.named_words and best.covered
            else {}
        )
    # Numbers match by chance: types 1 and 2 are also the jobs 1 and 2.
    rivals = [
        (other, c)
        for fit, other, c in others
        if fit == best or (other.roles[c] == "job" and labels <= other.values(c))
    ]
    if not role and not best.named_words and rivals:
        _ask_about_labels(table, column, *rivals[0], labels)
        return {}
    if table.holds_numbers(column) and not (best.covered or best.named_words):
        return {}
    for other in work:
        for rival in other.columns("family"):
            other.assign(rival, IGNORE, "The setups go by another column.")
    table.table.note(f"The setups' labels are the values of {table.label(column)}.")
    if role:
        return {"setups_by": "product" if role in OWNERS else "name"}
    table.assign(column, "family", "The setups' labels are its values.")
    return {"setups_by": "family"}


def _fit(table: Proposal, column: int, labels: set[str], hint: set[str]) -> _LabelFit:
    values, named = table.values(column) - DASHES, set(table.head(column).core.split())
    share = len(values & labels) / max(len(values | labels), 1)
    usual = table.roles[column] in ("job", "family")
    return _LabelFit(values <= labels, len(named) * (named <= hint), share, usual)


def _ask_about_labels(
    table: Proposal, column: int, other: Proposal, rival: int, labels: set[str]
) -> None:
    if other.roles[rival] == "job":
        second = setting("The jobs", "setups_by", "job")
    else:
        second = other.answer(f"The column {other.label(rival)}", {rival: "family"})
    by_family = setting("", "setups_by", "family").change
    first = table.answer(f"The column {table.label(column)}", {column: "family"})
    table.evidence[column] = IN_QUESTION
    table.ask(
        f"What do the setups' labels ({listed(sorted(labels), most=3)}) refer to?",
        first._replace(change=first.change | by_family),
        second._replace(change=second.change | table.answer("", {column: IGNORE}).change),
        column=column,
    )
