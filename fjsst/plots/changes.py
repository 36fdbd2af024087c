"""Marks over a Gantt chart by machine: what 2-opt reordered, what moved, and a refused cycle."""

from collections.abc import Sequence

import plotly.graph_objects as go

from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.geometry import BAR_HEIGHT, bar_box
from fjsst.plots.layers.scene import bars, points
from fjsst.plots.moves import arrow_traces, curve, frames, room_for_arrows
from fjsst.plots.places import gap_box
from fjsst.solvers.editing import Place, Reordering

_REORDERED = theme.SERIES_COLOURS[1]


def draw_reorderings(
    figure: go.Figure, schedule: Schedule, reorderings: Sequence[Reordering], name: str
) -> None:
    """Frame each stretch that a kept reordering changes, on the schedule before or after it."""
    stretches: dict[int, list[int]] = {}
    for change in reorderings:
        if change.outcome == "kept":
            pairs = zip(change.before, change.after, strict=True)
            stretches.setdefault(change.before[0], []).extend(a for a, b in pairs if a != b)
    boxes = [[bar_box(schedule, v) for v in stretch] for stretch in stretches.values() if stretch]
    spans = [min(run)._replace(end=max(box.end for box in run)) for run in boxes]
    if spans:
        frame = {"color": theme.CLEAR, "line": {"color": _REORDERED, "width": 3.5}}
        figure.add_traces(
            [bars(spans, name, marker=frame, width=BAR_HEIGHT + 0.1, showlegend=True)]
        )


def draw_moved(figure: go.Figure, schedule: Schedule, operation: int) -> None:
    figure.add_traces([frames([bar_box(schedule, operation)], "Just moved", showlegend=True)])


def draw_cycle(figure: go.Figure, schedule: Schedule, place: Place, cycle: Sequence[int]) -> None:
    """Numbered arrows round `cycle`, whose first operation is drawn at the `place` refused."""
    scale, gap = room_for_arrows(figure, schedule), gap_box(schedule, place)
    boxes = [gap, *(bar_box(schedule, v) for v in cycle[1:])]
    # Forward arrows go one way round and backward arrows the other, so the loop can be seen.
    curves = [
        curve(a, b, scale, above=a.middle < b.middle)
        for a, b in zip(boxes, [*boxes[1:], gap], strict=True)
    ]
    attempt = curve(bar_box(schedule, place.operation), gap, scale)
    label = theme.escape(schedule.instance.labels[place.operation])
    figure.add_traces(
        [
            *arrow_traces([attempt], "Refused move", theme.MUTED, 1.5, "3px,3px"),
            *arrow_traces(curves, "Must come before", theme.BAD, 3, "solid"),
            points(
                [path[len(path) // 2] for path in curves],
                "cycle numbers",
                mode="markers+text",
                text=[str(number) for number in range(1, len(curves) + 1)],
                textfont={"size": 13, "color": theme.PAPER, "weight": 700},
                marker={"size": 20, "color": theme.BAD, "symbol": "square"},
                legendgroup="Must come before",
            ),
        ]
    ).add_annotation(
        x=gap.middle,
        y=gap.lane,
        text=f"<b>{label}</b>",
        showarrow=False,
        font={"color": theme.PAPER},
        bgcolor=theme.BAD,
        borderpad=3,
    )
