import json
import pickle
import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

import fjsst
from fjsst import (
    Downtime,
    InputError,
    Instance,
    Job,
    Operation,
    Schedule,
    Setups,
    Shift,
    violations,
)
from fjsst.io import instance_json
from fjsst.model import carry_over, limits
from fjsst.model.frames import machines_frame
from tests.planning import random_plan, random_replanned

MONDAY = datetime(2027, 3, 1, 6)
DAYS = Shift(range(5), "06:00", "14:00")


def shop(operation=None, machines=("Lathe 1", "Lathe 2", "Oven"), job=(), **planning):
    jobs = [Job([operation or Operation({0: 10, 2: 3})], **dict(job))]
    return Instance(jobs, machines, **{"time_unit": "h", "start_date": MONDAY} | planning)


def test_an_instance_without_planning_data_keeps_its_released_fingerprint():
    workshop = fjsst.load_sample("workshop")
    assert workshop.fingerprint[:16] == "d84bcaf249d9e890"
    assert not workshop.extensions
    assert workshop.plain() is workshop


def test_the_plain_copy_keeps_what_the_papers_algorithms_can_serve():
    week = fjsst.load_sample("week")
    week = fjsst.freeze(week, carry_over([], week), 100)
    features = ("shifts", "downtime", "waits", "transport times", "frozen work")
    assert week.planning_features == features
    assert week.plain().extensions == ("weights", "operations' own setups")


def test_shifts_hold_for_a_machine_a_type_or_all():
    nights, saturday = Shift([6], "22:00", "07:00", "Oven"), Shift([5], "0:00", "24:00", "Lathe")
    plant = shop(shifts=[DAYS, nights, saturday], start_date=datetime(2027, 3, 1))
    assert [plant.calendar(m).working_between(0, 168) for m in range(3)] == [64, 64, 48]
    assert len(plant.calendars) == 2


def test_clock_times_need_not_be_whole_in_the_time_unit():
    plant = shop(Operation({0: 0.5}), time_unit="d", shifts=[DAYS])
    (end,) = carry_over([], plant).to_frame()["clock out"]
    assert end == datetime(2027, 3, 2, 10)


def test_use_is_a_share_of_working_time():
    plan = Schedule.from_sequences(shop(shifts=[DAYS]), [[0], [], []])
    first = machines_frame(plan).iloc[0]
    assert (plan.makespan, *first[["processing", "idle", "off", "use"]]) == (26, 10, 0, 16, 1)


def test_decimal_weights_are_exact():
    jobs = [Job([Operation({0: 0.1})], due=0, weight=weight) for weight in (0.1, 0.2, 0)]
    plan = Schedule.from_sequences(Instance(jobs, 1), [[0, 1, 2]])
    assert list(plan.objectives.values()) == [0.3, 0.05, 0.3, 0.05, 0]


def test_own_setups_take_memory_in_proportion_to_the_operations():
    jobs = [Job([Operation({0: 1, 1: 1}, setups={0: v, 1: v + 1})]) for v in range(2000)]
    assert Instance(jobs, 2).setup_table.shape == (2, 2, 2001)


def test_a_forbidden_change_makes_a_schedule_invalid():
    jobs = [
        Job([Operation({0: 1}, setups={0: own})], name)
        for own, name in enumerate(["Black", "White"])
    ]
    paint = Instance(jobs, ["Booth"], Setups([[0, 9], [2, 0]], forbidden=[[0, 1], [0, 0]]))
    assert not violations(Schedule.from_sequences(paint, [[1, 0]]))
    (broken,) = violations(Schedule.from_sequences(paint, [[0, 1]]))
    assert broken.message == "White.1 follows Black.1 on Booth, a change that is not allowed."


def test_a_machine_that_never_works_gets_no_work():
    assert shop(shifts=[Shift([], "06:00", "14:00", "Oven")]).eligible(0) == (0,)


def test_a_plan_must_end_within_the_years_that_shifts_are_laid_out_for():
    plant = shop(shifts=[DAYS])
    plan = carry_over([], plant.replace(jobs=[Job([Operation({0: 6000})] * 2)]))
    assert [violation.kind for violation in violations(plan)] == ["horizon"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"shifts": [DAYS], "start_date": None}, "Shifts need a start date"),
        ({"shifts": [DAYS], "time_unit": "ticks"}, "a time unit that a clock knows"),
        ({"shifts": [replace(DAYS, machine="Mill")]}, "'Mill', in the shifts, is neither"),
        ({"shifts": [DAYS], "downtime": [Downtime(0, 10**6)]}, "needs Lathe 1, which never works"),
        (
            {"shifts": [DAYS], "operation": Operation({0: 10**6})},
            r"J1\.1 cannot end within 5 years",
        ),
        ({"shifts": [DAYS] * 10_001}, "10,001 shifts are more than the limit"),
        ({"downtime": {"Oven": [(1, 2)]}}, "a list of Downtime objects"),
        ({"operation": Operation({0: 1}, locked=2)}, "locked to Oven, which is not one of its"),
        ({"operation": Operation({0: 1}, setups={2: 1})}, "setup on Oven, but no duration there"),
        ({"operation": Operation({0: 1}, wait=-1)}, r"wait after operation J1\.1 is -1"),
        ({"job": {"weight": -2}}, "weight of job J1 is -2"),
        ({"job": {"weight": "high"}}, "weight of job J1 is 'high', which is not a number"),
        ({"job": {"weight": 10**6, "release": 10**13}}, "too large to add up exactly"),
    ],
)
def test_bad_planning_data_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        shop(**arguments)


def test_frozen_work_cannot_be_moved():
    plant = Instance([Job([Operation({0: 2})]) for _ in range(2)], 1)
    frozen = fjsst.freeze(plant, Schedule.from_sequences(plant, [[0, 1]]), now=1)
    with pytest.raises(fjsst.InvalidScheduleError, match=r"J1\.1 has already started"):
        Schedule.from_sequences(frozen, [[1, 0]])
    swapped = Schedule(frozen, [[1, 0]], [2, 0], [4, 2])
    assert [violation.kind for violation in violations(swapped)] == ["frozen", "frozen"]


def test_a_replanned_schedule_can_cross_processes():
    plan = random_replanned(1)
    again = pickle.loads(pickle.dumps(plan))
    assert again.shifted_left() == plan


def test_a_notebook_shows_names_as_text_and_a_bounded_part_of_a_large_shop():
    small = shop(job={"name": "<script>"}, machines=["<b>", "B", "C"], name="<i>")
    large = fjsst.generate(jobs=300, machines=40, max_setup=0).replace(name="x" * 250)
    for instance in (small, large):
        for html in (instance._repr_html_(), random_plan(instance, 0)._repr_html_()):
            assert not re.search("<(script|b|i)>", html)
            assert ("&lt;script&gt;" in html) == (instance is small)
            assert len(html) < 8_000


def test_the_manuals_example_and_limits_are_the_codes():
    page = (Path(__file__).parents[2] / "docs" / "planning.md").read_text("utf-8")
    notes, example = [], json.loads(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
    assert len(instance_json.from_dict(example, notes).extensions) == 8
    assert not notes
    assert f"within {limits.SHIFT_YEARS} years" in page
