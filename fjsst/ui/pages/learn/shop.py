"""Step 1: jobs, eligible machines and setups; then INSA, one insertion at a time."""

from functools import partial
from itertools import islice, permutations

import streamlit as st

from fjsst.explain.lessons.examples import insertion
from fjsst.io.messages import counted
from fjsst.plots.lessons.chains import JOBS_IN_VIEW, STEPS_IN_VIEW, job_chains
from fjsst.plots.lessons.setup_map import class_members, setup_map
from fjsst.solvers.construction import Insertion
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.text import plain

_MOST_CLASSES = 24


def show(lesson: Lesson) -> None:
    if lesson.part({"shop": "Jobs and setups", "insa": "INSA builds a schedule"}) == "insa":
        _insa(lesson)
        return
    lesson.say(
        "A **job** is a chain of **operations**, done in order. Each runs on one of its "
        "**eligible machines**, and a machine runs one at a time.\n\n"
        "Between two operations a machine needs a **setup**, whose length depends on both. "
        "The aim is to finish everything as early as possible. That time is the **makespan**."
    )
    _jobs(lesson)
    _setups(lesson)


def _jobs(lesson: Lesson) -> None:
    instance = lesson.instance
    steps = max(len(job.operations) for job in instance.jobs)
    caption = "**Jobs.** Each box is an operation, with the time it takes on each eligible machine."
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
    if instance.setups is None:
        lesson.no_example(
            "This instance has no setups. You can add the paper's random ones in the sidebar."
        )
        return
    lesson.invite("Click a cell of the setup matrix. Does the way back take as long?")
    used = sorted(set(instance.option_machine.tolist()))
    machine = lesson.recall("machine", used[0])
    members = class_members(instance, machine)
    whose = lesson.machine(machine)
    if instance.setups.tables == 1:
        whose = "every machine"
        for other in used[1:]:
            members |= class_members(instance, other)
        members = {name: members[name] for name in instance.class_names if name in members}
    else:
        with lesson.text:
            names = {m: instance.machines[m] for m in used}
            store = partial(lesson.remember, "machine")
            lesson.select("machine", "Setups on", names, machine, store)
    caption = f"**Setups** on {whose}, from one {instance.setups.by} to the next."
    if len(members) > _MOST_CLASSES:
        caption += f" Only the first {_MOST_CLASSES} of {len(members):,} rows and columns fit."
        members = dict(islice(members.items(), _MOST_CLASSES))
    cell = lesson.recall(("cell", machine), _most_lopsided(lesson, machine, list(members.values())))
    lesson.caption(caption)
    lesson.draw(
        setup_map(instance, machine, members, cell, max(250, 90 + 19 * len(members))),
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
    if a == b:
        return f"From {first} to {first} again, the setup takes {time}."
    back = lesson.instance.setup_ticks(machine, b, a)
    way_back = "as long" if back == there else f"**{lesson.ticks(back)}**, so the order matters"
    return f"From {first} to {second}, the setup takes {time}. The way back takes {way_back}."


def _insa(lesson: Lesson) -> None:
    total, finished = lesson.instance.n_operations, lesson.insa
    placed = lesson.number("placed", 1, 1, total)
    lesson.say(
        "**INSA**, the insertion algorithm, builds a first schedule. It places the longest job, "
        "then the other operations from the longest to the shortest.\n\n"
        "For each it tries every eligible machine and position, and takes the one where the "
        "longest chain of work through that operation is shortest. It never goes back."
    )
    lesson.invite("Step through it, and watch each insertion push other operations later.")
    with lesson.text:
        if total > 1:
            st.slider("Operations placed", 1, total, **lesson.widget("placed", placed))
        with st.container(horizontal=True):
            for label, wanted in (("Take one back", placed - 1), ("Insert the next", placed + 1)):
                st.button(
                    label,
                    disabled=not 1 <= wanted <= total,
                    on_click=lesson.remember,
                    args=("placed", wanted),
                )
    step = lesson.compute(insertion, lesson.instance, placed - 1, compiled=False)
    left = total - placed
    lesson.outcome(
        _about_insertion(lesson, step),
        f"{counted(left, 'operation')} to go."
        if left
        else f"All are placed, and the makespan is **{lesson.time(finished.makespan)}**. "
        "The next steps explain why, and how to shorten it.",
    )
    window = lesson.window(step.schedule, [step.operation])
    lesson.caption(
        "A row per machine. Hatched stretches are setups. A gap may be kept for an operation of "
        "the same job that is not placed yet."
        + (" The chart is narrowed to the newest operation's surroundings." if window else "")
    )
    figure = lesson.gantt(
        step.schedule,
        only=step.placed,
        selected=[step.operation],
        horizon=finished.makespan,
        window=window,
        hide=["makespan"] if left else [],
    )
    lesson.draw(figure, "gantt", "INSA")


def _about_insertion(lesson: Lesson, step: Insertion) -> str:
    machine = step.schedule.machine_of.item(step.operation)
    before = step.schedule.machine_predecessor[step.operation]
    position = "as its first" if before is None else f"after {lesson.name(before)}"
    return (
        f"**{lesson.name(step.operation)}** goes on {lesson.machine(machine)}, {position}. The "
        f"longest chain of work through it then takes {lesson.ticks(step.path_ticks)}, counting "
        "operations not yet placed."
    )
