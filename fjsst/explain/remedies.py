"""The moves that would help one job most, and what each costs the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fjsst.explain.editing import is_allowed, moved
from fjsst.model import NEVER, Instance, Schedule, analyse
from fjsst.model.clock import span_text
from fjsst.model.times import Ticks
from fjsst.model.timing import earliest_times, job_ready
from fjsst.solvers.forward import probe_moves

# Moves tried, times the shop's operations. More tries places further off, and takes longer.
_MOST_TIMINGS = 10_000_000
_MOST_PLAIN_TIMINGS = 100_000  # likewise for putting the whole job first, which is not compiled
_MOST_JOBS_NAMED = 2


class Cost(NamedTuple):
    """Another job that would end later."""

    job: int
    delay_ticks: int
    tardiness_ticks: int  # the part of the delay that is past its due time


@dataclass(frozen=True)
class Remedy:
    """A change that makes a job end sooner, with the schedule that it gives.

    `operation` is the one that moves, or None where the whole job is put first.
    """

    schedule: Schedule
    operation: int | None
    gain_ticks: int
    costs: tuple[Cost, ...]  # the worst first
    action: str  # "Move Gear.1 to Saw, after Flange.1"
    effect: str  # "Gear ends 3 h sooner, on time. Flange ends 2 h later, and is then late."


class _Move(NamedTuple):
    operation: int
    machine: int
    predecessor: int  # -1 for none


def remedies(schedule: Schedule, job: int, most: int = 5) -> list[Remedy]:
    """Up to `most` changes to a feasible schedule that make a job end sooner, the best first.

    They are moves of one operation on the job's critical path, and putting the whole job first.
    Help counts up to the due time, and cost is the others' weighted tardiness. Changes that no
    other beats in both are preferred, so a small help that is free is among them.
    """
    instance = schedule.instance
    moves = _moves(schedule, job)
    probed = probe_moves(schedule, *np.array(moves, dtype=np.int64).reshape(-1, 3).T)
    expedited = _expedited(schedule, job)
    ends = np.vstack((probed.job_ends, expedited.job_end_ticks))
    in_time = probed.objectives["makespan"] <= instance.calendar_end_ticks
    allowed = np.append(
        probed.possible & (probed.forbidden == 0) & in_time, is_allowed(expedited, schedule)
    )
    useful = np.flatnonzero(allowed & (ends[:, job] < schedule.job_end_ticks[job]))

    found: list[Remedy] = []
    tried: set[int | None] = set()
    for at in useful[_ranked(schedule, job, ends[useful])].tolist():
        operation = moves[at].operation if at < len(moves) else None
        same = (np.array_equal(ends[at], other.schedule.job_end_ticks) for other in found)
        if operation in tried or any(same):
            continue
        tried.add(operation)
        if operation is None:
            after, action = expedited, f"Put {instance.jobs[job].name} first at every step"
        else:
            _, machine, before = moves[at]
            after = moved(schedule, operation, machine, None if before < 0 else before)
            action = _action(schedule, after, operation)
        found.append(_remedy(schedule, after, job, operation, action))
        if len(found) >= most:
            break
    needed = schedule.tardiness_ticks.item(job) or NEVER
    return sorted(found, key=lambda remedy: -min(remedy.gain_ticks, needed))


def _moves(schedule: Schedule, job: int) -> list[_Move]:
    """The places of the path's operations. In a large shop: the job's own, and then the nearest."""
    instance, moves = schedule.instance, []
    starts = [schedule.start_ticks[list(sequence)] for sequence in schedule.sequences]
    for v in analyse(schedule, job=job).path:
        for machine in instance.eligible(v) if instance.frozen_start[v] < 0 else ():
            here = np.searchsorted(starts[machine], schedule.start_ticks[v]).item()
            predecessors = (-1, *schedule.sequences[machine])
            foreign = instance.job_of.item(v) != job
            moves += [
                (foreign, abs(position - here), _Move(v, machine, predecessors[position]))
                for position in range(len(instance.frozen_sequences[machine]), len(predecessors))
                if predecessors[position] != v
            ]
    return [move for *_, move in sorted(moves)[: _MOST_TIMINGS // instance.n_operations]]


def _ranked(schedule: Schedule, job: int, ends: Ticks) -> list[int]:
    """Rows of job ends: those that no other beats in help and in cost, and then the others."""
    instance = schedule.instance
    is_late = schedule.tardiness_ticks[job] > 0
    own = np.maximum(ends[:, job], instance.due_ticks[job] if is_late else 0)
    weights = np.where(np.arange(instance.n_jobs) == job, 0.0, instance.weight_ticks)
    cost = np.maximum(ends - instance.due_ticks, 0) @ weights
    order = np.lexsort((ends @ weights, cost, own))
    least_before = np.minimum.accumulate(np.append(np.inf, cost[order]))[:-1]
    return order[np.argsort(cost[order] >= least_before, kind="stable")].tolist()


def _expedited(schedule: Schedule, job: int) -> Schedule:
    """The schedule with each of the job's steps ahead of all that is not done when it is ready.

    What ends by a given time cannot wait for what ends after it, so this makes no cycle.
    """
    instance = schedule.instance
    steps = [v for v in range(*instance.job_start[job : job + 2]) if instance.frozen_start[v] < 0]
    if len(steps) * instance.n_operations > _MOST_PLAIN_TIMINGS:
        return schedule
    sequences = [[v for v in sequence if v not in steps] for sequence in schedule.sequences]
    for v in steps:  # at the very end, they hold nothing up until it is their turn
        sequences[schedule.machine_of[v]].append(v)
    expedited = Schedule.from_sequences(instance, sequences)
    for v in steps:
        _, machine, before = min(_first_places(expedited, v))
        expedited = moved(expedited, v, machine, before)
    return expedited


def _first_places(schedule: Schedule, v: int) -> Iterator[tuple[int, int, int | None]]:
    """On each machine: the operation's end, the machine, and the last that is done in time."""
    instance, job = schedule.instance, schedule.instance.job_of[v]
    machines, ends = schedule.machine_of.tolist(), schedule.end_ticks.tolist()
    for machine in instance.eligible(v):
        ready = max(job_ready(instance, v, machine, machines, ends), instance.now_ticks)
        before = None
        for u in schedule.sequences[machine]:
            is_unplaced = instance.job_of[u] == job and u >= v
            if is_unplaced or (ends[u] > ready and instance.frozen_start[u] < 0):
                break
            before = u
        yield earliest_times(instance, machine, before, v, machines, ends)[1], machine, before


def _action(before: Schedule, after: Schedule, operation: int) -> str:
    instance, machine = before.instance, after.machine_of[operation]
    label, name = instance.labels[operation], instance.machines[machine]
    predecessor = after.machine_predecessor[operation]
    place = "first" if predecessor is None else f"after {instance.labels[predecessor]}"
    if machine != before.machine_of[operation]:
        return f"Move {label} to {name}, {place}"
    if after.sequences[machine].index(operation) < before.sequences[machine].index(operation):
        place = f"before {instance.labels[after.machine_successor[operation] or 0]}"
    return f"Run {label} {place} on {name}"


def _remedy(
    before: Schedule, after: Schedule, job: int, operation: int | None, action: str
) -> Remedy:
    instance = before.instance
    delays = (after.job_end_ticks - before.job_end_ticks).tolist()
    extra = (after.tardiness_ticks - before.tardiness_ticks).tolist()
    weights = instance.weight_ticks.tolist()
    costs = sorted(
        (Cost(j, delay, extra[j]) for j, delay in enumerate(delays) if delay > 0),
        key=lambda cost: (-weights[cost.job] * cost.tardiness_ticks, -cost.delay_ticks),
    )
    effect = f"{instance.jobs[job].name} ends {span_text(instance, -delays[job])} sooner"
    if late := after.tardiness_ticks[job]:
        effect += f", still {span_text(instance, late)} late"
    elif before.tardiness_ticks[job]:
        effect += ", on time"
    effect += f". {_costs_text(instance, costs)}"
    return Remedy(after, operation, -delays[job], tuple(costs), action, effect)


def _costs_text(instance: Instance, costs: Sequence[Cost]) -> str:
    if not costs:
        return "No other job ends later."
    hurt = [cost for cost in costs if cost.tardiness_ticks]
    if not hurt:
        others = (
            f"{len(costs)} jobs end up to"
            if costs[1:]
            else f"{instance.jobs[costs[0].job].name} ends"
        )
        harmless = ", in time" if all(instance.due_ticks[c.job] < NEVER for c in costs) else ""
        return f"{others} {span_text(instance, costs[0].delay_ticks)} later{harmless}."
    named = [
        f"{instance.jobs[cost.job].name} by {span_text(instance, cost.tardiness_ticks)}"
        for cost in hurt[:_MOST_JOBS_NAMED]
    ]
    if rest := hurt[_MOST_JOBS_NAMED:]:
        total = span_text(instance, sum(cost.tardiness_ticks for cost in rest))
        named.append(f"{len(rest)} more by {total} in all")
    return f"Lateness grows for {', '.join(named)}."
