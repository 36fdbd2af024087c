"""Step 3: the critical path in runs on one machine, each with a first, an interior and a last."""

from functools import partial
from itertools import pairwise

from fjsst.explain.lessons.examples import random_schedule
from fjsst.io.messages import counted
from fjsst.model import Block, Schedule
from fjsst.model.frames import blocks_frame
from fjsst.ui.pages.learn.lesson import LAST_DRAW, Lesson
from fjsst.ui.widgets.chart import Click


def show(lesson: Lesson) -> None:
    lesson.say(
        "Follow the critical path. It stays on one machine for a while, then follows a job to "
        "another. Each stay is a **run**, with a **first** operation, a **last** one, and an "
        "**interior** between them.\n\n"
        "A run has no idle time: only operations and setups. The next step puts its interior in "
        "the best order, which makes it a **block**. The charts number runs and blocks alike."
    )
    lesson.invite("Click operations to see their roles, or look at another schedule.")
    draw = lesson.number("draw", 0, 0, LAST_DRAW)
    schedule = random_schedule(lesson.instance, draw) if draw else lesson.insa
    blocks = schedule.blocks
    longest = max(blocks, key=lambda block: len(block.operations))
    operation = lesson.recall(("operation", draw), longest.first)
    block = next((block for block in blocks if operation in block.operations), None)
    row = lesson.text.container(horizontal=True)
    row.button("A random schedule", on_click=lesson.remember, args=("draw", draw % LAST_DRAW + 1))
    row.button("Back to INSA's", disabled=not draw, on_click=lesson.remember, args=("draw", 0))
    select = partial(lesson.remember, ("operation", draw))
    with lesson.text:
        labels = lesson.labels(range(lesson.instance.n_operations))
        lesson.select("operation", "Operation", labels, operation, select)
    lesson.outcome(_about_role(lesson, schedule, block, operation), _about_path(lesson, schedule))

    def clicked(click: Click) -> None:
        if click.operation is not None:
            select(click.operation)

    window = lesson.window(schedule, block.operations if block else [operation])
    lesson.caption(f"**Random schedule {draw}.**" if draw else "**INSA's schedule.**", window)
    figure = lesson.gantt(
        schedule, highlight=schedule.critical_path, selected=[operation], window=window
    )
    lesson.draw(figure, "gantt", "Runs", on_click=clicked)
    table = blocks_frame(schedule).rename(columns={"block": "run"}).rename(columns=str.capitalize)
    lesson.picture.dataframe(table.drop(columns="Operations"), hide_index=True)


def _about_role(lesson: Lesson, schedule: Schedule, block: Block | None, operation: int) -> str:
    name = f"**{lesson.name(operation)}**"
    if block is None:
        slack = schedule.analysis.slack_ticks[operation]
        if slack:
            return (
                f"{name} is in no run. It is off the path, with a slack of {lesson.ticks(slack)}."
            )
        return f"{name} is in no run of this path, but lies on another that is just as long."
    run = f"run {block.number}, on {lesson.machine(block.machine)}"
    if block.role(operation) == "interior":
        return f"{name} is in the **interior** of {run}: the path comes and goes by machine arcs."
    goes = dict(pairwise(schedule.critical_path))
    came = {later: earlier for earlier, later in goes.items()}
    source = (
        f"{lesson.name(came[operation])}, earlier in its job" if operation in came else "the start"
    )
    target = f"{lesson.name(goes[operation])}, next in its job" if operation in goes else "the end"
    return {
        "first": f"{name} is the **first** of {run}: the path arrives from {source}.",
        "last": f"{name} is the **last** of {run}: the path leaves for {target}.",
        "only": f"{name} is all of {run}: the path arrives from {source}, and leaves for {target}.",
    }[block.role(operation)]


def _about_path(lesson: Lesson, schedule: Schedule) -> str:
    path, blocks = list(schedule.critical_path), schedule.blocks
    work = (schedule.end_ticks - schedule.start_ticks)[path].sum()
    start = schedule.start_ticks[path[0]]
    leads = schedule.machine_predecessor[path[0]] is None
    release = 0 if leads and start == schedule.setup_ticks[path[0]] else start
    waiting = f", plus {lesson.ticks(release)} until its first job is released" if release else ""
    return (
        f"This path has {counted(len(blocks), 'run')}, "
        f"{sum(bool(block.interior) for block in blocks) or 'none'} with an interior. Its "
        f"operations take {lesson.ticks(work)} and its setups "
        f"{lesson.ticks(schedule.makespan_ticks - work - release)}{waiting}: together the "
        f"makespan, **{lesson.time(schedule.makespan)}**."
    )
