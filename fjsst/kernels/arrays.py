"""The arrays that kernels work on, grouped by role.

Nodes 0 to n - 1 are the operations. After them come a source and a sink per machine, a release
node per job, and one node that ends every job, so no loop needs a special case at an end. Links
are unsigned, which spares Numba its check for negative indices.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = Any  # a structured array: Numba reads its fields as attributes
Record = Any  # one element of such an array, which kernels change in place
Indices = NDArray[np.uint32]
Flag = NDArray[np.uint8]  # one cell, set by another thread to cut long work short

NEVER = 2**62  # later than any time, and worse than any score
FORBIDDEN = 2**31 - 1  # the setup of a change that is not allowed: longer than any real one

# One cache line. `end` is head + duration and `remaining` is duration + tail.
NODE = np.dtype(
    [
        ("end", np.int64),
        ("remaining", np.int64),
        ("duration", np.int64),
        ("setup_in", np.int32),
        ("setup_out", np.int32),
        ("job_prev", np.uint32),
        ("job_next", np.uint32),
        ("machine_prev", np.uint32),
        ("machine_next", np.uint32),
        ("rank", np.uint32),
        ("machine", np.uint32),
        ("setup_column", np.uint32),  # where in a row the setup before this node stands
        ("setup_row", np.uint32),  # where the setups that follow this node begin
    ],
    align=True,
)
SPAN = np.dtype([("low", np.int64), ("high", np.int64)], align=True)


class Shop(NamedTuple):
    """An instance. Kernels never change it, so threads share one."""

    job_start: Indices  # (jobs + 1,)
    job_of: Indices  # (n,)
    option_start: Indices  # (n + 1,)
    option_machine: Indices  # (options,)
    option_duration: NDArray[np.int64]  # (options,)
    shortest: NDArray[np.int64]  # (n,) the least duration
    release: NDArray[np.int64]  # (jobs,)
    setup_class: Indices  # (n,) the row of the setups after an operation
    setup_column: Indices  # (n,) the column of those before it, its own setup included
    setups: NDArray[np.int32]  # (tables * rows * row_size,)
    rows: int  # the last is for a machine's start
    row_size: int  # the last column is for a machine's end
    table_size: int  # 0 where the machines share one table
    machines: int


class Graph(NamedTuple):
    """A solution being worked on: linked machine orders, a topological order, heads and tails.

    Moves and updates keep to the ranks `span.low` to `span.high`: all, except while annealing.
    The nodes just outside that span then stand in as each machine's source and sink.
    """

    nodes: Records  # NODE
    order: Indices  # (n + 2,) the operation at each rank from 1 to n
    span: Records  # one SPAN
    sources: Indices  # (machines,)
    sinks: Indices  # (machines,)
    stack: Indices  # (n + 2,) scratch


class Solution(NamedTuple):
    """A solution at rest. Each machine takes its operations in the order they have in `order`."""

    order: Indices  # (n,) topological
    machine: Indices  # (n,) by operation


def new_record(dtype: np.dtype[Any], **fields: float) -> Record:
    """A record of zeros, but for `fields`. Its `base` is the array that holds it."""
    record = np.zeros(1, dtype=dtype)[0]
    for name, value in fields.items():
        record[name] = value
    return record


def job_lengths(shop: Shop) -> NDArray[np.int64]:
    """The sum of each job's least durations."""
    return np.add.reduceat(shop.shortest, shop.job_start[:-1])


def new_solution(shop: Shop) -> Solution:
    return Solution(np.zeros_like(shop.job_of), np.zeros_like(shop.job_of))


def new_graph(shop: Shop) -> Graph:
    """A graph with its job arcs in place; `graph.load` or INSA adds the machine arcs."""
    n, machines, jobs = len(shop.job_of), shop.machines, len(shop.release)
    first_release = n + 2 * machines
    last_node = first_release + jobs
    nodes = _aligned_nodes(last_node + 1)
    nodes["job_prev"][1:n] = np.arange(n - 1)
    nodes["job_prev"][shop.job_start[:-1]] = first_release + np.arange(jobs)
    nodes["job_next"][:n] = np.arange(1, n + 1)
    nodes["job_next"][shop.job_start[1:] - 1] = last_node
    nodes["end"][first_release:last_node] = shop.release
    nodes["rank"][n + machines : first_release] = nodes["rank"][last_node] = n + 1
    nodes["setup_column"][:n] = shop.setup_column
    nodes["setup_column"][n:] = shop.row_size - 1
    nodes["machine"][n:first_release] = np.tile(np.arange(machines), 2)
    nodes["setup_row"] = nodes["machine"] * shop.table_size + (shop.rows - 1) * shop.row_size

    def indices(size: int) -> Indices:
        return np.zeros(size, dtype=np.uint32)

    span = np.zeros(1, dtype=SPAN)
    return Graph(
        nodes,
        indices(n + 2),
        span,
        indices(machines),
        indices(machines),
        indices(n + 2),
    )


def _aligned_nodes(count: int) -> Records:
    size = NODE.itemsize
    memory = np.zeros((count + 1) * size, dtype=np.uint8)
    offset = -memory.ctypes.data % size
    return memory[offset : offset + count * size].view(NODE)
