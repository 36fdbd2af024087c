"""The time now, the work that has started by then, and locks. See web/gantt/layers/frozen.js."""

from fjsst.model.clock import moment_text
from fjsst.plots import theme
from fjsst.plots.gantt.marks import lane_range
from fjsst.plots.gantt.scene import Scene, Trace, bars, points


def frozen_traces(scene: Scene, operations: list[int]) -> list[Trace]:
    """Frozen bars are greyed."""
    boxes = [scene.boxes[v] for v in operations if scene.instance.frozen_start[v] >= 0]
    marker = {"color": theme.GRID, "opacity": 0.8, "line": {"color": theme.HATCH, "width": 1}}
    return [bars(boxes, "Frozen", marker=marker, showlegend=True)] if boxes else []


def lock_traces(scene: Scene) -> list[Trace]:
    operations = scene.instance.operations
    boxes = [scene.boxes[v] for v in scene.operations if operations[v].locked is not None]
    marker = {"symbol": "square", "size": 8, "color": theme.INK}
    corners = [(box.start, box.top) for box in boxes]
    return [points(corners, "Locked", marker=marker, showlegend=True)] if boxes else []


def now_traces(scene: Scene) -> list[Trace]:
    instance = scene.instance
    if not instance.now_ticks:
        return []
    now, (bottom, top) = instance.to_time(instance.now_ticks), lane_range(scene)
    return [
        points(
            [(now, bottom), (now, top + 9 / scene.lane_pixels)],
            "Now",
            mode="lines" if scene.title else "lines+text",
            text=["", f"\u00a0Now {moment_text(instance, instance.now_ticks)}"],
            textposition="middle right" if now < scene.whole[1] / 2 else "middle left",
            textfont={"size": 12, "color": theme.ACCENT, "weight": 700},
            line={"color": theme.ACCENT, "width": 2},
            showlegend=True,
        )
    ]
