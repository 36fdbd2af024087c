"""Step 4: ordering a block by reversing stretches of its interior, by hand or by 2-opt."""

from dataclasses import replace

from fjsst.explain.editing import reordered
from fjsst.explain.lessons.interiors import ExampleBlock, InteriorOrder, reversed_between
from fjsst.explain.ordering import two_opt
from fjsst.plots.lessons.reversal import describe_reversal
from fjsst.ui.pages.learn.cases import about_order, found_block, order_chart, provenance
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.events import Event


def show(lesson: Lesson) -> None:
    lesson.say(
        "Keep a block's first and last in place. Which order of its interior has the least setup "
        "time? That is its **shortest order**.\n\n"
        "**2-opt** looks for it by reversing any stretch where that saves setup time and does not "
        "lengthen the schedule. When none is left, the block is **ordered**."
    )
    found = found_block(lesson, "exchanges", "where 2-opt shortens the schedule")
    if found is None:
        return
    lesson.invite(
        "Above the table, click two interior operations: the ends of a stretch to reverse."
    )
    start = found.block.operations
    before, after = lesson.recall("orders", (start, start))
    order = found.evaluate(after)
    remaining = _exchanges_left(found, order)

    def reverse(event: Event) -> None:
        _, now = lesson.recall("orders", (start, start))
        if set(event["ends"]) <= set(found.block.interior):
            lesson.remember("orders", (now, reversed_between(now, *event["ends"])))

    row = lesson.text.container(horizontal=True, gap="xsmall")
    for label, orders, usable in (
        ("One 2-opt step", (after, remaining[0] if remaining else after), bool(remaining)),
        ("Start again", (start, start), before != after),
    ):
        row.button(label, disabled=not usable, on_click=lesson.remember, args=("orders", orders))
    lesson.outcome(
        f"{'At' if after == start else 'Against'} the start, {about_order(lesson, found, order)}",
        _about_state(lesson, found, order, remaining),
    )
    figure = order_chart(lesson, found, order, 320)
    lesson.caption(f"{provenance(lesson, found)} Numbers are setup times.", figure.scene.window)
    reversal = describe_reversal(lesson.instance, found.block, before, after)
    lesson.draw(
        figure,
        "gantt",
        "Ordering a block",
        tools=False,
        features={"lessons/reversal.js": reversal},
        on_event={"reverse": reverse},
    )


def _exchanges_left(found: ExampleBlock, order: InteriorOrder) -> list[tuple[int, ...]]:
    """The orders that 2-opt would pass through from this one."""
    if order.makespan is None:
        return []
    schedule = reordered(found.schedule, order.operations)
    _, attempts = two_opt(schedule, replace(found.block, operations=order.operations))
    return [attempt.after for attempt in attempts if attempt.outcome == "kept"]


def _about_state(
    lesson: Lesson, found: ExampleBlock, order: InteriorOrder, remaining: list[tuple[int, ...]]
) -> str:
    if order.makespan is None:
        return "The chart stays as at the start. Reverse it again."
    if remaining:
        saving = order.setups - found.setups(remaining[-1])
        return f"**Not yet ordered:** 2-opt would cut the setup time by {lesson.time(saving)}."
    least = found.shortest.setups
    if order.setups == least:
        return ":green[**Ordered.**] This is its shortest order."
    return f"**Ordered**, as far as 2-opt goes. The shortest order has {lesson.time(least)}."
