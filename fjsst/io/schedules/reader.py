"""Open a schedule made elsewhere, going by its content."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from fjsst.io import json_text, workspace_json
from fjsst.io.decoding import decode
from fjsst.io.loader import File, FilePath, opened, read_tables
from fjsst.io.messages import located, quoted
from fjsst.io.reading import ReadingNote
from fjsst.io.schedules import schedule_json, schedule_table
from fjsst.io.tables import sheets
from fjsst.io.tables.headers import conversion
from fjsst.model import InputError, Instance, Schedule, violations
from fjsst.solvers.result import Result


@dataclass(frozen=True)
class Imported:
    """A schedule as given, feasible or not, and a note for everything that was assumed."""

    name: str
    schedule: Schedule
    result: Result | None
    notes: tuple[str, ...]


def read_schedule(path: FilePath, instance: Instance) -> Schedule:
    """Open a schedule that fjsst or anything else made.

    The schedule is taken as given, feasible or not: `violations` says which. Whatever had to be
    assumed is raised as a `ReadingNote` warning.

    Parameters
    ----------
    path
        Schedule JSON, or a table of job, operation, machine and start as CSV, TSV or a workbook.
    instance
        The shop that the schedule is for.

    Returns
    -------
    Schedule

    Examples
    --------
    >>> shop = fjsst.load_sample("tiny")
    >>> fjsst.write_schedule(fjsst.solve(shop, "insa"), "plan.csv")
    >>> fjsst.read_schedule("plan.csv", shop).makespan
    13
    """
    if not isinstance(instance, Instance):
        raise InputError(f"Expected an Instance, as fjsst.read returns, not {instance!r:.60}.")
    imported = import_schedule(path, instance)
    for note in imported.notes:
        warnings.warn(note, ReadingNote, stacklevel=2)
    return imported.schedule


def import_schedule(source: FilePath | File, instance: Instance) -> Imported:
    """Read our JSON, or a table in CSV, TSV or xlsx. It is named after its file."""
    file = opened(source)
    notes: list[str] = []
    with located(file.name):
        if workspace_json.is_workspace(file):
            raise InputError("This is a whole workspace. In the app, open it under Save or open.")
        text = "" if sheets.is_workbook(file.data) else decode(file.data, [])
        if re.match(r"\s*(\{|\[\s*\{)", text):
            schedule, result = _from_json(text, instance, notes)
        else:
            schedule, result = schedule_table.parse(read_tables(file, notes), instance), None
    return Imported(PurePath(file.name).stem.strip() or "Imported", schedule, result, tuple(notes))


def _from_json(text: str, instance: Instance, notes: list[str]) -> tuple[Schedule, Result | None]:
    document = json_text.parse(text)
    schedule = schedule_json.schedule_from_dict(document, instance)
    _check_same_terms(document, instance)
    if (made_for := document.get("instance")) and made_for != instance.name:
        notes.append(f"It was made for {quoted(made_for)}, not for {quoted(instance.name)}.")
    stated = document.get("makespan", schedule.makespan)
    if stated != schedule.makespan:
        notes.append(f"It states the makespan {quoted(stated)}, but has {schedule.makespan}.")
    if document.get("format") != schedule_json.FORMAT or stated != schedule.makespan:
        return schedule, None
    solved = schedule_json.from_dict(document, instance)
    if not isinstance(solved, Result) or violations(schedule):
        return schedule, None
    # The bound may be that of another instance of the same shape, and would then prove too much.
    return solved.schedule, replace(solved, lower_bound=0)


def _check_same_terms(document: dict[str, Any], instance: Instance) -> None:
    """Positions and bare times would be misread after jobs were reordered or the unit changed."""
    if conversion(unit := str(document.get("time_unit", "")), instance.time_unit) != 1:
        raise InputError(
            f"The times are in {quoted(unit)}, but the instance's in {quoted(instance.time_unit)}. "
            "Convert them, or open the instance that this schedule was made for."
        )
    for key, names in (
        ("job", [job.name for job in instance.jobs]),
        ("machine", instance.machines),
    ):
        known = set(names)
        for index, record in enumerate(document["operations"]):
            name = record.get(f"{key}_name")
            if isinstance(name, str) and name in known and name != names[record[key]]:
                raise InputError(
                    f"at operations[{index}]: The {key} is named {quoted(name)}, but its position "
                    f"is that of {quoted(names[record[key]])}. Open the instance that this "
                    "schedule was made for, or import it as CSV, which goes by names."
                )
