"""A schedule under the name that people know it by."""

from dataclasses import dataclass
from functools import cached_property

from fjsst.model import Schedule, Violation, violations
from fjsst.model.differences import retimed
from fjsst.solvers.result import Result

# Ends the name of a shop that was made up from a plan, since the name survives in every file.
TIMES_ONLY = " (times only)"


@dataclass(frozen=True)
class NamedSchedule:
    """A named schedule. One that was edited or imported has no result."""

    name: str
    schedule: Schedule
    result: Result | None = None

    @classmethod
    def of(cls, name: str, solved: Schedule | Result) -> "NamedSchedule":
        if isinstance(solved, Result):
            return cls(name, solved.schedule, solved)
        return cls(name, solved)

    @property
    def solved(self) -> Schedule | Result:
        """The result where there is one, since files and comparisons can say more of it."""
        return self.result or self.schedule

    @cached_property
    def violations(self) -> list[Violation]:
        return violations(self.schedule)

    @cached_property
    def retimed(self) -> Schedule | None:
        return None if self.times_only else retimed(self.schedule)

    @property
    def times_only(self) -> bool:
        """Whether it came without its version of the shop, so that its setups are unknown."""
        return self.schedule.instance.name.endswith(TIMES_ONLY)

    @property
    def has_path(self) -> bool:
        """Whether its critical path can be told."""
        return not (self.violations or self.times_only)
