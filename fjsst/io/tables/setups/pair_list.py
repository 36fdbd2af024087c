"""Setups as a list of from, to and setup."""

from collections.abc import Callable, Mapping

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import Table, is_number
from fjsst.io.tables.frame import HEADER_ROWS, Frame
from fjsst.io.tables.headers import SETUP_WORDS, header_of, unit_named
from fjsst.io.tables.operations.columns import MACHINE_TIMES, TIME_UNIT
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.setups.labels import Labels
from fjsst.io.tables.setups.layouts import (
    ROLES,
    Layout,
    Strip,
    corner_column,
    machines_in,
    titled_machines,
    titled_unit,
)


def list_columns(
    table: Table, labels: Labels, machines: Machines, choices: Mapping[str, str]
) -> Frame:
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
    if not frame.columns("from", "to"):
        _find_pair(frame, free, labels)
    if not {"from", "to"} <= set(frame.roles):
        return frame
    named = [c for c in free if c not in numeric and _all_known(frame.sample(c), machines.knows)]
    if "setup" in frame.roles:
        if "machine" not in frame.roles and len(named) == 1 and not frame.roles[named[0]]:
            frame.assume(named[0], "machine")
        return frame
    for column in free:
        if machines.knows(frame.header.text(column)):
            frame.roles[column] = MACHINE_TIMES
    if MACHINE_TIMES not in frame.roles and len(numeric) == 1:
        frame.assume(numeric[0], "setup")
    return frame


def is_list(frame: Frame) -> bool:
    roles = set(frame.roles)
    timed = bool(roles & {"setup", MACHINE_TIMES})
    return {"from", "to"} <= roles and timed and corner_column(frame.header) is None


def read_list(frame: Frame, machines: Machines) -> Layout:
    frame.check_roles(MACHINE_TIMES)
    frame.trim()
    table = frame.table
    above = (row for row in table.rows[:HEADER_ROWS] if row.number < frame.header.number)
    titles = [*(" ".join(row.filled) for row in above), table.sheet]
    listed_unit = _unit_in_column(frame)
    frame.note_unused()
    source, target = map(frame.roles.index, ("from", "to"))
    own = {
        column: machines.find(table, frame.header, column, whole=True)
        for column in frame.columns(MACHINE_TIMES)
    }
    time = min(own) if own else frame.roles.index("setup")
    hint = f"{frame.header.text(source)} {frame.header.text(target)}"
    layout = Layout(table, hint=hint, unit=listed_unit or frame.units[time] or titled_unit(*titles))
    default = next(filter(None, (titled_machines(title, machines) for title in titles)), None)
    column = frame.column("machine")
    from_step, to_step = frame.column("from step"), frame.column("to step")
    frame.fill_down(source)
    if column is not None and _heads_groups([row.text(column) for row in frame.body]):
        frame.fill_down(column)
    for row in frame.body:
        on = default if column is None else machines_in(table, row, column, machines)
        before, after = layout.label(row, source, from_step), layout.label(row, target, to_step)
        for cell, ids in own.items() or [(time, on)]:
            layout.strips.append(Strip(row, ids, before, {cell: after}))
    return layout


def _unit_in_column(frame: Frame) -> str:
    """The unit that a column gives for every row; "" without such a column."""
    for column in filter(frame.holds_units, frame.columns("")):
        frame.roles[column] = TIME_UNIT
        rows = {unit_named(row.text(column)): row for row in frame.body if row.text(column)}
        if len(rows) > 1:
            cause = "The setups are in several units. Convert them to one."
            raise frame.table.refusal(list(rows.values())[1], column, cause)
        return next(iter(rows))
    return ""


def _find_pair(frame: Frame, free: list[int], labels: Labels) -> None:
    """Two columns of labels before the setup, under headers such as "Job i" and "Job j"."""
    before = [column for column in free if column < (frame.column("setup") or 0)]
    pair = [column for column in before if _all_known(frame.sample(column), labels.knows)]
    if len(pair) == 2:
        frame.roles[pair[0]], frame.roles[pair[1]] = "from", "to"
        source, target = (quoted(frame.headers[column]) for column in pair)
        frame.table.note(f"Setups were read as going from {source} to {target}.")


def _all_known(texts: list[str], knows: Callable[[str], bool]) -> bool:
    return bool(texts) and all(map(knows, texts))


def _heads_groups(texts: list[str]) -> bool:
    """Whether each machine is named once, above its rows. Else an empty cell means all machines."""
    given = [text for text in texts if text]
    return bool(texts[0]) and 1 < len(given) == len(set(given)) and not all(texts[: len(given)])
