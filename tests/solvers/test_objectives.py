"""The memetic search for every objective and rule, against enumeration and on cases by hand."""

import random
import threading
from dataclasses import replace
from datetime import datetime

import pytest

import fjsst
from fjsst import Downtime, InputError, Instance, Job, Operation, Schedule, Setups, Shift, solve
from fjsst.model import OBJECTIVES, NoScheduleError
from fjsst.solvers import trade_off
from tests.enumeration import all_values, best_values, tiny_shop

QUICK = {"iterations": 3_000, "workers": 1}


def one_machine(*jobs, setups=None):
    """Jobs of one operation, each given as its duration and its other data."""
    return Instance([Job([Operation({0: time})], **data) for time, data in jobs], 1, setups)


@pytest.mark.parametrize("seed", range(200))
def test_any_objective_reaches_the_enumerated_optimum(seed):
    shop, rng = tiny_shop(seed), random.Random(seed)
    objective = rng.sample(OBJECTIVES, rng.randint(1, 3))
    best = best_values(shop, objective)
    if best is None:
        with pytest.raises(NoScheduleError, match="forbidden"):
            solve(shop, objective=objective, **QUICK)
        return
    result = solve(shop, objective=objective, **QUICK)
    assert tuple(result.schedule.objective_ticks[name] for name in objective) == best
    assert result.lower_bound <= result.value == result.history[-1].value
    assert result.schedule == result.schedule.shifted_left()


@pytest.mark.parametrize("seed", range(25))
def test_the_trade_off_is_the_enumerated_one(seed):
    shop, names = tiny_shop(seed), random.Random(seed).sample(OBJECTIVES, 2)
    points = {tuple(map(values.get, names)) for values in all_values(shop)}
    front = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]
    if front:
        found = trade_off(shop, names, points=40, iterations=40_000, workers=1)
        assert [tuple(map(each.objective_ticks.get, names)) for each in found] == sorted(front)


def test_a_trade_off_reports_and_stops():
    shop, stop, fractions = fjsst.load_sample("due-dates"), threading.Event(), []
    known = solve(shop, **QUICK).schedule

    def watch(fraction, schedules):
        fractions.append(fraction)
        stop.set()

    found = trade_off(
        shop, "makespan,flow", time_limit=3_600, known=[known], progress=watch, stop=stop
    )
    assert found[0].makespan <= known.makespan
    assert 0 <= fractions[0] < 0.1
    with pytest.raises(InputError, match="two objectives"):
        trade_off(shop, "flow")


@pytest.mark.parametrize("limit", [{"iterations": 3_000}, {"time_limit": 3_600}])
def test_the_default_objective_leaves_no_needless_tardiness_or_setups(limit):
    # The long job decides the makespan. On the other machine, only the rush order has to be first.
    jobs = [Job([Operation({0: 1}, family=family)]) for family in "abababa"]
    jobs += [Job([Operation({0: 1}, family="b")], due=1), Job([Operation({1: 99}, family="a")])]
    shop = Instance(jobs, 2, Setups([[0, 5], [5, 0]], by="family", families="ab"))
    result = solve(shop, **limit)
    assert (result.makespan, result.stop_reason) == (99, "optimal")
    assert (result.schedule.objectives["tardiness"], result.schedule.objectives["setup"]) == (0, 5)


@pytest.mark.parametrize(
    ("sample", "objective"),
    [("week", "makespan"), ("week", "tardiness,setup"), ("due-dates", "late,flow")],
)
def test_an_iteration_limit_is_exact_and_repeatable(sample, objective):
    shop = fjsst.load_sample(sample)
    first, again = (solve(shop, objective=objective, iterations=20_000, workers=3) for _ in "12")
    assert first.schedule == again.schedule
    assert (first.iterations, first.stop_reason) == (20_000, "iterations")


def test_stopping_keeps_the_best():
    stop, seen = threading.Event(), []

    def watch(progress):
        if progress.iterations:
            seen.append(progress.schedule.objectives["flow"])
            stop.set()

    shop = fjsst.load_sample("week")
    result = solve(shop, objective="flow", time_limit=3_600, progress=watch, stop=stop)
    assert result.stop_reason == "stopped"
    assert result.value <= seen[0]


def test_a_shared_calendar_costs_no_working_time():
    plain = fjsst.load_sample("slots-10x6").replace(
        time_unit="h", start_date=datetime(2027, 3, 1, 6)
    )
    shop = plain.replace(shifts=[Shift(range(5), "06:00", "14:00")])
    without, found = (solve(each, iterations=20_000, workers=1).schedule for each in (plain, shop))
    working = shop.calendar(0).working_between(0, found.makespan)
    assert working == fjsst.Schedule.from_sequences(plain, found.sequences).makespan
    assert working <= without.makespan


def test_planning_again_changes_only_what_gains_something():
    shop = one_machine(*((2, {"name": name}) for name in "ABCDEF"))
    old = Schedule.from_sequences(shop, [[3, 1, 5, 0, 4, 2]])
    assert solve(shop, start=old, now=3, **QUICK).schedule.sequences == old.sequences
    rushed = shop.replace(jobs=[*shop.jobs, Job([Operation({0: 2})], "Rush", due=6)])
    new = solve(rushed, objective="tardiness", start=old, now=3, **QUICK).schedule
    assert new.sequences == ((3, 1, 6, 5, 0, 4, 2),)


def test_a_breakdown_lengthens_what_it_hits_and_moves_the_rest():
    shop = Instance([Job([Operation({0: 4, 1: 5})], name) for name in "ABC"], ["Saw", "Spare"])
    old = Schedule.from_sequences(shop, [[0, 1, 2], []])
    broken = shop.replace(downtime=[Downtime(2, 20, "Saw")])
    new = solve(broken, start=old, now=2, **QUICK).schedule
    assert (new.sequences[0], new.end_ticks[0]) == ((0,), 22)
    assert sorted(new.start_ticks[1:]) == [2, 7]


@pytest.mark.parametrize("algorithm", ["insa", "ts", "ts2opt"])
def test_the_papers_algorithms_say_what_they_would_leave_out(algorithm):
    with pytest.raises(InputError, match=r"minimises the makespan only.*tardiness"):
        solve(fjsst.load_sample("due-dates"), algorithm, objective="tardiness")
    with pytest.raises(InputError, match="would leave out this instance's shifts"):
        solve(fjsst.load_sample("week"), algorithm)


@pytest.mark.parametrize("algorithm", ["insa", "ts", "ts2opt", "memetic"])
def test_every_search_avoids_forbidden_changes_or_says_that_it_could_not(algorithm):
    def shop(forbidden):
        return one_machine(*[(1, {})] * 3, setups=Setups([[9, 9, 0]] * 3, forbidden=forbidden))

    only_falling = [[False, True, True], [False, False, True], [False, False, False]]
    result = solve(shop(only_falling), algorithm, **QUICK)
    assert result.schedule.sequences == ((2, 1, 0),)
    assert [point.value for point in result.history] == [21]
    with pytest.raises(NoScheduleError, match="no schedule without a forbidden change"):
        solve(shop([[True] * 3] * 3), algorithm, **QUICK)


@pytest.mark.parametrize("algorithm", ["insa", "ts", "ts2opt", "memetic"])
def test_every_search_counts_an_operations_own_setup(algorithm):
    dear_setup = Operation({0: 1, 1: 3}, setups={0: 9})
    shop = Instance([Job([dear_setup]), Job([replace(dear_setup, setups={1: 1})])], 2)
    assert solve(shop, algorithm, **QUICK).makespan == 3
