"""What the layers of one Gantt chart share: the operations drawn, their places and the scale."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from fjsst.model import Analysis, InputError, Instance, Schedule, Violation, violations
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt import colouring
from fjsst.plots.gantt.colouring import COLOUR_BY, ColourBy, Colouring
from fjsst.plots.gantt.geometry import BAR_HEIGHT, Box, View
from fjsst.plots.time_axis import Window

Trace = dict[str, Any]
Layer = Literal["labels", "setups", "path", "blocks", "makespan", "jobs", "legend", "due"]
LAYERS: tuple[Layer, ...] = get_args(Layer)

FRAME_PIXELS = 125  # the margins, the axis and the legend
MOST_LABELS = 600  # the browser measures each
NOMINAL_WIDTH = 950  # the real width is known only to the browser


class Setup(NamedTuple):
    """A changeover on a machine. None stands for the machine's start or end."""

    before: int | None
    after: int | None
    ticks: int
    box: Box
    operation: int  # the one it prepares for or, as a teardown, follows


@dataclass(frozen=True, eq=False)
class Scene:
    """A schedule and how to draw it. `gantt` explains most fields.

    `colour_by` may be a colouring of the caller's own. `notes` adds a line of plain text to each
    operation's hover text. `title` names one of several panels. `cause` is the operation that
    brought this schedule about: in the browser it moves first.
    """

    schedule: Schedule
    by: View = "machine"
    colour_by: ColourBy | Colouring = "job"
    hide: Collection[Layer] = ()
    job: int | None = None
    highlight: Collection[int] | None = None
    selected: Collection[int] = ()
    analysis: Analysis | None = None
    only: Collection[int] | None = None
    window: Window | None = None
    horizon: float | None = None
    height: int | None = None
    notes: Sequence[str] | None = None
    title: str = ""
    cause: int | None = None

    def __post_init__(self) -> None:
        if self.by not in get_args(View):
            raise InputError(
                f"A Gantt chart is drawn by 'machine' or by 'job', not by {self.by!r}."
            )
        if not isinstance(self.colour_by, Colouring) and self.colour_by not in COLOUR_BY:
            raise InputError(f"colour_by is one of {', '.join(COLOUR_BY)}, not {self.colour_by!r}.")
        if self.colour_by == "family" and not colouring.by_family(self.instance):
            raise InputError("No operation has a family. Colour by 'job' or by 'slack'.")
        if self.colour_by == "lateness" and not self.instance.has_due_times:
            raise InputError("No job has a due time. Colour by 'job' or by 'slack'.")
        if not set(self.hide) <= set(LAYERS):
            raise InputError(
                f"hide takes a list of layers from {', '.join(LAYERS)}, not {self.hide!r}."
            )
        if self.job is not None and self.job not in range(self.instance.n_jobs):
            raise InputError(
                f"job is a position from 0 to {self.instance.n_jobs - 1}, not {self.job!r}."
            )
        if self.window is not None and not self.window[0] < self.window[1]:
            raise InputError(f"A time window must end after it starts, unlike {self.window!r}.")

    @property
    def instance(self) -> Instance:
        return self.schedule.instance

    @cached_property
    def broken(self) -> list[Violation]:
        return violations(self.schedule) if self.only is None else []

    @cached_property
    def shown_analysis(self) -> Analysis | None:
        """A partial or infeasible schedule has none, unless one was given."""
        if self.analysis is None and self.only is None and not self.broken:
            return self.schedule.analysis
        return self.analysis

    @cached_property
    def focus(self) -> set[int] | None:
        """The operations that keep their full colour, where not all do."""
        if self.job is None:
            return None if self.highlight is None else set(self.highlight)
        return {*(self.highlight or ()), *range(*self.instance.job_start[self.job : self.job + 2])}

    @cached_property
    def colouring(self) -> Colouring:
        if isinstance(self.colour_by, Colouring):
            return self.colour_by
        if self.colour_by == "slack":
            return colouring.by_slack(self.schedule, self.shown_analysis)
        if self.colour_by == "lateness":
            return colouring.by_lateness(self.schedule)
        by_family = self.colour_by == "family" and colouring.by_family(self.instance)
        return by_family or colouring.by_job(self.instance)

    @cached_property
    def operations(self) -> list[int]:
        return list(range(self.instance.n_operations)) if self.only is None else sorted(self.only)

    @cached_property
    def lane_names(self) -> tuple[str, ...]:
        if self.by == "machine":
            return self.instance.machines
        return tuple(job.name for job in self.instance.jobs)

    @cached_property
    def boxes(self) -> list[Box]:
        schedule, instance = self.schedule, self.instance
        lanes = schedule.machine_of if self.by == "machine" else instance.job_of
        starts = instance.to_times(schedule.start_ticks).tolist()
        ends = instance.to_times(schedule.end_ticks).tolist()
        return list(map(Box, starts, ends, lanes.tolist()))

    @cached_property
    def makespan(self) -> float:
        if self.only is None:
            return self.schedule.makespan
        drawn = [*(self.boxes[v] for v in self.operations), *(s.box for s in self.setups)]
        return max((box.end for box in drawn), default=0)

    @cached_property
    def whole(self) -> Window:
        earliest = self.instance.to_time(min(self.schedule.setup_start_ticks.min(), 0))
        latest = max(self.makespan, self.horizon or 0) or 1
        return earliest - latest * 0.004, latest * 1.015

    @property
    def shown(self) -> Window:
        return self.window or self.whole

    @cached_property
    def figure_height(self) -> int:
        return self.height or _height_for(len(self.lane_names))

    @cached_property
    def lane_pixels(self) -> float:
        return max(self.figure_height - FRAME_PIXELS, 40) / len(self.lane_names)

    @cached_property
    def setups(self) -> list[Setup]:
        """Those between the operations drawn, so that a partial schedule has its own."""
        drawn, found, to_time = set(self.operations), [], self.instance.to_time
        starts, ends = self.schedule.start_ticks.tolist(), self.schedule.end_ticks.tolist()
        for machine, sequence in enumerate(self.schedule.sequences):
            kept, calendar = [v for v in sequence if v in drawn], self.instance.calendar(machine)
            for before, after in pairwise([None, *kept, None]):
                ticks = self.instance.setup_ticks(machine, before, after)
                if ticks and after is not None:
                    start = to_time(calendar.before_working(starts[after], ticks))
                    box = self.boxes[after]._replace(start=start, end=self.boxes[after].start)
                    found.append(Setup(before, after, ticks, box, after))
                elif ticks and before is not None:
                    end = to_time(calendar.after_working(ends[before], ticks))
                    box = self.boxes[before]._replace(start=self.boxes[before].end, end=end)
                    found.append(Setup(before, after, ticks, box, before))
        return found

    @cached_property
    def labels(self) -> list[str]:
        return [theme.escape(label) for label in self.instance.labels]

    @cached_property
    def crowded(self) -> bool:
        """Whether so many bars are in view that lines must be thin and labels left out."""
        return sum(self.in_view(self.boxes[v]) for v in self.operations) > MOST_LABELS

    @property
    def font_size(self) -> int:
        return 14 if self.lane_pixels >= 60 else 12 if self.lane_pixels >= 42 else 10

    @property
    def roomy(self) -> bool:
        """Whether a lane has room for two rows on a bar, and for a word beneath it."""
        return self.lane_pixels >= 64

    def pauses(self, operation: int, box: Box) -> list[Box]:
        """The parts of a box in which the operation's machine is off."""
        instance = self.instance
        calendar = instance.calendar(self.schedule.machine_of[operation])
        off = calendar.off_between(*(round(time * instance.scale) for time in box[:2]))
        return [Box(instance.to_time(a), instance.to_time(b), box.lane) for a, b in off]

    def longest_stretch(self, operation: int) -> Box:
        """The longest part of an operation's bar that has no pause."""
        box = self.boxes[operation]
        if not any(self.instance.calendars):
            return box
        ends = [
            box.start,
            *(t for pause in self.pauses(operation, box) for t in pause[:2]),
            box.end,
        ]
        start, end = max(zip(ends[::2], ends[1::2], strict=True), key=lambda p: p[1] - p[0])
        return Box(start, end, box.lane)

    def in_view(self, box: Box) -> bool:
        return box.end >= self.shown[0] and box.start <= self.shown[1]

    def visible_part(self, box: Box) -> Box:
        """The box cut to the time window; one outside the window stays as it is."""
        if not self.in_view(box):
            return box
        return box._replace(start=max(box.start, self.shown[0]), end=min(box.end, self.shown[1]))

    def pixels(self, box: Box) -> float:
        """About how wide a box is on a laptop's screen."""
        return (box.end - box.start) / (self.shown[1] - self.shown[0]) * NOMINAL_WIDTH

    def time(self, ticks: int) -> str:
        return format_time(self.instance.to_time(ticks))


def _height_for(lanes: int) -> int:
    """Roomy lanes for a few machines, a screenful for most shops, and beyond that a long page."""
    return FRAME_PIXELS + max(min(lanes * 92, 455), lanes * 16)


def bars(boxes: Sequence[Box], name: str, **options: Any) -> Trace:
    starts, ends, lanes = np.array(boxes, dtype=float).reshape(-1, 3).T
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "base": starts.tolist(),
        "x": (ends - starts).tolist(),
        "y": lanes.tolist(),
        "width": BAR_HEIGHT,
        "hoverinfo": "skip",
        "showlegend": False,
        **options,
    }


def lines(paths: Iterable[Sequence[tuple[float, float]]], name: str, **options: Any) -> Trace:
    """Many separate polylines as one trace, which draws far faster than as many shapes."""
    joined = [point for path in paths for point in (*path, (None, None))]
    return points(joined, name, **{"mode": "lines", **options})


def points(places: Sequence[tuple[Any, Any]], name: str, **options: Any) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x for x, _ in places],
        "y": [y for _, y in places],
        "hoverinfo": "skip",
        "showlegend": False,
        **options,
    }


def legend_key(name: str, group: str, **marker: Any) -> Trace:
    """A legend entry for bars that draws nothing itself."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "x": [None],
        "y": [None],
        "marker": marker,
        "legendgroup": group,
        "hoverinfo": "skip",
    }
