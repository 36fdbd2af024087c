"""Gantt charts of several schedules on one time axis, and their searches on one plot."""

from collections import defaultdict
from typing import Any, Literal, NamedTuple, get_args

import plotly.graph_objects as go

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Instance, ObjectiveName
from fjsst.plots import theme
from fjsst.plots.compare.comparison import RULE_TITLES, Comparison, flaw
from fjsst.plots.compare.pairing import counterparts
from fjsst.plots.compare.stacking import stack
from fjsst.plots.gantt.geometry import View, bar_box
from fjsst.plots.gantt.live import LiveGantt, live_gantt
from fjsst.plots.gantt.scene import FRAME_PIXELS, points
from fjsst.plots.overlays.difference_marks import (
    change_title,
    difference_chart,
    kinds_in,
)
from fjsst.plots.search.convergence import convergence
from fjsst.plots.time_axis import Window, with_unit

CurveAxis = Literal["iteration", "seconds"]
CURVE_AXES: tuple[CurveAxis, ...] = get_args(CurveAxis)

_SCREEN_PIXELS = 600  # what a laptop's screen leaves for the lanes of all charts
_LANE_PIXELS = (22, 60)  # the least that holds a bar and its bracket, and the most that looks well
_LONGEST_NAME = 48
_MOST_NAMED, _MOST_NUMBERED = 8, 60  # violations on one chart; hovering always names them


class Focus(NamedTuple):
    """A job and an operation to mark in every chart, by their numbers in `instance`."""

    instance: Instance
    job: int | None = None
    operation: int | None = None
    window: Window | None = None

    def options(self, version: Instance) -> dict[str, Any]:
        """Those of `live_gantt`, for any version of the shop."""
        jobs = {job.name: j for j, job in enumerate(version.jobs)}
        number = counterparts(self.instance, version)
        return {
            "job": None if self.job is None else jobs.get(self.instance.jobs[self.job].name),
            "selected": [number[v] for v in [self.operation] if v in number],
            "window": self.window,
        }


def gantt_panels(
    comparison: Comparison,
    *,
    differences: bool = False,
    by: View = "machine",
    focus: Focus | None = None,
) -> list[LiveGantt]:
    """A chart for each schedule, low enough to share a screen.

    With `differences`, bars are coloured by what changed from the first schedule, not by job.
    """
    compared = comparison.schedules
    if len(compared) == 1:
        return [gantt_panel(comparison, compared[0], by=by, focus=focus)]
    lanes = [lane_count(named.schedule.instance, by) for named in compared]
    least, most = _LANE_PIXELS
    lane_pixels = min(max(_SCREEN_PIXELS // sum(lanes), least), most)
    return [
        gantt_panel(comparison, named, differences, by, focus, FRAME_PIXELS + count * lane_pixels)
        for named, count in zip(compared, lanes, strict=True)
    ]


def gantt_panel(
    comparison: Comparison,
    named: NamedSchedule,
    differences: bool = False,
    by: View = "machine",
    focus: Focus | None = None,
    height: int | None = None,
) -> LiveGantt:
    """One schedule on the comparison's time axis. Without a `height` it has the full size."""
    options = {
        "by": by,
        "horizon": max(other.schedule.makespan for other in comparison.schedules),
        "height": height,
        "hide": ("path", "blocks") if named.times_only else (),
        "title": _title(comparison, named, differences),
        **(focus.options(named.schedule.instance) if focus else {}),
    }
    if differences:
        panel = difference_chart(comparison, named, **options)
    else:
        panel = live_gantt(named.schedule, **options)
    panel.layout.annotations = _violation_names(named, by)
    return panel


def lane_count(instance: Instance, by: View) -> int:
    return instance.n_machines if by == "machine" else instance.n_jobs


def stacked_gantt(comparison: Comparison, **options: Any) -> go.Figure:
    """`gantt_panels` as one Plotly figure."""
    panels = gantt_panels(comparison, **options)
    figure = stack([panel.still() for panel in panels], [panel.scene.title for panel in panels])
    figure.update_annotations(yshift=9, selector={"yref": "paper"})  # clear of the block numbers
    if figure.layout.height > _SCREEN_PIXELS + FRAME_PIXELS:
        _repeat_axis_on_top(figure)
    return figure


def overlaid_convergence(
    comparison: Comparison, by: CurveAxis, objective: ObjectiveName = "makespan"
) -> go.Figure:
    """The searches for one objective, with their bound if all were made on one version.

    The axis is logarithmic, because most of a search's gain comes in its first moments.
    """
    results = comparison.searches[objective]
    versions = {result.schedule.instance for result in results.values()}
    bound = max(result.lower_bound for result in results.values()) if len(versions) == 1 else 0
    figure = convergence(comparison.instance, results, by=by, bound=bound or None, log=True)
    return figure.update_layout(showlegend=True)


def curve_key(by: CurveAxis, objective: ObjectiveName) -> str:
    """Names a convergence plot on a page."""
    return f"by_{by}" if objective == "makespan" else f"{objective}_by_{by}"


def _repeat_axis_on_top(figure: go.Figure) -> None:
    twin = {"matches": "x", "overlaying": "x", "anchor": "y", "side": "top", "showgrid": False}
    figure.layout.xaxis2 = figure.layout.xaxis.to_plotly_json() | twin | {"title": None}
    figure.layout.xaxis2.update(ticks="", showline=False, ticklabelstandoff=9, automargin=False)
    room = 40 if figure.layout.xaxis.ticktext else 22  # clock times have the date beneath
    lanes = figure.layout.height - FRAME_PIXELS
    figure.layout.legend2.update(yref="paper", y=1 + (room - 10) / lanes, yanchor="bottom")
    figure.layout.margin.t = room
    figure.add_trace(points([(None, None)], "top axis", xaxis="x2"))  # an unused axis is not drawn


def _violation_names(named: NamedSchedule, by: View) -> list[dict[str, Any]]:
    """Beside each cross, its numbers in the list of violations and, if there is room, the rule."""
    broken, texts = named.violations, defaultdict(list)
    if len(broken) > _MOST_NUMBERED:
        return []
    for number, violation in enumerate(broken, start=1):
        rule = f" {RULE_TITLES[violation.kind]}" if len(broken) <= _MOST_NAMED else ""
        box = bar_box(named.schedule, violation.operations[-1], by)
        texts[box].append(f"{number}{rule}")
    return [
        {
            "text": ", ".join(names),
            "x": box.start,
            "y": box.top,
            "xanchor": "left" if box.start < 0.75 * named.schedule.makespan else "right",
            "yanchor": "bottom",
            "xshift": 8 if box.start < 0.75 * named.schedule.makespan else -8,
            "showarrow": False,
            "font": {"size": 11, "color": theme.PAPER, "weight": 700},
            "bgcolor": theme.BAD,
            "borderpad": 0,
        }
        for box, names in texts.items()
    ]


def headline(named: NamedSchedule) -> str:
    """The name, the makespan and any flaw."""
    name, schedule = theme.clipped(named.name, _LONGEST_NAME), named.schedule
    parts = [name, f"makespan {with_unit(schedule.instance, schedule.makespan)}", flaw(named)]
    return " · ".join(filter(None, [*parts, "setups unknown" if named.times_only else ""]))


def _title(comparison: Comparison, named: NamedSchedule, differences: bool) -> str:
    if not differences:
        return headline(named)
    if named is comparison.reference:
        return f"{headline(named)} · the reference"
    count = comparison.pairings[named.name].count
    counts = (f"{count(kind):,} {change_title(kind).lower()}" for kind in kinds_in(comparison))
    return f"{headline(named)} · {', '.join(counts)}"
