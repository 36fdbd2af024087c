"""The true values of moves, found by making each and taking it back. For explaining only."""

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import Indices, Shop
from fjsst.kernels.forward.arrays import KEPT, TERMS, TRIAL, Integers, Rules, Timeline
from fjsst.kernels.forward.moves import Move, is_frozen, new_move, shift, undo
from fjsst.kernels.forward.timing import duration_on, time_trial
from fjsst.kernels.jit import inline, kernel


@kernel
def probe_forward(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    operations: Indices,
    predecessors: Indices,
    possible: NDArray[np.bool_],
    values: Integers,
    job_ends: Integers,
) -> None:
    """Fill row `i` of the last three for putting `operations[i]` after `predecessors[i]`.

    An impossible move makes a cycle, needs an ineligible machine, or disturbs frozen work.
    """
    nodes, frozen = timeline.nodes, len(rules.frozen)
    for index in range(len(operations)):
        operation, predecessor = operations[index], predecessors[index]
        move = new_move(timeline, operation, operation, predecessor)
        row, low = KEPT, 0
        possible[index] = operation in (predecessor, move.successor)
        if not possible[index]:
            if is_frozen(timeline, frozen, operation) or is_frozen(
                timeline, frozen, move.successor
            ):
                continue
            if duration_on(shop, operation, nodes[predecessor].machine) < 0:
                continue
            row = TRIAL
            low, high = shift(shop, timeline, move)
            possible[index] = _moved_alone(timeline, move, low, high)
            if possible[index]:
                time_trial(shop, rules, timeline, low)
            undo(shop, timeline, move, low, high)
        for term in range(TERMS):
            values[index, term] = timeline.values[row, term]
        for job in range(len(rules.jobs)):
            last = rules.jobs[job].last
            job_ends[index, job] = timeline.ends[row if nodes[last].rank >= low else KEPT, last]


@inline
def _moved_alone(timeline: Timeline, move: Move, low: int, high: int) -> bool:
    """Whether a shift left the rest of the machine's order alone, as it does without a cycle."""
    nodes, reached = timeline.nodes, -2
    predecessor = nodes[move.predecessor]
    between = 2 * predecessor.rank + 1 if move.predecessor < len(timeline.order) else -1
    for rank in range(low, high + 1):
        operation = timeline.order[rank]
        if nodes[operation].machine == predecessor.machine:
            place = between if operation == move.first else 2 * nodes[operation].rank
            if place < reached:
                return False
            reached = place
    return True
