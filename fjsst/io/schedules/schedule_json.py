"""The schedule JSON: a schedule and, for a result, how it was found."""

from dataclasses import asdict, fields
from typing import Any, get_args

from fjsst.io import json_text, planning_json
from fjsst.io.json_text import expect, field
from fjsst.io.messages import counted, located, quoted
from fjsst.model import InputError, Instance, Schedule
from fjsst.model.limits import MAX_TOTAL_TICKS
from fjsst.model.times import Time, checked_time
from fjsst.solvers.result import Counts, Improvement, Result, StopReason
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings

FORMAT = "fjsst-schedule"
FORMAT_VERSION = 2


def dumps(solved: Schedule | Result) -> str:
    return json_text.dump(to_dict(solved))


def loads(text: str, instance: Instance) -> Schedule:
    return schedule_from_dict(json_text.parse(text), instance)


def to_dict(solved: Schedule | Result) -> dict[str, Any]:
    """Operations are listed machine after machine, each machine's in their order."""
    schedule = solved.schedule if isinstance(solved, Result) else solved
    frozen = schedule.instance.frozen
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION if needs_version_2(solved) else 1,
        "instance": schedule.instance.name,
        "time_unit": schedule.instance.time_unit,
        "start_date": (date := schedule.instance.start_date) and date.isoformat(),
        "makespan": schedule.makespan,
        "objectives": schedule.objectives,
        "iterations": 0,
        "seconds": 0.0,
        **(_search_dict(solved) if isinstance(solved, Result) else {}),
        **({"frozen": planning_json.frozen_dict(frozen)} if frozen else {}),
        "operations": [
            _operation_dict(schedule, operation, position)
            for sequence in schedule.sequences
            for position, operation in enumerate(sequence)
        ],
    }


def needs_version_2(solved: Schedule | Result) -> bool:
    """Whether a reader of version 1 would miss the frozen work, or misread the lower bound."""
    if isinstance(solved, Result):
        return solved.settings.objective != DEFAULT_OBJECTIVE or needs_version_2(solved.schedule)
    return solved.instance.frozen is not None


def schedule_from_dict(document: dict[str, Any], instance: Instance) -> Schedule:
    """The schedule as given, feasible or not. A missing end follows from the duration.

    A schedule that was planned again brings its frozen work, and is of a copy of `instance`.
    """
    json_text.check_format(expect(document, dict, "A schedule"), FORMAT, FORMAT_VERSION)
    if (frozen := planning_json.frozen_from(document)) not in (None, instance.frozen):
        instance = instance.replace(frozen=frozen)
    placed: dict[int, tuple[int, int, int, int]] = {}
    for index, record in enumerate(field(document, "operations", list)):
        with located(f"at operations[{index}]"):
            operation, machine, start, end = _placement(expect(record, dict, "It"), instance)
            if operation in placed:
                raise InputError(f"{instance.labels[operation]} is listed twice. Remove one.")
            placed[operation] = (start, end, field(record, "position", int, index), machine)
    if missing := [label for v, label in enumerate(instance.labels) if v not in placed]:
        raise InputError(
            f"The schedule lacks {counted(len(missing), 'operation')}, such as {missing[0]}. "
            "Was it made for another instance?"
        )
    sequences: list[list[int]] = [[] for _ in instance.machines]
    for operation in sorted(placed, key=placed.__getitem__):
        sequences[placed[operation][-1]].append(operation)
    starts, ends, _, _ = zip(*(placed[v] for v in range(instance.n_operations)), strict=True)
    return Schedule(instance, sequences, starts, ends)


def from_dict(document: dict[str, Any], instance: Instance) -> Schedule | Result:
    """What `to_dict` was given. Neither is validated: call `violations` on the schedule."""
    schedule = schedule_from_dict(document, instance)
    if "settings" not in document:
        return schedule
    stop_reason: Any = field(document, "stop_reason", str)
    if stop_reason not in get_args(StopReason):
        raise InputError(f"The stop reason {quoted(stop_reason)} is unknown.")
    settings, counts = field(document, "settings", dict), field(document, "counts", dict, {})
    history = [expect(point, dict, "A point") for point in field(document, "history", list, [])]
    return Result(
        schedule,
        Settings(**{f.name: settings[f.name] for f in fields(Settings) if f.name in settings}),
        field(document, "iterations", int),
        _seconds(document),
        stop_reason,
        _time(document, "lower_bound"),
        tuple(
            Improvement(field(point, "iteration", int), _seconds(point), _time(point, "makespan"))
            for point in history
        ),
        Counts(**{f.name: field(counts, f.name, int, 0) for f in fields(Counts)}),
        field(document, "bound_source", str, ""),
    )


def exact_ticks(time: Time, instance: Instance, what: str) -> int:
    """`time` in the instance's ticks. One that falls between two ticks is refused."""
    ticks = round(time * instance.scale)
    if ticks > MAX_TOTAL_TICKS or instance.to_time(ticks) != time:
        step = instance.to_time(1)
        raise InputError(
            f"{what} is {time}, but this instance's times are multiples of {step} up to "
            f"{instance.to_time(MAX_TOTAL_TICKS):,}. Round it."
        )
    return ticks


def _search_dict(result: Result) -> dict[str, Any]:
    return {
        "iterations": result.iterations,
        "seconds": result.seconds,
        "lower_bound": result.lower_bound,
        "bound_source": result.bound_source,
        "optimal": result.optimal,
        "stop_reason": result.stop_reason,
        "settings": asdict(result.settings),
        "counts": asdict(result.counts),
        "history": [point._asdict() for point in result.history],
    }


def _operation_dict(schedule: Schedule, operation: int, position: int) -> dict[str, Any]:
    instance = schedule.instance
    job, machine = instance.job_of.item(operation), schedule.machine_of.item(operation)
    return {
        "job": job,
        "operation": instance.step_of.item(operation),
        "machine": machine,
        "start": instance.to_time(schedule.start_ticks[operation]),
        "end": instance.to_time(schedule.end_ticks[operation]),
        "position": position,
        "setup": instance.to_time(schedule.setup_ticks[operation]),
        "teardown": instance.to_time(schedule.teardown_ticks[operation]),
        "job_name": instance.jobs[job].name,
        "operation_name": instance.operations[operation].name,
        "machine_name": instance.machines[machine],
    }


def _placement(record: dict[str, Any], instance: Instance) -> tuple[int, int, int, int]:
    job = _position(record, "job", instance.n_jobs)
    step = _position(record, "operation", len(instance.jobs[job].operations))
    machine = _position(record, "machine", instance.n_machines)
    operation = instance.job_start.item(job) + step
    start = exact_ticks(_time(record, "start"), instance, '"start"')
    duration = instance.operations[operation].durations.get(machine)
    if "end" not in record:
        if duration is None:
            raise InputError(
                f"{instance.labels[operation]} cannot run on {instance.machines[machine]}. "
                'Positions count from 0: correct them, or give an "end" to have it drawn there.'
            )
        end = instance.calendar(machine).after_working(start, round(duration * instance.scale))
        return operation, machine, start, end
    return operation, machine, start, exact_ticks(_time(record, "end"), instance, '"end"')


def _position(record: dict[str, Any], key: str, count: int) -> int:
    position = field(record, key, int)
    if not 0 <= position < count:
        raise InputError(
            f'"{key}" is {position}, but this instance has positions 0 to {count - 1} there. '
            "Was the schedule made for another instance?"
        )
    return position


def _time(record: dict[str, Any], key: str) -> Time:
    return checked_time(field(record, key, object), lambda: f'"{key}"')


def _seconds(record: dict[str, Any]) -> float:
    seconds = record.get("seconds")
    if not isinstance(seconds, int | float) or not 0 <= seconds <= MAX_TOTAL_TICKS:
        raise InputError(f'"seconds" must be a number from 0, not {quoted(seconds)}.')
    return float(seconds)
