"""Step 5: trying to beat a block by dragging inside it, and then Theorem 1's exceptions."""

from collections import Counter
from functools import partial
from math import factorial

from fjsst.explain.cycles import why_refused
from fjsst.explain.editing import Place, place_at, reordered, sequences_with
from fjsst.explain.lessons.interiors import ExampleBlock, InteriorOrder, every_order
from fjsst.io.messages import counted
from fjsst.plots.gantt.description import Editing
from fjsst.plots.lessons.orders import orders_chart, verdict
from fjsst.plots.overlays.lesson_marks import goal_line
from fjsst.ui.pages.learn import exceptions
from fjsst.ui.pages.learn.cases import (
    about_order,
    about_ordering,
    found_block,
    order_chart,
    provenance,
)
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.notices import refusals_noticed
from fjsst.ui.widgets.text import plain

_TRIES_BEFORE_THE_THEOREM = 3


def show(lesson: Lesson) -> None:
    parts = {
        "block": ("Beat the shortest order", _ordered),
        "unordered": ("Beat a block not yet ordered", _not_yet_ordered),
        "worse": ("Ordering can do harm", exceptions.worse),
        "cycle": ("Ordering can be impossible", exceptions.cycle),
        "missed": ("2-opt can stop short", exceptions.missed),
    }
    chosen = lesson.part({part: title for part, (title, _) in parts.items()}, listed=True)
    parts[chosen][1](lesson)


class _Challenge:
    """A block whose interior the visitor may reorder by dragging."""

    def __init__(self, lesson: Lesson, found: ExampleBlock, part: str) -> None:
        self.lesson, self.found, self.part = lesson, found, part

    @property
    def order(self) -> InteriorOrder:
        return self.lesson.recall(("order", self.part), self.found.present)

    @property
    def tried(self) -> frozenset[InteriorOrder]:
        return self.lesson.recall(("tried", self.part), frozenset())

    @property
    def refused(self) -> Place | None:
        return self.lesson.recall(("refused", self.part), None)

    def take(self, order: InteriorOrder) -> None:
        self.lesson.remember(("order", self.part), order)
        self.lesson.remember(("tried", self.part), self.tried | {order} - {self.found.present})
        self.lesson.remember(("refused", self.part), None)

    def about_last_try(self) -> str:
        if self.refused:
            schedule = reordered(self.found.schedule, self.order.operations)
            return f"**Impossible.** {plain(why_refused(schedule, self.refused)[1])}"
        when = "At the start," if self.order == self.found.present else "In this order"
        return f"{when} {about_order(self.lesson, self.found, self.order)}"

    def draw(self, room: int, *, hinted: int | None = None) -> None:
        """`hinted` is selected at first, and places then show their makespans."""
        lesson, found, block = self.lesson, self.found, self.found.block
        selected = lesson.recall(("selected", self.part), hinted)
        options = {"selected": [] if selected is None else [selected], "hide": ["jobs"]}
        figure = order_chart(
            lesson, found, self.order, room, **options if hinted is not None else {}
        )
        lesson.caption(provenance(lesson, found), figure.scene.window)
        inside = [
            Place(v, block.machine, predecessor, None)
            for v in block.interior
            for predecessor in block.operations[:-1]
        ]
        lesson.draw(
            figure,
            f"gantt_{self.part}",
            "Reordering a block",
            tools=False,
            on_move=refusals_noticed()(self._move),
            on_select=partial(lesson.remember, ("selected", self.part)),
            editing=Editing(block.interior, inside, hinted is not None, self.refused),
            features=goal_line(figure, "To beat:", found.schedule.makespan),
        )

    def _move(self, operation: int, machine: int, predecessor: int | None) -> None:
        schedule = reordered(self.found.schedule, self.order.operations)
        place = place_at(schedule, operation, machine, predecessor)
        if place.makespan is None:
            self.lesson.remember(("refused", self.part), place)
        else:
            sequence = sequences_with(schedule, operation, machine, predecessor)[machine]
            self.take(self.found.evaluate([v for v in sequence if v in self.order.operations]))


def _ordered(lesson: Lesson) -> None:
    lesson.say(
        "**Once a block is in its shortest order, no change inside its interior shortens the "
        "schedule.**"
    )
    found = found_block(lesson, "block", "whose interior can be put in another order")
    if found is None:
        return
    challenge = _Challenge(lesson, found, "block")
    tries = len(challenge.tried)
    if tries < _TRIES_BEFORE_THE_THEOREM and not lesson.recall("all_orders", False):
        interior = lesson.names(found.block.interior)
        lesson.invite(f"Prove it wrong: drag {interior} past each other to beat the green line.")
        lesson.text.button("Try every order", on_click=lesson.remember, args=("all_orders", True))
        so_far = f"You have tried {counted(tries, 'order')}, with no gain." if tries else ""
        lesson.outcome(challenge.about_last_try(), so_far)
        challenge.draw(420)
        return
    lesson.say(
        "Why? In any other order the old path is still there, and no shorter (the blue line). No "
        "makespan can fall below it."
    )
    lesson.invite("Each mark in the lower picture is one order. Click one.")
    orders = lesson.compute(every_order, found)
    lesson.outcome(challenge.about_last_try(), _tally(found, orders))
    challenge.draw(280)

    def take(at: int) -> None:
        if orders[at].makespan is not None:
            challenge.take(orders[at])

    lesson.draw(
        orders_chart(found, orders, orders.index(challenge.order)),
        "orders",
        "Makespan of every order",
        on_click=lambda click: take(click.data[0]),
        tools=False,
    )


def _not_yet_ordered(lesson: Lesson) -> None:
    lesson.say("This block is **not in its shortest order**, so a change inside it can still help.")
    found = found_block(lesson, "unordered", "that a change inside its interior improves")
    if found is None:
        return
    lesson.invite("Drag the bar framed in red to a numbered tag: that is the makespan you get.")
    challenge = _Challenge(lesson, found, "unordered")
    makespan = challenge.order.makespan
    if makespan is not None and makespan < found.schedule.makespan:
        state = (
            ":green[**Beaten**], and the theorem stands: the block was not in its shortest order."
        )
    else:
        whole = found.analysis.blocks[found.block.number - 1]
        state = about_ordering(lesson, found.schedule, whole)
    lesson.outcome(challenge.about_last_try(), state)
    challenge.draw(420, hinted=found.block.interior[0])


def _tally(found: ExampleBlock, orders: list[InteriorOrder]) -> str:
    counts = Counter(verdict(found, order) for order in orders)
    total = factorial(len(found.block.interior))
    rest = {
        "equal": counts["Equal"],
        "worse": counts["Worse"],
        "impossible": counts["Cycle"] + total - len(orders),
    }
    others = ", ".join(f"{count} {word}" for word, count in rest.items() if count)
    return (
        f"Of the {total - 1} other orders, **{counts['Better'] or 'none'} is better** ({others})."
    )
