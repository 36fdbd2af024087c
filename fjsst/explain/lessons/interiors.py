"""Every order of a run's interior, and real cases of what Theorem 1 does and does not promise."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Literal, NamedTuple

from fjsst.explain.editing import order_block, reordered, setups_along, shortest_order
from fjsst.explain.lessons.examples import Example, examples, first_clear
from fjsst.model import Analysis, Block, CycleError, Instance, Schedule, analyse
from fjsst.model.times import Time
from fjsst.solvers.monitor import Turn

# exchanges: 2-opt shortens the run.    block: the run is in its shortest order.
# unordered: the shortest order helps.  worse, cycle: the shortest order does harm.
# missed: 2-opt stops short of an order that helps.
Case = Literal["exchanges", "block", "unordered", "worse", "cycle", "missed"]


class Order(NamedTuple):
    operations: tuple[int, ...]  # the whole run, first and last included
    setups: Time
    path_length: Time  # of the run's critical path, with the run in this order
    makespan: Time | None  # None where it makes a cycle


@dataclass(frozen=True)
class Run:
    """A run of the critical path `path`, or a stretch of one that is too long to show."""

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
    def present(self) -> Order:
        makespan = self.schedule.makespan
        return Order(self.block.operations, self.setups(self.block.operations), makespan, makespan)

    @property
    def shortest(self) -> Order:
        return self.evaluate(shortest_order(self.schedule, self.block))

    def evaluate(self, operations: Sequence[int]) -> Order:
        if tuple(operations) == self.block.operations:
            return self.present
        instance, setups = self.schedule.instance, self.setups(operations)
        change = round((setups - self.present.setups) * instance.scale)
        length = instance.to_time(self.schedule.makespan_ticks + change)
        try:
            makespan = reordered(self.schedule, operations).makespan
        except CycleError:
            makespan = None
        return Order(tuple(operations), setups, length, makespan)

    def in_order(self, order: Order) -> "Run | None":
        """The run in that order, if its path is then still critical."""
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


def longest_interior(instance: Instance) -> int:
    """The most operations whose every order can be evaluated while someone waits."""
    return 5 if instance.n_operations <= 500 else 4


def every_order(run: Run, turn: Turn = nullcontext) -> list[Order]:
    """By rising setup time. Orders that put a job's own operations out of turn are left out."""
    orders = []
    for operations in _orders_keeping_jobs(run):
        with turn():
            orders.append(run.evaluate(operations))
    return sorted(orders, key=lambda order: order.setups)


def find_run(insa: Schedule, case: Case, turn: Turn = nullcontext) -> Run | None:
    """A run that shows `case`, from INSA's schedule, a search from it or a random schedule."""
    if not insa.instance.setup_table[:, :-1, :-1].any() and case != "block":
        return None

    def is_clear(run: Run) -> bool:
        small = run.schedule.instance.n_operations <= 100  # or a whole run is not worth the wait
        totals = [run.setups(order) for order in _orders_keeping_jobs(run)]
        enough = len(totals) >= (12 if case == "block" else 6)
        # An equally short order that did no harm would muddle the point.
        tied = case in ("worse", "cycle") and totals.count(min(totals)) > 1
        return enough and not tied and (run.whole or not small)

    finds = (_TESTS[case](run) for example in examples(insa) for run in _runs(example))
    return first_clear(finds, is_clear, turn)


def _orders_keeping_jobs(run: Run) -> Iterator[tuple[int, ...]]:
    block, job_of = run.block, run.schedule.instance.job_of.item
    in_turn = sorted(block.interior)
    for interior in permutations(block.interior):
        if sorted(interior, key=job_of) == in_turn:
            yield block.first, *interior, block.last


def _runs(example: Example) -> Iterator[Run]:
    """Longest first. Theorem 1 holds for any stretch of a run, so a long one is cut up."""
    schedule = example.schedule
    size = longest_interior(schedule.instance) + 2
    for block in sorted(schedule.blocks, key=lambda block: -len(block.operations)):
        whole = len(block.operations) <= size
        for first in [0] if whole else range(0, len(block.operations), size - 1):
            stretch = replace(block, operations=block.operations[first : first + size])
            if len(stretch.interior) > 1:
                yield Run(example.origin, schedule, schedule.critical_path, stretch, whole)


def _shortest_if_new(run: Run) -> Order | None:
    """The order of least setup time, where the run is not already as short."""
    operations = shortest_order(run.schedule, run.block)
    return run.evaluate(operations) if run.setups(operations) < run.present.setups else None


def _exchanges(run: Run) -> Run | None:
    ordered, _ = order_block(run.schedule, run.block)
    return run if ordered.makespan < run.schedule.makespan else None


def _block(run: Run) -> Run | None:
    block = run.in_order(_shortest_if_new(run) or run.present)
    if block is None:
        return None
    others = (order for order in _orders_keeping_jobs(block) if order != block.block.operations)
    return block if any(block.evaluate(order).makespan is not None for order in others) else None


def _unordered(run: Run) -> Run | None:
    order = _shortest_if_new(run)
    helps = order and order.makespan is not None and order.makespan < run.schedule.makespan
    return run if helps else None


def _worse(run: Run) -> Run | None:
    order = _shortest_if_new(run)
    harms = order and order.makespan is not None and order.makespan > run.schedule.makespan
    return run if harms else None


def _cycle(run: Run) -> Run | None:
    order = _shortest_if_new(run)
    return run if order and order.makespan is None else None


def _missed(run: Run) -> Run | None:
    _, attempts = order_block(run.schedule, run.block)
    if any(attempt.outcome != "kept" for attempt in attempts):
        return None  # then 2-opt was held back, and is not at a local optimum of its own
    stuck = run.in_order(run.evaluate(attempts[-1].after)) if attempts else run
    return stuck and _unordered(stuck)


_TESTS: dict[Case, Callable[[Run], Run | None]] = {
    "exchanges": _exchanges,
    "block": _block,
    "unordered": _unordered,
    "worse": _worse,
    "cycle": _cycle,
    "missed": _missed,
}
