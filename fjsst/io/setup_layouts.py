"""The two layouts of a setup table: a from/to list, and a labelled matrix."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from fjsst.io.frame import HEADER_ROWS, Frame, is_total
from fjsst.io.headers import SETUP_WORDS, conversion, header_of
from fjsst.io.machine_names import Machines
from fjsst.io.messages import listed, quoted
from fjsst.io.operation_columns import MACHINE_TIMES
from fjsst.io.setup_labels import Labels, Spot
from fjsst.io.tables import DASHES, Row, Table, is_number

ROLES = (*SETUP_WORDS, "from step", "to step", MACHINE_TIMES)

_ALL_MACHINES = {"", "*", "all", "any", "all machines"} | DASHES
_SETUP_WORD = re.compile(r"set[ -]?up|change[ -]?over|r[üu]e?st|przezbroj", re.I)
_TITLE_WORDS = re.compile(
    r"^(?:(?:set[ -]?ups?|change[ -]?overs?|times?|matrix|on|for|machine)\b[ :_-]*)+", re.I
)


class Strip(NamedTuple):
    """A row's setups: from `source` to each of `targets` (by column), on `machines` or on all."""

    row: Row
    machines: list[int] | None
    source: str
    targets: dict[int, str]


@dataclass
class Layout:
    table: Table
    strips: list[Strip] = field(default_factory=list)
    spots: dict[str, Spot] = field(default_factory=dict)
    hint: str = ""
    factor: float = 1
    unit: str = ""
    is_matrix: bool = False
    transposed: bool = False

    def label(self, row: Row, column: int, step: int | None = None) -> str:
        """The label in a cell. Where `step` is a column too, the two name an operation."""
        if not (text := row.text(column)):
            raise self.table.refusal(row, column, "The label is missing. Add it.")
        if row.text(step):
            text += f".{row.text(step)}"
        if text not in self.spots:
            self.spots[text] = Spot(self.table, row, column)
        return text


def named_as_setups(table: Table) -> bool:
    return bool(_SETUP_WORD.search(table.sheet))


def looks_like_setups(table: Table, labels: Labels) -> bool:
    """For a sheet whose name does not say."""
    if is_list(Frame.find(table, SETUP_WORDS)):
        return True
    pairs = pairwise(table.rows[:HEADER_ROWS])
    return any(
        _is_matrix_header(row, below, labels) and labels.knows(next(iter(below.filled), ""))
        for row, below in pairs
    )


def list_columns(table: Table, machines: Machines, choices: Mapping[str, str]) -> Frame:
    frame = Frame.find(table, SETUP_WORDS)
    cores = [header_of(text).core for text in frame.header.texts]
    for side in ("from", "to"):
        steps = [f"{side} {word}" for word in ("step", "operation", "op")]
        if f"{side} job" in cores and (step := next((s for s in steps if s in cores), None)):
            frame.roles[cores.index(f"{side} job")] = side
            frame.roles[cores.index(step)] = f"{side} step"
    frame.choose(choices, ROLES, MACHINE_TIMES)
    free = [c for c, role in enumerate(frame.roles) if not role and frame.headers[c] not in choices]
    numeric = [c for c in free if (texts := frame.sample(c)) and all(map(is_number, texts))]
    if not {"from", "to"} <= set(frame.roles) or "setup" in frame.roles:
        return frame
    for column in free:
        if machines.knows(frame.header.text(column)):
            frame.roles[column] = MACHINE_TIMES
    if MACHINE_TIMES not in frame.roles and len(numeric) == 1:
        frame.roles[numeric[0]] = "setup"
        table.note(f"The column {quoted(frame.headers[numeric[0]])} was taken to be the setup.")
    return frame


def is_list(frame: Frame) -> bool:
    roles = set(frame.roles)
    timed = bool(roles & {"setup", MACHINE_TIMES})
    return {"from", "to"} <= roles and timed and _corner(frame.header) is None


def read_list(frame: Frame, machines: Machines, unit: str) -> Layout:
    frame.check_roles(MACHINE_TIMES)
    frame.trim()
    frame.note_unused()
    table = frame.table
    source, target = map(frame.roles.index, ("from", "to"))
    own = {
        column: machines.find(table, frame.header, column, whole=True)
        for column, role in enumerate(frame.roles)
        if role == MACHINE_TIMES
    }
    time = min(own) if own else frame.roles.index("setup")
    hint = f"{frame.header.text(source)} {frame.header.text(target)}"
    layout = Layout(table, hint=hint, factor=frame.factor(time, unit), unit=frame.units[time])
    default, column = _titled_machines(table.sheet, machines), frame.column("machine")
    from_step, to_step = frame.column("from step"), frame.column("to step")
    for row in frame.body:
        on = default if column is None else _machines_in(table, row, column, machines)
        before, after = layout.label(row, source, from_step), layout.label(row, target, to_step)
        for cell, ids in own.items() or [(time, on)]:
            layout.strips.append(Strip(row, ids, before, {cell: after}))
    return layout


def read_matrix(table: Table, labels: Labels, machines: Machines, unit: str) -> Layout:
    """One matrix, or one per machine: under titles, or with a column that names the machine."""
    layout = Layout(table, is_matrix=True)
    rows = table.rows
    start = _first_header(table, labels)
    header = rows[start]
    titles = [text for row in rows[:start] for text in row.filled]
    side, machine_column = _label_columns(rows[start:], machines, labels)
    corner = " ".join(header.texts[: side + 1])
    _describe(layout, corner, [table.sheet, *titles], unit)
    # R writes no corner cell, so that its header starts one column early.
    shift = int(bool(table.delimiter) and len(rows[start + 1].cells) == len(header.cells) + 1)
    shift *= labels.knows(header.text(0))
    own = {text for text in header.texts[side + 1 - shift :] if text}
    on = _titled_machines(table.sheet, machines)
    targets: dict[int, str] = {}
    for position, row in enumerate(rows):
        heads = position == start or (position > start and _repeats(row, side, own, labels))
        if heads:
            named = _titled_machines(row.text(side), machines)
            on = named or on
            columns = (c for c in range(side + 1 - shift, len(row.cells)) if row.text(c))
            targets = {column + shift: layout.label(row, column) for column in columns}
        elif position < start or _is_caption(row, side, own, labels):
            named = _titled_machines(" ".join(row.filled), machines)
            on = named or on
            if not named and position > start:
                table.note(f"Skipped {table.place(row)}: {quoted(' '.join(row.filled))}.")
        else:
            if machine_column is not None and (row.text(machine_column) or not layout.strips):
                on = _machines_in(table, row, machine_column, machines)
            for column in _strays(row, side, targets):
                raise table.refusal(row, column, "This column has no label. Add one above it.")
            layout.strips.append(Strip(row, on, layout.label(row, side), targets))
    return layout


def _corner(row: Row) -> int | None:
    """The column of a cell such as "From / to", which marks a matrix beyond doubt."""
    words = (set(header_of(text).words) for text in row.texts[:3])
    found = next((column for column, own in enumerate(words) if {"from", "to"} <= own), None)
    return found if len(row.filled) > 1 else None


def _first_header(table: Table, labels: Labels) -> int:
    pairs = list(pairwise(table.rows[:HEADER_ROWS]))
    for position, (row, below) in enumerate(pairs):
        if _is_matrix_header(row, below, labels):
            return position
    for position, (row, below) in enumerate(pairs):  # its unknown labels are refused by name later
        if len(row.cells) > 1 < len(below.filled) and all(map(is_number, below.filled[1:])):
            return position
    raise table.refusal(
        table.rows[0],
        None,
        "Setups must be a list with the headers from, to and setup, or a matrix with labels above "
        f"and beside it, such as {listed(labels.names['job'])}.",
    )


def _is_matrix_header(row: Row, below: Row, labels: Labels) -> bool:
    texts = [text for text in row.texts[1:200] if text]
    if _corner(row) is not None:
        return True
    wide_enough = len(below.filled) <= len(row.filled) + 2
    return wide_enough and 2 * sum(map(labels.knows, texts)) >= max(len(texts), 1)


def _label_columns(rows: list[Row], machines: Machines, labels: Labels) -> tuple[int, int | None]:
    """The column of the row labels, and the one before it where that names the machine."""
    header, first = rows[:2]
    if (corner := _corner(header)) is not None:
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


def _describe(layout: Layout, corner: str, titles: list[str], unit: str) -> None:
    words = header_of(corner).words
    layout.hint = corner if len(words) > 1 else " ".join([corner, *titles])
    layout.transposed = "to" in words and "from" in words[words.index("to") :]
    sides = ("columns", "rows") if layout.transposed else ("rows", "columns")
    if "from" not in words or layout.transposed:
        layout.table.note("Setups were read as going from the {} to the {}.".format(*sides))
    layout.unit = next(filter(None, (header_of(text).unit for text in (corner, *titles))), "")
    layout.factor = conversion(layout.unit, unit)
    if layout.factor != 1:
        layout.table.note(f"The setups were converted from {layout.unit} to {unit}.")


def _repeats(row: Row, side: int, own: set[str], labels: Labels) -> bool:
    """Whether a row heads the next machine's matrix."""
    if row.text(side + 1) not in own or row.text(side) in own or labels.knows(row.text(side)):
        return False
    return set(row.texts[side + 1 :]) - {""} == own


def _is_caption(row: Row, side: int, own: set[str], labels: Labels) -> bool:
    if row.text(side) in own or labels.knows(row.text(side)):
        return False
    if is_total(row.text(side)):
        return True
    return not any(map(is_number, row.cells[side + 1 :])) and len(row.filled) <= 2


def _strays(row: Row, side: int, targets: dict[int, str]) -> Iterator[int]:
    if len(row.cells) > side + 1 + len(targets):
        columns = range(side + 1, len(row.cells))
        yield from (c for c in columns if c not in targets and is_number(row.cells[c]))


def _titled_machines(title: str, machines: Machines) -> list[int] | None:
    """The machine of a title such as "Setups on Saw"."""
    for text in (title, _TITLE_WORDS.sub("", title.replace("_", " ")).strip(" :()")):
        if found := machines.get(text):
            return found
    return None


def _machines_in(table: Table, row: Row, column: int, machines: Machines) -> list[int] | None:
    text = row.text(column)
    if text.casefold() in _ALL_MACHINES and not machines.knows(text):
        return None
    return machines.find(table, row, column)
