"""The opening: a small schedule to shorten by dragging, against its optimum.

It has a shop of its own and calls no kernel, so it works at once on a first launch.
"""

from collections import Counter

from fjsst.explain.cycles import why_refused
from fjsst.explain.editing import Place, moved, place_at
from fjsst.explain.lessons.opening import (
    Effect,
    effect_of,
    effects_of_moves,
    opening_optimum,
    opening_schedule,
)
from fjsst.io.messages import counted
from fjsst.model import Schedule
from fjsst.plots.gantt.description import Editing
from fjsst.plots.overlays.lesson_marks import goal_line
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.notices import refusals_noticed

_MOVES_BEFORE_THE_POINT = 3


def show(lesson: Lesson) -> None:
    start, optimum = opening_schedule(), opening_optimum()
    lesson.say(
        "Each colour is a **job**, whose **operations** go in order: J1.1, then J1.2. Each row is "
        "a machine, which needs **setup** time (hatched) to change jobs.\n\n"
        "All is done at the **makespan**. These steps follow a research paper's way to shorten it."
    )
    lesson.invite(
        "Drag a bar past another, or to a row that lights up. Can all end by the green line?"
    )
    schedules: tuple[Schedule, ...] = lesson.recall("schedules", (start,))
    refused: Place | None = lesson.recall("refused", None)
    given_up = lesson.recall("given_up", False)
    schedule = optimum if given_up else schedules[-1]

    def keep(kept: tuple[Schedule, ...], refused: Place | None = None) -> None:
        lesson.remember("schedules", kept)
        lesson.remember("refused", refused)
        lesson.remember("given_up", False)

    @refusals_noticed()
    def move(operation: int, machine: int, predecessor: int | None) -> None:
        so_far = lesson.recall("schedules", (start,))  # several moves may come in one rerun
        place = place_at(so_far[-1], operation, machine, predecessor)
        if place.makespan is None:
            keep(so_far, place)
        else:
            keep((*so_far, moved(so_far[-1], operation, machine, predecessor)))

    row = lesson.text.container(horizontal=True, gap="xsmall")
    untouched = len(schedules) == 1 and not given_up
    row.button("Start again", disabled=untouched, on_click=keep, args=((start,),))
    if given_up:
        row.button("Back to mine", on_click=keep, args=(schedules,))
    else:
        row.button("Show the optimum", on_click=lesson.remember, args=("given_up", True))

    if given_up:
        lesson.outcome(f"**No schedule beats {optimum.makespan}.**", _the_point(start))
    elif refused:
        lesson.outcome(f"**That order is impossible.** {why_refused(schedule, refused)[1]}")
    else:
        lesson.outcome(*_about_moves(schedules, optimum))
    lesson.caption("**A Gantt chart** of a small workshop, or **shop**.")
    figure = lesson.gantt(schedule, hide=["path", "blocks", "jobs"], horizon=start.makespan)
    lesson.draw(
        figure,
        "gantt",
        "Shorten it",
        tools=False,
        on_move=None if given_up else move,
        editing=Editing(hints=False, refused=refused),
        features=goal_line(figure, "Optimum", optimum.makespan),
    )


def _about_moves(schedules: tuple[Schedule, ...], optimum: Schedule) -> list[str]:
    makespans = [schedule.makespan for schedule in schedules]
    now, best = makespans[-1], optimum.makespan
    effects = list(map(effect_of, makespans, makespans[1:]))
    if not effects:
        return [f"The makespan is **{now}**. The best possible, the **optimum**, is **{best}**."]
    if now == best:
        moves = counted(len(effects), "move")
        return [
            f":green[**You reached the optimum**], {best}, in {moves}.",
            _the_point(schedules[0]),
        ]
    last = {
        "shorter": f":green[**Shorter:**] from {makespans[-2]} to {now}.",
        "same": f"**No change:** still {now}.",
        "longer": f":orange[**Longer:**] from {makespans[-2]} to {now}.",
    }[effects[-1]]
    tally = f"{last} Of your {counted(len(effects), 'move')}, {_tally(Counter(effects))}."
    return [tally, _the_point(schedules[0]) if len(effects) >= _MOVES_BEFORE_THE_POINT else ""]


def _tally(effects: Counter[Effect]) -> str:
    return f"{effects['same'] or 'none'} changed nothing and {effects['shorter'] or 'none'} helped"


def _the_point(start: Schedule) -> str:
    effects = effects_of_moves(start)
    return (
        f"Of the {effects.total()} possible first moves, **{effects['same']} change nothing** and "
        f"only {effects['shorter']} help. Press **Next** to learn how to spot those."
    )
