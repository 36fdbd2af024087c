"""The difference view: each bar gets the colour and the symbol of what changed about it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.pairing import ChangeKind, counterparts
from fjsst.plots.gantt.colouring import Colouring
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.live import LiveGantt, live_gantt
from fjsst.plots.gantt.scene import Trace, points
from fjsst.plots.time_axis import Window

_MOST_SYMBOLS = 400  # in view on one chart; more would hide the bars
_MOST_MARKED = 60  # with more changes than this, the view opens on the critical ones


class _Look(NamedTuple):
    title: str
    tone: theme.Tone
    symbol: str | None


_YELLOW = theme.JOB_TONES[2]
# From the jobs' colour-blind-safe scheme.
_LOOKS: dict[ChangeKind, _Look] = {
    "machine": _Look("Changed machine", theme.JOB_TONES[12], "diamond"),
    "order": _Look("Changed order", theme.JOB_TONES[0], "square"),
    "shifted": _Look("Only shifted", _YELLOW._replace(fill=_YELLOW.soft, text=theme.INK), "circle"),
    "added": _Look("Added", theme.JOB_TONES[3], "triangle-up"),
    "removed": _Look("Removed", theme.JOB_TONES[7], "x"),
    "same": _Look("Unchanged", theme.Tone(theme.GRID, theme.BAND, theme.BAND, theme.INK), None),
}
_TONE_OF = {kind: tone for tone, kind in enumerate(_LOOKS)}


def difference_chart(comparison: Comparison, drawn: NamedSchedule, **options: Any) -> LiveGantt:
    """`live_gantt` of one of the comparison's schedules, coloured by what changed."""
    counterpart, changes = _against(comparison, drawn)
    tones = [look.tone for look in _LOOKS.values()]
    colouring = Colouring("change", tones, (), [_TONE_OF[change] for change in changes])
    number = counterparts(drawn.schedule.instance, counterpart.schedule.instance)
    notes = [
        f"{change_title(change)}. In {counterpart.name}: "
        + (placement(counterpart.schedule, number[v]) if v in number else "absent")
        for v, change in enumerate(changes if counterpart is not drawn else ())
    ]
    chart = live_gantt(drawn.schedule, colour_by=colouring, notes=notes or None, **options)
    scene = chart.scene
    boxes = {v: scene.boxes[v] for v in _in_focus(drawn.schedule, scene.job, scene.window)}
    keys = [_key(_LOOKS[kind]) for kind in kinds_in(comparison)]
    chart.add_traces([*_symbols(boxes, changes, scene.lane_pixels), *keys])
    return chart


def kinds_in(comparison: Comparison) -> list[ChangeKind]:
    """The kinds of change to tell of. Added and removed are among them only where they occur."""
    pairings = comparison.pairings.values()
    rare: tuple[ChangeKind, ...] = ("added", "removed")
    return ["machine", "order", "shifted", *(k for k in rare if any(p.count(k) for p in pairings))]


def difference_filter(comparison: Comparison, positions: Sequence[int]) -> dict[str, Any]:
    """The data of web/compare/differences.js, for a chart of the schedules at `positions`."""
    looks = {kind: _LOOKS[kind] for kind in kinds_in(comparison)}
    changed = max(len(pair.in_after) - pair.count("same") for pair in comparison.pairings.values())
    has_paths = all(named.has_path for named in comparison.schedules)
    return {
        "kinds": [
            {"title": it.title, "symbol": it.symbol, "fill": it.tone.fill, "tone": _TONE_OF[kind]}
            for kind, it in looks.items()
        ],
        "controls": 0 in positions,
        "unchanged": _TONE_OF["same"],
        "critical": [_critical(comparison, comparison.schedules[at]) for at in positions],
        # Before and after, what was added or removed matters wherever it lies.
        "crowded": changed > _MOST_MARKED and has_paths and not comparison.spans_versions,
    }


def _against(
    comparison: Comparison, drawn: NamedSchedule
) -> tuple[NamedSchedule, list[ChangeKind]]:
    """The schedule that `drawn` is set against, and what became of each of its operations.

    Of two schedules both are coloured, which shows where an operation came from. The reference of
    several stays grey, since each of the others differs from it in its own way.
    """
    if drawn is not comparison.reference:
        return comparison.reference, comparison.pairings[drawn.name].in_after
    pairing, *more = comparison.pairings.values()
    if more:
        return drawn, ["same"] * drawn.schedule.instance.n_operations
    return pairing.after, pairing.in_before


def _critical(comparison: Comparison, drawn: NamedSchedule) -> list[int]:
    """Its operations that are on its own critical path, or on that of its counterpart."""
    found: set[int] = set()
    for named in (drawn, _against(comparison, drawn)[0]):
        if named.has_path:
            number = counterparts(named.schedule.instance, drawn.schedule.instance)
            found |= {number[v] for v in named.schedule.critical_path if v in number}
    return sorted(found)


def placement(schedule: Schedule, operation: int) -> str:
    """Such as "Lathe, 10 to 14", as plain text."""
    box = bar_box(schedule, operation)
    machine = schedule.instance.machines[box.lane]
    return f"{machine}, {format_time(box.start)} to {format_time(box.end)}"


def change_title(change: ChangeKind) -> str:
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
    boxes: Mapping[int, Box], changes: Sequence[ChangeKind], lane_pixels: float
) -> list[Trace]:
    """Beneath each bar, so that colour is not the only signal."""
    traces, size = [], min(lane_pixels / 4.5, 9)
    drop = size / 2 / lane_pixels
    for change, look in _LOOKS.items():
        marked = [v for v in boxes if changes[v] == change]
        places = [(boxes[v].middle, boxes[v].bottom + drop) for v in marked]
        if look.symbol and places and len(boxes) <= _MOST_SYMBOLS:
            options = {"marker": _marker(look, size), "customdata": marked, "cliponaxis": False}
            traces.append(points(places, f"{change} symbols", **options))
    return traces


def _marker(look: _Look, size: float) -> dict[str, object]:
    line = {"color": theme.MUTED, "width": 1}
    return {"symbol": look.symbol, "size": size, "color": look.tone.fill, "line": line}


def _key(look: _Look) -> Trace:
    marker = _marker(look, 12)
    return points([(None, None)], look.title, marker=marker, showlegend=True, legend="legend2")
