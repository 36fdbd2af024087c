"""Marks over a Gantt chart by machine: what 2-opt reordered, and what moved."""

from collections.abc import Sequence

import plotly.graph_objects as go

from fjsst.explain.editing import Reordering
from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, bar_box
from fjsst.plots.gantt.scene import bars, legend_key
from fjsst.plots.overlays.moves import frames

_REORDERED = theme.WARNING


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
