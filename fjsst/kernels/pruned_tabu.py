"""The tabu search that improves the memetic search's children. It is not bound to the paper.

It is TS with a wider neighbourhood, in which an operation may leave its block, and with pruning:
it passes over moves that look hopeless or change nothing, and scores only a part of a long path.
"""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Graph, Record, Records, Shop
from fjsst.kernels.graph import trace_path
from fjsst.kernels.jit import inline, kernel
from fjsst.kernels.moves import Scoring, Sweep, moves_earlier, moves_later, reset_cursors, transfers
from fjsst.kernels.rng import below
from fjsst.kernels.state import SCORE_UNIT, Scratch, Search
from fjsst.kernels.tabu import check_patience, clear_choice, consider, make_chosen_move


class PruningParams(NamedTuple):
    max_path_operations: int  # scored in an iteration: fewer give quicker but poorer moves
    patience: int  # stop after this many iterations without a new best


@kernel
def advance_pruned(
    shop: Shop,
    graph: Graph,
    search: Search,
    scratch: Scratch,
    iterations: int,
    pruning: PruningParams,
) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    progress = search.progress
    for _ in range(iterations):
        if progress.finished or search.halt[0]:
            return
        progress.iteration += 1
        path_start = trace_path(graph, progress.makespan, search.rng, scratch.path)
        _search_neighbourhood(shop, graph, search, scratch, path_start, pruning.max_path_operations)
        if search.halt[0]:
            return
        make_chosen_move(shop, graph, search, scratch.choice)
        check_patience(search, pruning.patience)


@inline
def _search_neighbourhood(
    shop: Shop, graph: Graph, search: Search, scratch: Scratch, path_start: int, most: int
) -> None:
    nodes, path = graph.nodes, scratch.path
    clear_choice(scratch.choice)
    reset_cursors(graph, scratch)
    start, stop = path_start, len(path)
    if stop - start > most:
        # Letting the part overhang the ends gives every operation the same chance.
        drawn = start + 1 + below(search.rng, stop - start + most - 1)
        start, stop = max(start, drawn - most), min(stop, drawn)
    for position in range(start, stop):
        if search.halt[0]:
            return
        operation = path[position]
        # One position earlier is the same swap as a critical predecessor going one later.
        in_block = position > path_start and nodes[operation].machine_prev == path[position - 1]
        later, earlier = Sweep(len(path), np.int64(0)), Sweep(len(path), np.int64(in_block))
        scoring = Scoring(search.params.work_weight, scratch.choice.score, np.bool_(True))
        count, ahead = moves_later(shop, graph, scratch, np.int64(0), operation, later, scoring)
        count, behind = moves_earlier(shop, graph, scratch, count, operation, earlier, scoring)
        count, elsewhere = transfers(shop, graph, scratch, count, operation, scoring)
        search.counts.scored += ahead + max(behind - earlier.skipped, 0) + elsewhere
        for index in range(count):
            candidate = scratch.candidates[np.uint32(index)]
            if not _changes_nothing(nodes, candidate, search.progress.makespan):
                consider(search, nodes, candidate, scratch.choice)


@inline
def _changes_nothing(nodes: Records, candidate: Record, makespan: int) -> bool:
    """Equal setups, as within a family, allow endless shuffles that would hold the search."""
    return (
        candidate.estimate == makespan
        and candidate.score == SCORE_UNIT * makespan
        and nodes[candidate.predecessor].machine == nodes[candidate.operation].machine
    )
