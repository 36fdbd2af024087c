"""Dates, weights, waits, shifts, downtime and transport in tables."""

from datetime import datetime, time

import openpyxl
import pytest

from fjsst.io import File, load, load_sample, workbook
from fjsst.model import Downtime, InputError, Shift
from tests.io.shops import opened, tables
from tests.planning import random_replanned

PLAN = "Job,Step,Machine,Time (h)\nA,1,Lathe 1,3\nA,2,Saw,4\nB,1,Lathe 2,5\n"
MONDAY = "2027-03-01 06:00"


def due(*texts, **mapping):
    rows = "".join(f'J{n},Saw,1,"{text}"\n' for n, text in enumerate(texts))
    reading = opened(f"Job,Machine,Hours,Due date\n{rows}", start_date=MONDAY, mapping=mapping)
    return [job.due for job in reading.instance.jobs]


def test_spellings_of_dates():
    spellings = [
        *("2027-03-02T14:00:00", "2027-03-02 14:00:00+01:00", "2027/3/2 14:00", "02.03.27 14:00"),
        *("2. März 2027 14:00 Uhr", "Tue, Mar 2, 2027 2:00 PM", "02-Mar-2027 2 pm"),
    ]
    assert due(*spellings) == [32] * len(spellings)
    assert due("20270302", "46448.25") == [18, 24]
    assert due("14:30", "9") == [8.5, 9]


def test_one_date_tells_the_order_of_all_or_else_the_user_does():
    assert due("02/03/2027", "13/03/2027") == [18, 282]
    assert due("03/02/2027", "03/13/2027") == [18, 282]
    with pytest.raises(InputError, match=r"(?s)line 2, column D: .*--date-order month-first"):
        due("03/02/2027")
    assert due("03/02/2027", date_order="month-first") == [18]
    with pytest.raises(InputError, match=r"line 3, column D: .* no date in day-first order"):
        due("02/03/2027", "03/13/2027", date_order="day-first")


def test_dates_ask_for_a_start_and_a_unit():
    text = "Job,Machine,Time,Release\nA,Saw,3,2027-03-02 08:00"
    with pytest.raises(InputError, match='--start-date "2027-03-02T00:00"'):
        opened(text)
    with pytest.raises(InputError, match="--time-unit h"):
        opened(text, start_date=MONDAY)
    reading = opened(text, start_date=datetime(2027, 3, 1, 6), mapping={"time_unit": "h"})
    assert reading.instance.jobs[0].release == 26


@pytest.mark.parametrize(("role", "weights"), [("rank", [3, 1]), ("weight", [1, 3])])
def test_a_priority_is_asked_about(role, weights):
    text = "Job,Machine,Time,Priority\nA,Saw,3,1\nB,Saw,4,3"
    with pytest.raises(InputError, match=f"Priority={role}"):
        opened(text)
    assert [job.weight for job in opened(text, columns={"Priority": role}).instance.jobs] == weights


def test_waits_are_converted_and_a_mass_is_no_weight():
    instance = opened("Job,Machine,Hours,Wait (min),Weight (kg)\nA,Saw,3,30,12\n,Mill,1,,").instance
    assert (instance.operations[0].wait, instance.jobs[0].weight) == (0.5, 1)


def test_shifts_by_machine_by_type_and_for_all():
    shifts = 'Machine,Days,From,To\nsaw,"Mo, Mi",22:00,6:00\nLathe,Sat-Mon,6,14\n,1-5,2 pm,24:00'
    assert tables(Plan=PLAN, Shifts=shifts, start_date=MONDAY).instance.shifts == (
        Shift([0, 2], time(22), time(6), "Saw"),
        Shift([5, 6, 0], time(6), time(14), "Lathe"),
        Shift(range(5), time(14), time(0)),
    )


@pytest.mark.parametrize(
    ("downtime", "expected"),
    [
        ("Machine,From,To\nSaw,8,12", Downtime(8, 12, "Saw")),
        ("Machine,Start,Duration (min)\nSaw,2027-03-01 08:00,90", Downtime(2, 3.5, "Saw")),
        ("From,To,Reason\n02.03.2027,03.03.2027,Fair", Downtime(18, 66)),
        ("Date,Name\n2027-03-02,Holiday", Downtime(18, 42)),
        ("Type,Date,From,To\nLathe,2027-03-01,22:00,02:00", Downtime(16, 20, "Lathe")),
    ],
)
def test_downtime(downtime, expected):
    assert tables(Plan=PLAN, Downtime=downtime, start_date=MONDAY).instance.downtime == (expected,)


@pytest.mark.parametrize(
    "transport",
    [
        ",Lathe 1,Saw,Lathe 2\nLathe 1,0,2,1\nSaw,2,-,3\nLathe 2,1,3,0",
        "From,To,Minutes\nLathe 1,Saw,120\nLathe 1,Lathe 2,60\nSaw,Lathe 2,180\nSaw,Kiln,5",
    ],
)
def test_transport(transport):
    instance = tables(Plan=PLAN, Transport=transport).instance
    assert instance.transport.tolist() == [[0, 2, 1], [2, 0, 3], [1, 3, 0]]
    assert instance.setups is None


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("Shifts", "Days,From,To\nMon-Fry,6:00,14:00", "line 2, column A: 'Mon-Fry' names no days"),
        ("Shifts", "Days,From,To\nMon,6:00,25:00", "line 2, column C: '25:00' is no time of day"),
        ("Shifts", "Machine,Days,From,To\nKiln,Mon,6:00,14:00", "column A: .* no machine .*'Kiln'"),
        ("Shifts", "Days,From,To,Break\nMon,6:00,14:00,0:30", "column D: 'Break' may limit"),
        ("Shifts", "Days,From\nMon,6:00", "line 1: Shifts need the columns"),
        ("Downtime", "From,To\n12,8", "line 2, column B: The downtime ends before it starts"),
        ("Downtime", "From,To\n12,", "line 2, column B: The downtime needs a start and an end"),
        ("Transport", "From,To,Time\nDepot,Saw,3", "line 2, column A: 'Depot' is no machine"),
        ("Transport", "From,To,Time\nSaw,Lathe 1,-3", "line 2, column C: The transport time is -3"),
    ],
)
def test_refusals_name_the_place_and_the_cause(name, text, message):
    with pytest.raises(InputError, match=f"^{name}.csv.*{message}"):
        tables(Plan=PLAN, start_date=MONDAY, **{name: text})


def test_shifts_ask_for_a_start_date():
    with pytest.raises(InputError, match=r"Shifts\.csv, line 2.* needs a start date"):
        tables(Plan=PLAN, Shifts="Days,From,To\nMon,6:00,14:00")


def test_tables_add_to_an_instance_of_another_format():
    files = [
        File("shop.fjs", b"2 2 1\n1 1 1 3\n1 1 2 4\n"),
        File("due.csv", b"Job,Due,Weight\n2,9,5"),
        File("downtime.csv", b"Machine,From,To\n1,0,2"),
    ]
    instance = load(files).instance
    assert [(job.due, job.weight) for job in instance.jobs] == [(None, 1), (9, 5)]
    assert instance.downtime == (Downtime(0, 2, "M1"),)


def test_a_workbook_holds_all_planning_data_and_says_version_2_only_then(tmp_path):
    plants = [random_replanned(seed).instance for seed in range(40)]
    for instance in [*plants, load_sample("week"), load_sample("workshop")]:
        instance = instance.replace(name="a\uffffb")
        (path := tmp_path / "shop.xlsx").write_bytes(workbook.dumps(instance))
        assert load(path).instance == instance.replace(name="ab")
        about = {row[0]: row[1] for row in openpyxl.load_workbook(path)["About"].values}
        assert about["Format version"] == 1 + instance.needs_version_2
