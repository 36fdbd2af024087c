"""Setups from tables: a second file, or sheets of the instance's workbook."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import Table, is_number
from fjsst.io.tables.clock import EMPTY
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import conversion, finest_unit
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.setups.labels import END, SPARE, START, Classes, Labels
from fjsst.io.tables.setups.layouts import Layout, Strip
from fjsst.io.tables.setups.matrix import read_matrix
from fjsst.io.tables.setups.pair_list import read_list
from fjsst.model import InputError, Instance, Setups
from fjsst.model.limits import check_setup_size
from fjsst.model.setups import SetupKind
from fjsst.model.units import unit_seconds

FORBIDDEN = "forbidden"

# What a cell holds in place of a time, while the tables are read.
_MISSING, _CROSSED, _FORBIDDEN = -1.0, -2.0, -3.0
_MARKS = {
    **dict.fromkeys(("x", "×", "✗", "inf", "∞"), _CROSSED),
    **dict.fromkeys((FORBIDDEN, "not allowed", "no", "never", "verboten"), _FORBIDDEN),
}
_KINDS: dict[str, SetupKind] = {"job": "job", "operation": "operation"}


def with_setups(
    instance: Instance, frames: Sequence[Frame], machines: Machines, setups_by: str
) -> Instance:
    """The instance with these setups. A table without roles for its columns is a matrix."""
    if len(frames) == 1 and (bare := _unlabelled(frames[0].table, instance)):
        return instance.replace(setups=bare)
    labels = Labels(instance)
    layouts = [
        read_list(frame, machines)
        if any(frame.roles)
        else read_matrix(frame.table, labels, machines)
        for frame in frames
    ]
    spots = {label: spot for layout in layouts for label, spot in layout.spots.items()}
    hint = " ".join(layout.hint for layout in layouts[:2])
    by = _KINDS.get(setups_by, "family") if setups_by else None
    classes = labels.resolve(spots, hint, _on_both_sides(layouts), by)
    if classes.by == "family":
        classes = _in_table_order(classes, instance, keep_spare=layouts[0].is_matrix)
    unit = _common_unit(layouts, instance.time_unit)
    times = _times(layouts, classes, instance, unit)
    _note_missing(times, classes.by, frames[0].table)
    forbidden = _forbidden(times[:, :END, :END], frames[0].table)
    np.maximum(times, 0, out=times)
    setups = Setups(
        times[:, :END, :END],
        by=classes.by,
        initial=times[:, START, :END],
        teardown=times[:, :END, END],
        families=classes.names if classes.by == "family" else (),
        forbidden=forbidden,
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
    """The labels that are both a from and a to, as a slip is not."""
    strips = [strip for layout in layouts for strip in layout.strips]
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


def _in_table_order(classes: Classes, instance: Instance, keep_spare: bool) -> Classes:
    """A matrix keeps its spare families, as it has room for them. A long list might not."""
    for label, operation in zip(instance.labels, instance.operations, strict=True):
        if not operation.family:
            raise InputError(f"The setups are by family, but operation {label} has none. Add it.")
    names, positions = list(classes.names), dict(classes.positions)
    for label, position in classes.positions.items():
        if position == SPARE and keep_spare:
            positions[label] = len(names)
            names.append(label)
    order = list(dict.fromkeys([*(p for p in positions.values() if p >= 0), *range(len(names))]))
    moved = {old: new for new, old in enumerate(order)}
    positions = {label: moved.get(old, old) for label, old in positions.items()}
    return Classes("family", [names[old] for old in order], positions)


def _times(
    layouts: list[Layout], classes: Classes, instance: Instance, unit: str
) -> NDArray[np.float64]:
    """Shape (tables, classes + 2, classes + 2), so that START and END index the last two."""
    per_machine = any(strip.machines for layout in layouts for strip in layout.strips)
    size, machines = len(classes.names) + 2, instance.n_machines
    check_setup_size(size - 2, machines if per_machine else 1)
    shared = np.full((1, size, size), _MISSING)
    own = np.full((machines, size, size), _MISSING) if per_machine else shared
    pairs = _PossiblePairs(instance, classes)
    for layout in layouts:
        for strip in layout.strips:
            for machine in [None] if strip.machines is None else strip.machines:
                times = shared[0] if machine is None else own[machine]
                _enter(times, layout, strip, pairs, machine, unit)
    if per_machine and (shared != _MISSING).any():
        layouts[0].table.note("Setups that name no machine apply where a machine has none itself.")
        np.copyto(own, shared, where=own == _MISSING)
    return own


class _PossiblePairs:
    """Which classes can meet on a machine. Exports fill the other cells with -1."""

    def __init__(self, instance: Instance, classes: Classes) -> None:
        self.instance, self.classes = instance, classes

    def can_occur(self, before: int, after: int, machine: int | None) -> bool:
        if before == after or _is_misplaced(before, after):
            return False
        by_operation = self.classes.by == "operation" and min(before, after) >= 0
        if by_operation and after < before and len({*self.instance.job_of[[before, after]]}) == 1:
            return False
        shared = set.intersection(*(self._machines[c] for c in (before, after) if c >= 0))
        return bool(shared) if machine is None else machine in shared

    @cached_property
    def _machines(self) -> list[set[int]]:
        machines: list[set[int]] = [set() for _ in self.classes.names]
        families = {name: position for position, name in enumerate(self.classes.names)}
        for v, operation in enumerate(self.instance.operations):
            own = {"job": self.instance.job_of.item(v), "operation": v}.get(self.classes.by)
            machines[families[operation.family] if own is None else own].update(operation.durations)
        return machines


def _is_misplaced(before: int, after: int) -> bool:
    return before == END or after == START or max(before, after) < 0


def _enter(
    times: NDArray[np.float64],
    layout: Layout,
    strip: Strip,
    pairs: _PossiblePairs,
    machine: int | None,
    unit: str,
) -> None:
    table, row, factor = layout.table, strip.row, conversion(layout.unit, unit)
    positions = pairs.classes.positions
    for column, target in strip.targets.items():
        pair = (target, strip.source) if layout.transposed else (strip.source, target)
        before, after, cell = positions[pair[0]], positions[pair[1]], row.cell(column)
        text = "" if type(cell) is float and cell >= 0 else row.text(column) or "-"
        if (text and text in EMPTY) or before == SPARE or after == SPARE:
            continue
        if text in ("-1", "-1.0"):
            if not pairs.can_occur(before, after, machine):
                continue
            cause = (
                "The setup is -1, though this change can occur. Give its time, or X to forbid it."
            )
            raise table.refusal(row, column, cause)
        time = _MARKS.get(text.casefold()) or table.time(row, column, "setup", factor, unit)
        if time < 0 and min(before, after) < 0:
            if not pairs.can_occur(before, after, machine):
                continue
            cause = (
                "Only a change between two labels can be forbidden, not START or END. Give a time."
            )
            raise table.refusal(row, column, cause)
        if time and _is_misplaced(before, after):
            cause = "START can only come before a label, and END after one. Move or clear this."
            raise table.refusal(row, column, cause)
        if (known := times.item(before, after)) not in (_MISSING, time):
            first, second = ("X" if value < 0 else f"{value:g}" for value in (known, time))
            raise table.refusal(
                row,
                column,
                f"The setup from {quoted(pair[0])} to {quoted(pair[1])} is given twice, as "
                f"{first} and {second}. Keep one, or name the machine of each.",
            )
        times[before, after] = time


def _forbidden(between: NDArray[np.float64], table: Table) -> NDArray[np.bool_] | None:
    """X forbids a change. But a diagonal with no time on it is only crossed out."""
    if between.min() >= _MISSING:
        return None
    forbidden = between < _MISSING
    for own, mask in zip(between, forbidden, strict=True):
        if own.diagonal().max() < 0 and (own.diagonal() == _CROSSED).any():
            np.fill_diagonal(mask, own.diagonal() == _FORBIDDEN)
            table.note(f"X all along the diagonal counts as 0. Write {FORBIDDEN!r} to forbid it.")
    return forbidden


def _note_missing(times: NDArray[np.float64], by: SetupKind, table: Table) -> None:
    missing = times[:, :END, :END] == _MISSING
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
