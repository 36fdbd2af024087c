"""Quick bounds on the makespan: the longest job, and the loads of groups of machines."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import NEVER, Shop, job_lengths
from fjsst.model import Instance
from fjsst.model.times import Ticks
from fjsst.solvers.bounds.bound import Bound, machine_names
from fjsst.solvers.bounds.relaxation import Relaxation
from fjsst.solvers.bounds.working_time import time_to_work_off, worked

# More of each gives a tighter bound, and a longer wait before every search.
_MOST_READS = 2_000_000  # of options, by the groups and again by the weights
_WEIGHT_ROUNDS = 60
_MOST_GROUPS = 48


class MachineGroup(NamedTuple):
    """Some machines, and the operations that cannot leave them."""

    machines: Ticks
    operations: Ticks


def work_of(instance: Instance, machines: Ticks) -> str:
    return f"the work of {machine_names(instance, machines.tolist())}"


def duration_bound(instance: Instance, shop: Shop) -> Bound:
    """The longest job or the mean load, from the durations alone: it is ready at once."""
    chains = shop.release + job_lengths(shop)
    load = -(-int(shop.shortest.sum()) // shop.machines)
    return max(
        Bound(int(chains.max()), _length_of(instance, int(chains.argmax()))),
        Bound(load, work_of(instance, np.arange(shop.machines))),
    )


def load_bounds(relaxation: Relaxation) -> Iterator[Bound]:
    instance, least = relaxation.instance, relaxation.least
    durations = instance.option_ticks
    chains = least(relaxation.head + durations + relaxation.tail)
    job = instance.job_of.item(chains.argmax())
    yield relaxation.bound(chains.max(), _length_of(instance, job))

    cost, entry_cost = least(durations + relaxation.setup), least(durations + relaxation.entry)
    # A machine's first operation pays its head in place of a setup.
    lead, tail = least(relaxation.head + durations) - entry_cost, least(relaxation.tail)
    for group in machine_groups(instance):
        members, size = group.operations, len(group.machines)
        source = work_of(instance, group.machines)
        load = int(cost[members].sum()) + class_entries(instance, members, entry_cost - cost)
        ends = np.cumsum(np.sort(lead[members])[:size] + np.sort(tail[members])[:size])
        # An optimal schedule may leave some of the group's machines unused.
        yield relaxation.bound((-(-(load + ends) // np.arange(1, len(ends) + 1))).min(), source)
        if any(map(relaxation.calendar, group.machines.tolist())):
            done = group_finish(relaxation, group, entry_cost, np.array([load]))
            yield relaxation.bound(done[0] + tail[members].min(), source)
    yield from _weighted_loads(relaxation)


def machine_groups(instance: Instance) -> Iterator[MachineGroup]:
    """All machines, and then the most loaded eligible sets, single machines among them."""
    yield MachineGroup(np.arange(instance.n_machines), np.arange(instance.n_operations))
    rounds = min(_MOST_GROUPS, _MOST_READS // len(instance.option_machine))
    if not rounds:
        return
    machines, durations = instance.option_machine.tolist(), instance.option_ticks.tolist()
    loads: Counter[tuple[int, ...]] = Counter()
    for low, high in pairwise(instance.option_start.tolist()):
        loads[tuple(machines[low:high])] += min(durations[low:high])
    for group in sorted(loads, key=lambda group: -loads[group] / len(group))[:rounds]:
        if len(group) < instance.n_machines:
            inside = np.isin(instance.option_machine, group)
            held = np.logical_and.reduceat(inside, instance.option_start[:-1])
            yield MachineGroup(np.array(group), np.flatnonzero(held))


def class_entries(instance: Instance, operations: Ticks, surcharge: Ticks) -> int:
    """What it costs to enter each class among `operations` once. `surcharge` is by operation."""
    cheapest = np.full(instance.setup_table.shape[1], NEVER)
    np.minimum.at(cheapest, instance.setup_class[operations], surcharge[operations])
    return int(cheapest[cheapest < NEVER].sum())


def group_finish(relaxation: Relaxation, group: MachineGroup, cost: Ticks, loads: Ticks) -> Ticks:
    """When the group can have done each of `loads`, in which an operation counts up to `cost`."""
    instance, calendars, leads = relaxation.instance, [], []
    options = np.flatnonzero(np.isin(relaxation.operation, group.operations))
    options = options[np.argsort(instance.option_machine[options], kind="stable")]
    machines, firsts = np.unique(instance.option_machine[options], return_index=True)
    for machine, here in zip(machines.tolist(), np.split(options, firsts[1:]), strict=True):
        calendars.append(relaxation.calendar(machine))
        ends = worked(calendars[-1], relaxation.head[here]) + instance.option_ticks[here]
        leads.append(int((ends - cost[relaxation.operation[here]]).min()))
    return time_to_work_off(calendars, leads, loads)


def _length_of(instance: Instance, job: int) -> str:
    return f"the length of job {instance.jobs[job].name}"


def _weighted_loads(relaxation: Relaxation) -> Iterator[Bound]:
    """The makespan is at least any weighted mean of the loads; crowded machines gain weight."""
    instance = relaxation.instance
    machine, starts = instance.option_machine, instance.option_start[:-1]
    cost, counts = instance.option_ticks + relaxation.setup, np.diff(instance.option_start)
    lead, tail = np.full((2, instance.n_machines), NEVER // 2)
    np.minimum.at(lead, machine, relaxation.head - relaxation.setup)
    np.minimum.at(tail, machine, relaxation.tail)
    always_used = np.isin(np.arange(instance.n_machines), machine[starts[counts == 1]])
    ends = np.where(always_used, lead + tail, np.minimum(lead + tail, 0))
    weights = np.ones(instance.n_machines)
    for round_ in range(min(_WEIGHT_ROUNDS, _MOST_READS // len(machine))):
        weights /= weights.sum()
        priced = weights[machine] * cost
        cheapest = np.minimum.reduceat(priced, starts)
        margin = 1e-12 * (cheapest.sum() + weights @ np.abs(ends))  # for rounding errors
        mean = np.ceil(cheapest.sum() + weights @ ends - margin)
        yield relaxation.bound(mean, work_of(instance, np.flatnonzero(weights > weights.max() / 2)))
        taken = priced == np.repeat(cheapest, counts)
        loads = np.bincount(machine, cost * taken, instance.n_machines) + ends
        weights *= np.exp((loads - loads.max()) / max(np.abs(loads).max(), 1) / (1 + round_ / 4))
