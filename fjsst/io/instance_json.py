"""The instance JSON, which holds everything that the model can."""

from typing import Any

from fjsst.io import json_text, planning_json
from fjsst.io.json_text import expect, field
from fjsst.io.messages import listed, located
from fjsst.model import InputError, Instance, Job, Operation, Setups
from fjsst.model.limits import MAX_OPTIONS, MAX_SETUP_CELLS, check_count, check_size

FORMAT = "fjsst-instance"
FORMAT_VERSION = 2  # written only where it is needed, so that older programs open all they can

_INSTANCE_KEYS = {
    "format",
    "format_version",
    "name",
    "time_unit",
    "start_date",
    "machines",
    "jobs",
    "setups",
    "shifts",
    "downtime",
    "transport",
    "frozen",
}
_OPERATION_KEYS = {"name", "family", "durations", "setups", "wait", "locked"}
_SETUP_PARTS = ("between", "initial", "teardown")


def dumps(instance: Instance) -> str:
    return json_text.dump(to_dict(instance))


def loads(text: str, notes: list[str] | None = None) -> Instance:
    # Counting is far quicker than parsing, and allocates nothing.
    check_size(operations=text.count('"durations"'))
    check_count(text.count(","), MAX_SETUP_CELLS + MAX_OPTIONS, "values")
    return from_dict(json_text.parse(text), notes)


def to_dict(instance: Instance) -> dict[str, Any]:
    return _given(
        format=FORMAT,
        format_version=FORMAT_VERSION if instance.extensions else 1,
        name=instance.name,
        time_unit=instance.time_unit,
        start_date=instance.start_date and instance.start_date.isoformat(),
        machines=list(instance.machines),
        jobs=[_job_dict(job, instance.machines) for job in instance.jobs],
        setups=instance.setups and _setups_dict(instance.setups),
        shifts=planning_json.shifts_list(instance) or None,
        downtime=planning_json.downtime_dict(instance) or None,
        transport=None if instance.transport is None else instance.transport.tolist(),
        frozen=instance.frozen and planning_json.frozen_dict(instance.frozen),
    )


def from_dict(document: dict[str, Any], notes: list[str] | None = None) -> Instance:
    """The instance that `to_dict` described. Keys that mean nothing are named in `notes`."""
    expect(document, dict, "An instance")
    if "makespan" in document or ("operations" in document and "jobs" not in document):
        raise InputError("This is a schedule, not an instance. Open the instance it was made for.")
    if "schedules" in document and "instance" in document:
        raise InputError(
            "This is a whole workspace. Open it under Save or open in the app, or with fjsst plot."
        )
    json_text.check_format(document, FORMAT, FORMAT_VERSION)
    names = field(document, "machines", list)
    check_size(machines=len(names))
    machines = {expect(name, str, "A machine's name"): m for m, name in enumerate(names)}
    unknown = document.keys() - _INSTANCE_KEYS
    jobs = []
    for position, record in enumerate(field(document, "jobs", list)):
        with located(f"at jobs[{position}]"):
            jobs.append(_job(expect(record, dict, "A job"), machines, unknown))
    with located("at setups"):
        given = document.get("setups") is not None
        setups = _setups(field(document, "setups", dict), unknown) if given else None
    shifts = planning_json.shifts_from(field(document, "shifts", list, []), unknown)
    start_date = field(document, "start_date", str, "")
    if unknown and notes is not None:
        notes.append(f"These keys mean nothing here and were ignored: {listed(sorted(unknown))}.")
    return Instance(
        jobs,
        names,
        setups,
        name=field(document, "name", str, ""),
        time_unit=field(document, "time_unit", str, ""),
        start_date=planning_json.date_from(start_date, "start date") if start_date else None,
        shifts=shifts,
        downtime=planning_json.downtime_from(field(document, "downtime", dict, {}), names),
        transport=document.get("transport"),
        frozen=planning_json.frozen_from(document),
    )


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value not in (None, "")}


def _job_dict(job: Job, machines: tuple[str, ...]) -> dict[str, Any]:
    operations = [
        _given(
            name=operation.name,
            family=operation.family,
            durations={machines[m]: time for m, time in operation.durations.items()},
            setups={machines[m]: time for m, time in operation.setups.items()} or None,
            wait=operation.wait or None,
            locked=None if operation.locked is None else machines[operation.locked],
        )
        for operation in job.operations
    ]
    return _given(
        name=job.name,
        release=job.release or None,
        due=job.due,
        weight=None if job.weight == 1 else job.weight,
        operations=operations,
    )


def _setups_dict(setups: Setups) -> dict[str, Any]:
    parts = {
        key: (part[0] if len(part) == 1 else part).tolist()
        for key, part in zip(_SETUP_PARTS, setups.parts, strict=True)
        if key == "between" or len(part) > 1 or part.any()
    }
    if (forbidden := setups.forbidden) is not None:
        parts["forbidden"] = (
            (forbidden[0] if len(forbidden) == 1 else forbidden).astype(int).tolist()
        )
    return _given(by=setups.by, families=list(setups.families) or None, **parts)


def _job(record: dict[str, Any], machines: dict[str, int], unknown: set[str]) -> Job:
    unknown |= record.keys() - {"name", "release", "due", "weight", "operations"}
    operations = [_operation(step, machines, unknown) for step in field(record, "operations", list)]
    name, release = field(record, "name", str, ""), record.get("release", 0)
    return Job(operations, name, release, record.get("due"), record.get("weight", 1))


def _operation(step: Any, machines: dict[str, int], unknown: set[str]) -> Operation:
    unknown |= expect(step, dict, "An operation").keys() - _OPERATION_KEYS
    durations, setups = field(step, "durations", dict), field(step, "setups", dict, {})
    locked = field(step, "locked", str, "")
    if strangers := {*durations, *setups, *([locked] if locked else ())} - machines.keys():
        raise InputError(f'"machines" does not list {listed(sorted(strangers))}. Add it there.')
    return Operation(
        {machines[name]: time for name, time in durations.items()},
        field(step, "name", str, ""),
        field(step, "family", str, ""),
        {machines[name]: time for name, time in setups.items()},
        step.get("wait", 0),
        machines[locked] if locked else None,
    )


def _setups(record: dict[str, Any], unknown: set[str]) -> Setups:
    unknown |= record.keys() - {"by", "families", "forbidden", *_SETUP_PARTS}
    by: Any = field(record, "by", str)
    return Setups(
        field(record, "between", list),
        by=by,
        initial=record.get("initial"),
        teardown=record.get("teardown"),
        families=[expect(name, str, "A family") for name in field(record, "families", list, [])],
        forbidden=record.get("forbidden"),
    )
