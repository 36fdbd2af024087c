"""Between the model's objects and the forward kernel, which times under all the planning rules."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Shop, Solution
from fjsst.kernels.forward.arrays import (
    FORBIDDEN_CHANGES,
    JOB,
    KEPT,
    STEP,
    TERMS,
    Integers,
    Rules,
    new_timeline,
)
from fjsst.kernels.forward.probe import probe_forward
from fjsst.kernels.forward.timing import load
from fjsst.model import Instance, ObjectiveName, Schedule
from fjsst.model.graph import Sequences, topological_order
from fjsst.solvers.encoding import shop_of, solution_of
from fjsst.solvers.levels import TERM_OF


def rules_of(instance: Instance, earlier: Sequences | None = None) -> Rules:
    """`earlier` are the machine orders of a plan from which the distance is measured."""
    n = instance.n_operations
    jobs = np.zeros(instance.n_jobs, dtype=JOB)
    jobs["last"], jobs["release"] = instance.job_start[1:] - 1, instance.release_ticks
    jobs["due"], jobs["weight"] = instance.due_ticks, instance.weight_ticks
    steps = np.zeros(n, dtype=STEP)
    steps["wait"], steps["frozen_start"] = instance.wait_ticks, instance.frozen_start
    steps["old_machine"] = -1
    for machine, sequence in enumerate(map(list, earlier or ())):
        steps["old_machine"][sequence] = machine
        steps["old_position"][sequence] = range(len(sequence))
        steps["old_predecessor"][sequence] = [n + machine, *sequence][:-1]
    calendars = [
        np.vstack((np.column_stack((calendar.off_start, calendar.off_end)), [[NEVER, NEVER]]))
        for calendar in instance.calendars
    ]
    first_off = np.cumsum([0, *map(len, calendars)])[instance.calendar_of]
    order = topological_order(instance, instance.frozen_sequences) if instance.frozen else []
    transport = instance.transport_ticks
    return Rules(
        jobs=jobs,
        steps=steps,
        transport=np.array([] if transport is None else transport, dtype=np.int64).reshape(-1),
        off=np.ascontiguousarray(np.concatenate(calendars)),
        first_off=first_off.astype(np.uint32),
        next_operation=np.array(instance.next_operation, dtype=np.int64),
        frozen=np.array([v for v in order if instance.frozen_start[v] >= 0], dtype=np.uint32),
        now=int(instance.now_ticks),
        plain=not instance.planning_features and instance.forbidden_table is None and not earlier,
    )


class ForwardTimer:
    """Times solutions exactly. It holds the latest, so each thread needs one of its own."""

    def __init__(self, shop: Shop, rules: Rules) -> None:
        self.shop, self.rules = shop, rules
        self.timeline = new_timeline(shop, rules)

    def load(self, solution: Solution) -> Integers:
        """Time a solution, and return the values of all terms."""
        load(self.shop, self.rules, self.timeline, solution)
        return self.timeline.values[KEPT].copy()

    def in_time_order(self) -> Solution:
        """The latest solution, so ordered that a cut in it is a cut in time."""
        order, nodes, frozen = (
            self.timeline.order.copy(),
            self.timeline.nodes,
            len(self.rules.frozen),
        )
        free = order[frozen:]
        free[:] = free[np.argsort(nodes["head"][free], kind="stable")]
        return Solution(order, nodes["machine"][: len(order)].copy())

    def schedule(self, instance: Instance) -> Schedule:
        """The latest solution with the kernel's own ends, which validating it checks."""
        n, nodes = instance.n_operations, self.timeline.nodes
        machines, ends = nodes["machine"].tolist(), self.timeline.ends[KEPT, :n]
        sequences: list[list[int]] = [[] for _ in instance.machines]
        for operation in self.timeline.order.tolist():
            sequences[machines[operation]].append(operation)
        starts = ends - nodes["duration"][:n]
        for machine, sequence in enumerate(sequences):
            calendar = instance.calendar(machine)
            for v in sequence if calendar else ():
                starts[v] = calendar.before_working(ends.item(v), nodes["duration"].item(v))
        starts = np.where(instance.frozen_start >= 0, instance.frozen_start, starts)
        return Schedule(instance, sequences, starts, ends)


class Probed(NamedTuple):
    """What each of several moves would give. For an impossible one, the rest means nothing."""

    possible: NDArray[np.bool_]  # no cycle, an eligible machine, and no frozen work disturbed
    forbidden: Integers  # how many forbidden changes the schedule then has
    objectives: dict[ObjectiveName, Integers]  # as in `Schedule.objective_ticks`
    job_ends: Integers  # (moves, jobs) in ticks


def probe_moves(
    schedule: Schedule,
    operations: Sequence[int],
    machines: Sequence[int],
    predecessors: Sequence[int],
) -> Probed:
    """Put each operation on its machine after its predecessor (-1: first), and take it back."""
    instance, count = schedule.instance, len(operations)
    timer = ForwardTimer(shop_of(instance), rules_of(instance))
    timer.load(solution_of(schedule))
    given = np.array(predecessors, dtype=np.int64)
    nodes = np.where(given < 0, instance.n_operations + np.array(machines, dtype=np.int64), given)
    possible, values = np.zeros(count, dtype=np.bool_), np.zeros((count, TERMS), dtype=np.int64)
    job_ends = np.zeros((count, instance.n_jobs), dtype=np.int64)
    moves = np.array(operations, dtype=np.uint32), nodes.astype(np.uint32)
    probe_forward(timer.shop, timer.rules, timer.timeline, *moves, possible, values, job_ends)
    objectives = {name: values[:, term] for name, term in TERM_OF.items()}
    return Probed(possible, values[:, FORBIDDEN_CHANGES], objectives, job_ends)
