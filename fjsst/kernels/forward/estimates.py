"""Estimates of moves from heads and tails, for goals that depend on when each job ends.

They are the paper's estimates with a tail for every end that counts: each job's, and the
makespan. Such an end has a lane (lanes.py), so that sixteen cost no more than one. Time that a
machine is off counts as part of the operation that it delays now.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Shop
from fjsst.kernels.forward.arrays import (
    FLOW,
    KEPT,
    LATE,
    MAKESPAN,
    TARDINESS,
    Goal,
    Integers,
    Rules,
    Timeline,
)
from fjsst.kernels.forward.lanes import (
    LANES,
    Lanes,
    maximum,
    read,
    spread,
    total,
    where_above,
    write,
)
from fjsst.kernels.forward.timing import job_lag
from fjsst.kernels.jit import inline, routine

NO_PATH = -1e30
# A path this close to an end counts as its critical one: lanes hold seven digits.
_CRITICAL = 1 - 1e-5
_RANKS_PER_MACHINE = 1  # how far to look each way for operations that run at the same time

# The rows of `Tails.lanes`. The last three are scratch.
DUE, PER_TICK, PER_LATE_TICK, IF_LATE, END, COST, FLOOR, PASSED, BEHIND = range(9)


class Tails(NamedTuple):
    """Both tables have the shape (rows, groups, LANES)."""

    remaining: NDArray[np.float32]  # per node, the longest path from its head to each end
    lanes: NDArray[np.float32]
    job_of_lane: Integers  # -1 for the makespan


def new_tails(shop: Shop, rules: Rules, goal: Goal) -> Tails:
    """Lanes for the ends that have a weight in `goal`."""
    n, weights, jobs = len(shop.job_of), goal.weights, rules.jobs
    is_due = jobs["due"] < NEVER
    prices = np.zeros((4, len(jobs) + 1))
    prices[DUE] = *np.where(is_due, jobs["due"], 0), goal.limits[MAKESPAN]
    prices[PER_TICK, :-1] = weights[FLOW] * jobs["weight"]
    prices[PER_LATE_TICK] = *(weights[TARDINESS] * jobs["weight"] * is_due), weights[MAKESPAN]
    prices[IF_LATE, :-1] = weights[LATE] * jobs["weight"] * is_due
    used = np.flatnonzero(prices[PER_TICK:].any(axis=0))
    job_of_lane = np.where(used < len(jobs), used, -1)
    groups = -(-len(used) // LANES)
    lanes = _aligned_table(BEHIND + 1, groups)
    lanes[:4, : len(used)] = prices[:, used]
    remaining = _aligned_table(n + shop.machines + len(jobs), groups)
    remaining[:] = NO_PATH
    for lane, job in enumerate(job_of_lane.tolist()):
        remaining[n + shop.machines + job if job >= 0 else slice(n, n + shop.machines), lane] = 0
    return Tails(
        remaining.reshape(len(remaining), groups, LANES),
        lanes.reshape(len(lanes), groups, LANES),
        job_of_lane,
    )


def _aligned_table(rows: int, groups: int) -> NDArray[np.float32]:
    """Zeros, with each group of lanes in one cache line."""
    memory = np.zeros((rows * groups + 1) * LANES, dtype=np.float32)
    offset = -(memory.ctypes.data // memory.itemsize) % LANES
    return memory[offset : offset + rows * groups * LANES].reshape(rows, groups * LANES)


@inline
def elapsed(timeline: Timeline, operation: int) -> int:
    """An operation's duration, with the off time that delays it."""
    return timeline.ends[KEPT, operation] - timeline.nodes[operation].head


@inline
def lag_after(shop: Shop, rules: Rules, timeline: Timeline, operation: int, machine: int) -> int:
    """From the end of an operation on `machine` to when its job is ready again."""
    following = timeline.nodes[operation].job_next
    if rules.plain or following >= len(timeline.order):
        return 0
    return job_lag(shop, rules, operation, machine, timeline.nodes[following].machine)


@inline
def through(tails: Tails, node: int, head: int, group: int) -> Lanes:
    """The longest paths through a node that starts at `head`."""
    return spread(head) + read(tails.remaining, node, group)


@inline
def find_floors(timeline: Timeline, tails: Tails, frozen: int, operation: int) -> None:
    """Write to the row FLOOR how far each end can fall at most, if `operation` is moved.

    One for which it is not critical stays. Any other is held up by the paths that avoid it, such
    as those through the operations that run at the same time.
    """
    nodes, ends, node = timeline.nodes, timeline.ends[KEPT], timeline.nodes[operation]
    rank: Any = np.int64(node.rank)
    reach = _RANKS_PER_MACHINE * len(timeline.machines)
    low, high = max(rank - reach, frozen), min(rank + reach, len(timeline.order))
    for group in range(tails.lanes.shape[1]):
        present = read(tails.lanes, END, group)
        paths = through(tails, operation, node.head, group)
        floors = where_above(paths, present * spread(_CRITICAL), spread(0.0), present)
        for near in range(low, high):
            other = timeline.order[np.uint32(near)]
            head = nodes[other].head
            beside = (head < ends[operation]) & (ends[other] > node.head) & (other != operation)
            floors = maximum(floors, through(tails, other, head - NEVER * (not beside), group))
        write(tails.lanes, FLOOR, group, floors)


@inline
def _cost(tails: Tails, ends: Lanes, group: int) -> Lanes:
    lanes, due = tails.lanes, read(tails.lanes, DUE, group)
    return (
        read(lanes, PER_TICK, group) * ends
        + read(lanes, PER_LATE_TICK, group) * (maximum(ends, due) - due)
        + where_above(ends, due, read(lanes, IF_LATE, group), spread(0.0))
    )


@inline
def cost_of_ends(tails: Tails, ends: Lanes, group: int) -> float:
    """What these ends cost more than the present ones."""
    return total(_cost(tails, ends, group) - read(tails.lanes, COST, group))


@routine
def update_tails(shop: Shop, rules: Rules, timeline: Timeline, tails: Tails, high: int) -> None:
    """Bring the ends up to date, and the tails from rank `high` backward."""
    nodes, groups = timeline.nodes, tails.lanes.shape[1]
    for rank in range(high, len(rules.frozen) - 1, -1):
        operation = timeline.order[np.uint32(rank)]
        node, duration = nodes[operation], elapsed(timeline, operation)
        by_job = duration + lag_after(shop, rules, timeline, operation, node.machine)
        by_machine = duration + nodes[node.machine_next].setup_in
        for group in range(groups):
            longest = maximum(
                through(tails, node.job_next, by_job, group),
                through(tails, node.machine_next, by_machine, group),
            )
            write(tails.remaining, operation, group, longest)
    for lane in range(len(tails.job_of_lane)):
        job = tails.job_of_lane[lane]
        end = (
            timeline.ends[KEPT, rules.jobs[job].last]
            if job >= 0
            else timeline.values[KEPT, MAKESPAN]
        )
        tails.lanes[END, lane // LANES, lane % LANES] = end
    for group in range(groups):
        write(tails.lanes, COST, group, _cost(tails, read(tails.lanes, END, group), group))
