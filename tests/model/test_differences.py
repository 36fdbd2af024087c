import itertools
import random

import pytest

from fjsst import InputError, Instance, Job, Operation, Schedule
from fjsst.model.differences import changes, retimed
from tests.comparing import other_plan, plan, shop


def one_machine(durations, order):
    instance = Instance([Job([Operation({0: time})]) for time in durations], 1)
    return Schedule.from_sequences(instance, [order])


def test_each_kind_of_change():
    before, after = plan(shop()), other_plan(shop())
    assert changes(before, after) == ["shifted", "shifted", "order", "machine"]
    assert changes(before, before) == ["same"] * 4


def test_one_operation_that_jumps_others_is_one_change():
    before, after = one_machine([1] * 5, range(5)), one_machine([1] * 5, [3, 0, 1, 2, 4])
    assert changes(before, after) == ["shifted", "shifted", "shifted", "order", "same"]


def test_of_two_that_swap_the_one_that_went_further_changed_order():
    before, after = one_machine([9, 1], [0, 1]), one_machine([9, 1], [1, 0])
    assert changes(before, after) == ["shifted", "order"]


@pytest.mark.parametrize("seed", range(30))
def test_the_fewest_are_marked_and_the_rest_keep_their_order(seed):
    rng = random.Random(seed)
    durations, order = [rng.randint(0, 5) for _ in range(7)], rng.sample(range(7), 7)
    found = changes(one_machine(durations, range(7)), one_machine(durations, order))
    kept = [v for v in order if found[v] != "order"]
    assert kept == sorted(kept)
    longer = itertools.combinations(order, len(kept) + 1)
    assert not any(list(part) == sorted(part) for part in longer)


def test_other_instances_are_refused():
    with pytest.raises(InputError, match="same instance"):
        changes(plan(shop()), plan(shop(name="Another")))


def test_retiming():
    instance = shop()
    tight = plan(instance)
    late = Schedule(instance, tight.sequences, tight.start_ticks + 2, tight.end_ticks + 2)
    cyclic = Schedule(instance, [[3, 2], [1, 0]], tight.start_ticks, tight.end_ticks)
    assert retimed(late) == tight
    assert retimed(tight) is None
    assert retimed(cyclic) is None
