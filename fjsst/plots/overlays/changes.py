"""Marks over a Gantt chart by machine: what 2-opt reordered."""

from collections.abc import Sequence

import plotly.graph_objects as go

from fjsst.explain.editing import Reordering
from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, bar_box
from fjsst.plots.gantt.scene import bars


def reordered_stretches(reorderings: Sequence[Reordering]) -> list[list[int]]:
    """For each block, the operations whose place a kept reordering changes."""
    stretches: dict[int, list[int]] = {}
    for change in reorderings:
        if change.outcome == "kept":
            pairs = zip(change.before, change.after, strict=True)
            stretches.setdefault(change.before[0], []).extend(a for a, b in pairs if a != b)
    return [sorted(set(stretch)) for stretch in stretches.values() if stretch]


def draw_reorderings(
    figure: go.Figure, schedule: Schedule, reorderings: Sequence[Reordering], name: str
) -> None:
    """Frame each stretch that a kept reordering changes, on the schedule before or after it."""
    boxes = [[bar_box(schedule, v) for v in run] for run in reordered_stretches(reorderings)]
    if spans := [min(run)._replace(end=max(box.end for box in run)) for run in boxes]:
        frame = {"color": theme.CLEAR, "line": {"color": theme.WARNING, "width": 3.5}}
        outlines = bars(spans, name, marker=frame, width=BAR_HEIGHT + 0.1, showlegend=True)
        figure.add_traces([outlines])
