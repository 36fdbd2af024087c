"""Step 3: the critical path in blocks on one machine, each with a first, an interior and a last."""

from functools import partial
from itertools import pairwise

from fjsst.explain.lessons.examples import random_schedule
from fjsst.model import Block, Schedule
from fjsst.ui.pages.learn.cases import about_ordering
from fjsst.ui.pages.learn.lesson import LAST_DRAW, Lesson
from fjsst.ui.widgets.chart import Click


def show(lesson: Lesson) -> None:
    lesson.say(
        "The critical path stays on one machine for a while, then follows a job to another. Each "
        "stay is a **block**, with a **first** operation, a **last** one, and an **interior** "
        "between them.\n\n"
        "A hollow number marks a block that is **not yet ordered**: the next step will save setup "
        "time by reordering its interior."
    )
    lesson.invite("Click a bar in a block, then a pale one.")
    draw = lesson.number("draw", 0, 0, LAST_DRAW)
    schedule = lesson.insa
    if draw:
        schedule = lesson.compute(random_schedule, lesson.instance, draw, compiled=False)
    blocks = schedule.blocks
    longest = max(blocks, key=lambda block: len(block.operations))
    operation = lesson.recall(("operation", draw), longest.first)
    block = next((block for block in blocks if operation in block.operations), None)
    row = lesson.text.container(horizontal=True, gap="xsmall")
    row.button("Another schedule", on_click=lesson.remember, args=("draw", draw % LAST_DRAW + 1))
    if draw:
        row.button("Back to INSA's", on_click=lesson.remember, args=("draw", 0))
    select = partial(lesson.remember, ("operation", draw))
    lesson.outcome(
        _about_role(lesson, schedule, block, operation),
        about_ordering(lesson, schedule, block) if block else "",
    )

    def clicked(click: Click) -> None:
        if click.operation is not None:
            select(click.operation)

    window = lesson.window(schedule, block.operations if block else [operation])
    lesson.caption(f"**Random schedule {draw}.**" if draw else "**INSA's schedule.**", window)
    figure = lesson.gantt(
        schedule,
        hide=["jobs"],
        highlight=schedule.critical_path,
        selected=[operation],
        window=window,
    )
    lesson.draw(figure, "gantt", "Blocks", on_click=clicked, tools=False)


def _about_role(lesson: Lesson, schedule: Schedule, block: Block | None, operation: int) -> str:
    name = f"**{lesson.name(operation)}**"
    if block is None:
        slack = schedule.analysis.slack_ticks[operation]
        if slack:
            return (
                f"{name} is in no block. It is off the path, with a slack of {lesson.ticks(slack)}."
            )
        return f"{name} is in no block of this path, but lies on another that is just as long."
    which = f"block {block.number}, on {lesson.machine(block.machine)}"
    if block.role(operation) == "interior":
        return f"{name} is in the **interior** of {which}: it is neither first nor last."
    goes = dict(pairwise(schedule.critical_path))
    came = {later: earlier for earlier, later in goes.items()}
    source = (
        f"{lesson.name(came[operation])}, earlier in its job" if operation in came else "the start"
    )
    target = f"{lesson.name(goes[operation])}, next in its job" if operation in goes else "the end"
    return {
        "first": f"{name} is the **first** of {which}: the path comes from {source}.",
        "last": f"{name} is the **last** of {which}: the path goes to {target}.",
        "only": f"{name} is all of {which}: the path comes from {source}, and goes to {target}.",
    }[block.role(operation)]
