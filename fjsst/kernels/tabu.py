"""The tabu search behind TS, TS_2OPT and the memetic search."""

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Records, Shop
from fjsst.kernels.graph import apply_move, makespan, run_end, store, trace_path
from fjsst.kernels.jit import inline, kernel, routine
from fjsst.kernels.memory import is_tabu, remember
from fjsst.kernels.moves import moves_earlier, moves_later, transfers
from fjsst.kernels.ordering import order_run
from fjsst.kernels.rng import below
from fjsst.kernels.state import (
    ALLOWED,
    ASPIRATED,
    ELIMINATED,
    ORDER_NONE,
    SCORE_UNIT,
    TABU,
    Scratch,
    Search,
)

# Each iteration draws a critical path anew, so one without a move does not end the search.
_IDLE_LIMIT = 32
_ONLY_TABU = NEVER - 1  # the score shared by tabu moves: one is drawn if nothing else is left


@inline
def _changes_nothing(state: Records, nodes: Records, candidate: Records) -> bool:
    """Equal setups, as within a family, allow endless shuffles that would hold the search."""
    same_machine = nodes[candidate.before].machine == nodes[candidate.operation].machine
    same_work = candidate.score == SCORE_UNIT * candidate.estimate
    return same_machine and same_work and candidate.estimate == state.makespan


@inline
def _choose(search: Search, nodes: Records, candidates: Records, start: int, stop: int) -> None:
    """Let these candidates compete with the one chosen so far; a draw settles ties."""
    state = search.state[0]
    threshold = NEVER if state.recording else state.chosen_score
    for index in range(start, stop):
        candidate = candidates[np.uint32(index)]
        score = candidate.score
        if score > threshold:
            continue
        if state.pruning and _changes_nothing(state, nodes, candidate):
            continue
        candidate.status = ALLOWED
        if is_tabu(search, nodes, candidate.operation, candidate.before):
            candidate.status = ASPIRATED
            if candidate.estimate >= state.best_makespan:
                candidate.status, score = TABU, _ONLY_TABU
        if score > state.chosen_score:
            continue
        state.chosen_ties = state.chosen_ties + 1 if score == state.chosen_score else 1
        if below(search.rng, state.chosen_ties) == 0:
            state.chosen_operation, state.chosen_before = candidate.operation, candidate.before
        state.chosen_score = score
        threshold = NEVER if state.recording else score


@inline
def _eliminate(state: Records, candidates: Records, start: int, inside: int) -> None:
    """Count the moves that stay inside an interior. A recording has them, from `start` on."""
    state.eliminated += max(inside, 0)
    for index in range(start, start + inside * state.recording):
        candidates[index].score, candidates[index].status = NEVER + 1, ELIMINATED
        state.scored -= 1


@routine
def _select_move(shop: Shop, graph: Graph, search: Search, scratch: Scratch) -> None:
    """Score the neighbourhood of the current path, and leave the choice in the state."""
    state, nodes, path = search.state[0], graph.nodes, scratch.path
    candidates, weight, overshoot = scratch.candidates, state.work_weight, state.overshoot
    state.chosen_score, state.chosen_operation = NEVER, -1
    for machine in range(len(scratch.cursors)):
        scratch.cursors[machine] = graph.sources[machine]
    start_at, stop_at = state.path_start, len(path)
    if stop_at - start_at > state.stretch:
        # Letting it overhang the ends gives every operation the same chance.
        drawn = start_at + 1 + below(search.rng, stop_at - start_at + state.stretch - 1)
        start_at, stop_at = max(start_at, drawn - state.stretch), min(stop_at, drawn)
    count, first, last = 0, 0, state.path_start - 1
    for position in range(start_at, stop_at):
        while position > last:
            first, last = last + 1, run_end(nodes, path, last + 1)
        operation, ahead, behind = path[position], last - position, position - first
        restricted = not state.interior_moves and ahead > 0 and behind > 0
        unscored = restricted and not state.recording
        threshold = NEVER if state.recording else state.chosen_score
        scoring, unseen = (weight, threshold, state.pruning != 0), count
        skipped = ahead - 1 if unscored else 0
        sweep = (ahead + overshoot, skipped, scoring)
        count, walked = moves_later(shop, graph, scratch, count, operation, sweep)
        state.scored += max(walked - skipped, 0)
        if restricted:
            _eliminate(state, candidates, unseen, min(walked, ahead - 1))
        # One place earlier is the same swap as its predecessor going one place later.
        skipped = max(behind - 1, 1) if unscored else min(behind, 1)
        start, sweep = count, (behind + overshoot, skipped, scoring)
        count, walked = moves_earlier(shop, graph, scratch, count, operation, sweep)
        state.scored += max(walked - skipped, 0)
        if restricted:
            _eliminate(state, candidates, start, min(walked, behind - 1) - 1)
        count, walked = transfers(shop, graph, scratch, count, operation, scoring)
        state.scored += walked
        _choose(search, nodes, candidates, unseen, count)
        if not state.recording or count + 2 * len(nodes) > len(candidates):
            count = unseen  # only a recording keeps them, while it has room
        if search.halt[0]:
            break
    state.candidates = count


@inline
def _order_blocks(shop: Shop, graph: Graph, search: Search, scratch: Scratch) -> bool:
    """Order every run of the current path; return whether anything changed."""
    state = search.state[0]
    reorderings, first = state.reorderings, state.path_start
    while first < len(scratch.path):
        last = run_end(graph.nodes, scratch.path, first)
        if last - first > 2:
            order_run(shop, graph, search, scratch, first, last)
        first = last + 1
    return state.reorderings > reorderings


@inline
def keep_if_best(graph: Graph, search: Search) -> None:
    state = search.state[0]
    if state.makespan < state.best_makespan:
        state.best_makespan, state.best_iteration = state.makespan, state.iteration
        store(graph, search.best)
        row = min(state.improvements, len(search.improvements) - 1)
        search.improvements[row, 0], search.improvements[row, 1] = state.iteration, state.makespan
        state.improvements = row + 1


@kernel
def begin(graph: Graph, search: Search) -> None:
    """Start from what `graph` holds, with an empty memory. Totals and the iteration run on."""
    state = search.state[0]
    state.makespan = state.best_makespan = makespan(graph)
    state.best_iteration, state.first_arc = state.iteration, state.arcs
    state.idle, state.finished = 0, state.makespan <= state.target
    store(graph, search.best)


@kernel
def advance(shop: Shop, graph: Graph, search: Search, scratch: Scratch, iterations: int) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    state, nodes = search.state[0], graph.nodes
    for _ in range(iterations):
        if state.finished or search.halt[0]:
            return
        state.iteration += 1
        state.candidates = state.exchanges = 0
        state.path_start = trace_path(graph, state.makespan, search.rng, scratch.path)
        if state.block_order != ORDER_NONE and _order_blocks(shop, graph, search, scratch):
            if search.halt[0]:
                return  # a replay could not repeat an ordering that was cut short
            keep_if_best(graph, search)
            state.path_start = trace_path(graph, state.makespan, search.rng, scratch.path)
        _select_move(shop, graph, search, scratch)
        if search.halt[0]:
            return
        state.idle += 1
        if state.chosen_operation >= 0:
            operation, before = np.uint32(state.chosen_operation), np.uint32(state.chosen_before)
            state.idle, state.left_before = 0, nodes[operation].machine_prev
            remember(search, nodes, operation, before)
            apply_move(shop, graph, operation, before)
            state.makespan = makespan(graph)
            keep_if_best(graph, search)
        state.finished = (
            state.best_makespan <= state.target
            or state.idle >= _IDLE_LIMIT
            or state.iteration - state.best_iteration >= state.patience
        )
