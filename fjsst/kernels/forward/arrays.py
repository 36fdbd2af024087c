"""The arrays of the forward kernel, grouped by role.

Nodes 0 to n - 1 are the operations. After them comes a node per machine, which stands before its
first operation and after its last, and then one per job, which does the same for the job.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import (
    Flag,
    Indices,
    Record,
    Records,
    Shop,
    Solution,
    new_record,
    new_solution,
)
from fjsst.kernels.rng import Rng

Integers = NDArray[np.int64]

# What is measured of a schedule. The last two are never objectives: they only guide a search.
TERMS = 9
(
    FORBIDDEN_CHANGES,
    MAKESPAN,
    TARDINESS,
    LATE,
    FLOW,
    SETUP,
    DISTANCE,  # from an earlier plan
    WORK,  # all durations and setups
    MACHINE_ENDS,  # their sum
) = range(TERMS)

KEPT, TRIAL = 0, 1  # the rows of `Timeline.ends` and `Timeline.values`

# Ranks between two snapshots, at least: fewer shorten a trial, and lengthen keeping a move.
_LEAST_STRIDE = 8

NODE = np.dtype(
    [
        ("duration", np.int64),
        ("rank", np.uint32),
        ("machine", np.uint32),
        ("setup_row", np.uint32),  # as in the paper's kernel
        ("setup_column", np.uint32),
        ("job_prev", np.uint32),
        ("job_next", np.uint32),
        # The rest describes the schedule that is kept, and a trial leaves it alone.
        ("machine_prev", np.uint32),
        ("machine_next", np.uint32),
        ("setup_in", np.int64),
        ("ready", np.int64),  # when its job arrives
        ("head", np.int64),  # its start, were its machine never off
    ],
    align=True,
)
MACHINE = np.dtype(
    [
        ("free", np.int64),
        ("last", np.uint32),  # the node that it did last
        ("setup_row", np.uint32),  # of that node
        ("next_off", np.uint32),  # its off intervals before this one are over
        ("old_position", np.uint32),  # of its last operation that the earlier plan had here
    ],
    align=True,
)
JOB = np.dtype(
    [("last", np.uint32), ("release", np.int64), ("due", np.int64), ("weight", np.int64)],
    align=True,
)
STEP = np.dtype(
    [
        ("wait", np.int64),  # after it
        ("frozen_start", np.int64),  # -1 where it has not started
        ("old_machine", np.int32),  # in the earlier plan, or -1
        ("old_position", np.uint32),
        ("old_predecessor", np.uint32),
    ],
    align=True,
)
PROGRESS = np.dtype([("iteration", np.int64), ("best_iteration", np.int64)], align=True)


class Rules(NamedTuple):
    """What the planning rules add to a `Shop`. Kernels never change it, so threads share one."""

    jobs: Records  # JOB
    steps: Records  # (n,) STEP
    transport: Integers  # (machines * machines,) or empty
    off: Integers  # (intervals, 2) calendar after calendar, each ended by an interval at NEVER
    first_off: Indices  # (machines,)
    next_operation: Integers  # (machines,) the one whose setup may have begun before `now`
    frozen: Indices  # the operations that have started: every list begins with these
    now: int
    plain: bool  # the paper's timing holds, nothing is forbidden, and there is no earlier plan


class Timeline(NamedTuple):
    """A timed schedule, and room to try a change of it."""

    nodes: Records  # NODE
    order: Indices  # (n,) the list, with the change that is being tried
    kept_order: Indices  # (n,)
    ends: Integers  # (2, nodes)
    values: Integers  # (2, TERMS)
    machines: Records  # MACHINE, at the rank that is being timed
    snapshots: Records  # (n // stride + 1, machines) the same at every `stride`th rank
    totals: Integers  # (n // stride + 1, TERMS) the terms summed up to those ranks
    stride: int
    marks: Integers  # (nodes + 1,) scratch; the last cell is the latest mark given out
    stack: Indices  # (n,) scratch


class Goal(NamedTuple):
    """Schedules are ranked by `levels`, while a search walks downhill on a weighted sum."""

    levels: Integers  # terms, most important first
    focus: int  # the level that is being improved; those before it must stay within their limits
    enough: Integers  # (TERMS,) in the ranking, no value counts as less than this
    limits: Integers  # (TERMS,) in the sum, a term costs only by its excess over this
    weights: NDArray[np.float64]  # (TERMS,)


class Walk(NamedTuple):
    """What a local search remembers beside its timeline."""

    progress: Record  # PROGRESS
    rng: Rng
    best: Solution
    best_values: Integers  # (TERMS,)
    halt: Flag


def new_timeline(shop: Shop, rules: Rules) -> Timeline:
    """A timeline with its jobs in place; `timing.load` gives it a schedule."""
    n, machines, jobs = len(shop.job_of), shop.machines, len(shop.release)
    machine_nodes, job_nodes = n + np.arange(machines), n + machines + np.arange(jobs)
    nodes = np.zeros(n + machines + jobs, dtype=NODE)
    nodes["job_prev"][1:n] = np.arange(n - 1)
    nodes["job_next"][:n] = np.arange(1, n + 1)
    nodes["job_prev"][shop.job_start[:-1]] = nodes["job_next"][shop.job_start[1:] - 1] = job_nodes
    nodes["setup_column"][:n], nodes["setup_column"][n:] = shop.setup_column, shop.row_size - 1
    nodes["machine"][machine_nodes] = np.arange(machines)
    nodes["setup_row"] = nodes["machine"] * shop.table_size + (shop.rows - 1) * shop.row_size
    ends = np.zeros((2, len(nodes)), dtype=np.int64)
    ends[:, job_nodes] = shop.release
    stride = max(_LEAST_STRIDE, machines)
    snapshots = np.zeros((n // stride + 1, machines), dtype=MACHINE)
    snapshots["last"][0], snapshots["next_off"][0] = machine_nodes, rules.first_off
    snapshots["setup_row"][0] = nodes["setup_row"][machine_nodes]
    return Timeline(
        nodes=nodes,
        order=np.zeros_like(shop.job_of),
        kept_order=np.zeros_like(shop.job_of),
        ends=ends,
        values=np.zeros((2, TERMS), dtype=np.int64),
        machines=snapshots[0].copy(),
        snapshots=snapshots,
        totals=np.zeros((len(snapshots), TERMS), dtype=np.int64),
        stride=stride,
        marks=np.zeros(len(nodes) + 1, dtype=np.int64),
        stack=np.zeros_like(shop.job_of),
    )


def new_walk(shop: Shop, rng: Rng, halt: Flag) -> Walk:
    return Walk(new_record(PROGRESS), rng, new_solution(shop), np.zeros(TERMS, np.int64), halt)
