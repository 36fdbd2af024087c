"""The solution graph: loading it, its heads and tails, and moving one operation."""

import numpy as np

from fjsst.kernels.arrays import Graph, Indices, Records, Shop, Solution
from fjsst.kernels.jit import inline, kernel, routine
from fjsst.kernels.rng import Rng, below

_MARKED = np.uint32(2**32 - 1)  # in place of a rank, while the order is repaired


@inline
def setup_between(shop: Shop, predecessor: Records, successor: Records) -> int:
    """On the machine of `predecessor`."""
    return shop.setups[predecessor.setup_row + successor.setup_column]


@inline
def setup_row(shop: Shop, machine: int, operation: int) -> int:
    """Where in `shop.setups` the setups that follow `operation` on `machine` begin."""
    row = machine * shop.table_size + shop.setup_class[operation] * shop.row_size
    return np.uint32(row)  # type: ignore[return-value]


@inline
def link(shop: Shop, nodes: Records, predecessor: int, successor: int) -> None:
    setup = setup_between(shop, nodes[predecessor], nodes[successor])
    nodes[predecessor].machine_next = successor
    nodes[predecessor].setup_out = setup
    nodes[successor].machine_prev = predecessor
    nodes[successor].setup_in = setup


@inline
def attach(shop: Shop, nodes: Records, operation: int, predecessor: int) -> None:
    """Link an operation that is on no machine in after the node `predecessor`."""
    node, machine, successor = (
        nodes[operation],
        nodes[predecessor].machine,
        nodes[predecessor].machine_next,
    )
    option = shop.option_start[operation]
    while shop.option_machine[option] != machine:
        option = np.uint32(option + 1)
    node.duration = shop.option_duration[option]
    node.machine = machine
    node.setup_row = setup_row(shop, machine, operation)
    link(shop, nodes, predecessor, operation)
    link(shop, nodes, operation, successor)


@inline
def clear_machines(shop: Shop, graph: Graph) -> None:
    n = len(shop.job_of)
    graph.span[0].low, graph.span[0].high = 1, n
    for machine in range(shop.machines):
        graph.sources[machine] = n + machine
        graph.sinks[machine] = n + shop.machines + machine
        link(shop, graph.nodes, graph.sources[machine], graph.sinks[machine])


@routine
def update_times(nodes: Records, order: Indices, span: Records, low: int, high: int) -> None:
    """Recompute heads from rank `low` onward and tails from rank `high` backward."""
    for rank in range(max(low, span[0].low), span[0].high + 1):
        node = nodes[order[np.uint32(rank)]]
        machine_ready = nodes[node.machine_prev].end + node.setup_in
        node.end = max(nodes[node.job_prev].end, machine_ready) + node.duration
    for rank in range(min(high, span[0].high), span[0].low - 1, -1):
        node = nodes[order[np.uint32(rank)]]
        machine_rest = nodes[node.machine_next].remaining + node.setup_out
        node.remaining = max(nodes[node.job_next].remaining, machine_rest) + node.duration


@inline
def _through_sink(nodes: Records, sink: int) -> int:
    return nodes[nodes[sink].machine_prev].end + nodes[sink].setup_in + nodes[sink].remaining


@inline
def makespan(graph: Graph) -> int:
    longest = 0
    for machine in range(len(graph.sinks)):
        longest = max(longest, _through_sink(graph.nodes, graph.sinks[machine]))
    return longest


@kernel
def load(shop: Shop, graph: Graph, solution: Solution) -> int:
    """Make `graph` hold `solution`, and return its makespan."""
    nodes = graph.nodes
    clear_machines(shop, graph)
    for index in range(len(solution.order)):
        operation = solution.order[index]
        graph.order[index + 1] = operation
        nodes[operation].rank = index + 1
        attach(shop, nodes, operation, nodes[graph.sinks[solution.machine[operation]]].machine_prev)
    update_times(nodes, graph.order, graph.span, graph.span[0].low, graph.span[0].high)
    return makespan(graph)


@inline
def store(graph: Graph, solution: Solution) -> None:
    for index in range(len(solution.order)):
        operation = solution.order[index] = graph.order[index + 1]
        solution.machine[operation] = graph.nodes[operation].machine


@inline
def may_reach(source: Records, target: Records) -> bool:
    """False proves that no path leads from `source` to `target`; a node reaches itself.

    The comparisons allow for zero durations, where only the ranks tell two nodes apart.
    """
    return (source.rank == target.rank) | (
        (source.rank < target.rank)
        & (source.end <= target.end - target.duration)
        & (source.remaining - source.duration >= target.remaining)
    )


@routine
def reaches(nodes: Records, order: Indices, reached: Indices, source: int, target: int) -> bool:
    """Whether a path leads from `source` to `target`. Needs ranks only; `reached` is scratch."""
    low, high = nodes[source].rank, nodes[target].rank
    if low >= high:
        return source == target
    reached[low] = 1
    for rank in range(low + 1, high + 1):
        node = nodes[order[rank]]
        by_job, by_machine = nodes[node.job_prev].rank, nodes[node.machine_prev].rank
        reached[rank] = (by_job >= low and reached[by_job] == 1) or (
            by_machine >= low and reached[by_machine] == 1
        )
    return reached[high] == 1


@routine
def repair_order(nodes: Records, order: Indices, stack: Indices, operation: int) -> None:
    """Restore the topological order after `operation` got new machine neighbours.

    Within the range of ranks it has to cross, it takes its descendants (going later) or its
    ancestors (going earlier) along, and everything else closes up.
    """
    moved = nodes[operation]
    rank = np.int64(moved.rank)
    later = nodes[moved.machine_prev].rank > rank
    if not later and nodes[moved.machine_next].rank > rank:
        return
    step = 1 if later else -1
    last = nodes[moved.machine_prev if later else moved.machine_next].rank
    moved.rank = _MARKED
    stack[0] = operation
    taken, free = 1, rank
    while rank != last:
        rank += step
        other = order[np.uint32(rank)]
        node = nodes[other]
        by_job = nodes[node.job_prev if later else node.job_next].rank
        by_machine = nodes[node.machine_prev if later else node.machine_next].rank
        marked = max(by_job, by_machine) == _MARKED
        # Writing to both places and advancing one avoids a branch that cannot be predicted.
        stack[np.uint32(taken)] = other
        order[np.uint32(free)] = other
        node.rank = _MARKED if marked else np.uint32(free)
        taken += marked
        free += 0 if marked else step
    for index in range(taken):
        order[np.uint32(free)] = stack[index]
        nodes[stack[index]].rank = free
        free += step


@inline
def relink(shop: Shop, graph: Graph, operation: int, predecessor: int) -> None:
    """Put `operation` after the node `predecessor`, which must make no cycle. Times go stale."""
    nodes = graph.nodes
    link(shop, nodes, nodes[operation].machine_prev, nodes[operation].machine_next)
    attach(shop, nodes, operation, predecessor)
    repair_order(nodes, graph.order, graph.stack, operation)


@inline
def apply_move(shop: Shop, graph: Graph, operation: int, predecessor: int) -> None:
    """Relink, and recompute the heads and tails that can have changed."""
    nodes, node = graph.nodes, graph.nodes[operation]
    old_prev, old_next = nodes[node.machine_prev], nodes[node.machine_next]
    relink(shop, graph, operation, predecessor)
    low, high = min(node.rank, old_next.rank), max(node.rank, old_prev.rank)
    update_times(nodes, graph.order, graph.span, np.int64(low), np.int64(high))


@kernel
def trace_path(graph: Graph, length: int, rng: Rng, path: Indices) -> int:
    """Write a random path of `length` to the end of `path`; return its start."""
    nodes = graph.nodes
    operation, ties = graph.sinks[0], 0
    for machine in range(len(graph.sinks)):
        if _through_sink(nodes, graph.sinks[machine]) == length:
            ties += 1
            if below(rng, ties) == 0:
                operation = nodes[graph.sinks[machine]].machine_prev
    start = len(path)
    while operation < len(path):
        start -= 1
        path[np.uint32(start)] = operation
        node = nodes[operation]
        lead = nodes[node.machine_prev].end + node.setup_in - nodes[node.job_prev].end
        # A coin settles a tie.
        operation = node.machine_prev if lead + below(rng, 2) > 0 else node.job_prev
    return start


@inline
def run_end(nodes: Records, path: Indices, first: int) -> int:
    """The position in `path` of the last operation of the run that starts at `first`."""
    last = first
    while last + 1 < len(path) and nodes[path[last]].machine_next == path[last + 1]:
        last += 1
    return last
