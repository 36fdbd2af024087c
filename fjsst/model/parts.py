"""The time along a critical path, split by what it was spent on."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from fjsst.model.analysis import Analysis
from fjsst.model.timetable import Timetable
from fjsst.model.timing import earliest_setup, job_ready, machine_ready

PartKind = Literal["processing", "setup", "release", "wait", "transport", "off", "past", "idle"]


class PathPart(NamedTuple):
    """A stretch of time on a critical path.

    Parameters
    ----------
    kind
        What the time went on. "off" is a machine's off time, "past" lies before the path's first
        operation in a plan that has a `now`, and "idle" is needless waiting.
    operation
        The operation that it belongs to, or leads up to. A teardown is a "setup" of the last.
    start_ticks, end_ticks
        When it begins and ends.

    Examples
    --------
    >>> from fjsst.model import PathPart
    >>> PathPart("setup", 3, 10, 14).ticks
    4
    """

    kind: PartKind
    operation: int
    start_ticks: int
    end_ticks: int

    @property
    def ticks(self) -> int:
        return self.end_ticks - self.start_ticks


def path_parts(schedule: Timetable, analysis: Analysis) -> list[PathPart]:
    """Split the time from 0 to the analysis's target into parts, without gap or overlap.

    Parameters
    ----------
    schedule
        A feasible schedule.
    analysis
        Its analysis, for the makespan or for a job.

    Returns
    -------
    list of PathPart
        In order of time. None is empty.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> from fjsst.model import path_parts
    >>> jobs = [Job([Operation({0: 3})]), Job([Operation({0: 2}), Operation({1: 4})])]
    >>> schedule = Schedule.from_sequences(Instance(jobs, 2), [[0, 1], [2]])
    >>> [(part.kind, part.ticks) for part in path_parts(schedule, schedule.analysis)]
    [('processing', 3), ('processing', 2), ('processing', 4)]
    """
    parts: list[PathPart] = []
    time = 0
    for kind, operation, until in _stages(schedule, analysis):
        pauses = []
        if kind in ("processing", "setup", "idle"):
            calendar = schedule.instance.calendar(schedule.machine_of.item(operation))
            pauses = calendar.off_between(time, until)
        for stop, resume in [*pauses, (until, until)]:
            parts += [
                PathPart(kind, operation, time, stop),
                PathPart("off", operation, stop, resume),
            ]
            time = max(time, resume)
    return [part for part in parts if part.ticks > 0]


def _stages(schedule: Timetable, analysis: Analysis) -> Iterator[tuple[PartKind, int, int]]:
    """What happens along the path, to which operation, and until when."""
    instance, path = schedule.instance, analysis.path
    machines, ends = schedule.machine_of.tolist(), schedule.end_ticks.tolist()
    for previous, v in zip((None, *path), path, strict=False):
        machine, before = machines[v], schedule.machine_predecessor[v]
        start = schedule.start_ticks.item(v)
        set_up = machine_ready(instance, machine, before, v, ends)
        arrives = job_ready(instance, v, machine, machines, ends)
        not_before = earliest_setup(instance, machine, before, v)
        if previous is None:
            leads = before is None or ends[before] < not_before
            if leads and max(arrives, instance.now_ticks) <= set_up <= start:
                yield "past", v, not_before
                yield "setup", v, set_up
            else:
                yield "past", v, min(instance.now_ticks, start)
                if not instance.step_of[v]:
                    yield "release", v, min(arrives, start)
        elif previous == instance.job_predecessor(v) and (previous != before or arrives > set_up):
            yield "wait", v, min(ends[previous] + instance.wait_ticks.item(previous), start)
            yield "transport", v, min(arrives, start)
        else:
            yield "setup", v, min(set_up, start)
        yield "idle", v, start
        yield "processing", v, ends[v]
    if path and analysis.job is None:
        yield "setup", path[-1], schedule.teardown_end_ticks.item(path[-1])
