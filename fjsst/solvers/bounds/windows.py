"""Bounds on the makespan by refutation: no schedule fits the time windows of a trial makespan."""

from collections.abc import Iterator

import numpy as np

from fjsst.kernels.arrays import NEVER
from fjsst.kernels.windows import (
    HEAD,
    OPTIONAL,
    PROPAGATING,
    REFUTED,
    SHAVING,
    STATUS,
    TAIL,
    TASK,
    TRIAL,
    Propagation,
    Tasks,
    refute,
)
from fjsst.solvers.bounds.bound import PAUSE, STEPS_PER_SECOND, Bound, Effort
from fjsst.solvers.bounds.relaxation import Relaxation

SECONDS_FOR_WINDOWS = 0.02  # with less effort than this, the kernel need not even be compiled
_STEPS_PER_PAIR = 10  # to prepare the tasks
_STEPS_PER_PAUSE = STEPS_PER_SECOND // 100
_MOST_PAIRS = 500_000  # of tasks on a machine; beyond this, one propagation is too long a wait
_MOST_DEPTH = 24  # a search over more choices of machine than this would never finish
_STRIDES = 100  # a trial lies 1/100 above the bound; the last one, unfinished, is wasted


def window_bounds(relaxation: Relaxation, known: int, effort: Effort) -> Iterator[Bound]:
    """Raise the bound `known`, first by propagation alone and then by supposing things too."""
    instance = relaxation.instance
    pairs = int((np.bincount(instance.option_machine) ** 2).sum())
    worthwhile = effort.seconds >= SECONDS_FOR_WINDOWS and pairs <= _MOST_PAIRS
    if not worthwhile or not effort.spend(_STEPS_PER_PAIR * pairs):
        return
    shop = _tasks(relaxation)
    work, bound = _propagation(shop), relaxation.clock.working_between(0, known)
    trial = work.trial[0]
    trial["most_steps"] = effort.steps
    for last_phase in (PROPAGATING, SHAVING):
        unrefuted, stride = NEVER, bound // _STRIDES
        while bound < unrefuted and effort.steps > 0:
            makespan = min(bound + stride, (bound + unrefuted) // 2)
            _begin(relaxation, shop, work, makespan)
            while trial["phase"] <= last_phase and effort.steps > 0:
                refute(shop, work, int(trial["steps"]) + _STEPS_PER_PAUSE, last_phase)
                effort.steps = int(trial["most_steps"] - trial["steps"])
                yield PAUSE
            if trial["phase"] != REFUTED:
                unrefuted = makespan
                continue
            bound = makespan + 1
            stride = 2 * stride + 1 if last_phase == PROPAGATING else stride
            yield relaxation.bound(bound, _source(relaxation, work))


def _source(relaxation: Relaxation, work: Propagation) -> str:
    if not work.conflicts.any():
        return "jobs that must wait for each other"
    tightest = relaxation.instance.machines[work.conflicts.argmax()]
    return f"jobs that must wait for each other, above all on {tightest}"


def _tasks(relaxation: Relaxation) -> Tasks:
    instance, operation = relaxation.instance, relaxation.operation
    machine, kind = instance.option_machine, instance.setup_class[operation]
    # Any operation of a class may be the one that enters it, so all take the least surcharge.
    _, alike = np.unique(kind * instance.n_machines + machine, return_inverse=True)
    entry = np.full(len(machine), NEVER)
    np.minimum.at(entry, alike, relaxation.entry - relaxation.setup)

    tasks = np.zeros(len(machine), dtype=TASK)
    tasks["operation"], tasks["job"] = operation, instance.job_of[operation]
    tasks["machine"], tasks["setup_class"] = machine, kind
    tasks["before"], tasks["entry"] = relaxation.setup, entry[alike]
    for each in np.unique(machine) if instance.setup_table.any() else ():
        # A task also owns what every setup after it has beyond its successor's share.
        here = np.flatnonzero(machine == each)
        shares = tasks["before"][here] + tasks["entry"][here] * (kind[here, None] != kind[here])
        rest = (relaxation.setups_between(here)[1:, 1:] - shares).min(axis=1)
        tasks["after"][here] = np.where(np.isfinite(rest), rest, 0)
    tasks["length"] = tasks["before"] + instance.option_ticks + tasks["after"]
    machine_start = np.append(0, np.cumsum(np.bincount(machine, minlength=instance.n_machines)))
    arrays = instance.job_start, instance.option_start, machine_start, relaxation.lag
    return Tasks(tasks, *(array.astype(np.int64) for array in arrays))


def _propagation(shop: Tasks) -> Propagation:
    def zeros(*shape: int) -> np.ndarray:
        return np.zeros(shape, dtype=np.int64)

    machines = len(shop.machine_start) - 1
    return Propagation(
        trial=np.zeros(1, dtype=TRIAL),
        states=zeros(_MOST_DEPTH, 3, len(shop.tasks)),
        branches=zeros(_MOST_DEPTH),
        order=np.tile(np.argsort(shop.tasks["machine"], kind="stable"), (2, 1)),
        stale_jobs=zeros(len(shop.job_start) - 1),
        stale_machines=zeros(machines),
        conflicts=zeros(machines),
        class_seen=zeros(shop.tasks["setup_class"].max() + 1),
        rows=zeros(8, np.diff(shop.machine_start).max()),
    )


def _begin(relaxation: Relaxation, shop: Tasks, work: Propagation, makespan: int) -> None:
    state = work.states[0]
    state[HEAD] = relaxation.head - shop.tasks["before"]
    state[TAIL] = relaxation.tail - shop.tasks["after"]
    state[STATUS] = OPTIONAL
    work.stale_jobs[:] = work.stale_machines[:] = 1
    work.trial["makespan"], work.trial["phase"] = makespan, PROPAGATING
