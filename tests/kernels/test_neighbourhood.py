"""The candidates of TS and TS_2OPT against plain references: which, their scores, their status."""

from itertools import pairwise

import pytest

from fjsst import Settings, load_sample
from fjsst.explain.editing import moved, sequences_with
from fjsst.explain.replay import Replay, first_step
from fjsst.model import blocks_of
from tests.reference import makespan_or_none, random_instance, random_schedule


def step_of(seed):
    return first_step(random_schedule(random_instance(seed, jobs=6), seed), Settings("ts"))


class Paths:
    """A schedule's heads and tails. None stands for the start or the end of a machine."""

    def __init__(self, schedule):
        self.instance, self.schedule = schedule.instance, schedule
        self.tails = schedule.analysis.tail_ticks

    def end(self, v):
        return 0 if v is None else self.schedule.end_ticks[v]

    def remaining(self, v):
        return 0 if v is None else self.schedule.duration_ticks[v] + self.tails[v]

    def longest_through(self, machine, predecessor, segment, successor):
        """Only the segment is timed anew: all else keeps its heads and tails."""
        instance, end, longest = self.instance, self.end(predecessor), 0
        for v in segment:
            ready = (
                self.end(v - 1)
                if instance.step_of[v]
                else instance.release_ticks[instance.job_of[v]]
            )
            start = max(ready, end + instance.setup_ticks(machine, predecessor, v))
            predecessor, end = v, start + instance.duration_ticks(v, machine)
            longest = max(longest, end + self.remaining(instance.job_successor(v)))
        closing = instance.setup_ticks(machine, predecessor, successor)
        return max(longest, end + closing + self.remaining(successor))

    def may_reach(self, source, target):
        if source is None or target is None:
            return False
        in_time = self.end(source) <= self.schedule.start_ticks[target]
        return source == target or (in_time and self.tails[source] >= self.remaining(target))


def plain_estimate(schedule, operation, machine, predecessor):
    paths, home = Paths(schedule), schedule.machine_of[operation]
    old = [None, *schedule.sequences[home], None]
    new = [None, *sequences_with(schedule, operation, machine, predecessor)[machine], None]
    left, landed = old.index(operation), new.index(operation)
    low, high = sorted((left, landed)) if machine == home else (landed, landed)
    estimate = paths.longest_through(machine, new[low - 1], new[low : high + 1], new[high + 1])
    if machine == home:
        return estimate
    return max(estimate, paths.longest_through(home, old[left - 1], [], old[left + 1]))


def work(schedule):
    return schedule.duration_ticks.sum() + schedule.objective_ticks["setup"]


@pytest.mark.parametrize("seed", range(60))
def test_estimates_and_scores_are_those_of_the_definition(seed):
    step = step_of(seed)
    for candidate in step.candidates:
        place = candidate.operation, candidate.machine, candidate.predecessor
        assert candidate.estimate == plain_estimate(step.ordered, *place)
        added = work(moved(step.ordered, *place)) - work(step.ordered)
        assert candidate.score == candidate.estimate + 5 / 16 * added


@pytest.mark.parametrize("seed", range(60))
def test_the_neighbourhood_has_every_place_that_heads_and_tails_prove_feasible(seed):
    step = step_of(seed)
    schedule, paths = step.ordered, Paths(step.ordered)
    instance, proven, feasible = schedule.instance, set(), set()
    for block in blocks_of(schedule, step.path):
        start = schedule.sequences[block.machine].index(block.first)
        for v in block.operations:
            for machine in instance.eligible(v):
                others = [None, *(w for w in schedule.sequences[machine] if w != v), None]
                places = list(pairwise(others))
                if machine == block.machine:
                    places = places[start : start + len(block.operations)]
                for predecessor, successor in places:
                    if successor is not None and successor == schedule.machine_predecessor[v]:
                        continue  # a swap is judged once, as its first operation going later
                    if makespan_or_none(moved, schedule, v, machine, predecessor) is not None:
                        sequences = moved(schedule, v, machine, predecessor).sequences
                        feasible.add(sequences)
                        if not paths.may_reach(instance.job_successor(v), predecessor) and (
                            not paths.may_reach(successor, instance.job_predecessor(v))
                        ):
                            proven.add(sequences)
    offered = {
        moved(schedule, c.operation, c.machine, c.predecessor).sequences for c in step.candidates
    }
    assert proven - {schedule.sequences} <= offered <= feasible


def arcs(sequences):
    """A machine's start and end stand as its name."""
    return {
        arc
        for machine, sequence in enumerate(sequences)
        for arc in pairwise((f"M{machine}", *sequence, f"M{machine}"))
    }


def arcs_made(schedule, candidate):
    place = candidate.operation, candidate.machine, candidate.predecessor
    return arcs(sequences_with(schedule, *place)) - arcs(schedule.sequences)


@pytest.mark.parametrize("tenure", [0, 1, 5])
def test_a_move_is_tabu_while_it_would_restore_an_arc_broken_within_the_tenure(tenure):
    replay = Replay(load_sample("slots-10x6"), Settings("ts", iterations=50, tenure=tenure))
    broken_at, statuses = {}, set()
    for iteration in range(1, 51):
        step = replay.step(iteration)
        for candidate in step.candidates:
            made = arcs_made(step.ordered, candidate)
            age = iteration - max(broken_at.get(arc, -99) for arc in made)
            barred = "aspirated" if candidate.estimate < step.best_before else "tabu"
            if age <= tenure:
                assert candidate.status == barred
            else:
                assert candidate.status in ("allowed", *[barred] * (age <= 2 * tenure))
            statuses.add(candidate.status)
        broken = arcs(step.before.sequences) - arcs(step.after.sequences)
        broken_at |= dict.fromkeys(broken, iteration)
    assert ("tabu" in statuses) == (tenure > 0)
