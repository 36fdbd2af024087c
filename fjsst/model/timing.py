"""When operations can start: the rules of time, applied forward along machine orders."""

from collections.abc import Sequence

from fjsst.model.errors import InvalidScheduleError
from fjsst.model.graph import Sequences, machine_neighbours, topological_order
from fjsst.model.instance import Instance


def job_ready(
    instance: Instance, operation: int, machine: int, machines: Sequence[int], ends: Sequence[int]
) -> int:
    """When the job reaches `machine`, given its previous operation's machine and end."""
    if not instance.step_of.item(operation):
        return instance.release_ticks.item(instance.job_of.item(operation))
    previous = operation - 1
    travel = instance.travel_ticks(machines[previous], machine)
    return ends[previous] + instance.wait_ticks.item(previous) + travel


def earliest_setup(instance: Instance, machine: int, before: int | None, operation: int) -> int:
    """`now`, or 0 where the operation has started or its setup may have begun."""
    if not instance.now_ticks or instance.frozen_start[operation] >= 0:
        return 0
    is_next = before is None or instance.frozen_start[before] >= 0
    return 0 if is_next and instance.next_operation[machine] == operation else instance.now_ticks


def machine_ready(
    instance: Instance, machine: int, before: int | None, operation: int, ends: Sequence[int]
) -> int:
    """When the machine is set up for `operation`, which follows `before`."""
    free = max(
        0 if before is None else ends[before], earliest_setup(instance, machine, before, operation)
    )
    setup = instance.setup_ticks(machine, before, operation)
    return instance.calendar(machine).after_working(free, setup)


def earliest_times(
    instance: Instance,
    machine: int,
    before: int | None,
    operation: int,
    machines: Sequence[int],
    ends: Sequence[int],
) -> tuple[int, int]:
    """An operation's start and end after `before`, given its predecessors' machines and ends."""
    duration = instance.duration_ticks(operation, machine)
    if duration is None:
        raise InvalidScheduleError(why_not_on(instance, operation, machine))
    calendar = instance.calendar(machine)
    start = instance.frozen_start.item(operation)
    if start < 0:
        ready = max(
            job_ready(instance, operation, machine, machines, ends),
            machine_ready(instance, machine, before, operation, ends),
            instance.now_ticks,
        )
        start = calendar.first_start(ready, duration)
    return start, calendar.after_working(start, duration)


def timed(
    instance: Instance, sequences: Sequences, machines: Sequence[int]
) -> tuple[list[int], list[int]]:
    """The starts and ends with every operation as early as the machine orders allow."""
    for machine, (started, sequence) in enumerate(
        zip(instance.frozen_sequences, sequences, strict=True)
    ):
        for position, operation in enumerate(started):
            if machines[operation] != machine or sequence[position] != operation:
                raise InvalidScheduleError(
                    f"{instance.labels[operation]} has already started, so it keeps its place on "
                    f"{instance.machines[machine]}."
                )
    predecessors, _ = machine_neighbours(instance.n_operations, sequences)
    starts, ends = [0] * len(machines), [0] * len(machines)
    ready, steps = instance.release_ticks[instance.job_of].tolist(), instance.step_of.tolist()
    for v in topological_order(instance, sequences):
        machine, before = machines[v], predecessors[v]
        if instance.planning_features or (duration := instance.duration_ticks(v, machine)) is None:
            starts[v], ends[v] = earliest_times(instance, machine, before, v, machines, ends)
        else:  # the same in the paper's model, where it takes half as long
            free = 0 if before is None else ends[before]
            set_up = free + instance.setup_ticks(machine, before, v)
            starts[v] = max(ends[v - 1] if steps[v] else ready[v], set_up)
            ends[v] = starts[v] + duration
    return starts, ends


def why_not_on(instance: Instance, operation: int, machine: int) -> str:
    """Why a machine is not eligible."""
    label, name = instance.labels[operation], instance.machines[machine]
    if machine not in instance.operations[operation].durations:
        return f"{label} cannot run on {name}."
    held = instance.machines[instance.eligible(operation)[0]]
    if instance.frozen_start[operation] >= 0:
        return f"{label} cannot run on {name}: it has already started on {held}."
    if instance.operations[operation].locked is not None:
        return f"{label} cannot run on {name}: it is locked to {held}."
    return f"{label} cannot run on {name}, which never works."
