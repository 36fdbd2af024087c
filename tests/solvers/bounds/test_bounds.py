"""Every bound, each on its own, against enumeration and on shops that can be worked on paper."""

import numpy as np
import pytest

from fjsst import Downtime, InputError, Instance, Job, Operation, Setups, lower_bound
from fjsst.model import OBJECTIVES, Calendar
from fjsst.solvers.bounds import Effort, dearer_bounds, quick_bound
from fjsst.solvers.bounds.one_machine import preemptive_bounds
from fjsst.solvers.bounds.relaxation import relax
from fjsst.solvers.bounds.tours import tour_bounds
from fjsst.solvers.bounds.working_time import time_to_work_off
from fjsst.solvers.encoding import shop_of
from tests.enumeration import best_values, tiny_shop
from tests.reference import optimum, random_instance


def all_bounds(instance, objective):
    """Starting from 0, so that no bound hides behind a better one."""
    shop = shop_of(instance)
    dearer = dearer_bounds(instance, shop, objective, 0, Effort(1))
    return [quick_bound(instance, shop, objective), *dearer]


def only(bounds, instance):
    relaxing = relax(instance, shop_of(instance))
    try:
        while True:
            next(relaxing)
    except StopIteration as done:
        return max(bounds(done.value[0], Effort(1)))


def one_step(duration, machine=0, **job):
    return Job([Operation({machine: duration})], **job)


@pytest.mark.parametrize("seed", range(200))
def test_no_bound_passes_the_optimum_under_any_rule(seed):
    instance = tiny_shop(seed)
    for name in OBJECTIVES:
        bound, best = max(all_bounds(instance, name)), best_values(instance, [name])
        assert best is None or bound.ticks <= best[0], (name, bound)


def test_on_larger_plain_shops_the_bound_is_mostly_the_optimum_and_never_more():
    shops = [random_instance(seed, jobs=4, steps=2 + seed % 2) for seed in range(40)]
    shortfalls = [optimum(shop) - max(all_bounds(shop, "makespan")).ticks for shop in shops]
    assert min(shortfalls) == 0
    assert shortfalls.count(0) > len(shops) / 2


def test_the_preemptive_bound_finds_the_crowded_stretch_of_a_machine():
    """Two jobs come late and must leave early; a third spoils the least head and tail."""
    hurried = [Job([Operation({0: 5}), Operation({m: 10})], release=10) for m in (1, 2)]
    shop = Instance([one_step(1), *hurried], ["Saw", "Mill", "Drill"])
    assert lower_bound(shop, effort=0) == 25
    assert only(preemptive_bounds, shop) == (30, "the work of Saw")


def test_the_tour_must_cross_between_two_clusters_of_cheap_setups():
    near = np.kron(np.eye(2), np.ones((2, 2)))
    shop = Instance([one_step(1)] * 4, 1, Setups(np.where(near, 1, 20)))
    assert lower_bound(shop, effort=0) == 4 + 3
    assert only(tour_bounds, shop).ticks == lower_bound(shop) == 4 + 22
    assert lower_bound(shop, "setup") == 22


def test_a_machine_works_only_in_its_working_time():
    jobs = [one_step(4), one_step(4), one_step(1, machine=1)]
    for machine in ("M1", ""):
        shop = Instance(jobs, 2, downtime=[Downtime(6, 16, machine)])
        assert lower_bound(shop, effort=0) == 18


def test_jobs_queue_for_a_machine():
    shop = Instance([one_step(2.5, due=2.5, weight=weight) for weight in (1, 2, 4)], 1)
    assert lower_bound(shop, "tardiness", effort=0) == 0
    bounds = [lower_bound(shop, [name, "makespan"]) for name in ("tardiness", "late", "flow")]
    assert bounds == [2 * 2.5 + 5, 2 + 1, 4 * 2.5 + 2 * 5 + 7.5]


@pytest.mark.parametrize("seed", range(20))
def test_the_time_to_work_off_a_load_agrees_with_counting(seed):
    rng = np.random.default_rng(seed)
    off = [np.sort(rng.integers(0, 30, (rng.integers(4), 2))) for _ in range(rng.integers(1, 4))]
    calendars, leads = [Calendar(each) for each in off], rng.integers(-3, 9, len(off)).tolist()

    def done(time):
        machines = zip(calendars, leads, strict=True)
        return sum(max(each.working_between(0, time) - lead, 0) for each, lead in machines)

    counted = [next(time for time in range(99) if done(time) >= load) for load in range(40)]
    assert time_to_work_off(calendars, leads, np.arange(40)).tolist() == counted


@pytest.mark.parametrize("arguments", [{"objective": "speed"}, {"effort": -1}, {"effort": "1"}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError, match=r"objective|effort"):
        lower_bound(tiny_shop(0), **arguments)
