"""Step 2: the solution graph and its Gantt chart; heads, tails and slack."""

from functools import partial

from fjsst.explain.lessons.examples import lengthened
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots.lessons.solution_graph import readable_part, solution_graph
from fjsst.plots.overlays.lesson_marks import draw_spans
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.chart import Click
from fjsst.ui.widgets.controls import bound

_SLIDER_STOPS = 20


def show(lesson: Lesson) -> None:
    instance, original = lesson.instance, lesson.insa
    lesson.say(
        "In the graph **G** each operation is a node that weighs its duration. **Job arcs** "
        "keep a job in order. **Machine arcs** keep a machine in order, and weigh the setup.\n\n"
        "Nothing can end before the longest path from the start **s** to the end **c** has been "
        "worked through. It is the **critical path**, and its length is the makespan."
    )
    lesson.invite("Click an operation in either picture, then lengthen it. Try one off the path.")
    first = original.critical_path[len(original.critical_path) // 2]
    operation = lesson.number("operation", first + 1, 1, instance.n_operations) - 1
    with lesson.text:
        labels = lesson.labels(range(instance.n_operations))
        lesson.select("operation", "Operation", labels, operation, partial(_select, lesson))
    extra = _extra_ticks(lesson, original, operation)
    schedule = lengthened(original, operation, extra) if extra else original
    lesson.outcome(
        _about_times(lesson, schedule, operation),
        _about_change(lesson, original, schedule, operation, extra),
    )

    def clicked(click: Click) -> None:
        if click.operation is not None:
            _select(lesson, click.operation)

    shown = readable_part(schedule, operation)
    window = lesson.window(schedule, [operation, *shown.intersection(schedule.critical_path)])
    whole = len(shown) == instance.n_operations
    lesson.caption(
        "**G for INSA's schedule.** An arc without a number weighs 0."
        if whole
        else f"**G for INSA's schedule** is too large to read, so it is narrowed to {len(shown)} "
        f"of {instance.n_operations:,} operations: the critical path near the selected one, and "
        "their neighbours." + (" The Gantt chart shows their stretch of time." if window else "")
    )
    figure = lesson.gantt(
        schedule,
        330,
        hide=["blocks", "legend"],
        selected=[operation],
        window=window,
    )
    draw_spans(figure, schedule, operation)
    graph = solution_graph(schedule, shown, operation)
    lesson.diagram(graph, "graph", "Solution graph", on_click=clicked)
    lesson.draw(figure, "gantt", "INSA", on_click=clicked)


def _select(lesson: Lesson, operation: int) -> None:
    lesson.remember("operation", operation + 1)
    lesson.remember("longer", 0)


def _extra_ticks(lesson: Lesson, schedule: Schedule, operation: int) -> int:
    """The slider reaches well past the slack, and has a stop exactly at it."""
    slack = schedule.analysis.slack_ticks.item(operation)
    reach = slack + max(int(lesson.instance.option_ticks.mean()), slack // 2, 2)
    stops = sorted({slack, *range(0, reach + 1, max(reach // _SLIDER_STOPS, 1))})
    extra = lesson.number("longer", 0, 0, reach)
    texts = {format_time(lesson.instance.to_time(t)): t for t in sorted({extra, *stops})}
    shown = format_time(lesson.instance.to_time(extra))
    lesson.text.select_slider(
        "Lengthen it by",
        list(texts),
        **bound("longer", shown, lambda text: lesson.remember("longer", texts.get(text, 0))),
    )
    return extra


def _about_times(lesson: Lesson, schedule: Schedule, operation: int) -> str:
    starts, analysis = schedule.start_ticks, schedule.analysis
    spans = (starts, schedule.end_ticks - starts, analysis.tail_ticks, analysis.slack_ticks)
    # Not `lesson.ticks`: lengthening 2.5 to 3 can leave an instance with a coarser tick.
    head, duration, tail, slack = (
        lesson.time(schedule.instance.to_time(ticks[operation])) for ticks in spans
    )
    return (
        f"**{lesson.name(operation)}** takes {duration}. Its **head**, the longest path from s to "
        f"it, is {head}. Its **tail**, the longest from it to c, is {tail}. Of the makespan "
        f"{lesson.time(schedule.makespan)}, that leaves a **slack** of {slack}."
    )


def _about_change(
    lesson: Lesson, original: Schedule, schedule: Schedule, operation: int, extra: int
) -> str:
    slack = original.analysis.slack_ticks[operation]
    if not extra:
        return "" if slack else "It is **critical**: it has no time to spare."
    before, after = lesson.time(original.makespan), lesson.time(schedule.makespan)
    if schedule.makespan == original.makespan:
        return f"**The makespan stays {before}**: the slack absorbs the delay."
    why = (
        f"The slack absorbed {lesson.ticks(slack)}; then the longest path moved to this operation."
        if slack
        else "A critical operation passes on all of its delay."
    )
    return f"**The makespan grows from {before} to {after}.** {why}"
