import json
from datetime import datetime

import pytest

from fjsst import Instance, Job, Operation, Schedule
from fjsst.io import load_sample, workspace_json
from fjsst.model import InputError, carry_over, freeze, violations
from fjsst.solvers import Settings
from fjsst.ui.pages.what_if.replanning import Replanning
from fjsst.ui.session.saving import restore, snapshot
from fjsst.ui.session.workspace import Workspace
from tests.ui.driving import settled, tasks, visit

SHOP = Instance(
    [
        Job([Operation({0: 4}), Operation({0: 2, 1: 2})], "A"),
        Job([Operation({0: 3}), Operation({1: 1})], "B"),
    ],
    ["Saw", "Mill"],
)
PLAN = Schedule.from_sequences(SHOP, [[0, 2], [1, 3]])


def test_changes_are_made_anew_when_now_moves():
    replanning = Replanning(PLAN)
    replanning.cancel("B")
    assert replanning.shop.labels == ("A.1", "A.2")
    replanning.set_now(5)
    assert replanning.shop.labels == ("A.1", "A.2", "B.1")
    replanning.mark_down(0, 6, 8)
    replanning.add_order("A", "Rush", 20, 5, 0.5)
    replanning.lock(4, 0)
    rush = replanning.shop.jobs[-1]
    assert (rush.name, rush.release, rush.due, rush.weight) == ("Rush", 5, 20, 5)
    assert replanning.preview.end_ticks.tolist() == [4, 6, 9, 11, 12]
    for change in replanning.changes[::-1]:
        replanning.take_back(change)
    replanning.set_now(0)
    assert replanning.preview == PLAN


def test_a_better_plan_of_the_same_frozen_shop_is_no_change():
    shop = freeze(SHOP, PLAN, 1)
    replanning = Replanning(carry_over(PLAN, shop))
    replanning.follow(Schedule.from_sequences(shop, [[0, 1, 2], [3]]))
    assert replanning.shop == shop


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda r: r.mark_down(0, 9, 8), "Saw would be down from 9 to 8"),
        (lambda r: r.mark_down(0, 1, 3), "no longer fits"),
        (lambda r: r.add_order("A", "B", None, 1, 1), "named 'B'"),
        (lambda r: r.cancel("A"), "Every step of A has started"),
        (lambda r: r.lock(1, 0), "A.2 has already started on Mill"),
    ],
)
def test_a_refused_change_leaves_all_as_it_was(change, cause):
    replanning = Replanning(PLAN)
    replanning.set_now(5)
    before = replanning.preview
    with pytest.raises(InputError, match=cause):
        change(replanning)
    assert replanning.preview is before
    assert not replanning.changes


def test_a_typed_breakdown_is_planned_for_and_the_earlier_plan_is_saved():
    app = visit("pages/4_What_if.py", sample="week")
    workspace = app.session_state["workspace"]
    workspace.settings = Settings("memetic", iterations=200, workers=1, objective=("tardiness",))
    app.button_group(key="what_if_mode").set_value("Change the shop").run()
    assert app.button(key="plan_again").disabled
    app.datetime_input(key="now").set_value(datetime(2027, 3, 2, 10)).run()
    app.button(key="mark_down").click().run()
    assert "end of the downtime is missing" in app.warning[0].value
    app.datetime_input(key="down_until").set_value(datetime(2027, 3, 2, 14))
    app.button(key="mark_down").click().run()
    for key in ("add_order", "lock_it"):
        app.button(key=key).click().run()
    assert not app.warning
    settled(app.button(key="plan_again").click().run())

    shop = workspace.instance
    assert (shop.now_ticks, shop.n_jobs) == (1680, load_sample("week").n_jobs + 1)
    assert (1680, 1920) in shop.working_time.down[0]
    assert "locks" in shop.extensions
    assert workspace.schedule_list.compared == ["Before", "After"]
    assert not violations(workspace.current.schedule)
    assert any("Added" in text.value for text in app.markdown)

    reopened = Workspace()
    text = workspace_json.dumps(snapshot(workspace))
    restore(reopened, workspace_json.from_dict(json.loads(text)))
    assert reopened.current.schedule == workspace.current.schedule
    reopened.go_back()
    assert reopened.instance == load_sample("week")
    assert reopened.current.schedule == workspace.earlier.schedule


def test_a_second_machine_keeps_the_plan_and_leads_to_the_comparison():
    app = visit("pages/1_Instance.py", sample="week")
    workspace = app.session_state["workspace"]
    plan = workspace.add("Mine", carry_over([], workspace.instance)).schedule
    for section in ("Shifts", "Downtime", "Transport", "Jobs", "Setups", "Machines"):
        assert not app.button_group(key="section").set_value(section).run().exception
    app.selectbox(key="second_machine").set_value("Laser").run()
    app.button(key="apply").click().run()
    for task in tasks(app):
        task.stop.set()
    settled(app)
    assert workspace.instance.machines[-1] == "Laser (2)"
    assert workspace.earlier.schedule is plan
    assert workspace.current.schedule.makespan <= plan.makespan
    assert app.button(key="before_and_after")


def test_a_students_shop_has_none_of_the_controls():
    app = visit("pages/1_Instance.py", sample="workshop")
    assert "Shifts" not in app.button_group(key="section").options
    app.switch_page("pages/4_What_if.py").run()
    assert "what_if_mode" not in [group.key for group in app.button_group]


def test_without_a_clock_times_are_numbers_and_going_back_loses_nothing():
    app = visit("pages/1_Instance.py")
    workspace = app.session_state["workspace"]
    workspace.load(shop := SHOP.replace(transport=[[0, 1], [1, 0]]))
    workspace.add("Mine", carry_over(PLAN, shop))
    workspace.replanning = True
    app.switch_page("pages/4_What_if.py").run()
    app.number_input(key="now_number").set_value(2.5).run()
    app.button(key="cancel_it").click().run()
    settled(app.button(key="plan_again").click().run())
    changed = workspace.instance
    assert (changed.frozen.now, changed.labels) == (2.5, ("A.1", "B.1", "B.2"))
    app.button(key="go_back").click().run()
    assert (workspace.instance, workspace.current.name) == (shop, "Mine")
    app.button(key="accept").click().run()
    assert (workspace.instance, workspace.current.name) == (changed, "After")
