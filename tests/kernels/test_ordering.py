from itertools import combinations, permutations

import pytest

from fjsst import Instance, Job, Operation, Schedule, Setups, validate
from fjsst.explain.editing import order_block, reordered, setups_along, shortest_order
from tests.reference import makespan_or_none, random_instance, random_schedule


def cases(count, longest):
    """Random schedules, each with a run whose interior has 2 to `longest` operations."""
    seed = 0
    while count:
        seed += 1
        schedule = random_schedule(random_instance(seed, jobs=7, steps=3), seed)
        for block in schedule.blocks:
            if count and schedule.instance.setups and 2 <= len(block.interior) <= longest:
                count -= 1
                yield pytest.param(schedule, block, id=f"{seed}-{block.number}")


def orders_keeping_jobs(instance, block):
    for interior in permutations(block.interior):
        if all(
            a < b or instance.job_of[a] != instance.job_of[b] for a, b in combinations(interior, 2)
        ):
            yield block.first, *interior, block.last


@pytest.mark.parametrize("method", ["2opt", "exact"])
@pytest.mark.parametrize(("schedule", "block"), list(cases(50, longest=12)))
def test_ordering_never_worsens_and_reports_the_truth(schedule, block, method):
    ordered, attempts = order_block(schedule, block, method)
    validate(ordered)
    assert ordered.makespan <= schedule.makespan
    for attempt in attempts:
        assert attempt.setups_after < attempt.setups_before
        makespan = makespan_or_none(reordered, schedule, attempt.after)
        assert (attempt.outcome == "kept") == (
            makespan is not None and makespan <= schedule.makespan
        )
        if attempt.outcome == "kept":
            schedule = reordered(schedule, attempt.after)
        assert attempt.makespan == schedule.makespan
    assert ordered == schedule


@pytest.mark.parametrize(("schedule", "block"), list(cases(50, longest=12)))
def test_two_opt_leaves_no_reversal_that_could_be_kept(schedule, block):
    ordered, _ = order_block(schedule, block)
    run = [v for v in ordered.sequences[block.machine] if v in block.operations]
    total = setups_along(schedule.instance, block.machine, run)
    for low, high in combinations(range(1, len(run)), 2):
        reversal = run[:low] + run[low:high][::-1] + run[high:]
        makespan = makespan_or_none(reordered, ordered, reversal)
        shorter = setups_along(schedule.instance, block.machine, reversal) < total
        assert not shorter or makespan is None or makespan > ordered.makespan


@pytest.mark.parametrize(("schedule", "block"), list(cases(40, longest=6)))
def test_held_karp_finds_the_least_setup_time(schedule, block):
    instance = schedule.instance
    totals = {
        o: setups_along(instance, block.machine, o) for o in orders_keeping_jobs(instance, block)
    }
    assert totals[shortest_order(schedule, block)] == min(totals.values())


def test_theorem_1_by_enumeration():
    checked = 0
    for case in cases(150, longest=5):
        schedule, _ = order_block(*case.values, "exact")
        for block in (block for block in schedule.blocks if 2 <= len(block.interior) <= 5):
            runs = (block.operations, shortest_order(schedule, block))
            if len({setups_along(schedule.instance, block.machine, run) for run in runs}) == 1:
                checked += 1
                for interior in permutations(block.interior):
                    makespan = makespan_or_none(reordered, schedule, interior)
                    assert makespan is None or makespan >= schedule.makespan
    assert checked >= 50


def test_a_reversal_is_priced_with_the_arcs_inside_it():
    # Reversing B, C saves 2 at the ends, but C to B costs 9 where B to C costs 1.
    setups = [[0, 2, 1, 0], [0, 0, 1, 1], [0, 9, 0, 2], [0, 0, 0, 0]]
    instance = Instance([Job([Operation({0: 1})])] * 4, 1, Setups(setups))
    schedule = Schedule.from_sequences(instance, [[0, 1, 2, 3]])
    assert order_block(schedule, schedule.blocks[0]) == (schedule, [])
