"""Setups from tables: a second file, or sheets of the instance's workbook."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fjsst.io.messages import quoted
from fjsst.io.reading import Columns
from fjsst.io.tables.cells import DASHES, Table, is_number
from fjsst.io.tables.headers import conversion, finest_unit
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.setups.labels import END, START, Classes, Labels
from fjsst.io.tables.setups.layouts import Layout, Strip
from fjsst.io.tables.setups.matrix import looks_like_matrix, read_matrix
from fjsst.io.tables.setups.pair_list import is_list, list_columns, read_list
from fjsst.model import InputError, Instance, Setups
from fjsst.model.clock import unit_seconds
from fjsst.model.limits import check_setup_size
from fjsst.model.setups import SetupKind

_MISSING = -1.0
_BLANK = DASHES | {"", "x", "X"}


def with_setups(
    instance: Instance,
    tables: Sequence[Table],
    machines: Machines,
    choices: Mapping[str, str],
    columns: list[Columns],
) -> Instance:
    """The instance with these setups. A list's columns are added to `columns`."""
    if len(tables) == 1 and (bare := _unlabelled(tables[0], instance)):
        return instance.replace(setups=bare)
    labels = Labels(instance)
    layouts = []
    for table in tables:
        frame = list_columns(table, labels, machines, choices if table is tables[0] else {})
        if table is tables[0] and (is_list(frame) or not looks_like_matrix(table, labels)):
            columns.append(frame.described("setups"))
        layouts.append(
            read_list(frame, machines) if is_list(frame) else read_matrix(table, labels, machines)
        )
    spots = {label: spot for layout in layouts for label, spot in layout.spots.items()}
    hint = " ".join(layout.hint for layout in layouts[:2])
    classes = labels.resolve(spots, hint, _on_both_sides(layouts))
    if classes.by == "family":
        classes = _in_table_order(classes, instance)
    unit = _common_unit(layouts, instance.time_unit)
    times = _times(layouts, classes, instance.n_machines, unit)
    _note_missing(times, classes.by, tables[0])
    np.maximum(times, 0, out=times)
    setups = Setups(
        times[:, :END, :END],
        by=classes.by,
        initial=times[:, START, :END],
        teardown=times[:, :END, END],
        families=classes.names if classes.by == "family" else (),
    )
    return instance.replace(setups=setups, time_unit=instance.time_unit or unit)


def _common_unit(layouts: list[Layout], of_durations: str) -> str:
    """The unit that all setups are converted to."""
    unit, table = of_durations, layouts[0].table
    if not unit_seconds(unit) and (stated := finest_unit(layout.unit for layout in layouts)):
        unit = stated
        table.note(f"Durations are taken to be in {unit}, like the setups.")
    for layout in layouts:
        if conversion(layout.unit, unit) != 1:
            table.note(f"The setups were converted from {layout.unit} to {unit}.")
    return unit


def _on_both_sides(layouts: list[Layout]) -> set[str]:
    """The labels that have both a row and a column in a matrix, as a slip does not."""
    strips = [strip for layout in layouts if layout.is_matrix for strip in layout.strips]
    headers = {id(strip.targets): strip.targets for strip in strips}  # rows share their header
    above = {label for header in headers.values() for label in header.values()}
    return above & {strip.source for strip in strips}


def _unlabelled(table: Table, instance: Instance) -> Setups | None:
    """A bare matrix of numbers, or one for each machine, in the instance's order."""
    rows, size = table.rows, len(table.rows[0].filled)
    kinds: dict[int, SetupKind] = {instance.n_operations: "operation", instance.n_jobs: "job"}
    if size not in kinds or len(rows) not in (size, size * instance.n_machines):
        return None
    if not all(len(row.filled) == size and all(map(is_number, row.filled)) for row in rows):
        return None
    table.note(f"The setups have no labels: they were read by {kinds[size]}, from row to column.")
    times = [
        [table.time(row, column, "setup") for column, text in enumerate(row.texts) if text]
        for row in rows
    ]
    return Setups(np.reshape(times, (-1, size, size)), by=kinds[size])


def _in_table_order(classes: Classes, instance: Instance) -> Classes:
    for label, operation in zip(instance.labels, instance.operations, strict=True):
        if not operation.family:
            raise InputError(f"The setups are by family, but operation {label} has none. Add it.")
    listed = (position for position in classes.positions.values() if position >= 0)
    order = list(dict.fromkeys([*listed, *range(len(classes.names))]))
    moved = {old: new for new, old in enumerate(order)}
    positions = {label: moved.get(old, old) for label, old in classes.positions.items()}
    return Classes("family", [classes.names[old] for old in order], positions)


def _times(
    layouts: list[Layout], classes: Classes, machines: int, unit: str
) -> NDArray[np.float64]:
    """Shape (tables, classes + 2, classes + 2), so that START and END index the last two."""
    per_machine = any(strip.machines for layout in layouts for strip in layout.strips)
    size = len(classes.names) + 2
    check_setup_size(size - 2, machines if per_machine else 1)
    shared = np.full((1, size, size), _MISSING)
    own = np.full((machines, size, size), _MISSING) if per_machine else shared
    for layout in layouts:
        for strip in layout.strips:
            for times in [own[m] for m in strip.machines] if strip.machines else shared:
                _enter(times, layout, strip, classes, unit)
    if per_machine and shared.max() >= 0:
        layouts[0].table.note("Setups that name no machine apply where a machine has none itself.")
        np.copyto(own, shared, where=own < 0)
    return own


def _enter(
    times: NDArray[np.float64], layout: Layout, strip: Strip, classes: Classes, unit: str
) -> None:
    table, row, factor = layout.table, strip.row, conversion(layout.unit, unit)
    for column, target in strip.targets.items():
        if type(row.cell(column)) is not float and row.text(column) in _BLANK:
            continue
        time = table.time(row, column, "setup", factor, unit)
        pair = (target, strip.source) if layout.transposed else (strip.source, target)
        before, after = classes.positions[pair[0]], classes.positions[pair[1]]
        if time and (before == END or after == START or max(before, after) < 0):
            cause = "START can only come before a label, and END after one. Move or clear this."
            raise table.refusal(row, column, cause)
        if (known := times.item(before, after)) not in (_MISSING, time):
            raise table.refusal(
                row,
                column,
                f"The setup from {quoted(pair[0])} to {quoted(pair[1])} is given twice, as "
                f"{known:g} and {time}. Keep one, or name the machine of each.",
            )
        times[before, after] = time


def _note_missing(times: NDArray[np.float64], by: SetupKind, table: Table) -> None:
    missing = times[:, :END, :END] < 0
    if count := int(missing.sum()):
        own = int(missing.diagonal(axis1=1, axis2=2).sum())
        table.note(
            f"{count:,} of {missing.size:,} setup pairs are missing and count as 0"
            + (f", {own:,} of them from one {by} to itself." if own else ".")
        )
    for what, ends in (
        ("initial setups", times[:, START, :END]),
        ("teardowns", times[:, :END, END]),
    ):
        if 0 < (count := int((ends < 0).sum())) < ends.size:
            table.note(f"{count:,} of {ends.size:,} {what} are missing and count as 0.")
