"""The difference view: each bar gets the colour and the symbol of what changed about it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Schedule
from fjsst.model.differences import Change
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.gantt.colouring import Colouring
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.live import LiveGantt, live_gantt
from fjsst.plots.gantt.scene import Trace, legend_key, points
from fjsst.plots.time_axis import Window

_MOST_SYMBOLS = 400  # in view on one chart; more would hide the bars


class _Look(NamedTuple):
    title: str
    tone: theme.Tone
    symbol: str | None


_YELLOW = theme.JOB_TONES[2]
# Orange, blue and yellow from the jobs' colour-blind-safe scheme.
_LOOKS: dict[Change, _Look] = {
    "machine": _Look("Changed machine", theme.JOB_TONES[12], "diamond"),
    "order": _Look("Changed order", theme.JOB_TONES[0], "square"),
    "shifted": _Look("Only shifted", _YELLOW._replace(fill=_YELLOW.soft, text=theme.INK), "circle"),
    "same": _Look("Unchanged", theme.Tone(theme.GRID, theme.BAND, theme.BAND, theme.INK), None),
}


def difference_chart(comparison: Comparison, drawn: NamedSchedule, **options: Any) -> LiveGantt:
    """`live_gantt` of one of the comparison's schedules, coloured by what changed.

    Of two schedules both are coloured, which shows where an operation came from. The reference of
    several stays grey, since each of the others differs from it in its own way.
    """
    reference, *others = comparison.schedules
    changed = others[0] if drawn is reference and len(others) == 1 else drawn
    counterpart = changed if drawn is reference else reference
    unchanged: list[Change] = ["same"] * comparison.instance.n_operations
    changes = comparison.changes.get(changed.name, unchanged)
    tones = [look.tone for look in _LOOKS.values()]
    colouring = Colouring("change", tones, (), list(map(list(_LOOKS).index, changes)))
    notes = [
        f"{change_title(change)}. In {counterpart.name}: {placement(counterpart.schedule, v)}"
        for v, change in enumerate(changes if counterpart is not drawn else ())
    ]
    chart = live_gantt(drawn.schedule, colour_by=colouring, notes=notes or None, **options)
    scene = chart.scene
    boxes = {v: scene.boxes[v] for v in _in_focus(drawn.schedule, scene.job, scene.window)}
    keys = [_key(look) for look in _LOOKS.values() if drawn is reference]
    chart.add_traces([*_symbols(boxes, changes, scene.lane_pixels), *keys])
    return chart


def placement(schedule: Schedule, operation: int) -> str:
    """Such as "Lathe, 10 to 14", as plain text."""
    box = bar_box(schedule, operation)
    machine = schedule.instance.machines[box.lane]
    return f"{machine}, {format_time(box.start)} to {format_time(box.end)}"


def change_title(change: Change) -> str:
    return _LOOKS[change].title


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
            traces.append(points(places, f"{change} symbols", marker=marker, cliponaxis=False))
    return traces


def _marker(look: _Look, size: float) -> dict[str, object]:
    line = {"color": theme.MUTED, "width": 1}
    return {"symbol": look.symbol, "size": size, "color": look.tone.fill, "line": line}


def _key(look: _Look) -> Trace:
    if look.symbol is None:
        return legend_key(look.title, look.title, color=look.tone.fill) | {"legend": "legend2"}
    marker = _marker(look, 12)
    return points([(None, None)], look.title, marker=marker, showlegend=True, legend="legend2")
