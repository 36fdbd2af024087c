"""The places an operation could go: where they lie on a Gantt chart, and their names."""

from typing import NamedTuple

import plotly.graph_objects as go

from fjsst.explain.editing import Place
from fjsst.model import ObjectiveName, Schedule
from fjsst.model.times import Time
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.scene import FRAME_PIXELS, NOMINAL_WIDTH


class Scale(NamedTuple):
    """About how many pixels a chart gives to a unit of time, and to a lane."""

    per_time: float
    per_lane: float

    @classmethod
    def of(cls, figure: go.Figure) -> "Scale":
        (start, end), (bottom, top) = figure.layout.xaxis.range, figure.layout.yaxis.range
        height = max(figure.layout.height - FRAME_PIXELS, 40)
        return cls(NOMINAL_WIDTH / (end - start), height / (bottom - top))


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


def value_at(place: Place, objective: ObjectiveName) -> Time | None:
    """None where it is refused. Any but the makespan needs a place with its `objectives`."""
    return place.objectives[objective] if place.objectives else place.makespan


def effect(schedule: Schedule, place: Place, objective: ObjectiveName) -> str:
    """What going there does to the objective, in the words of the chart's legend."""
    value, present = value_at(place, objective), schedule.objectives[objective]
    if value is None:
        return "Refused"
    if value == present:
        return "No change"
    less, more = ("Shorter", "Longer") if objective == "makespan" else ("Better", "Worse")
    return less if value < present else more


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
