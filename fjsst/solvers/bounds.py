"""A lower bound on the makespan that counts setups.

It is the largest of three: the longest job chain, the load of each group of machines, and a
weighted mean of all machine loads. docs/method.md gives the reasoning.
"""

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import NEVER, Shop, job_lengths
from fjsst.kernels.bounds import Margins, extend_along_jobs, least_setups
from fjsst.model import Instance
from fjsst.model.times import Ticks, Time
from fjsst.solvers.encoding import shop_of

# How many options the groups, and then the weights, may look at: the bound must stay quick.
_EFFORT = 2_000_000
_WEIGHT_ROUNDS = 60
_MOST_GROUPS = 48


class _Options(NamedTuple):
    """Per pair of an operation and a machine, the least time of each kind."""

    head: Ticks
    tail: Ticks
    setup: Ticks  # after another operation
    entry: Ticks  # after an operation of another class


def lower_bound(instance: Instance) -> Time:
    """No schedule of the instance is shorter than this."""
    return instance.to_time(lower_bound_ticks(instance, shop_of(instance)))


def lower_bound_ticks(
    instance: Instance, shop: Shop, hurried: Callable[[], bool] = lambda: False
) -> int:
    """Once `hurried` says so, the best so far: at least that of the durations alone."""
    bound = 0
    for candidate in _bounds(instance, shop):
        bound = max(bound, candidate)
        if hurried():
            break
    return bound


def _bounds(instance: Instance, shop: Shop) -> Iterator[int]:
    """Bounds, with little work between one and the next. A 0 is only a chance to stop."""
    chains = shop.release + job_lengths(shop)
    yield max(int(chains.max()), -(-int(shop.shortest.sum()) // shop.machines))
    options = yield from _least_times(instance, shop)

    def least(values: Ticks) -> Ticks:
        return np.minimum.reduceat(values, instance.option_start[:-1])

    durations = instance.option_ticks
    yield int(least(options.head + durations + options.tail).max())

    cost, entry_cost = least(durations + options.setup), least(durations + options.entry)
    # A machine's first operation pays its head in place of a setup.
    lead, tail = least(options.head + durations) - entry_cost, least(options.tail)
    for size, members in _groups(instance):
        extra = np.full(shop.row_size, NEVER)
        np.minimum.at(extra, instance.setup_class[members], (entry_cost - cost)[members])
        load = int(cost[members].sum() + extra[extra < NEVER].sum())
        ends = np.cumsum(np.sort(lead[members])[:size] + np.sort(tail[members])[:size])
        # An optimal schedule may leave some of the group's machines unused.
        yield int((-(-(load + ends) // np.arange(1, len(ends) + 1))).min())
    yield from _weighted_loads(instance, options)


def _least_times(instance: Instance, shop: Shop) -> Generator[int, None, _Options]:
    table, machine = shop.setups.reshape(instance.setup_table.shape), instance.option_machine
    operation = np.repeat(np.arange(instance.n_operations), np.diff(instance.option_start))
    kind, previous_kind = instance.setup_class[operation], instance.setup_class[operation - 1]
    yield 0
    classes, own_table = shop.row_size - 1, machine % len(table)
    members = np.bincount(machine * classes + kind, minlength=shop.machines * classes)
    members = members.reshape(shop.machines, classes)
    if members.size * classes > 20 * _EFFORT and len(table) == 1:
        # Treating all machines as one is weaker, but reads their shared table only once.
        members = members.sum(axis=0, keepdims=True)
    least = np.full((3, *members.shape), NEVER)
    yield 0
    least_setups(table, members, least)
    yield 0
    row = machine % len(members)
    entry, setup, setup_out = least[:, row, kind]
    yield 0

    margins = Margins(
        np.minimum(setup, table[own_table, -1, kind]),
        np.minimum(setup_out, table[own_table, kind, -1]),
    )
    yield 0
    detour = np.minimum(least[2, row, previous_kind], NEVER // 2) + np.minimum(setup, NEVER // 2)
    stay = np.minimum(table[own_table, previous_kind, kind], detour)
    yield 0
    extend_along_jobs(shop, margins, stay, np.full(shop.machines, NEVER))
    yield 0
    setup = np.where(setup < NEVER, setup, 0)
    return _Options(*margins, setup, np.where(entry < NEVER, entry, setup))


def _groups(instance: Instance) -> Iterator[tuple[int, np.ndarray]]:
    """Groups of machines, each as its size and the operations that cannot leave it."""
    yield instance.n_machines, np.arange(instance.n_operations)
    rounds = min(_MOST_GROUPS, _EFFORT // len(instance.option_machine))
    if not rounds:
        return
    loads: Counter[tuple[int, ...]] = Counter()
    for operation in instance.operations:
        loads[tuple(operation.durations)] += min(operation.durations.values())  # type: ignore[assignment]
    for group in sorted(loads, key=lambda group: -loads[group] / len(group))[:rounds]:
        inside = np.zeros(instance.n_machines, dtype=bool)
        inside[list(group)] = True
        held = np.logical_and.reduceat(inside[instance.option_machine], instance.option_start[:-1])
        yield len(group), np.flatnonzero(held)


def _weighted_loads(instance: Instance, options: _Options) -> Iterator[int]:
    """The makespan is at least any weighted mean of the loads; crowded machines gain weight."""
    machine, starts = instance.option_machine, instance.option_start[:-1]
    cost, counts = instance.option_ticks + options.setup, np.diff(instance.option_start)
    lead, tail = np.full((2, instance.n_machines), NEVER // 2)
    np.minimum.at(lead, machine, options.head - options.setup)
    np.minimum.at(tail, machine, options.tail)
    always_used = np.isin(np.arange(instance.n_machines), machine[starts[counts == 1]])
    ends = np.where(always_used, lead + tail, np.minimum(lead + tail, 0))
    weights = np.ones(instance.n_machines)
    for round_ in range(min(_WEIGHT_ROUNDS, _EFFORT // len(machine))):
        weights /= weights.sum()
        priced = weights[machine] * cost
        cheapest = np.minimum.reduceat(priced, starts)
        margin = 1e-12 * (cheapest.sum() + weights @ np.abs(ends))  # for rounding errors
        yield int(np.ceil(cheapest.sum() + weights @ ends - margin))
        taken = priced == np.repeat(cheapest, counts)
        loads = np.bincount(machine, cost * taken, instance.n_machines) + ends
        weights *= np.exp((loads - loads.max()) / max(np.abs(loads).max(), 1) / (1 + round_ / 4))
