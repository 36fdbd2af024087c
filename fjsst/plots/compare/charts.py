"""Gantt charts of several schedules on one time axis, and their searches on one plot."""

from collections import defaultdict
from typing import Any, Literal, get_args

import plotly.graph_objects as go

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.plots import theme
from fjsst.plots.compare.comparison import RULE_TITLES, Comparison, flaw
from fjsst.plots.compare.stacking import stack
from fjsst.plots.gantt.geometry import View, bar_box
from fjsst.plots.gantt.live import LiveGantt, live_gantt
from fjsst.plots.gantt.scene import FRAME_PIXELS, points
from fjsst.plots.overlays.difference_marks import difference_chart
from fjsst.plots.search.convergence import convergence
from fjsst.plots.time_axis import Window, with_unit

CurveAxis = Literal["iteration", "seconds"]
CURVE_AXES: tuple[CurveAxis, ...] = get_args(CurveAxis)

_SCREEN_PIXELS = 600  # what a laptop's screen leaves for the lanes of all charts
_LANE_PIXELS = (22, 60)  # the least that holds a bar and its bracket, and the most that looks well
_LONGEST_NAME = 48
_MOST_NAMED, _MOST_NUMBERED = 8, 60  # violations on one chart; hovering always names them


def gantt_panels(
    comparison: Comparison,
    *,
    differences: bool = False,
    by: View = "machine",
    job: int | None = None,
    operation: int | None = None,
    window: Window | None = None,
) -> list[LiveGantt]:
    """A chart for each schedule, with `job` and `operation` marked in all of them.

    With `differences`, bars are coloured by what changed from the first schedule, not by job.
    """
    compared, instance = comparison.schedules, comparison.instance
    differences = differences and len(compared) > 1
    lanes = instance.n_machines if by == "machine" else instance.n_jobs
    least, most = _LANE_PIXELS
    lane_pixels = min(max(_SCREEN_PIXELS // (lanes * len(compared)), least), most)
    panels = []
    for named in compared:
        options = {
            "by": by,
            "job": job,
            "selected": () if operation is None else (operation,),
            "window": window,
            "horizon": max(other.schedule.makespan for other in compared),
            "height": FRAME_PIXELS + lanes * lane_pixels if len(compared) > 1 else None,
            "title": _title(comparison, named, differences),
        }
        if differences:
            panels.append(difference_chart(comparison, named, **options))
        else:
            panels.append(live_gantt(named.schedule, **options))
        panels[-1].layout.annotations = _violation_names(named, by)
    return panels


def stacked_gantt(comparison: Comparison, **options: Any) -> go.Figure:
    """`gantt_panels` as one Plotly figure."""
    panels = gantt_panels(comparison, **options)
    figure = stack([panel.still() for panel in panels], [panel.scene.title for panel in panels])
    figure.update_annotations(yshift=9, selector={"yref": "paper"})  # clear of the block numbers
    if figure.layout.height > _SCREEN_PIXELS + FRAME_PIXELS:
        _repeat_axis_on_top(figure)
    return figure


def overlaid_convergence(comparison: Comparison, by: CurveAxis) -> go.Figure:
    """The axis is logarithmic, because most of a search's gain comes in its first moments."""
    results = comparison.searches
    bound = max(result.lower_bound for result in results.values())
    figure = convergence(comparison.instance, results, by=by, bound=bound or None, log=True)
    return figure.update_layout(showlegend=True)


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


def _title(comparison: Comparison, named: NamedSchedule, differences: bool) -> str:
    name, schedule = theme.clipped(named.name, _LONGEST_NAME), named.schedule
    parts = [name, f"makespan {with_unit(schedule.instance, schedule.makespan)}", flaw(named)]
    if differences and named is comparison.reference:
        parts.append("the reference")
    elif differences:
        count = comparison.changes[named.name].count
        parts.append(
            f"{count('machine'):,} changed machine, {count('order'):,} changed order, "
            f"{count('shifted'):,} only shifted"
        )
    return " · ".join(filter(None, parts))
