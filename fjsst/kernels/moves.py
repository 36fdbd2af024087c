"""The golf neighbourhood: each candidate's makespan is estimated from heads and tails.

Each function appends to `candidates` from `count` on, and returns the new count. A place is
offered only where heads, tails and ranks prove that it makes no cycle.
"""

import numpy as np

from fjsst.kernels.arrays import Graph, Records, Shop
from fjsst.kernels.graph import may_reach, setup_between, setup_row
from fjsst.kernels.jit import inline
from fjsst.kernels.state import SCORE_UNIT, Scratch

# How many places to walk, how many of the nearest to leave unscored, and the weight of work.
# A sweep also returns how far it walked before a cycle threatened.
Sweep = tuple[int, int, int]


@inline
def _offer(
    candidate: Records, operation: int, before: int, estimate: int, work: int, weight: int
) -> None:
    candidate.score = SCORE_UNIT * estimate + weight * work
    candidate.estimate = estimate
    candidate.operation = operation
    candidate.before = before


@inline
def transfers(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, weight: int
) -> int:
    """Every place for `operation` on its other eligible machines."""
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, job_next = nodes[node.job_prev], nodes[node.job_next]
    old_prev, old_next = nodes[node.machine_prev], nodes[node.machine_next]
    bridge = setup_between(shop, old_prev, old_next)
    left_behind = old_prev.end + bridge + old_next.remaining
    freed = node.duration + node.setup_in + node.setup_out - bridge
    ready, rest = job_prev.end, job_next.remaining
    for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
        machine = shop.option_machine[option]
        if machine == node.machine:
            continue
        duration, row = shop.option_duration[option], setup_row(shop, machine, node)
        source, sink = graph.sources[machine], graph.sinks[machine]
        # The path is taken in time order, so the window is near the last one on this machine.
        place = scratch.cursors[machine]
        while place != source and not may_reach(nodes[place], job_prev):
            place = nodes[place].machine_prev
        while may_reach(nodes[nodes[place].machine_next], job_prev):
            place = nodes[place].machine_next
        scratch.cursors[machine] = place
        while True:
            before = nodes[place]
            after = nodes[before.machine_next]
            setup_in = setup_between(shop, before, node)
            setup_out = shop.setups[row + after.setup_class]
            head = max(ready, before.end + setup_in)
            through = head + duration + max(rest, setup_out + after.remaining)
            work = duration + setup_in + setup_out - before.setup_out - freed
            candidate = scratch.candidates[np.uint32(count)]
            _offer(candidate, operation, place, max(through, left_behind), work, weight)
            count += 1
            place = before.machine_next
            if place == sink or may_reach(job_next, after):
                break
    return count


@inline
def moves_later(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, sweep: Sweep
) -> tuple[int, int]:
    """Later places on its machine, carrying the heads of what it passes."""
    places, skipped, weight = sweep
    nodes, node = graph.nodes, graph.nodes[operation]
    job_next, old_prev = nodes[node.job_next], nodes[node.machine_prev]
    bridge = setup_between(shop, old_prev, nodes[node.machine_next])
    freed = node.setup_in + node.setup_out - bridge
    ready, rest, sink = nodes[node.job_prev].end, job_next.remaining, graph.sinks[node.machine]
    place, free, passed, walked = node.machine_next, old_prev.end + bridge, 0, 0
    while walked < places and place != sink and not may_reach(job_next, nodes[place]):
        walked += 1
        before = nodes[place]
        end = max(free, nodes[before.job_prev].end) + before.duration
        passed = max(passed, end + nodes[before.job_next].remaining)
        if walked > skipped:
            after = nodes[before.machine_next]
            setup_in, setup_out = (
                setup_between(shop, before, node),
                setup_between(shop, node, after),
            )
            head, tail = max(ready, end + setup_in), max(rest, setup_out + after.remaining)
            estimate = max(head + node.duration + tail, passed)
            work = setup_in + setup_out - before.setup_out - freed
            _offer(scratch.candidates[np.uint32(count)], operation, place, estimate, work, weight)
            count += 1
        place, free = before.machine_next, end + before.setup_out
    return count, walked


@inline
def moves_earlier(
    shop: Shop, graph: Graph, scratch: Scratch, count: int, operation: int, sweep: Sweep
) -> tuple[int, int]:
    """Earlier places on its machine, carrying the tails of what it passes."""
    places, skipped, weight = sweep
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, old_next = nodes[node.job_prev], nodes[node.machine_next]
    bridge = setup_between(shop, nodes[node.machine_prev], old_next)
    freed = node.setup_in + node.setup_out - bridge
    ready, rest, source = job_prev.end, nodes[node.job_next].remaining, graph.sources[node.machine]
    place, owed, passed, walked = node.machine_prev, bridge + old_next.remaining, 0, 0
    while walked < places and place != source and not may_reach(nodes[place], job_prev):
        walked += 1
        after = nodes[place]
        remaining = max(owed, nodes[after.job_next].remaining) + after.duration
        passed = max(passed, nodes[after.job_prev].end + remaining)
        place, owed = after.machine_prev, remaining + after.setup_in
        if walked > skipped:
            before = nodes[place]
            setup_in, setup_out = (
                setup_between(shop, before, node),
                setup_between(shop, node, after),
            )
            head, tail = max(ready, before.end + setup_in), max(rest, setup_out + remaining)
            estimate = max(head + node.duration + tail, passed)
            work = setup_in + setup_out - after.setup_in - freed
            _offer(scratch.candidates[np.uint32(count)], operation, place, estimate, work, weight)
            count += 1
    return count, walked
