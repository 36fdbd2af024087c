"""What the browser is told of an instance and of a chart: see fjsst/web/description.d.ts."""

import json
from base64 import b64encode
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsst.explain.editing import Place
from fjsst.model import Instance
from fjsst.model.times import NEVER
from fjsst.model.units import unit_seconds
from fjsst.plots import theme
from fjsst.plots.gantt import colouring, labels, marks
from fjsst.plots.gantt.geometry import BAR_HEIGHT
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.gantt.operations import MOST_AT_FULL_COLOUR
from fjsst.plots.gantt.overlay_description import describe_annotation, describe_trace
from fjsst.plots.gantt.scene import MOST_LABELS, Scene

Description = dict[str, Any]

MOST_SETUP_CELLS = 4_000_000  # more would take seconds to send


@dataclass(frozen=True)
class Editing:
    """Lets the visitor drag the bars of a chart by machine.

    `operations` and `places` limit what may move and where to. With `hints`, each place of the
    selected or carried operation shows its makespan. `refused` is a place whose cycle to draw.
    `objectives` are previewed beside the makespan, and the hints show the first instead of it.
    """

    operations: Collection[int] | None = None
    places: Collection[Place] | None = None
    hints: bool = True
    refused: Place | None = None
    objectives: Sequence[str] = ()


def browser_can_time(instance: Instance) -> bool:
    """Whether the setups are few enough to send. If not, no bar can be dragged."""
    return instance.setup_table.size <= MOST_SETUP_CELLS


def describe_shop(instance: Instance) -> Description:
    """All that stays the same from one schedule of the instance to the next."""
    colourings = (
        colouring.by_job(instance),
        colouring.by_family(instance),
        colouring.slack_colouring(()),
        colouring.lateness_colouring(instance, ()) if instance.has_due_times else None,
    )
    return {
        "id": instance.fingerprint,
        "name": instance.name,
        "unit": instance.time_unit,
        "scale": instance.scale,
        "startDate": instance.start_date and instance.start_date.isoformat(),
        "unitSeconds": unit_seconds(instance.time_unit),
        "theme": _theme(),
        "machines": instance.machines,
        "jobs": [job.name for job in instance.jobs],
        "jobOf": instance.job_of.tolist(),
        "labels": instance.labels,
        "families": [operation.family for operation in instance.operations],
        "operationForms": labels.operation_forms(instance),
        "machineForms": labels.machine_forms(instance),
        "colourings": [_colouring(each) for each in colourings if each],
        **_rules(instance),
    }


def describe_chart(
    panels: Sequence[LiveGantt],
    *,
    name: str,
    file: str,
    tools: bool = True,
    live: bool = False,
    listens: Collection[str] = (),
    editing: Editing | None = None,
    features: Mapping[str, Any] | None = None,
) -> Description:
    """Panels of one instance, one above the other. The first gives the time window."""
    first = panels[0].scene
    horizon = max(panel.scene.horizon or 0 for panel in panels)
    return {
        "panels": [_panel(panel) for panel in panels],
        "horizon": horizon * first.instance.scale,
        "window": first.window and [float(time) for time in first.window],
        "name": name,
        "file": file,
        "tools": tools,
        "live": live,
        "listens": sorted(listens),
        "editing": editing and _editing(editing),
        "features": dict(features or {}),
    }


def describe_schedule(scene: Scene) -> Description:
    """The part of a panel that changes with its schedule."""
    return {
        "schedule": _timetable(scene),
        "marks": list(map(describe_trace, marks.violation_traces(scene))),
    }


def to_json(description: Description) -> str:
    return json.dumps(description, separators=(",", ":"), default=lambda value: value.tolist())


def _theme() -> Description:
    names = ("paper", "ink", "muted", "hatch", "grid", "accent", "good", "bad", "warning")
    return {
        "colours": {name: getattr(theme, name.upper()) for name in names},
        "dark": theme.DARK,
        "font": theme.FONT,
        "barHeight": BAR_HEIGHT,
        "mostLabels": MOST_LABELS,
        "mostAtFullColour": MOST_AT_FULL_COLOUR,
        "slackShares": colouring.SLACK_SHARES,
        "latenessShares": colouring.LATENESS_SHARES,
    }


def _colouring(given: colouring.Colouring) -> Description:
    return {
        "name": given.name,
        "tones": [tone._asdict() for tone in given.tones],
        "key": given.key,
        "toneOf": given.tone_of or None,
    }


def _rules(instance: Instance) -> Description:
    """What `Schedule.from_sequences` and the objectives read."""
    sendable, forbidden = browser_can_time(instance), instance.forbidden_table
    transport = instance.transport_ticks
    return {
        "optionStart": instance.option_start.tolist(),
        "optionMachine": instance.option_machine.tolist(),
        "optionTicks": instance.option_ticks.tolist(),
        "release": instance.release_ticks.tolist(),
        "due": [None if due == NEVER else due for due in instance.due_ticks.tolist()],
        "weight": instance.weight_ticks.tolist(),
        "weightScale": instance.weight_scale,
        "setupRow": instance.setup_class.tolist(),
        "setupColumn": instance.setup_column.tolist(),
        "setupTable": _packed(instance.setup_table) if sendable else None,
        "forbiddenTable": _packed(forbidden) if sendable and forbidden is not None else None,
        "wait": instance.wait_ticks.tolist(),
        "transport": None if transport is None else transport.tolist(),
        "calendars": [_calendar(instance, at) for at in range(len(instance.calendars))],
        "calendarOf": instance.calendar_of.tolist(),
        "calendarEnd": None if (end := instance.calendar_end_ticks) == NEVER else end,
        "locked": [v for v, op in enumerate(instance.operations) if op.locked is not None],
        "now": instance.now_ticks,
        "frozenStart": instance.frozen_start.tolist(),
        "nextOperation": instance.next_operation.tolist(),
    }


def _calendar(instance: Instance, position: int) -> Description:
    calendar = instance.calendars[position]
    down = instance.working_time.down[instance.calendar_of.tolist().index(position)]
    return {
        "offStart": calendar.off_start.tolist(),
        "offEnd": calendar.off_end.tolist(),
        "downtime": [[round(time * instance.scale) for time in pair] for pair in down],
    }


def _packed(table: NDArray[Any]) -> Description:
    size = np.min_scalar_type(int(table.max())).itemsize
    data = b64encode(table.astype(f"<u{size}").tobytes()).decode()
    return {"shape": table.shape, "bytes": size, "data": data}


def _panel(figure: LiveGantt) -> Description:
    scene = figure.scene
    bottom, top = figure.layout.yaxis.range
    overlays = [trace.to_plotly_json() for trace in figure.data if trace.visible is not False]
    notes = [note.to_plotly_json() for note in figure.layout.annotations]
    own, described = scene.colour_by, describe_schedule(scene)
    described["marks"] += [*map(describe_trace, overlays), *map(describe_annotation, notes)]
    return described | {
        "title": scene.title,
        "by": scene.by,
        "hide": list(scene.hide),
        "highlight": None if scene.focus is None else _operations(scene.focus),
        "selected": _operations(scene.selected),
        "cause": None if scene.cause is None else int(scene.cause),
        "colouring": own if isinstance(own, str) else _colouring(own),
        "notes": scene.notes,
        "lanePixels": scene.lane_pixels,
        "laneMargins": [-0.5 - top, bottom + 0.5 - len(scene.lane_names)],
    }


def _timetable(scene: Scene) -> Description:
    """A partial schedule has the setups between the operations drawn, and no time for the rest."""
    schedule, analysis = scene.schedule, scene.shown_analysis
    sequences: Sequence[Sequence[int]] = schedule.sequences
    times = np.array(
        [schedule.start_ticks, schedule.end_ticks, schedule.setup_ticks, schedule.teardown_ticks]
    )
    if scene.only is not None:
        drawn = np.isin(np.arange(times.shape[1]), scene.operations)
        sequences = [[v for v in sequence if drawn[v]] for sequence in sequences]
        times[:, ~drawn] = times[2:] = 0
        for setup in scene.setups:
            times[3 if setup.after is None else 2, setup.operation] = setup.ticks
    return {
        "sequences": sequences,
        **dict(zip(("start", "end", "setup", "teardown"), times.tolist(), strict=True)),
        "path": [int(v) for v in analysis.path] if analysis else [],
        "job": None if analysis is None or analysis.job is None else int(analysis.job),
    }


def _operations(operations: Collection[int]) -> list[int]:
    return sorted(map(int, operations))


def _place(place: Place) -> Description:
    return {key: getattr(place, key) for key in ("operation", "machine", "predecessor")}


def _editing(editing: Editing) -> Description:
    return {
        "operations": None if editing.operations is None else _operations(editing.operations),
        "places": None if editing.places is None else list(map(_place, editing.places)),
        "hints": editing.hints,
        "refused": editing.refused and _place(editing.refused),
        "objectives": list(editing.objectives),
    }
