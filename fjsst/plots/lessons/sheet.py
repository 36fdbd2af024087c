"""Exercises to print, and their answer key: one HTML file each, legible in black and white."""

from collections.abc import Mapping
from math import ceil, floor, log10
from typing import Any

import jinja2

from fjsst.explain.editing import Place
from fjsst.explain.lessons.exercises import Exercise
from fjsst.model import Instance
from fjsst.model.times import format_time
from fjsst.plots.time_axis import with_unit

# Of a chart, in its own pixels.
_LEFT, _RIGHT, _TOP, _LANE = 34, 690, 6, 44
_LETTER_WIDTH = 6.2
_MOST_TICKS = 16


def exercise_sheet(instance: Instance, exercises: Mapping[int, Exercise], *, key: bool) -> str:
    """The questions by their number, or with `key` the answers.

    Jobs and machines are numbered, since their names would not fit on the bars.
    """
    numbered = [
        *((f"J{at}", job.name) for at, job in enumerate(instance.jobs, start=1)),
        *((f"M{at}", name) for at, name in enumerate(instance.machines, start=1)),
    ]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template("sheet.html").render(
        name=instance.name,
        key=key,
        names=[(short, name) for short, name in numbered if short != name],
        exercises={number: _posed(each) for number, each in exercises.items()},
    )


def _label(instance: Instance, operation: int) -> str:
    return f"J{instance.job_of[operation] + 1}.{instance.step_of[operation] + 1}"


def _posed(exercise: Exercise) -> dict[str, Any]:
    schedule = exercise.schedule
    instance = schedule.instance

    def labels(operations: Any) -> list[str]:
        return [_label(instance, v) for v in operations if v in exercise.asked]

    return {
        "makespan": with_unit(instance, schedule.makespan),
        "narrowed": len(exercise.asked) < instance.n_operations
        and with_unit(instance, instance.to_time(exercise.from_ticks)),
        "chart": _chart(exercise),
        "critical": labels(sorted(exercise.critical, key=schedule.start_ticks.item)),
        "one_path": exercise.critical <= set(schedule.critical_path),
        "blocks": [
            (f"M{block.machine + 1}", shown)
            for block in schedule.blocks
            if (shown := labels(block.operations))
        ],
        "choices": {
            letter: _choice(exercise, place) for letter, place in exercise.lettered.items()
        },
    }


def _choice(exercise: Exercise, place: Place) -> dict[str, Any]:
    instance, v, before = exercise.schedule.instance, place.operation, place.predecessor
    where = "first" if before is None else f"right after {_label(instance, before)}"
    duration = format_time(instance.operations[v].durations[place.machine])
    return {
        "text": f"{_label(instance, v)} on M{place.machine + 1}, {where} (it takes {duration})",
        "makespan": format_time(place.makespan or 0),
        "helps": exercise.helps(place),
    }


def _chart(exercise: Exercise) -> dict[str, Any]:
    """The operations asked about, with their times written out: paper has no tooltips."""
    schedule = exercise.schedule
    instance, first = schedule.instance, exercise.from_ticks
    span = max(schedule.makespan_ticks - first, 1)
    machines = sorted({schedule.machine_of.item(v) for v in exercise.asked})

    def x(ticks: int) -> float:
        return round(_LEFT + max(ticks - first, 0) / span * (_RIGHT - _LEFT), 1)

    def time(ticks: int) -> str:
        return format_time(instance.to_time(ticks))

    def bar(v: int) -> dict[str, Any]:
        start, end = schedule.start_ticks.item(v), schedule.end_ticks.item(v)
        label, times = _label(instance, v), f"{time(start)}–{time(end)}"
        return {
            "y": _TOP + _LANE * machines.index(schedule.machine_of[v]),
            "setup": x(schedule.setup_start_ticks.item(v)),
            "start": x(start),
            "end": x(end),
            "teardown": x(schedule.teardown_end_ticks.item(v)),
            "label": label,
            "upright": x(end) - x(start) < _LETTER_WIDTH * len(label),
            "times": times if x(end) - x(start) > 0.7 * _LETTER_WIDTH * len(times) else "",
            "critical": v in exercise.critical,
        }

    power = 10 ** max(floor(log10(span / _MOST_TICKS)), 0)
    step = next(power * k for k in (1, 2, 5, 10) if span / (power * k) <= _MOST_TICKS)
    ticks = range(ceil(first / step) * step, first + span + 1, step)
    return {
        "top": _TOP,
        "bottom": _TOP + _LANE * len(machines),
        "right": _RIGHT,
        "lanes": {f"M{m + 1}": _TOP + _LANE * lane for lane, m in enumerate(machines)},
        "ticks": {time(at): x(at) for at in ticks},
        "bars": list(map(bar, exercise.asked)),
    }
