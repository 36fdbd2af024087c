"""What the browser is told of a recorded search: see fjsst/web/replay/description.d.ts."""

import re
from typing import Any

from fjsst.explain.replay import Candidate, Replay, Step
from fjsst.model import Schedule
from fjsst.plots import live_gantt
from fjsst.plots.gantt.description import Description, browser_can_time
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.overlays.changes import reordered_stretches
from fjsst.plots.overlays.moves import ARROW_STYLES, room_for_arrows
from fjsst.plots.time_axis import Window
from fjsst.ui.pages.replay import words
from fjsst.ui.widgets import stepping

FEATURE = "replay/film.js"
STAGES = ("before", "ordering", "candidates", "choice", "after")  # as links name them
MOST_LISTED = 25  # candidates of each status. An operation's own are sent on request.

_CURVE_PAGE = 50  # iterations in the curve's close view, which turns like a page


def film_figure(schedule: Schedule, window: Window | None = None) -> LiveGantt:
    """The chart that the film plays in."""
    height = max(385, 125 + 22 * schedule.instance.n_machines)
    figure = live_gantt(schedule, hide=["jobs", "due"], window=window, height=height)
    room_for_arrows(figure, schedule)
    return figure


def describe_run(replay: Replay, name: str, first: int, last: int) -> Description:
    """All that stays the same while iterations `first` to `last` are played."""
    result = replay.result
    return {
        "id": name,
        "first": first,
        "last": last,
        "ordersBlocks": result.settings.switches[1] != "none",
        "follows": stepping.too_large_to_read(result.schedule.instance),
        "improvements": [(point.iteration, point.makespan) for point in result.history],
        "curvePage": _CURVE_PAGE,
        "mostListed": MOST_LISTED,
        "arrows": {
            status.lower(): style._asdict()
            | {"dash": [int(pixels) for pixels in re.findall(r"\d+", style.dash)]}
            for status, style in ARROW_STYLES.items()
        },
    }


def describe_stretch(replay: Replay, steps: list[Description]) -> Description:
    """Described steps in a row, with the pages of the curve that they lie on."""
    first, last = ((steps[at]["iteration"] - 1) // _CURVE_PAGE * _CURVE_PAGE for at in (0, -1))
    return {"steps": steps, "curve": replay.makespans(first, last + _CURVE_PAGE)}


def describe_step(step: Step, *, whole: bool) -> Description:
    """`whole` says that no more of its candidates can be asked for."""
    instance, stretches = step.before.instance, reordered_stretches(step.reorderings)
    ranked = sorted(
        step.candidates, key=lambda c: (c.score is None, c.score or 0, c is not step.chosen)
    )
    barring = [
        [step.tabu.index(arc) for arc in words.barring(step, candidate)]
        if candidate.status in ("tabu", "aspirated")
        else []
        for candidate in ranked
    ]
    return {
        "iteration": step.iteration,
        "before": _schedule(step.before) | {"path": step.before_path},
        "ordered": (_schedule(step.ordered) if stretches else {}) | {"path": step.path},
        "after": _schedule(step.after),
        "captions": words.captions(step),
        "reordered": stretches,
        "attempts": [
            stepping.reordering_row(instance, attempt)
            for attempt in step.reorderings[: stepping.MOST_ATTEMPTS]
        ],
        "attempted": len(step.reorderings),
        "candidates": list(map(_candidate, ranked, barring)),
        "chosen": next((at for at, each in enumerate(ranked) if each is step.chosen), None),
        "scored": step.scored,
        "eliminated": step.eliminated,
        "whole": whole or len(ranked) == step.scored + step.eliminated,
        "tabu": [(words.pair_name(instance, arc), arc.iterations_left) for arc in step.tabu],
    }


def schedule_at(step: Step, stage: str) -> Schedule:
    return {"before": step.before, "after": step.after}.get(stage, step.ordered)


def _schedule(schedule: Schedule) -> Description:
    """The machine orders are enough wherever the browser has the setups."""
    if browser_can_time(schedule.instance):
        return {"sequences": schedule.sequences}
    times = {
        name: getattr(schedule, f"{name}_ticks").tolist()
        for name in ("start", "end", "setup", "teardown")
    }
    return {"sequences": schedule.sequences, **times}


def _candidate(candidate: Candidate, barring: list[int]) -> list[Any]:
    place = [candidate.operation, candidate.machine, candidate.predecessor]
    score = None if candidate.score is None else round(candidate.score, 9)
    return [*place, candidate.status, score, candidate.estimate, candidate.makespan, barring]
