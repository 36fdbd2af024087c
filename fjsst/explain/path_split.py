"""Why one schedule is shorter than another: what each critical path spends its time on."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Instance, Schedule, path_parts
from fjsst.model.clock import span_text
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.parts import PartKind
from fjsst.model.times import Time
from fjsst.model.words import enumerated

PART_WORDS: dict[PartKind, str] = {
    "past": "time before now",
    "release": "waiting for release",
    "processing": "processing",
    "setup": "setup",
    "wait": "waiting after operations",
    "transport": "transport",
    "off": "off time",
    "idle": "needless waiting",
}
OF_A_MACHINE: tuple[PartKind, ...] = ("processing", "setup", "off")

K = TypeVar("K")
Times = dict[PartKind, Time]


class PathSplit(NamedTuple):
    """A makespan in parts, in the user's units. Only a machine's own time is laid to it."""

    whole: Times
    by_machine: dict[str, Times]


def path_split(schedule: Schedule) -> PathSplit:
    """Along the critical path that is drawn. The parts of `whole` add up to the makespan."""
    instance = schedule.instance
    whole: Counter[PartKind] = Counter()
    machines: dict[str, Counter[PartKind]] = {}
    for part in path_parts(schedule, schedule.analysis):
        whole[part.kind] += part.ticks
        if part.kind in OF_A_MACHINE:
            machine = instance.machines[schedule.machine_of[part.operation]]
            machines.setdefault(machine, Counter())[part.kind] += part.ticks

    def times(ticks: Counter[PartKind]) -> Times:
        return {kind: instance.to_time(ticks[kind]) for kind in PART_WORDS if ticks[kind]}

    return PathSplit(times(whole), {name: times(ticks) for name, ticks in machines.items()})


def why_different(reference: NamedSchedule, other: NamedSchedule) -> str:
    """Two plain sentences on the makespans of two feasible schedules."""
    before, after = path_split(reference.schedule), path_split(other.schedule)
    finer = max((reference.schedule.instance, other.schedule.instance), key=lambda i: i.scale)
    gap = round(other.schedule.makespan - reference.schedule.makespan, MAX_DECIMALS)
    opening = f"{other.name} is as long as {reference.name}"
    if gap:
        verdict = "longer" if gap > 0 else "shorter"
        opening = f"{other.name} is {verdict} than {reference.name} by {_span(finer, gap)}"
    gaps = _gaps(before.whole, after.whole)
    if not gaps:
        return f"{opening}, and its critical path spends its time in the same way."
    # What accounts for the difference comes first, and then what works against it.
    sides: dict[bool, list[str]] = {gap > 0: [], gap <= 0: []}
    for kind, time in gaps.items():
        amount = f"{_span(finer, time)} {'more' if time > 0 else 'less'}"
        sides[time > 0].append(f"{amount} {PART_WORDS[kind]}")
    parts = ", but ".join(enumerated(side) for side in sides.values() if side)
    return f"{opening}: its critical path holds {parts}.{_machine_sentence(finer, before, after)}"


def _machine_sentence(instance: Instance, before: PathSplit, after: PathSplit) -> str:
    old, new = (
        {name: sum(times.values()) for name, times in split.by_machine.items()}
        for split in (before, after)
    )
    if not (machine := next(iter(_gaps(old, new)), None)):
        return ""
    was, now = (_span(instance, times.get(machine, 0)) for times in (old, new))
    return f" The path's time changes most on {machine}, from {was} to {now}."


def _gaps(before: Mapping[K, Time], after: Mapping[K, Time]) -> dict[K, Time]:
    """Those that are not 0, the largest first."""
    gaps = {k: round(after.get(k, 0) - before.get(k, 0), MAX_DECIMALS) for k in (*before, *after)}
    return {key: gaps[key] for key in sorted(gaps, key=lambda k: -abs(gaps[k])) if gaps[key]}


def _span(instance: Instance, time: Time) -> str:
    return span_text(instance, round(abs(time) * instance.scale))
