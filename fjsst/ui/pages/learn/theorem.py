"""Step 5: Theorem 1 tried on every order of an interior, and the cases at its edges."""

from collections import Counter
from functools import partial
from math import factorial
from typing import NamedTuple

from fjsst.explain.lessons.interiors import Case, Order, Run, every_order
from fjsst.model.times import format_time
from fjsst.plots.lessons.orders import orders_chart, verdict
from fjsst.ui.pages.learn.cases import about_order, found_run, provenance, show_order
from fjsst.ui.pages.learn.lesson import Lesson


class _Part(NamedTuple):
    case: Case
    title: str
    wanted: str
    text: str


_PARTS = (
    _Part(
        "block",
        "In a block, no other order is better",
        "whose interior can be put in another order",
        "**Theorem 1.** Once a run is in its shortest order, no change inside its interior can "
        "shorten the schedule.\n\n**Why:** in any other order the critical path is still there, "
        "and no shorter (the solid line). No makespan can fall below it.",
    ),
    _Part(
        "unordered",
        "In an unordered run, one can be",
        "that a change inside its interior improves",
        "Without setups, every order of an interior is equally long. With setups, a run that is "
        "not yet ordered can hide a gain. So the paper's search, TS_2OPT, orders each run "
        "**before** it uses the theorem.",
    ),
    _Part(
        "worse",
        "The shortest order can do harm",
        "whose shortest order lengthens the schedule",
        "The paper says that ordering never makes a schedule worse. But it delays some "
        "operations, and their jobs with them, so **another path** can outgrow this one. The "
        "solver therefore checks each reordering.",
    ),
    _Part(
        "cycle",
        "The shortest order can be impossible",
        "whose shortest order makes a cycle",
        "Operations of a run may also depend on each other by way of other machines. An order "
        "that ignores this closes a **cycle** in G, and the solver drops it.",
    ),
    _Part(
        "missed",
        "2-opt can miss the shortest order",
        "where 2-opt misses an order that helps",
        "The theorem needs the **shortest** order, but 2-opt stops once no single reversal saves "
        "time: here, at the diamond. A gain is left inside, where TS_2OPT no longer looks. "
        "Ordering short interiors exactly closes that gap.",
    ),
)


def show(lesson: Lesson) -> None:
    chosen = lesson.part({part.case: part.title for part in _PARTS}, listed=True)
    part = next(part for part in _PARTS if part.case == chosen)
    lesson.say(part.text)
    run = found_run(lesson, part.case, part.wanted)
    if run is None:
        return
    orders = lesson.compute(every_order, run)
    opening = orders.index(run.present if part.case == "block" else run.shortest)
    at = lesson.recall(("order", chosen), opening)
    lesson.invite("Click any mark to see that order's schedule.")
    texts = {
        index: " ".join(lesson.labels(order.operations[1:-1]).values())
        + f" (setups {format_time(order.setups)})"
        for index, order in enumerate(orders)
    }
    select = partial(lesson.remember, ("order", chosen))
    with lesson.text:
        lesson.select("order", "Order of the interior", texts, at, select)
    present = orders[at] == run.present
    shortest = orders[at].setups == orders[0].setups
    title = "The present order" if present else "A shortest order" if shortest else "This order"
    lesson.outcome(_tally(run, orders), f"**{title}:** {about_order(lesson, run, orders[at])}")
    lesson.caption(f"**{provenance(lesson, run)}** Each mark is one order of its interior.")
    lesson.draw(
        orders_chart(run, orders, at),
        "orders",
        "Makespan of every order",
        on_click=lambda click: select(click.data[0]),
        tools=False,
    )
    show_order(lesson, run, orders[at], "The schedule of the ringed order")


def _tally(run: Run, orders: list[Order]) -> str:
    counts = Counter(verdict(run, order) for order in orders)
    size = len(run.block.interior)
    rest = {
        "equal": counts["Equal"],
        "worse": counts["Worse"],
        "impossible": counts["Cycle"] + factorial(size) - len(orders),
    }
    others = ", ".join(f"{count} {word}" for word, count in rest.items() if count)
    better = counts["Better"]
    tally = (
        f"The {size} interior operations have {factorial(size)} orders. Besides the present one, "
        f"**{better or 'none'} {'are' if better > 1 else 'is'} better**"
        + (f" ({others})." if others else ".")
    )
    if len(orders) < factorial(size):
        tally += " Those that break a job's own order are not drawn."
    return tally
