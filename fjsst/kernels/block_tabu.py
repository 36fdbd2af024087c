"""Tabu search for shops without setups, on the neighbourhood N7 (Zhang et al., 2007).

Without setups, only a move that changes an end of a critical block can shorten it. So an end goes
into its block, or another operation goes to that end; and any may go to another machine. A move is
tabu if it puts two operations back into an order that a recent move has reversed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import Graph, Indices, Record, Records, Shop
from fjsst.kernels.graph import apply_move, makespan, may_reach, run_end, trace_path
from fjsst.kernels.jit import inline, kernel, larger
from fjsst.kernels.memory import expiry
from fjsst.kernels.moves import Scoring, reset_cursors, transfers
from fjsst.kernels.state import SCORE_UNIT, Scratch, Search
from fjsst.kernels.tabu import ONLY_TABU, check_patience, clear_choice, compete, keep_if_best

_CELLS = 1 << 12  # pairs that share a cell are tabu together, which is rare and harmless

Expiries = NDArray[np.int64]  # by the hash of a pair, the last iteration in which it is tabu


class _Choosing(NamedTuple):
    nodes: Records
    path: Indices
    search: Search
    choice: Record
    expiries: Expiries


def new_expiries() -> Expiries:
    return np.zeros(_CELLS, dtype=np.int64)


@kernel
def advance_blocks(
    shop: Shop,
    graph: Graph,
    search: Search,
    scratch: Scratch,
    expiries: Expiries,
    iterations: int,
    patience: int,
) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    progress, path, choice = search.progress, scratch.path, scratch.choice
    choosing = _Choosing(graph.nodes, path, search, choice, expiries)
    for _ in range(iterations):
        if progress.finished or search.halt[0]:
            return
        progress.iteration += 1
        first = path_start = trace_path(graph, progress.makespan, search.rng, path)
        clear_choice(choice)
        while first < len(path):
            last = run_end(graph.nodes, path, first)
            _score_block(choosing, first, last)
            first = last + 1
        if len(shop.option_machine) > len(path):
            _score_transfers(shop, graph, scratch, choosing, path_start)
        if choice.operation >= 0 and not search.halt[0]:
            operation, predecessor = np.uint32(choice.operation), np.uint32(choice.predecessor)
            expiries[_undoing_cell(graph.nodes, operation, predecessor)] = expiry(search)
            apply_move(shop, graph, operation, predecessor)
            progress.makespan = makespan(graph)
            keep_if_best(graph, search)
        check_patience(search, patience)


@inline
def _cell(earlier: int, later: int) -> int:
    return np.uint32((earlier * 1237 + later) & (_CELLS - 1))  # type: ignore[return-value]


@inline
def _machine_cell(nodes: Records, operation: int, machine: int) -> int:
    return _cell(operation, len(nodes) + machine)


@inline
def _undoing_cell(nodes: Records, operation: int, predecessor: int) -> int:
    """What a move gives up: its machine, or its order with the first operation that it passes."""
    node = nodes[operation]
    if nodes[predecessor].machine != node.machine:
        return _machine_cell(nodes, operation, node.machine)
    if nodes[predecessor].rank > node.rank:
        return _cell(operation, node.machine_next)
    return _cell(node.machine_prev, operation)


@inline
def _score_block(choosing: _Choosing, first: int, last: int) -> None:
    """A new front gains nothing at time 0, nor does a new back at the makespan."""
    front, back = choosing.nodes[choosing.path[first]], choosing.nodes[choosing.path[last]]
    has_head = front.end > front.duration
    if has_head:
        _score_end(choosing, first, last - first, np.bool_(True), np.bool_(False))
    if back.remaining > back.duration:
        _score_end(choosing, last, last - first, np.bool_(False), has_head)


@inline
def _around(nodes: Records, node: Record, forward: bool) -> tuple[int, int, int, int]:
    """When its job and its machine are ready, and what follows on each; mirrored if backward."""
    job_ready, machine_ready = nodes[node.job_prev].end, nodes[node.machine_prev].end
    job_rest, machine_rest = nodes[node.job_next].remaining, nodes[node.machine_next].remaining
    if forward:
        return job_ready, machine_ready, job_rest, machine_rest
    return job_rest, machine_rest, job_ready, machine_ready


@inline
def _score_end(choosing: _Choosing, end: int, others: int, forward: bool, far_done: bool) -> None:
    """The moves at one end of a block, each in constant time. The names are for the front.

    `far_done` says that the moves between the two ends have been scored from the other one.
    """
    nodes, path, step = choosing.nodes, choosing.path, 1 if forward else -1
    front = nodes[path[np.uint32(end)]]
    front_ready, free, front_rest, _ = _around(nodes, front, forward)
    # If the front goes inward: when what it has passed is done, and the longest path out of that.
    passed_end, passed_path = free, 0
    # If another goes to the front: what it passes is entered by the machine or by a job, and left
    # by the machine or by a job. These are the longest paths of the four kinds.
    machine_machine, job_machine = front.duration, front_ready + front.duration
    machine_job, job_job = machine_machine + front_rest, job_machine + front_rest
    for distance in range(1, others + 1 - far_done):
        position = end + step * distance
        node = nodes[path[np.uint32(position)]]
        ready, _, rest, behind = _around(nodes, node, forward)

        passed_end = larger(passed_end, ready) + node.duration
        passed_path = larger(passed_path, passed_end + rest)
        through = larger(passed_end, front_ready) + front.duration + larger(front_rest, behind)
        _consider_move(choosing, end, position, larger(through, passed_path))

        if distance > 1:  # else it is the same swap
            done = larger(free, ready) + node.duration
            by_job = larger(done + larger(rest, machine_job), job_job)
            by_machine = larger(done + machine_machine, job_machine) + behind
            _consider_move(choosing, position, end, larger(by_job, by_machine))

        machine_machine += node.duration
        job_machine = larger(job_machine, ready) + node.duration
        machine_job = larger(machine_job, machine_machine + rest)
        job_job = larger(job_job, job_machine + rest)


@inline
def _consider_move(choosing: _Choosing, source: int, target: int, estimate: int) -> None:
    """The operation at position `source` of the path would pass all up to that at `target`."""
    nodes, path, search, choice, expiries = choosing
    if SCORE_UNIT * estimate > choice.score:
        return
    operation, passed, until = path[np.uint32(source)], path[np.uint32(target)], 0
    if source < target:
        if may_reach(nodes[nodes[operation].job_next], nodes[passed]):
            return
        predecessor = passed
        for position in range(source + 1, target + 1):
            until = larger(until, expiries[_cell(path[np.uint32(position)], operation)])
    else:
        if may_reach(nodes[passed], nodes[nodes[operation].job_prev]):
            return
        predecessor = nodes[passed].machine_prev
        for position in range(target, source):
            until = larger(until, expiries[_cell(operation, path[np.uint32(position)])])
    score = SCORE_UNIT * estimate if _is_allowed(search, estimate, until) else ONLY_TABU
    compete(search, choice, score, operation, predecessor)


@inline
def _is_allowed(search: Search, estimate: int, until: int) -> bool:
    return (until < search.progress.iteration) | (estimate < search.progress.best_makespan)


@inline
def _score_transfers(
    shop: Shop, graph: Graph, scratch: Scratch, choosing: _Choosing, path_start: int
) -> None:
    nodes, path, search, choice, expiries = choosing
    reset_cursors(graph, scratch)
    for position in range(path_start, len(path)):
        operation = path[np.uint32(position)]
        if shop.option_start[operation + 1] - shop.option_start[operation] == 1 or search.halt[0]:
            continue
        scoring = Scoring(search.params.work_weight, choice.score, np.bool_(True))
        count, _ = transfers(shop, graph, scratch, np.int64(0), operation, scoring)
        for index in range(count):
            candidate = scratch.candidates[np.uint32(index)]
            until = expiries[_machine_cell(nodes, operation, nodes[candidate.predecessor].machine)]
            score = candidate.score if _is_allowed(search, candidate.estimate, until) else ONLY_TABU
            compete(search, choice, score, operation, candidate.predecessor)
