"""The true makespan of moves, found by making each and taking it back. For explaining only."""

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import Graph, Indices, Shop
from fjsst.kernels.graph import apply_move, makespan, reaches
from fjsst.kernels.jit import kernel

MAKES_CYCLE = -1


@kernel
def probe(
    shop: Shop,
    graph: Graph,
    operations: Indices,
    predecessors: Indices,
    makespans: NDArray[np.int64],
) -> None:
    """Fill `makespans[i]` for putting `operations[i]` after the node `befores[i]`.

    The graph keeps its machine orders, but its topological order may change.
    """
    nodes = graph.nodes
    for index in range(len(operations)):
        operation, predecessor = operations[index], predecessors[index]
        node, successor = nodes[operation], nodes[predecessor].machine_next
        home = node.machine_prev
        if predecessor == home:
            makespans[index] = makespan(graph)
        elif reaches(nodes, graph.order, graph.stack, node.job_next, predecessor) or reaches(
            nodes, graph.order, graph.stack, successor, node.job_prev
        ):
            makespans[index] = MAKES_CYCLE
        else:
            for back in range(2):
                apply_move(shop, graph, operation, home if back else predecessor)
                if not back:
                    makespans[index] = makespan(graph)
