"""The critical path: its operations and setups outlined, and joined from lane to lane."""

from itertools import pairwise

import numpy as np

from fjsst.model import Analysis
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, Box, merged
from fjsst.plots.gantt.scene import Scene, Trace, bars, lines, points
from fjsst.plots.gantt.setups import setup_placement


def path_traces(scene: Scene, analysis: Analysis) -> list[Trace]:
    width = 1.5 if scene.crowded else 2.5 if scene.lane_pixels >= 60 else 1.8
    line = {"color": theme.INK, "width": width}
    outline = {"marker": {"color": theme.CLEAR, "line": line}, "legendgroup": "path"}
    boxes = [scene.boxes[v] for v in analysis.path]
    joins = [_join(a, b) for a, b in pairwise(boxes) if a.lane != b.lane]
    arrowheads = {
        "symbol": ["triangle-down" if j[-1][1] > j[0][1] else "triangle-up" for j in joins],
        "size": 4 * width + 2,
        "color": theme.INK,
    }
    setups = _setups_on(scene, analysis)
    if scene.crowded and scene.by == "machine":  # a line around each bar would blacken them all
        boxes, setups = merged([*boxes, *setups]), []
    return [
        bars(boxes, "Critical path", showlegend=True, **outline),
        bars(setups, "critical setups", **outline, **setup_placement(scene)),
        lines(_clear_of_bars(scene, joins), "path joins", line=line, legendgroup="path"),
        points(
            [_short_of_end(scene, join, 1.2 * width) for join in joins],
            "path arrows",
            marker=arrowheads,
            legendgroup="path",
        ),
    ]


def _join(before: Box, after: Box) -> list[tuple[float, float]]:
    downward = after.lane > before.lane
    leave, arrive = (before.bottom, after.top) if downward else (before.top, after.bottom)
    if before.end == after.start:
        return [(before.end, leave), (after.start, arrive)]
    turn = after.lane + (-0.5 if downward else 0.5)
    return [(before.end, leave), (before.end, turn), (after.start, turn), (after.start, arrive)]


def _clear_of_bars(
    scene: Scene, joins: list[list[tuple[float, float]]]
) -> list[list[tuple[float, float]]]:
    """Plotly draws lines over bars and their labels, so a join breaks off at each that it meets."""
    starts, ends, lanes = np.array([scene.boxes[v] for v in scene.operations]).T
    pieces = []
    for (x, leave), *rest in joins:
        low, high = sorted((leave, rest[0][1]))
        half = BAR_HEIGHT / 2 if leave == low else -BAR_HEIGHT / 2
        met = lanes[(starts < x) & (x < ends) & (low < lanes) & (lanes < high)]
        for lane in sorted(set(met.tolist()), reverse=half < 0):
            pieces.append([(x, leave), (x, lane - half)])
            leave = lane + half
        pieces.append([(x, leave), *rest])
    return pieces


def _short_of_end(
    scene: Scene, join: list[tuple[float, float]], pixels: float
) -> tuple[float, float]:
    """Where an arrowhead's centre goes, so that its tip touches the bar."""
    x, y = join[-1]
    return x, y + pixels / scene.lane_pixels * (-1 if y > join[0][1] else 1)


def _setups_on(scene: Scene, analysis: Analysis) -> list[Box]:
    """A setup is on the path only where the path takes that machine arc."""
    path = analysis.path
    arcs = {*pairwise(path), *([(path[-1], None)] if analysis.job is None else [])}
    return [
        setup.box
        for setup in scene.setups
        if (setup.before, setup.after) in arcs
        or ((setup.before, setup.after) == (None, path[0]) and setup.box.start == 0)
    ]
