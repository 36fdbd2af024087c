import pytest

from fjsst import Instance, Job, Operation, Schedule
from fjsst.explain.plan_changes import plan_changes
from fjsst.model.differences import changes
from tests.planning import random_plan, random_plant


def shop(names, machines=("Saw", "Mill")):
    jobs = [Job([Operation({0: 2, 1: 2})], name, due=5) for name in names]
    return Instance(jobs, machines, time_unit="h")


def test_plans_of_two_versions_are_matched_by_names():
    before = Schedule.from_sequences(shop("ABCDE"), [[0, 1, 2], [3, 4]])
    after = Schedule.from_sequences(shop("RDCBA", ["Mill", "Saw"]), [[], [0, 2, 4, 3, 1]])
    assert plan_changes(before, after).summary() == [
        "Added: R",
        "Removed: E",
        "Moved to another machine: D.1 (Mill to Saw)",
        "Moved along its machine: C.1",
        "Now ends later: D (by 8 h, now late); B (by 4 h, now late); A (by 4 h, now late)",
        "Now ends sooner: C (by 2 h)",
    ]
    assert plan_changes(before, before).summary()[0].startswith("Nothing")


@pytest.mark.parametrize("seed", range(20))
def test_on_one_instance_it_is_the_plain_comparison(seed):
    before, after = (random_plan(random_plant(seed), order) for order in (0, 1))
    found = plan_changes(before, after)
    assert [change.kind for change in found.matched] == changes(before, after)
    assert not found.added + found.removed
