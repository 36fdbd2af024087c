"""What the lessons draw over a Gantt chart: a ruler, pushed bars, a cycle, moves to choose from."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

import plotly.graph_objects as go

from fjsst.explain.editing import Place
from fjsst.explain.lessons.examples import Push
from fjsst.model import Schedule
from fjsst.model.times import Time, format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.gantt.scene import bars, points
from fjsst.plots.overlays.moves import Curve, arrow_traces, curve, room_for_arrows
from fjsst.plots.overlays.places import Scale, gap_box, where

_RULER_PIXELS = 42
_GOAL_PIXELS = 20
_CHOICE = theme.SERIES_COLOURS[3]


def draw_spans(figure: go.Figure, schedule: Schedule, operation: int) -> None:
    """Add a row to `gantt(schedule)` in which the four spans add up to the makespan."""
    instance, analysis = schedule.instance, schedule.analysis
    job, head = instance.job_of.item(operation), schedule.start_ticks[operation]
    spans = [
        ("head ", head, theme.GRID, theme.INK),
        ("", schedule.end_ticks[operation] - head, theme.job_colour(job), theme.text_on_job(job)),
        ("slack ", analysis.slack_ticks[operation], theme.GOOD, theme.PAPER),
        ("tail ", analysis.tail_ticks[operation], theme.GRID, theme.INK),
    ]
    words, ticks, fills, inks = zip(
        *(span for span in spans if span[1] or not span[0]), strict=True
    )
    edges = pairwise(map(instance.to_time, accumulate(ticks, initial=0)))
    room = _RULER_PIXELS / Scale.of(figure).per_lane
    bottom, top = figure.layout.yaxis.range
    texts = [w + format_time(instance.to_time(t)) for w, t in zip(words, ticks, strict=True)]
    ruler = bars(
        [Box(start, end, bottom + room / 2) for start, end in edges],
        "spans",
        width=room * 0.8,
        marker={"color": fills, "line": {"color": theme.PAPER, "width": 1}},
        text=texts,
        hovertext=texts,
        hoverinfo="text",
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        insidetextfont={"color": inks},
    )
    figure.add_trace(ruler).update_layout(yaxis_range=[bottom + room, top])


def goal_line(figure: LiveGantt, words: str, time: Time) -> dict[str, Any]:
    """The chart's `features` for a named line at this time. Adds room for the name at its foot."""
    bottom, top = figure.layout.yaxis.range
    figure.layout.yaxis.range = (bottom + _GOAL_PIXELS / figure.scene.lane_pixels, top)
    ticks = time * figure.scene.instance.scale
    return {"lessons/goal.js": {"ticks": ticks, "text": f"{words} {format_time(time)}"}}


def draw_pushes(figure: go.Figure, schedule: Schedule, pushed: Sequence[Push]) -> None:
    """Frame each pushed bar, and add an arrow above it from where it started before."""
    if not pushed:
        return
    boxes = [bar_box(schedule, push.operation) for push in pushed]
    delays = [schedule.instance.to_time(push.ticks) for push in pushed]
    lift = min(6 / Scale.of(figure).per_lane, 0.1)
    ways = [
        [(box.start - delay * share, box.top - lift) for share in (1, 0.5, 0)]
        for box, delay in zip(boxes, delays, strict=True)
    ]
    frame = {"color": theme.CLEAR, "line": {"color": theme.WARNING, "width": 3}}
    amounts = points(
        [way[-1] for way in ways],
        "delays",
        mode="text",
        text=[f"+{format_time(delay)}" for delay in delays],
        textposition="top right",
        textfont={"size": 13, "weight": 700, "color": theme.WARNING},
        legendgroup="Pushed later",
    )
    arrows = arrow_traces(ways, "Pushed later", theme.WARNING, 2, "solid")
    figure.add_traces([bars(boxes, "pushed", marker=frame, legendgroup="Pushed later"), *arrows])
    figure.add_trace(amounts)


def draw_loop(figure: go.Figure, schedule: Schedule, cycle: Sequence[int]) -> None:
    """Add arrows round a cycle: forward ones above the bars, backward ones below."""
    scale = room_for_arrows(figure, schedule)
    boxes = [bar_box(schedule, v) for v in (*cycle, cycle[0])]
    curves = [curve(a, b, scale, above=a.middle < b.middle) for a, b in pairwise(boxes)]
    figure.add_traces(arrow_traces(curves, "Cycle", theme.BAD, 3, "solid"))


def draw_choices(
    figure: go.Figure, schedule: Schedule, choices: Mapping[str, Place], picked: str | None
) -> None:
    """Add an arrow for each choice, which tells no makespan. A badge's customdata is its letter."""
    scale, labels = room_for_arrows(figure, schedule), schedule.instance.labels
    curves: list[Curve] = []
    lanes: list[float] = []
    for place in choices.values():
        source, target = bar_box(schedule, place.operation), gap_box(schedule, place)
        above = False
        if source.lane == target.lane:  # below and above in turn, or they would run together
            above = lanes.count(source.lane) % 2 == 1
            lanes.append(source.lane)
        curves.append(curve(source, target, scale, above=above))
    badges = points(
        [path[2] for path in curves],
        "choices",
        mode="markers+text",
        text=list(choices),
        textfont={"size": 14, "weight": 700, "color": theme.PAPER},
        marker={
            "size": [30 if letter == picked else 22 for letter in choices],
            "color": [theme.INK if letter == picked else _CHOICE for letter in choices],
            "opacity": 1,
        },
        customdata=list(choices),
        hovertext=[
            theme.escape(f"{labels[place.operation]} to {where(schedule, place)}")
            for place in choices.values()
        ],
        hoverinfo="text",
        cliponaxis=False,
    )
    arrows = arrow_traces(curves, "Moves to choose from", _CHOICE, 2.5, "solid")
    figure.add_traces([*arrows, badges])
