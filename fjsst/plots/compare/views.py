"""The three views of a comparison, as charts for the browser to draw."""

from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Instance, Schedule
from fjsst.plots import theme
from fjsst.plots.compare.charts import Focus, gantt_panel, gantt_panels, headline, lane_count
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.pairing import counterparts
from fjsst.plots.gantt.description import Description, describe_chart
from fjsst.plots.gantt.geometry import View, bar_box
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.gantt.overlay_description import describe_trace
from fjsst.plots.gantt.scene import bars
from fjsst.plots.overlays.difference_marks import difference_filter

CompareView = Literal["schedules", "differences", "slider"]
VIEWS: tuple[CompareView, ...] = get_args(CompareView)


class ChartParts(NamedTuple):
    """Panels of one instance, and the data of the browser's modules that work on them."""

    panels: list[LiveGantt]
    features: dict[str, Any]

    @property
    def instance(self) -> Instance:
        return self.panels[0].scene.instance


def opening_view(comparison: Comparison) -> CompareView:
    return "differences" if comparison.spans_versions else "schedules"


def view_charts(
    comparison: Comparison, view: CompareView, by: View = "machine", focus: Focus | None = None
) -> list[ChartParts]:
    """One chart or, since a chart draws one shop, one for each plan of several versions."""
    compared = comparison.schedules
    if view == "slider" and len(compared) > 1:
        return [_slider(comparison, by, focus)]
    differences = view == "differences" and len(compared) > 1
    panels = gantt_panels(comparison, differences=differences, by=by, focus=focus)
    places = range(len(compared))
    groups = [[at] for at in places] if comparison.spans_versions else [list(places)]
    return [
        ChartParts(
            [panels[at] for at in group],
            {"compare/differences.js": difference_filter(comparison, group)} if differences else {},
        )
        for group in groups
    ]


def _slider(comparison: Comparison, by: View, focus: Focus | None) -> ChartParts:
    """A stop for each schedule, all drawn in the version of the shop that has the most lanes."""
    home = max(
        reversed(comparison.schedules),
        key=lambda named: (not named.times_only, lane_count(named.schedule.instance, by)),
    )
    instance = home.schedule.instance
    panels = {
        named.name: gantt_panel(comparison, named, by=by, focus=focus)
        for named in comparison.schedules
        if named.schedule.instance == instance
    }
    described = describe_chart(list(panels.values()), name="", file="")["panels"]
    own = dict(zip(panels, described, strict=True))
    stops = [
        {"name": named.name, "makespan": named.schedule.makespan * instance.scale}
        | {"panel": own.get(named.name) or own[home.name] | _visiting(named, home, by)}
        for named in comparison.schedules
    ]
    return ChartParts([panels[home.name]], {"compare/slider.js": stops})


def _visiting(named: NamedSchedule, home: NamedSchedule, by: View) -> Description:
    """A plan of another version, in the home's numbers. What the home lacks is drawn hollow."""
    schedule, instance = named.schedule, home.schedule.instance
    theirs = schedule.instance
    runs = dict(zip(theirs.machines, schedule.sequences, strict=True))
    number = counterparts(theirs, instance)
    sequences = [[number[v] for v in runs.get(m, ()) if v in number] for m in instance.machines]
    times = np.zeros((4, instance.n_operations))
    times[:, list(number.values())] = _times(schedule)[:, list(number)] * instance.scale

    lane_names = {
        shop: shop.machines if by == "machine" else [job.name for job in shop.jobs]
        for shop in (theirs, instance)
    }
    lanes = {name: lane for lane, name in enumerate(lane_names[instance])}
    hollow = {
        theirs.labels[v]: box._replace(lane=lane)
        for v in range(theirs.n_operations)
        if v not in number
        and (lane := lanes.get(lane_names[theirs][(box := bar_box(schedule, v, by)).lane]))
        is not None
    }
    undrawn = theirs.n_operations - sum(map(len, sequences)) - len(hollow)
    mark = bars(
        list(hollow.values()),
        f"Not in {theme.escape(home.name)}",
        marker={"color": theme.PAPER, "line": {"color": theme.BAD, "width": 1.5}},
        hovertext=list(map(theme.escape, hollow)),
        hoverinfo="text",
        showlegend=True,
    )
    return {
        "schedule": {"sequences": sequences, "path": []}
        | dict(zip(("start", "end", "setup", "teardown"), times.tolist(), strict=True)),
        "title": " · ".join(
            [headline(named), f"in the shop of {home.name}"]
            + ([f"{undrawn:,} operations have no lane here"] if undrawn else [])
        ),
        "marks": [describe_trace(mark)] if hollow else [],
    }


def _times(schedule: Schedule) -> np.ndarray:
    ticks = [
        schedule.start_ticks,
        schedule.end_ticks,
        schedule.setup_ticks,
        schedule.teardown_ticks,
    ]
    return np.array(ticks) / schedule.instance.scale
