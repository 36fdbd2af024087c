"""The examples and limits in docs/formats.md and docs/comparing.md are true."""

import re
from pathlib import Path

import pytest

from fjsst.io import File, limits, load_sample
from fjsst.io.reading import TableError
from fjsst.io.schedules.reader import import_schedule
from fjsst.io.tables.roles import COLUMN_ROLES, TABLE_ROLES
from fjsst.model import limits as model_limits
from fjsst.model import validate
from tests.io.shops import cells, opened, routes, tables, xlsx

DOCS = Path(__file__).parents[2] / "docs"
PAGE, COMPARING = (
    (DOCS / name).read_text(encoding="utf-8") for name in ("formats.md", "comparing.md")
)
EXAMPLES = dict(re.findall(r"```\w+ ([\w-]+)\n(.*?)```", PAGE + COMPARING, re.DOTALL))
ROUTES = {"J1": [{"M1": 3}, {"M1": 6, "M2": 11}], "J2": [{"M2": 4}]}


@pytest.mark.parametrize("name", ["long", "wide", "fjsplib", "instance"])
def test_the_instances_are_one_shop(name):
    assert routes(opened(EXAMPLES[name]).instance) == ROUTES


def test_the_setups_agree():
    shops = [opened(EXAMPLES["long"], EXAMPLES[name]).instance for name in ("matrix", "list")]
    shops += [opened(EXAMPLES[name]).instance for name in ("fjsplib", "instance")]
    assert {(shop.setup_ticks(1, 1, 2), shop.setup_ticks(1, 2, 1)) for shop in shops} == {(3, 5)}
    assert [shop.setup_ticks(0, None, 0) for shop in shops] == [2, 2, 0, 2]


def test_the_machines_sheet_defines_types():
    plan = cells(EXAMPLES["long"].replace("M2", "Mill"))
    instance = opened(xlsx({"Plan": plan, "Machines": cells(EXAMPLES["machines"])})).instance
    assert routes(instance)["J2"] == [{"M2": 4, "M3": 4}]


def test_the_job_shops_are_one_shop():
    assert opened(EXAMPLES["or-library"]).instance == opened(EXAMPLES["taillard"]).instance


def test_the_schedules_are_one_and_feasible():
    files = (File(name, EXAMPLES[name].encode()) for name in ("table", "schedule"))
    first, second = (import_schedule(file, load_sample("tiny")).schedule for file in files)
    validate(first)
    assert first == second


def test_the_stated_limits_are_those_in_force():
    stated = [int(n.replace(",", "")) for n in re.findall(r"\| ([\d,]+) \|\n", PAGE)]
    in_force = [
        value // limits.MEGABYTE if name.endswith("BYTES") else value
        for name, value in (vars(limits) | vars(model_limits)).items()
        if name.startswith("MAX_") and name != "MAX_DECIMALS"
    ]
    assert sorted(stated) == sorted(in_force)


def test_a_row_per_job_in_both_forms():
    expected = {"Rod": [{"Saw": 4}, {"Mill": 6}], "Pin": [{"Mill": 5}]}
    assert [routes(opened(EXAMPLES[name]).instance) for name in ("steps", "route")] == [
        expected
    ] * 2


def test_orders_meet_their_routings():
    instance = tables(orders=EXAMPLES["orders"], routings=EXAMPLES["routings"]).instance
    assert routes(instance)["PO-2"] == [{"Press": 8}, {"Tumbler": 4}]


def test_the_question_is_asked_in_these_words_and_the_mapping_answers_it():
    plan = "Order,Machine,Qty,Time\nA,Saw,4,2"
    with pytest.raises(TableError) as refusal:
        tables(plan=plan)
    assert f"fjsst: {refusal.value.asking(for_python=False)}\n" == EXAMPLES["question"]
    reading = tables(plan=plan, mapping=File("mapping.json", EXAMPLES["mapping"].encode()))
    assert routes(reading.instance) == {"A": [{"Saw": 8}]}


def test_the_tables_of_working_time_are_read():
    texts = {name: EXAMPLES[name] for name in ("long", "shifts", "downtime", "transport")}
    instance = tables(**texts, mapping={"time_unit": "min"}, start_date="2027-03-01").instance
    assert instance.planning_features == ("shifts", "downtime", "transport times")


def test_every_role_is_described():
    roles = {*TABLE_ROLES, *COLUMN_ROLES["operations"], *COLUMN_ROLES["machines"]}
    assert {role for role in roles if f"`{role}`" not in PAGE.lower()} == set()
