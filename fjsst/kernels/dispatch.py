"""A quick, randomised schedule: always start next what wastes the least machine time."""

import numpy as np

from fjsst.kernels.arrays import NEVER, Flag, Graph, Shop, Solution
from fjsst.kernels.graph import attach, clear_machines, setup_between
from fjsst.kernels.jit import kernel
from fjsst.kernels.rng import Rng, below


@kernel
def dispatch(
    shop: Shop,
    graph: Graph,
    rng: Rng,
    rule: tuple[int, float, float],
    halt: Flag,
    solution: Solution,
) -> None:
    """Fill `solution`, using `graph` as scratch.

    `rule` is (sample, thrift, urgency). Each step compares about `sample` options. An option costs
    its start time, plus `thrift` times the setup and extra duration it spends, less `urgency`
    times the work left in its job. Once halted, it takes any job, and chooses without regard to
    setups, whose table is slow to read when large.
    """
    nodes, (sample, thrift, urgency) = graph.nodes, rule
    clear_machines(shop, graph)
    for index in range(len(shop.job_of) - 1, -1, -1):
        node = nodes[index]
        node.remaining = shop.shortest[index] + nodes[node.job_next].remaining
    waiting = graph.stack  # each unfinished job's next operation
    jobs = len(shop.release)
    for job in range(jobs):
        waiting[job] = shop.job_start[job]
    for index in range(len(shop.job_of)):
        best, best_before, least = 0, graph.sources[0], float(NEVER)
        slot, seen = below(rng, jobs), 0
        for _ in range(jobs):
            slot = slot + 1 if slot + 1 < jobs else 0
            operation = waiting[slot]
            node = nodes[operation]
            credit = thrift * shop.shortest[operation] + urgency * node.remaining
            for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
                before = nodes[graph.sinks[shop.option_machine[option]]].machine_prev
                setup = 0 if halt[0] else setup_between(shop, nodes[before], node)
                start = max(nodes[node.job_prev].end - setup, nodes[before].end)
                cost = start + thrift * (setup + shop.option_duration[option]) - credit
                if cost < least:
                    best, best_before, least = slot, before, cost
                seen += 1
            if seen >= sample or halt[0]:
                break
        operation = waiting[best]
        node = nodes[operation]
        attach(shop, nodes, operation, best_before)
        node.end = (
            max(nodes[node.job_prev].end, nodes[best_before].end + node.setup_in) + node.duration
        )
        solution.order[index], solution.machine[operation] = operation, node.machine
        waiting[best] = node.job_next
        if node.job_next != np.uint32(operation + 1):
            jobs -= 1
            waiting[best] = waiting[jobs]
