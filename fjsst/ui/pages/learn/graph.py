"""Step 2: the Gantt chart turns into the solution graph; heads, tails and slack."""

from functools import partial

from fjsst.explain.lessons.examples import lengthened
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots.lessons.solution_graph import describe_graph, readable_part
from fjsst.plots.overlays.lesson_marks import draw_spans
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.chart import Click
from fjsst.ui.widgets.controls import bound

_SLIDER_STOPS = 20
_NODE_PIXELS = 36  # a lane must hold a node


def show(lesson: Lesson) -> None:
    instance, original = lesson.instance, lesson.insa
    lesson.say(
        "Each bar becomes a circle. An arrow, or **arc**, leads to what must wait for it: the next "
        "in its job (dashed) or on its machine (blue).\n\n"
        "Add up the numbers along a path from the start **s** to the end **c**. The longest, the "
        "**critical path** (thick grey), gives the makespan. To end sooner, it must change."
    )
    lesson.invite("Click a circle off that path, and lengthen it below. Then one on it.")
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
        "**INSA's schedule.** Numbers in circles are durations; those on arcs are setups."
        if whole
        else f"**The graph of INSA's schedule** is too large to read, so it is narrowed to "
        f"{len(shown)} of {instance.n_operations:,} operations: the critical path near the "
        "selected one, and their neighbours. A dotted arc skips a stretch of the path."
    )
    figure = lesson.gantt(
        schedule, 450, _NODE_PIXELS, hide=["blocks", "legend"], selected=[operation], window=window
    )
    draw_spans(figure, schedule, operation)
    features = {"lessons/graph.js": describe_graph(schedule, shown)}
    lesson.draw(figure, "gantt", "INSA", on_click=clicked, features=features, tools=False)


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
        f"**{lesson.name(operation)}** takes {duration}. The longest path to it, its **head**, "
        f"is {head}; the longest after it, its **tail**, is {tail}. The makespan "
        f"{lesson.time(schedule.makespan)} less these three leaves a **slack** of {slack}."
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
        "Its slack is used up, so it is critical now."
        if slack
        else "A critical operation passes on its delay."
    )
    return f"**The makespan grows from {before} to {after}.** {why}"
