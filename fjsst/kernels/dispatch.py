"""A quick, randomised schedule: always start next what wastes the least machine time."""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import NEVER, Flag, Graph, Shop, Solution
from fjsst.kernels.graph import attach, clear_machines, setup_between
from fjsst.kernels.jit import kernel
from fjsst.kernels.rng import Rng, below


class DispatchRule(NamedTuple):
    """An option costs its start time, plus and less these weighted terms."""

    sample_size: int  # options compared in a step: more give a better schedule, fewer more variety
    setup_weight: float  # plus, for the setup and the extra duration that it spends
    remaining_work_weight: float  # less, for the work left in its job


@kernel
def dispatch(
    shop: Shop, graph: Graph, rng: Rng, rule: DispatchRule, halt: Flag, solution: Solution
) -> None:
    """Fill `solution`, using `graph` as scratch.

    Once halted, it takes any job, and chooses without regard to setups, whose table is slow to
    read when large.
    """
    nodes, (sample_size, setup_weight, remaining_work_weight) = graph.nodes, rule
    clear_machines(shop, graph)
    for index in range(len(shop.job_of) - 1, -1, -1):
        node = nodes[index]
        node.remaining = shop.shortest[index] + nodes[node.job_next].remaining
    waiting = graph.stack  # each unfinished job's next operation
    jobs = len(shop.release)
    for job in range(jobs):
        waiting[job] = shop.job_start[job]
    for index in range(len(shop.job_of)):
        best, best_predecessor, least = 0, graph.sources[0], float(NEVER)
        slot, seen = below(rng, jobs), 0
        for _ in range(jobs):
            slot = slot + 1 if slot + 1 < jobs else 0
            operation = waiting[slot]
            node = nodes[operation]
            credit = (
                setup_weight * shop.shortest[operation] + remaining_work_weight * node.remaining
            )
            for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
                predecessor = nodes[graph.sinks[shop.option_machine[option]]].machine_prev
                setup = 0 if halt[0] else setup_between(shop, nodes[predecessor], node)
                start = max(nodes[node.job_prev].end - setup, nodes[predecessor].end)
                cost = start + setup_weight * (setup + shop.option_duration[option]) - credit
                if cost < least:
                    best, best_predecessor, least = slot, predecessor, cost
                seen += 1
            if seen >= sample_size or halt[0]:
                break
        operation = waiting[best]
        node = nodes[operation]
        attach(shop, nodes, operation, best_predecessor)
        node.end = (
            max(nodes[node.job_prev].end, nodes[best_predecessor].end + node.setup_in)
            + node.duration
        )
        solution.order[index], solution.machine[operation] = operation, node.machine
        waiting[best] = node.job_next
        if node.job_next != np.uint32(operation + 1):
            jobs -= 1
            waiting[best] = waiting[jobs]
