"""Open a schedule made elsewhere, going by its content."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from fjsst.io import json_text, planning_json, workspace_json
from fjsst.io.contents import read_tables
from fjsst.io.decoding import decode
from fjsst.io.files import File, FilePath, opened
from fjsst.io.messages import located, quoted
from fjsst.io.reading import ReadingNote
from fjsst.io.schedules import earlier_plan, schedule_json, schedule_table
from fjsst.io.tables import sheets
from fjsst.io.tables.headers import conversion
from fjsst.model import InputError, Instance, Placement, Schedule, violations
from fjsst.model.replanning import check_same_clock
from fjsst.solvers.result import Result

_JSON_START = re.compile(r"\s*(\{|\[\s*\{)")


@dataclass(frozen=True)
class Imported:
    """A schedule as given, feasible or not, and a note for everything that was assumed."""

    name: str
    schedule: Schedule
    result: Result | None
    notes: tuple[str, ...]


def read_schedule(path: FilePath, instance: Instance, *, any_version: bool = False) -> Schedule:
    """Open a schedule that fjsst or anything else made.

    The schedule is taken as given, feasible or not: `violations` says which. Whatever had to be
    assumed is raised as a `ReadingNote` warning.

    Parameters
    ----------
    path
        Schedule JSON, or a table of job, operation, machine and start as CSV, TSV or a workbook.
    instance
        The shop that the schedule is for.
    any_version
        Also open a plan that was made before jobs or machines were added or removed, to start
        from it or compare with it. Its `instance` is then a shop made from the plan alone.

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
    imported = (import_plan if any_version else import_schedule)(path, instance)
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
        if text := _json_text(file):
            schedule, result = _from_json(text, instance, notes)
        else:
            schedule, result = (
                schedule_table.parse(read_tables(file, notes, first_will_do=True), instance),
                None,
            )
    return Imported(_name_of(file), schedule, result, tuple(notes))


def import_plan(source: FilePath | File, instance: Instance) -> Imported:
    """As `import_schedule`, but the plan may have been made for another version of the shop."""
    file = opened(source)
    if workspace_json.is_workspace(file):
        return import_schedule(file, instance)  # which refuses it
    with located(file.name):
        rows = _named_rows(file, instance)
    if not earlier_plan.is_of_another_version(rows, instance):
        try:
            return import_schedule(file, instance)
        except InputError:  # the same operations, but perhaps in another order or in finer ticks
            if not earlier_plan.shares_a_job(rows, instance):
                raise
    with located(file.name):
        schedule = earlier_plan.schedule_of(rows, instance)
    note = "It was made for another version of the shop, and is matched by names."
    return Imported(_name_of(file), schedule, None, (note,))


def _named_rows(file: File, instance: Instance) -> list[Placement]:
    if not (text := _json_text(file)):
        return schedule_table.named_rows(read_tables(file, [], first_will_do=True), instance)
    document = json_text.parse(text)
    json_text.check_format(document, schedule_json.FORMAT, schedule_json.FORMAT_VERSION)
    date = json_text.field(document, "start_date", str, "")
    start_date = planning_json.date_from(date, "start date") if date else None
    check_same_clock(str(document.get("time_unit", "")), start_date, instance)
    return earlier_plan.json_rows(document)


def _json_text(file: File) -> str:
    """The file's text, or none unless it is JSON."""
    text = "" if sheets.is_workbook(file.data) else decode(file.data, [])
    return text if _JSON_START.match(text) else ""


def _name_of(file: File) -> str:
    return PurePath(file.name).stem.strip() or "Imported"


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
    return solved.schedule, replace(solved, lower_bound=0, bound_source="")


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
