import random
from itertools import pairwise

import pytest

from fjsst import Schedule, freeze, violations
from fjsst.model import NEVER, analyse, carry_over, path_parts
from tests.planning import random_plan, random_plant, random_replanned, tick_by_tick, works

SEEDS = range(80)


@pytest.mark.parametrize("seed", SEEDS)
def test_times_agree_with_counting_tick_by_tick(seed):
    plan = random_replanned(seed)
    times = (plan.start_ticks.tolist(), plan.end_ticks.tolist(), plan.makespan)
    assert times == tick_by_tick(plan.instance, plan.sequences)
    assert not violations(plan)
    assert plan.makespan_ticks <= plan.instance.horizon_ticks


@pytest.mark.parametrize("seed", SEEDS)
def test_no_operation_can_start_earlier_or_end_otherwise(seed):
    plan = random_replanned(seed)
    instance, v = plan.instance, random.Random(seed).randrange(plan.instance.n_operations)
    calendar = instance.calendar(plan.machine_of[v])
    starts, ends = plan.start_ticks.copy(), plan.end_ticks.copy()
    ends[v] += 1
    assert violations(Schedule(instance, plan.sequences, starts, ends))
    for start in range(max(starts[v] - 30, 0), starts[v]):
        starts[v], ends[v] = start, calendar.after_working(start, plan.duration_ticks[v])
        assert violations(Schedule(instance, plan.sequences, starts, ends))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_parts_of_a_path_add_up(seed):
    plan = random_replanned(seed)
    instance = plan.instance
    for job, target in [(None, plan.makespan), *enumerate(plan.job_end_ticks)]:
        analysis = analyse(plan, job=job)
        parts = path_parts(plan, analysis)
        assert sum(part.ticks for part in parts) == target
        assert all(a.end_ticks == b.start_ticks for a, b in pairwise(parts))
        processing = sum(part.ticks for part in parts if part.kind == "processing")
        assert processing == plan.duration_ticks[list(analysis.path)].sum()
        for part in parts:
            # Only work that has started can have waited for something that is no longer there.
            assert part.kind != "idle" or instance.frozen_start[part.operation] >= 0
            if part.kind in ("processing", "setup", "off"):
                machine, hours = plan.machine_of[part.operation], range(*part[2:])
                assert {works(instance, machine, hour) for hour in hours} == {part.kind != "off"}


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_slack_is_how_much_later_an_operation_can_end(seed):
    plan = random_plan(random_plant(seed), seed)
    instance, job = plan.instance, random.Random(seed).choice([None, 0, 1])

    def target(delayed):
        _, ends, makespan = tick_by_tick(instance, plan.sequences, delayed)
        return makespan if job is None else ends[instance.job_start[job + 1] - 1]

    on_time = target({})
    for v, slack in enumerate(analyse(plan, job=job).slack_ticks.tolist()):
        end = plan.end_ticks.item(v) + (500 if slack == NEVER else slack)
        assert target({v: end}) == on_time
        assert slack == NEVER or target({v: end + 1}) > on_time


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_an_unchanged_plan_stays_as_it_is(seed):
    plan = random_plan(random_plant(seed), seed)
    frozen = freeze(plan.instance, plan, random.Random(seed).randint(0, plan.makespan + 1))
    again = carry_over(plan, frozen)
    assert again.sequences == plan.sequences
    assert again.start_ticks.tolist() == plan.start_ticks.tolist()
    assert not violations(again)
