"""The rules a schedule must keep, checked one by one. Nothing here is shared with the kernels."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from fjsst.model.errors import InvalidScheduleError
from fjsst.model.schedule import Schedule
from fjsst.model.times import format_time

ViolationKind = Literal["machine", "duration", "release", "job order", "overlap", "setup"]


@dataclass(frozen=True)
class Violation:
    """A broken rule. The last of `operations` is the one that is misplaced."""

    kind: ViolationKind
    operations: tuple[int, ...]
    message: str


def violations(schedule: Schedule) -> list[Violation]:
    """Every broken rule; empty for a feasible schedule."""
    return [*_job_violations(schedule), *_machine_violations(schedule)]


def validate(schedule: Schedule) -> None:
    """Raise InvalidScheduleError, naming the first broken rule, unless the schedule is feasible."""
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
    bounds = instance.job_start.tolist()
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


def _machine_violations(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    starts, ends = schedule.start_ticks.tolist(), schedule.end_ticks.tolist()
    # Looked up in the order in which they lie in memory, which is far quicker in a large shop.
    durations = [instance.duration_ticks(v, m) for v, m in enumerate(schedule.machine_of.tolist())]
    setups = schedule.setup_ticks.tolist()
    for machine, sequence in enumerate(schedule.sequences):
        name = instance.machines[machine]
        before: int | None = None  # of the operations so far, the one that ends last
        for previous, v in zip((None, *sequence), sequence, strict=False):
            duration = durations[v]
            if duration is None:
                yield Violation("machine", (v,), f"{instance.labels[v]} cannot run on {name}.")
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
            elif setup and starts[v] < free + setup:
                message = (
                    f"{_starts_at(schedule, v)} on {name}, but its setup of "
                    f"{_time(schedule, setup)} lasts until {_time(schedule, free + setup)}."
                )
                yield Violation("setup", (v,) if before is None else (before, v), message)
            if before is None or ends[v] >= free:
                before = v
