"""A first schedule from a priority rule, such as apparent tardiness cost with setups."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import Flag, Shop, Solution
from fjsst.kernels.forward.arrays import KEPT, Rules, Timeline
from fjsst.kernels.forward.timing import assign, duration_on, job_ready, operation_end
from fjsst.kernels.jit import inline, kernel
from fjsst.kernels.rng import Rng, below


class PriorityRule(NamedTuple):
    """An option costs the time at which it takes its machine, plus and less these terms."""

    sample_size: int  # options compared in a step: more give a better schedule, fewer a quicker
    setup_weight: float  # plus, for the setup, the extra duration and the off time that it spends
    priority: NDArray[np.float64]  # (n,) less
    latest_start: NDArray[np.float64]  # (n,)
    slack_weight: float  # plus, for the time left until then


@kernel
def dispatch_by_priority(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    rng: Rng,
    rule: PriorityRule,
    halt: Flag,
    solution: Solution,
) -> None:
    """Fill `solution`, using `timeline` as scratch. Once halted, it takes any job."""
    nodes, machines, n = timeline.nodes, timeline.machines, len(shop.job_of)
    for machine in range(len(machines)):
        machines[machine] = timeline.snapshots[0, machine]
    for rank in range(len(rules.frozen)):
        operation = rules.frozen[rank]
        machine = shop.option_machine[shop.option_start[operation]]
        _append(shop, rules, timeline, operation, machine, rank, solution)
    waiting, jobs = timeline.stack, 0  # each unfinished job's next operation
    for operation in range(n):
        previous = nodes[operation].job_prev
        if rules.steps[operation].frozen_start < 0 and (
            previous >= n or rules.steps[previous].frozen_start >= 0
        ):
            waiting[jobs], jobs = operation, jobs + 1
    for rank in range(len(rules.frozen), n):
        best, best_machine, least = 0, np.uint32(0), np.inf
        slot, seen = below(rng, jobs), 0
        for _ in range(jobs):
            slot = slot + 1 if slot + 1 < jobs else 0
            operation = waiting[slot]
            for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
                machine, duration = shop.option_machine[option], shop.option_duration[option]
                ready, setup = _ready_and_setup(shop, rules, timeline, operation, machine)
                state = machines[machine]
                end, _ = operation_end(rules, state, operation, machine, (ready, setup, duration))
                taken = max(ready - setup, state.free)
                slack = max(rule.latest_start[operation] - taken, 0.0)
                cost = taken + rule.setup_weight * (end - taken - shop.shortest[operation])
                cost += rule.slack_weight * slack - rule.priority[operation]
                if cost < least:
                    best, best_machine, least = slot, machine, cost
                seen += 1
            if seen >= rule.sample_size or halt[0]:
                break
        _append(shop, rules, timeline, waiting[best], best_machine, rank, solution)
        waiting[best] = nodes[waiting[best]].job_next
        if waiting[best] >= n:
            jobs -= 1
            waiting[best] = waiting[jobs]


@inline
def _ready_and_setup(
    shop: Shop, rules: Rules, timeline: Timeline, operation: int, machine: int
) -> tuple[int, int]:
    node = timeline.nodes[operation]
    arrival = timeline.ends[KEPT, node.job_prev]
    setup = shop.setups[np.uint32(timeline.machines[machine].setup_row + node.setup_column)]
    return job_ready(shop, rules, timeline, node.job_prev, arrival, machine), np.int64(setup)  # type: ignore[return-value]


@inline
def _append(
    shop: Shop,
    rules: Rules,
    timeline: Timeline,
    operation: int,
    machine: int,
    rank: int,
    solution: Solution,
) -> None:
    state = timeline.machines[machine]
    ready, setup = _ready_and_setup(shop, rules, timeline, operation, machine)
    times = ready, setup, duration_on(shop, operation, machine)
    state.free, state.next_off = operation_end(rules, state, operation, machine, times)
    assign(shop, timeline, operation, machine)
    timeline.ends[KEPT, operation], state.setup_row = (
        state.free,
        timeline.nodes[operation].setup_row,
    )
    solution.order[rank], solution.machine[operation] = operation, machine
