"""Setups as a table to edit, and changes to what they go by."""

from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fjsst.explain.shop_edits import family_names
from fjsst.model import InputError, Instance, Setups
from fjsst.model.limits import check_setup_size
from fjsst.model.setups import TABLE_NAMES, SetupKind
from fjsst.model.times import checked_time

CLASSES_PER_PAGE = 50


def class_pages(instance: Instance) -> list[range]:
    count = len(instance.class_names)
    starts = range(0, count, CLASSES_PER_PAGE)
    return [range(start, min(start + CLASSES_PER_PAGE, count)) for start in starts]


def setups_table(instance: Instance, machine: int, rows: range, columns: range) -> pd.DataFrame:
    """A part of a machine's matrix, below a row for START and before a column for END.

    The columns are called by position, since a class may have any name, "END" included.
    """
    assert instance.setups
    between, initial, teardown = (part[machine % len(part)] for part in instance.setups.parts)
    times = np.full((len(rows) + 1, len(columns) + 1), np.nan)
    times[0, :-1], times[1:, -1] = initial[columns], teardown[rows]
    times[1:, :-1] = between[np.ix_(rows, columns)]
    table = pd.DataFrame(times, columns=[str(column) for column in range(len(columns) + 1)])
    table.insert(0, "From", ["START", *instance.class_names[rows.start : rows.stop]])
    return table


def with_setup_times(
    instance: Instance, table: pd.DataFrame, machine: int, rows: range, columns: range
) -> Instance:
    """An empty cell counts as 0."""
    setups = instance.setups
    assert setups
    times = table.drop(columns="From").astype(float).fillna(0).to_numpy()
    if times[0, -1]:
        raise InputError("There is no setup from START to END: an unused machine costs nothing.")
    targets = [*instance.class_names[columns.start : columns.stop], "END"]
    for (row, column), time in np.ndenumerate(times):
        if time < 0 or not time.is_integer():
            pair = table["From"].iloc[row], targets[column]
            checked_time(float(time), partial("The setup from {} to {}".format, *pair))
    between, initial, teardown = (
        np.broadcast_to(part, (setups.tables, *part.shape[1:])).astype(float)
        for part in setups.parts
    )
    at = machine % setups.tables
    initial[at, columns], teardown[at, rows] = times[0, :-1], times[1:, -1]
    between[at][np.ix_(rows, columns)] = times[1:, :-1]
    return instance.replace(
        setups=setups.replace(between=between, initial=initial, teardown=teardown)
    )


def forbidden_table(instance: Instance, machine: int, rows: range, columns: range) -> pd.DataFrame:
    """The same part of the matrix as `setups_table`, ticked where a change is forbidden."""
    assert instance.setups
    ticks = _forbidden(instance.setups)[machine][np.ix_(rows, columns)]
    table = pd.DataFrame(ticks, columns=[str(column) for column in range(len(columns))])
    table.insert(0, "From", instance.class_names[rows.start : rows.stop])
    return table


def with_forbidden(
    instance: Instance, table: pd.DataFrame, machine: int, rows: range, columns: range
) -> Instance:
    assert instance.setups
    forbidden = _forbidden(instance.setups).copy()
    forbidden[machine][np.ix_(rows, columns)] = table.drop(columns="From").eq(True).to_numpy()
    return instance.replace(setups=instance.setups.replace(forbidden=forbidden))


def _forbidden(setups: Setups) -> NDArray[np.bool_]:
    given = False if setups.forbidden is None else setups.forbidden
    return np.broadcast_to(given, (setups.tables, setups.classes, setups.classes))


def with_kind(instance: Instance, by: SetupKind | None) -> Instance:
    """Times are kept for each new class that lies within one old class; others start at 0."""
    if by is None:
        return instance.replace(setups=None)
    families = family_names(instance.jobs) if by == "family" else []
    positions = {family: position for position, family in enumerate(families)}
    classes = {
        "job": instance.job_of.tolist(),
        "operation": list(range(instance.n_operations)),
        "family": [positions.get(operation.family, 0) for operation in instance.operations],
    }[by]
    sources: dict[int, int] = {}
    for new, old in zip(classes, instance.setup_class.tolist(), strict=True):
        sources[new] = old if sources.get(new, old) == old else -1
    setups = instance.setups or Setups([[0]])
    picked = [sources[position] for position in range(len(sources))]
    return instance.replace(setups=setups.picked(picked, by, families))


def with_sharing(instance: Instance, per_machine: bool) -> Instance:
    """Every machine gets a copy of the shared setups, or all share the first machine's."""
    setups = instance.setups
    assert setups
    tables = instance.n_machines if per_machine else 1
    check_setup_size(setups.classes, tables)
    parts = {
        name: np.repeat(part[:1], tables, axis=0)
        for name in TABLE_NAMES
        if (part := getattr(setups, name)) is not None
    }
    return instance.replace(setups=setups.replace(**parts))
