"""The rest of step 5: three ways in which ordering a block falls short, each with its picture."""

from itertools import combinations, pairwise

from fjsst.explain.editing import reordered
from fjsst.explain.lessons.interiors import ExampleBlock, reversed_between
from fjsst.model import Schedule
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.lessons.chains import OrderRow, block_orders
from fjsst.plots.lessons.cycle_ring import cycle_ring
from fjsst.plots.overlays.lesson_marks import goal_line
from fjsst.ui.pages.learn.cases import about_order, found_block, order_chart, provenance
from fjsst.ui.pages.learn.lesson import Lesson


def worse(lesson: Lesson) -> None:
    lesson.say(
        "The shortest order shortens this path. But an operation put earlier may have to wait for "
        "its job, and one put later holds its job up. **Another path** can then be longer, so "
        "2-opt checks the makespan too."
    )
    found = found_block(lesson, "worse", "whose shortest order lengthens the schedule")
    if found is None:
        return
    order = found.shortest
    after = reordered(found.schedule, order.operations)
    lesson.outcome(
        f"In its shortest order {about_order(lesson, found, order)}",
        _about_detour(lesson, found, after),
    )
    titles = [f"makespan {format_time(each.makespan)}" for each in (found.schedule, after)]
    now = order_chart(lesson, found, found.present, 290, title=f"As it is: {titles[0]}")
    then = order_chart(
        lesson,
        found,
        order,
        290,
        title=f"In its shortest order: {titles[1]}",
        highlight={*order.operations, *after.critical_path},
    )
    lesson.caption(provenance(lesson, found), now.scene.window)
    features = goal_line(then, "Hoped for:", order.path_length)
    lesson.draw([now, then], "gantt_worse", "Before and after", tools=False, features=features)


def _about_detour(lesson: Lesson, found: ExampleBlock, after: Schedule) -> str:
    """Where the new critical path enters or leaves the reordered block by a job arc."""
    block = found.block
    for earlier, later in pairwise(after.critical_path):
        by_job = after.machine_successor[earlier] != later
        if by_job and later in (*block.interior, block.last):
            return f"{lesson.name(later)} now waits for {lesson.name(earlier)}, earlier in its job."
        if by_job and earlier in (block.first, *block.interior):
            return f"{lesson.name(earlier)} now holds up {lesson.name(later)}, next in its job."
    return ""


def cycle(lesson: Lesson) -> None:
    lesson.say(
        "Operations of a block may depend on each other by way of other machines. An order that "
        "ignores this closes a **cycle** in the graph, and is skipped."
    )
    found = found_block(lesson, "cycle", "whose shortest order makes a cycle")
    if found is None:
        return
    order = found.shortest
    lesson.outcome(f"In its shortest order {about_order(lesson, found, order)}")
    lesson.caption(provenance(lesson, found))
    rows = [
        _row("As it is", found, found.block.operations),
        _row("Shortest", found, order.operations),
    ]
    lesson.diagram(block_orders(lesson.instance, found.block.machine, rows), "rows", "Two orders")
    ring = cycle_ring(found.schedule, found.cycle(order.operations), order.operations)
    lesson.diagram(ring, "ring", "The cycle")


def missed(lesson: Lesson) -> None:
    lesson.say(
        "This block counts as ordered. But the theorem needs the **shortest** order, which may be "
        "several reversals away."
    )
    found = found_block(lesson, "missed", "where 2-opt misses an order that helps")
    if found is None:
        return
    start, shortest = found.block.operations, found.shortest
    flips = [reversed_between(start, *ends) for ends in combinations(found.block.interior, 2)]
    rows = [
        _row("2-opt stops", found, start),
        *(_row("A reversal", found, order, framed=True) for order in flips),
        _row("Shortest", found, shortest.operations),
    ]
    lesson.outcome(
        f"None of the {len(flips)} reversals helps, so 2-opt stops.",
        f"Yet in the shortest order {about_order(lesson, found, shortest)}",
    )
    lesson.caption(f"{provenance(lesson, found)} Frames mark what is reversed.")
    figure = block_orders(lesson.instance, found.block.machine, rows)
    lesson.diagram(figure, "rows", "Every reversal")


def _row(title: str, found: ExampleBlock, order: tuple[int, ...], framed: bool = False) -> OrderRow:
    setups, start = found.setups(order), found.block.operations
    note = f"setups {format_time(setups)}"
    colour = theme.GOOD if setups < found.present.setups else theme.INK
    if found.evaluate(order).makespan is None:
        note, colour = f"{note}\nimpossible", theme.BAD
    changed = [at for at, v in enumerate(order) if v != start[at]]
    return OrderRow(
        title, order, note, order[changed[0] : changed[-1] + 1] if framed else (), colour
    )
