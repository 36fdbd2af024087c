"""Moves and transfers, drawn as arrows over a Gantt chart by machine."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from fjsst.explain.replay import Candidate
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.scene import Trace, bars, lines, points
from fjsst.plots.overlays.places import Scale, gap_box, place_key, where

Curve = list[tuple[float, float]]

_LOW_LANE_PIXELS = 40


class _Style(NamedTuple):
    colour: str
    width: float
    dash: str
    symbol: str
    meaning: str


# In drawing order, so that the chosen move lies on top.
ARROW_STYLES = {
    "Eliminated": _Style(theme.HATCH, 1.5, "2px,3px", "square", "stays inside an interior"),
    "Allowed": _Style(theme.SERIES_COLOURS[3], 1.2, "solid", "circle", "not tabu"),
    "Tabu": _Style(theme.BAD, 1.3, "6px,3px", "x", "it would restore a broken pair of neighbours"),
    "Aspirated": _Style(
        theme.SERIES_COLOURS[4], 2, "9px,3px,3px,3px", "diamond", "tabu, but it promises a new best"
    ),
    "Chosen": _Style(theme.GOOD, 4, "solid", "star", "the search makes this move"),
}


def draw_moves(
    figure: go.Figure,
    schedule: Schedule,
    candidates: Sequence[Candidate],
    chosen: Candidate | None = None,
    *,
    most: int = 30,
) -> int:
    """Add an arrow for `chosen` and the first `most` of each status; return how many were drawn.

    `figure` is `gantt(schedule)`: for a Step, of `step.ordered` along `step.path`. Each arrow has
    a handle to hover and click, whose customdata is the candidate's `place_key`.
    """
    groups: dict[str, list[Candidate]] = {name: [] for name in ARROW_STYLES}
    for candidate in candidates:
        group = groups[candidate.status.capitalize()]
        if candidate != chosen and len(group) < most:
            group.append(candidate)
    scale, traces = room_for_arrows(figure, schedule), []
    if chosen:
        groups["Chosen"].append(chosen)
        boxes = [bar_box(schedule, chosen.operation), gap_box(schedule, chosen)]
        traces.append(frames(boxes, "chosen ends", legendgroup="Chosen"))
        if scale.per_lane < _LOW_LANE_PIXELS:
            traces.append(_spotlight(boxes[0]))
    for name, group in groups.items():
        if group:
            traces += _arrows(schedule, group, name, scale)
    figure.add_traces(traces)
    return sum(map(len, groups.values()))


def stress_eliminated(figure: go.Figure) -> None:
    """Bring the eliminated arrows of `draw_moves` to the front, and let the allowed ones recede."""
    if not any(figure.select_traces({"name": "Eliminated"})):
        return
    figure.update_traces(opacity=0.45, selector={"legendgroup": "Allowed"})
    figure.update_traces(marker_color=theme.MUTED, selector={"legendgroup": "Eliminated"})
    figure.update_traces(line={"color": theme.MUTED, "width": 3}, selector={"name": "Eliminated"})
    figure.update_traces(marker_size=10, selector={"name": "Eliminated handles"})
    figure.data = sorted(figure.data, key=lambda t: t.legendgroup in ("Eliminated", "Chosen"))


def room_for_arrows(figure: go.Figure, schedule: Schedule) -> Scale:
    """Arrows hang below the bars, so this lengthens the lane axis."""
    bottom = schedule.instance.n_machines - 0.5 + 16 / Scale.of(figure).per_lane
    figure.layout.yaxis.range = (bottom, figure.layout.yaxis.range[1])
    return Scale.of(figure)


def frames(boxes: Sequence[Box], name: str, **options: Any) -> Trace:
    """Outlines in the colour of the chosen move."""
    outline = {"color": theme.CLEAR, "line": {"color": theme.GOOD, "width": 4}}
    return bars(boxes, name, marker=outline, **options)


def curve(source: Box, target: Box, scale: Scale, *, above: bool = False) -> Curve:
    """From one box to another, leaving and arriving upright.

    Within a lane it hangs below. With `above`, it arches over both boxes.
    """
    reach = abs(target.middle - source.middle) * scale.per_time
    sag = min(14 + reach * 0.06, max(0.4 * scale.per_lane, 22)) / scale.per_lane
    if above:
        turn = min(source.top, target.top) - sag
        heights = [source.top, turn, turn, target.top]
    elif source.lane == target.lane:
        heights = [source.bottom, source.bottom + sag, target.bottom + sag, target.bottom]
    else:
        down = target.lane > source.lane
        leave, arrive = (source.bottom, target.top) if down else (source.top, target.bottom)
        heights = [leave, (leave + arrive) / 2, (leave + arrive) / 2, arrive]
    t = np.linspace(0, 1, 21)[:, None]
    bezier = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    times = [source.middle, source.middle, target.middle, target.middle]
    return list(zip((bezier @ times).tolist(), (bezier @ heights).tolist(), strict=True))


def arrow_traces(
    curves: Sequence[Curve], name: str, colour: str, width: float, dash: str
) -> list[Trace]:
    """The curves, each with a head that points along its last stretch."""
    line = {"color": colour, "width": width, "dash": dash}
    heads = {
        "symbol": "arrow",
        "angleref": "previous",
        "size": [0, 7 + 2.5 * width] * len(curves),
        "color": colour,
        "opacity": 1,
        "line": {"width": 0},
    }
    tips = [point for path in curves for point in (path[-3], path[-1])]
    return [
        lines(curves or [[]], name, line=line, legendgroup=name, showlegend=True),
        points(tips, f"{name} heads", marker=heads, legendgroup=name),
    ]


def _spotlight(box: Box) -> Trace:
    """Among many small bars, a frame alone does not draw the eye."""
    disc = {"size": 70, "color": theme.GOOD, "opacity": 0.22, "line": {"width": 0}}
    return points([(box.middle, box.lane)], "chosen spot", marker=disc, legendgroup="Chosen")


def _arrows(schedule: Schedule, group: list[Candidate], name: str, scale: Scale) -> list[Trace]:
    style = ARROW_STYLES[name]
    curves = [curve(bar_box(schedule, c.operation), gap_box(schedule, c), scale) for c in group]
    handle = {
        "symbol": style.symbol,
        "size": 17 if name == "Chosen" else 8,
        "color": style.colour,
        "line": {"color": theme.PAPER, "width": 1},
    }
    arrows = arrow_traces(curves, name, style.colour, style.width, style.dash)
    return [
        *arrows,
        points(
            [path[len(path) // 2] for path in curves],
            f"{name} handles",
            marker=handle,
            customdata=[place_key(candidate) for candidate in group],
            hovertext=[_hover_text(schedule, candidate, name) for candidate in group],
            hoverinfo="text",
            legendgroup=name,
        ),
    ]


def _hover_text(schedule: Schedule, candidate: Candidate, name: str) -> str:
    label = schedule.instance.labels[candidate.operation]
    truth = "a cycle" if candidate.makespan is None else format_time(candidate.makespan)
    return (
        f"<b>{candidate.kind.capitalize()} {theme.escape(label)}</b><br>"
        f"To {theme.escape(where(schedule, candidate))}<br>"
        f"Estimate {format_time(candidate.estimate)}, true makespan {truth}<br>"
        f"<b>{name}</b>: {ARROW_STYLES[name].meaning}"
    )
