"""A schedule under the name that people know it by."""

from dataclasses import dataclass

from fjsst.model import Schedule
from fjsst.solvers.result import Result


@dataclass(frozen=True)
class NamedSchedule:
    """A named schedule. One that was edited or imported has no result."""

    name: str
    schedule: Schedule
    result: Result | None = None
