from itertools import pairwise

import pytest

from fjsst import (
    CycleError,
    Instance,
    InvalidScheduleError,
    Job,
    Operation,
    Schedule,
    Setups,
    validate,
    violations,
)
from fjsst.model.frames import blocks_frame, jobs_frame, machines_frame
from tests.reference import path_through, random_instance, random_schedule

# Operations 0 and 1 are job A, 2 and 3 job B, and 4 job C. Small enough to work out on paper.
SHOP = Instance(
    [
        Job([Operation({0: 3}), Operation({1: 2})], "A", due=5),
        Job([Operation({1: 1}), Operation({0: 4})], "B", release=2),
        Job([Operation({0: 2, 1: 9})], "C"),
    ],
    ["Saw", "Mill"],
    Setups([[0, 1, 2], [3, 0, 1], [1, 2, 0]], initial=[1, 1, 1], teardown=[1, 2, 1]),
)
ORDERS = [[0, 4, 3], [2, 1]]
STARTS, ENDS = [1, 6, 2, 10, 6], [4, 8, 3, 14, 8]


def test_times_follow_releases_setups_and_teardowns():
    schedule = Schedule.from_sequences(SHOP, ORDERS)
    assert schedule == Schedule(SHOP, ORDERS, STARTS, ENDS)
    assert (schedule.makespan, schedule.total_setup_time) == (16, 12)
    assert schedule.analysis.slack_ticks.tolist() == [0, 7, 7, 0, 0]
    (block,) = schedule.blocks
    assert (block.machine, block.first, block.interior, block.last) == (0, 0, (4,), 3)


def test_tables_use_names():
    schedule = Schedule.from_sequences(SHOP, ORDERS)
    frame = schedule.to_frame()
    assert frame["role"].tolist() == ["first", "", "", "last", "interior"]
    assert frame["machine"].tolist() == ["Saw", "Mill", "Mill", "Saw", "Saw"]
    assert blocks_frame(schedule).loc[0, ["interior", "setups"]].tolist() == ["C.1", 4]
    assert machines_frame(schedule)["idle"].tolist() == [0, 8]
    assert jobs_frame(schedule).loc[0, "lateness"] == 3


def test_a_cycle_is_named():
    with pytest.raises(CycleError, match=r"A\.1 → A\.2") as caught:
        Schedule.from_sequences(SHOP, [[3, 0, 4], [1, 2]])
    assert sorted(caught.value.cycle) == [0, 1, 2, 3]


def test_every_operation_must_appear_once():
    with pytest.raises(InvalidScheduleError, match="exactly once"):
        Schedule.from_sequences(SHOP, [[0, 4, 4], [2, 1]])


@pytest.mark.parametrize(
    ("operation", "start", "end", "kinds"),
    [
        (0, 0, 3, ["setup"]),
        (2, 1, 2, ["release"]),
        (1, 3, 5, ["job order", "setup"]),
        (3, 7, 11, ["overlap"]),
        (3, 9, 13, ["setup"]),
        (3, 10, 15, ["duration"]),
    ],
)
def test_each_broken_rule_is_found(operation, start, end, kinds):
    starts, ends = list(STARTS), list(ENDS)
    starts[operation], ends[operation] = start, end
    schedule = Schedule(SHOP, ORDERS, starts, ends)
    assert [(v.kind, v.operations[-1]) for v in violations(schedule)] == [
        (kind, operation) for kind in kinds
    ]
    with pytest.raises(InvalidScheduleError, match=SHOP.labels[operation]):
        validate(schedule)


def test_an_ineligible_machine_is_found():
    schedule = Schedule(SHOP, [[0, 4], [2, 1, 3]], STARTS, ENDS)
    assert [v.message for v in violations(schedule)] == ["B.2 cannot run on Mill."]


def test_needless_waiting_is_feasible_and_can_be_removed():
    late = Schedule(SHOP, ORDERS, [1, 6, 2, 12, 6], [4, 8, 3, 16, 8])
    assert not violations(late)
    assert late.critical_path == (3,)
    assert late.shifted_left().makespan == 16


@pytest.mark.parametrize("seed", range(60))
def test_slack_and_blocks_agree_with_longest_paths(seed):
    instance = random_instance(seed)
    schedule = random_schedule(instance, seed)
    validate(schedule)
    for v, slack in enumerate(schedule.analysis.slack_ticks):
        assert slack == schedule.makespan_ticks - path_through(instance, schedule.sequences, v)
    assert not schedule.analysis.slack_ticks[list(schedule.critical_path)].any()
    assert sum((block.operations for block in schedule.blocks), ()) == schedule.critical_path
    for block in schedule.blocks:
        assert all(schedule.machine_successor[a] == b for a, b in pairwise(block.operations))
    for block, following in pairwise(schedule.blocks):
        assert schedule.machine_successor[block.last] != following.first
