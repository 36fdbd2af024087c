"""Named schedules of one instance, and what every view of them needs to know."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from fjsst.io.messages import counted
from fjsst.model import InputError, Instance, Schedule, Violation, violations
from fjsst.model.differences import Change, changes, retimed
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
}


@dataclass(frozen=True)
class Contender:
    """One of the schedules. `reference` is the first of them, and None for the first itself."""

    name: str
    schedule: Schedule
    result: Result | None
    reference: Schedule | None

    @cached_property
    def broken(self) -> list[Violation]:
        return violations(self.schedule)

    @cached_property
    def changes(self) -> list[Change]:
        return changes(self.reference or self.schedule, self.schedule)

    @cached_property
    def retimed(self) -> Schedule | None:
        return retimed(self.schedule)

    @property
    def flaw(self) -> str:
        """A few words on what is wrong with the schedule, or none."""
        if self.broken:
            return f"infeasible, {counted(len(self.broken), 'violation')}"
        return "with needless waiting" if self.retimed else ""

    @property
    def waiting(self) -> str:
        """A sentence on a feasible schedule's needless waiting, or none."""
        if self.broken or self.retimed is None:
            return ""
        late = int((self.schedule.start_ticks > self.retimed.start_ticks).sum())
        before, after = (with_unit(s.instance, s.makespan) for s in (self.schedule, self.retimed))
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
        self.contenders: list[Contender] = []
        for name, solved in schedules.items():
            schedule, result = (
                (solved.schedule, solved) if isinstance(solved, Result) else (solved, None)
            )
            reference = self.reference.schedule if self.contenders else None
            self.contenders.append(Contender(name, schedule, result, reference))
            if schedule.instance != self.instance:
                raise InputError("Only schedules of the same instance can be compared.")

    @property
    def reference(self) -> Contender:
        return self.contenders[0]

    @property
    def instance(self) -> Instance:
        return self.reference.schedule.instance

    @property
    def searches(self) -> dict[str, Result]:
        """The results that have a convergence curve. INSA's would be a single point."""
        results = {c.name: c.result for c in self.contenders if c.result and c.result.history}
        return {name: run for name, run in results.items() if run.settings.info.searches}
