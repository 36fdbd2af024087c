"""What is read by evidence, what is asked, and how answers are given and kept."""

import json
import re
import shlex

import pytest

from fjsst.cli import main
from fjsst.io import load
from fjsst.io.reading import TableError
from fjsst.model import InputError
from tests.io.shops import opened, routes, tables

ROUTE = {"A": [{"Saw": 3}, {"Mill": 4}], "B": [{"Mill": 5}]}
CHOICE = {"A": [{"Saw": 3, "Mill": 4}], "B": [{"Mill": 5}]}
PLAN = "Job,Step,Machine,Time\nA,1,Saw,3\nA,2,Mill,4\nB,1,Mill,5"


def with_column(header, *cells):
    return "\n".join(f"{a},{b}" for a, b in zip(PLAN.split("\n"), [header, *cells], strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Job,Route,Times\nA,Saw-Mill,3-4\nB,Mill,5",
        "Job,Route,Mill,Saw\nA,Saw > Mill,4,3\nB,Mill,5,",
        "Job,Operations\nA,\"[('Saw', 3), ('Mill', 4)]\"\nB,\"[('Mill', 5)]\"",
        "Job,Step 2 time,Step 2 machine,Step 1 time,Step 1 machine\n"
        ",min,,min,\nA,4,Mill,3,Saw\nB,,,5,Mill",
        "Job,Op1,Op2\nA,Saw(3),Mill(4)\nB,Mill(5),",
        "Job,Step 1,Time 1,Step 2,Time 2\nA,Saw,3,Mill,4\nB,Mill,5,,",
        "Flow shop\nJob,Saw time,Mill time\nA,3,4\nB,,5",
        "Job,Step,Time,Saw,Mill\nA,1,3,x,\nA,2,4,,x\nB,1,5,,x",
        "Job,Machine,Qty,Pieces per hour\nA,Saw,30,10\n,Mill,,7.5\nB,Mill,1,0.2",
        "Job,Machine,Quantity,Hours per 100\nA,Saw,50 pcs,6\nA,Mill,50 pcs,8\nB,Mill,10 pcs,50",
        "Job,Machine,Qty,Total time\nA,Saw,7,3\nA,Mill,7,4\nB,Mill,2,5",
        PLAN.replace("A,2", "a,2"),
        with_column("Predecessor", "", 1, ""),
        with_column("Quantity", 1, 1, 1),
        with_column("Next step", 2, "", ""),
        "Job,Machine,Time,Spec\nA,Saw,3,d > 4\nA,Mill,4,\nB,Mill,5,",
        with_column("Setup cost", 7, 8, 9),
        with_column("Active", "yes", "yes", "yes") + "\nB,1,Saw,1,no",
    ],
    ids=lambda text: text[:32],
)
def test_evidence_decides(text):
    assert routes(opened(text).instance) == ROUTE


@pytest.mark.parametrize(
    "texts",
    [
        {
            "Steps": "Job,Step,Operation,Time\nA,1,Cut,3\nA,2,Bore,4\nB,1,Face,5",
            "Machines": 'Machine,Can do\nSaw,Cut\nMill,"Bore, Face"',
        },
        {
            "Orders": "order_id,product_id\nA,P1\nB,P2",
            "Products": "product_id,routing_id\nP1,R7\nP2,R8\nP3,R7",
            "Steps": "routing_id,seq,machine,time\nR7,1,Saw,3\nR7,2,Mill,4\nR8,1,Mill,5",
        },
        {
            "Jobs": "job_id,job_type\nA,2\nB,1",
            "Steps": "job_type,step,machine,time\n1,1,Mill,5\n2,1,Saw,3\n2,2,Mill,4",
        },
        {
            "Machine sequence": "order,O1,O2\nA,Saw,Mill\nB,Mill,",
            "Processing time": "Time,O1,O2\nB,5,\nA,3,4",
        },
    ],
    ids=["by operation", "through products", "by type", "job by step"],
)
def test_tables_are_joined(texts):
    assert routes(tables(**texts).instance) == ROUTE


def test_each_line_of_an_order_is_a_job():
    orders = "Order,Line,Item,Qty\n7,1,A,2\n7,2,B,3"
    instance = tables(Orders=orders, Routes="Item,Machine,min/pc\nA,Saw,4\nB,Saw,5").instance
    assert routes(instance) == {"7 A": [{"Saw": 8}], "7 B": [{"Saw": 15}]}
    with pytest.raises(InputError, match=r"Orders\.csv, line 3, column C: The product 'B' has no"):
        tables(Orders=orders, Routes="Item,Machine,min/pc\nA,Saw,4\nC,Saw,5\nA,Mill,1")


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("Job,Saw,Mill\nA,3,4\nB,,5", '--table "plan=routes"', ROUTE),
        ("Job,Saw,Mill\n,h,h\nA,3,4\nB,,5", '--table "plan=parallel machines"', CHOICE),
        ('Job,Machines,Times\nA,"Saw,Mill","3,4"\nB,Mill,5', '--table "plan=routes"', ROUTE),
        ("Job,Route\nA,Saw 3 > Mill 4\nB,Mill 5", '--column "Route=route"', ROUTE),
        (with_column("Qty", 7, 7, 2), '--column "Qty=ignore"', ROUTE),
        (
            "Job,Step,Lot size,Saw,Mill\nA,1,2,1.5,2\nB,1,5,,1",
            '--column "Lot size=multiplier"',
            CHOICE,
        ),
        (with_column("Tool change", 7, 8, 9), '--column "Tool change=setup"', ROUTE),
        (with_column("Depends on", "B", "", ""), '--column "Depends on=ignore"', ROUTE),
        (
            "Job,Op ID,Order,Machine,Time\nA,7,2,Mill,4\nA,8,1,Saw,3\nB,9,1,Mill,5",
            '--column "Order=operation"',
            ROUTE,
        ),
        (
            "Job,Step,Machine,Time\nA,1,Saw,3\na,1,Mill,4\nB,1,Mill,5",
            "--letter-case ignore",
            CHOICE,
        ),
        (PLAN.replace("Time", "Length"), '--column "Length=duration"', ROUTE),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_question_gives_the_option_that_answers_it(text, option, expected, tmp_path, capsys):
    (plan := tmp_path / "plan.csv").write_text(text)
    command = ["solve", str(plan), "--algorithm", "insa"]
    assert main(command) == 2
    assert f": {option}\n" in capsys.readouterr().err
    mapping = tmp_path / "mapping.json"
    assert main([*command, *shlex.split(option), "--save-mapping", str(mapping)]) == 0
    assert (
        routes(load(plan.rename(tmp_path / "next week.csv"), mapping=mapping).instance) == expected
    )


def test_the_library_s_question_gives_its_own_argument():
    with pytest.raises(TableError) as refusal:
        opened(with_column("Qty", 2, 2, 3))
    assert "columns={'Time': 'time per piece'}" in str(refusal.value)
    reading = opened(with_column("Qty", 2, 2, 3), columns={"Time": "time per piece"})
    assert routes(reading.instance) == {"A": [{"Saw": 6}, {"Mill": 8}], "B": [{"Mill": 15}]}
    assert reading.columns[0].evidence[3:] == ("It was chosen.", "Its header says so.")
    assert json.loads(json.dumps(reading.mapping)) == reading.mapping


def test_a_saved_mapping_settles_no_more_than_was_seen():
    saved = opened(with_column("Qty", 1, 1, 1)).mapping
    with pytest.raises(InputError, match="'Qty' is a quantity"):
        opened(with_column("Qty", 2, 2, 3), mapping=saved)
    with pytest.raises(InputError, match="'Queue' holds numbers"):
        opened(with_column("Queue", 2, 2, 3), mapping=saved)
    with pytest.raises(InputError, match="no column 'Time' to read as duration"):
        opened(PLAN.replace("Time", "Hours"), mapping=saved)


def test_a_folder_is_its_tables(tmp_path):
    for name, text in {"plan.csv": PLAN, "jobs.csv": "Job,Release\nB,7", "README.md": "?"}.items():
        (tmp_path / name).write_text(text)
    instance = load(tmp_path).instance
    assert (instance.name, instance.jobs[1].release) == (tmp_path.name, 7)


@pytest.mark.parametrize(
    ("other", "roles"),
    [
        (PLAN.replace("A,", "C,").replace("B,", "D,"), ["operations", ""]),
        (",Saw,Mill\nSaw,0,5\nMill,7,0", ["transport", ""]),
        ("Machine,From,To\nSaw,1,5", ["downtime", ""]),
        ("Shelf,Fill\ntop,4\nlow,9", ["details", ""]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_an_unknown_table_is_asked_about(other, roles):
    with pytest.raises(TableError) as refusal:
        tables(Plan=PLAN, Tab2=other)
    (question,) = refusal.value.questions
    assert [answer.change.tables["Tab2"] for answer in question.answers] == roles
    assert routes(tables(Plan=PLAN, Tab2=other, mapping={"tables": {"Tab2": ""}}).instance) == ROUTE


def test_an_own_setup_adds_to_the_changeover_in_a_table_that_stays_small():
    rows = "".join(f"J{n},Saw,3,{n % 5},{'ab'[n % 2]}\n" for n in range(3_000))
    setups = "from,to,setup\na,b,10\nb,a,20"
    instance = opened(f"Job,Machine,Time,Setup,Family\n{rows}", setups).instance
    assert (instance.setup_ticks(0, 0, 3), instance.setup_ticks(0, None, 4)) == (13, 4)
    assert instance.setup_table.size < 100


def test_a_table_of_machines_may_give_speeds_setups_and_first_times():
    machines = "Machine,Speed,Setup,Available from\nSaw,50%,2,\nMill,2,,6"
    instance = tables(Plan=PLAN, Machines=machines, columns={"Speed": "speed"}).instance
    assert routes(instance) == {"A": [{"Saw": 6}, {"Mill": 2}], "B": [{"Mill": 2.5}]}
    assert (instance.operations[0].setups, instance.downtime[0].end) == ({0: 2}, 6)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (PLAN.replace("Saw", "M1+M2"), {}, "column C: 'M1+M2' is made of other machines' names"),
        ("Job,Machines\nA,[4 5]", {}, "No column gives the duration"),
        (",J1,J2\nM1,3,4\nM2,5,6", {}, "Transpose the table"),
        (
            "Job,M1,M2\nA,1,2\nB,2,1\n\nJob,M1,M2\nA,3,4\nB,5,6",
            {},
            "line 6, column A: The jobs begin",
        ),
        ('"jobs": [\n{"name": "A", "due": 3},\n{"name": "B", "due": 4}]', {}, "not valid JSON"),
        (PLAN, {"columns": {"Tmie": "duration"}}, "There is no column 'Tmie'"),
        (PLAN, {"columns": {"Time": "length"}}, "cannot be read as 'length'"),
        (PLAN, {"mapping": {"colums": {}}}, "A mapping has no key 'colums'"),
        (PLAN, {"start_date": "01/03/2027"}, "is not a certain date"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_real_cause(text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        opened(text, **options)
