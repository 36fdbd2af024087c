"""Ordering the interior of a critical run, which makes it a block.

A shorter order can lengthen another path or make a cycle, so each is tried on the graph and kept
only if it is feasible and no worse. Positions are those of `scratch.path`.
"""

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Records, Shop
from fjsst.kernels.graph import makespan, reaches, relink, setup_between, update_times
from fjsst.kernels.jit import inline, kernel, routine
from fjsst.kernels.memory import expiry, make_tabu
from fjsst.kernels.state import CYCLIC, EXACT_LIMIT, KEPT, ORDER_EXACT, WORSE, Scratch, Search


@routine
def _try_order(shop: Shop, graph: Graph, scratch: Scratch, low: int, high: int, limit: int) -> int:
    """Give positions `low` to `high` their wanted order, or put them back; return the outcome."""
    nodes, path = graph.nodes, scratch.path
    low_rank, high_rank = np.int64(nodes[path[low]].rank), np.int64(nodes[path[high]].rank)
    anchor = nodes[path[low]].machine_prev
    outcome = KEPT
    for undoing in range(2):
        order = path if undoing else scratch.wanted
        predecessor = anchor
        # Bringing each to the front in turn meets a cycle only if the whole order has one.
        for position in range(low, high + 1):
            operation, overtaken = order[position], nodes[predecessor].machine_next
            if operation != overtaken:
                if reaches(nodes, graph.order, graph.stack, overtaken, nodes[operation].job_prev):
                    outcome = CYCLIC
                    break
                relink(shop, graph, operation, predecessor)
            predecessor = operation
        update_times(nodes, graph.order, graph.span, low_rank, high_rank)
        if outcome == KEPT and makespan(graph) > limit:
            outcome = WORSE
        if outcome == KEPT:
            break
    return outcome


@inline
def _record_attempt(
    graph: Graph, search: Search, scratch: Scratch, low: int, high: int, exact: bool, outcome: int
) -> None:
    """Count and log an attempt, and bring the path up to date if it was kept."""
    progress, path, log = search.progress, scratch.path, scratch.exchanges
    first, last = path[low], path[high]
    if outcome == KEPT:
        search.counts.reorderings += 1
        progress.makespan = makespan(graph)
        # Otherwise a move and the exchange that undoes it would alternate for ever.
        until = expiry(search)
        for position in range(low - 1, high + 1):
            if graph.nodes[path[position]].machine_next != path[position + 1]:
                make_tabu(search, path[position], path[position + 1], until)
        for position in range(low, high + 1):
            path[position] = scratch.wanted[position]
    else:
        search.counts.rejected_reorderings += 1
    if log.used.rows < len(log.rows):
        entry = log.rows[log.used.rows]
        entry.first, entry.last = first, last
        entry.makespan, entry.exact, entry.outcome = progress.makespan, exact, outcome
        log.used.rows += 1


@inline
def _reversal_fits(
    shop: Shop, nodes: Records, scratch: Scratch, low: int, high: int, limit: int
) -> bool:
    """Whether no path through the reversed segment exceeds `limit`; exact if it is feasible."""
    predecessor = nodes[scratch.path[low - 1]]
    end = predecessor.end
    for position in range(high, low - 1, -1):
        node = nodes[scratch.path[position]]
        end = (
            max(nodes[node.job_prev].end, end + setup_between(shop, predecessor, node))
            + node.duration
        )
        if end + nodes[node.job_next].remaining > limit:
            return False
        predecessor = node
    successor = nodes[scratch.path[high + 1]]
    return end + setup_between(shop, predecessor, successor) + successor.remaining <= limit


@inline
def _two_opt(
    shop: Shop, graph: Graph, search: Search, scratch: Scratch, first: int, last: int
) -> None:
    """Reverse segments of the interior until no reversal that saves setup time can be kept."""
    nodes, path, progress = graph.nodes, scratch.path, search.progress
    low, unchanged = first + 1, 0
    while unchanged < last - first - 2 and not search.halt[0]:
        predecessor, start = nodes[path[low - 1]], nodes[path[low]]
        inner_saving = 0  # setups are asymmetric, so every arc inside changes too
        unchanged += 1
        # `start` would come last, so a segment that takes longer than this makes its job late.
        room = (
            progress.makespan - predecessor.end - start.duration - nodes[start.job_next].remaining
        )
        for high in range(low + 1, last):
            node, successor = nodes[path[high]], nodes[path[high + 1]]
            job_prev = nodes[node.job_prev]
            if job_prev.rank >= start.rank and job_prev.machine == node.machine:
                break  # a job's operations keep their order
            reversed_setup = setup_between(shop, node, nodes[node.machine_prev])
            inner_saving += node.setup_in - reversed_setup
            room -= node.duration + reversed_setup
            if room < 0 and not len(scratch.exchanges.rows):  # a log lists hopeless ones too
                break
            added = setup_between(shop, predecessor, node) + setup_between(shop, start, successor)
            saving = inner_saving + start.setup_in + node.setup_out - added
            if saving <= 0:
                continue
            outcome = WORSE
            if _reversal_fits(shop, nodes, scratch, low, high, progress.makespan):
                for position in range(low, high + 1):
                    scratch.wanted[position] = path[low + high - position]
                outcome = _try_order(shop, graph, scratch, low, high, progress.makespan)
            _record_attempt(graph, search, scratch, low, high, False, outcome)
            if outcome == KEPT:
                unchanged = 0
                break
        if unchanged:
            low = low + 1 if low + 2 < last else first + 1


@kernel
def shortest_interior(shop: Shop, graph: Graph, scratch: Scratch, first: int, last: int) -> int:
    """Held-Karp: write the order with the least setup time to `scratch.wanted`; return that time.

    A job's operations keep their order. `scratch.costs` must have room for the interior.
    """
    nodes, path, costs = graph.nodes, scratch.path, scratch.costs
    low, size = first + 1, last - first - 1
    everyone = (1 << size) - 1
    needed = graph.stack  # per position, the set of earlier ones of its job
    for newest in range(size):
        needed[newest] = 0
        for other in range(newest):
            if shop.job_of[path[low + other]] == shop.job_of[path[low + newest]]:
                needed[newest] |= 1 << other
    for visited in range(1, everyone + 1):
        for newest in range(size):
            node, earlier, cost = nodes[path[low + newest]], visited & ~(1 << newest), NEVER
            if earlier != visited and needed[newest] & ~earlier == 0:
                if earlier == 0:
                    cost = setup_between(shop, nodes[path[first]], node)
                for other in range(size if earlier else 0):
                    setup = setup_between(shop, nodes[path[low + other]], node)
                    cost = min(cost, costs[earlier, other] + setup)
            costs[visited, newest] = cost
    visited, following, total = everyone, path[last], 0
    for position in range(last - 1, first, -1):
        best, least = 0, NEVER
        for other in range(size):
            cost = costs[visited, other] + setup_between(
                shop, nodes[path[low + other]], nodes[following]
            )
            if cost < least:
                best, least = other, cost
        total = max(total, least)
        following = scratch.wanted[position] = path[low + best]
        visited &= ~(1 << best)
    return total


@kernel
def order_run(
    shop: Shop, graph: Graph, search: Search, scratch: Scratch, first: int, last: int
) -> None:
    """Order the interior between positions `first` and `last`, as `block_order` says."""
    if search.params.block_order == ORDER_EXACT and last - first - 1 <= EXACT_LIMIT:
        saving = -shortest_interior(shop, graph, scratch, first, last)
        for position in range(first, last):
            saving += graph.nodes[scratch.path[position]].setup_out
        if saving == 0:
            return
        outcome = _try_order(shop, graph, scratch, first + 1, last - 1, search.progress.makespan)
        _record_attempt(graph, search, scratch, first + 1, last - 1, True, outcome)
        if outcome == KEPT:
            return
    _two_opt(shop, graph, search, scratch, first, last)
