"""What the layers of one Gantt chart share: the operations drawn, their places and the scale."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fjsst.model import Analysis, Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, Box, View
from fjsst.plots.time_axis import Window

Trace = dict[str, Any]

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


class Scene:
    def __init__(
        self,
        schedule: Schedule,
        by: View,
        analysis: Analysis | None,
        only: Collection[int] | None,
        window: Window | None,
        horizon: float | None,
        height: int | None,
    ) -> None:
        self.schedule = schedule
        self.instance = instance = schedule.instance
        self.by = by
        self.analysis = analysis
        self.operations = list(range(instance.n_operations)) if only is None else sorted(only)
        self.lane_names = (
            instance.machines if by == "machine" else tuple(job.name for job in instance.jobs)
        )
        lanes = schedule.machine_of if by == "machine" else instance.job_of
        starts = instance.to_times(schedule.start_ticks).tolist()
        ends = instance.to_times(schedule.end_ticks).tolist()
        self.boxes = list(map(Box, starts, ends, lanes.tolist()))

        drawn = [*(self.boxes[v] for v in self.operations), *(s.box for s in self.setups)]
        self.makespan = max((box.end for box in drawn), default=0)
        earliest = min([0, *(box.start for box in drawn)])
        latest = max(self.makespan, horizon or 0) or 1
        self.whole = (earliest - latest * 0.004, latest * 1.015)
        self.shown = window or self.whole
        self.height = height or _height_for(len(self.lane_names))
        self.lane_pixels = max(self.height - FRAME_PIXELS, 40) / len(self.lane_names)

    @cached_property
    def setups(self) -> list[Setup]:
        """Those between the operations drawn, so that a partial schedule has its own."""
        drawn, found = set(self.operations), []
        for machine, sequence in enumerate(self.schedule.sequences):
            kept = [v for v in sequence if v in drawn]
            for before, after in pairwise([None, *kept, None]):
                ticks = self.instance.setup_ticks(machine, before, after)
                if ticks and after is not None:
                    start = self.instance.to_time(self.schedule.start_ticks[after] - ticks)
                    box = self.boxes[after]._replace(start=start, end=self.boxes[after].start)
                    found.append(Setup(before, after, ticks, box, after))
                elif ticks and before is not None:
                    end = self.instance.to_time(self.schedule.end_ticks[before] + ticks)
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
