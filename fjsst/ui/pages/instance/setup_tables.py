"""Setups as a table to edit, and what becomes of them when the rest of the instance changes."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fjsst.model import InputError, Instance, Job, Setups
from fjsst.model.limits import check_setup_size
from fjsst.model.setups import SetupKind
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
    return instance.replace(setups=_made(setups.by, setups.families, between, initial, teardown))


def with_kind(instance: Instance, by: SetupKind | None) -> Instance:
    """Times are kept for each new class that lies within one old class; others start at 0."""
    if by is None:
        return instance.replace(setups=None)
    families = _families(instance.jobs, ()) if by == "family" else []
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
    return instance.replace(setups=_picked(setups, picked, by, families))


def with_sharing(instance: Instance, per_machine: bool) -> Instance:
    """Every machine gets a copy of the shared setups, or all share the first machine's."""
    setups = instance.setups
    assert setups
    tables = instance.n_machines if per_machine else 1
    check_setup_size(setups.classes, tables)
    parts = (np.repeat(part[:1], tables, axis=0) for part in setups.parts)
    return instance.replace(setups=_made(setups.by, setups.families, *parts))


def carried_over(instance: Instance, jobs: Sequence[Job], sources: list[int]) -> Setups | None:
    """The setups for new `jobs`, whose operations were `sources` (-1 if new). New times are 0."""
    if (setups := instance.setups) is None or not jobs:
        return None
    if setups.by == "operation":
        return _picked(setups, sources, "operation", ())
    by_job = setups.by == "job"
    names = [job.name for job in jobs] if by_job else _families(jobs, setups.families)
    old = {name: position for position, name in enumerate(instance.class_names)}
    return _picked(
        setups, [old.get(name, -1) for name in names], setups.by, () if by_job else names
    )


def on_machines(setups: Setups, sources: list[int]) -> Setups:
    """The setups for machines that were `sources`; a new one (-1) has none unless all share."""
    if setups.tables == 1:
        return setups
    check_setup_size(setups.classes, len(sources))
    parts = (
        part if len(part) == 1 else np.concatenate([part, np.zeros_like(part[:1])])[sources]
        for part in setups.parts
    )
    return _made(setups.by, setups.families, *parts)


def _families(jobs: Sequence[Job], known: Sequence[str]) -> list[str]:
    for job in jobs:
        for step, operation in enumerate(job.operations, start=1):
            if not operation.family:
                raise InputError(
                    f"Setups by family need a family for every operation; step {step} of job "
                    f"{job.name} has none. Enter it in the Family column under Operations."
                )
    return list(dict.fromkeys([*known, *(op.family for job in jobs for op in job.operations)]))


def _picked(setups: Setups, sources: list[int], by: SetupKind, families: Sequence[str]) -> Setups:
    check_setup_size(len(sources), setups.tables)
    known = np.array(sources) >= 0
    between = setups.between[:, sources][:, :, sources] * np.outer(known, known)
    return _made(by, families, between, *(part[:, sources] * known for part in setups.parts[1:]))


def _made(by: SetupKind, families: Sequence[str], *parts: NDArray[Any]) -> Setups:
    between, initial, teardown = parts
    return Setups(between, by=by, initial=initial, teardown=teardown, families=families)
