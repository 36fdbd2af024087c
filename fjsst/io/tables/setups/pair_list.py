"""Setups or transport times as a list of from, to and time."""

from fjsst.io.tables.frame import HEADER_ROWS, Frame
from fjsst.io.tables.headers import unit_named
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.roles import MACHINE_TIMES, TIME_UNIT
from fjsst.io.tables.setups.layouts import Layout, Strip, machines_in, titled_machines, titled_unit


def read_list(frame: Frame, machines: Machines) -> Layout:
    table = frame.table
    above = (row for row in table.rows[:HEADER_ROWS] if row.number < frame.header.number)
    titles = [*(" ".join(row.filled) for row in above), table.sheet]
    listed_unit = _unit_in_column(frame)
    source, target = map(frame.roles.index, ("from", "to"))
    own = {
        column: machines.find(table, frame.header, column, whole=True)
        for column in frame.columns(MACHINE_TIMES)
    }
    time = min(own) if own else frame.columns("setup", "duration")[0]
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
    for column in frame.columns(TIME_UNIT):
        rows = {unit_named(row.text(column)): row for row in frame.body if row.text(column)}
        if len(rows) > 1:
            cause = "The setups are in several units. Convert them to one."
            raise frame.table.refusal(list(rows.values())[1], column, cause)
        return next(iter(rows), "")
    return ""


def _heads_groups(texts: list[str]) -> bool:
    """Whether each machine is named once, above its rows. Else an empty cell means all machines."""
    given = [text for text in texts if text]
    return bool(texts[0]) and 1 < len(given) == len(set(given)) and not all(texts[: len(given)])
