"""Tabu search on the critical paths of the jobs that cost something, such as the late ones.

An iteration estimates the moves of those paths, times the most promising few, and makes the best.
"""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Indices, Records, Shop
from fjsst.kernels.forward.arrays import (
    KEPT,
    MAKESPAN,
    TRIAL,
    Goal,
    Integers,
    Rules,
    Timeline,
    Walk,
)
from fjsst.kernels.forward.estimates import COST, Tails, find_floors, update_tails
from fjsst.kernels.forward.goal import cost_of_change, is_better, is_reached, keep_if_best
from fjsst.kernels.forward.lanes import LANES
from fjsst.kernels.forward.moves import Move, new_mark, new_move, shift, undo, waits_for_machine
from fjsst.kernels.forward.neighbourhood import (
    Selection,
    moves_earlier,
    moves_later,
    tabu_slot,
    transfers,
)
from fjsst.kernels.forward.timing import keep, sort_by_head, time_trial
from fjsst.kernels.jit import inline, kernel
from fjsst.kernels.rng import Rng, below

_SORTING_INTERVAL = 16  # iterations; a list in order of time gives better estimates


class TabuParams(NamedTuple):
    tenure: int  # a move may not be undone for this many iterations, or up to twice as many
    patience: int  # stop after this many iterations without a new best
    max_path_operations: int  # no further path is traced once this many operations are on them


class TabuMemory(NamedTuple):
    tabu_until: Integers  # a power of two of cells
    shortlist: Records  # CANDIDATE: a longer one corrects more estimates, in slower iterations
    critical: Indices  # (n,) scratch


@kernel
def search_tabu(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    goal: Goal,
    walk: Walk,
    tails: Tails,
    memory: TabuMemory,
    params: TabuParams,
    iterations: int,
) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    progress, last_rank = walk.progress, len(timeline.order) - 1
    stale = last_rank
    for _ in range(iterations):
        if walk.halt[0] or is_reached(goal, walk):
            return
        if progress.iteration - progress.best_iteration >= params.patience:
            return
        progress.iteration += 1
        if progress.iteration % _SORTING_INTERVAL == 0:
            sort_by_head(shop, rules, timeline)
            stale = last_rank
        update_tails(shop, rules, timeline, tails, stale if rules.plain else last_rank)

        mark = new_mark(timeline)
        count = _trace_paths(rules, timeline, tails, memory, params, walk.rng, mark)
        aspiration = cost_of_change(goal, timeline.values[KEPT], walk.best_values)
        selection = Selection(memory.shortlist, memory.tabu_until, progress.iteration, aspiration)
        for index in range(len(memory.shortlist)):
            memory.shortlist[index].estimate = np.inf
        for index in range(count):
            operation = memory.critical[index]
            find_floors(timeline, tails, len(rules.frozen), operation)
            moves_later(shop, rules, timeline, goal, tails, selection, operation, mark)
            moves_earlier(shop, rules, timeline, goal, tails, selection, operation)
            transfers(shop, rules, timeline, goal, tails, selection, operation)

        chosen, stale = _best_of_shortlist(shop, rules, timeline, goal, walk, memory), -1
        if chosen >= 0:
            candidate = memory.shortlist[chosen]
            move = new_move(
                timeline, candidate.operation, candidate.operation, candidate.predecessor
            )
            until = progress.iteration + params.tenure + below(walk.rng, params.tenure + 1)
            _remember(timeline, memory.tabu_until, move, until)
            low, stale = shift(shop, timeline, move)
            keep(shop, rules, timeline, low)
            keep_if_best(goal, timeline, walk)


@inline
def _trace_paths(
    rules: Rules,
    timeline: Timeline,
    tails: Tails,
    memory: TabuMemory,
    params: TabuParams,
    rng: Rng,
    mark: int,
) -> int:
    """List and mark the critical paths to random ends that cost something; return their size."""
    nodes, n, lanes = timeline.nodes, len(timeline.order), len(tails.job_of_lane)
    count, lane = 0, below(rng, lanes)
    for _ in range(lanes):
        lane = lane + 1 if lane + 1 < lanes else 0
        if tails.lanes[COST, lane // LANES, lane % LANES] <= 0:
            continue
        job = tails.job_of_lane[lane]
        operation = rules.jobs[job].last if job >= 0 else _last_to_end(timeline, rng)
        while operation < n and timeline.marks[operation] != mark:
            node = nodes[operation]
            if node.rank < len(rules.frozen):
                break
            timeline.marks[operation], memory.critical[count] = mark, operation
            count += 1
            operation = (
                node.machine_prev if waits_for_machine(timeline, operation) else node.job_prev
            )
        if count >= params.max_path_operations:
            break
    return count


@inline
def _last_to_end(timeline: Timeline, rng: Rng) -> int:
    """The last operation of a random one of the machines that decide the makespan."""
    n = len(timeline.order)
    last, ties = np.uint32(n), 0
    for sink in range(n, n + len(timeline.machines)):
        if timeline.nodes[sink].head == timeline.values[KEPT, MAKESPAN]:
            ties += 1
            if below(rng, ties) == 0:
                last = timeline.nodes[sink].machine_prev
    return last  # type: ignore[return-value]


@inline
def _best_of_shortlist(
    shop: Shop, rules: Rules, timeline: Timeline, goal: Goal, walk: Walk, memory: TabuMemory
) -> int:
    """Time the candidates until none can be better; return the best one's index, or -1."""
    chosen, least, values = -1, np.inf, timeline.values
    for index in range(len(memory.shortlist)):
        candidate = memory.shortlist[index]
        if candidate.estimate >= least:
            break
        move = new_move(timeline, candidate.operation, candidate.operation, candidate.predecessor)
        low, high = shift(shop, timeline, move)
        time_trial(shop, rules, timeline, low)
        undo(shop, timeline, move, low, high)
        cost = cost_of_change(goal, values[KEPT], values[TRIAL])
        if cost < least and (
            not candidate.is_tabu or is_better(goal, values[TRIAL], walk.best_values)
        ):
            chosen, least = index, cost
    return chosen


@inline
def _remember(timeline: Timeline, tabu_until: Integers, move: Move, until: int) -> None:
    """Make tabu the machine that an operation leaves, or its old order with those it passes."""
    nodes, n, operation = timeline.nodes, len(timeline.order), move.first
    node = nodes[operation]
    if nodes[move.predecessor].machine != node.machine:
        tabu_until[tabu_slot(tabu_until, operation, np.uint32(n + node.machine))] = until
    elif move.predecessor < n and nodes[move.predecessor].rank > node.rank:
        other = node.machine_next
        while other != move.successor:
            tabu_until[tabu_slot(tabu_until, operation, other)] = until
            other = nodes[other].machine_next
    else:
        other = move.successor
        while other != operation:
            tabu_until[tabu_slot(tabu_until, other, operation)] = until
            other = nodes[other].machine_next
