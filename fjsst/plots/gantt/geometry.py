"""Where a Gantt chart puts things, for its layers and for whatever is drawn over it."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from fjsst.model import Schedule

View = Literal["machine", "job"]

BAR_HEIGHT = 0.56  # of a lane


class Box(NamedTuple):
    """A bar: x in the user's units, y in lanes. Lane 0 is at the top, and y grows downward."""

    start: float
    end: float
    lane: int

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def top(self) -> float:
        return self.lane - BAR_HEIGHT / 2

    @property
    def bottom(self) -> float:
        return self.lane + BAR_HEIGHT / 2


def bar_box(schedule: Schedule, operation: int, by: View = "machine") -> Box:
    instance = schedule.instance
    lanes = schedule.machine_of if by == "machine" else instance.job_of
    return Box(
        instance.to_time(schedule.start_ticks[operation]),
        instance.to_time(schedule.end_ticks[operation]),
        int(lanes[operation]),
    )


def merged(boxes: Iterable[Box], gap: float = 0) -> list[Box]:
    """One box for each run of boxes in a lane that lie at most `gap` apart."""
    runs: list[Box] = []
    for box in sorted(boxes, key=lambda box: (box.lane, box.start)):
        if runs and runs[-1].lane == box.lane and box.start - runs[-1].end <= gap:
            runs[-1] = runs[-1]._replace(end=max(box.end, runs[-1].end))
        else:
            runs.append(box)
    return runs
