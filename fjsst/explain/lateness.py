"""Which jobs are late, and what each of them waited for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from fjsst.model import NEVER, Analysis, Instance, PathPart, Schedule, analyse, path_parts
from fjsst.model.clock import clock_time, moment_text, span_text
from fjsst.model.times import format_time
from fjsst.model.words import enumerated

_MOST_QUEUES, _MOST_OTHERS = 3, 2  # causes in the sentence; the rest are summed
_MOST_JOBS_NAMED = 3  # for one machine
_SUNDAY = 6
_LONGEST_WEEKEND = timedelta(days=4)


class LateJob(NamedTuple):
    job: int
    tardiness_ticks: int
    text: str  # its name, how late it is, and any weight


class Cause(NamedTuple):
    """A share of the time up to a job's end.

    `kind` is "own work", "queue", "weekend", "off shift", "downtime", or the kind of a `PathPart`.
    A queue is the other jobs' work on one machine, with the setups there.
    """

    kind: str
    ticks: int
    text: str
    machine: int | None = None
    jobs: tuple[int, ...] = ()  # of a queue, those that took longest first
    setup_ticks: int = 0  # of a queue


@dataclass(frozen=True)
class JobExplanation:
    """Why a job ends when it does. `parts` and `causes` each add up to its end."""

    job: int
    analysis: Analysis  # the critical path to the job's end, its blocks, and slack against it
    parts: tuple[PathPart, ...]  # in order of time
    causes: tuple[Cause, ...]  # the longest first
    sentence: str


def late_jobs(schedule: Schedule) -> list[LateJob]:
    """The late jobs, the worst first: by weight times tardiness."""
    instance, found = schedule.instance, []
    for j, ticks in enumerate(schedule.tardiness_ticks.tolist()):
        if ticks:
            job = instance.jobs[j]
            weight = "" if job.weight == 1 else f", weight {format_time(job.weight)}"
            due = moment_text(instance, instance.due_ticks[j])
            text = f"{job.name}: {span_text(instance, ticks)} late (due {due}{weight})"
            found.append(LateJob(j, ticks, text))
    weights = instance.weight_ticks.tolist()
    return sorted(found, key=lambda late: (-weights[late.job] * late[1], -late[1]))


def lateness_summary(schedule: Schedule) -> str:
    """A sentence on how many jobs are late and by how much; none without due times."""
    instance, tardiness = schedule.instance, schedule.tardiness_ticks
    late, due = int((tardiness > 0).sum()), int((instance.due_ticks < NEVER).sum())
    if not late:
        return "No job is late." if due else ""
    total = span_text(instance, sum(tardiness.tolist()))
    if late == 1:
        return f"1 of {instance.n_jobs:,} jobs is late, by {total}."
    return f"{late:,} of {instance.n_jobs:,} jobs are late, by {total} in all."


def explain_job(schedule: Schedule, job: int) -> JobExplanation:
    """What a job's end waited for, in a feasible schedule. The job need not be late."""
    analysis = analyse(schedule, job=job)
    parts = path_parts(schedule, analysis)
    causes = sorted(_causes(schedule, job, parts), key=lambda cause: -cause.ticks)
    sentence = f"{_verdict(schedule, job)} {_account(schedule, causes)}"
    return JobExplanation(job, analysis, tuple(parts), tuple(causes), sentence)


def _causes(schedule: Schedule, job: int, parts: Sequence[PathPart]) -> Iterator[Cause]:
    instance = schedule.instance
    queues: dict[int, Counter[int]] = {}
    totals: Counter[tuple[str, int | None]] = Counter()
    for part in parts:
        machine, owner = (
            schedule.machine_of.item(part.operation),
            instance.job_of.item(part.operation),
        )
        if part.kind == "processing" and owner != job:
            queues.setdefault(machine, Counter())[owner] += part.ticks
        elif part.kind == "off":
            for kind, ticks in _off_time(instance, machine, part):
                totals[kind, machine if kind == "downtime" else None] += ticks
        else:
            kind = "own work" if part.kind == "processing" else part.kind
            totals[kind, machine if kind == "setup" else None] += part.ticks

    for machine, ahead in queues.items():
        setups, jobs = totals.pop(("setup", machine), 0), tuple(j for j, _ in ahead.most_common())
        ticks, names = ahead.total() + setups, [instance.jobs[j].name for j in jobs]
        text = f"{span_text(instance, ticks)} on {instance.machines[machine]}"
        text += f" behind {_named(names)}"
        text += f" ({span_text(instance, setups)} of it setups)" if setups else ""
        yield Cause("queue", ticks, text, machine, jobs, setups)

    first = instance.job_of.item(parts[0].operation) if parts else job
    release = "its release" if first == job else f"the release of {instance.jobs[first].name}"
    for (kind, on), ticks in totals.items():
        name = "" if on is None else instance.machines[on]
        words = {
            "own work": "of its own work",
            "setup": f"for setups on {name}",
            "release": f"until {release}",
            "wait": "for waits between steps",
            "transport": "for transport",
            "weekend": "over the weekend",
            "off shift": "outside working hours",
            "downtime": f"while {name} was down",
            "past": "that had passed before it was planned again",
            "idle": "needlessly",
        }[kind]
        if ticks:
            yield Cause(kind, ticks, f"{span_text(instance, ticks)} {words}", on)


def _off_time(instance: Instance, machine: int, part: PathPart) -> Iterator[tuple[str, int]]:
    """One pause, split into weekends, other time between shifts, and downtime in working hours."""
    shifts, down = instance.working_time.shift_calendar(machine, instance.scale), part.ticks
    for start, end in shifts.off_between(part.start_ticks, part.end_ticks):
        down -= end - start
        whole = shifts.before_working(start, 1) + 1, shifts.first_start(start, 1)
        yield "weekend" if _is_weekend(instance, *whole) else "off shift", end - start
    yield "downtime", down


def _is_weekend(instance: Instance, stop: int, resume: int) -> bool:
    """Whether a pause between shifts is longer than a night, and part of it is on a Sunday."""
    first, last = (clock_time(instance, instance.to_time(ticks)) for ticks in (stop, resume))
    if first is None or last is None or not timedelta(days=1) <= last - first < _LONGEST_WEEKEND:
        return False
    return (first.weekday() + (last.date() - first.date()).days) >= _SUNDAY


def _verdict(schedule: Schedule, job: int) -> str:
    instance = schedule.instance
    name, end, due = instance.jobs[job].name, schedule.job_end_ticks[job], instance.due_ticks[job]
    ends = f"{name} ends {'' if clock_time(instance, 0) else 'at '}{moment_text(instance, end)}"
    if due == NEVER:
        return f"{ends}."
    if end == due:
        return f"{ends}, just on time."
    return f"{ends}, {span_text(instance, abs(end - due))} {'late' if end > due else 'early'}."


def _account(schedule: Schedule, causes: Sequence[Cause]) -> str:
    instance = schedule.instance
    own = sum(cause.ticks for cause in causes if cause.kind == "own work")
    past = sum(cause.ticks for cause in causes if cause.kind == "past")
    waits = [cause for cause in causes if cause.kind not in ("own work", "past")]
    since = f"From {moment_text(instance, past)} on, it" if past else "It"
    if not waits:
        return f"{since} waited for nothing: its own work takes {span_text(instance, own)}."
    # Queues come first, since a planner can change them.
    named = [cause for cause in waits if cause.kind == "queue"][:_MOST_QUEUES]
    named += [cause for cause in waits if cause.kind == "weekend"]
    named += [cause for cause in waits if cause.kind == "downtime"][:1]
    named += [c for c in waits if c.kind not in ("queue", "weekend", "downtime")][:_MOST_OTHERS]
    texts = [cause.text for cause in named]
    if rest := [cause for cause in waits if cause not in named]:
        other = f"{span_text(instance, sum(cause.ticks for cause in rest))} elsewhere"
        texts.append(rest[0].text if len(rest) == 1 else other)
    listed = texts[0] if len(texts) == 1 else f"{'; '.join(texts[:-1])}; and {texts[-1]}"
    return f"{since} waited {listed}. Its own work on this path takes {span_text(instance, own)}."


def _named(names: Sequence[str]) -> str:
    if len(names) > _MOST_JOBS_NAMED + 1:
        names = [*names[:_MOST_JOBS_NAMED], f"{len(names) - _MOST_JOBS_NAMED} others"]
    return enumerated(names)
