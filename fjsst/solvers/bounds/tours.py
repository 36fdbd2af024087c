"""Bounds that take each machine's order as a tour, from its start through its operations.

The relaxation is an assignment of a successor to every operation, which may close small rings.
Each ring must then be entered and left, at the assignment's reduced costs (additive bounding).
"""

from collections.abc import Generator, Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from fjsst.solvers.bounds.bound import PAUSE, Bound, Effort, machine_names
from fjsst.solvers.bounds.loads import MachineGroup, machine_groups
from fjsst.solvers.bounds.relaxation import Relaxation

Costs = NDArray[np.float64]  # whole numbers, and infinity for an arc that cannot be used

SECONDS_WORTH_SCIPY = 0.1  # with less effort than this, importing SciPy would cost more than all
MOST_NODES = 600  # an assignment cannot be interrupted, and one of this size takes 0.02 s
_STEPS_PER_ARC = 100


def tour_bounds(relaxation: Relaxation, effort: Effort) -> Iterator[Bound]:
    """Bounds on the makespan: the tours of a group of machines, shared evenly."""
    instance = relaxation.instance
    if not instance.setup_table.any():
        return
    for group in machine_groups(instance):
        if len(group.machines) == 1 or instance.flexibility > 1:  # else its parts say more
            total = yield from least_tours(relaxation, group, effort, timed=True)
            names = machine_names(instance, group.machines.tolist())
            yield relaxation.bound(
                -(-total // len(group.machines)), f"the work and setups of {names}"
            )


def least_tours(
    relaxation: Relaxation, group: MachineGroup, effort: Effort, *, timed: bool
) -> Generator[Bound, None, int]:
    """At most the sum of the group's setups, or with `timed` of its machines' finishing times.

    It is 0 where the effort does not allow it.
    """
    instance = relaxation.instance
    options = np.flatnonzero(np.isin(instance.option_machine, group.machines))
    visitors = np.setdiff1d(relaxation.operation[options], group.operations)
    nodes = len(group.machines) + len(group.operations) + len(visitors)
    steps = nodes**2 * (_STEPS_PER_ARC + len(visitors) + len(group.machines))
    if effort.seconds < SECONDS_WORTH_SCIPY or nodes > MOST_NODES or not effort.spend(steps):
        return 0
    costs = _arc_costs(relaxation, group, options, np.append(group.operations, visitors), timed)
    # An operation that may run elsewhere need not be visited, but may be a short cut.
    for last in range(nodes - 1, nodes - 1 - len(visitors), -1):
        costs = np.minimum(costs, costs[:, last, None] + costs[last])[:last, :last]
        yield PAUSE
    depots = len(group.machines)
    np.fill_diagonal(costs, np.inf)
    if depots > 1:  # one of several machines may stay unused
        np.fill_diagonal(costs[:depots, :depots], 0)
    return (yield from _additive_bound(costs, depots))


def _arc_costs(
    relaxation: Relaxation,
    group: MachineGroup,
    options: NDArray[np.int64],
    operations: NDArray[np.int64],
    timed: bool,
) -> Costs:
    """Between the group's machines, which are the first nodes, and then `operations`."""
    instance, depots = relaxation.instance, len(group.machines)
    node_of = np.zeros(instance.n_operations, dtype=np.int64)
    node_of[operations] = depots + np.arange(len(operations))
    costs = np.full((depots + len(operations),) * 2, np.inf)
    for depot, machine in enumerate(group.machines.tolist()):
        here = options[instance.option_machine[options] == machine]
        if not len(here):
            continue
        on_it, arcs = relaxation.operation[here], relaxation.setups_between(here)
        if timed:
            arcs[0, 1:] = np.maximum(arcs[0, 1:], relaxation.head[here])
            arcs[1:, 0] = np.maximum(arcs[1:, 0], relaxation.tail[here])
            arcs[:, 1:] += instance.option_ticks[here]
        block = np.ix_(*[np.append(depot, node_of[on_it])] * 2)
        costs[block] = np.minimum(costs[block], arcs)
    return costs


def _additive_bound(costs: Costs, depots: int) -> Generator[Bound, None, int]:
    from scipy.optimize import linear_sum_assignment  # slow to import

    try:
        nodes, successors = linear_sum_assignment(costs)
    except ValueError:  # forbidden changes leave no schedule, which the search will report
        return 0
    assigned = costs[nodes, successors]
    total, detours = assigned.sum(), costs - assigned[:, None]

    # SciPy gives no dual prices. They are shortest distances along changes of successor.
    prices = np.zeros(len(costs))
    while ((lower := (detours + prices[successors, None]).min(axis=0)) < prices).any():
        prices = lower
        yield PAUSE
    reduced = detours + prices[successors, None] - prices
    # A lone machine's start leads to one ring only. A toll on its arcs, refunded once, says so.
    tolls = (False, True) if depots == 1 else (False,)
    for tolled, arcs in product(tolls, (reduced, reduced.T)):
        toll = arcs.max(where=np.isfinite(arcs), initial=0) if tolled else 0
        arcs[0] += toll
        total -= toll
        while raised := _enter_rings(arcs, depots):
            total += raised
            yield PAUSE
    return int(total)


def _enter_rings(reduced: Costs, depots: int) -> float:
    """Pay for the cheapest arc into each ring that no free arc enters, and lower its arcs."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    count, ring_of = connected_components(csr_array(reduced == 0), connection="strong")
    entering = ring_of[:, None] != ring_of
    cheapest = np.full(count, np.inf)
    np.minimum.at(cheapest, ring_of, reduced.min(axis=0, where=entering, initial=np.inf))
    cheapest[ring_of[:depots]] = cheapest[np.isinf(cheapest)] = 0
    reduced -= entering * cheapest[ring_of]
    return cheapest.sum()
