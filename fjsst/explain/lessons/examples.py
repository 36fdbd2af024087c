"""Schedules to teach from: seeded random ones, a search's own, and small changes to them."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from random import Random
from typing import NamedTuple, TypeVar

from fjsst.explain.replay import Step, first_step
from fjsst.model import Instance, Schedule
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


class Example(NamedTuple):
    origin: str  # a phrase such as "random schedule 3"
    schedule: Schedule


def random_schedule(instance: Instance, seed: int) -> Schedule:
    """The jobs interleaved at random, each operation on a random eligible machine."""
    random = Random(seed)
    jobs = instance.job_of.tolist()
    random.shuffle(jobs)
    next_of_job = instance.job_start.tolist()
    sequences: list[list[int]] = [[] for _ in instance.machines]
    for job in jobs:
        operation = next_of_job[job]
        next_of_job[job] += 1
        sequences[random.choice(list(instance.operations[operation].durations))].append(operation)
    return Schedule.from_sequences(instance, sequences)


def _rounds_for(instance: Instance) -> int:
    """How many random schedules are worth looking through."""
    rounds = _OPERATIONS_LOOKED_AT // (2 * instance.n_operations)
    return min(max(rounds, _FEWEST_ROUNDS), _MOST_ROUNDS)


def examples(insa: Schedule) -> Iterator[Example]:
    """INSA's schedule, then in turn one that TS passes through and a random one."""
    instance = insa.instance
    yield Example("INSA's schedule", insa)
    tabu = TabuSearch(shop_of(instance), Settings("ts"))
    tabu.start(solution_of(insa))
    stride = 1 + instance.n_operations // 50  # one move changes little in a large shop
    for number in range(1, _rounds_for(instance) + 1):
        if not tabu.finished:
            tabu.advance(stride)
            origin = f"the schedule after iteration {tabu.iteration:,} of TS"
            yield Example(origin, schedule_in(instance, tabu.graph))
        yield Example(f"random schedule {number}", random_schedule(instance, number))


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


def neighbourhood(insa: Schedule, turn: Turn = nullcontext) -> tuple[str, Step]:
    """An origin and TS_2OPT's iteration from it; if possible, one that eliminates and gains."""

    def steps() -> Iterator[tuple[str, Step] | None]:
        for origin, schedule in examples(insa):
            promising = schedule is insa or any(len(b.interior) > 1 for b in schedule.blocks)
            yield (origin, first_step(schedule, Settings("ts2opt"))) if promising else None

    def is_clear(found: tuple[str, Step]) -> bool:
        step = found[1]
        return step.eliminated > 2 and step.after.makespan < step.ordered.makespan

    with_removals = (found if found and found[1].eliminated else None for found in steps())
    found = first_clear(with_removals, is_clear, turn) or next(steps())
    assert found is not None
    return found


def insertion(instance: Instance, index: int, turn: Turn = nullcontext) -> Insertion:
    with turn():
        return next(insertions(instance, index))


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
