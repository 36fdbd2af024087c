"""Schedules to teach from: seeded random ones, a search's own, and small changes to them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple, TypeVar

from fjsst.explain.editing import is_allowed, moved, open_places
from fjsst.model import CycleError, Instance, Schedule
from fjsst.solvers import run
from fjsst.solvers.construction import Insertion, insertions
from fjsst.solvers.encoding import schedule_in, shop_of, solution_of
from fjsst.solvers.monitor import Turn
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import TabuSearch

T = TypeVar("T")

MOST_READABLE = 30  # operations that the eye can follow in a chart

# A count and not a time, so that every machine finds the same example.
_OPERATIONS_LOOKED_AT = 30_000
_FEWEST_ROUNDS, _MOST_ROUNDS = 4, 600
_SHUFFLING_MOVES = 40  # more stray further from INSA's schedule, and take longer


class ExampleSchedule(NamedTuple):
    origin: str  # a phrase such as "random schedule 3"
    schedule: Schedule


def random_schedule(instance: Instance, seed: int, turn: Turn = nullcontext) -> Schedule:
    """The jobs interleaved at random, each operation on a random eligible machine."""
    random = Random(seed)
    if instance.forbidden_table is not None:
        with turn():
            return _shuffled(run(instance, Settings("insa")).schedule, random)
    jobs = instance.job_of.tolist()
    random.shuffle(jobs)
    next_of_job = instance.job_start.tolist()
    sequences: list[list[int]] = [[] for _ in instance.machines]
    for job in jobs:
        operation = next_of_job[job]
        next_of_job[job] += 1
        # In the order of `durations`, on which the numbered schedules of old links depend.
        eligible, listed = instance.eligible(operation), instance.operations[operation].durations
        sequences[random.choice([m for m in listed if m in eligible])].append(operation)
    return Schedule.from_sequences(instance, sequences)


def _shuffled(schedule: Schedule, random: Random) -> Schedule:
    """After random moves that are allowed. A free draw would seldom avoid all forbidden changes."""
    for _ in range(_SHUFFLING_MOVES):
        operation = random.randrange(schedule.instance.n_operations)
        with suppress(CycleError):
            changed = moved(schedule, operation, *random.choice(open_places(schedule, operation)))
            schedule = changed if is_allowed(changed, schedule) else schedule
    return schedule


def _rounds_for(instance: Instance) -> int:
    """How many random schedules are worth looking through."""
    rounds = _OPERATIONS_LOOKED_AT // (2 * instance.n_operations)
    return min(max(rounds, _FEWEST_ROUNDS), _MOST_ROUNDS)


def examples(insa: Schedule) -> Iterator[ExampleSchedule]:
    """INSA's schedule, then in turn one that TS passes through and a random one."""
    instance = insa.instance
    yield ExampleSchedule("INSA's schedule", insa)
    tabu = TabuSearch(shop_of(instance), Settings("ts"))
    tabu.start(solution_of(insa))
    stride = 1 + instance.n_operations // 50  # one move changes little in a large shop
    for number in range(1, _rounds_for(instance) + 1):
        if not tabu.finished:
            tabu.advance(stride)
            origin = f"a search's schedule number {tabu.iteration:,}"
            if is_allowed(passed := schedule_in(instance, tabu.graph), insa):
                yield ExampleSchedule(origin, passed)
        yield ExampleSchedule(f"random schedule {number}", random_schedule(instance, number))


def first_clear(
    finds: Iterator[T | None], is_clear: Callable[[T], bool], turn: Turn = nullcontext
) -> T | None:
    """The first clear find, or else the first of any kind. None is a look that found nothing."""
    fallback = None
    while True:
        with turn():
            try:
                find = next(finds)
            except StopIteration:
                return fallback
            if find is not None and is_clear(find):
                return find
        fallback = find if fallback is None else fallback


class Push(NamedTuple):
    """An operation that a change made start later."""

    operation: int
    ticks: int


def pushes(before: Schedule, after: Schedule, operations: Iterable[int]) -> list[Push]:
    """Those of `operations` that start later `after`, the earliest first."""
    delays = (after.start_ticks - before.start_ticks).tolist()
    in_turn = sorted(operations, key=after.start_ticks.item)
    return [Push(v, delays[v]) for v in in_turn if delays[v] > 0]


def insertion(
    instance: Instance, index: int, turn: Turn = nullcontext
) -> tuple[Insertion, list[Push]]:
    """One step of INSA, and what it pushed."""
    with turn():
        return next(_pushing_insertions(instance, index))


def next_push(instance: Instance, index: int, turn: Turn = nullcontext) -> int:
    """The index of INSA's first step after this one that pushes something, or of its last."""
    steps = _pushing_insertions(instance, index + 1)
    for later in range(index + 1, instance.n_operations):
        with turn():
            if next(steps)[1]:
                return later
    return instance.n_operations - 1


def _pushing_insertions(instance: Instance, first: int) -> Iterator[tuple[Insertion, list[Push]]]:
    steps = insertions(instance, max(first - 1, 0))
    before = next(steps)
    if not first:
        yield before, []
    for step in steps:
        yield step, pushes(before.schedule, step.schedule, before.placed)
        before = step


def lengthened(schedule: Schedule, operation: int, ticks: int) -> Schedule:
    """The same machine orders, in an instance where `operation` takes `ticks` longer."""
    instance = schedule.instance
    job, step = int(instance.job_of[operation]), int(instance.step_of[operation])
    jobs, operations = list(instance.jobs), list(instance.jobs[job].operations)
    longer = {
        machine: instance.to_time(round(duration * instance.scale) + ticks)
        for machine, duration in operations[step].durations.items()
    }
    operations[step] = replace(operations[step], durations=longer)
    jobs[job] = replace(jobs[job], operations=operations)
    return Schedule.from_sequences(instance.replace(jobs=jobs), schedule.sequences)
