import json
import random
from contextlib import suppress
from datetime import datetime

import pytest

import fjsst
from fjsst import InputError, Instance, Job, Operation, Schedule, violations
from fjsst.io import File
from fjsst.io.schedules import schedule_csv, schedule_json, schedule_workbook
from fjsst.io.schedules.reader import import_schedule
from tests.comparing import awkward_shop, plan, plan_csv, shop

HEADER = "job,operation,machine,start\n"
NAMED = HEADER + "Gear,Cut,Saw,0\nGear,Drill,Mill,3\nAxle,Cut,Saw,4\nAxle,Turn,Mill,6\n"


def imported(content, instance=None):
    data = content.encode() if isinstance(content, str) else content
    return import_schedule(File("plan.csv", data), instance or shop())


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (NAMED, None),
        (NAMED.upper(), None),
        (NAMED.encode("utf-16"), None),
        (
            "Week 12\n\n" + NAMED.replace(",", " ; ").replace("\n", ",0\r\n").replace("t,0", "t"),
            None,
        ),
        (NAMED.replace(HEADER, "Order no.,Task,Resource,Begin (min)\n"), None),
        (NAMED.replace(HEADER, ""), "no header"),
        (NAMED.replace("Gear,Drill", ",Drill").replace("Axle,Turn", ",Turn"), "job above"),
        (NAMED.replace("\n", ",x\n").replace("start,x", "start,operator"), "'operator'"),
        (NAMED.replace("Drill", "Gear.2 Drill"), None),
        (HEADER + "Gear,Gear.1,Saw,0\nGear,Gear.2,Mill,3\nAxle,O21,Saw,4\nAxle,O22,Mill,6", None),
        (HEADER + "Gear,O11,Saw,0\nGear,O12,Mill,3\nAxle,O21,Saw,4\nAxle,O22,Mill,6", None),
        ("op,machine,start\nGear.1,Saw,0\nGear.2,Mill,3\nAxle.1,Saw,4\nAxle.2,Mill,6", None),
        (NAMED + "\nMakespan,11\n", "Skipped 1 row"),
        (plan_csv(), "numbers from 1: 1 is 'Gear'"),
        (plan_csv(starts=("0.0", "2.9999999999", "4", "6e0")), "numbers from 1"),
        (HEADER + "0,0,0,0\n0,1,1,3\n1,0,0,4\n1,1,1,6", "steps from 0"),
        (HEADER + "J1,Op 1,M1,0\nJ1,Op 2,M2,3\nJ2,Op 1,M1,4\nJ2,Op 2,M2,6", "numbers from 1"),
        (HEADER + "2,4,2,6\n1,1,1,0\n2,3,1,4\n1,2,2,3", "through all jobs"),
        (HEADER[:-1] + " (s)\n1,1,1,0\n1,2,2,180\n2,1,1,240\n2,2,2,360", "from s to min"),
    ],
)
def test_every_way_of_writing_it_gives_the_same_schedule(content, note):
    found = imported(content)
    assert found.schedule == plan(shop())
    assert found.name == "plan"
    assert note in " ".join(found.notes) if note else not found.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (NAMED.replace("Axle,Cut", "Axel,Cut"), "line 4, column A: There is no job 'Axel'"),
        (NAMED.replace("Mill,3", "Mill,06:03"), "line 3, column D: .* names no certain day"),
        (NAMED.replace("Turn", "Bend"), "line 5, column B: The job 'Axle' has no operation 'Bend'"),
        (NAMED.replace("Mill,3", ",3"), "line 3, column C: The machine is missing"),
        (NAMED.replace("Mill,3", "2,3"), "line 3, column C: There is no machine '2'"),
        (plan_csv(machines=(1, 2, 7, 2)), "line 4, column C: There is no machine '7'"),
        (plan_csv(machines=(1, 2, -1, 2)), "There is no machine"),
        (plan_csv(starts=(0, "soon", 4, 6)), "line 3, column D: The start is 'soon'"),
        (plan_csv(starts=(0, -3, 4, 6)), "line 3, column D: .* negative"),
        (plan_csv(starts=(0, 3.5, 4, 6)), "line 3, column D: .* multiples of 1"),
        (plan_csv(starts=(0, "2027-03-01 06:03", 4, 6)), "lacks a start date"),
        (NAMED + "Gear,Cut,Mill,9", "line 6: Gear.1 Cut is also at line 2"),
        (NAMED.replace("Axle,Turn,Mill,6\n", ""), "no row for 1 operation: 'Axle.2 Turn'"),
        (NAMED.replace("start", "duration"), "there is no start among"),
        (NAMED.replace("\n", ",h\n").replace("start,h", "start,unit"), "times are in 'h'"),
        (
            NAMED.replace("\n", ",4\n").replace("start,4", "start,end"),
            "line 5, .* before the start",
        ),
        (HEADER, "no rows"),
        ('{"format": "fjsst-workspace"}', "whole workspace"),
        ('{"format_version": 1, "operations": [', "not valid JSON"),
        (b"\x89PNG\r\n\x1a\n\x00\x01\x02", "plan.csv"),
    ],
)
def test_refusals_name_the_place_and_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        imported(content)


def test_names_that_are_numbers_win_over_positions():
    instance = shop(jobs=("2", "1"), machines=("02", "01"))
    content = HEADER + "2,1,2,0\n2,2,1,3\n1,1,2,4\n1,2,1,6"
    assert imported(content, instance).schedule == plan(instance)


def test_eligibility_tells_whether_machines_count_from_0():
    instance = Instance([Job([Operation({1: 2}), Operation({2: 2})])], 4)
    found = imported(HEADER + "1,1,1,0\n1,2,2,2", instance)
    assert found.schedule.machine_of.tolist() == [1, 2]
    assert found.notes == ("Machines were read as numbers from 0: 0 is 'M1'.",)


def test_a_name_used_twice_in_a_job_goes_by_start():
    instance = Instance([Job([Operation({0: 1}, "Wash"), Operation({0: 2}, "Wash")])], 1)
    found = imported(HEADER + "J1,Wash,M1,1\nJ1,Wash,M1,0", instance)
    assert found.schedule.start_ticks.tolist() == [0, 1]
    assert "order of their starts" in found.notes[0]


def test_clock_times():
    instance = shop(start_date=datetime(2027, 3, 1, 6))
    starts = [f"2027-03-01 06:0{minute}" for minute in (0, 3, 4, 6)]
    assert imported(plan_csv(starts), instance).schedule == plan(instance)
    with pytest.raises(InputError, match="before the instance's start date"):
        imported(plan_csv(["2027-02-28 06:00", *starts[1:]]), instance)


@pytest.mark.parametrize(
    ("content", "kinds"),
    [
        (plan_csv(starts=(0, 3, 2, 6)), ["overlap"]),
        (plan_csv(starts=(0, 3, 3, 6)), ["setup"]),
        (plan_csv(starts=(0, 2, 4, 6)), ["job order"]),
        (plan_csv(starts=(0, 3, 6, 8), machines=(1, 1, 1, 2)), ["machine"]),
        (HEADER[:-1] + ",end\n1,1,1,0,3\n1,2,2,3,5\n2,1,1,4,6\n2,2,2,6,11", ["duration"]),
        (plan_csv(starts=(0, 5, 4, 20)), []),
    ],
)
def test_a_schedule_is_kept_as_given(content, kinds):
    schedule = imported(content).schedule
    assert [violation.kind for violation in violations(schedule)] == kinds
    starts = [int(line.split(",")[3]) for line in content.splitlines()[1:]]
    assert schedule.start_ticks.tolist() == starts


def instants():
    instance = Instance([Job([Operation({0: 0}), Operation({0: 0.25})]) for _ in range(2)], 1)
    return Schedule.from_sequences(instance, [[2, 0, 1, 3]])


@pytest.mark.parametrize("export", [schedule_csv, schedule_json, schedule_workbook])
@pytest.mark.parametrize(
    "schedule",
    [
        plan(shop(start_date=datetime(2027, 3, 1))),
        plan(awkward_shop()),
        plan(shop(("NA", "01"), ("1", "'=1"), time_unit="")),
        instants(),
    ],
)
def test_our_exports_come_back_without_a_note(export, schedule):
    found = imported(export.dumps(schedule), schedule.instance)
    assert (found.schedule, found.notes) == (schedule, ())


def test_a_run_keeps_its_history_but_not_its_bound():
    result = fjsst.solve(shop(), "ts", iterations=20)
    found = imported(schedule_json.dumps(result)).result
    assert (found.history, found.counts) == (result.history, result.counts)
    assert found.lower_bound == 0 < result.lower_bound


def test_an_edited_run_is_only_a_schedule():
    document = schedule_json.to_dict(fjsst.solve(shop(), "insa"))
    document["operations"][0]["end"] += 50
    found = imported(json.dumps(document), shop(name="Other"))
    assert found.result is None
    assert "made for 'Shop'" in found.notes[0]
    assert "states the makespan" in found.notes[1]


@pytest.mark.parametrize("text", [NAMED, plan_csv(), schedule_json.dumps(plan(shop()))])
def test_damage_raises_only_our_error(text):
    rng, instance, refused = random.Random(1), shop(), 300
    pieces = ["", "\n", ",", '"', "-", "9" * 30, "1e999", "null", "[]", "²", "٣", "\0", "."]
    for _ in range(300):
        at = rng.randrange(len(text))
        with suppress(InputError):
            damaged = text[:at] + rng.choice(pieces) + text[at + rng.randrange(4) :]
            violations(imported(damaged, instance).schedule)
            refused -= 1
    assert refused > 100


def test_a_stated_duration_is_checked():
    rows = NAMED.replace("\n", ",\n").replace("start,", "start,duration")
    found = imported(rows.replace("Saw,0,", "Saw,0,1")).schedule
    assert found.end_ticks[0] == 1
    assert len(violations(found)) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"jobs": shop().jobs[::-1]},
            "The job is named 'Gear', but its position is that of 'Axle'",
        ),
        ({"machines": shop().machines[::-1]}, "The machine is named 'Saw'"),
        ({"time_unit": "h"}, "The times are in 'min', but the instance's in 'h'"),
    ],
)
def test_json_is_refused_where_its_positions_or_times_mean_something_else(change, message):
    with pytest.raises(InputError, match=message):
        imported(schedule_json.dumps(plan(shop())), shop().replace(**change))
