"""TS and TS_2OPT, the paper's two tabu searches.

An iteration follows the four steps with which section 4 of the paper generates a neighbourhood:

1. the solution graph (graph.py),
2. its critical path, broken into runs on one machine,
3. TS_2OPT only: each run's interior ordered by 2-opt, which makes it a block (ordering.py),
4. the golf neighbourhood (moves.py); TS_2OPT leaves out what Theorem 1 eliminates.

It then makes the best move that is not tabu (memory.py).
"""

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Record, Records, Shop
from fjsst.kernels.graph import apply_move, makespan, run_end, store, trace_path
from fjsst.kernels.jit import inline, kernel
from fjsst.kernels.memory import is_tabu, remember
from fjsst.kernels.moves import Scoring, Sweep, moves_earlier, moves_later, reset_cursors, transfers
from fjsst.kernels.ordering import order_run
from fjsst.kernels.rng import below
from fjsst.kernels.state import ORDER_NONE, Scratch, Search

ALLOWED, TABU, ASPIRATED = range(3)

# Each iteration draws a critical path anew, so one without a move does not end the search.
_IDLE_LIMIT = 32
ONLY_TABU = NEVER - 1  # the score shared by tabu moves: one is drawn if nothing else is left


@kernel
def begin(graph: Graph, search: Search) -> None:
    """Start from what `graph` holds, with an empty tabu list. Counts and the iteration run on."""
    progress, kept = search.progress, search.tabu_list.kept
    progress.makespan = progress.best_makespan = makespan(graph)
    progress.best_iteration, kept.start = progress.iteration, kept.stop
    progress.idle, progress.finished = 0, progress.makespan <= search.params.target
    store(graph, search.best)


@kernel
def advance(shop: Shop, graph: Graph, search: Search, scratch: Scratch, iterations: int) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    for _ in range(iterations):
        if search.progress.finished or search.halt[0]:
            return
        search.progress.iteration += 1
        path_start = find_blocks(shop, graph, search, scratch)
        _search_neighbourhood(shop, graph, search, scratch, path_start)
        if search.halt[0]:
            return  # the choice may have been cut short
        make_chosen_move(shop, graph, search, scratch.choice)


@inline
def find_blocks(shop: Shop, graph: Graph, search: Search, scratch: Scratch) -> int:
    """Steps 2 and 3: leave a critical path in `scratch.path`, and return where it starts."""
    path = scratch.path
    path_start = trace_path(graph, search.progress.makespan, search.rng, path)
    if search.params.block_order == ORDER_NONE:
        return path_start
    reorderings, first = search.counts.reorderings, path_start
    while first < len(path):
        last = run_end(graph.nodes, path, first)
        if last - first > 2:
            order_run(shop, graph, search, scratch, first, last)
        first = last + 1
    # A replay could not repeat an ordering that was cut short.
    if search.counts.reorderings == reorderings or search.halt[0]:
        return path_start
    keep_if_best(graph, search)
    return trace_path(graph, search.progress.makespan, search.rng, path)


@inline
def _search_neighbourhood(
    shop: Shop, graph: Graph, search: Search, scratch: Scratch, path_start: int
) -> None:
    """Step 4: score each critical operation's moves and transfers, and choose among them."""
    nodes, path, counts = graph.nodes, scratch.path, search.counts
    clear_choice(scratch.choice)
    reset_cursors(graph, scratch)
    first, last = 0, path_start - 1
    for position in range(path_start, len(path)):
        if search.halt[0]:
            return
        if position > last:
            first, last = position, run_end(nodes, path, position)
        operation = path[position]
        later, earlier = sweeps_in_block(position - first, last - position, search.params)
        scoring = Scoring(search.params.work_weight, scratch.choice.score, np.bool_(False))

        count, walked = moves_later(shop, graph, scratch, np.int64(0), operation, later, scoring)
        counts.scored += max(walked - later.skipped, 0)
        counts.eliminated += min(walked, later.skipped)

        count, walked = moves_earlier(shop, graph, scratch, count, operation, earlier, scoring)
        counts.scored += max(walked - earlier.skipped, 0)
        counts.eliminated += max(min(walked, earlier.skipped) - 1, 0)

        count, walked = transfers(shop, graph, scratch, count, operation, scoring)
        counts.scored += walked

        for index in range(count):
            consider(search, nodes, scratch.candidates[np.uint32(index)], scratch.choice)


@inline
def sweeps_in_block(behind: int, ahead: int, params: Record) -> tuple[Sweep, Sweep]:
    """The later and the earlier positions of an operation with so many others around it."""
    if behind and ahead and not params.interior_moves:
        # Theorem 1: no other order of the interior is better, so it has to leave the interior.
        return Sweep(ahead, ahead - 1), Sweep(behind, max(behind - 1, 1))
    # One position earlier is the same swap as its predecessor going one later.
    return Sweep(ahead, np.int64(0)), Sweep(behind, np.int64(1))


@inline
def tabu_status(search: Search, nodes: Records, candidate: Record) -> int:
    """A tabu move is aspirated, and so allowed after all, if it promises a new best."""
    if not is_tabu(search, nodes, candidate.operation, candidate.predecessor):
        return ALLOWED
    return ASPIRATED if candidate.estimate < search.progress.best_makespan else TABU


@inline
def clear_choice(choice: Record) -> None:
    choice.score, choice.operation = NEVER, -1


@inline
def consider(search: Search, nodes: Records, candidate: Record, choice: Record) -> None:
    if candidate.score > choice.score:
        return
    score = ONLY_TABU if tabu_status(search, nodes, candidate) == TABU else candidate.score
    compete(search, choice, score, candidate.operation, candidate.predecessor)


@inline
def compete(search: Search, choice: Record, score: int, operation: int, predecessor: int) -> None:
    """Let a move compete with the one chosen so far; a draw settles ties."""
    if score > choice.score:
        return
    choice.ties = choice.ties + 1 if score == choice.score else 1
    choice.score = score
    if below(search.rng, choice.ties) == 0:
        choice.operation, choice.predecessor = operation, predecessor


@inline
def make_chosen_move(shop: Shop, graph: Graph, search: Search, choice: Record) -> None:
    """Make the move, if there is one, and see whether the search is finished."""
    progress = search.progress
    progress.idle += 1
    if choice.operation >= 0:
        operation, predecessor = np.uint32(choice.operation), np.uint32(choice.predecessor)
        remember(search, graph.nodes, operation, predecessor)
        apply_move(shop, graph, operation, predecessor)
        progress.idle, progress.makespan = 0, makespan(graph)
        keep_if_best(graph, search)
    reached = progress.best_makespan <= search.params.target
    progress.finished = reached or progress.idle >= _IDLE_LIMIT


@inline
def check_patience(search: Search, patience: int) -> None:
    """Finish at the target, or once so many iterations have brought no new best."""
    progress = search.progress
    reached = progress.best_makespan <= search.params.target
    progress.finished |= reached | (progress.iteration - progress.best_iteration >= patience)


@inline
def keep_if_best(graph: Graph, search: Search) -> None:
    progress, log = search.progress, search.improvements
    if progress.makespan < progress.best_makespan:
        progress.best_makespan, progress.best_iteration = progress.makespan, progress.iteration
        store(graph, search.best)
        log.used.rows = min(log.used.rows + 1, len(log.rows))
        row = log.rows[log.used.rows - 1]
        row.iteration, row.makespan = progress.iteration, progress.makespan
