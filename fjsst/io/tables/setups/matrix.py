"""Setups or transport times as a labelled matrix, or as one for each machine."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Protocol

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import Table, TableRow, is_number
from fjsst.io.tables.frame import HEADER_ROWS, is_total
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.setups.layouts import (
    Layout,
    Strip,
    corner_column,
    machines_in,
    titled_machines,
    titled_unit,
)
from fjsst.io.tables.words import SETUP_WORDS


class KnownLabels(Protocol):
    """What a matrix may be labelled with."""

    def knows(self, label: str, /) -> bool: ...


def read_matrix(table: Table, labels: KnownLabels, machines: Machines) -> Layout:
    """One matrix, or one per machine: under titles, or with a column that names the machine."""
    layout = Layout(table, is_matrix=True)
    rows = table.rows
    start = _first_header(table, labels)
    header = rows[start]
    titles = [text for row in rows[:start] for text in row.filled]
    side, machine_column = _label_columns(rows[start:], machines, labels)
    corner = " ".join(header.texts[: side + 1])
    if [text.casefold() for text in titles[-1:]] == ["from"]:  # a caption over the columns
        corner = f"to from {corner}"
    _describe(layout, corner, [table.sheet, *titles])
    # R writes no corner cell, so that its header starts one column early.
    shift = int(bool(table.delimiter) and len(rows[start + 1].cells) == len(header.cells) + 1)
    shift *= labels.knows(header.text(0))
    own = {text for text in header.texts[side + 1 - shift :] if text}
    totals = {c for c, text in enumerate(header.texts) if is_total(text) and not labels.knows(text)}
    if len(header.filled) > len(set(header.filled)) + 1:
        cause = "The labels repeat along this row. Put each machine's matrix below the one before."
        raise table.refusal(header, None, cause)
    on = titled_machines(table.sheet, machines)
    targets: dict[int, str] = {}
    for position, row in enumerate(rows):
        heads = position == start or (position > start and _repeats(row, side, own, labels))
        if heads:
            named = titled_machines(row.text(side), machines)
            on = named or on
            columns = (c for c in range(side + 1 - shift, len(row.cells)) if row.text(c))
            targets = {c + shift: layout.label(row, c) for c in columns if c not in totals}
        elif position < start or _is_caption(row, side, own, labels):
            named = titled_machines(" ".join(row.filled), machines)
            on = named or on
            if not named and position > start:
                table.note(f"Skipped {table.place(row)}: {quoted(' '.join(row.filled))}.")
        else:
            if machine_column is not None and (row.text(machine_column) or not layout.strips):
                on = machines_in(table, row, machine_column, machines)
            for column in sorted(set(_strays(row, side, targets)) - totals):
                raise table.refusal(row, column, "This column has no label. Add one above it.")
            layout.strips.append(Strip(row, on, layout.label(row, side), targets))
    return layout


def _first_header(table: Table, labels: KnownLabels) -> int:
    pairs = list(pairwise(table.rows[:HEADER_ROWS]))
    for position, (row, below) in enumerate(pairs):
        # Unknown labels with small numbers beside them are no header, though 1 may name a job.
        labelled_above = (
            position and row.text(0) and row.text(0) in pairs[position - 1][0].texts[1:]
        )
        if _is_matrix_header(row, below, labels) and not labelled_above:
            return position
    for position, (row, below) in enumerate(pairs):  # its unknown labels are refused by name later
        if len(row.cells) > 1 < len(below.filled) and all(map(is_number, below.filled[1:])):
            return position
    raise table.refusal(
        table.rows[0],
        None,
        "Setups must be a list with the headers from, to and setup, or a matrix with labels above "
        "and beside it; transport times likewise.",
    )


def _is_matrix_header(row: TableRow, below: TableRow, labels: KnownLabels) -> bool:
    texts = [text for text in row.texts[1:200] if text]
    if corner_column(row) is not None:
        return True
    wide_enough = len(below.filled) <= len(row.filled) + 2
    return wide_enough and 2 * sum(map(labels.knows, texts)) >= max(len(texts), 1)


def _label_columns(
    rows: list[TableRow], machines: Machines, labels: KnownLabels
) -> tuple[int, int | None]:
    """The column of the row labels, and the one before it where that names the machine."""
    header, first = rows[:2]
    if (corner := corner_column(header)) is not None:
        named = corner and header_of(header.text(corner - 1)).core in SETUP_WORDS["machine"]
        return corner, corner - 1 if named else None
    left = next(c for c, text in enumerate([*first.texts, "end"]) if text)
    second = header.text(left + 1)
    spare = not labels.knows(second) and (not second or "from" in header_of(second).words)
    if header_of(header.text(left)).core in SETUP_WORDS["machine"] and not labels.knows(second):
        return left + 1, left
    if spare and labels.knows(first.text(left + 1)):  # a caption, or the machine, beside the labels
        return left + 1, left if machines.knows(first.text(left)) else None
    return left, None


def _describe(layout: Layout, corner: str, titles: list[str]) -> None:
    words = header_of(corner).words
    layout.hint = corner if len(words) > 1 else " ".join([corner, *titles])
    named = [side for word in words for side in ("from", "to") if word in SETUP_WORDS[side]]
    layout.transposed = "to" in named and "from" in named[named.index("to") :]
    sides = ("columns", "rows") if layout.transposed else ("rows", "columns")
    if "from" not in words or layout.transposed:
        layout.table.note("The matrix was read as going from the {} to the {}.".format(*sides))
    layout.unit = titled_unit(corner, *titles)


def _repeats(row: TableRow, side: int, own: set[str], labels: KnownLabels) -> bool:
    """Whether a row heads the next machine's matrix."""
    if row.text(side + 1) not in own or row.text(side) in own or labels.knows(row.text(side)):
        return False
    return set(row.texts[side + 1 :]) - {""} == own


def _is_caption(row: TableRow, side: int, own: set[str], labels: KnownLabels) -> bool:
    if labels.knows(row.text(side)):
        return False
    if is_total(row.text(side)):
        return True
    if row.text(side) in own:
        return False
    return not any(map(is_number, row.cells[side + 1 :])) and len(row.filled) <= 2


def _strays(row: TableRow, side: int, targets: dict[int, str]) -> Iterator[int]:
    if len(row.cells) > side + 1 + len(targets):
        columns = range(side + 1, len(row.cells))
        yield from (c for c in columns if c not in targets and is_number(row.cells[c]))
