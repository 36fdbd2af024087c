"""Bounds on the total setup time: a sum over the parts of the shop that share no operation."""

from collections.abc import Iterator

import numpy as np

from fjsst.model import Instance
from fjsst.solvers.bounds.bound import PAUSE, Bound, Effort, machine_names
from fjsst.solvers.bounds.loads import MachineGroup, class_entries
from fjsst.solvers.bounds.relaxation import Relaxation
from fjsst.solvers.bounds.tours import least_tours


def setup_bounds(relaxation: Relaxation, effort: Effort) -> Iterator[Bound]:
    """Every operation is set up for, every class entered, and one machine torn down.

    As far as the effort allows, a part's tours then give it a better share.
    """
    instance, operation, table = (
        relaxation.instance,
        relaxation.operation,
        relaxation.instance.setup_table,
    )
    own_table = instance.option_machine % len(table)
    initial = table[own_table, -1, instance.setup_column[operation]]
    teardown = relaxation.least(table[own_table, instance.setup_class[operation], -1])
    setup = relaxation.least(np.minimum(relaxation.setup, initial))
    surcharge = relaxation.least(np.minimum(relaxation.entry, initial)) - setup
    parts, shares = [], []
    for part in _separate_parts(instance):
        members = part.operations
        entries = class_entries(instance, members, surcharge)
        parts.append(part)
        shares.append(int(setup[members].sum()) + entries + int(teardown[members].min()))
        yield PAUSE

    def total() -> Bound:
        names = machine_names(instance, parts[shares.index(max(shares))].machines.tolist())
        return Bound(
            sum(shares), f"the setups{', above all those' if parts[1:] else ''} of {names}"
        )

    yield total()
    for index, part in enumerate(parts if effort.steps else ()):
        tours = yield from least_tours(relaxation, part, effort, timed=False)
        shares[index] = max(shares[index], tours)
        yield total()


def _separate_parts(instance: Instance) -> Iterator[MachineGroup]:
    """Machines are in one part if operations link them. A part is labelled by its first machine."""
    machine, starts = instance.option_machine, instance.option_start
    labels = np.arange(instance.n_machines)
    while True:
        by_operation = np.minimum.reduceat(labels[machine], starts[:-1])
        offered = np.repeat(by_operation, np.diff(starts))
        if (labels[machine] == offered).all():
            break
        np.minimum.at(labels, machine, offered)
        labels = labels[labels]
    for label in np.unique(by_operation):
        yield MachineGroup(np.flatnonzero(labels == label), np.flatnonzero(by_operation == label))
