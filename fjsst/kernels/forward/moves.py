"""Moving a segment of a machine's order, by shifting it in the list.

What must stay behind the segment, or ahead of it, is carried along. So every move gives a feasible
schedule: one that would make a cycle changes more than was asked.
"""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Shop
from fjsst.kernels.forward.arrays import Timeline
from fjsst.kernels.forward.timing import assign
from fjsst.kernels.jit import inline, routine


class Move(NamedTuple):
    """The neighbours `first` to `last` go between two nodes, on those nodes' machine."""

    first: int
    last: int
    predecessor: int
    successor: int


@inline
def new_move(timeline: Timeline, first: int, last: int, predecessor: int) -> Move:
    """`predecessor` is neither in the segment nor just before it."""
    successor = timeline.nodes[predecessor].machine_next
    return Move(np.uint32(first), np.uint32(last), np.uint32(predecessor), successor)  # type: ignore[arg-type]


@inline
def new_mark(timeline: Timeline) -> int:
    """A number that no node is marked with yet."""
    timeline.marks[-1] += 1
    return timeline.marks[-1]


@inline
def _assign_segment(shop: Shop, timeline: Timeline, move: Move, machine: int, mark: int) -> None:
    operation = move.first
    while True:
        timeline.marks[operation] = mark
        if timeline.nodes[operation].machine != machine:
            assign(shop, timeline, operation, machine)
        if operation == move.last:
            return
        operation = timeline.nodes[operation].machine_next


@inline
def _carry(
    shop: Shop, timeline: Timeline, ranks: tuple[int, int, int], machine: int, mark: int
) -> None:
    """Take the marked operations from the first rank past the second, in steps of the third.

    One that is carried marks its job, and its machine unless that is `machine`, and so carries
    along all that it would overtake there.
    """
    rank, last, step = ranks
    order, marks, n = timeline.order, timeline.marks, len(timeline.order)
    carried_mark, carried, free = new_mark(timeline), 0, rank
    while rank != last + step:
        operation = order[np.uint32(rank)]
        own_machine = timeline.nodes[operation].machine
        machine_node = np.uint32(n + own_machine)
        job_node = np.uint32(n + shop.machines + shop.job_of[operation])
        if (
            (marks[operation] == mark)
            | (marks[job_node] == carried_mark)
            | ((marks[machine_node] == carried_mark) & (own_machine != machine))
        ):
            marks[job_node] = marks[machine_node] = carried_mark
            timeline.stack[np.uint32(carried)] = operation
            carried += 1
        else:
            order[np.uint32(free)] = operation
            free += step
        rank += step
    for index in range(carried):
        order[np.uint32(free + index * step)] = timeline.stack[index]


@routine
def shift(shop: Shop, timeline: Timeline, move: Move) -> tuple[int, int]:
    """Make a move in the list, and return the lowest and the highest rank that it touches."""
    nodes, n, mark = timeline.nodes, len(timeline.order), new_mark(timeline)
    machine = nodes[move.predecessor].machine
    _assign_segment(shop, timeline, move, machine, mark)
    first, last = np.int64(nodes[move.first].rank), np.int64(nodes[move.last].rank)
    after = np.int64(nodes[move.predecessor].rank) if move.predecessor < n else -1
    before = np.int64(nodes[move.successor].rank) if move.successor < n else n
    if after > first:
        _carry(shop, timeline, (first, after, np.int64(1)), machine, mark)
    if before < last:
        _carry(shop, timeline, (last, before, np.int64(-1)), machine, mark)
    return min(first, before), max(last, after)  # type: ignore[return-value]


@inline
def undo(shop: Shop, timeline: Timeline, move: Move, low: int, high: int) -> None:
    """Take back a `shift` that was not kept."""
    for rank in range(low, high + 1):
        timeline.order[np.uint32(rank)] = timeline.kept_order[np.uint32(rank)]
    machine = timeline.nodes[timeline.nodes[move.first].machine_prev].machine
    _assign_segment(shop, timeline, move, machine, np.int64(0))


@inline
def last_before(timeline: Timeline, machine: int, rank: int) -> int:
    """The last node on `machine` that stands before `rank` in the list."""
    snapshot = rank // timeline.stride
    for earlier in range(rank - 1, snapshot * timeline.stride - 1, -1):
        operation = timeline.order[np.uint32(earlier)]
        if timeline.nodes[operation].machine == machine:
            return operation
    return timeline.snapshots[snapshot, machine].last


@inline
def is_frozen(timeline: Timeline, frozen: int, node: int) -> bool:
    """Whether a node is one of the `frozen` operations at the front of the list."""
    return (node < len(timeline.order)) & (timeline.nodes[node].rank < frozen)


@inline
def waits_for_machine(timeline: Timeline, operation: int) -> bool:
    """Whether it is its machine, rather than its job, that holds an operation back."""
    return timeline.nodes[operation].head > timeline.nodes[operation].ready
