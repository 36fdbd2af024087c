import numpy as np
import pytest

from fjsst import Instance, InvalidScheduleError, Job, Operation, Schedule, Setups, violations
from fjsst.explain.editing import moved, places
from fjsst.explain.remedies import remedies
from fjsst.model import analyse
from fjsst.solvers import compile_kernels
from tests.planning import random_replanned


def every_move(plan, operation):
    """The schedule of each place that keeps the rules, by machine and predecessor."""
    found = {}
    for machine, sequence in enumerate(plan.sequences):
        for predecessor in {None, *sequence} - {operation}:
            try:
                found[machine, predecessor] = moved(plan, operation, machine, predecessor)
            except InvalidScheduleError:
                continue
    return found


@pytest.mark.parametrize("seed", range(40))
def test_places_are_exact_under_the_planning_rules(seed):
    compile_kernels("forward probe")  # or shops this small would be timed without it
    plan = random_replanned(seed)
    for v in np.flatnonzero(plan.instance.frozen_start < 0).tolist():
        found = {
            (place.machine, place.predecessor): (place.makespan, place.objectives)
            for place in places(plan, v, objectives=True)
            if place.makespan is not None
        }
        assert found == {at: (s.makespan, s.objectives) for at, s in every_move(plan, v).items()}


def test_a_place_that_makes_a_forbidden_change_is_refused():
    setups = Setups([[0] * 3] * 3, forbidden=[[0, 0, 0], [0, 0, 0], [1, 0, 0]])
    plan = Schedule.from_sequences(Instance([Job([Operation({0: 1})])] * 3, 1, setups), [[0, 1, 2]])
    assert [place.makespan for place in places(plan, 2)] == [None, 3, 3]
    found = remedies(plan, 2)
    assert found
    assert not any(violations(remedy.schedule) for remedy in found)


@pytest.mark.parametrize("seed", range(40))
def test_no_move_on_the_path_helps_more_than_the_first_remedy(seed):
    plan, job = random_replanned(seed), seed % 2
    due = plan.instance.due_ticks[job] if plan.tardiness_ticks[job] else 0
    found = remedies(plan, job)
    for remedy in found:
        delays = remedy.schedule.job_end_ticks - plan.job_end_ticks
        assert not violations(remedy.schedule)
        assert remedy.gain_ticks == -delays[job] > 0
        assert {cost[:2] for cost in remedy.costs} == {
            (j, d) for j, d in enumerate(delays) if d > 0
        }
    best = found[0].schedule if found else plan
    for v in analyse(plan, job=job).path:
        for other in every_move(plan, v).values():
            assert max(other.job_end_ticks[job], due) >= max(best.job_end_ticks[job], due)


def test_each_remedy_says_what_it_does_and_what_it_costs():
    jobs = [
        Job([Operation({0: 4}), Operation({1: 4})], "Flange", due=9),
        Job([Operation({0: 2, 2: 3}), Operation({1: 1})], "Rush", due=3),
    ]
    shop = Instance(jobs, ["Saw", "Mill", "Spare"], time_unit="h")
    plan = Schedule.from_sequences(shop, [[0, 2], [1, 3], []])
    assert [(remedy.action, remedy.effect) for remedy in remedies(plan, 1)] == [
        (
            "Put Rush first at every step",
            "Rush ends 6 h sooner, on time. Lateness grows for Flange by 1 h.",
        ),
        (
            "Run Rush.2 before Flange.2 on Mill",
            "Rush ends 2 h sooner, still 4 h late. Lateness grows for Flange by 2 h.",
        ),
    ]


def test_a_job_that_is_put_first_waits_for_no_work_that_it_delayed():
    jobs = [
        Job([Operation({0: first}), Operation({1: 1})], release=at)
        for first, at in ((9, 0), (5, 8))
    ]
    plan = Schedule.from_sequences(Instance(jobs, 2), [[0, 2], [1, 3]])
    (remedy,) = remedies(plan, 1)
    assert (remedy.operation, remedy.schedule.job_end_ticks.tolist()) == (None, [23, 14])
