import pytest

from fjsst import Instance, Job, Operation, Schedule, Setups, generate, load_sample, solve
from fjsst.explain.cycles import why_refused
from fjsst.explain.editing import moved, order_block, place_at, places
from fjsst.explain.ordering import Saving, ordering_saving, plain_two_opt, two_opt
from fjsst.model import violations
from tests.planning import random_plan, random_replanned


def kinds(schedule):
    return {violation.kind for violation in violations(schedule)}


@pytest.mark.parametrize("seed", range(30))
def test_a_place_that_is_offered_breaks_no_further_rule(seed):
    schedule = random_replanned(seed)
    for operation in range(schedule.instance.n_operations):
        for place in places(schedule, operation):
            assert place == place_at(schedule, operation, place.machine, place.predecessor)
            if place.makespan is not None:
                changed = moved(schedule, operation, place.machine, place.predecessor)
                assert kinds(changed) <= kinds(schedule)


def test_a_forbidden_change_is_refused_by_name():
    jobs = [Job([Operation({0: 1})], name) for name in "AB"]
    setups = Setups([[0, 1], [1, 0]], forbidden=[[False, False], [True, False]])
    schedule = Schedule.from_sequences(Instance(jobs, 1, setups), [[0, 1]])
    place = place_at(schedule, 0, 0, 1)
    assert place.makespan is None
    assert why_refused(schedule, place) == ("make a forbidden change", "A.1 may not follow B.1.")


@pytest.mark.parametrize("seed", range(12))
def test_plain_two_opt_takes_the_kernels_course(seed):
    shop = generate(jobs=9, machines=2, max_setup=30, seed=seed)
    schedule = solve(shop, "insa").schedule if seed % 2 else random_plan(shop, seed)
    for block in schedule.blocks:
        (plainly, ours), (compiled, theirs) = (
            order(schedule, block) for order in (plain_two_opt, order_block)
        )
        assert plainly == compiled
        assert [a for a in ours if a.outcome == "kept"] == [
            a for a in theirs if a.outcome == "kept"
        ]


def test_the_teaching_samples_long_block_is_not_yet_ordered_until_two_opt_has_run():
    schedule = solve(load_sample("teaching"), "insa").schedule
    block = schedule.blocks[1]
    saving = ordering_saving(schedule, block)
    ordered, _ = two_opt(schedule, block)
    assert saving == (
        schedule.total_setup_time - ordered.total_setup_time,
        schedule.makespan - ordered.makespan,
    )
    assert (saving.state, Saving(0, 0).state) == ("not yet ordered", "ordered")
    assert f"save {saving.setups} of setups" in saving.in_words(schedule.instance)
    run = tuple(v for v in ordered.sequences[block.machine] if v in block.operations)
    assert ordering_saving(ordered, type(block)(1, block.machine, run)).ordered
