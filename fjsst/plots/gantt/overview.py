"""For shops with more bars than a browser can draw: bands that show where lanes are busy."""

from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, merged
from fjsst.plots.gantt.scene import Scene, Trace, lines

MOST_BARS = 5_000
BUSY = "Busy (narrow the time window to see the operations)"


def in_detail(scene: Scene, wanted: set[int]) -> set[int]:
    """The operations that get a bar: all, or those in view, or at least the path and `wanted`."""
    drawn = set(scene.operations)
    if len(drawn) <= MOST_BARS:
        return drawn
    kept = drawn & {*wanted, *(scene.shown_analysis.path if scene.shown_analysis else ())}
    in_view = {v for v in drawn if scene.in_view(scene.boxes[v])}
    return kept | in_view if len(in_view) <= MOST_BARS else kept


def overview_traces(scene: Scene, detailed: set[int]) -> list[Trace]:
    boxes = [scene.boxes[v] for v in scene.operations if v not in detailed]
    if not boxes:
        return []
    if scene.by == "machine":
        boxes += [setup.box for setup in scene.setups if setup.operation not in detailed]
    runs = merged(boxes, gap=(scene.shown[1] - scene.shown[0]) / 2_000)
    return [
        lines(
            ([(run.start, run.lane), (run.end, run.lane)] for run in runs),
            BUSY,
            line={"color": theme.HATCH, "width": BAR_HEIGHT * scene.lane_pixels},
            opacity=0.35,
            showlegend=any(map(scene.in_view, runs)),
        )
    ]
