"""Marks over a Gantt chart by machine: what 2-opt reordered, what moved, and a refused cycle."""

from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go

from fjsst.explain.editing import Place, Reordering
from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, bar_box
from fjsst.plots.gantt.scene import bars, legend_key, points
from fjsst.plots.overlays.moves import arrow_traces, curve, frames, room_for_arrows
from fjsst.plots.overlays.places import gap_box

_REORDERED = theme.SERIES_COLOURS[1]


def draw_reorderings(
    figure: go.Figure,
    schedule: Schedule,
    reorderings: Sequence[Reordering],
    name: str,
    *,
    full_legend: bool = False,
) -> None:
    """Frame each stretch that a kept reordering changes, on the schedule before or after it."""
    stretches: dict[int, list[int]] = {}
    for change in reorderings:
        if change.outcome == "kept":
            pairs = zip(change.before, change.after, strict=True)
            stretches.setdefault(change.before[0], []).extend(a for a, b in pairs if a != b)
    boxes = [[bar_box(schedule, v) for v in stretch] for stretch in stretches.values() if stretch]
    spans = [min(run)._replace(end=max(box.end for box in run)) for run in boxes]
    frame = {"color": theme.CLEAR, "line": {"color": _REORDERED, "width": 3.5}}
    if spans:
        outlines = bars(spans, name, marker=frame, width=BAR_HEIGHT + 0.1, showlegend=True)
        figure.add_traces([outlines])
    elif full_legend:
        figure.add_traces([legend_key(name, name, **frame)])


def draw_moved(figure: go.Figure, schedule: Schedule, operation: int) -> None:
    figure.add_traces([frames([bar_box(schedule, operation)], "Just moved", showlegend=True)])


def draw_cycle(figure: go.Figure, schedule: Schedule, place: Place, cycle: Sequence[int]) -> None:
    """Numbered arrows round `cycle`, and a cross at the `place` refused.

    What holds already points forward in time. The one arrow that the move adds points back.
    """
    scale, gap = room_for_arrows(figure, schedule), gap_box(schedule, place)
    hops = list(pairwise(bar_box(schedule, v) for v in (*cycle, cycle[0])))
    added = max(range(len(hops)), key=lambda at: hops[at][0].middle - hops[at][1].middle)
    curves = [curve(a, b, scale, above=at == added) for at, (a, b) in enumerate(hops)]
    held = [path for at, path in enumerate(curves) if at != added]
    cross = {"symbol": "x", "size": 16, "color": theme.BAD}
    figure.add_traces(
        [
            points([(gap.middle, gap.lane)], "Refused place", marker=cross, showlegend=True),
            *arrow_traces(held, "Comes before", theme.INK, 2.5, "solid"),
            *arrow_traces([curves[added]], "Would come before", theme.BAD, 3, "8px,4px"),
            points(
                [path[len(path) // 2] for path in curves],
                "cycle numbers",
                mode="markers+text",
                text=[str(number) for number in range(1, len(curves) + 1)],
                textfont={"size": 13, "color": theme.PAPER, "weight": 700},
                marker={
                    "symbol": "square",
                    "size": 19,
                    "color": [theme.BAD if at == added else theme.INK for at in range(len(hops))],
                },
            ),
        ]
    )
