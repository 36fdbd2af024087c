"""An operation's head, slack and tail, as a ruler under a Gantt chart."""

from itertools import accumulate, pairwise

import plotly.graph_objects as go

from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.geometry import Box
from fjsst.plots.layers.scene import bars
from fjsst.plots.places import Scale

_RULER_PIXELS = 34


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
        width=room * 0.7,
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
