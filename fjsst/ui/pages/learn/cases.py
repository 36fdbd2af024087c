"""Finding a run that shows something, and showing it in another order."""

from fjsst.explain.editing import reordered
from fjsst.explain.lessons.interiors import Case, Order, Run, find_run
from fjsst.model import CycleError, analyse
from fjsst.plots.overlays.lesson_marks import draw_loop
from fjsst.ui.pages.learn.lesson import Lesson


def found_run(lesson: Lesson, case: Case, wanted: str) -> Run | None:
    """A run that shows `case`. If there is none, the page says that it `wanted` one."""
    run = lesson.compute(find_run, lesson.insa, case)
    if run is None:
        lesson.no_example(
            f"No run was found {wanted}, in INSA's schedule, along a search or in random schedules."
            if lesson.instance.setup_table[:, :-1, :-1].any() or case == "block"
            else "This instance has no setups between operations, so all orders of a run are "
            "equally long, and every run is a block already. Add random setups in the sidebar, or:"
        )
    return run


def provenance(lesson: Lesson, run: Run) -> str:
    what = "Run" if run.whole else "A stretch, short enough to show, of run"
    ordered = ", after ordering" if run.reordered else ""
    return (
        f"{what} {run.block.number} on {lesson.machine(run.block.machine)} in "
        f"{run.origin}{ordered}."
    )


def about_order(lesson: Lesson, run: Run, order: Order) -> str:
    """What putting the run in this order does, and why."""
    present = run.present
    if order == present:
        return (
            f"the setups add up to {lesson.time(order.setups)}, and the makespan is "
            f"{lesson.time(run.schedule.makespan)}."
        )
    setups = f"the setups {change(lesson, present.setups, order.setups)}"
    if order.makespan is None:
        cycle = _cycle_of(run, order)
        return (
            f"{setups}, but it makes a **cycle**. In {lesson.names([*cycle, cycle[0]], ' → ', 12)} "
            "each would wait for the one before, so none could start."
        )
    makespan = f"**the makespan {change(lesson, run.schedule.makespan, order.makespan, 's')}**"
    if order.makespan == order.path_length:
        return f"{setups}, and {makespan}."
    return (
        f"{setups}, and {makespan}. This path is now {lesson.time(order.path_length)} long, but "
        "another is longer."
    )


def change(lesson: Lesson, before: float, after: float, ending: str = "") -> str:
    if before == after:
        return f"stay{ending} {lesson.time(before)}"
    verb = "fall" if after < before else "rise"
    return f"{verb}{ending} from {lesson.time(before)} to {lesson.time(after)}"


def show_order(lesson: Lesson, run: Run, order: Order, title: str) -> None:
    """The Gantt chart with the run in this order, or with the cycle that forbids it."""
    schedule, analysis, operations = run.schedule, run.analysis, run.block.operations
    cycle = _cycle_of(run, order)
    if cycle:
        title = "This order has no schedule. Here is the present one, with the cycle in arrows"
    elif (same_path := run.in_order(order)) is not None:
        schedule, analysis = same_path.schedule, same_path.analysis
    else:
        schedule = reordered(schedule, order.operations)
        analysis = analyse(schedule)
    window = lesson.window(schedule, [*operations, *cycle])
    lesson.caption(f"**{title}.** The run is in full colour.", window)
    figure = lesson.gantt(
        schedule,
        340,
        analysis=analysis,
        hide=["legend", "path", "blocks"] if cycle else ["legend"],
        highlight=[*operations, *cycle],
        window=window,
        horizon=run.schedule.makespan,
    )
    if cycle:
        draw_loop(figure, schedule, cycle)
    lesson.draw(figure, "gantt", "Reordered run")


def _cycle_of(run: Run, order: Order) -> tuple[int, ...]:
    try:
        if order.makespan is None:
            reordered(run.schedule, order.operations)
    except CycleError as error:
        return error.cycle
    return ()
