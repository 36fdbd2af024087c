"""A schedule as an Excel workbook: all its operations, and a work list for each machine."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import count, islice
from typing import TYPE_CHECKING, Any

from fjsst.io.workbook import workbook_bytes
from fjsst.model import Instance, Schedule, violations
from fjsst.model.clock import clock_columns

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 2  # adds the column Now, and is written only where there is one

_TIMES = {
    *("setup begins", "setup", "start", "end", "duration", "teardown", "slack"),
    *("processing", "idle", "release", "due", "lateness", "off", "now"),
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
    sheets: dict[str, Iterable[Sequence[Any]]] = {"Schedule": _rows(operations, instance)}
    if broken:
        sheets["Violations"] = [["Rule", "Violation"], *([v.kind, v.message] for v in broken)]
    taken = {name.casefold() for name in _FIXED_SHEETS}
    header, *rows = _rows(_work_lists(operations, instance), instance)
    remaining, headings = iter(rows), {}
    for machine, sequence in zip(instance.machines, schedule.sequences, strict=True):
        name = _sheet_name(machine, taken)
        taken.add(name.casefold())
        sheets[name] = [header, *islice(remaining, len(sequence))]
        headings[name] = f"Work list: {machine}"
    machines = machines_frame(schedule)
    machines["use (%)"] = (100 * machines.pop("use")).round(1)
    sheets["Machines"] = _rows(machines, instance)
    sheets["Jobs"] = _rows(jobs_frame(schedule).dropna(axis="columns", how="all"), instance)
    sheets["About"] = [
        ["Setting", "Value"],
        ["Instance", instance.name],
        ["Makespan", schedule.makespan],
        ["Total setup time", schedule.total_setup_time],
        *(_lateness_rows(schedule)),
        ["Time unit", instance.time_unit],
        ["Start date", instance.start_date],
        ["Format version", FORMAT_VERSION if instance.frozen else 1],
    ]
    return workbook_bytes(sheets, headings)


def _operations(schedule: Schedule) -> "pd.DataFrame":
    from fjsst.model.frames import work_frame

    frame = work_frame(schedule)
    frame["setup begins"] = schedule.instance.to_times(schedule.setup_start_ticks[frame.index])
    columns = ["machine", "position", "job", "operation", "name", "family"]
    columns += ["setup begins", "setup"] if schedule.setup_ticks.any() else []
    columns += ["start", "end", "duration", "clock in", "clock out"]
    columns += ["teardown"] if schedule.teardown_ticks.any() else []
    columns += ["slack", "block", "due", "lateness", "now"]
    return frame[[column for column in columns if column in frame]]


def _work_lists(operations: "pd.DataFrame", instance: Instance) -> "pd.DataFrame":
    """A shop with shifts goes by the clock, and minutes since the start would only take room."""
    unwanted = ["now"]
    if instance.shifts:
        times = {
            name: operations[name].tolist()
            for name in ("setup begins", "due")
            if name in operations
        }
        operations = operations.assign(**clock_columns(instance, times))
        operations = operations.rename(columns={"setup begins": "set up from", "due": "due by"})
        unwanted += ["start", "end", "slack", "block", "lateness"]
    return operations.drop(columns=unwanted, errors="ignore")


def _lateness_rows(schedule: Schedule) -> list[list[Any]]:
    if all(job.due is None for job in schedule.instance.jobs):
        return []
    return [
        ["Late jobs", int((schedule.tardiness_ticks > 0).sum())],
        ["Tardiness", schedule.objectives["tardiness"]],
    ]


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
