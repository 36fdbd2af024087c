"""Step 4: ordering a run's interior by 2-opt, next to the exact optimum and one's own attempt."""

from collections.abc import Sequence

from fjsst.explain.editing import Reordering, order_block
from fjsst.explain.lessons.interiors import Order, Run
from fjsst.io.messages import counted
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.lessons.chains import Row, run_orders
from fjsst.ui.pages.learn.cases import about_order, found_run, provenance, show_order
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.chart import Click

_START, _EXACT, _YOURS = "Start", "Exact optimum", "Your order"
_FATES = {"kept": "kept", "cycle": "dropped: a cycle", "worse": "dropped: longer"}


def show(lesson: Lesson) -> None:
    lesson.say(
        "Keep a run's first and last in place. Reordering its interior changes its length only "
        "through the setups. Finding the order with the least total is a small "
        "**travelling-salesman problem**, with setups for distances.\n\n"
        "**2-opt** reverses a stretch whenever that saves setup time, and keeps the change unless "
        "it makes the schedule longer or impossible."
    )
    run = found_run(lesson, "exchanges", "where 2-opt shortens the schedule")
    if run is None:
        return
    _, attempts = order_block(run.schedule, run.block)
    attempts = list(dict.fromkeys(attempts))  # a dropped one is tried again in the last pass
    exact, mine = run.shortest, run.evaluate(lesson.recall("mine", run.block.operations))
    held = lesson.recall("held", ())
    rows = [
        Row(_START, run.block.operations, f"setups {format_time(run.present.setups)}"),
        *(_exchange_row(number, attempt) for number, attempt in enumerate(attempts, start=1)),
        Row(_EXACT, exact.operations, f"setups {format_time(exact.setups)}"),
        Row(_YOURS, mine.operations, f"setups {format_time(mine.setups)}", held, theme.ACCENT),
    ]
    titles = [row.title for row in rows]
    title = lesson.recall("row", _START)
    order = run.evaluate(rows[titles.index(title)].operations)

    def clicked(click: Click) -> None:
        row, position = click.data
        lesson.remember("row", titles[row])
        if titles[row] == _YOURS and 0 < position < len(mine.operations) - 1:
            _hold(lesson, mine, (*held, mine.operations[position]))

    lesson.invite(
        "Click a row to see its schedule. Then do it yourself: in the last row, click two "
        "interior operations to reverse the stretch between them."
    )
    _controls(lesson, run, titles, title, mine, held)
    against = "" if order == run.present else ", against the start"
    lesson.outcome(
        f"**{title}{against}:** {about_order(lesson, run, order)}",
        _about_mine(lesson, mine, exact)
        if title == _YOURS
        else _about_two_opt(lesson, attempts, exact),
    )
    lesson.caption(f"**{provenance(lesson, run)}** Numbers are setups; frames mark a reversal.")
    figure = run_orders(lesson.instance, run.block.machine, rows, titles.index(title))
    lesson.diagram(figure, "orders", "2-opt exchanges", on_click=clicked)
    show_order(lesson, run, order, title)


def _controls(
    lesson: Lesson, run: Run, titles: list[str], title: str, mine: Order, held: Sequence[int]
) -> None:
    """The same as the clicks do, for the keyboard."""
    left, right = lesson.text.columns(2, gap="xsmall", wrap=False)
    left.selectbox("Show", titles, **lesson.widget("row", title))
    with right:
        lesson.select(
            "reverse",
            f"Reverse {lesson.name(held[0])} to" if held else "Reverse from",
            lesson.labels(run.block.interior),
            None,
            lambda v: _hold(lesson, mine, () if v is None else (*held, v)),
            index=None,
            placeholder="operation",
        )


def _hold(lesson: Lesson, mine: Order, ends: tuple[int, ...]) -> None:
    """Keep one end of a reversal until the other comes."""
    lesson.remember("row", _YOURS)
    lesson.remember("held", ends if len(ends) == 1 else ())
    if len(ends) == 2:
        operations = list(mine.operations)
        low, high = sorted(map(operations.index, ends))
        operations[low : high + 1] = reversed(operations[low : high + 1])
        lesson.remember("mine", operations)


def _exchange_row(number: int, attempt: Reordering) -> Row:
    changed = [at for at, v in enumerate(attempt.after) if v != attempt.before[at]]
    return Row(
        f"Exchange {number}",
        attempt.after,
        f"setups {format_time(attempt.setups_before)} → {format_time(attempt.setups_after)}\n"
        + _FATES[attempt.outcome],
        attempt.after[changed[0] : changed[-1] + 1],
        theme.GOOD if attempt.outcome == "kept" else theme.BAD,
    )


def _about_two_opt(lesson: Lesson, attempts: list[Reordering], exact: Order) -> str:
    kept = [attempt for attempt in attempts if attempt.outcome == "kept"]
    reached = kept[-1].setups_after
    return f"2-opt keeps {counted(len(kept), 'exchange')} and ends at {lesson.time(reached)}, " + (
        "which is the exact optimum."
        if reached == exact.setups
        else f"short of the exact optimum, {lesson.time(exact.setups)}."
    )


def _about_mine(lesson: Lesson, mine: Order, exact: Order) -> str:
    if mine.setups > exact.setups:
        return f"The least possible is {lesson.time(exact.setups)}. Keep reversing."
    return "" if mine.makespan is None else "**You have found a shortest order.**"
