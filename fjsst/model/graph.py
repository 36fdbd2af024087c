"""The solution graph: job arcs, and the machine arcs that a set of sequences adds."""

from collections.abc import Sequence
from itertools import pairwise

from fjsst.model.errors import CycleError
from fjsst.model.instance import Instance

Sequences = Sequence[Sequence[int]]  # per machine, its operations in order
Neighbours = list[int | None]


def machine_neighbours(n_operations: int, sequences: Sequences) -> tuple[Neighbours, Neighbours]:
    """Each operation's predecessor and successor on its machine."""
    predecessors: Neighbours = [None] * n_operations
    successors: Neighbours = [None] * n_operations
    for sequence in sequences:
        for before, after in pairwise(sequence):
            successors[before], predecessors[after] = after, before
    return predecessors, successors


def topological_order(instance: Instance, sequences: Sequences) -> list[int]:
    """The operations, each after its predecessors. Raises CycleError where none such exists."""
    predecessors, successors = machine_neighbours(instance.n_operations, sequences)
    waiting = [
        (step > 0) + (before is not None)
        for step, before in zip(instance.step_of.tolist(), predecessors, strict=True)
    ]
    order = [operation for operation, count in enumerate(waiting) if not count]
    steps = [*instance.step_of.tolist(), 0]
    for operation in order:
        for following in (operation + 1 if steps[operation + 1] else None, successors[operation]):
            if following is not None:
                waiting[following] -= 1
                if not waiting[following]:
                    order.append(following)
    if len(order) < instance.n_operations:
        cycle = _cycle_among(waiting, instance, predecessors)
        chain = " → ".join(instance.labels[operation] for operation in (*cycle, cycle[0]))
        raise CycleError(f"These operations would wait for each other: {chain}.", cycle)
    return order


def _cycle_among(waiting: list[int], instance: Instance, machine: Neighbours) -> tuple[int, ...]:
    """Every waiting operation has a waiting predecessor, so walking back must repeat one."""
    visited: dict[int, int] = {}
    operation = next(v for v, count in enumerate(waiting) if count)
    while operation not in visited:
        visited[operation] = len(visited)
        predecessors = (instance.job_predecessor(operation), machine[operation])
        operation = next(v for v in predecessors if v is not None and waiting[v])
    return tuple(reversed(list(visited)[visited[operation] :]))
