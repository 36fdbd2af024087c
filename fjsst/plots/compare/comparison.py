"""Named schedules of one instance, and what every view of them needs to know."""

from collections.abc import Mapping
from functools import cached_property

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.messages import counted
from fjsst.model import InputError, Instance, Schedule
from fjsst.model.differences import Change, changes
from fjsst.model.validation import ViolationKind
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


class Comparison:
    """One to four schedules by name. Differences are taken from the first."""

    def __init__(self, schedules: Mapping[str, Schedule | Result]) -> None:
        if not 1 <= len(schedules) <= MAX_COMPARED:
            raise InputError(
                f"A comparison holds 1 to {MAX_COMPARED} schedules, not {len(schedules)}."
            )
        self.schedules = [NamedSchedule.of(name, solved) for name, solved in schedules.items()]
        if any(named.schedule.instance != self.instance for named in self.schedules):
            raise InputError("Only schedules of the same instance can be compared.")

    @property
    def reference(self) -> NamedSchedule:
        return self.schedules[0]

    @cached_property
    def changes(self) -> dict[str, list[Change]]:
        """What became of each operation, for every schedule but the reference."""
        reference, *others = self.schedules
        return {other.name: changes(reference.schedule, other.schedule) for other in others}

    @property
    def instance(self) -> Instance:
        return self.reference.schedule.instance

    @property
    def searches(self) -> dict[str, Result]:
        """The results that have a convergence curve. INSA's would be a single point."""
        results = {c.name: c.result for c in self.schedules if c.result and c.result.history}
        return {name: run for name, run in results.items() if run.settings.info.searches}
