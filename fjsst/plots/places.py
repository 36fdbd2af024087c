"""The places an operation could go: where they lie on a Gantt chart, and their markers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.geometry import Box, bar_box
from fjsst.plots.layers.scene import FRAME_PIXELS, Trace, lines, points
from fjsst.solvers.editing import Place

_NOMINAL_WIDTH = 950  # the real width is known only to the browser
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
        return cls(_NOMINAL_WIDTH / (end - start), height / (bottom - top))


def place_key(place: Place) -> str:
    """What tells a place from all others, as a point's customdata."""
    return f"{place.operation}:{place.machine}:{place.after}"


def is_present(schedule: Schedule, place: Place) -> bool:
    """Whether the operation is there already."""
    operation = place.operation
    present = (schedule.machine_of[operation], schedule.machine_predecessor[operation])
    return (place.machine, place.after) == present


def where(schedule: Schedule, place: Place) -> str:
    """Such as "M2 after J1.3" or "the start of M2", as plain text."""
    machine = schedule.instance.machines[place.machine]
    if place.after is None:
        return f"the start of {machine}"
    return f"{machine} after {schedule.instance.labels[place.after]}"


def effect(schedule: Schedule, place: Place) -> str:
    """What going there does to the makespan: "Shorter", "No change", "Longer" or "Cycle"."""
    if place.makespan is None:
        return "Cycle"
    if place.makespan == schedule.makespan:
        return "No change"
    return "Shorter" if place.makespan < schedule.makespan else "Longer"


def gap_box(schedule: Schedule, place: Place) -> Box:
    """A box of no width in the gap that the operation would enter."""
    if place.after is None:
        opens, following = 0.0, next(iter(schedule.sequences[place.machine]), None)
    else:
        opens = bar_box(schedule, place.after).end
        following = schedule.machine_successor[place.after]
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
    tags = _tags_that_fit(in_view, scale)
    traces = [
        trace
        for name in _EFFECTS
        if (group := {p: box for p, box in boxes.items() if effect(schedule, p) == name})
        for trace in _markers(schedule, name, group, tags)
    ]
    figure.add_traces(traces).update_layout(
        hoverdistance=4,  # or markers steal the bars' clicks
        annotations=[
            *figure.layout.annotations,
            *(_tag(schedule, place, boxes[place].start, y, scale) for place, y in tags.items()),
        ],
    )
    return len(in_view) - len(tags)


def _tags_that_fit(boxes: dict[Place, Box], scale: Scale) -> dict[Place, float]:
    """The height of each makespan's tag, below its lane or else above. The shortest go first."""
    taken: dict[float, list[tuple[float, float]]] = defaultdict(list)
    heights = {}
    for place in sorted(boxes, key=lambda place: place.makespan or 0):
        box = boxes[place]
        x, half = box.start * scale.per_time, 4 + 3.5 * len(format_time(place.makespan or 0))
        for side in (0.5, -0.5):
            # In low lanes, the row below one lane is also the row above the next.
            row = taken[box.lane + side * (1 if scale.per_lane < 70 else 0.5)]
            if all(abs(x - other) >= half + room for other, room in row):
                row.append((x, half))
                reach = min(10 / scale.per_lane, 0.12)
                heights[place] = box.bottom + reach if side > 0 else box.top - reach
                break
    return heights


def _tag(schedule: Schedule, place: Place, x: float, y: float, scale: Scale) -> dict[str, object]:
    name = effect(schedule, place)
    colour, filled = _EFFECTS[name][0], name == "Shorter"
    return {
        "x": x,
        "y": y,
        "text": format_time(place.makespan or 0),
        "showarrow": False,
        "font": {
            "size": 14 if scale.per_lane >= 60 else 11,
            "weight": 700,
            "color": theme.PAPER if filled else colour,
        },
        "bgcolor": colour if filled else theme.PAPER,
        "bordercolor": colour,
        "borderpad": 1,
    }


def _markers(
    schedule: Schedule, name: str, boxes: dict[Place, Box], tags: dict[Place, float]
) -> list[Trace]:
    colour, symbol = _EFFECTS[name]
    tagged = [place for place in boxes if place in tags]

    def clickable(places: Sequence[Place]) -> dict[str, object]:
        return {
            "customdata": [place_key(place) for place in places],
            "hovertext": [_hover_text(schedule, place) for place in places],
            "hoverinfo": "text",
            "legendgroup": name,
        }

    return [
        lines(
            [[(boxes[p].start, p.machine), (boxes[p].start, tags[p])] for p in tagged],
            f"{name} stems",
            line={"color": colour, "width": 2},
            legendgroup=name,
        ),
        points(
            [(box.start, box.lane) for box in boxes.values()],
            name,
            marker={
                "symbol": symbol,
                "size": 10 if name == "Cycle" else 13,
                "color": colour,
                "line": {"color": theme.PAPER, "width": 1.5},
            },
            showlegend=True,
            **clickable(list(boxes)),
        ),
        # An annotation takes no clicks, so an unseen marker lies under each tag.
        points(
            [(boxes[place].start, tags[place]) for place in tagged],
            f"{name} tags",
            marker={"size": 20, "color": theme.CLEAR},
            **clickable(tagged),
        ),
    ]


def _hover_text(schedule: Schedule, place: Place) -> str:
    label = schedule.instance.labels[place.operation]
    outcome = (
        "It would make a cycle. Click to see it."
        if place.makespan is None
        else f"Makespan {format_time(schedule.makespan)} → <b>{format_time(place.makespan)}</b>"
    )
    return f"<b>{theme.escape(f'{label} to {where(schedule, place)}')}</b><br>{outcome}"
