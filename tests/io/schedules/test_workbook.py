import io
from datetime import datetime

import openpyxl
import pytest

from fjsst import Schedule
from fjsst.io.schedules import schedule_workbook
from tests.comparing import awkward_shop, plan, shop


def opened(schedule):
    return openpyxl.load_workbook(io.BytesIO(schedule_workbook.dumps(schedule)))


def columns(sheet):
    return {header: values for header, *values in zip(*sheet.values, strict=True)}


def test_each_machine_has_its_work_list_in_order():
    book = opened(plan(shop(start_date=datetime(2027, 3, 1, 6))))
    assert book.sheetnames == ["Schedule", "Saw", "Mill", "Machines", "Jobs", "About"]
    mill = columns(book["Mill"])
    assert (mill["Job"], mill["Name"]) == (["Gear", "Axle"], ["Drill", "Turn"])
    assert (mill["Setup begins (min)"], mill["Setup (min)"]) == ([3, 5], [0, 1])
    assert (mill["Start (min)"], mill["End (min)"]) == ([3, 6], [5, 10])
    assert mill["Clock out"] == [datetime(2027, 3, 1, 6, 5), datetime(2027, 3, 1, 6, 10)]
    assert columns(book["Machines"])["Use (%)"] == [50, 60]
    assert columns(book["Jobs"])["Lateness (min)"] == [1, -10]


def test_names_stay_text():
    book = opened(plan(awkward_shop()))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert columns(book["=1+1"])["Job"] == ["=1+1", "<b>x"]
    assert ("Instance", "<b>x</script> =1+1") in book["About"].values


@pytest.mark.parametrize(
    ("machines", "sheets"),
    [
        (("a/b", "A:B"), ["a_b", "A_B (2)"]),
        (("schedule", "'"), ["schedule (2)", "Machine"]),
        (("x" * 40, "x" * 41), ["x" * 31, "x" * 27 + " (2)"]),
    ],
)
def test_any_machine_gets_a_sheet(machines, sheets):
    book = opened(plan(shop(machines=machines)))
    assert book.sheetnames[1:3] == sheets
    assert [book[sheet]["A2"].value for sheet in sheets] == list(machines)


def test_characters_that_xml_forbids_do_not_break_the_workbook():
    book = opened(plan(shop(machines=("a\uffff", "b\ufffe"))))
    assert book.sheetnames[1:3] == ["a_", "b_"]


def test_an_infeasible_schedule_says_so():
    book = opened(Schedule(shop(), [[0, 2], [1, 3]], [0, 3, 2, 6], [3, 5, 4, 10]))
    assert columns(book["Violations"])["Rule"] == ["overlap"]
    assert "Block" not in columns(book["Schedule"])
