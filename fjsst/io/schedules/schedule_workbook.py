"""A schedule as an Excel workbook: all its operations, and a work list for each machine."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import count
from typing import TYPE_CHECKING, Any

from fjsst.io.workbook import workbook_bytes
from fjsst.model import Instance, Schedule, violations
from fjsst.model.clock import clock_time

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1

_TIMES = {
    *("setup begins", "setup", "start", "end", "duration", "teardown", "slack"),
    *("processing", "idle", "release", "due", "lateness"),
}
_FIXED_SHEETS = ("Schedule", "Machines", "Jobs", "Violations", "About", "History")  # last: Excel's
_LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe-\U0010ffff]")


def dumps(schedule: Schedule) -> bytes:
    """The first sheet can be edited and imported again."""
    from fjsst.model.frames import jobs_frame, machines_frame  # pandas is slow to import

    instance, broken = schedule.instance, violations(schedule)
    operations = _operations(schedule)
    if broken:  # slack and blocks mean nothing where rules are broken
        operations = operations.drop(columns=["slack", "block"])
    header, *rows = _rows(operations, instance)
    sheets: dict[str, Iterable[Sequence[Any]]] = {
        "Schedule": [header, *(rows[v] for sequence in schedule.sequences for v in sequence)]
    }
    if broken:
        sheets["Violations"] = [["Rule", "Violation"], *([v.kind, v.message] for v in broken)]
    taken = {name.casefold() for name in _FIXED_SHEETS}
    for machine, sequence in zip(instance.machines, schedule.sequences, strict=True):
        name = _sheet_name(machine, taken)
        taken.add(name.casefold())
        sheets[name] = [header, *(rows[v] for v in sequence)]
    machines = machines_frame(schedule)
    machines["use (%)"] = (100 * machines.pop("use")).round(1)
    sheets["Machines"] = _rows(machines, instance)
    sheets["Jobs"] = _rows(jobs_frame(schedule).dropna(axis="columns", how="all"), instance)
    sheets["About"] = [
        ["Setting", "Value"],
        ["Instance", instance.name],
        ["Makespan", schedule.makespan],
        ["Total setup time", schedule.total_setup_time],
        ["Time unit", instance.time_unit],
        ["Start date", instance.start_date],
        ["Format version", FORMAT_VERSION],
    ]
    return workbook_bytes(sheets)


def _operations(schedule: Schedule) -> "pd.DataFrame":
    instance, frame = schedule.instance, schedule.to_frame()
    positions = {v: p for sequence in schedule.sequences for p, v in enumerate(sequence, start=1)}
    frame["position"] = frame.index.map(positions)
    frame["setup begins"] = instance.to_times(schedule.start_ticks - schedule.setup_ticks)
    if clock_time(instance, schedule.makespan):
        for clock, time in (("clock in", "start"), ("clock out", "end")):
            frame[clock] = [clock_time(instance, moment) for moment in frame[time]]
    columns = ["machine", "position", "job", "operation", "name", "family"]
    columns += ["setup begins", "setup"] if schedule.setup_ticks.any() else []
    columns += ["start", "end", "duration", "clock in", "clock out"]
    columns += ["teardown"] if schedule.teardown_ticks.any() else []
    return frame[[column for column in (*columns, "slack", "block") if column in frame]]


def _rows(frame: "pd.DataFrame", instance: Instance) -> list[Sequence[Any]]:
    unit = f" ({instance.time_unit})" if instance.time_unit else ""
    header = [column.capitalize() + (unit if column in _TIMES else "") for column in frame.columns]
    return [header, *frame.astype(object).where(frame.notna(), None).itertuples(index=False)]


def _sheet_name(machine: str, taken: Collection[str]) -> str:
    """The nearest name that Excel allows. The sheet's first column has the real one."""
    legal = _NOT_IN_SHEET_NAMES.sub("_", machine)
    suffixes = (f" ({number})" if number > 1 else "" for number in count(1))
    names = (
        (legal[: _LONGEST_SHEET_NAME - len(suffix)].strip("' ") or "Machine") + suffix
        for suffix in suffixes
    )
    return next(name for name in names if name.casefold() not in taken)
