"""The golf neighbourhood: each candidate's makespan is estimated from heads and tails.

Each function appends to `scratch.candidates` from `count` on, and returns the new count and the
number of places it walked. A place is offered only where heads, tails and ranks prove that it
makes no cycle.
"""

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Records, Shop
from fjsst.kernels.graph import may_reach, setup_between, setup_row
from fjsst.kernels.jit import inline, larger
from fjsst.kernels.state import SCORE_UNIT, Scratch

# The weight of added work, the worst score worth keeping, and whether to skip places unseen.
Scoring = tuple[int, int, bool]
Sweep = tuple[int, int, Scoring]  # places to walk, and how many of the nearest to leave unscored
Move = tuple[int, int, int, int]  # operation, the node it would follow, estimate, added work


@inline
def _offer(scratch: Scratch, count: int, move: Move, scoring: Scoring) -> int:
    operation, before, estimate, work = move
    weight, threshold, _ = scoring
    score = SCORE_UNIT * estimate + weight * work
    if score > threshold:
        return count
    candidate = scratch.candidates[np.uint32(count)]
    candidate.score, candidate.estimate = score, estimate
    candidate.operation, candidate.before = operation, before
    return count + 1


@inline
def _longest_useful(scoring: Scoring, work: int) -> int:
    """The largest estimate worth looking at, for a move that adds `work` before its new setups.

    It assumes that an insertion saves no setup time where it lands, which is usual but not sure.
    """
    weight, threshold, pruning = scoring
    return (threshold - weight * work) // SCORE_UNIT if pruning else NEVER


@inline
def _too_early(after: Records, job_prev: Records, room: int) -> bool:
    """Whether a place just before `after` risks a cycle, or has too much work still to follow."""
    return (job_prev.end + after.remaining > room) | may_reach(after, job_prev)


@inline
def transfers(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, scoring: Scoring
) -> tuple[int, int]:
    """The places for `operation` on its other eligible machines."""
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, job_next = nodes[node.job_prev], nodes[node.job_next]
    old_prev, old_next = nodes[node.machine_prev], nodes[node.machine_next]
    bridge = setup_between(shop, old_prev, old_next)
    left_behind = old_prev.end + bridge + old_next.remaining
    freed = node.duration + node.setup_in + node.setup_out - bridge
    ready, rest, walked = job_prev.end, job_next.remaining, 0
    for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
        machine, duration = shop.option_machine[option], shop.option_duration[option]
        room = _longest_useful(scoring, duration - freed) - duration
        if (machine == node.machine) | (ready + rest > room):
            continue
        row, source, sink = (
            setup_row(shop, machine, node),
            graph.sources[machine],
            graph.sinks[machine],
        )
        # Operations come in time order, so this one's places are near the last one's.
        place = scratch.cursors[machine]
        while place != source and not _too_early(nodes[place], job_prev, room):
            place = nodes[place].machine_prev
        following = nodes[place].machine_next
        while following != sink and _too_early(nodes[following], job_prev, room):
            place, following = following, nodes[following].machine_next
        scratch.cursors[machine] = place
        before = nodes[place]
        while (before.end + rest <= room) & (not may_reach(job_next, before)):
            after = nodes[before.machine_next]
            setup_in = setup_between(shop, before, node)
            setup_out = shop.setups[row + after.setup_class]
            head = larger(ready, before.end + setup_in)
            tail = larger(rest, setup_out + after.remaining)
            estimate = larger(head + duration + tail, left_behind)
            work = duration + setup_in + setup_out - before.setup_out - freed
            count = _offer(scratch, count, (operation, place, estimate, work), scoring)
            walked += 1
            place, before = before.machine_next, after
            if place == sink:
                break
    return count, walked


@inline
def moves_later(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, sweep: Sweep
) -> tuple[int, int]:
    """Later places on its machine, carrying the heads of what it passes."""
    places, skipped, scoring = sweep
    nodes, node = graph.nodes, graph.nodes[operation]
    job_next, old_prev = nodes[node.job_next], nodes[node.machine_prev]
    bridge = setup_between(shop, old_prev, nodes[node.machine_next])
    freed = node.setup_in + node.setup_out - bridge
    ready, rest, sink = nodes[node.job_prev].end, job_next.remaining, graph.sinks[node.machine]
    latest = _longest_useful(scoring, -freed) - node.duration - rest
    place, free, passed, walked = node.machine_next, old_prev.end + bridge, 0, 0
    while walked < places and place != sink:
        before = nodes[place]
        end = larger(free, nodes[before.job_prev].end) + before.duration
        if (end > latest) | may_reach(job_next, before):
            break
        walked += 1
        passed = larger(passed, end + nodes[before.job_next].remaining)
        if walked > skipped:
            after = nodes[before.machine_next]
            setup_in = setup_between(shop, before, node)
            setup_out = setup_between(shop, node, after)
            head, tail = larger(ready, end + setup_in), larger(rest, setup_out + after.remaining)
            estimate = larger(head + node.duration + tail, passed)
            work = setup_in + setup_out - before.setup_out - freed
            count = _offer(scratch, count, (operation, place, estimate, work), scoring)
        place, free = before.machine_next, end + before.setup_out
    return count, walked


@inline
def moves_earlier(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, sweep: Sweep
) -> tuple[int, int]:
    """Earlier places on its machine, carrying the tails of what it passes."""
    places, skipped, scoring = sweep
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, old_next = nodes[node.job_prev], nodes[node.machine_next]
    bridge = setup_between(shop, nodes[node.machine_prev], old_next)
    freed = node.setup_in + node.setup_out - bridge
    ready, rest, source = job_prev.end, nodes[node.job_next].remaining, graph.sources[node.machine]
    longest = _longest_useful(scoring, -freed) - node.duration - ready
    place, owed, passed, walked = node.machine_prev, bridge + old_next.remaining, 0, 0
    while walked < places and place != source:
        after = nodes[place]
        remaining = larger(owed, nodes[after.job_next].remaining) + after.duration
        if (remaining > longest) | may_reach(after, job_prev):
            break
        walked += 1
        passed = larger(passed, nodes[after.job_prev].end + remaining)
        place, owed = after.machine_prev, remaining + after.setup_in
        if walked > skipped:
            before = nodes[place]
            setup_in = setup_between(shop, before, node)
            setup_out = setup_between(shop, node, after)
            head, tail = larger(ready, before.end + setup_in), larger(rest, setup_out + remaining)
            estimate = larger(head + node.duration + tail, passed)
            work = setup_in + setup_out - after.setup_in - freed
            count = _offer(scratch, count, (operation, place, estimate, work), scoring)
    return count, walked
