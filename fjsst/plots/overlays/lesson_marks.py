"""What the lessons draw over a Gantt chart: a ruler of spans, a cycle, and moves to choose from."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import plotly.graph_objects as go

from fjsst.explain.editing import Place
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.scene import bars, points
from fjsst.plots.overlays.moves import arrow_traces, curve, room_for_arrows
from fjsst.plots.overlays.places import Scale, gap_box, where

_RULER_PIXELS = 42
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
    curves = [
        curve(bar_box(schedule, place.operation), gap_box(schedule, place), scale)
        for place in choices.values()
    ]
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
