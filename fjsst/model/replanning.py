"""Planning again: an earlier plan, matched by names to an instance that may have changed."""

from collections.abc import Sequence
from datetime import datetime

from fjsst.model.clock import since_start
from fjsst.model.errors import CycleError, InputError
from fjsst.model.frozen import Placement, frozen_at
from fjsst.model.graph import topological_order
from fjsst.model.instance import Instance
from fjsst.model.schedule import Schedule
from fjsst.model.times import Time, checked_time
from fjsst.model.timing import earliest_times
from fjsst.model.units import unit_seconds
from fjsst.model.validation import violations

EarlierPlan = Schedule | Sequence[Placement]


def placements(plan: EarlierPlan) -> tuple[Placement, ...]:
    """A plan by names, in order of time.

    Parameters
    ----------
    plan
        A schedule, or placements with ties in each machine's order.

    Returns
    -------
    tuple of Placement

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> from fjsst.model import placements
    >>> shop = Instance([Job([Operation({0: 3})], "A"), Job([Operation({0: 2})], "B")], ["Saw"])
    >>> earlier = Schedule.from_sequences(shop, [[0, 1]])
    >>> placements(earlier)[1]
    Placement(job='B', step=0, machine='Saw', start=3, end=5)
    """
    if isinstance(plan, Schedule):
        instance = plan.instance
        plan = [
            Placement(
                instance.jobs[instance.job_of[v]].name,
                instance.step_of.item(v),
                instance.machines[plan.machine_of[v]],
                instance.to_time(plan.start_ticks[v]),
                instance.to_time(plan.end_ticks[v]),
            )
            for v in _in_order(plan)
        ]
    elif not isinstance(plan, Sequence) or not all(isinstance(row, Placement) for row in plan):
        raise InputError(f"The earlier plan must be a Schedule, not a {type(plan).__name__}.")
    return tuple(sorted(plan, key=lambda row: (row.start, row.end)))


def freeze(instance: Instance, earlier: EarlierPlan, now: Time | datetime) -> Instance:
    """A copy of an instance in which the work that started before `now` is fixed.

    Every schedule of the copy keeps that work's machines and starts, and starts all else at `now`
    or later. If the work no longer fits the instance, an InputError names the operation.

    Parameters
    ----------
    instance
        The shop as it is now. Jobs may have been added or removed.
    earlier
        The plan that was being followed. Operations are matched by job name and step.
    now
        The time from which to plan again. With a start date, it may be a `datetime`.

    Returns
    -------
    Instance

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule, freeze
    >>> shop = Instance([Job([Operation({0: 3})], "A"), Job([Operation({0: 2})], "B")], ["Saw"])
    >>> earlier = Schedule.from_sequences(shop, [[0, 1]])
    >>> freeze(shop, earlier, now=1).frozen_sequences
    ((0,),)
    """
    now = checked_time(since_start(instance, now), lambda: "The time now")
    frozen = instance.replace(frozen=frozen_at(now, placements(earlier)))
    carry_over(earlier, frozen)
    return frozen


def matched_sequences(earlier: EarlierPlan, instance: Instance) -> list[list[int]]:
    """The earlier plan's machine orders, with only what can still run where it was.

    Parameters
    ----------
    earlier
        A plan of any version of the shop.
    instance
        The shop as it is now.

    Returns
    -------
    list of list of int
        By machine, operations of `instance`.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> from fjsst.model import matched_sequences
    >>> shop = Instance([Job([Operation({0: 3})], "A"), Job([Operation({0: 2})], "B")], ["Saw"])
    >>> earlier = Schedule.from_sequences(shop, [[0, 1]])
    >>> matched_sequences(earlier, shop.replace(jobs=shop.jobs[1:]))
    [[0]]
    """
    sequences: list[list[int]] = [[] for _ in instance.machines]
    for v, row in matched_rows(earlier, instance).items():
        if (machine := _machine_for(instance, v, row)) is not None:
            sequences[machine].append(v)
    return sequences


def carry_over(earlier: EarlierPlan, instance: Instance) -> Schedule:
    """A schedule of `instance` that keeps an earlier plan's machines and orders where it can.

    A new operation, or one that has lost its machine, goes where it ends soonest: just before the
    next step of its job that the plan has, or else after the plan's work. The result is feasible,
    unless it makes a forbidden change.

    Parameters
    ----------
    earlier
        A plan of any version of the shop.
    instance
        The shop as it is now, perhaps with frozen work.

    Returns
    -------
    Schedule

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation, Schedule
    >>> from fjsst.model import carry_over
    >>> shop = Instance([Job([Operation({0: 3})], "A"), Job([Operation({0: 2})], "B")], ["Saw"])
    >>> earlier = Schedule.from_sequences(shop, [[0, 1]])
    >>> carry_over(earlier, shop.replace(jobs=[*shop.jobs, Job([Operation({0: 4})])])).makespan
    9
    """
    rows = matched_rows(earlier, instance)
    sequences = [list(started) for started in instance.frozen_sequences]
    machines, ends = [-1] * instance.n_operations, [0] * instance.n_operations
    for machine, started in enumerate(sequences):
        for v in started:
            machines[v] = machine
            ends[v] = earliest_times(instance, machine, None, v, machines, ends)[1]

    def appended(v: int, machine: int) -> tuple[bool, int, int]:
        before = sequences[machine][-1] if sequences[machine] else None
        end = earliest_times(instance, machine, before, v, machines, ends)[1]
        return instance.is_forbidden(machine, before, v), end, machine

    # Appending in an order that keeps every job's steps in turn cannot make a cycle.
    following = instance.job_start.tolist()
    for last in [*rows, *range(instance.n_operations)]:
        job = instance.job_of.item(last)
        for v in range(following[job], last + 1):
            following[job] = v + 1
            if machines[v] < 0:
                kept = _machine_for(instance, v, rows.get(v))
                choices = instance.eligible(v) if kept is None else [kept]
                _, ends[v], machines[v] = min(appended(v, machine) for machine in choices)
                sequences[machines[v]].append(v)
    schedule = Schedule.from_sequences(instance, sequences)
    _check_frozen_work(schedule)
    return schedule


def matched_rows(earlier: EarlierPlan, instance: Instance) -> dict[int, Placement]:
    """Where the earlier plan had the operations it shares with `instance`, in order of time."""
    if isinstance(earlier, Schedule):
        check_same_clock(earlier.instance.time_unit, earlier.instance.start_date, instance)
    job_named = {job.name: j for j, job in enumerate(instance.jobs)}
    return {
        instance.job_start.item(job) + row.step: row
        for row in placements(earlier)
        if (job := job_named.get(row.job)) is not None
        and 0 <= row.step < len(instance.jobs[job].operations)
    }


def check_same_clock(time_unit: str, start_date: datetime | None, instance: Instance) -> None:
    """Refuse a plan whose times would mean other moments in `instance`."""
    theirs, ours = unit_seconds(time_unit), unit_seconds(instance.time_unit)
    if theirs and ours and theirs != ours:
        raise InputError(
            f"The earlier plan's times are in {time_unit}, but the instance's in "
            f"{instance.time_unit}. Give both the same unit."
        )
    if start_date and instance.start_date and start_date != instance.start_date:
        raise InputError(
            f"The earlier plan counts from {start_date:%Y-%m-%d %H:%M}, but the instance from "
            f"{instance.start_date:%Y-%m-%d %H:%M}. Keep the start date, and move now instead."
        )


def _in_order(schedule: Schedule) -> list[int]:
    """Operations that take no time can tie, and then only this order tells which came first."""
    try:
        return topological_order(schedule.instance, schedule.sequences)
    except CycleError:
        return [v for sequence in schedule.sequences for v in sequence]


def _machine_for(instance: Instance, operation: int, row: Placement | None) -> int | None:
    eligible = instance.eligible(operation) if row else ()
    return next((m for m in eligible if row and instance.machines[m] == row.machine), None)


def _check_frozen_work(schedule: Schedule) -> None:
    instance = schedule.instance
    for violation in violations(schedule) if instance.frozen else ():
        if instance.frozen_start[violation.operations[-1]] >= 0:
            raise InputError(f"What has already started no longer fits. {violation.message}")
