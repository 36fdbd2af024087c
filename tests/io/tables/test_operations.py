import unicodedata
from datetime import datetime

import pytest

from fjsst.io import ReadingNote, read
from fjsst.io.reading import TableError
from fjsst.model import InputError
from tests.io.shops import LONG, ROUTES, cells, opened, routes, xlsx

HEADER, BODY = LONG.split("\n", 1)
WIDE = "job,operation,Saw,Mill\nNA,1,3,\nNA,2,6,11\n01,1,-,2\nDüse,1,7,0\nDüse,2,,4\n1,1,–,5\n"
JOINT = "Saw,Mill\nNA.1,3,\nNA.2,6,11\n01.1,,2\nDüse.1,7\nDüse.2,,4\n1.1,,5\n"


def each_line(text, change):
    return "\n".join(map(change, text.splitlines()))


MESS = {
    "semicolons": LONG.replace(",", ";"),
    "tabs": LONG.replace(",", "\t").encode("utf-16"),
    "bars": LONG.replace(",", " | "),
    "Markdown": each_line(f"{HEADER}\n---,---\n{BODY}", lambda x: f"|{x.replace(',', '|')}|"),
    "spaces": LONG.replace(",", "   "),
    "no-break spaces": LONG.replace(",", "\xa0,\xa0"),
    "code page": LONG.encode("cp1252"),
    "stray byte": LONG.encode().replace("ü".encode(), b"\xfc", 1),
    "accent apart": LONG.replace("ü", unicodedata.normalize("NFD", "ü"), 1),
    "quotes": each_line(LONG, lambda line: '"' + line.replace(",", '","') + '"'),
    "titles": f"sep=,\nPlan, May\nOrder:,4711\n\n,,Times,\n{LONG}",
    "units and totals": f"{HEADER}\n,,,(min)\n{BODY}\n,,,\nTotal,,,38\nPrinted on Monday\n",
    "header repeated": LONG.replace("01,", f"{HEADER}\n01,"),
    "other words": f"Work Order No.,OpSeq,Work-Centre,Est. processing time [min]\n{BODY}",
    "German": f"Auftrag,Arbeitsgang,Maschine,Dauer\n{BODY}",
    "unknown words": f"job,operation,Where,How long\n{BODY}",
    "extra column": each_line(LONG, lambda line: f"{'Setup time' if line == HEADER else 9},{line}"),
    "columns reversed": each_line(LONG, lambda line: ",".join(line.split(",")[::-1])),
    "rows reversed": "\n".join([HEADER, *BODY.splitlines()[::-1]]),
    "steps 5 and 10": LONG.replace(",1,", ",5,").replace(",2,", ",10,"),
    "steps in words": LONG.replace(",1,", ",Op 9,").replace(",2,", ",Op 10,"),
    "merged cells": LONG.replace("NA,2,Saw", ",2,Saw").replace("NA,2,Mill", ",,Mill"),
    "letter case": LONG.replace("Düse,1,Saw", "Düse,1,SAW"),
    "row twice": LONG + "1,1,Mill,5.0\n",
    "listed machines": LONG.replace("NA,2,Saw,6\nNA,2,Mill,11", "NA,2,Saw/Mill,6/11"),
    "steps after the job's number": LONG.replace(",1,", ",3.9,").replace(",2,", ",3.10,"),
    "a column of days": "Day,job,step,machine,Hours\n" + each_line(BODY, lambda x: f"9,{x}"),
    "rows numbered as items": "\n".join(
        f"{number or 'Item'},{line}" for number, line in enumerate(LONG.splitlines())
    ),
    "wide": WIDE,
    "wide from a data frame": WIDE.replace(",\n", ",NaN\n").replace(",,", ",None,"),
    "wide with a lead time": each_line(WIDE, lambda x: x + (",Lead time" if "job" in x else ",5")),
    "wide with totals": WIDE + "Total,8,16,22\n",
    "wide with extras": each_line(WIDE, lambda x: x + (",Cost,Who" if "job" in x else ",5,Ann")),
    "wide in row order": each_line(WIDE, lambda x: ",".join(x.split(",")[:1] + x.split(",")[2:])),
    "one label": "Operation," + JOINT,
    "one label, called job": "Job," + JOINT.replace(".", "-O"),
    "one label, no header": "," + JOINT.replace(".", " op "),
    "workbook": xlsx({"Notes": [["Read me"]], "Plan": [[], *([None, *r] for r in cells(LONG))]}),
    "wide workbook": xlsx({"Plan": cells(WIDE)}),
}


@pytest.mark.parametrize("mess", MESS)
def test_ordinary_mess_gives_the_same_shop(mess):
    assert routes(opened(MESS[mess]).instance) == ROUTES


@pytest.mark.parametrize("machines", ["1\t2", "M1\tM2"])
def test_a_table_of_numbers_alone_is_not_taken_for_text(machines):
    instance = opened(f"job\top\t{machines}\n1\t1\t3\t\n1\t2\t2\t4\n2\t1\t1\t5\n").instance
    assert [op.durations for op in instance.operations] == [{0: 3}, {0: 2, 1: 4}, {0: 1, 1: 5}]


def test_a_clean_file_needs_no_note_and_keeps_its_order():
    reading = opened(LONG)
    assert list(routes(reading.instance)) == list(ROUTES)
    assert not reading.notes
    assert reading.summary.endswith("4 jobs, 6 operations, 2 machines; no setups.")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łódź część", "cp1250"),
        ("Корпус насоса", "cp1251"),
        ("齿轮箱外壳", "gbk"),
        ("歯車ケース", "cp932"),
    ],
)
def test_code_pages_are_guessed_aloud(name, encoding):
    reading = opened(LONG.replace("Düse", name).encode(encoding))
    assert name in routes(reading.instance)
    assert "was read as" in reading.notes[0]


def test_read_warns_of_every_assumption(tmp_path):
    (path := tmp_path / "plan.txt").write_text(WIDE, encoding="utf-8")
    with pytest.warns(ReadingNote, match="read as machines: 'Saw', 'Mill'"):
        assert read(path).name == "plan"


@pytest.mark.parametrize(
    ("delimiter", "texts", "times"),
    [
        (";", ["1,5", "1.250", "1 000,25"], [1.5, 1250, 1000.25]),
        (";", ["1,250", "3"], [1.25, 3]),
        (",", ["1.250", "3"], [1.25, 3]),
        (",", ['"1,250"', "0.5", "0.33333333"], [1250, 0.5, 0.333333]),
        ("\t", ["0,125", "1e2", "0"], [0.125, 100, 0]),
    ],
)
def test_spellings_of_numbers(delimiter, texts, times):
    rows = [HEADER.split(","), *(["A", str(n + 1), "Saw", text] for n, text in enumerate(texts))]
    instance = opened("\n".join(map(delimiter.join, rows))).instance
    assert [operation.durations[0] for operation in instance.operations] == times


def test_optional_columns_and_units():
    instance = opened(
        "job,step,operation,machine,time (min),family,release (h),due\n"
        "A,20,Turn,M10 M2,4,,,\nA,10,Saw,M1,3,steel,1.5,200\nB,10,Saw,M1,3,brass,,\n"
    ).instance
    assert (instance.machines, instance.time_unit) == (("M1", "M2", "M10"), "min")
    assert instance.labels == ("A.1 Saw", "A.2 Turn", "B.1 Saw")
    assert [(job.release, job.due) for job in instance.jobs] == [(90, 200), (0, None)]
    assert [operation.family for operation in instance.operations] == ["steel", "steel", "brass"]


@pytest.mark.parametrize(
    "machines",
    [
        [["Machine", "Type"], ["Lathe 1", "Lathe"], ["Lathe 2", "Lathe"], ["Saw"]],
        [["Type", "Machines"], ["Lathe", "Lathe 1, Lathe 2"], ["Cutting", "Saw"]],
        [["Machine type", "Count"], ["Lathe", 2], ["Saw", 1]],
        [["Machine type", "Count"], ["Lathe", 2], ["Saw", 1], ["Total", 3]],
        [["Machine type", "Count", "Available from"], ["Lathe", 2, 0], ["Saw", 1, 0]],
    ],
)
def test_machine_types(machines):
    long = [HEADER.split(","), ["A", 1, "Lathe", 4], ["A", 2, "Saw; Lathe 2", 5]]
    wide = [["job", "operation", "Lathe", "Saw"], ["A", 1, 4]]
    first = {"Lathe 1": 4, "Lathe 2": 4}
    shops = [opened(xlsx({"Machines": machines, "Plan": rows})).instance for rows in (long, wide)]
    assert routes(shops[0]) == {"A": [first, {"Saw": 5, "Lathe 2": 5}]}
    assert routes(shops[1]) == {"A": [first]}
    assert shops[0].n_machines == 3


def test_a_tenth_step_is_not_the_first():
    text = HEADER + "".join(f"\nA,1.{step},M{step},{step}" for step in range(1, 12))
    reading = opened(text)
    assert routes(reading.instance) == {"A": [{f"M{step}": step} for step in range(1, 12)]}
    assert reading.instance.operations[9].name == "1.10"
    cut = text.replace("1.10", "1.1")
    for content in (cut, cut.replace("job,", "").replace("A,", "")):
        with pytest.raises(InputError, match=r"line 11.* cut it from 1\.10"):
            opened(content)


def test_steps_between_whole_numbers_are_decimals():
    text = f"{HEADER}\nA,2.0,Saw,4\nA,1.5,Saw,3\nA,1.25,Saw,2\nA,1.0,Saw,1"
    assert routes(opened(text).instance) == {"A": [{"Saw": time} for time in (1, 2, 3, 4)]}


def test_release_and_due_times_in_other_units():
    text = f"{HEADER} (days),release (weeks),due\nA,1,Saw,3,2,36 h"
    (job,) = opened(text).instance.jobs
    assert (job.release, job.due) == (14, 1.5)
    assert "taken to be in wk" in opened(text.replace(" (days)", "").replace(" h", "")).notes[0]


def test_a_sheet_of_jobs_and_a_start_date_as_they_are_typed():
    jobs = [["Job", "Available from"], ["NA", "2027-03-01 8:00"]]
    about = [["Unit", "h"], ["Start date", "2027-03-01 6:00"]]
    book = xlsx({"Plan": cells(LONG), "Jobs": jobs, "About": about})
    assert opened(book).instance.jobs[0].release == 2


def test_columns_assigned_to_no_table_are_refused():
    with pytest.raises(InputError, match="none called 'orders'"):
        opened(LONG, columns={"orders": {"duration": "release"}})


def test_dates_need_a_start_date():
    rows = [[*HEADER.split(","), "due"], ["A", 1, "Saw", 4, datetime(2027, 3, 2, 6)]]
    about = [["Time unit", "h"], ["Start date", datetime(2027, 3, 1, 6)]]
    assert opened(xlsx({"Plan": rows, "About": about})).instance.jobs[0].due == 24
    reading = opened(xlsx({"Plan": rows}))
    assert reading.instance.jobs[0].due is None
    assert "due dates were left out" in reading.notes[0]


def test_columns_can_be_reassigned_after_a_refusal():
    text = f"Alpha,Beta,Gamma,Delta\n{BODY}"
    with pytest.raises(TableError) as refusal:
        opened(text)
    (columns,) = refusal.value.columns
    roles = dict(zip(columns.headers, HEADER.split(","), strict=True))
    assert routes(opened(text, columns={"operations": roles}).instance) == ROUTES


def test_a_column_can_be_ignored():
    text = each_line(WIDE, lambda line: line + (",Rate" if "job" in line else ",5"))
    assert routes(opened(text, columns={"operations": {"Rate": ""}}).instance) == ROUTES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (BODY, "line 1: There is no header row"),
        (HEADER, "line 1: There are no rows"),
        ("job,operation,duration\nA,1,3\n", "No column gives the machine"),
        ("job,Machine 1,Time 1,Machine 2,Time 2\nA,1,3,2,4\n", "steps or a choice"),
        ("from,to,setup\nA,B,3\n", "These are setups"),
        (LONG.replace("Saw,7", "Saw,7,5"), "line 6: There are 5 cells under 4 headers"),
        (LONG.replace("Saw,7", "Saw,soon"), "line 6, column D: The duration is 'soon'"),
        (LONG.replace("Saw,7", "Saw,"), "line 6, column D: The duration is missing"),
        (LONG.replace("Saw,7", ",7"), "line 6, column C: The machine is missing"),
        (LONG.replace("Saw,7", 'Saw,"1,250"'), "decimals or thousands"),
        (LONG.replace("Saw,7", '"Saw,7'), "line 6: A quote"),
        (LONG.replace("01,1", "01,n/a"), "line 5, column B: The operation is 'n/a'"),
        (LONG + "NA,1,Saw,4", "line 9, column D: .* two durations on 'Saw': 3 and 4"),
        (LONG.replace("Saw,7", "-,7"), "line 6, column C: The machine is missing"),
        (LONG.replace("Saw,7", "Any,7"), "line 6, column C: 'Any' seems to stand for several"),
        (LONG.replace("Saw,7", "M1-M3,7"), "line 6, column C: 'M1-M3' seems to stand for several"),
        (f"{HEADER}\nA,1,1,3\nA,2,2,3\nA,3,1.2,3", "line 4, column C: '1.2' is made of other"),
        (LONG.replace("Düse,2", '"""",2'), "line 7, column A: The job is"),
        (
            "Order,Part,Step,Machine,Time\n7,Shaft,1,Saw,3\n7,Shaft,2,Mill,4\n7,Lid,1,Mill,5",
            "line 4, column B: .* both 'Shaft' and 'Lid'",
        ),
        (LONG + "Düse", "line 9"),
        (LONG + "Big order,1,Saw,1\nBig order", "line 10"),
        (f"{HEADER},duration\nA,1,Saw,3,4", "column E: .* may bear on time"),
        (f"{HEADER}\nA,Cut,Saw,3\nA,Drill,Mill,3\nA,Cut,Mill,3", "line 4, column B: .* comes back"),
        (WIDE.replace("7,0", "0,0"), "line 5: No machine is eligible"),
        (WIDE.replace("6,11", "6,l1"), "line 3, column D"),
        (WIDE + "NA,1,,2", "line 8: .* in row 2 too"),
        (WIDE.replace("Mill", "Saw"), "line 1, column D: This machine needs a header of its own"),
        (f"{HEADER},release\nA,1,Saw,3,0\nA,2,Saw,3,5", "line 3, column E: The release is '5'"),
        (f"{HEADER},release\nA,1,Saw,3,2027-02-01", "needs a start date"),
        (xlsx({"Plan": cells(WIDE.replace("6,11", "6,#DIV/0!"))}), "sheet 'Plan', cell D3"),
        (xlsx({"Plan": cells(WIDE.replace("6,11", "6,=C3*2"))}), "cell D3: .*never calculated"),
        (xlsx({"Plan": cells(LONG), "Machines": [["Machine"], ["Saw"]]}), "no machine .* 'Mill'"),
        (xlsx({"Plan": cells(LONG)})[:-100], "damaged"),
        (xlsx({"Plan": []}), "empty"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "xlsx",
)
def test_refusals_name_the_place_and_the_cause(content, message):
    with pytest.raises(InputError, match=f"^shop.*{message}"):
        opened(content)
