"""The difference view: each bar gets the colour and the symbol of what changed about it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Instance, Schedule
from fjsst.model.differences import Change
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.gantt.geometry import Box, View, bar_box
from fjsst.plots.gantt.scene import Trace, legend_key, points
from fjsst.plots.time_axis import Window

_ABOVE_SYMBOLS = ("Block", "Selected", "Breaks a rule")
_MOST_SYMBOLS = 400  # in view on one chart; more would hide the bars


class _Look(NamedTuple):
    title: str
    fill: str
    faded: str
    text: str
    symbol: str | None


def _strong(title: str, tone: int, symbol: str) -> _Look:
    fill, faded = theme.JOB_COLOURS[tone], theme.FAINT_JOB_COLOURS[tone]
    return _Look(title, fill, faded, theme.TEXT_ON_JOB[tone], symbol)


# Orange, blue and yellow from the jobs' colour-blind-safe scheme.
_LOOKS: dict[Change, _Look] = {
    "machine": _strong("Changed machine", 12, "diamond"),
    "order": _strong("Changed order", 0, "square"),
    "shifted": _Look(
        "Only shifted", theme.SOFT_JOB_COLOURS[2], theme.FAINT_JOB_COLOURS[2], theme.INK, "circle"
    ),
    "same": _Look("Unchanged", theme.GRID, theme.BAND, theme.INK, None),
}


def mark_changes(
    charts: Sequence[go.Figure],
    comparison: Comparison,
    *,
    by: View,
    job: int | None,
    window: Window | None,
    lane_pixels: float,
) -> None:
    """Recolour the comparison's charts from `gantt`, in place.

    Of two schedules both are coloured, which shows where an operation came from. The reference of
    several stays grey, since each of the others differs from it in its own way.
    """
    reference, *others = comparison.schedules
    pairs = [(others[0] if len(others) == 1 else reference, reference)]
    pairs += [(other, other) for other in others]
    unchanged: list[Change] = ["same"] * comparison.instance.n_operations
    for chart, (changed, drawn) in zip(charts, pairs, strict=True):
        counterpart = changed if drawn is reference else reference
        against = None if counterpart is drawn else counterpart
        changes = comparison.changes.get(changed.name, unchanged)
        _recolour(chart, comparison.instance, changes, job, against)
        boxes = {v: bar_box(drawn.schedule, v, by) for v in _in_focus(drawn.schedule, job, window)}
        chart.add_traces(_symbols(boxes, changes, lane_pixels))
        chart.data = sorted(chart.data, key=lambda trace: trace.name in _ABOVE_SYMBOLS)
    charts[0].add_traces([_key(look) for look in _LOOKS.values()])


def placement(schedule: Schedule, operation: int) -> str:
    """Such as "Lathe, 10 to 14", as plain text."""
    box = bar_box(schedule, operation)
    machine = schedule.instance.machines[box.lane]
    return f"{machine}, {format_time(box.start)} to {format_time(box.end)}"


def change_title(change: Change) -> str:
    return _LOOKS[change].title


def _recolour(
    chart: go.Figure,
    instance: Instance,
    changes: Sequence[Change],
    job: int | None,
    counterpart: NamedSchedule | None,
) -> None:
    looks = [
        (_LOOKS[change], job in (None, own))
        for change, own in zip(changes, instance.job_of.tolist(), strict=True)
    ]
    fills = [look.fill if strong else look.faded for look, strong in looks]
    texts = [look.text if strong else theme.MUTED for look, strong in looks]
    for labels in chart.select_traces({"name": "labels"}):
        labels.insidetextfont.color = [texts[v] for v in labels.meta["operations"]]
    for trace in chart.data:
        if trace.name not in ("operations", "Takes no time"):
            continue
        operations = trace.customdata
        trace.marker.color = [fills[v] for v in operations]
        if counterpart:
            there = theme.escape(counterpart.name)
            trace.hovertext = [
                f"{text}<br><b>{change_title(changes[v])}.</b> In {there}: "
                + theme.escape(placement(counterpart.schedule, v))
                for v, text in zip(operations, trace.hovertext, strict=True)
            ]


def _in_focus(schedule: Schedule, job: int | None, window: Window | None) -> list[int]:
    instance = schedule.instance
    start, end = window or (0, schedule.makespan)
    wanted = (instance.to_times(schedule.end_ticks) >= start) & (
        instance.to_times(schedule.start_ticks) <= end
    )
    if job is not None:
        wanted &= instance.job_of == job
    return wanted.nonzero()[0].tolist()


def _symbols(
    boxes: Mapping[int, Box], changes: Sequence[Change], lane_pixels: float
) -> list[Trace]:
    """Beneath each bar, so that colour is not the only signal."""
    traces, size = [], min(lane_pixels / 4.5, 9)
    drop = size / 2 / lane_pixels
    for change, look in _LOOKS.items():
        marked = [v for v in boxes if changes[v] == change]
        places = [(boxes[v].middle, boxes[v].bottom + drop) for v in marked]
        if look.symbol and places and len(boxes) <= _MOST_SYMBOLS:
            marker = _marker(look, size)
            traces.append(
                points(places, f"{change} symbols", marker=marker, meta=marked, cliponaxis=False)
            )
    return traces


def _marker(look: _Look, size: float) -> dict[str, object]:
    line = {"color": theme.MUTED, "width": 1}
    return {"symbol": look.symbol, "size": size, "color": look.fill, "line": line}


def _key(look: _Look) -> Trace:
    if look.symbol is None:
        return legend_key(look.title, look.title, color=look.fill) | {"legend": "legend2"}
    marker = _marker(look, 12)
    return points([(None, None)], look.title, marker=marker, showlegend=True, legend="legend2")
