import json
import runpy
from dataclasses import replace
from datetime import datetime

import pytest

import fjsst
from fjsst import Downtime, InputError, Setups, violations
from fjsst.io import instance_json, workspace_json
from fjsst.io.schedules import schedule_json
from fjsst.solvers import Settings
from tests.planning import random_plan, random_plant, random_replanned

TINY = fjsst.load_sample("tiny")


@pytest.mark.parametrize("seed", range(40))
def test_an_instance_and_its_schedule_come_back_whole(seed):
    plan = random_replanned(seed)
    assert instance_json.loads(instance_json.dumps(plan.instance)) == plan.instance
    assert (
        schedule_json.loads(schedule_json.dumps(plan), plan.instance.replace(frozen=None)) == plan
    )


def test_forbidden_changes_and_decimal_weights_come_back():
    forbidden = [[False, True, False], [False] * 3, [False] * 3]
    shop = TINY.replace(
        jobs=[replace(job, weight=0.25) for job in TINY.jobs],
        setups=Setups([[0] * 3] * 3, forbidden=forbidden),
    )
    again = instance_json.loads(instance_json.dumps(shop))
    assert again == shop != shop.replace(setups=Setups([[0] * 3] * 3))
    assert again.setups.forbidden.tolist() == [forbidden]


def test_version_2_is_written_only_where_it_is_used():
    def versions(plan, settings):
        saved = workspace_json.SavedWorkspace(
            plan.instance, {"Plan": plan}, settings, workspace_json.View(), {}
        )
        texts = instance_json.dumps(plan.instance), schedule_json.dumps(plan)
        return [
            json.loads(text)["format_version"] for text in (*texts, workspace_json.dumps(saved))
        ]

    plan = random_plan(TINY, 0)
    assert versions(plan, Settings()) == [1, 1, 1]
    assert versions(plan, Settings(objective="flow")) == [1, 1, 2]
    assert versions(random_plan(TINY.replace(downtime=[Downtime(1, 2)]), 0), Settings()) == [
        2,
        1,
        2,
    ]
    assert versions(random_plan(fjsst.freeze(TINY, plan, 3), 0), Settings()) == [2, 2, 2]


def test_a_workspace_keeps_plans_of_earlier_versions_of_the_shop(tmp_path):
    before = random_plan(TINY, 0)
    changed = TINY.replace(downtime=[Downtime(30, 40, TINY.machines[0])])
    after = random_plan(fjsst.freeze(changed, before, 1), 1)
    plans = {"Before": before, "After": after}
    saved = workspace_json.SavedWorkspace(changed, plans, Settings(), workspace_json.View(), {})
    (path := tmp_path / "week.json").write_text(workspace_json.dumps(saved))
    assert workspace_json.load(path) == saved


def test_downtime_of_every_machine_holds_for_all_and_may_be_dated():
    document = instance_json.to_dict(TINY.replace(time_unit="h", start_date=datetime(2027, 3, 1)))
    first, second = TINY.machines
    document["downtime"] = {first: [[1, 2], ["2027-03-02", "2027-03-02T06:30"]], second: [[1, 2]]}
    assert instance_json.from_dict(document).downtime == (Downtime(1, 2), Downtime(24, 30.5, first))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"downtime": {"M1": [[9, 3]]}}, "downtime of M1 ends at 3, before it starts at 9"),
        ({"downtime": {"M1": [9, 3]}}, r"downtime\['M1'\]\[0\]: An interval is"),
        ({"downtime": {"Oven": [[3, 9]]}}, "'Oven', in the downtime, is neither"),
        ({"shifts": [{"days": ["Mon"], "from": "6:00", "to": "14:00"}]}, "need a start date"),
        ({"shifts": [{"days": ["Mo"], "from": "6:00", "to": "14:00"}]}, r"shifts\[0\].*no day"),
        ({"shifts": [{"days": ["Mon"], "from": "6", "to": "14:00"}]}, r"shifts\[0\].*clock time"),
        ({"transport": [[0, 1]]}, "2 by 2 matrix"),
        ({"transport": [[0, -1], [1, 0]]}, r"transport at position \(1, 2\) is -1"),
        ({"frozen": {"now": "noon"}}, "The time now is 'noon'"),
    ],
)
def test_bad_planning_data_is_refused_with_its_place(keys, message):
    with pytest.raises(InputError, match=message):
        instance_json.from_dict(instance_json.to_dict(TINY) | {"machines": ["M1", "M2"]} | keys)


def test_fjsplib_text_refuses_rules_that_it_cannot_hold(tmp_path):
    with pytest.raises(InputError, match="cannot hold downtime"):
        fjsst.write(TINY.replace(downtime=[Downtime(1, 2)]), tmp_path / "shop.fjs")
    assert not list(tmp_path.iterdir())


def test_the_independent_checker_agrees(shared):
    names = runpy.run_path(str(shared / "tools" / "check_plan.py"))
    for seed in range(60):
        # It knows neither shifts nor own setups.
        plan = random_plan(random_plant(seed, shifts=False, own_setups=False), seed)
        plant = names["Plant"](instance_json.to_dict(plan.instance))
        assert names["check"](plant, schedule_json.to_dict(plan)) == plan.objectives


def test_the_shared_plans_are_feasible_and_have_their_stated_objectives(shared):
    for path in sorted((shared / "plans").glob("rush-*-old-plan.json")):
        shop = fjsst.read(path.with_name(f"calendar-{path.name.split('-')[1]}.json"))
        plan = schedule_json.loads(path.read_text(), shop)
        assert not violations(plan)
        assert plan.shifted_left() == plan
        assert plan.objectives == json.loads(path.read_text())["objectives"]
