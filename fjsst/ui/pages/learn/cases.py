"""Finding a block that shows something, and showing it in another order."""

from typing import Any

from fjsst.explain.editing import reordered
from fjsst.explain.lessons.interiors import Case, ExampleBlock, InteriorOrder, find_block
from fjsst.explain.ordering import ordering_saving
from fjsst.model import Block, Schedule
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.overlays.lesson_marks import draw_loop
from fjsst.ui.pages.learn.lesson import Lesson


def found_block(lesson: Lesson, case: Case, wanted: str) -> ExampleBlock | None:
    """A block that shows `case`. If there is none, the page says that it `wanted` one."""
    found = lesson.compute(find_block, lesson.insa, case)
    if found is None:
        lesson.no_example(
            f"No block was found {wanted}, in INSA's schedule, along a search or at random."
            if lesson.instance.setup_table[:, :-1, :-1].any() or case == "block"
            else "This instance has no setups between operations, so every block is ordered "
            "already. Add random setups in the sidebar, or:"
        )
    return found


def provenance(lesson: Lesson, found: ExampleBlock) -> str:
    what = "Block" if found.whole else "A stretch, short enough to show, of block"
    ordered = ", after ordering" if found.reordered else ""
    where = f"on {lesson.machine(found.block.machine)} in {found.origin}"
    return f"**{what} {found.block.number} {where}{ordered}.**"


def about_ordering(lesson: Lesson, schedule: Schedule, block: Block) -> str:
    saving = ordering_saving(schedule, block)
    if len(block.interior) < 2:
        return f"Block {block.number} is **{saving.state}**: it has nothing to reorder."
    if saving.ordered:
        return f"Block {block.number} is **{saving.state}**: no reversal in its interior helps."
    effect = f"and the makespan by {lesson.time(saving.makespan)}"
    return (
        f"Block {block.number} is **{saving.state}**: reordering would cut its setup time by "
        f"{lesson.time(saving.setups)}, {effect if saving.makespan else 'but not the makespan'}."
    )


def about_order(lesson: Lesson, found: ExampleBlock, order: InteriorOrder) -> str:
    """What putting the block in this order does, and why. It begins in lower case."""
    if order == found.present:
        return (
            f"the block's setups add up to {lesson.time(order.setups)}, and the makespan is "
            f"{lesson.time(found.schedule.makespan)}."
        )
    if forbidden := found.forbidden_change(order.operations):
        return f"the change from {lesson.names(forbidden, ' to ')} is **forbidden**."
    setups = f"the setups {change(lesson, found.present.setups, order.setups)}"
    if order.makespan is None:
        cycle = found.cycle(order.operations)
        return (
            f"{setups}, but it makes a **cycle**: {lesson.names([*cycle, cycle[0]], ' → ', 12)}. "
            "Each would wait for the one before."
        )
    makespan = f"**the makespan {change(lesson, found.schedule.makespan, order.makespan, 's')}**"
    other = " Another path is now the longest." if order.makespan != order.path_length else ""
    return f"{setups}, and {makespan}.{other}"


def change(lesson: Lesson, before: float, after: float, ending: str = "") -> str:
    if before == after:
        return f"stay{ending} {lesson.time(before)}"
    verb = "fall" if after < before else "rise"
    return f"{verb}{ending} from {lesson.time(before)} to {lesson.time(after)}"


def order_chart(
    lesson: Lesson, found: ExampleBlock, order: InteriorOrder, room: int, **options: Any
) -> LiveGantt:
    """The block in this order and in full colour. An impossible order leaves it as it was."""
    schedule, analysis, cycle = found.schedule, found.analysis, found.cycle(order.operations)
    hide = ["legend", "path", "blocks"] if cycle else ["legend"]
    if same_path := found.in_order(order):
        schedule, analysis = same_path.schedule, same_path.analysis
    elif order.makespan is not None:
        schedule = reordered(schedule, order.operations)
        analysis = schedule.analysis
        hide.append("blocks")  # those of another path would be taken for this one
    shown = [*found.block.operations, *cycle]
    defaults: dict[str, Any] = {
        "analysis": analysis,
        "hide": hide,
        "highlight": shown,
        "window": lesson.window(found.schedule, shown),
        "horizon": found.schedule.makespan,
    }
    figure = lesson.gantt(schedule, room, **defaults | options)
    if cycle:
        draw_loop(figure, schedule, cycle)
    return figure
