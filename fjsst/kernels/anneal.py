"""Annealing over all operations, critical or not.

Where every machine is nearly full, the makespan falls only as work is saved all over the schedule,
which a search along one critical path does slowly. A sweep takes the schedule in time order, a
window at a time. Heads before the window and tails after it stay valid, so a move costs the same
however large the instance is.
"""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Graph, Shop
from fjsst.kernels.graph import apply_move, makespan, update_times
from fjsst.kernels.jit import inline, kernel
from fjsst.kernels.moves import Scoring, Sweep, moves_earlier, moves_later, transfers
from fjsst.kernels.rng import below, exponential
from fjsst.kernels.state import SCORE_UNIT, Scratch, Search
from fjsst.kernels.tabu import keep_if_best

_PASSES = 6  # over each window, each trying half of its operations


class AnnealingParams(NamedTuple):
    """A move costs the change in the longest path through its operation, and two weighted terms."""

    temperature: float  # in ticks
    work_weight: float  # for the processing and setup time that it adds
    excess_weight: float  # for what it adds to the makespan
    window: int  # in ranks


@inline
def _sort_by_head(graph: Graph, n: int) -> None:
    """Insertion sort, as the order is nearly sorted. Being stable, it keeps it topological."""
    nodes, order = graph.nodes, graph.order
    for rank in range(2, n + 1):
        operation, place = order[rank], rank
        head = nodes[operation].end - nodes[operation].duration
        while place > 1 and nodes[order[place - 1]].end - nodes[order[place - 1]].duration > head:
            order[place] = order[place - 1]
            nodes[order[place]].rank = place
            place -= 1
        order[place], nodes[operation].rank = operation, place


@inline
def _slide(graph: Graph, scratch: Scratch, low: int, high: int) -> None:
    """Move the span on to the ranks that follow it."""
    nodes = graph.nodes
    graph.span[0].low, graph.span[0].high = low, high
    for machine in range(len(graph.sinks)):
        sink = graph.sinks[machine]
        graph.sources[machine] = scratch.cursors[machine] = nodes[sink].machine_prev
        while nodes[sink].rank <= high:
            sink = nodes[sink].machine_next
        graph.sinks[machine] = sink
    update_times(nodes, graph.order, graph.span, low, low - 1)


@inline
def _try(
    shop: Shop,
    graph: Graph,
    search: Search,
    scratch: Scratch,
    operation: int,
    params: AnnealingParams,
) -> None:
    """Go to the best other position for `operation`, if the Metropolis rule allows its cost."""
    node, progress = graph.nodes[operation], search.progress
    # Drawing the allowance first lets the scoring skip all that exceeds it.
    allowance = params.temperature * exponential(search.rng)
    least = SCORE_UNIT * (node.end - node.duration + node.remaining + allowance)
    scoring = Scoring(int(SCORE_UNIT * params.work_weight), int(least), np.bool_(True))
    sweep = Sweep(params.window, np.int64(0))
    count, later = moves_later(shop, graph, scratch, np.int64(0), operation, sweep, scoring)
    count, earlier = moves_earlier(shop, graph, scratch, count, operation, sweep, scoring)
    count, elsewhere = transfers(shop, graph, scratch, count, operation, scoring)
    search.counts.scored += later + earlier + elsewhere
    chosen = -1
    for index in range(count):
        candidate = scratch.candidates[index]
        excess = max(candidate.estimate - progress.makespan, 0)
        cost = candidate.score + SCORE_UNIT * params.excess_weight * excess
        if cost < least:
            chosen, least = index, cost
    if chosen >= 0:
        if scratch.cursors[node.machine] == operation:
            scratch.cursors[node.machine] = node.machine_prev
        apply_move(shop, graph, operation, scratch.candidates[chosen].predecessor)
        progress.makespan = makespan(graph)


@kernel
def anneal(
    shop: Shop, graph: Graph, search: Search, scratch: Scratch, sweeps: int, params: AnnealingParams
) -> None:
    """Run whole sweeps. The best schedule is looked for between them."""
    nodes, progress, n = graph.nodes, search.progress, len(shop.job_of)
    for _ in range(sweeps):
        _sort_by_head(graph, n)
        for machine in range(shop.machines):
            graph.sinks[machine] = nodes[n + machine].machine_next
        low, high = 1, n if n <= params.window else 1 + below(search.rng, params.window)
        while low <= n:
            _slide(graph, scratch, low, high)
            progress.makespan = makespan(graph)
            for _ in range(0 if search.halt[0] else _PASSES):
                rank = low + below(search.rng, 2)
                while rank <= high:
                    _try(shop, graph, search, scratch, graph.order[rank], params)
                    rank += 1 + below(search.rng, 3)
            low, high = high + 1, min(high + params.window, n)
        graph.span[0].low = 1
        for machine in range(shop.machines):
            graph.sources[machine] = n + machine
        update_times(nodes, graph.order, graph.span, n + 1, n)
        progress.makespan = makespan(graph)
        keep_if_best(graph, search)
