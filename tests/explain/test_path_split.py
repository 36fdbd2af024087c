import pytest

import fjsst
from fjsst import Instance, Job, Operation, Schedule, Setups
from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.path_split import path_split, why_different
from fjsst.explain.setup_changes import setup_changes
from tests.comparing import other_plan, plan, shop


def test_a_split_that_can_be_checked_on_paper():
    split = path_split(plan(shop()))
    assert split.whole == {"processing": 9, "setup": 1}
    assert sum(split.by_machine["Saw"].values()) + sum(split.by_machine["Mill"].values()) == 10


def test_the_sentence_gives_the_cause_first_and_then_what_works_against_it():
    jobs = [Job([Operation({0: 3})], release=2), Job([Operation({0: 4})])]
    instance = Instance(jobs, 1, Setups([[0, 1], [6, 0]], by="job"), time_unit="h")
    a, b = (Schedule.from_sequences(instance, [order]) for order in ([1, 0], [0, 1]))
    assert why_different(NamedSchedule("A", a), NamedSchedule("B", b)) == (
        "B is shorter than A by 3 h: its critical path holds 5 h less setup, but 2 h more waiting "
        "for release. The path's time changes most on M1, from 13 h to 8 h."
    )
    assert "as long as A, and" in why_different(NamedSchedule("A", a), NamedSchedule("B", a))


def test_setups_gained_and_lost():
    changes = setup_changes(plan(shop()), other_plan(shop()))
    assert changes == {"Saw": ([1, 1], [1]), "Mill": ([], [1])}


@pytest.mark.parametrize("sample", ["workshop", "week"])
def test_the_parts_and_the_changes_add_up(sample):
    instance = fjsst.load_sample(sample)
    a, b = (fjsst.solve(instance, iterations=n, workers=1).schedule for n in (0, 200))
    assert sum(path_split(b).whole.values()) == pytest.approx(b.makespan)
    net = sum(change.net for change in setup_changes(a, b).values())
    assert net == pytest.approx(b.total_setup_time - a.total_setup_time)
