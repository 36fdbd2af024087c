"""Changing a schedule by hand: where an operation could go, and ordering one block."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np

from fjsst.kernels.arrays import Graph, Records, Shop
from fjsst.kernels.ordering import order_run, shortest_interior
from fjsst.kernels.probe import MAKES_CYCLE, probe
from fjsst.kernels.state import new_scratch
from fjsst.model import (
    Block,
    CycleError,
    InputError,
    Instance,
    LimitError,
    ObjectiveName,
    Schedule,
    objective_value,
)
from fjsst.model.graph import Sequences
from fjsst.model.times import Time
from fjsst.solvers.algorithms import BlockOrder
from fjsst.solvers.encoding import graph_of, schedule_in, shop_of, solution_of
from fjsst.solvers.forward import probe_moves
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import TabuSearch
from fjsst.solvers.warmup import kernels_ready

LONGEST_EXACT_INTERIOR = 16  # for `shortest_order`; a search orders fewer exactly
_LOGGED_EXCHANGES = 2_000
_MOST_UNCOMPILED = 100  # operations

Outcome = Literal["kept", "cycle", "worse", "forbidden"]
_OUTCOMES: tuple[Outcome, ...] = ("kept", "cycle", "worse")  # in the kernel's order


@dataclass(frozen=True)
class Place:
    """`operation` on `machine` after `predecessor` (None: first), and the makespan then."""

    operation: int
    machine: int
    predecessor: int | None
    makespan: Time | None  # None where it is refused: see `cycles.why_refused`
    objectives: Mapping[ObjectiveName, Time] | None = field(
        default=None, compare=False, kw_only=True
    )


@dataclass(frozen=True)
class Reordering:
    """One attempt to shorten a run's interior: a 2-opt exchange, or the exact order."""

    machine: int
    before: tuple[int, ...]  # the whole run, first and last included
    after: tuple[int, ...]
    setups_before: Time
    setups_after: Time
    exact: bool
    outcome: Outcome
    makespan: Time  # of the schedule once the attempt was kept or dropped


def sequences_with(
    schedule: Schedule, operation: int, machine: int, predecessor: int | None
) -> list[list[int]]:
    """The machine orders with `operation` on `machine` after `predecessor`."""
    sequences = [[v for v in sequence if v != operation] for sequence in schedule.sequences]
    target = sequences[machine]
    target.insert(0 if predecessor is None else target.index(predecessor) + 1, operation)
    return sequences


def moved(schedule: Schedule, operation: int, machine: int, predecessor: int | None) -> Schedule:
    """The schedule with `operation` on `machine` after `predecessor`. May raise CycleError."""
    sequences = sequences_with(schedule, operation, machine, predecessor)
    return Schedule.from_sequences(schedule.instance, sequences)


def reordered(schedule: Schedule, order: Sequence[int]) -> Schedule:
    """The schedule with these neighbours on a machine in `order`. May raise CycleError."""
    members, following = set(order), iter(order)
    sequences = [
        [next(following) if v in members else v for v in sequence]
        for sequence in schedule.sequences
    ]
    return Schedule.from_sequences(schedule.instance, sequences)


def forbidden_change(schedule: Schedule, sequences: Sequences) -> tuple[int, int] | None:
    """Neighbours in `sequences`, but not in `schedule`, whose change is forbidden."""
    instance = schedule.instance
    for machine, sequence in enumerate(sequences if instance.forbidden_table is not None else ()):
        for before, after in pairwise(sequence):
            new = schedule.machine_predecessor[after] != before
            if new and instance.is_forbidden(machine, before, after):
                return before, after
    return None


def is_allowed(changed: Schedule, schedule: Schedule) -> bool:
    """Whether an edit of `schedule` adds no forbidden change, and ends within the calendar."""
    in_time = changed.makespan_ticks <= changed.instance.calendar_end_ticks
    return in_time and not forbidden_change(schedule, changed.sequences)


def kernels_serve(instance: Instance) -> bool:
    """They know only the paper's timing, and a small shop is done before they have compiled."""
    worth_waiting = instance.n_operations > _MOST_UNCOMPILED or kernels_ready("tabu", "editing")
    return worth_waiting and not instance.planning_features


def open_places(schedule: Schedule, operation: int) -> list[tuple[int, int | None]]:
    """The machines and predecessors that the operation could have, its present ones included.

    Work that has started stays where it is, and nothing goes before it.
    """
    instance = schedule.instance
    if instance.frozen_start[operation] >= 0:
        return []
    return [
        (machine, v)
        for machine in instance.eligible(operation)
        for v in (None, *schedule.sequences[machine])[len(instance.frozen_sequences[machine]) :]
        if v != operation
    ]


def place_at(schedule: Schedule, operation: int, machine: int, predecessor: int | None) -> Place:
    """One of `places`. Raises InputError where the operation has no such place."""
    known = operation in range(schedule.instance.n_operations)
    if not known or (machine, predecessor) not in open_places(schedule, operation):
        raise InputError("That place is no longer there, since the schedule had changed.")
    try:
        changed = moved(schedule, operation, machine, predecessor)
    except CycleError:
        return Place(operation, machine, predecessor, None)
    if not is_allowed(changed, schedule):
        return Place(operation, machine, predecessor, None)
    return Place(operation, machine, predecessor, changed.makespan, objectives=changed.objectives)


def places(schedule: Schedule, operation: int, objectives: bool = False) -> list[Place]:
    """Every one of `open_places`, with its makespan, and on request with all five `objectives`."""
    instance, found = schedule.instance, open_places(schedule, operation)
    if kernels_serve(instance) and instance.forbidden_table is None and not objectives:
        shop = shop_of(instance)
        graph = graph_of(shop, solution_of(schedule))
        nodes = [int(graph.sources[machine]) if v is None else v for machine, v in found]
        return probed_places(instance, shop, graph, [operation] * len(nodes), nodes)
    if instance.n_operations <= _MOST_UNCOMPILED and not kernels_ready("forward probe"):
        return [place_at(schedule, operation, *place) for place in found]
    return _places_timed_forward(schedule, operation, found)


def _places_timed_forward(
    schedule: Schedule, operation: int, found: Sequence[tuple[int, int | None]]
) -> list[Place]:
    instance = schedule.instance
    predecessors = [-1 if v is None else v for _, v in found]
    probed = probe_moves(schedule, [operation] * len(found), [m for m, _ in found], predecessors)

    def place(at: int) -> Place:
        if not probed.possible[at]:
            return Place(operation, *found[at], None)
        if probed.forbidden[at] or probed.objectives["makespan"][at] > instance.calendar_end_ticks:
            return place_at(schedule, operation, *found[at])  # the fault may not be the move's
        ticks = probed.objectives.items()
        values = {name: objective_value(instance, name, column[at]) for name, column in ticks}
        return Place(operation, *found[at], values["makespan"], objectives=values)

    return [place(at) for at in range(len(found))]


def probed_places(
    instance: Instance,
    shop: Shop,
    graph: Graph,
    operations: Sequence[int],
    predecessors: Sequence[int],
) -> list[Place]:
    """The places of `operations` after the nodes `predecessors`, each with its true makespan."""
    makespans = np.zeros(len(operations), dtype=np.int64)
    probe(
        shop, graph, np.array(operations, np.uint32), np.array(predecessors, np.uint32), makespans
    )
    machines = graph.nodes["machine"].tolist()
    return [
        Place(
            operation,
            machines[node],
            node if node < instance.n_operations else None,
            None if makespan == MAKES_CYCLE else instance.to_time(makespan),
        )
        for operation, node, makespan in zip(
            operations, predecessors, makespans.tolist(), strict=True
        )
    ]


def setups_along(instance: Instance, machine: int, run: Sequence[int]) -> Time:
    """The setup time between these operations, taken in this order."""
    return instance.to_time(sum(instance.setup_ticks(machine, *arc) for arc in pairwise(run)))


def order_block(
    schedule: Schedule, block: Block, method: BlockOrder = "2opt"
) -> tuple[Schedule, list[Reordering]]:
    """Order a run's interior as TS_2OPT does; return the result and every attempt."""
    shop = shop_of(schedule.instance)
    tabu = TabuSearch(shop, Settings("ts2opt", block_order=method))
    tabu.start(solution_of(schedule))
    scratch = new_scratch(shop, tabu.graph, _LOGGED_EXCHANGES)
    scratch.path[: len(block.operations)] = block.operations
    if len(block.interior) > 1 and method != "none":
        order_run(shop, tabu.graph, tabu.search, scratch, 0, len(block.operations) - 1)
    ordered = schedule_in(schedule.instance, tabu.graph)
    return ordered, reorderings(schedule, [block], scratch.exchanges.take())


def shortest_order(schedule: Schedule, block: Block) -> tuple[int, ...]:
    """The run with its interior in the order of least setup time that keeps each job's order.

    That order may still make a cycle through other machines, or lengthen another path.
    """
    size = len(block.interior)
    if size > LONGEST_EXACT_INTERIOR:
        raise LimitError(f"An exact order is found for up to {LONGEST_EXACT_INTERIOR} operations.")
    if size < 2:
        return block.operations
    shop = shop_of(schedule.instance)
    graph = graph_of(shop, solution_of(schedule))
    scratch = new_scratch(shop, graph)._replace(costs=np.zeros((1 << size, size), dtype=np.int64))
    scratch.path[: size + 2] = block.operations
    shortest_interior(shop, graph, scratch, 0, size + 1)
    return block.first, *scratch.wanted[1 : size + 1].tolist(), block.last


def reorderings(schedule: Schedule, blocks: Sequence[Block], log: Records) -> list[Reordering]:
    """Spell out the kernel's log of attempts on these blocks."""
    instance = schedule.instance
    block_of = {v: block for block in blocks for v in block.operations}
    runs = {block.number: block.operations for block in blocks}
    attempts = []
    for first, last, makespan, exact, outcome in log.tolist():
        block = block_of[first]
        run = runs[block.number]
        low, high = run.index(first), run.index(last) + 1
        reversal = run[:low] + run[low:high][::-1] + run[high:]
        after = shortest_order(schedule, block) if exact else reversal
        attempts.append(
            Reordering(
                block.machine,
                run,
                after,
                setups_along(instance, block.machine, run),
                setups_along(instance, block.machine, after),
                bool(exact),
                _OUTCOMES[outcome],
                instance.to_time(makespan),
            )
        )
        if attempts[-1].outcome == "kept":
            runs[block.number] = after
    return attempts
