"""The least times that each operation must spend before, on and after each of its machines."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Shop
from fjsst.kernels.bounds import Margins, extend_along_jobs, least_setups
from fjsst.model import Calendar, Instance
from fjsst.model.times import Ticks
from fjsst.solvers.bounds.bound import PAUSE, Bound
from fjsst.solvers.bounds.working_time import ALWAYS, any_machine_working, worked

_MOST_SETUP_READS = 40_000_000  # beyond this, machines that share a table are treated as one
_OPERATIONS_PER_PAUSE = 256


@dataclass(frozen=True)
class Relaxation:
    """What holds in every schedule. The arrays are by option: an operation on one machine.

    Times count only while `clock` works. Where that is always, they are the instance's own.
    """

    instance: Instance
    clock: Calendar
    head: Ticks
    tail: Ticks
    setup: Ticks  # after another operation
    entry: Ticks  # after an operation of another class
    lag: Ticks  # by operation: from its end to the start of its job's next

    @cached_property
    def operation(self) -> Ticks:
        return operations_of_options(self.instance)

    def least(self, values: Ticks) -> Ticks:
        """By operation, the least value among its options."""
        return np.minimum.reduceat(values, self.instance.option_start[:-1])

    def setups_between(self, options: Ticks) -> NDArray[np.float64]:
        """From and to a machine's start or end, and these of its options; infinite if barred."""
        instance, operations = self.instance, self.operation[options]
        cells = (
            instance.option_machine[options[0]] % len(instance.setup_table),
            np.append(-1, instance.setup_class[operations])[:, None],
            np.append(-1, instance.setup_column[operations]),
        )
        setups = instance.setup_table[cells].astype(np.float64)
        if instance.forbidden_table is not None:
            setups[instance.forbidden_table[cells]] = np.inf
        job = instance.job_of[operations]
        setups[1:, 1:][(job[:, None] == job) & (operations[:, None] >= operations)] = np.inf
        return setups

    def calendar(self, machine: int) -> Calendar:
        """When the machine is off, where `clock` has not taken that out already."""
        return ALWAYS if self.clock else self.instance.calendar(machine)

    def bound(self, ticks: int, source: str) -> Bound:
        return Bound(self.clock.after_working(0, max(int(ticks), 0)), source)


def operations_of_options(instance: Instance) -> Ticks:
    return np.repeat(np.arange(instance.n_operations), np.diff(instance.option_start))


def relax(instance: Instance, shop: Shop) -> Generator[Bound, None, list[Relaxation]]:
    """A relaxation by the clock, and one in working time if all machines are ever off at once."""
    entry, setup, first, last, stay = yield from _least_setups(instance)
    lag = np.zeros(instance.n_operations, dtype=np.int64)
    head = first
    if instance.planning_features:
        head, lag = yield from _earliest_starts(instance, first)
    setup = np.where(setup < NEVER, setup, 0)
    entry = np.where(entry < NEVER, entry, setup)

    relaxations = []
    common = any_machine_working(instance)
    for clock in (ALWAYS, common) if common else (ALWAYS,):
        yield PAUSE
        margins = Margins(worked(clock, head), last.copy())
        lags = np.zeros_like(lag) if clock else lag  # a wait may pass while all are off
        released = shop._replace(release=worked(clock, shop.release))
        extend_along_jobs(released, margins, stay, lags, np.full(shop.machines, NEVER))
        relaxations.append(Relaxation(instance, clock, *margins, setup, entry, lags))
    yield PAUSE
    return relaxations


def _least_setups(instance: Instance) -> Generator[Bound, None, tuple[Ticks, ...]]:
    """By option, five least setups; NEVER where no such neighbour exists.

    They are: after another class, after any operation, before it even if it is first, after it
    even if it is last, and between it and its job's previous step on the same machine.
    """
    table = np.require(instance.setup_table, requirements=["C", "W"])
    if instance.forbidden_table is not None:  # no schedule pays these, so any value is right
        table = np.where(instance.forbidden_table, table.max(), table)
    machine, operation = instance.option_machine, operations_of_options(instance)
    kind, previous_kind = instance.setup_class[operation], instance.setup_class[operation - 1]
    column, own_table = instance.setup_column[operation], machine % len(table)
    yield PAUSE
    width, rows = max(table.shape[1:]), instance.n_machines
    if rows * table[0].size > _MOST_SETUP_READS and len(table) == 1:
        rows = 1
    row = machine % rows
    members = np.bincount(row * width + kind, minlength=rows * width).reshape(rows, width)
    column_class = np.full((rows, width), -1)
    column_class[row, column] = kind
    least = np.full((3, rows, width), NEVER)
    yield PAUSE
    least_setups(table, members, column_class, least)
    yield PAUSE
    entry, setup = least[:2, row, column]
    first = np.minimum(setup, table[own_table, -1, column])
    last = np.minimum(least[2, row, kind], table[own_table, kind, -1])
    yield PAUSE
    detour = np.minimum(least[2, row, previous_kind], NEVER // 2) + np.minimum(setup, NEVER // 2)
    stay = np.minimum(table[own_table, previous_kind, column], detour)
    return entry, setup, first, last, stay


def _earliest_starts(
    instance: Instance, setup: Ticks
) -> Generator[Bound, None, tuple[Ticks, Ticks]]:
    """Each option's start if its job had the shop to itself, and each operation's least lag."""
    starts, ends = np.zeros((2, len(setup)), dtype=np.int64)
    lag, transport = instance.wait_ticks.copy(), instance.transport_ticks
    free = [0] * instance.n_machines
    for machine, started in enumerate(instance.frozen_sequences):
        for v in started[-1:]:
            duration = instance.option_ticks.item(instance.option_start[v])
            free[machine] = instance.calendar(machine).after_working(
                instance.frozen_start.item(v), duration
            )
    previous = slice(0)
    for v in range(instance.n_operations):
        if v % _OPERATIONS_PER_PAUSE == 0:
            yield PAUSE
        options = slice(*instance.option_start[v : v + 2])
        machines = instance.option_machine[options]
        if not instance.step_of[v]:
            arrivals = np.full(len(machines), instance.release_ticks[instance.job_of[v]])
        elif transport is None:
            arrivals = np.full(len(machines), ends[previous].min() + instance.wait_ticks[v - 1])
        else:
            trips = transport[np.ix_(instance.option_machine[previous], machines)]
            arrivals = (ends[previous, None] + trips).min(axis=0) + instance.wait_ticks[v - 1]
            lag[v - 1] += trips.min()
        for k, arrival in enumerate(arrivals.tolist(), start=options.start):
            machine, duration = instance.option_machine.item(k), instance.option_ticks.item(k)
            calendar, start = instance.calendar(machine), instance.frozen_start.item(v)
            if start < 0:
                prepared = calendar.after_working(free[machine], setup.item(k))
                start = calendar.first_start(max(arrival, prepared, instance.now_ticks), duration)
            starts[k], ends[k] = start, calendar.after_working(start, duration)
        previous = options
    return starts, lag
