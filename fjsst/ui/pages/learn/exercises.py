"""Step 8: three questions on a seeded random schedule, with hints before the answer."""

from collections.abc import Callable
from typing import Any

from fjsst.explain.editing import Place, moved
from fjsst.explain.lessons.exercises import Exercise, exercise, keeps_path
from fjsst.model import Schedule
from fjsst.plots import Layer
from fjsst.plots.overlays.lesson_marks import draw_choices
from fjsst.plots.overlays.places import where
from fjsst.plots.time_axis import Window
from fjsst.ui.pages.learn.cases import change
from fjsst.ui.pages.learn.lesson import LAST_DRAW, Lesson
from fjsst.ui.pages.learn.sheet_menu import sheet_menu
from fjsst.ui.widgets.chart import Click
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.text import plain

_PARTS = {"critical": "Path", "blocks": "Blocks", "move": "Move"}
_MISTAKES_EXPLAINED = 3


class _Posed:
    """One question on one schedule, with the visitor's answer so far."""

    def __init__(self, lesson: Lesson, part: str, draw: int) -> None:
        self.lesson, self.key, self.draw = lesson, (part, draw), draw
        self.exercise: Exercise = lesson.compute(exercise, lesson.instance, draw)
        self.schedule = self.exercise.schedule
        self.answer: Any = lesson.recall(("answer", self.key), None)
        self.checked = lesson.recall(("checked", self.key), False)
        self.revealed = lesson.recall(("revealed", self.key), False)

    def give(self, answer: object) -> None:
        self.lesson.remember(("answer", self.key), answer)
        self.lesson.remember(("checked", self.key), False)
        self.lesson.remember(("revealed", self.key), False)

    def buttons(self, *, wrong: bool) -> None:
        """The answer is on offer only once a hint has been given."""
        lesson = self.lesson
        row = lesson.text.container(horizontal=True, gap="xsmall")
        row.button(
            "Check",
            type="primary",
            disabled=not self.answer,
            on_click=lesson.remember,
            args=(("checked", self.key), True),
        )
        if self.checked and wrong and not self.revealed:
            row.button(
                "Show the answer", on_click=lesson.remember, args=(("revealed", self.key), True)
            )
        following = self.draw % LAST_DRAW + 1
        row.button("Another schedule", on_click=lesson.remember, args=("draw", following))
        with row:
            sheet_menu(lesson, self.draw)

    def caption(self) -> Window | None:
        """Name the schedule; return the stretch of time that the question is about."""
        instance, end = self.lesson.instance, self.schedule.makespan
        start = instance.to_time(self.exercise.from_ticks)
        narrowed = len(self.exercise.asked) < instance.n_operations and start < end
        self.lesson.caption(
            f"**Exercise schedule {self.draw}**, drawn at random."
            + (
                " It is too large to read, so the question is narrowed to the operations in full "
                f"colour: those that start at {self.lesson.time(start)} or later."
                if narrowed
                else ""
            )
        )
        return (start - (end - start) / 20, end + (end - start) / 50) if narrowed else None


def show(lesson: Lesson) -> None:
    part = lesson.part(_PARTS)
    question = _Posed(lesson, part, lesson.number("draw", 1, 1, LAST_DRAW))
    if part == "critical":
        lesson.say(
            "**Click the critical operations.** Start with the bar that ends last, and work "
            "backwards: what did each wait for?"
        )
        _mark(
            question, question.exercise.critical, ["path", "blocks"], _hint_critical, _why_critical
        )
    elif part == "blocks":
        lesson.say(
            "**Click the first and the last operation of each block** of the outlined path. A "
            "block may be a single operation."
        )
        _mark(question, question.exercise.block_ends, ["blocks"], _hint_block_end, _why_block_end)
    else:
        lesson.say("**Pick the move that helps.** Just one of these shortens the schedule.")
        _pick(question)
        lesson.text.caption(
            "Next, watch a whole search in **Replay**, or drag bars in **What if**."
        )


def _mark(
    question: _Posed,
    right: frozenset[int],
    hidden: list[Layer],
    hint: Callable[[_Posed, int], str],
    why: Callable[[_Posed, int], str],
) -> None:
    """A right answer, or asking for it, reveals the first of the `hidden` layers."""
    lesson, asked = question.lesson, question.exercise.asked
    marked: list[int] = question.answer or []
    labels = lesson.labels(asked)
    lesson.text.multiselect(
        "Your answer",
        list(labels.values()),
        placeholder="Click bars, or choose here",
        select_all=False,
        **bound(
            "marked",
            [labels[v] for v in marked],
            lambda texts: question.give([v for v in asked if labels[v] in texts]),
        ),
    )
    wrong = set(marked) != right
    question.buttons(wrong=wrong)
    if question.checked:
        lesson.outcome(*_marking(question, right, set(marked), hint, why))
    else:
        lesson.outcome("Click bars to mark them, then press **Check**.")
    solved = question.checked and (question.revealed or not wrong)

    def clicked(click: Click) -> None:
        if click.operation in marked:
            question.give([v for v in marked if v != click.operation])
        elif click.operation in asked:
            question.give([*marked, click.operation])

    window = question.caption()
    figure = lesson.gantt(
        question.schedule,
        hide=["jobs", *(hidden[1:] if solved else hidden)],
        selected=marked,
        highlight=asked if window else None,
        window=window,
    )
    lesson.draw(figure, "gantt", "Exercise", on_click=clicked)


def _marking(
    question: _Posed,
    right: frozenset[int],
    marked: set[int],
    hint: Callable[[_Posed, int], str],
    why: Callable[[_Posed, int], str],
) -> list[str]:
    lesson, schedule = question.lesson, question.schedule
    if marked == right:
        stays = [
            f"{lesson.names(shown, ' → ')} on {lesson.machine(block.machine)}"
            for block in schedule.blocks
            if (shown := [v for v in block.operations if v in question.exercise.asked])
        ]
        return [f":green[**Correct.**] The path is {'; then '.join(stays)}."]
    mistakes = sorted(marked ^ right, key=lambda v: -schedule.start_ticks[v])
    score = f":red[**Not yet.**] You found {len(marked & right)} of {len(right)}" + (
        f", and marked {len(marked - right)} too many." if marked - right else "."
    )
    if not question.revealed:
        return [score, f"**Hint:** {hint(question, mistakes[0])}"]
    unexplained = mistakes[_MISTAKES_EXPLAINED:]
    return [
        "\n".join(
            f"- {'Missed' if v in right else 'Not'} **{lesson.name(v)}**: {why(question, v)}"
            for v in mistakes[:_MISTAKES_EXPLAINED]
        ),
        f"Also wrong: {lesson.names(unexplained)}." if unexplained else "",
    ]


def _hint_critical(question: _Posed, mistake: int) -> str:
    """It points near the latest mistake, and does not name it."""
    lesson, schedule = question.lesson, question.schedule
    if schedule.analysis.slack_ticks[mistake]:
        machine = lesson.machine(schedule.machine_of.item(mistake))
        return f"one of your marks on {machine} has slack. Does anything critical wait for it?"
    if (waiting := _waiting_for(schedule, mistake)) is None:
        return "start at the makespan, and walk backwards. What ends last?"
    return (
        f"what did {lesson.name(waiting)} wait for: its machine, setup included, or its job's "
        "previous operation?"
    )


def _hint_block_end(question: _Posed, mistake: int) -> str:
    machine = question.lesson.machine(question.schedule.machine_of.item(mistake))
    return f"look again at {machine}. Where does the outlined path arrive, and where does it leave?"


def _waiting_for(schedule: Schedule, operation: int) -> int | None:
    """A critical operation that starts as soon as this one lets it."""
    slack, end = schedule.analysis.slack_ticks, schedule.end_ticks[operation]
    followers = (
        (schedule.machine_successor[operation], schedule.start_ticks - schedule.setup_ticks),
        (schedule.instance.job_successor(operation), schedule.start_ticks),
    )
    return next((v for v, at in followers if v is not None and not slack[v] and at[v] == end), None)


def _why_critical(question: _Posed, operation: int) -> str:
    lesson, schedule = question.lesson, question.schedule
    if slack := schedule.analysis.slack_ticks[operation]:
        return f"it could start {lesson.ticks(slack)} later at no cost."
    waiting = _waiting_for(schedule, operation)
    return (
        "the schedule ends with it." if waiting is None else f"{lesson.name(waiting)} waits for it."
    )


def _why_block_end(question: _Posed, operation: int) -> str:
    block = next((b for b in question.schedule.blocks if operation in b.operations), None)
    if block is None:
        return "it is not on the outlined path."
    machine = question.lesson.machine(block.machine)
    return {
        "first": f"the path enters {machine} here.",
        "last": f"the path leaves {machine} here.",
        "only": f"it is a block by itself on {machine}.",
        "interior": f"it is interior: the path is on {machine} before and after it.",
    }[block.role(operation)]


def _pick(question: _Posed) -> None:
    lesson, schedule = question.lesson, question.schedule
    choices = question.exercise.lettered
    if not choices:
        lesson.no_example("No random schedule was found with both a helpful and a useless move.")
        return
    lesson.text.radio(
        "Your answer",
        choices,
        index=None,
        format_func=lambda letter: (
            f"**{letter}:** {lesson.name(choices[letter].operation)} to "
            + plain(where(schedule, choices[letter]))
        ),
        **bound(
            f"choice_{question.draw}_{lesson.instance.fingerprint}", question.answer, question.give
        ),
    )
    right = next(letter for letter, place in choices.items() if question.exercise.helps(place))
    question.buttons(wrong=question.answer != right)
    solved = question.checked and (question.revealed or question.answer == right)
    window = question.caption()
    figure = lesson.gantt(
        schedule,
        340 if solved else 420,  # the chart after the move needs room too
        hide=["blocks", "jobs"],
        highlight=question.exercise.asked if window else None,
        window=window,
    )
    draw_choices(figure, schedule, choices, question.answer)

    def clicked(click: Click) -> None:
        if click.data in choices:
            question.give(click.data)

    lesson.draw(figure, "gantt", "Exercise", on_click=clicked, tools=False)
    if not question.checked:
        lesson.outcome("Click a letter, and press **Check**.")
    elif solved:
        _show_gain(question, right, window)
    else:
        lesson.outcome(
            f":red[**Not this one.**] {_why_useless(question, choices[question.answer])}",
            "**Hint:** take a critical operation to where it fills idle time or saves setups.",
        )


def _why_useless(question: _Posed, place: Place) -> str:
    lesson, before = question.lesson, question.schedule
    after = moved(before, place.operation, place.machine, place.predecessor)
    name = lesson.name(place.operation)
    if keeps_path(before, after):
        alone = place.operation in before.critical_path
        role = "is a block by itself and keeps its machine" if alone else "is off the critical path"
        return f"{name} {role}, so the old path is still there."
    if after.analysis.slack_ticks[place.operation]:
        return f"The path changes, but one that avoids {name} is at least as long."
    return f"The path changes, but the new one through {name} is no shorter."


def _show_gain(question: _Posed, letter: str, window: Window | None) -> None:
    lesson, before, place = question.lesson, question.schedule, question.exercise.lettered[letter]
    after = moved(before, place.operation, place.machine, place.predecessor)
    lesson.outcome(
        (f"**It is {letter}.**" if question.revealed else ":green[**Correct.**]")
        + f" The makespan {change(lesson, before.makespan, after.makespan, 's')}. "
        f"{lesson.name(place.operation)} was critical, and moving it leaves no path as long."
    )
    lesson.caption(f"**After move {letter}.**")
    figure = lesson.gantt(
        after,
        250,
        hide=["blocks", "legend"],
        selected=[place.operation],
        horizon=before.makespan,
        window=window and (window[0], max(window[1], after.makespan)),
    )
    lesson.draw(figure, "after", "After the move", tools=False)
