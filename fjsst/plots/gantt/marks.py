"""Marks over the bars: the makespan, the selection, and the rules that a schedule breaks."""

from collections import defaultdict

from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT
from fjsst.plots.gantt.scene import Scene, Trace, bars, points
from fjsst.plots.time_axis import with_unit


def lane_range(scene: Scene) -> list[float]:
    """From bottom to top, with room above the first lane for the makespan and due times."""
    marks_due = scene.instance.has_due_times and "due" not in scene.hide
    return [len(scene.lane_names) - 0.5, -0.5 - (32 if marks_due else 22) / scene.lane_pixels]


def makespan_trace(scene: Scene) -> Trace:
    bottom, top = lane_range(scene)
    label = f"Makespan {theme.escape(with_unit(scene.instance, scene.makespan))}"
    return points(
        [(scene.makespan, bottom), (scene.makespan, top + 9 / scene.lane_pixels)],
        "Makespan",
        mode="lines" if scene.title else "lines+text",  # a title has the value
        text=["", f"\u00a0{label}\u00a0"],
        textposition="middle left" if scene.makespan > scene.whole[1] / 6 else "middle right",
        textfont={"size": 14, "color": theme.INK, "weight": 700},
        line={"color": theme.INK, "width": 1.3, "dash": "5px,4px"},
        showlegend=True,
        legendgroup="makespan",
    )


def selection_traces(scene: Scene) -> list[Trace]:
    selected = set(scene.selected)
    boxes = [scene.boxes[v] for v in scene.operations if v in selected]
    if not boxes:
        return []
    frame = {"color": theme.CLEAR, "line": {"color": theme.BAD, "width": 3}}
    rim = {"color": theme.PAPER, "width": 1.5}  # or it is lost on a reddish bar
    pointer = {"symbol": "triangle-up", "size": 14, "color": theme.BAD, "line": rim}
    drop = -5 if scene.roomy else 6  # pixels; beneath a roomy bar stands its role in the block
    return [
        bars(boxes, "selection", marker=frame, legendgroup="selected"),
        points(
            [(box.middle, box.bottom + drop / scene.lane_pixels) for box in boxes],
            "Selected",
            marker=pointer,
            showlegend=True,
            legendgroup="selected",
        ),
    ]


def violation_traces(scene: Scene) -> list[Trace]:
    messages = defaultdict(list)
    for violation in scene.broken:
        messages[violation.operations[-1]].append(theme.escape(violation.message))
    if not messages:
        return []
    boxes = [scene.boxes[v] for v in messages]
    frame = {"color": theme.CLEAR, "line": {"color": theme.BAD, "width": 2}}
    cross = {"symbol": "x", "size": 13, "color": theme.BAD}
    return [
        bars(boxes, "violations", marker=frame, width=BAR_HEIGHT + 0.08, legendgroup="broken"),
        points(
            [(box.start, box.top - 0.04) for box in boxes],
            "Breaks a rule",
            marker=cross | {"line": {"color": theme.PAPER, "width": 1}},
            customdata=list(messages),
            hovertext=["<br>".join(found) for found in messages.values()],
            hoverinfo="text",
            showlegend=True,
            legendgroup="broken",
        ),
    ]
