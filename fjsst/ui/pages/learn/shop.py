"""Step 1: jobs, eligible machines and setups; then INSA, one insertion at a time."""

from functools import partial
from itertools import islice, permutations

import streamlit as st

from fjsst.explain.lessons.examples import Push, insertion, next_push
from fjsst.io.messages import counted
from fjsst.plots.lessons.chains import JOBS_IN_VIEW, STEPS_IN_VIEW, job_chains
from fjsst.plots.lessons.setup_map import class_members, has_own_setups, setup_map
from fjsst.plots.overlays.lesson_marks import draw_pushes
from fjsst.solvers.construction import Insertion
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.text import plain

_MOST_CLASSES = 24


def show(lesson: Lesson) -> None:
    if lesson.part({"shop": "Data", "insa": "A first schedule"}) == "insa":
        _insa(lesson)
        return
    lesson.say(
        "From here on, the shop is the one in the sidebar. Setups depend on what came before.\n\n"
        "An operation needs one of its **eligible machines**: those that can do it."
    )
    _setups(lesson)
    _jobs(lesson)


def _jobs(lesson: Lesson) -> None:
    instance = lesson.instance
    steps = max(len(job.operations) for job in instance.jobs)
    caption = "**Jobs.** Each operation's time on its eligible machines."
    firsts = []
    row = lesson.text.container(horizontal=True)
    for what, count, most in (
        ("job", instance.n_jobs, JOBS_IN_VIEW),
        ("step", steps, STEPS_IN_VIEW),
    ):
        first = lesson.recall(f"first_{what}", 1)
        firsts.append(first - 1)
        if count > most:
            caption += f" Only {most} of {count:,} {what}s fit."
            options = lesson.widget(f"first_{what}", first)
            row.number_input(f"First {what} shown", 1, count - most + 1, width=150, **options)
    lesson.caption(caption)
    lesson.draw(job_chains(instance, *firsts), "jobs", "Jobs", tools=False)


def _setups(lesson: Lesson) -> None:
    instance = lesson.instance
    if not instance.setup_table.any() and instance.forbidden_table is None:
        lesson.no_example(
            "This instance has no setups. You can add the paper's random ones in the sidebar."
        )
        return
    lesson.invite("Click a cell of the setup table. Is the way back (dotted) as long?")
    used = sorted(set(instance.option_machine.tolist()))
    machine = lesson.recall("machine", used[0])
    members = class_members(instance, machine)
    whose, own = lesson.machine(machine), has_own_setups(instance)
    if len(instance.setup_table) == 1:
        whose = "every machine"
        for other in used[1:]:
            members |= class_members(instance, other)
        in_turn = instance.labels if own else instance.class_names
        members = {name: members[name] for name in in_turn if name in members}
    else:
        with lesson.text:
            names = {m: instance.machines[m] for m in used}
            store = partial(lesson.remember, "machine")
            lesson.select("machine", "Setups on", names, machine, store)
    by = "operation" if own or instance.setups is None else instance.setups.by
    caption = f"**Setups** on {whose}, from one {by} to the next."
    if len(members) > _MOST_CLASSES:
        caption += f" Only the first {_MOST_CLASSES} of {len(members):,} rows and columns fit."
        members = dict(islice(members.items(), _MOST_CLASSES))
    cell = lesson.recall(("cell", machine), _most_lopsided(lesson, machine, list(members.values())))
    lesson.caption(caption)
    lesson.draw(
        setup_map(instance, machine, members, cell, max(200, 70 + 19 * len(members))),
        "setups",
        "Setups",
        tools=False,
        on_click=lambda click: lesson.remember(
            ("cell", machine), tuple(map(int, click.data.split(":")))
        ),
    )
    lesson.outcome(_about_setup(lesson, machine, members, cell))


def _most_lopsided(lesson: Lesson, machine: int, operations: list[int]) -> tuple[int, int]:
    """The cell that differs most from its mirror image."""
    setup = partial(lesson.instance.setup_ticks, machine)
    pairs = permutations(enumerate(operations), 2)
    gaps = {(row, column): setup(a, b) - setup(b, a) for (row, a), (column, b) in pairs}
    return max(gaps, key=gaps.__getitem__, default=(0, 0))


def _about_setup(
    lesson: Lesson, machine: int, members: dict[str, int], cell: tuple[int, int]
) -> str:
    named: list[tuple[str, int | None]] = [(plain(name), v) for name, v in members.items()]
    (first, a), (second, b) = ([*named, ("", None)][at] for at in cell)
    there = lesson.instance.setup_ticks(machine, a, b)
    time = f"**{lesson.ticks(there)}**"
    if a is None:
        return f"If {second} is the machine's first work, its initial setup takes {time}."
    if b is None:
        return f"If {first} is the machine's last work, the teardown takes {time}."
    if lesson.instance.is_forbidden(machine, a, b):
        return f"The change from {first} to {second} is **forbidden**."
    if a == b:
        return f"From {first} to {first} again, the setup takes {time}."
    back = lesson.instance.setup_ticks(machine, b, a)
    way_back = "as long" if back == there else f"**{lesson.ticks(back)}**, so the order matters"
    way_back = f"takes {way_back}"
    if lesson.instance.is_forbidden(machine, b, a):
        way_back = "is **forbidden**"
    return f"From {first} to {second}, the setup takes {time}. The way back {way_back}."


def _insa(lesson: Lesson) -> None:
    total, finished = lesson.instance.n_operations, lesson.insa
    placed = lesson.number("placed", 1, 1, total)
    lesson.say(
        "**INSA**, the insertion algorithm, places one operation at a time: first those of the "
        "longest job, then the rest from long to short.\n\n"
        "Each goes where it, and all that must wait for it, can end soonest."
    )
    lesson.invite("Insert a few. Orange arrows mark bars that are **pushed** later to make room.")
    with lesson.text:
        if total > 1:
            st.slider("Operations placed", 1, total, **lesson.widget("placed", placed))
        pushing = 1 + lesson.compute(next_push, lesson.instance, placed - 1, compiled=False)
        with st.container(horizontal=True, gap="xsmall"):
            for label, wanted in (("Insert the next", placed + 1), ("Skip to a push", pushing)):
                st.button(
                    label,
                    disabled=placed == total,
                    on_click=lesson.remember,
                    args=("placed", wanted),
                )
    step, pushed = lesson.compute(insertion, lesson.instance, placed - 1, compiled=False)
    left = total - placed
    lesson.outcome(
        _about_insertion(lesson, step, pushed),
        f"{counted(left, 'operation')} to go."
        if left
        else f"All are placed. The makespan is **{lesson.time(finished.makespan)}**: why so long?",
    )
    window = lesson.window(step.schedule, [step.operation])
    lesson.caption(
        "The newest is framed in red. A bar leaves time for its job's earlier operations."
        + (" The chart is narrowed to the newest operation's surroundings." if window else "")
    )
    figure = lesson.gantt(
        step.schedule,
        only=step.placed,
        selected=[step.operation],
        horizon=finished.makespan,
        window=window,
        hide=["legend", "makespan"] if left else ["legend"],
        cause=step.operation,
    )
    draw_pushes(figure, step.schedule, pushed)
    lesson.draw(figure, "gantt", "INSA", tools=False)


def _about_insertion(lesson: Lesson, step: Insertion, pushed: list[Push]) -> str:
    machine = step.schedule.machine_of.item(step.operation)
    before = step.schedule.machine_predecessor[step.operation]
    position = "at the front" if before is None else f"after {lesson.name(before)}"
    later = lesson.names([push.operation for push in pushed], most=5)
    effect = f"It **pushes** {later} later." if pushed else "It pushes nothing."
    return (
        f"**{lesson.name(step.operation)}** goes on {lesson.machine(machine)}, {position}. {effect}"
    )
