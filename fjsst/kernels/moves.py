"""The golf neighbourhood: each candidate's makespan is estimated from heads and tails.

Each function appends to `scratch.candidates` from `count` on, and returns the new count and the
number of positions it walked. A position is offered only where heads, tails and ranks prove that
it makes no cycle.
"""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Records, Shop
from fjsst.kernels.graph import may_reach, setup_between, setup_row
from fjsst.kernels.jit import inline, larger
from fjsst.kernels.state import SCORE_UNIT, Scratch


class Scoring(NamedTuple):
    """How candidates are scored, and which are worth keeping."""

    work_weight: int
    threshold: int | np.int64  # the worst score worth keeping
    pruning: np.bool_  # skip positions that look hopeless, without scoring them


class Sweep(NamedTuple):
    """The positions that an operation tries along its machine, nearest first."""

    positions: int
    skipped: int | np.int64  # how many of the nearest stay unscored


Move = tuple[int, int, int, int]  # operation, new predecessor, estimate, added work


@inline
def _offer(scratch: Scratch, count: int, move: Move, scoring: Scoring) -> int:
    operation, predecessor, estimate, work = move
    score = SCORE_UNIT * estimate + scoring.work_weight * work
    if score > scoring.threshold:
        return count
    candidate = scratch.candidates[np.uint32(count)]
    candidate.score, candidate.estimate = score, estimate
    candidate.operation, candidate.predecessor = operation, predecessor
    return count + 1


@inline
def _longest_useful(scoring: Scoring, work: int) -> int:
    """The largest estimate worth looking at, for a move that adds `work` before its new setups.

    It assumes that an insertion saves no setup time where it lands, which is usual but not sure.
    """
    if not scoring.pruning:
        return NEVER
    return (scoring.threshold - scoring.work_weight * work) // SCORE_UNIT  # type: ignore[return-value]


@inline
def reset_cursors(graph: Graph, scratch: Scratch) -> None:
    """Call this before the `transfers` of a path."""
    for machine in range(len(scratch.cursors)):
        scratch.cursors[machine] = graph.sources[machine]


@inline
def _too_early(successor: Records, job_prev: Records, room: int) -> bool:
    """Whether going just before `successor` risks a cycle, or leaves too much work to follow."""
    return (job_prev.end + successor.remaining > room) | may_reach(successor, job_prev)


@inline
def transfers(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, scoring: Scoring
) -> tuple[int, int]:
    """The positions for `operation` on its other eligible machines."""
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, job_next = nodes[node.job_prev], nodes[node.job_next]
    old_prev, old_next = nodes[node.machine_prev], nodes[node.machine_next]
    closing_setup = setup_between(shop, old_prev, old_next)
    left_behind = old_prev.end + closing_setup + old_next.remaining
    freed = node.duration + node.setup_in + node.setup_out - closing_setup
    ready, rest, walked = job_prev.end, job_next.remaining, 0
    for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
        machine, duration = shop.option_machine[option], shop.option_duration[option]
        room = _longest_useful(scoring, duration - freed) - duration
        if (machine == node.machine) | (ready + rest > room):
            continue
        row, source, sink = (
            setup_row(shop, machine, operation),
            graph.sources[machine],
            graph.sinks[machine],
        )
        # Operations come in time order, so this one's positions are near the last one's.
        place = scratch.cursors[machine]
        while place != source and not _too_early(nodes[place], job_prev, room):
            place = nodes[place].machine_prev
        following = nodes[place].machine_next
        while following != sink and _too_early(nodes[following], job_prev, room):
            place, following = following, nodes[following].machine_next
        scratch.cursors[machine] = place
        predecessor = nodes[place]
        while (predecessor.end + rest <= room) & (not may_reach(job_next, predecessor)):
            successor = nodes[predecessor.machine_next]
            setup_in = setup_between(shop, predecessor, node)
            setup_out = shop.setups[row + successor.setup_column]
            head = larger(ready, predecessor.end + setup_in)
            tail = larger(rest, setup_out + successor.remaining)
            estimate = larger(head + duration + tail, left_behind)
            work = duration + setup_in + setup_out - predecessor.setup_out - freed
            count = _offer(scratch, count, (operation, place, estimate, work), scoring)
            walked += 1
            place, predecessor = predecessor.machine_next, successor
            if place == sink:
                break
    return count, walked


@inline
def moves_later(
    shop: Shop,
    graph: Graph,
    scratch: Scratch,
    count: int,
    operation: int,
    sweep: Sweep,
    scoring: Scoring,
) -> tuple[int, int]:
    """Later positions on its machine, carrying the heads of what it passes."""
    positions, skipped = sweep
    nodes, node = graph.nodes, graph.nodes[operation]
    job_next, old_prev = nodes[node.job_next], nodes[node.machine_prev]
    closing_setup = setup_between(shop, old_prev, nodes[node.machine_next])
    freed = node.setup_in + node.setup_out - closing_setup
    ready, rest, sink = nodes[node.job_prev].end, job_next.remaining, graph.sinks[node.machine]
    latest = _longest_useful(scoring, -freed) - node.duration - rest
    place, free, passed, walked = node.machine_next, old_prev.end + closing_setup, 0, 0
    while walked < positions and place != sink:
        predecessor = nodes[place]
        end = larger(free, nodes[predecessor.job_prev].end) + predecessor.duration
        if (end > latest) | may_reach(job_next, predecessor):
            break
        walked += 1
        passed = larger(passed, end + nodes[predecessor.job_next].remaining)
        if walked > skipped:
            successor = nodes[predecessor.machine_next]
            setup_in = setup_between(shop, predecessor, node)
            setup_out = setup_between(shop, node, successor)
            head, tail = (
                larger(ready, end + setup_in),
                larger(rest, setup_out + successor.remaining),
            )
            estimate = larger(head + node.duration + tail, passed)
            work = setup_in + setup_out - predecessor.setup_out - freed
            count = _offer(scratch, count, (operation, place, estimate, work), scoring)
        place, free = predecessor.machine_next, end + predecessor.setup_out
    return count, walked


@inline
def moves_earlier(
    shop: Shop,
    graph: Graph,
    scratch: Scratch,
    count: int,
    operation: int,
    sweep: Sweep,
    scoring: Scoring,
) -> tuple[int, int]:
    """Earlier positions on its machine, carrying the tails of what it passes."""
    positions, skipped = sweep
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, old_next = nodes[node.job_prev], nodes[node.machine_next]
    closing_setup = setup_between(shop, nodes[node.machine_prev], old_next)
    freed = node.setup_in + node.setup_out - closing_setup
    ready, rest, source = job_prev.end, nodes[node.job_next].remaining, graph.sources[node.machine]
    longest = _longest_useful(scoring, -freed) - node.duration - ready
    place, tail_behind, passed, walked = node.machine_prev, closing_setup + old_next.remaining, 0, 0
    while walked < positions and place != source:
        successor = nodes[place]
        remaining = larger(tail_behind, nodes[successor.job_next].remaining) + successor.duration
        if (remaining > longest) | may_reach(successor, job_prev):
            break
        walked += 1
        passed = larger(passed, nodes[successor.job_prev].end + remaining)
        place, tail_behind = successor.machine_prev, remaining + successor.setup_in
        if walked > skipped:
            predecessor = nodes[place]
            setup_in = setup_between(shop, predecessor, node)
            setup_out = setup_between(shop, node, successor)
            head, tail = (
                larger(ready, predecessor.end + setup_in),
                larger(rest, setup_out + remaining),
            )
            estimate = larger(head + node.duration + tail, passed)
            work = setup_in + setup_out - successor.setup_in - freed
            count = _offer(scratch, count, (operation, place, estimate, work), scoring)
    return count, walked
