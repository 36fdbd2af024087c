"""INSA: insert operations one at a time, each where the longest path through it is shortest.

An operation that is not placed yet stays in its job's chain, with its least duration.
"""

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Indices, Shop, Solution, job_lengths
from fjsst.kernels.graph import (
    attach,
    clear_machines,
    may_reach,
    reaches,
    repair_order,
    setup_between,
    setup_row,
    store,
    update_times,
)
from fjsst.kernels.jit import inline, kernel


def insertion_order(shop: Shop) -> Indices:
    """The longest job, then the other operations by falling least duration."""
    longest = int(job_lengths(shop).argmax())
    priority = np.where(shop.job_of == longest, NEVER, shop.shortest)
    return np.argsort(-priority, kind="stable").astype(np.uint32)


@inline
def _start_empty(shop: Shop, graph: Graph) -> None:
    nodes = graph.nodes
    clear_machines(shop, graph)
    for operation in range(len(shop.job_of)):
        node = nodes[operation]
        node.machine_prev, node.machine_next = graph.sources[0], graph.sinks[0]
        node.setup_in = node.setup_out = 0
        node.duration = shop.shortest[operation]
        node.rank = operation + 1
        graph.order[operation + 1] = operation
    update_times(nodes, graph.order, graph.span, graph.span[0].low, graph.span[0].high)


@inline
def _best_place(shop: Shop, graph: Graph, operation: int) -> int:
    """The node to insert after. Ties go to the place that adds the least work."""
    nodes, node = graph.nodes, graph.nodes[operation]
    job_prev, job_next = nodes[node.job_prev], nodes[node.job_next]
    best, best_length, best_work = graph.sources[0], NEVER, NEVER
    # Places that heads and tails prove safe come first, so few others need a search for a cycle.
    for doubtful in range(2):
        for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
            machine, duration = shop.option_machine[option], shop.option_duration[option]
            row = setup_row(shop, machine, operation)
            following = graph.sources[machine]
            while following != graph.sinks[machine]:
                place, following = following, nodes[following].machine_next
                predecessor, successor = nodes[place], nodes[following]
                setup_in = setup_between(shop, predecessor, node)
                setup_out = shop.setups[row + successor.setup_column]
                head = max(job_prev.end, predecessor.end + setup_in)
                length = head + duration + max(job_next.remaining, setup_out + successor.remaining)
                work = duration + setup_in + setup_out - predecessor.setup_out
                if length > best_length or (length == best_length and work >= best_work):
                    continue
                if (may_reach(successor, job_prev) or may_reach(job_next, predecessor)) and (
                    not doubtful
                    or reaches(nodes, graph.order, graph.stack, following, node.job_prev)
                    or reaches(nodes, graph.order, graph.stack, node.job_next, place)
                ):
                    continue
                best, best_length, best_work = place, length, work
    return best


@kernel
def insert(
    shop: Shop, graph: Graph, operations: Indices, done: int, count: int, solution: Solution
) -> None:
    """Place `count` operations after the first `done`; with the last, fill `solution`."""
    nodes = graph.nodes
    if done == 0:
        _start_empty(shop, graph)
    for index in range(done, done + count):
        operation = operations[index]
        attach(shop, nodes, operation, _best_place(shop, graph, operation))
        repair_order(nodes, graph.order, graph.stack, operation)
        rank = np.int64(nodes[operation].rank)
        update_times(nodes, graph.order, graph.span, rank, rank)
    if done + count == len(operations):
        store(graph, solution)
