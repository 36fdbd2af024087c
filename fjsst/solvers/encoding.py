"""Between the model's objects and the kernels' arrays."""

import numpy as np

from fjsst.kernels.arrays import FORBIDDEN, Graph, Shop, Solution, new_graph
from fjsst.kernels.graph import load
from fjsst.model import Instance, Schedule
from fjsst.model.graph import topological_order


def shop_of(instance: Instance) -> Shop:
    table = instance.setup_table
    if instance.forbidden_table is not None:
        table = np.where(instance.forbidden_table, np.int32(FORBIDDEN), table)
    return Shop(
        job_start=instance.job_start.astype(np.uint32),
        job_of=instance.job_of.astype(np.uint32),
        option_start=instance.option_start.astype(np.uint32),
        option_machine=instance.option_machine.astype(np.uint32),
        option_duration=instance.option_ticks.copy(),
        shortest=np.minimum.reduceat(instance.option_ticks, instance.option_start[:-1]),
        release=instance.release_ticks.copy(),
        setup_class=instance.setup_class.astype(np.uint32),
        setup_column=instance.setup_column.astype(np.uint32),
        # An instance that crossed processes may be read-only, which would compile a second time.
        setups=np.require(table.reshape(-1), requirements=["C", "W"]),
        rows=table.shape[1],
        row_size=table.shape[2],
        table_size=table[0].size if len(table) > 1 else 0,
        machines=instance.n_machines,
    )


def solution_of(schedule: Schedule) -> Solution:
    order = topological_order(schedule.instance, schedule.sequences)
    if schedule.instance.frozen:  # what has started comes first, in the same order every time
        order.sort(key=lambda operation: schedule.instance.frozen_start[operation] < 0)
    return Solution(np.array(order, dtype=np.uint32), schedule.machine_of.astype(np.uint32))


def graph_of(shop: Shop, solution: Solution) -> Graph:
    graph = new_graph(shop)
    load(shop, graph, solution)
    return graph


def copy_of(solution: Solution) -> Solution:
    return Solution(solution.order.copy(), solution.machine.copy())


def sequences_in(graph: Graph) -> list[list[int]]:
    following = graph.nodes["machine_next"].tolist()
    sequences = []
    for source, sink in zip(graph.sources.tolist(), graph.sinks.tolist(), strict=True):
        sequence = [following[source]]
        while sequence[-1] != sink:
            sequence.append(following[sequence[-1]])
        sequences.append(sequence[:-1])
    return sequences


def schedule_in(instance: Instance, graph: Graph) -> Schedule:
    """The schedule with the kernel's own times, so that validating it checks the kernel."""
    nodes = graph.nodes[: instance.n_operations]
    return Schedule(instance, sequences_in(graph), nodes["end"] - nodes["duration"], nodes["end"])
