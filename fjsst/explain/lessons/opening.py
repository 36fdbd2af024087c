"""The small schedule that Learn opens with, and its optimum. None of this needs a kernel."""

from collections import Counter
from functools import cache
from heapq import heappop, heappush
from typing import Literal

from fjsst.explain.editing import open_places, place_at
from fjsst.model import Instance, Job, Operation, Schedule, Setups
from fjsst.model.times import Time

Effect = Literal["shorter", "same", "longer"]

_ROUTES = (  # for each operation, its duration by machine
    ({1: 6}, {0: 3, 1: 5}, {1: 4}),
    ({0: 4, 2: 4}, {1: 6, 2: 3}),
    ({1: 4}, {1: 7, 2: 3}),
    ({0: 4, 2: 3}, {0: 5}),
)
_SETUPS = ((0, 3, 3, 1), (1, 0, 1, 1), (2, 2, 0, 2), (1, 1, 3, 0))
_SEQUENCES = ((1, 3, 8), (0, 5, 2, 4), (7, 6))


@cache
def opening_schedule() -> Schedule:
    """Most of its moves change nothing, and three good ones lead to the optimum."""
    jobs = [Job([Operation(durations) for durations in route]) for route in _ROUTES]
    shop = Instance(jobs, len(_SEQUENCES), Setups(_SETUPS), name="Opening puzzle")
    return Schedule.from_sequences(shop, _SEQUENCES)


@cache
def opening_optimum() -> Schedule:
    """By best-first search: partial schedules are extended in the order of a bound on them."""
    shop = opening_schedule().instance
    routes = [range(*shop.job_start[job : job + 2]) for job in range(shop.n_jobs)]
    least = [min(operation.durations.values()) for operation in shop.operations]
    empty: tuple[tuple[int, ...], ...] = ((),) * shop.n_machines
    no_ends: dict[int, Time] = {}
    frontier: list[tuple[Time, tuple[tuple[int, ...], ...], dict[int, Time]]]
    frontier, seen = [(0, empty, no_ends)], {empty}
    while True:
        bound, sequences, ends = heappop(frontier)
        if len(ends) == shop.n_operations:
            return Schedule.from_sequences(shop, sequences)
        for route in routes:
            if not (left := [v for v in route if v not in ends]):
                continue
            v = left[0]
            for machine, duration in shop.operations[v].durations.items():
                longer = tuple((*on, v) if m == machine else on for m, on in enumerate(sequences))
                if longer in seen:
                    continue
                seen.add(longer)
                start = ends[v - 1] if v > route.start else 0
                for last in sequences[machine][-1:]:
                    start = max(start, ends[last] + shop.setup_ticks(machine, last, v))
                job_end = start + duration + sum(least[u] for u in left[1:])
                heappush(frontier, (max(bound, job_end), longer, ends | {v: start + duration}))


def effect_of(before: Time, after: Time) -> Effect:
    return "same" if after == before else "shorter" if after < before else "longer"


def effects_of_moves(schedule: Schedule) -> Counter[Effect]:
    """What each possible move of one operation would do to the makespan."""
    tried = (
        place_at(schedule, v, *place).makespan
        for v in range(schedule.instance.n_operations)
        for place in open_places(schedule, v)
        if place != (schedule.machine_of[v], schedule.machine_predecessor[v])
    )
    return Counter(effect_of(schedule.makespan, after) for after in tried if after is not None)
