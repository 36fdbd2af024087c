"""Off time, pauses, waits and transport on a Gantt chart. See web/gantt/layers/working_time.js."""

from collections.abc import Callable
from typing import Any

from fjsst.model import Calendar
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import Box
from fjsst.plots.gantt.scene import Scene, Trace, bars, lines, points

_MOST_OFF_BOXES = 5_000  # more would only make the lanes grey, and the figure slow
_DELAY_DROP = 0.13  # of a lane, beneath the bar
_THREAD_PIXELS = 3


def off_traces(scene: Scene) -> list[Trace]:
    """Each machine's in its lane. By job, the time in which no machine works."""
    instance = scene.instance
    if not any(instance.calendars):
        return []
    end = round(scene.whole[1] * instance.scale)

    def boxes(calendar: Calendar, lane: int) -> list[Box]:
        off = calendar.off_between(0, end)
        return [Box(instance.to_time(a), instance.to_time(b), lane) for a, b in off]

    lanes = range(len(scene.lane_names))
    if scene.by == "machine":
        off = [box for lane in lanes for box in boxes(instance.calendar(lane), lane)]
        down = [
            Box(start, min(stop, scene.whole[1]), lane)
            for lane in lanes
            for start, stop in instance.working_time.down[lane]
            if start < scene.whole[1]
        ]
    else:
        closed = _all_off(scene, end)
        off, down = [box for lane in lanes for box in boxes(closed, lane)], []
    return [
        bars(found, name, width=1, marker=_fill(colour, opacity), showlegend=True)
        for name, found, colour, opacity in (
            ("Off", off, theme.HATCH, 0.2),
            ("Down", down, theme.WARNING, 0.35),
        )
        if 0 < len(found) <= _MOST_OFF_BOXES
    ]


def pause_traces(scene: Scene, operations: list[int], fill_of: Callable[[int], str]) -> list[Trace]:
    """Where work pauses, its bar fades to a thread."""
    if not any(scene.instance.calendars):
        return []
    drawn = set(operations)
    work = [(v, scene.boxes[v]) for v in operations]
    if scene.by == "machine" and "setups" not in scene.hide:
        work += [(s.operation, s.box) for s in scene.setups if s.operation in drawn]
    paused = [(v, pause) for v, box in work for pause in scene.pauses(v, box)]
    if not paused:
        return []
    boxes, thread = [box for _, box in paused], _fill([fill_of(v) for v, _ in paused], 1)
    return [
        bars(boxes, "pauses", marker=_fill(theme.PAPER, 0.82)),
        bars(boxes, "pause threads", marker=thread, width=_THREAD_PIXELS / scene.lane_pixels),
    ]


def delay_traces(scene: Scene) -> list[Trace]:
    """After a bar and just beneath it: its job's wait, and then the way to its next machine."""
    instance, machine_of = scene.instance, scene.schedule.machine_of
    if not instance.planning_features or scene.crowded:
        return []
    drawn, waits, trips = set(scene.operations), [], []
    for v in scene.operations:
        if instance.job_successor(v) not in drawn:
            continue
        box = scene.boxes[v]
        y, rested = box.bottom + _DELAY_DROP, box.end + instance.to_time(instance.wait_ticks[v])
        if rested > box.end:
            waits.append([(box.end, box.bottom), (box.end, y), (rested, y)])
        if travel := instance.to_time(instance.travel_ticks(machine_of[v], machine_of[v + 1])):
            leaving = [] if rested > box.end else [(box.end, box.bottom)]
            trips.append([*leaving, (rested, y), (rested + travel, y)])
    traces = []
    if waits:
        dotted = {"color": theme.MUTED, "width": 2, "dash": "2px,2px"}
        traces.append(lines(waits, "Wait", line=dotted, showlegend=True))
    if trips:
        head = {"symbol": "triangle-right", "size": 6, "color": theme.MUTED}
        line, ends = {"color": theme.MUTED, "width": 1.2}, [trip[-1] for trip in trips]
        traces += [
            lines(trips, "transport lines", line=line, legendgroup="transport"),
            points(ends, "Transport", marker=head, showlegend=True, legendgroup="transport"),
        ]
    return traces


def _all_off(scene: Scene, end: int) -> Calendar:
    """Off when every machine that could do anything is, up to `end`."""
    instance = scene.instance
    calendars = {instance.calendar(machine) for machine in set(instance.option_machine.tolist())}
    off = [(0, end)]
    for calendar in calendars:
        off = [part for interval in off for part in calendar.off_between(*interval)]
    return Calendar(off)


def _fill(colour: str | list[str], opacity: float) -> dict[str, Any]:
    return {"color": colour, "opacity": opacity, "line": {"width": 0}}
