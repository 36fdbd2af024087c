"""Step 8: three questions on a seeded random schedule, checked and explained."""

from collections.abc import Callable
from string import ascii_uppercase

from fjsst.explain.editing import Place, moved
from fjsst.explain.lessons.exercises import Exercise, exercise, keeps_path
from fjsst.plots import Layer
from fjsst.plots.overlays.lesson_marks import draw_choices
from fjsst.plots.overlays.places import where
from fjsst.plots.time_axis import Window
from fjsst.ui.pages.learn.cases import change
from fjsst.ui.pages.learn.lesson import LAST_DRAW, Lesson
from fjsst.ui.widgets.chart import Click
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.text import plain

_PARTS = {"critical": "Critical path", "blocks": "Blocks", "move": "A helpful move"}
_MISTAKES_EXPLAINED = 4


class _Question:
    """One question on one schedule, with the visitor's answer so far."""

    def __init__(self, lesson: Lesson, part: str, draw: int) -> None:
        self.lesson, self.key, self.draw = lesson, (part, draw), draw
        self.exercise: Exercise = lesson.compute(exercise, lesson.instance, draw)
        self.schedule = self.exercise.schedule
        self.answer = lesson.recall(("answer", self.key), None)
        self.checked = lesson.recall(("checked", self.key), False)

    def give(self, answer: object) -> None:
        self.lesson.remember(("answer", self.key), answer)
        self.lesson.remember(("checked", self.key), False)

    def buttons(self) -> None:
        lesson = self.lesson
        row = lesson.text.container(horizontal=True)
        row.button(
            "Check",
            type="primary",
            disabled=not self.answer,
            on_click=lesson.remember,
            args=(("checked", self.key), True),
        )
        following = self.draw % LAST_DRAW + 1
        row.button("Another schedule", on_click=lesson.remember, args=("draw", following))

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
    question = _Question(lesson, part, lesson.number("draw", 1, 1, LAST_DRAW))
    if part == "critical":
        lesson.say(
            "**Click the critical operations**: those that cannot be delayed at all.\n\n"
            "Start at the makespan and walk backwards. What did each operation wait for: its "
            "machine, setup included, or its job's previous operation?"
        )
        _mark(question, question.exercise.critical, ["path", "blocks"], _why_critical)
    elif part == "blocks":
        lesson.say(
            "**Mark the blocks**: click the first and the last operation of each run of the "
            "outlined path. Leave the interiors unmarked.\n\n"
            "A run may be a single operation."
        )
        _mark(question, question.exercise.block_ends, ["blocks"], _why_block_end)
    else:
        lesson.say(
            "**Pick the move that helps.** Just one of these shortens the schedule.\n\n"
            "A move can only help if it changes the critical path. Among those that do, look for "
            "one that fills idle time or saves setups."
        )
        _pick(question)
        lesson.text.caption(
            "This is the last step. Next, watch a whole search in **Replay**, or shorten a "
            "schedule yourself in **What if**."
        )


def _mark(
    question: _Question,
    right: frozenset[int],
    hidden: list[Layer],
    why: Callable[[_Question, int], str],
) -> None:
    """Checking the answer reveals the first of the `hidden` layers."""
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
    question.buttons()
    if question.checked:
        lesson.outcome(*_marking(question, right, set(marked), why))

    def clicked(click: Click) -> None:
        if click.operation in marked:
            question.give([v for v in marked if v != click.operation])
        elif click.operation in asked:
            question.give([*marked, click.operation])

    window = question.caption()
    figure = lesson.gantt(
        question.schedule,
        500,
        hide=["jobs", *(hidden[1:] if question.checked else hidden)],
        selected=marked,
        highlight=asked if window else None,
        window=window,
    )
    lesson.draw(figure, "gantt", "Exercise", on_click=clicked)


def _marking(
    question: _Question,
    right: frozenset[int],
    marked: set[int],
    why: Callable[[_Question, int], str],
) -> list[str]:
    lesson, schedule = question.lesson, question.schedule
    if marked == right:
        runs = [
            f"{lesson.names(shown, ' → ')} on {lesson.machine(block.machine)}"
            for block in schedule.blocks
            if (shown := [v for v in block.operations if v in question.exercise.asked])
        ]
        return [f":green[**Correct.**] The path runs {'; then '.join(runs)}."]
    mistakes = sorted(marked ^ right, key=lambda v: -schedule.start_ticks[v])
    unexplained = mistakes[_MISTAKES_EXPLAINED:]
    return [
        f":red[**Not yet.**] You found {len(marked & right)} of {len(right)}"
        + (f", and marked {len(marked - right)} too many." if marked - right else "."),
        "\n".join(
            f"- {'Missed' if v in right else 'Not'} **{lesson.name(v)}**: {why(question, v)}"
            for v in mistakes[:_MISTAKES_EXPLAINED]
        ),
        f"Look again at {lesson.names(unexplained)}." if unexplained else "",
    ]


def _why_critical(question: _Question, operation: int) -> str:
    lesson, schedule = question.lesson, question.schedule
    slack, end = schedule.analysis.slack_ticks, schedule.end_ticks[operation]
    if slack[operation]:
        return f"it could start {lesson.ticks(slack[operation])} later at no cost."
    after = schedule.machine_successor[operation]
    free_at = schedule.start_ticks - schedule.setup_ticks
    if after is not None and not slack[after] and end == free_at[after]:
        return f"{lesson.name(after)} waits for it on their machine."
    after = lesson.instance.job_successor(operation)
    if after is not None and not slack[after] and end == schedule.start_ticks[after]:
        return f"{lesson.name(after)}, next in its job, waits for it."
    return "the schedule ends with it."


def _why_block_end(question: _Question, operation: int) -> str:
    block = next((b for b in question.schedule.blocks if operation in b.operations), None)
    if block is None:
        return "it is not on the outlined path."
    machine = question.lesson.machine(block.machine)
    return {
        "first": f"the path enters {machine} here.",
        "last": f"the path leaves {machine} here.",
        "only": f"it is a run by itself on {machine}.",
        "interior": f"it is interior: the path is on {machine} before and after it.",
    }[block.role(operation)]


def _pick(question: _Question) -> None:
    lesson, schedule = question.lesson, question.schedule
    choices = dict(zip(ascii_uppercase, question.exercise.choices, strict=False))
    if len(choices) < 2:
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
    question.buttons()
    window = question.caption()
    figure = lesson.gantt(
        schedule,
        420,
        hide=["blocks", "jobs"],
        highlight=question.exercise.asked if window else None,
        window=window,
    )
    draw_choices(figure, schedule, choices, question.answer)

    def clicked(click: Click) -> None:
        if click.data in choices:
            question.give(click.data)

    lesson.draw(figure, "gantt", "Exercise", on_click=clicked, tools=False)
    if question.checked and question.answer:
        _judge(question, choices[question.answer], window)


def _judge(question: _Question, place: Place, window: Window | None) -> None:
    lesson, before = question.lesson, question.schedule
    after = moved(before, place.operation, place.machine, place.predecessor)
    name, helps = lesson.name(place.operation), question.exercise.helps(place)
    if helps:
        why = f"{name} was critical, and moving it leaves no path as long as the old one."
    elif keeps_path(before, after):
        alone = place.operation in before.critical_path
        role = "is a run by itself and keeps its machine" if alone else "is off the critical path"
        why = f"{name} {role}, so the old path is still there, and no shorter."
    elif after.analysis.slack_ticks[place.operation]:
        why = f"That changes the critical path, but one that avoids {name} is at least as long."
    else:
        why = f"That changes the critical path, but the new one through {name} is no shorter."
    lesson.outcome(
        (":green[**Correct.**]" if helps else ":red[**Not this one.**]")
        + f" The makespan {change(lesson, before.makespan, after.makespan, 's')}. {why}"
    )
    lesson.caption(f"**After move {question.answer}.**")
    figure = lesson.gantt(
        after,
        290,
        hide=["blocks", "legend"],
        selected=[place.operation],
        horizon=before.makespan,
        window=window and (window[0], max(window[1], after.makespan)),
    )
    lesson.draw(figure, "after", "After the move", tools=False)
