"""Annealing on exact times, for any goal. It moves single operations and whole segments.

Most moves are turned down untimed, by a first-order estimate: the setups that they add, and the
delay that they cause times the price of delay there.
"""

import numpy as np

from fjsst.kernels.arrays import FORBIDDEN, NEVER, Records, Shop
from fjsst.kernels.forward.arrays import (
    DISTANCE,
    FLOW,
    FORBIDDEN_CHANGES,
    KEPT,
    LATE,
    MACHINE_ENDS,
    MAKESPAN,
    SETUP,
    TARDINESS,
    TRIAL,
    WORK,
    Goal,
    Rules,
    Timeline,
    Walk,
)
from fjsst.kernels.forward.goal import (
    cost_of_change,
    is_reached,
    keep_if_best,
    keeps_earlier_levels,
)
from fjsst.kernels.forward.moves import (
    Move,
    is_frozen,
    last_before,
    new_move,
    shift,
    undo,
    waits_for_machine,
)
from fjsst.kernels.forward.timing import duration_on, keep, sort_by_head, time_trial
from fjsst.kernels.graph import setup_between, setup_row
from fjsst.kernels.jit import inline, kernel, routine
from fjsst.kernels.rng import Rng, below, exponential

PRICE = np.dtype(
    [
        ("delay", np.float64),  # what a tick more of the node costs, along the critical paths
        ("run", np.int64),  # the first of the neighbours that wait for each other up to it
    ],
    align=True,
)

# An iteration ends after this many timed moves, and so takes about as long as one of tabu search.
_TRIALS = 8
_SORTING_INTERVAL = 64  # iterations; moves are drawn by rank, which should follow time
_DOUBLINGS = 8  # a move goes up to 1, 2, 4... 128 positions, each as often
_SINGLE = 3  # one move in so many takes one operation, with no regard to setups
# The other moves look for cheap setups. Looking further finds cheaper ones, and takes longer.
_POSITIONS_COMPARED = 12
_LONGEST_SEGMENT = 24
_UNSCREENED = 64  # one move in so many is timed whatever its estimate, which can be wrong
_AIMLESS = 8  # one move in so many that promises nothing is timed, to wander over plateaus
_RESTORING = 4  # one move in so many goes back to an earlier plan, where there is one


@kernel
def anneal_forward(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    goal: Goal,
    walk: Walk,
    prices: Records,
    temperature: float,
    iterations: int,
) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    values, rng, movable = timeline.values, walk.rng, len(timeline.order) - len(rules.frozen)
    _update_prices(rules, timeline, goal, prices)
    for _ in range(iterations):
        if walk.halt[0] or is_reached(goal, walk):
            return
        walk.progress.iteration += 1
        if walk.progress.iteration % _SORTING_INTERVAL == 0:
            sort_by_head(shop, rules, timeline)
            _update_prices(rules, timeline, goal, prices)
        trials = 0
        for _ in range(2 * movable):
            move, restoring = _draw_move(shop, rules, timeline, goal, rng)
            if not _is_a_change(timeline, len(rules.frozen), move):
                continue
            estimate, promising = _estimate(shop, timeline, goal, prices, move)
            allowance = temperature * exponential(rng)
            doubtful = estimate > allowance or (not promising and below(rng, _AIMLESS) > 0)
            if doubtful and not restoring and below(rng, _UNSCREENED) > 0:
                continue
            low, high = shift(shop, timeline, move)
            time_trial(shop, rules, timeline, low)
            cost = cost_of_change(goal, values[KEPT], values[TRIAL])
            if cost <= allowance and keeps_earlier_levels(goal, values[TRIAL]):
                keep(shop, rules, timeline, low)
                keep_if_best(goal, timeline, walk)
                _update_prices(rules, timeline, goal, prices)
            else:
                undo(shop, timeline, move, low, high)
            trials += 1
            if trials == _TRIALS:
                break


@inline
def _draw_move(
    shop: Shop, rules: Rules, timeline: Timeline, goal: Goal, rng: Rng
) -> tuple[Move, bool]:
    """A random segment and a position for it, and whether that is where the earlier plan had it."""
    nodes, n, frozen = timeline.nodes, len(timeline.order), len(rules.frozen)
    rank = frozen + below(rng, n - frozen)
    first = timeline.order[np.uint32(rank)]
    if goal.weights[DISTANCE] and below(rng, _RESTORING) == 0:
        step = rules.steps[first]
        if step.old_machine == nodes[step.old_predecessor].machine:
            return new_move(timeline, first, first, step.old_predecessor), True
    options = shop.option_start[first + 1] - shop.option_start[first]
    machine = shop.option_machine[np.uint32(shop.option_start[first] + below(rng, options))]
    # Near positions are likelier than far ones.
    reach = shop.machines << below(rng, _DOUBLINGS)
    low, high = max(rank - reach, frozen), min(rank + 1 + reach, n)
    predecessor = last_before(timeline, machine, low + below(rng, high - low + 1))
    if below(rng, _SINGLE) == 0:
        return new_move(timeline, first, first, predecessor), False
    least = NEVER
    for _ in range(1 + below(rng, _POSITIONS_COMPARED)):
        other = last_before(timeline, machine, low + below(rng, high - low + 1))
        following = nodes[other].machine_next
        added = setup_between(shop, nodes[other], nodes[first]) - nodes[following].setup_in
        if (added < least) & (other != first) & (following != first):
            predecessor, least = other, added
    last = _cheapest_end(shop, timeline, first, predecessor, 1 + below(rng, _LONGEST_SEGMENT))
    return new_move(timeline, first, last, predecessor), False


@inline
def _cheapest_end(shop: Shop, timeline: Timeline, first: int, predecessor: int, most: int) -> int:
    """Where to end a segment so that moving it adds the least setup time, as at a batch's end."""
    nodes, machine = timeline.nodes, timeline.nodes[predecessor].machine
    old_prev, successor = nodes[nodes[first].machine_prev], nodes[nodes[predecessor].machine_next]
    last, best, least = first, first, NEVER
    for _ in range(most):
        following = nodes[last].machine_next
        added = setup_between(shop, old_prev, nodes[following]) - nodes[following].setup_in
        added += shop.setups[np.uint32(setup_row(shop, machine, last) + successor.setup_column)]
        if added < least:
            best, least = last, added
        if following >= len(timeline.order) or following == predecessor:
            break
        if machine != old_prev.machine and duration_on(shop, following, machine) < 0:
            break
        last = following
    return best


@inline
def _is_a_change(timeline: Timeline, frozen: int, move: Move) -> bool:
    """Whether a move leads anywhere else, and overtakes nothing that has started."""
    first, last = timeline.nodes[move.first], timeline.nodes[move.last]
    predecessor = timeline.nodes[move.predecessor]
    inside = (
        (predecessor.machine == first.machine)
        & (move.predecessor < len(timeline.order))
        & (predecessor.rank >= first.rank)
        & (predecessor.rank <= last.rank)
    )
    stays = move.successor == move.first
    return not (inside | stays | is_frozen(timeline, frozen, move.successor))


@inline
def _setup_cost(goal: Goal, setup: int) -> float:
    if setup == FORBIDDEN:
        return goal.weights[FORBIDDEN_CHANGES]
    return (goal.weights[SETUP] + goal.weights[WORK]) * setup


@inline
def _estimate(
    shop: Shop, timeline: Timeline, goal: Goal, prices: Records, move: Move
) -> tuple[float, bool]:
    """About the least that a move can cost, and whether it may gain anything."""
    nodes, ends, n = timeline.nodes, timeline.ends[KEPT], len(timeline.order)
    first, last = nodes[move.first], nodes[move.last]
    predecessor, successor = nodes[move.predecessor], nodes[move.successor]
    old_prev, old_next = first.machine_prev, last.machine_next
    closing = setup_between(shop, nodes[old_prev], nodes[old_next])
    setup_in = setup_between(shop, predecessor, first)
    row = setup_row(shop, predecessor.machine, move.last)
    setup_out = shop.setups[np.uint32(row + successor.setup_column)]
    cost = _setup_cost(goal, closing) + _setup_cost(goal, setup_in) + _setup_cost(goal, setup_out)
    cost -= _setup_cost(goal, first.setup_in) + _setup_cost(goal, nodes[old_next].setup_in)
    cost -= _setup_cost(goal, successor.setup_in)
    if predecessor.machine != first.machine:
        added = duration_on(shop, move.first, predecessor.machine) - first.duration
        cost += goal.weights[WORK] * added
    if prices[move.first].delay == 0 and prices[old_next].delay == 0:
        return cost, cost < 0
    # Within one run, three segments shift: the moved one, the one that it passes, and the rest.
    later = move.predecessor < n and predecessor.rank > first.rank
    opening, rest = (move.first, move.successor) if later else (move.successor, old_next)
    if predecessor.machine != first.machine or prices[rest].run != prices[opening].run:
        return -np.inf, True
    if not waits_for_machine(timeline, opening):
        return -np.inf, True
    growth = closing + setup_in + setup_out
    growth -= first.setup_in + nodes[old_next].setup_in + successor.setup_in
    if later:
        passed = ends[old_prev] + closing - nodes[old_next].head
        moved = ends[move.predecessor] + passed + setup_in - first.head
        front, middle, back = moved, old_next, passed
    else:
        moved = ends[move.predecessor] + setup_in - first.head
        passed = ends[move.last] + moved + setup_out - successor.head
        front, middle, back = passed, move.first, moved
    cost += front * (prices[opening].delay - prices[middle].delay)
    cost += back * (prices[middle].delay - prices[rest].delay) + growth * prices[rest].delay
    return cost, True


@routine
def _update_prices(rules: Rules, timeline: Timeline, goal: Goal, prices: Records) -> None:
    nodes, n, weights = timeline.nodes, len(timeline.order), goal.weights
    for rank in range(n):
        operation = timeline.order[rank]
        joined = nodes[operation].machine_prev < n and waits_for_machine(timeline, operation)
        prices[operation].run = prices[nodes[operation].machine_prev].run if joined else operation
        prices[operation].delay = 0
    for index in range(len(rules.jobs)):
        job = rules.jobs[index]
        price, lateness = weights[FLOW], timeline.ends[KEPT, job.last] - job.due
        if lateness > 0:
            price += weights[TARDINESS] + weights[LATE] / lateness
        prices[job.last].delay = price * job.weight
    for sink in range(n, n + len(timeline.machines)):
        is_last = nodes[sink].head == timeline.values[KEPT, MAKESPAN]
        prices[sink].delay = weights[MACHINE_ENDS] + weights[MAKESPAN] * is_last
        if nodes[sink].machine_prev < n:
            prices[sink].run = prices[nodes[sink].machine_prev].run
            prices[nodes[sink].machine_prev].delay += prices[sink].delay
    for rank in range(n - 1, -1, -1):
        operation = timeline.order[np.uint32(rank)]
        node = nodes[operation]
        cause = node.machine_prev if waits_for_machine(timeline, operation) else node.job_prev
        if cause < n:
            prices[cause].delay += prices[operation].delay
