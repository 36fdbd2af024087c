"""Every order of a block's interior, and real cases of what Theorem 1 does and does not promise."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from itertools import pairwise, permutations
from typing import Literal, NamedTuple

from fjsst.explain.editing import order_block, reordered, setups_along, shortest_order
from fjsst.explain.lessons.examples import ExampleSchedule, examples, first_clear
from fjsst.model import Analysis, Block, CycleError, Instance, Schedule, analyse
from fjsst.model.times import Time
from fjsst.solvers.monitor import Turn

# exchanges: 2-opt shortens it.       block: it is in its shortest order.
# unordered: the shortest order helps.  worse, cycle: the shortest order does harm.
# missed: 2-opt stops short of an order that helps.
Case = Literal["exchanges", "block", "unordered", "worse", "cycle", "missed"]


class InteriorOrder(NamedTuple):
    operations: tuple[int, ...]  # the whole block, first and last included
    setups: Time
    path_length: Time  # of its critical path, with the block in this order
    makespan: Time | None  # None where it makes a cycle or a forbidden change


@dataclass(frozen=True)
class ExampleBlock:
    """A block of the critical path `path`, or a stretch of one that is too long to show."""

    origin: str
    schedule: Schedule
    path: tuple[int, ...]
    block: Block
    whole: bool = True
    reordered: bool = False  # since it was found in `origin`

    @property
    def analysis(self) -> Analysis:
        return analyse(self.schedule, self.path)

    @property
    def present(self) -> InteriorOrder:
        makespan = self.schedule.makespan
        return InteriorOrder(
            self.block.operations, self.setups(self.block.operations), makespan, makespan
        )

    @property
    def shortest(self) -> InteriorOrder:
        return self.evaluate(shortest_order(self.schedule, self.block))

    def evaluate(self, operations: Sequence[int]) -> InteriorOrder:
        if tuple(operations) == self.block.operations:
            return self.present
        instance, setups = self.schedule.instance, self.setups(operations)
        change = round((setups - self.present.setups) * instance.scale)
        length = instance.to_time(self.schedule.makespan_ticks + change)
        makespan = None
        if not self.forbidden_change(operations):
            with suppress(CycleError):
                makespan = reordered(self.schedule, operations).makespan
        return InteriorOrder(tuple(operations), setups, length, makespan)

    def forbidden_change(self, operations: Sequence[int]) -> tuple[int, int] | None:
        """The first neighbours in this order that may not follow each other."""
        instance, machine = self.schedule.instance, self.block.machine
        changes = pairwise(operations)
        return next((change for change in changes if instance.is_forbidden(machine, *change)), None)

    def cycle(self, operations: Sequence[int]) -> tuple[int, ...]:
        """Of a cycle that this order closes, where it turns from a machine to a job or back."""
        try:
            reordered(self.schedule, operations)
        except CycleError as error:
            cycle, follows = error.cycle, self.schedule.instance.job_successor
            in_job = [follows(a) == b for a, b in pairwise([*cycle, cycle[0]])]
            return tuple(v for at, v in enumerate(cycle) if in_job[at - 1] != in_job[at])
        return ()

    def in_order(self, order: InteriorOrder) -> "ExampleBlock | None":
        """The block in that order, if its path is then still critical."""
        if order.makespan != order.path_length:
            return None
        if order.operations == self.block.operations:
            return self
        swapped = dict(zip(self.block.operations, order.operations, strict=True))
        return replace(
            self,
            schedule=reordered(self.schedule, order.operations),
            path=tuple(swapped.get(v, v) for v in self.path),
            block=replace(self.block, operations=order.operations),
            reordered=True,
        )

    def setups(self, operations: Sequence[int]) -> Time:
        return setups_along(self.schedule.instance, self.block.machine, operations)


def reversed_between(operations: Sequence[int], one: int, other: int) -> tuple[int, ...]:
    """2-opt's change: the stretch from `one` operation to the `other`, back to front."""
    low, high = sorted(map(operations.index, (one, other)))
    return (*operations[:low], *reversed(operations[low : high + 1]), *operations[high + 1 :])


def longest_interior(instance: Instance) -> int:
    """The most operations whose every order can be evaluated while someone waits."""
    return 5 if instance.n_operations <= 500 else 4


def every_order(found: ExampleBlock, turn: Turn = nullcontext) -> list[InteriorOrder]:
    """By rising setup time. Left out: a job's operations out of turn, and forbidden changes."""
    orders = []
    for operations in _allowed_orders(found):
        with turn():
            orders.append(found.evaluate(operations))
    return sorted(orders, key=lambda order: order.setups)


def find_block(insa: Schedule, case: Case, turn: Turn = nullcontext) -> ExampleBlock | None:
    """A block that shows `case`, from INSA's schedule, a search from it or a random schedule."""
    if not insa.instance.setup_table[:, :-1, :-1].any() and case != "block":
        return None

    def is_clear(found: ExampleBlock) -> bool:
        small = (
            found.schedule.instance.n_operations <= 100
        )  # or a whole block is not worth the wait
        totals = [found.setups(order) for order in _allowed_orders(found)]
        enough = len(totals) >= (12 if case == "block" else 6)
        # An equally short order that did no harm would muddle the point.
        tied = case in ("worse", "cycle") and totals.count(min(totals)) > 1
        return enough and not tied and (found.whole or not small)

    finds = (_TESTS[case](found) for example in examples(insa) for found in _blocks(example))
    return first_clear(finds, is_clear, turn)


def _allowed_orders(found: ExampleBlock) -> Iterator[tuple[int, ...]]:
    block, job_of = found.block, found.schedule.instance.job_of.item
    in_turn = sorted(block.interior)
    for interior in permutations(block.interior):
        order = (block.first, *interior, block.last)
        if sorted(interior, key=job_of) == in_turn and not found.forbidden_change(order):
            yield order


def _blocks(example: ExampleSchedule) -> Iterator[ExampleBlock]:
    """Longest first. Theorem 1 holds for any stretch of a block, so a long one is cut up."""
    schedule = example.schedule
    size = longest_interior(schedule.instance) + 2
    for block in sorted(schedule.blocks, key=lambda block: -len(block.operations)):
        whole = len(block.operations) <= size
        for first in [0] if whole else range(0, len(block.operations), size - 1):
            stretch = replace(block, operations=block.operations[first : first + size])
            if len(stretch.interior) > 1:
                yield ExampleBlock(example.origin, schedule, schedule.critical_path, stretch, whole)


def _shortest_if_new(found: ExampleBlock) -> InteriorOrder | None:
    """The order of least setup time, where the block is not already as short."""
    operations = shortest_order(found.schedule, found.block)
    return found.evaluate(operations) if found.setups(operations) < found.present.setups else None


def _exchanges(found: ExampleBlock) -> ExampleBlock | None:
    ordered, _ = order_block(found.schedule, found.block)
    return found if ordered.makespan < found.schedule.makespan else None


def _block(found: ExampleBlock) -> ExampleBlock | None:
    ordered = found.in_order(_shortest_if_new(found) or found.present)
    if ordered is None:
        return None
    others = (order for order in _allowed_orders(ordered) if order != ordered.block.operations)
    possible = any(ordered.evaluate(order).makespan is not None for order in others)
    return ordered if possible else None


def _unordered(found: ExampleBlock) -> ExampleBlock | None:
    order = _shortest_if_new(found)
    helps = order and order.makespan is not None and order.makespan < found.schedule.makespan
    return found if helps else None


def _worse(found: ExampleBlock) -> ExampleBlock | None:
    order = _shortest_if_new(found)
    harms = order and order.makespan is not None and order.makespan > found.schedule.makespan
    return found if harms else None


def _cycle(found: ExampleBlock) -> ExampleBlock | None:
    order = _shortest_if_new(found)
    return found if order and order.makespan is None else None


def _missed(found: ExampleBlock) -> ExampleBlock | None:
    _, attempts = order_block(found.schedule, found.block)
    if any(attempt.outcome != "kept" for attempt in attempts):
        return None  # then 2-opt was held back, and is not at a local optimum of its own
    stuck = found.in_order(found.evaluate(attempts[-1].after)) if attempts else found
    return stuck and _unordered(stuck)


_TESTS: dict[Case, Callable[[ExampleBlock], ExampleBlock | None]] = {
    "exchanges": _exchanges,
    "block": _block,
    "unordered": _unordered,
    "worse": _worse,
    "cycle": _cycle,
    "missed": _missed,
}
