"""Refuting a trial makespan: operations' time windows are narrowed until one is empty.

A task is an option (an operation on one machine) with its shares of the setups around it.
Its window is given by its head and its tail. Every rule holds again with time reversed, so it is
written once for a `side`: margins[side] is the head, and margins[1 - side] the tail.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Records
from fjsst.kernels.jit import inline, kernel, routine

Integers = NDArray[np.int64]

# A state has three rows, with a cell per task: its head, its tail and its status.
HEAD, TAIL, STATUS = 0, 1, 2
EXCLUDED, OPTIONAL, CERTAIN = 0, 1, 2

PROPAGATING, BRANCHING, SHAVING, REFUTED, UNREFUTED = range(5)

# Shaving tries 1/2 of each window, then 1/4, and so on. Finer cuts cost much and gain little.
_FINEST_CUT = 8

TASK = np.dtype(
    [
        ("operation", np.int64),
        ("job", np.int64),
        ("machine", np.int64),
        ("length", np.int64),  # with both shares
        ("before", np.int64),  # its share of the setup before it
        ("after", np.int64),
        ("entry", np.int64),  # what a change of class adds to `before`
        ("setup_class", np.int64),
    ]
)
TRIAL = np.dtype(
    [
        ("makespan", np.int64),
        ("phase", np.int64),
        ("depth", np.int64),  # of branching
        ("cursor", np.int64),  # of shaving: twice the task, plus the side
        ("cut", np.int64),  # shaving tries 1/cut of a window
        ("idle", np.int64),  # tries since the last that cut something off
        ("steps", np.int64),  # over all trials
        ("most_steps", np.int64),
    ]
)


class Tasks(NamedTuple):
    """The relaxed shop."""

    tasks: Records  # TASK, by option
    job_start: Integers
    option_start: Integers
    machine_start: Integers  # each machine's stretch of `Propagation.order`
    lag: Integers  # by operation: the least time from its end to the next one's start


class Propagation(NamedTuple):
    """What one refutation works on."""

    trial: Records  # one TRIAL
    states: Integers  # (depths, 3, tasks): a stack
    branches: Integers  # (depths,) the task that was chosen at each depth
    order: Integers  # (2, tasks) machine after machine, nearly sorted by head and by tail
    stale_jobs: Integers
    stale_machines: Integers
    conflicts: Integers  # (machines,) how often each was overloaded
    class_seen: Integers  # (classes,) scratch
    rows: Integers  # (8, most tasks of a machine) scratch


@inline
def _narrow(shop: Tasks, work: Propagation, state: Integers, side: int, k: int, to: int) -> None:
    if to > state[side, k]:
        state[side, k] = to
        work.stale_jobs[shop.tasks[k].job] = work.stale_machines[shop.tasks[k].machine] = 1


@routine
def _propagate_job(shop: Tasks, work: Propagation, state: Integers, job: int) -> bool:
    """Push heads and tails along a job, and exclude the tasks that no longer fit."""
    trial, first, last = work.trial[0], shop.job_start[job], shop.job_start[job + 1] - 1
    trial.steps += 8 * (shop.option_start[last + 1] - shop.option_start[first])
    for side in range(2):
        ready = 0
        for index in range(last - first + 1):
            operation = last - index if side else first + index
            earliest_end, fitting, only = NEVER, 0, 0
            for k in range(shop.option_start[operation], shop.option_start[operation + 1]):
                if state[STATUS, k] == EXCLUDED:
                    continue
                task = shop.tasks[k]
                _narrow(shop, work, state, side, k, ready - (task.after if side else task.before))
                end = state[side, k] + task.length
                if end + state[1 - side, k] > trial.makespan:
                    state[STATUS, k] = EXCLUDED
                else:
                    earliest_end = min(earliest_end, end - (task.before if side else task.after))
                    fitting, only = fitting + 1, k
            if not fitting:
                return False
            if fitting == 1 and state[STATUS, only] != CERTAIN:
                state[STATUS, only] = CERTAIN
                work.stale_machines[shop.tasks[only].machine] = 1
            ready = earliest_end + shop.lag[operation - side]
    work.stale_jobs[job] = 0
    return True


@routine
def _propagate_machine(
    shop: Tasks, work: Propagation, state: Integers, machine: int, side: int
) -> bool:
    """Edge finding and detectable precedences. Optional tasks are pushed, but push nothing."""
    trial, order, rows = work.trial[0], work.order[side], work.rows
    low, high = shop.machine_start[machine], shop.machine_start[machine + 1]
    for i in range(low + 1, high):
        k = order[i]
        while i > low and state[side, order[i - 1]] > state[side, k]:
            order[i] = order[i - 1]
            i -= 1
        order[i] = k
    task, head, length, tail = rows[0], rows[1], rows[2], rows[3]
    certain_tail, load_from, end_from, new_head = rows[4], rows[5], rows[6], rows[7]
    count = 0
    for i in range(low, high):
        k = order[i]
        if state[STATUS, k] != EXCLUDED:
            task[count], length[count], tail[count] = k, shop.tasks[k].length, state[1 - side, k]
            head[count] = new_head[count] = state[side, k]
            certain_tail[count] = tail[count] if state[STATUS, k] == CERTAIN else -NEVER
            count += 1
    for pivot in range(count):
        trial.steps += count
        end, room = -NEVER, trial.makespan - head[pivot] - length[pivot]
        for i in range(count):  # those that cannot follow the pivot
            if length[i] + certain_tail[i] > room and i != pivot:
                end = max(end, head[i]) + length[i]
        new_head[pivot] = max(new_head[pivot], end)
        if certain_tail[pivot] == -NEVER:
            continue

        # The set of certain tasks that are due no later than the pivot.
        trial.steps += 2 * count
        deadline, load, exempt, end = trial.makespan - tail[pivot], 0, 0, -NEVER
        for i in range(count - 1, -1, -1):
            if certain_tail[i] >= tail[pivot]:
                load += length[i]
                member = shop.tasks[task[i]]
                if member.entry and work.class_seen[member.setup_class] != trial.steps:
                    work.class_seen[member.setup_class] = trial.steps
                    load += min(member.entry, exempt)  # all classes but one must be entered
                    exempt = max(member.entry, exempt)
                end = max(end, head[i] + load)
            load_from[i], end_from[i] = load, end
        if end > deadline:
            work.conflicts[machine] += 1
            return False
        earlier_end = -NEVER
        for i in range(count):
            if certain_tail[i] >= tail[pivot]:
                earlier_end = max(earlier_end, head[i] + load_from[i])
            elif earlier_end + length[i] > deadline:
                new_head[i] = max(new_head[i], end)
            elif head[i] + load_from[i] + length[i] > deadline:
                new_head[i] = max(new_head[i], end_from[i])
    for i in range(count):
        _narrow(shop, work, state, side, task[i], new_head[i])
    return True


@routine
def _propagate(shop: Tasks, work: Propagation, state: Integers) -> bool:
    """Narrow the windows until nothing changes. False if no schedule fits them."""
    trial, machines = work.trial[0], len(work.stale_machines)
    machine, fits = 0, True
    while fits and trial.steps < trial.most_steps:
        trial.steps += len(work.stale_jobs) + machines
        for job in range(len(work.stale_jobs)):
            fits = fits and (not work.stale_jobs[job] or _propagate_job(shop, work, state, job))
        for _ in range(machines):
            machine = machine + 1 if machine + 1 < machines else 0
            if work.stale_machines[machine]:
                break
        if not work.stale_machines[machine]:
            break
        work.stale_machines[machine] = 0
        for side in range(2):
            fits = fits and _propagate_machine(shop, work, state, machine, side)
    for job in range(len(work.stale_jobs)):
        work.stale_jobs[job] = 0
    for machine in range(machines):
        work.stale_machines[machine] = 0
    return fits


@routine
def _suppose(shop: Tasks, work: Propagation, depth: int, k: int) -> None:
    """Copy the state at `depth` to the next, where task `k` is its operation's choice."""
    states, task = work.states, shop.tasks[k]
    work.trial[0].steps += len(shop.tasks)
    for row in range(3):
        for other in range(len(shop.tasks)):
            states[depth + 1, row, other] = states[depth, row, other]
    for other in range(shop.option_start[task.operation], shop.option_start[task.operation + 1]):
        if other != k:
            states[depth + 1, STATUS, other] = EXCLUDED
    work.stale_jobs[task.job] = 1


@routine
def _branch(shop: Tasks, work: Propagation) -> None:
    """One step of a depth-first search over the choice of machines."""
    trial, chosen, most = work.trial[0], -1, -1.0
    for k in range(len(shop.tasks)):
        if work.states[trial.depth, STATUS, k] == OPTIONAL:
            task = shop.tasks[k]
            weight = task.length * (1.0 + work.conflicts[task.machine])
            if weight > most:
                chosen, most = k, weight
    if chosen < 0 or trial.depth + 1 == len(work.states):
        trial.phase = SHAVING
        return
    _suppose(shop, work, trial.depth, chosen)
    work.branches[trial.depth] = chosen
    trial.depth += 1
    while not _propagate(shop, work, work.states[trial.depth]):
        if not trial.depth:
            trial.phase = REFUTED
            return
        trial.depth -= 1
        chosen = work.branches[trial.depth]
        work.states[trial.depth, STATUS, chosen] = EXCLUDED
        work.stale_jobs[shop.tasks[chosen].job] = 1


@routine
def _shave(shop: Tasks, work: Propagation) -> None:
    """Suppose that one task starts early in its window. If that fails, cut that part off."""
    trial, state, probes = work.trial[0], work.states[0], 2 * len(shop.tasks)
    k, side = trial.cursor // 2, trial.cursor % 2
    if state[STATUS, k] != EXCLUDED:
        slack = trial.makespan - state[HEAD, k] - shop.tasks[k].length - state[TAIL, k]
        part = slack // trial.cut
        _suppose(shop, work, 0, k)
        _narrow(shop, work, work.states[1], 1 - side, k, state[1 - side, k] + slack - part)
        if not _propagate(shop, work, work.states[1]):
            _narrow(shop, work, state, side, k, state[side, k] + part + 1)
            trial.idle = 0
            if not _propagate(shop, work, state):
                trial.phase = REFUTED
            return
    trial.cursor, trial.idle = (trial.cursor + 1) % probes, trial.idle + 1
    if trial.idle == probes:
        trial.idle, trial.cut = 0, 2 * trial.cut
        if trial.cut > _FINEST_CUT:
            trial.phase = UNREFUTED


@kernel
def refute(shop: Tasks, work: Propagation, until: int, last_phase: int) -> None:
    """Go on with the trial until it has taken `until` steps in all, or is past `last_phase`."""
    trial = work.trial[0]
    while trial.phase <= last_phase and trial.steps < until:
        if trial.phase == PROPAGATING:
            trial.phase = BRANCHING if _propagate(shop, work, work.states[0]) else REFUTED
            trial.depth, trial.cursor, trial.idle, trial.cut = 0, 0, 0, 2
        elif trial.phase == BRANCHING:
            _branch(shop, work)
        else:
            _shave(shop, work)
