"""Timing a list of operations forward, under all the planning rules, and measuring the result."""

import numpy as np

from fjsst.kernels.arrays import FORBIDDEN, Record, Shop, Solution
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
    Rules,
    Timeline,
)
from fjsst.kernels.graph import setup_row
from fjsst.kernels.jit import inline, kernel, larger, routine

# In the distance from an earlier plan, a change of machine counts as this many overtakings.
_TRANSFER_DISTANCE = 2


@inline
def after_working(rules: Rules, next_off: int, time: int, work: int) -> tuple[int, int]:
    """When `work` is done that may begin at `time`, and the next off interval then."""
    while work > 0 and time + work > rules.off[next_off, 0]:
        work -= max(rules.off[next_off, 0] - time, 0)
        time = max(time, rules.off[next_off, 1])
        next_off = np.uint32(next_off + 1)  # type: ignore[assignment]
    return time + work, next_off


@inline
def job_lag(shop: Shop, rules: Rules, operation: int, origin: int, destination: int) -> int:
    """The wait after an operation, and the transport from its machine to the next."""
    lag = rules.steps[operation].wait
    if len(rules.transport):
        lag += rules.transport[np.uint32(origin * shop.machines + destination)]
    return lag


@inline
def job_ready(
    shop: Shop, rules: Rules, timeline: Timeline, previous: int, end: int, machine: int
) -> int:
    """When a job reaches `machine`, if its node `previous` ends at `end`."""
    if previous < len(rules.steps):
        end += job_lag(shop, rules, previous, timeline.nodes[previous].machine, machine)
    return larger(end, rules.now)


@inline
def operation_end(
    rules: Rules, state: Record, operation: int, machine: int, times: tuple[int, int, int]
) -> tuple[int, int]:
    """An operation's end if it comes next on a machine in `state`, and the next off interval.

    `times` are when its job is ready, its setup and its duration.
    """
    ready, setup, duration = times
    start = rules.steps[operation].frozen_start
    if start >= 0:
        return after_working(rules, state.next_off, start, duration)
    free = state.free
    if operation != rules.next_operation[machine]:
        free = larger(free, rules.now)
    free, next_off = after_working(rules, state.next_off, free, setup)
    return after_working(rules, next_off, larger(free, ready), duration)


@inline
def duration_on(shop: Shop, operation: int, machine: int) -> int:
    """-1 where the machine is not eligible."""
    for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
        if shop.option_machine[option] == machine:
            return shop.option_duration[option]
    return -1


@inline
def assign(shop: Shop, timeline: Timeline, operation: int, machine: int) -> None:
    node = timeline.nodes[operation]
    node.machine, node.duration = machine, duration_on(shop, operation, machine)
    node.setup_row = setup_row(shop, machine, operation)


@inline
def _distance_added(rules: Rules, state: Record, operation: int, machine: int) -> int:
    """By how many positions an operation has fallen behind its predecessor, or that it moved."""
    step = rules.steps[operation]
    if step.old_machine != machine:
        return _TRANSFER_DISTANCE if step.old_machine >= 0 else 0
    behind = larger(np.int64(state.old_position) - np.int64(step.old_position), np.int64(0))
    state.old_position = step.old_position
    return behind


@inline
def _time_operations(
    shop: Shop, rules: Rules, timeline: Timeline, low: int, row: int, plain: bool
) -> None:
    """Time the list from the snapshot at rank `low` on, into `row` of the ends and values."""
    nodes, ends, machines, stride = (
        timeline.nodes,
        timeline.ends,
        timeline.machines,
        timeline.stride,
    )
    snapshot, n = low // stride, len(timeline.order)
    for machine in range(len(machines)):
        machines[machine] = timeline.snapshots[snapshot, machine]
    totals = timeline.totals[snapshot]
    forbidden, setups = totals[FORBIDDEN_CHANGES], totals[SETUP]
    distance, work = totals[DISTANCE], totals[WORK]
    for rank in range(low, n):
        operation = timeline.order[np.uint32(rank)]
        node = nodes[operation]
        state = machines[node.machine]
        setup = np.int64(shop.setups[np.uint32(state.setup_row + node.setup_column)])
        ready = ends[np.uint32(row & (nodes[node.job_prev].rank >= low)), node.job_prev]
        if row == KEPT:
            node.setup_in = setup
        if plain:
            end = larger(ready, state.free + setup) + node.duration
        else:
            if setup == FORBIDDEN:
                forbidden, setup = forbidden + 1, 0  # type: ignore[assignment]
            ready = job_ready(shop, rules, timeline, node.job_prev, ready, node.machine)
            times = ready, setup, node.duration
            end, state.next_off = operation_end(rules, state, operation, node.machine, times)
            distance += _distance_added(rules, state, operation, node.machine)
        if row == KEPT:
            timeline.kept_order[np.uint32(rank)], node.rank = operation, rank
            node.ready, node.head = ready, larger(ready, state.free + setup)
            node.machine_prev, nodes[state.last].machine_next = state.last, operation
        ends[row, operation] = state.free = end
        state.last, state.setup_row = operation, node.setup_row
        setups, work = setups + setup, work + setup + node.duration
        if row == KEPT and rank + 1 == (snapshot + 1) * stride:
            snapshot += 1
            for machine in range(len(machines)):
                timeline.snapshots[snapshot, machine] = machines[machine]
            totals = timeline.totals[snapshot]
            totals[FORBIDDEN_CHANGES], totals[SETUP] = forbidden, setups
            totals[DISTANCE], totals[WORK] = distance, work
    values = timeline.values[row]
    values[FORBIDDEN_CHANGES], values[SETUP] = forbidden, setups
    values[DISTANCE], values[WORK] = distance, work


@inline
def _measure(shop: Shop, rules: Rules, timeline: Timeline, low: int, row: int) -> None:
    """Add the teardowns, and the terms that follow from the ends of machines and jobs."""
    makespan = machine_ends = teardowns = 0
    for machine in range(len(timeline.machines)):
        state = timeline.machines[machine]
        teardown = np.int64(shop.setups[np.uint32(state.setup_row + shop.row_size - 1)])
        end, _ = after_working(rules, state.next_off, state.free, teardown)
        makespan, machine_ends = larger(makespan, end), machine_ends + end
        teardowns += teardown  # type: ignore[assignment]
        if row == KEPT:
            sink = len(timeline.order) + machine
            timeline.nodes[state.last].machine_next = sink
            node = timeline.nodes[sink]
            node.machine_prev, node.setup_in, node.head = state.last, teardown, end
    tardiness = late = flow = 0
    for index in range(len(rules.jobs)):
        job = rules.jobs[index]
        end = timeline.ends[np.uint32(row & (timeline.nodes[job.last].rank >= low)), job.last]
        tardiness += job.weight * (larger(end, job.due) - job.due)
        late += job.weight * (end > job.due)
        flow += job.weight * (end - job.release)
    values = timeline.values[row]
    values[MAKESPAN], values[MACHINE_ENDS] = makespan, machine_ends
    values[TARDINESS], values[LATE], values[FLOW] = tardiness, late, flow
    values[SETUP] += teardowns
    values[WORK] += teardowns


@routine
def time_trial(shop: Shop, rules: Rules, timeline: Timeline, changed: int) -> None:
    """Measure the list, in which no rank before `changed` differs from the schedule kept."""
    low = changed - changed % timeline.stride
    if rules.plain:  # a loop of its own is twice as fast
        _time_operations(shop, rules, timeline, low, np.int64(TRIAL), np.bool_(True))
    else:
        _time_operations(shop, rules, timeline, low, np.int64(TRIAL), np.bool_(False))
    _measure(shop, rules, timeline, low, np.int64(TRIAL))


@routine
def keep(shop: Shop, rules: Rules, timeline: Timeline, changed: int) -> None:
    """Make the list the schedule that is kept. No rank before `changed` differs."""
    low = changed - changed % timeline.stride
    _time_operations(shop, rules, timeline, low, np.int64(KEPT), rules.plain)
    _measure(shop, rules, timeline, low, np.int64(KEPT))


@kernel
def load(shop: Shop, rules: Rules, timeline: Timeline, solution: Solution) -> None:
    """Make `timeline` hold `solution`, whose order begins with the frozen operations."""
    for rank in range(len(solution.order)):
        operation = timeline.order[rank] = solution.order[rank]
        assign(shop, timeline, operation, solution.machine[operation])
    keep(shop, rules, timeline, np.int64(0))


@routine
def sort_by_head(shop: Shop, rules: Rules, timeline: Timeline) -> None:
    """Put a nearly sorted list in order of time. Being stable, this changes no schedule."""
    nodes, order, first = timeline.nodes, timeline.order, len(rules.frozen)
    for rank in range(first + 1, len(order)):
        operation, place = order[rank], rank
        while place > first and nodes[order[place - 1]].head > nodes[operation].head:
            order[place] = order[place - 1]
            place -= 1
        order[place] = operation
    keep(shop, rules, timeline, np.int64(0))
