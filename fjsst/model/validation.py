"""The rules a schedule must keep, checked one by one. Nothing here is shared with the kernels."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from fjsst.model.errors import InvalidScheduleError
from fjsst.model.limits import SHIFT_YEARS
from fjsst.model.schedule import Schedule
from fjsst.model.times import format_time
from fjsst.model.timing import earliest_setup, job_ready, why_not_on

ViolationKind = Literal[
    "machine",
    "duration",
    "release",
    "job order",
    "overlap",
    "setup",
    "forbidden",
    "off time",
    "frozen",
    "horizon",
]


@dataclass(frozen=True)
class Violation:
    """A broken rule.

    Parameters
    ----------
    kind
        Which rule: "machine", "duration", "release", "job order", "overlap", "setup",
        "forbidden", "off time", "frozen" or "horizon".
    operations
        The operations concerned. The last is the one that is misplaced.
    message
        A sentence for the user.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule, violations
    >>> shop = Instance([Job([Operation({0: 3})], release=2)], 1)
    >>> violations(Schedule(shop, [[0]], [0], [3]))[0].kind
    'release'
    """

    kind: ViolationKind
    operations: tuple[int, ...]
    message: str


def violations(schedule: Schedule) -> list[Violation]:
    """List every rule that a schedule breaks.

    Parameters
    ----------
    schedule
        Any schedule.

    Returns
    -------
    list of Violation
        Empty for a feasible schedule.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule, violations
    >>> shop = Instance([Job([Operation({0: 3})], release=2)], 1)
    >>> [found.message for found in violations(Schedule(shop, [[0]], [0], [3]))]
    ['J1.1 starts at 0, before its job is released at 2.']
    """
    return [
        *_job_violations(schedule),
        *_machine_violations(schedule),
        *_frozen_violations(schedule),
        *_horizon_violations(schedule),
    ]


def validate(schedule: Schedule) -> None:
    """Raise InvalidScheduleError, naming the first broken rule, unless a schedule is feasible.

    Parameters
    ----------
    schedule
        Any schedule.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule, validate
    >>> shop = Instance([Job([Operation({0: 3})], release=2)], 1)
    >>> validate(Schedule(shop, [[0]], [2], [5]))
    """
    if found := violations(schedule):
        more = f" ({len(found) - 1} more rules are broken.)" if len(found) > 1 else ""
        raise InvalidScheduleError(found[0].message + more)


def _time(schedule: Schedule, ticks: int) -> str:
    return format_time(schedule.instance.to_time(ticks))


def _starts_at(schedule: Schedule, operation: int) -> str:
    start = _time(schedule, schedule.start_ticks[operation])
    return f"{schedule.instance.labels[operation]} starts at {start}"


def _ends_at(schedule: Schedule, operation: int) -> str:
    end = _time(schedule, schedule.end_ticks[operation])
    return f"{schedule.instance.labels[operation]} ends at {end}"


def _job_violations(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    starts, ends = schedule.start_ticks.tolist(), schedule.end_ticks.tolist()
    bounds, machines = instance.job_start.tolist(), schedule.machine_of.tolist()
    has_delays = instance.transport is not None or instance.wait_ticks.any()
    for job, release in enumerate(instance.release_ticks.tolist()):
        first = bounds[job]
        if starts[first] < release:
            released = f"its job is released at {_time(schedule, release)}"
            message = f"{_starts_at(schedule, first)}, before {released}."
            yield Violation("release", (first,), message)
        for v in range(first + 1, bounds[job + 1]):
            if starts[v] < ends[v - 1]:
                message = f"{_starts_at(schedule, v)}, before {_ends_at(schedule, v - 1)}."
                yield Violation("job order", (v - 1, v), message)
            elif has_delays and starts[v] < (
                ready := job_ready(instance, v, machines[v], machines, ends)
            ):
                message = (
                    f"{_starts_at(schedule, v)}, but the wait and transport after "
                    f"{instance.labels[v - 1]} last until {_time(schedule, ready)}."
                )
                yield Violation("job order", (v - 1, v), message)


def _machine_violations(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    starts, ends = schedule.start_ticks.tolist(), schedule.end_ticks.tolist()
    # Looked up in the order in which they lie in memory, which is far quicker in a large shop.
    durations = [instance.duration_ticks(v, m) for v, m in enumerate(schedule.machine_of.tolist())]
    setups, has_forbidden = schedule.setup_ticks.tolist(), instance.forbidden_table is not None
    for machine, sequence in enumerate(schedule.sequences):
        name, calendar = instance.machines[machine], instance.calendar(machine)
        has_off_time = bool(calendar)
        before: int | None = None  # of the operations so far, the one that ends last
        for previous, v in zip((None, *sequence), sequence, strict=False):
            duration = durations[v]
            if duration is None:
                yield Violation("machine", (v,), why_not_on(instance, v, machine))
            elif has_off_time:
                yield from _working_time_violations(schedule, v, duration)
            elif ends[v] - starts[v] != duration:
                message = (
                    f"{instance.labels[v]} takes {_time(schedule, duration)} on {name}, "
                    f"not {_time(schedule, ends[v] - starts[v])}."
                )
                yield Violation("duration", (v,), message)

            free = 0 if before is None else ends[before]
            setup = setups[v] if before == previous else instance.setup_ticks(machine, before, v)
            if before is not None and starts[v] < free:
                message = (
                    f"{_starts_at(schedule, v)} on {name}, before {_ends_at(schedule, before)}."
                )
                yield Violation("overlap", (before, v), message)
            elif setup and (has_off_time or instance.now_ticks or starts[v] < free + setup):
                free_for_setup = max(free, earliest_setup(instance, machine, before, v))
                if starts[v] < (set_up := calendar.after_working(free_for_setup, setup)):
                    message = (
                        f"{_starts_at(schedule, v)} on {name}, but its setup of "
                        f"{_time(schedule, setup)} lasts until {_time(schedule, set_up)}."
                    )
                    yield Violation("setup", (v,) if before is None else (before, v), message)
            if (
                has_forbidden
                and previous is not None
                and instance.is_forbidden(machine, previous, v)
            ):
                message = (
                    f"{instance.labels[v]} follows {instance.labels[previous]} on {name}, a change "
                    "that is not allowed."
                )
                yield Violation("forbidden", (previous, v), message)
            if before is None or ends[v] >= free:
                before = v


def _working_time_violations(schedule: Schedule, v: int, duration: int) -> Iterator[Violation]:
    instance, machine = schedule.instance, schedule.machine_of.item(v)
    name, calendar = instance.machines[machine], instance.calendar(machine)
    start = schedule.start_ticks.item(v)
    if calendar.first_start(start, duration) != start:
        yield Violation("off time", (v,), f"{_starts_at(schedule, v)}, while {name} is off.")
    elif schedule.end_ticks[v] != (end := calendar.after_working(start, duration)):
        message = (
            f"{_ends_at(schedule, v)}, but its {_time(schedule, duration)} of working time on "
            f"{name} are done at {_time(schedule, end)}."
        )
        yield Violation("duration", (v,), message)


def _frozen_violations(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    if instance.frozen is None:
        return
    starts = schedule.start_ticks.tolist()
    for v, started in enumerate(instance.frozen_start.tolist()):
        if 0 <= started != starts[v]:
            message = (
                f"{_starts_at(schedule, v)}, but it already started at {_time(schedule, started)}."
            )
            yield Violation("frozen", (v,), message)
        elif started < 0 and starts[v] < instance.now_ticks:
            message = (
                f"{_starts_at(schedule, v)}, but it is now {_time(schedule, instance.now_ticks)}."
            )
            yield Violation("frozen", (v,), message)


def _horizon_violations(schedule: Schedule) -> Iterator[Violation]:
    if schedule.makespan_ticks > schedule.instance.calendar_end_ticks:
        last = int(schedule.teardown_end_ticks.argmax())
        message = (
            f"{schedule.instance.labels[last]} ends more than {SHIFT_YEARS} years after the start "
            "date, the limit for a plan with shifts."
        )
        yield Violation("horizon", (last,), message)
