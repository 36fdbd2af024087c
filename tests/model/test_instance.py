import pickle
from decimal import Decimal

import numpy as np
import pytest

from fjsst import InputError, Instance, Job, LimitError, Operation, Setups


def one(duration=1, **job):
    return [Job([Operation({0: duration})], **job)]


@pytest.mark.parametrize(
    ("duration", "scale", "ticks"),
    [(3, 1, 3), (3.0, 1, 3), (0.1 + 0.2, 10, 3), (Decimal("2.75"), 100, 275), (1e-6, 10**6, 1)],
)
def test_decimals_are_scaled_exactly(duration, scale, ticks):
    instance = Instance(one(duration), 1)
    assert (instance.scale, instance.duration_ticks(0, 0)) == (scale, ticks)
    assert instance.to_time(ticks) == pytest.approx(float(duration))


def test_every_kind_of_time_counts_for_the_scale():
    assert Instance(one(release=0.5), 1).scale == 10
    assert Instance(one(due=0.25), 1).scale == 100
    assert Instance(one(), 1, Setups([[0]], teardown=[0.125])).setup_ticks(0, 0, None) == 125


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Instance([], 1), "at least one job"),
        (lambda: Instance(one(), 0), "at least one machine"),
        (lambda: Instance([Job([])], 1), "J1 has no operations"),
        (lambda: Instance([Job([Operation({})])], 1), "J1.1 has no eligible machine"),
        (lambda: Instance([Job([Operation({2: 1})])], 2), "names machine 2"),
        (lambda: Instance(one(-4), ["Saw"]), "J1.1 on Saw is -4"),
        (lambda: Instance(one("4"), 1), "not a number"),
        (lambda: Instance(one(float("nan")), 1), "not a number"),
        (lambda: Instance(one(1 / 3), 1), "more than 6 decimals"),
        (lambda: Instance(one(release=-1), 1), "release time of job J1"),
        (lambda: Instance(one(name="A") * 2, 1), "2 jobs are named 'A'"),
        (lambda: Instance(one(), ["Saw", "Saw"]), "2 machines are named"),
        (lambda: Instance(one(), "Saw"), "a count or a list of names"),
        (lambda: Instance(one(), 2.5), "a count or a list of names"),
        (lambda: Instance([Job([Operation([1, 0])])], 2), "a duration by machine"),
        (lambda: Instance(one(), 1, start_date="2027-03-01"), "must be a datetime"),
        (lambda: Setups([[0]], families=["steel"]), "by job have no families"),
        (lambda: Setups([[0, 1]]), "must be square"),
        (lambda: Setups([[0, 1], [1]]), "equal length"),
        (lambda: Setups([[0, 1], [-2, 0]]), r"position \(2, 1\) is -2"),
        (lambda: Setups([[0]], initial=[1, 2]), "2 initial setups for 1"),
        (lambda: Setups([[0]], by="colour"), "not by 'colour'"),
        (lambda: Instance(one(), 1, Setups(np.zeros((2, 2)))), "by job need 1"),
        (lambda: Instance(one(), 3, Setups(np.zeros((2, 1, 1)))), "2 setup tables for 3"),
        (lambda: Instance(one(), 1, Setups([[0]], by="family", families=["a"])), "do not list"),
    ],
)
def test_a_bad_instance_is_refused_with_its_cause(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.parametrize(
    "make",
    [
        lambda: Instance(one(), 10**9),
        lambda: Instance(one() * 10**6, 1),
        lambda: Instance(one(10**30), 1),
        lambda: Instance(one(float("inf")), 1),
        lambda: Instance(one(10**14) * 2, 1),
        lambda: Instance(one(10**13) + one(0.001), 1),
        lambda: Instance(one(), 1, Setups([[2**31]])),
        lambda: Setups(np.broadcast_to(1, (10**5, 10**5))),
    ],
)
def test_limits_hold_for_library_calls(make):
    with pytest.raises(LimitError, match="limit"):
        make()


def test_setups_that_cannot_occur_are_ignored():
    jobs = [Job([Operation({0: 1})]), Job([Operation({1: 1})])]
    huge = 10**12
    tables = [[[1, huge], [huge, huge]], [[huge, huge], [huge, 2]]]
    assert Instance(jobs, 2, Setups(tables)).setup_table.max() == 2


def test_instances_compare_by_content():
    instance = Instance(one(2), 1, Setups([[1]]), name="a")
    assert instance == Instance(one(2.0), ["M1"], Setups([[1.0]]), name="a")
    assert instance == pickle.loads(pickle.dumps(instance))
    assert instance != instance.replace(setups=Setups([[2]]))
    assert instance != instance.replace(name="b")


def test_names_may_come_from_an_array():
    jobs = [Job([Operation({0: 1}, family=7)])]
    setups = Setups([[0]], by="family", families=np.array([7]))
    instance = Instance(jobs, np.array(["Saw", "Mill"]), setups)
    assert (instance.machines, instance.class_names) == (("Saw", "Mill"), ("7",))
