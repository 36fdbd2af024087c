"""The places an operation could go: where they lie on a Gantt chart, and their markers."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from fjsst.explain.editing import Place
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, Box, bar_box
from fjsst.plots.gantt.scene import FRAME_PIXELS, NOMINAL_WIDTH, Trace, lines, points
from fjsst.plots.time_axis import Window

# The colour and the symbol of each effect on the makespan.
_EFFECTS = {
    "Shorter": (theme.GOOD, "triangle-down"),
    "No change": (theme.MUTED, "circle"),
    "Longer": (theme.SERIES_COLOURS[1], "diamond"),
    "Cycle": (theme.BAD, "x"),
}


class Scale(NamedTuple):
    """About how many pixels a chart gives to a unit of time, and to a lane."""

    per_time: float
    per_lane: float

    @classmethod
    def of(cls, figure: go.Figure) -> "Scale":
        (start, end), (bottom, top) = figure.layout.xaxis.range, figure.layout.yaxis.range
        height = max(figure.layout.height - FRAME_PIXELS, 40)
        return cls(NOMINAL_WIDTH / (end - start), height / (bottom - top))

    @property
    def roomy(self) -> bool:
        return self.per_lane >= 70

    @property
    def font_size(self) -> int:
        return 15 if self.roomy else 11


class _Tag(NamedTuple):
    """A makespan in a frame, in the chart's coordinates."""

    text: str
    x: float
    y: float
    half_width: float
    half_height: float

    @property
    def outline(self) -> list[tuple[float, float]]:
        corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
        return [(self.x + a * self.half_width, self.y + b * self.half_height) for a, b in corners]


def place_key(place: Place) -> str:
    """What tells a place from all others, as a point's customdata."""
    return f"{place.operation}:{place.machine}:{place.predecessor}"


def is_present(schedule: Schedule, place: Place) -> bool:
    """Whether the operation is there already."""
    operation = place.operation
    present = (schedule.machine_of[operation], schedule.machine_predecessor[operation])
    return (place.machine, place.predecessor) == present


def where(schedule: Schedule, place: Place) -> str:
    """Such as "M2 after J1.3" or "the start of M2", as plain text."""
    machine = schedule.instance.machines[place.machine]
    if place.predecessor is None:
        return f"the start of {machine}"
    return f"{machine} after {schedule.instance.labels[place.predecessor]}"


def effect(schedule: Schedule, place: Place) -> str:
    """What going there does to the makespan: "Shorter", "No change", "Longer" or "Cycle"."""
    if place.makespan is None:
        return "Cycle"
    if place.makespan == schedule.makespan:
        return "No change"
    return "Shorter" if place.makespan < schedule.makespan else "Longer"


def gap_box(schedule: Schedule, place: Place) -> Box:
    """A box of no width in the gap that the operation would enter."""
    if place.predecessor is None:
        opens, following = 0.0, next(iter(schedule.sequences[place.machine]), None)
    else:
        opens = bar_box(schedule, place.predecessor).end
        following = schedule.machine_successor[place.predecessor]
    closes = schedule.makespan if following is None else bar_box(schedule, following).start
    # In a long gap, keep near the operation's own time, and clear of the neighbours.
    margin = min((closes - opens) / 2, schedule.makespan / 50)
    time = min(max(bar_box(schedule, place.operation).middle, opens + margin), closes - margin)
    return Box(time, time, place.machine)


def draw_targets(figure: go.Figure, schedule: Schedule, places: Sequence[Place]) -> int:
    """Mark each place on `gantt(schedule)`, with its makespan where there is room for it.

    A marker's customdata is its `place_key`. Returns how many makespans in view found no room.
    """
    scale, (start, end) = Scale.of(figure), figure.layout.xaxis.range
    boxes = {p: gap_box(schedule, p) for p in places if not is_present(schedule, p)}
    in_view = {
        p: box for p, box in boxes.items() if p.makespan is not None and start <= box.start <= end
    }
    tags, traces = _tags_that_fit(in_view, scale, (start, end)), []
    groups = {name: [p for p in boxes if effect(schedule, p) == name] for name in _EFFECTS}
    for name, group in groups.items():
        if group:
            traces.append(_markers(schedule, name, {p: boxes[p] for p in group}, scale))
    for name, group in groups.items():
        if tagged := {place: tags[place] for place in group if place in tags}:
            traces += _tags(schedule, name, tagged, scale)
    figure.update_traces(visible=False, selector={"name": "block roles"})  # tags take their place
    figure.add_traces(traces)
    return len(in_view) - len(tags)


def _tags_that_fit(boxes: dict[Place, Box], scale: Scale, shown: Window) -> dict[Place, _Tag]:
    """The shortest makespans are served first. In low lanes a tag covers its own marker."""
    half_height = 0.7 * scale.font_size / scale.per_lane
    drop = BAR_HEIGHT / 2 + 0.8 * half_height
    rows = (drop, -drop) if scale.roomy else (0,)
    taken: dict[float, list[_Tag]] = defaultdict(list)
    tags = {}
    for place in sorted(boxes, key=lambda place: place.makespan or 0):
        text = format_time(place.makespan or 0)
        half_width = (3 + 0.27 * scale.font_size * len(text)) / scale.per_time
        x = min(max(boxes[place].start, shown[0] + half_width), shown[1] - half_width)
        for row in rows:
            tag = _Tag(text, x, place.machine + row, half_width, half_height)
            if all(abs(tag.x - other.x) >= half_width + other.half_width for other in taken[tag.y]):
                taken[tag.y].append(tag)
                tags[place] = tag
                break
    return tags


def _markers(schedule: Schedule, name: str, boxes: dict[Place, Box], scale: Scale) -> Trace:
    colour, symbol = _EFFECTS[name]
    marker = {
        "symbol": symbol,
        "size": 13 if scale.roomy else 9,
        "color": colour,
        "line": {"color": theme.PAPER, "width": 1},
    }
    centres = [(box.start, box.lane) for box in boxes.values()]
    return points(
        centres, name, marker=marker, showlegend=True, **_clickable(schedule, name, boxes)
    )


def _tags(schedule: Schedule, name: str, tags: dict[Place, _Tag], scale: Scale) -> list[Trace]:
    """Drawn as traces, because annotations are slow and take no clicks."""
    colour, filled = _EFFECTS[name][0], name == "Shorter"
    stems = [[(gap_box(schedule, p).start, p.machine), (t.x, t.y)] for p, t in tags.items()]
    return [
        lines(stems, f"{name} stems", line={"color": colour, "width": 2}, legendgroup=name),
        lines(
            [tag.outline for tag in tags.values()],
            f"{name} frames",
            line={"color": colour, "width": 1},
            meta={"pixels_per_time": scale.per_time},  # the app rescales them to its real width
            fill="toself",
            fillcolor=colour if filled else theme.PAPER,
            legendgroup=name,
        ),
        points(
            [(tag.x, tag.y) for tag in tags.values()],
            f"{name} tags",
            mode="markers+text",
            marker={"size": 1.4 * scale.font_size, "color": theme.CLEAR},
            text=[tag.text for tag in tags.values()],
            textfont={
                "size": scale.font_size,
                "weight": 700,
                "color": theme.PAPER if filled else theme.INK,
            },
            **_clickable(schedule, name, tags),
        ),
    ]


def _clickable(schedule: Schedule, name: str, places: Collection[Place]) -> dict[str, object]:
    return {
        "customdata": [place_key(place) for place in places],
        "hovertext": [_hover_text(schedule, place) for place in places],
        "hoverinfo": "text",
        "legendgroup": name,
    }


def _hover_text(schedule: Schedule, place: Place) -> str:
    label = schedule.instance.labels[place.operation]
    outcome = (
        "It would make a cycle. Click to see it."
        if place.makespan is None
        else f"Makespan {format_time(schedule.makespan)} → <b>{format_time(place.makespan)}</b>"
    )
    return f"<b>{theme.escape(f'{label} to {where(schedule, place)}')}</b><br>{outcome}"
