"""A schedule under the name that people know it by."""

from dataclasses import dataclass
from functools import cached_property

from fjsst.model import Schedule, Violation, violations
from fjsst.model.differences import retimed
from fjsst.solvers.result import Result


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
        return retimed(self.schedule)
