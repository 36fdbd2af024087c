"""Step 6: the moves and transfers that a search weighs, and those that Theorem 1 spares it."""

from collections.abc import Sequence
from functools import partial

from fjsst.explain.lessons.examples import MOST_READABLE, neighbourhood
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

_KINDS = {"move": "Moves", "transfer": "Transfers", "eliminated": "Eliminated"}
_MOST_ARROWS = 30  # for each status
_MOST_LANES_TWICE = 4


def show(lesson: Lesson) -> None:
    lesson.say(
        "A search changes one critical operation at a time. A **move** takes it to another place "
        "in its run; a **transfer** takes it to another eligible machine. Together they are the "
        "**golf neighbourhood**.\n\n"
        "By Theorem 1, a move that stays inside a block's interior cannot help. Plain tabu "
        "search (TS) weighs it anyway. TS_2OPT **eliminates** it unseen (grey), and makes the "
        "most promising of the rest (green)."
    )
    origin, step = lesson.compute(neighbourhood, lesson.insa)
    schedule, analysis = step.ordered, analyse(step.ordered, step.path)
    lesson.invite(
        "Click a critical operation to see only its arrows, or the mark on an "
        "arrow to see what it would do."
    )
    removed = [c for c in step.candidates if c.status == "eliminated"]
    crowded = (
        lesson.instance.n_operations > MOST_READABLE or len(step.candidates) > 2 * _MOST_ARROWS
    )
    opening = (removed or step.candidates)[0].operation if crowded and step.candidates else None
    operation = lesson.recall("operation", opening)
    kinds = lesson.recall("kinds", list(_KINDS))
    with lesson.text:
        lesson.select(
            "critical_operation",
            "Operation",
            lesson.labels(step.path),
            operation,
            partial(lesson.remember, "operation"),
            index=None,
            placeholder="All critical operations",
            label_visibility="collapsed",
        )
    own = [c for c in step.candidates if operation in (None, c.operation)]
    lesson.text.pills(
        "Arrows",
        _KINDS,
        selection_mode="multi",
        format_func=_KINDS.__getitem__,
        label_visibility="collapsed",
        **lesson.widget("kinds", kinds),
    )
    shown = [c for c in own if _kind(c) in kinds]
    picked = next((c for c in shown if place_key(c) == lesson.recall("arrow", "")), step.chosen)
    lesson.outcome(_count(step, removed), _about(lesson, step, picked))

    def clicked(click: Click) -> None:
        if click.operation is None:
            lesson.remember("arrow", click.data)
        else:
            narrower = click.operation in step.path and click.operation != operation
            lesson.remember("operation", click.operation if narrower else None)

    around = next((b.operations for b in analysis.blocks if operation in b.operations), step.path)
    window = lesson.window(schedule, around)
    figure, drawn = _picture(lesson, step, shown, operation, window)
    total = step.scored + step.eliminated
    whose = "" if operation is None else f", from {lesson.name(operation)}"
    lesson.caption(
        f"**{origin[0].upper()}{origin[1:]}, after 2-opt.**"
        + (f" Drawn: {drawn:,} of {total:,} arrows{whose}." if drawn < total else ""),
        window,
    )
    lesson.draw(figure, "gantt", "Golf neighbourhood", on_click=clicked)
    if not step.eliminated:
        lesson.no_example("No schedule was found in which the theorem has a move to eliminate.")


def _picture(
    lesson: Lesson,
    step: Step,
    shown: Sequence[Candidate],
    operation: int | None,
    window: Window | None,
) -> tuple[list[LiveGantt], int]:
    """The chart and its number of arrows. With few machines, each kind gets a panel of its own."""
    panels = {"": list(shown)}
    if lesson.instance.n_machines <= _MOST_LANES_TWICE:
        panels = {_KINDS[k]: [c for c in shown if c.kind == k] for k in ("move", "transfer")}
    figures, drawn = [], 0
    for title, candidates in panels.items():
        bracketed = title != "Transfers" and lesson.instance.n_machines <= 2 * _MOST_LANES_TWICE
        figure = lesson.gantt(
            step.ordered,
            {"": 560, "Moves": 440, "Transfers": 350}[title],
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


def _kind(candidate: Candidate) -> str:
    return "eliminated" if candidate.status == "eliminated" else candidate.kind


def _count(step: Step, removed: Sequence[Candidate]) -> str:
    total = step.scored + step.eliminated
    if not total:
        return "No critical operation has anywhere else to go."
    transfers = sum(candidate.kind == "transfer" for candidate in step.candidates)
    complete = len(step.candidates) == total
    text = (
        f"There are {counted(total - transfers, 'move')} and {counted(transfers, 'transfer')}."
        if complete
        else f"There are {total:,} moves and transfers."
    )
    text += f" **The theorem eliminates {step.eliminated:,}** ({step.eliminated / total:.0%})."
    now = step.ordered.makespan
    if lost := sum(c.makespan is not None and c.makespan < now for c in removed):
        return f"{text} Of these, {lost} would have helped: a run is not in its shortest order."
    return f"{text} Tried anyway, none of them helps." if removed and complete else text


def _about(lesson: Lesson, step: Step, candidate: Candidate | None) -> str:
    if candidate is None or candidate.makespan is None:
        return ""
    now = step.ordered.makespan
    who = candidate.status.capitalize()
    text = (
        f"**{'Chosen from all' if candidate == step.chosen else who}:** {candidate.kind} "
        f"{lesson.name(candidate.operation)} to {plain(where(step.ordered, candidate))}. "
        f"The makespan {change(lesson, now, candidate.makespan, 's')}."
    )
    if candidate == step.chosen and candidate.makespan >= now:
        text += " A tabu search moves on even when it gains nothing."
    return text
