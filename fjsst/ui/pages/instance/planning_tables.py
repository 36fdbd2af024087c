"""Shifts, downtime and transport as tables to edit, and the instance that an edited one gives."""

from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fjsst.io.messages import located, quoted
from fjsst.model import Downtime, InputError, Instance, Shift
from fjsst.model.clock import clock_time, since_start
from fjsst.model.times import Time, checked_time
from fjsst.model.working_time import DAY_NAMES, clock_text, covered, machine_type
from fjsst.ui.pages.instance.shop_tables import filled_rows

ALL_MACHINES = "All machines"
USUAL_SHIFTS = {
    "Days: Mon to Fri, 08:00 to 16:00": Shift(range(5), "08:00", "16:00"),
    "One shift: Mon to Fri, 06:00 to 14:00": Shift(range(5), "06:00", "14:00"),
    "Two shifts: Mon to Fri, 06:00 to 22:00": Shift(range(5), "06:00", "22:00"),
    "Three shifts: Mon 06:00 to Sat 06:00": Shift(range(5), "06:00", "06:00"),
}


def machine_choices(instance: Instance) -> list[str]:
    """What a shift or a downtime can hold for: all machines, a type, or one."""
    types = [name for name in map(machine_type, instance.machines) if name]
    several = [name for name in dict.fromkeys(types) if len(covered(name, instance.machines)) > 1]
    rows: list[Shift | Downtime] = [*instance.shifts, *instance.downtime]
    in_use = [row.machine for row in rows if row.machine]
    return list(dict.fromkeys([ALL_MACHINES, *several, *instance.machines, *in_use]))


def shifts_table(instance: Instance) -> pd.DataFrame:
    rows = [
        (
            shift.machine or ALL_MACHINES,
            *(day in shift.days for day in range(len(DAY_NAMES))),
            clock_text(shift.start),
            clock_text(shift.end),
        )
        for shift in instance.shifts
    ]
    table = pd.DataFrame(rows, columns=["Machine", *DAY_NAMES, "From", "To"])
    texts = dict.fromkeys(("Machine", "From", "To"), "str")
    return table.astype(texts | dict.fromkeys(DAY_NAMES, "bool"))


def with_shifts(instance: Instance, table: pd.DataFrame) -> Instance:
    shifts = []
    for number, row in filled_rows(table):
        with located(f"Row {number}"):
            _check_ends(row, "shift")
            days = [day for day, name in enumerate(DAY_NAMES) if row[name]]
            start, end = (_with_minutes(row[key]) for key in ("From", "To"))
            shifts.append(Shift(days, start, end, _machine(instance, row)))
    return instance.replace(shifts=shifts)


def downtime_is_dated(instance: Instance) -> bool:
    return clock_time(instance, max((row.end for row in instance.downtime), default=0)) is not None


def downtime_table(instance: Instance) -> pd.DataFrame:
    dated = downtime_is_dated(instance)
    rows = [
        (
            row.machine or ALL_MACHINES,
            *(_date(instance, t) if dated else t for t in (row.start, row.end)),
        )
        for row in instance.downtime
    ]
    kind = "datetime64[us]" if dated else "float"
    table = pd.DataFrame(rows, columns=["Machine", "From", "To"])
    return table.astype({"Machine": "str", "From": kind, "To": kind})


def with_downtime(instance: Instance, table: pd.DataFrame) -> Instance:
    # A date shows whole seconds, so one that was left alone keeps its exact time.
    exact = {_date(instance, t): t for row in instance.downtime for t in (row.start, row.end)}

    def time_in(cell: Time | datetime, what: str) -> Time:
        time = (
            exact[cell]
            if isinstance(cell, datetime) and cell in exact
            else since_start(instance, cell)
        )
        return checked_time(time, lambda: f"The {what} of the downtime")

    downtime = []
    for number, row in filled_rows(table):
        with located(f"Row {number}"):
            _check_ends(row, "downtime")
            start, end = time_in(row["From"], "start"), time_in(row["To"], "end")
            if end < start:
                raise InputError("The downtime ends before it starts. Correct From or To.")
            downtime.append(Downtime(start, end, _machine(instance, row)))
    return instance.replace(downtime=downtime)


def transport_table(instance: Instance) -> pd.DataFrame:
    """The columns are called by position, since a machine may have any name."""
    count = instance.n_machines
    times = np.zeros((count, count)) if instance.transport is None else instance.transport
    table = pd.DataFrame(times.astype(float), columns=[str(m) for m in range(count)])
    table.insert(0, "From", instance.machines)
    return table


def with_transport(instance: Instance, table: pd.DataFrame) -> Instance:
    """An empty cell counts as 0."""
    times = table.drop(columns="From").astype(float).fillna(0).to_numpy()
    for source, target in np.argwhere((times < 0) | (times % 1 != 0)):
        pair = instance.machines[source], instance.machines[target]
        checked_time(
            times.item(source, target), partial("The transport from {} to {}".format, *pair)
        )
    return instance.replace(transport=times)


def _machine(instance: Instance, row: dict[str, Any]) -> str:
    name = row["Machine"] or ""
    if name == ALL_MACHINES and name not in instance.machines:
        return ""
    if not covered(name, instance.machines):
        raise InputError(f"There is no machine or type {quoted(name)}.")
    return name


def _check_ends(row: dict[str, Any], what: str) -> None:
    if missing := [key for key in ("From", "To") if row[key] is None]:
        raise InputError(f"This {what} still needs: {', '.join(missing).lower()}.")


def _date(instance: Instance, time: Time) -> datetime | None:
    moment = clock_time(instance, time)
    return moment and moment.replace(tzinfo=None)


def _with_minutes(text: str) -> str:
    """So that "6" will do for 06:00."""
    return f"{text.strip()}:00" if text.strip().isdecimal() else text
