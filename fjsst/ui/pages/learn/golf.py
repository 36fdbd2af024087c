"""Step 6: the moves and transfers that a search weighs, and those that Theorem 1 spares it."""

from collections.abc import Sequence
from functools import partial

from fjsst.explain.lessons.neighbourhoods import neighbourhood, telling_operation
from fjsst.explain.replay import Candidate, Step
from fjsst.io.messages import counted
from fjsst.model import analyse
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.overlays.moves import draw_moves, stress_eliminated
from fjsst.plots.overlays.places import place_key, where
from fjsst.plots.time_axis import Window
from fjsst.ui.pages.learn.cases import change
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.chart import Click
from fjsst.ui.widgets.text import plain

_KINDS = {"move": "Moves", "transfer": "Transfers"}
_ALL = -1  # in place of an operation
_MOST_ARROWS = 30  # for each status
_MOST_LANES_TWICE = 4


def show(lesson: Lesson) -> None:
    lesson.say(
        "A search shifts one critical operation at a time: as in golf, by a short **move** or a "
        "long **transfer** to another machine. These options are its **neighbourhood**.\n\n"
        "The paper's search, TS_2OPT, orders the blocks first. By Theorem 1 it can then skip, or "
        "**eliminate**, the moves inside an interior (grey arrows)."
    )
    found = lesson.compute(neighbourhood, lesson.insa)
    if found is None:
        lesson.no_example("Every move from INSA's schedule would make a forbidden change.")
        return
    origin, step = found
    schedule, analysis = step.ordered, analyse(step.ordered, step.path)
    lesson.invite(
        "Click the mark on an arrow to see its makespan. The star is the search's choice."
    )
    picked = lesson.recall("operation", telling_operation(step))
    operation = None if picked == _ALL else picked
    with lesson.text:
        options = lesson.labels(step.path) | {_ALL: "All critical operations"}
        store = partial(lesson.remember, "operation")
        lesson.select("critical_operation", "Show the arrows of", options, picked, store)
    shown = [c for c in step.candidates if operation in (None, c.operation)]
    arrow = next((c for c in shown if place_key(c) == lesson.recall("arrow", "")), None)
    lesson.outcome(
        _about(lesson, step, arrow) if arrow else _about_arrows(lesson, operation, shown),
        _count(step),
    )

    def clicked(click: Click) -> None:
        if click.operation is None:
            lesson.remember("arrow", click.data)
        elif click.operation in step.path:
            lesson.remember("operation", click.operation)

    around = next((b.operations for b in analysis.blocks if operation in b.operations), step.path)
    window = lesson.window(schedule, around)
    figure, drawn = _picture(lesson, step, shown, operation, window)
    lesson.caption(
        f"**{origin[0].upper()}{origin[1:]}, with its blocks ordered.**"
        + (f" Drawn: {drawn:,} of these {len(shown):,} arrows." if drawn < len(shown) else ""),
        window,
    )
    lesson.draw(figure, "gantt", "Golf neighbourhood", on_click=clicked, tools=False)
    if not step.eliminated:
        lesson.no_example("No schedule was found in which the theorem has a move to eliminate.")


def _picture(
    lesson: Lesson,
    step: Step,
    shown: Sequence[Candidate],
    operation: int | None,
    window: Window | None,
) -> tuple[list[LiveGantt], int]:
    """The chart and its number of arrows. Those of all operations get a panel for each kind."""
    panels = {"": list(shown)}
    if operation is None and lesson.instance.n_machines <= _MOST_LANES_TWICE:
        panels = {_KINDS[k]: [c for c in shown if c.kind == k] for k in ("move", "transfer")}
    figures, drawn = [], 0
    for title, candidates in panels.items():
        bracketed = title != "Transfers" and lesson.instance.n_machines <= 2 * _MOST_LANES_TWICE
        figure = lesson.gantt(
            step.ordered,
            {"": 450, "Moves": 380, "Transfers": 320}[title],
            analysis=analyse(step.ordered, step.path),
            highlight=step.path,
            hide=["jobs"] if bracketed else ["jobs", "blocks"],
            selected=[] if operation is None else [operation],
            window=window,
            title=title,
        )
        chosen = step.chosen if step.chosen in candidates else None
        drawn += draw_moves(figure, step.ordered, candidates, chosen, most=_MOST_ARROWS)
        stress_eliminated(figure)
        figures.append(figure)
    return figures, drawn


def _about_arrows(lesson: Lesson, operation: int | None, shown: Sequence[Candidate]) -> str:
    who = (
        "The critical operations have" if operation is None else f"**{lesson.name(operation)}** has"
    )
    transfers = sum(candidate.kind == "transfer" for candidate in shown)
    removed = sum(candidate.status == "eliminated" for candidate in shown)
    return (
        f"{who} {counted(len(shown) - transfers, 'move')} ({removed or 'none'} eliminated) and "
        f"{counted(transfers, 'transfer')}."
    )


def _count(step: Step) -> str:
    total, now = step.scored + step.eliminated, step.ordered.makespan
    if not total:
        return "No critical operation has anywhere else to go."
    text = f"Of the whole path's {total:,} options, **the theorem eliminates {step.eliminated:,}**."
    removed = [c for c in step.candidates if c.status == "eliminated"]
    if lost := sum(c.makespan is not None and c.makespan < now for c in removed):
        return f"{text} Of these, {lost} would have helped: 2-opt missed a shorter order."
    complete = len(step.candidates) == total
    return f"{text} None of those would have helped." if removed and complete else text


def _about(lesson: Lesson, step: Step, candidate: Candidate) -> str:
    if candidate.makespan is None:
        return ""
    now = step.ordered.makespan
    who = candidate.status.capitalize()
    return (
        f"**{'Chosen from all' if candidate == step.chosen else who}:** {candidate.kind} "
        f"{lesson.name(candidate.operation)} to {plain(where(step.ordered, candidate))}. "
        f"The makespan {change(lesson, now, candidate.makespan, 's')}."
    )
