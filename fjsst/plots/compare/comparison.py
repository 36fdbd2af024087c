"""Named schedules of one shop, and what every view of them needs to know."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.messages import counted, quoted
from fjsst.model import InputError, Instance, ObjectiveName, Schedule
from fjsst.model.replanning import check_same_clock
from fjsst.model.validation import ViolationKind
from fjsst.plots.compare.pairing import Pairing
from fjsst.plots.time_axis import with_unit
from fjsst.solvers.result import Result

MAX_COMPARED = 4
RULE_TITLES: dict[ViolationKind, str] = {
    "machine": "Wrong machine",
    "duration": "Wrong duration",
    "release": "Before release",
    "job order": "Job order",
    "overlap": "Overlap",
    "setup": "Setup cut short",
    "forbidden": "Forbidden change",
    "off time": "Machine off",
    "frozen": "In the past",
    "horizon": "Beyond the horizon",
}


def flaw(named: NamedSchedule) -> str:
    """A few words on what is wrong with the schedule, or none."""
    if named.violations:
        return f"infeasible, {counted(len(named.violations), 'violation')}"
    return "with needless waiting" if named.retimed else ""


def needless_waiting(named: NamedSchedule) -> str:
    """A sentence on a feasible schedule's needless waiting, or none."""
    schedule, earliest = named.schedule, named.retimed
    if named.violations or earliest is None:
        return ""
    late = int((schedule.start_ticks > earliest.start_ticks).sum())
    before, after = (with_unit(s.instance, s.makespan) for s in (schedule, earliest))
    outcome = f"stays {before}" if before == after else f"falls from {before} to {after}"
    return (
        f"{counted(late, 'operation')} could start earlier, in the same order. "
        f"Shifted left, the makespan {outcome}."
    )


def incomparable(schedules: Sequence[NamedSchedule]) -> str | None:
    """Why these are not plans of versions of one shop, or None if they are."""
    for other in schedules[1:]:
        ours, theirs = schedules[0].schedule.instance, other.schedule.instance
        pair = f"{quoted(schedules[0].name)} and {quoted(other.name)} cannot be compared"
        if {job.name for job in ours.jobs}.isdisjoint(job.name for job in theirs.jobs):
            return f"{pair}: they have no job in common. Versions of a shop are matched by names."
        try:
            check_same_clock(ours.time_unit, ours.start_date, theirs)
        except InputError as error:
            return f"{pair}. {error}"
    return None


class Comparison:
    """One to four schedules by name, of any versions of a shop. The first is the reference."""

    def __init__(self, schedules: Mapping[str, Schedule | Result]) -> None:
        if not 1 <= len(schedules) <= MAX_COMPARED:
            raise InputError(
                f"A comparison holds 1 to {MAX_COMPARED} schedules, not {len(schedules)}."
            )
        self.schedules = [NamedSchedule.of(name, solved) for name, solved in schedules.items()]
        if reason := incomparable(self.schedules):
            raise InputError(reason)

    @property
    def reference(self) -> NamedSchedule:
        return self.schedules[0]

    @cached_property
    def pairings(self) -> dict[str, Pairing]:
        """Every schedule but the reference, set against it."""
        return {other.name: Pairing(self.reference, other) for other in self.schedules[1:]}

    @property
    def spans_versions(self) -> bool:
        return any(pairing.spans_versions for pairing in self.pairings.values())

    @property
    def instance(self) -> Instance:
        """The version that gives the title and the unit: the last that is known in full."""
        return min(reversed(self.schedules), key=lambda named: named.times_only).schedule.instance

    @property
    def machines(self) -> list[str]:
        """Those of all versions."""
        versions = [self.instance, *(named.schedule.instance for named in self.schedules)]
        return list(dict.fromkeys(name for version in versions for name in version.machines))

    @property
    def searches(self) -> dict[ObjectiveName, dict[str, Result]]:
        """The results that have a convergence curve, by what it shows. INSA's would be a point."""
        found: dict[ObjectiveName, dict[str, Result]] = {}
        for named in self.schedules:
            if (run := named.result) and run.history and run.settings.info.searches:
                found.setdefault(run.settings.objective[0], {})[named.name] = run
        return found
