"""The golf neighbourhood of a critical operation, estimated for all jobs' ends at once.

Each function offers its moves to a short list of the most promising, which are then timed. All
need `find_floors` to have run for the operation.
"""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Record, Records, Shop
from fjsst.kernels.forward.arrays import KEPT, SETUP, WORK, Goal, Integers, Rules, Timeline
from fjsst.kernels.forward.estimates import (
    BEHIND,
    FLOOR,
    PASSED,
    Tails,
    cost_of_ends,
    elapsed,
    lag_after,
    through,
)
from fjsst.kernels.forward.lanes import maximum, read, spread, write
from fjsst.kernels.forward.moves import is_frozen, last_before, waits_for_machine
from fjsst.kernels.forward.timing import job_ready
from fjsst.kernels.graph import setup_between, setup_row
from fjsst.kernels.jit import inline, larger

CANDIDATE = np.dtype(
    [
        ("estimate", np.float64),
        ("operation", np.uint32),
        ("predecessor", np.uint32),
        ("is_tabu", np.bool_),
    ],
    align=True,
)

_TRANSFER_POSITIONS = 8  # tried on another machine: more find a place in a longer queue


class Selection(NamedTuple):
    """The state of choosing a move."""

    shortlist: Records  # CANDIDATE, by rising estimate
    tabu_until: Integers  # a hash table, see `tabu_slot`
    iteration: int
    aspiration: float  # a tabu move is listed only if its estimate is below this


@inline
def tabu_slot(tabu_until: Integers, operation: int, node: int) -> int:
    """The cell for `operation` coming before the operation `node`, or onto the machine `node`."""
    code = (np.uint64(operation) << np.uint64(20)) + np.uint64(node)
    mixed = (code * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(40)
    return mixed & np.uint64(len(tabu_until) - 1)  # type: ignore[return-value]


@inline
def _is_tabu(selection: Selection, operation: int, node: int) -> bool:
    until = selection.tabu_until[tabu_slot(selection.tabu_until, operation, node)]
    return bool(until >= selection.iteration)


@inline
def _offer(
    selection: Selection, operation: int, predecessor: int, estimate: float, is_tabu: bool
) -> None:
    shortlist, place = selection.shortlist, len(selection.shortlist) - 1
    if estimate >= shortlist[place].estimate or (is_tabu and estimate >= selection.aspiration):
        return
    while place > 0 and estimate < shortlist[place - 1].estimate:
        shortlist[place] = shortlist[place - 1]
        place -= 1
    candidate = shortlist[place]
    candidate.estimate, candidate.is_tabu = estimate, is_tabu
    candidate.operation, candidate.predecessor = operation, predecessor


@inline
def _may_reach(timeline: Timeline, source: int, target: int) -> bool:
    """False proves that no path leads from the one node to the other."""
    nodes, n = timeline.nodes, len(timeline.order)
    in_turn = (nodes[source].rank < nodes[target].rank) & (
        timeline.ends[KEPT, source] <= nodes[target].head
    )
    return (source < n) & (target < n) & (in_turn | (source == target))


@inline
def _leaving(shop: Shop, timeline: Timeline, node: Record) -> tuple[int, int]:
    """The setup between an operation's neighbours once it is gone, and the setup time saved."""
    old_next = timeline.nodes[node.machine_next]
    closing = setup_between(shop, timeline.nodes[node.machine_prev], old_next)
    return closing, node.setup_in + old_next.setup_in - closing


@inline
def moves_later(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    goal: Goal,
    tails: Tails,
    selection: Selection,
    operation: int,
    critical: int,
) -> None:
    """Positions after those that wait for it, while they have the mark `critical`."""
    nodes, node, n = timeline.nodes, timeline.nodes[operation], len(timeline.order)
    lanes, groups = tails.lanes, tails.lanes.shape[1]
    closing, saved = _leaving(shop, timeline, node)
    duration, lag = (
        elapsed(timeline, operation),
        lag_after(shop, rules, timeline, operation, node.machine),
    )
    for group in range(groups):
        write(lanes, PASSED, group, read(lanes, FLOOR, group))
    other, free = node.machine_next, timeline.ends[KEPT, node.machine_prev] + closing
    is_tabu = False
    while other < n and timeline.marks[other] == critical and waits_for_machine(timeline, other):
        if _may_reach(timeline, node.job_next, other):
            return
        passed, following = nodes[other], nodes[nodes[other].machine_next]
        other_end = larger(free, passed.ready) + elapsed(timeline, other)
        other_ready = other_end + lag_after(shop, rules, timeline, other, node.machine)
        setup_in, setup_out = (
            setup_between(shop, passed, node),
            setup_between(shop, node, following),
        )
        end = larger(node.ready, other_end + setup_in) + duration
        added = setup_in + setup_out - following.setup_in - saved
        estimate = (goal.weights[SETUP] + goal.weights[WORK]) * added
        for group in range(groups):
            ends = maximum(
                read(lanes, PASSED, group), through(tails, passed.job_next, other_ready, group)
            )
            write(lanes, PASSED, group, ends)
            ends = maximum(ends, through(tails, node.job_next, end + lag, group))
            ends = maximum(ends, through(tails, passed.machine_next, end + setup_out, group))
            estimate += cost_of_ends(tails, ends, group)
        is_tabu |= _is_tabu(selection, other, operation)
        _offer(selection, operation, other, estimate, is_tabu)
        other, free = passed.machine_next, other_end + following.setup_in


@inline
def moves_earlier(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    goal: Goal,
    tails: Tails,
    selection: Selection,
    operation: int,
) -> None:
    """Positions before those that it waits for."""
    nodes, node, n = timeline.nodes, timeline.nodes[operation], len(timeline.order)
    lanes, groups = tails.lanes, tails.lanes.shape[1]
    closing, saved = _leaving(shop, timeline, node)
    duration, lag = (
        elapsed(timeline, operation),
        lag_after(shop, rules, timeline, operation, node.machine),
    )
    for group in range(groups):
        write(lanes, PASSED, group, read(lanes, FLOOR, group))
        write(lanes, BEHIND, group, through(tails, node.machine_next, closing, group))
    waiting, other, is_tabu = operation, node.machine_prev, False
    while other < n and waits_for_machine(timeline, waiting):
        if is_frozen(timeline, len(rules.frozen), other) or _may_reach(
            timeline, other, node.job_prev
        ):
            return
        passed = nodes[other]
        predecessor = passed.machine_prev
        other_lag = lag_after(shop, rules, timeline, other, node.machine)
        setup_in = setup_between(shop, nodes[predecessor], node)
        setup_out = setup_between(shop, node, passed)
        end = larger(node.ready, timeline.ends[KEPT, predecessor] + setup_in) + duration
        added = setup_in + setup_out - passed.setup_in - saved
        estimate = (goal.weights[SETUP] + goal.weights[WORK]) * added
        for group in range(groups):
            remaining = spread(elapsed(timeline, other)) + maximum(
                read(lanes, BEHIND, group), through(tails, passed.job_next, other_lag, group)
            )
            write(lanes, BEHIND, group, remaining + spread(passed.setup_in))
            ends = maximum(read(lanes, PASSED, group), spread(passed.ready) + remaining)
            write(lanes, PASSED, group, ends)
            ends = maximum(ends, through(tails, node.job_next, end + lag, group))
            ends = maximum(ends, spread(end + setup_out) + remaining)
            estimate += cost_of_ends(tails, ends, group)
        is_tabu |= _is_tabu(selection, operation, other)
        if waiting != operation:  # else it is the same swap as its predecessor going later
            _offer(selection, operation, predecessor, estimate, is_tabu)
        waiting, other = other, predecessor


@inline
def transfers(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    goal: Goal,
    tails: Tails,
    selection: Selection,
    operation: int,
) -> None:
    """Positions on its other eligible machines, from when its job is ready on."""
    nodes, node, n = timeline.nodes, timeline.nodes[operation], len(timeline.order)
    lanes, groups, kept_ends = tails.lanes, tails.lanes.shape[1], timeline.ends[KEPT]
    if shop.option_start[operation + 1] - shop.option_start[operation] == 1:
        return
    closing, saved = _leaving(shop, timeline, node)
    next_head = larger(nodes[node.machine_next].ready, kept_ends[node.machine_prev] + closing)
    for group in range(groups):
        left_behind = through(tails, node.machine_next, next_head, group)
        write(lanes, PASSED, group, maximum(left_behind, read(lanes, FLOOR, group)))
    for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
        machine, duration = shop.option_machine[option], shop.option_duration[option]
        if machine == node.machine:
            continue
        row, lag = (
            setup_row(shop, machine, operation),
            lag_after(shop, rules, timeline, operation, machine),
        )
        ready = job_ready(shop, rules, timeline, node.job_prev, kept_ends[node.job_prev], machine)
        is_tabu = _is_tabu(selection, operation, np.uint32(n + machine))
        predecessor = last_before(timeline, machine, np.int64(node.rank))
        while kept_ends[predecessor] > ready and not is_frozen(
            timeline, len(rules.frozen), predecessor
        ):
            predecessor = nodes[predecessor].machine_prev
        for _ in range(_TRANSFER_POSITIONS):
            if _may_reach(timeline, node.job_next, predecessor):
                break
            successor = nodes[predecessor].machine_next
            setup_in = setup_between(shop, nodes[predecessor], node)
            setup_out = shop.setups[np.uint32(row + nodes[successor].setup_column)]
            end = larger(ready, kept_ends[predecessor] + setup_in) + duration
            added = setup_in + setup_out - nodes[successor].setup_in - saved
            estimate = goal.weights[SETUP] * added
            estimate += goal.weights[WORK] * (added + duration - node.duration)
            for group in range(groups):
                ends = maximum(
                    through(tails, node.job_next, end + lag, group),
                    through(tails, successor, end + setup_out, group),
                )
                estimate += cost_of_ends(tails, maximum(ends, read(lanes, PASSED, group)), group)
            if not _may_reach(timeline, successor, node.job_prev):
                _offer(selection, operation, predecessor, estimate, is_tabu)
            if successor >= n:
                break
            predecessor = successor
