"""One shop, kept in the ways that planners, students and researchers keep theirs."""

import gc
from datetime import time

import pytest

from fjsst.model import InputError
from tests.io.shops import cells, opened, routes, xlsx

HEADER = "job,operation,machine,duration\n"
BODY = "J1,1,M1,3\nJ1,2,M1,6\nJ1,2,M2,11\nJ2,1,M2,4\nJ2,2,M1,2\n"
LONG = HEADER + BODY
WIDE_BODY = "J1,1,3,\nJ1,2,6,11\nJ2,1,,4\nJ2,2,2,\n"
WIDE = "Job,Operation,M1,M2\n" + WIDE_BODY
PAIRS = "J1,1,M1,3,,\nJ1,2,M1,6,M2,11\nJ2,1,M2,4,,\nJ2,2,M1,2,-,-\n"
LISTS = HEADER + BODY.replace("M1,6\nJ1,2,M2,11", "{}")
TEXT = "2 2 1.25\n2 1 1 3 2 1 6 2 11\n2 1 2 4 1 1 2\n"
ROUTES = {"J1": [{"M1": 3}, {"M1": 6, "M2": 11}], "J2": [{"M2": 4}, {"M1": 2}]}
FIRST, SECOND = ",J1,J2\nJ1,0,3\nJ2,5,0\n", ",J1,J2\nJ1,0,7\nJ2,8,0\n"
GROUPED = "Machine,From,To,Setup\nM1,J1,J2,3\n,J2,J1,5\nM2,J1,J2,7\n,J2,J1,8\n"


def merged(text, *ranges):
    rows = [[int(cell) if cell.isdigit() else cell or None for cell in row] for row in cells(text)]
    return xlsx({"Plan": rows}, lambda book: [book["Plan"].merge_cells(r) for r in ranges])


def short_id(value):
    return value[:30] if isinstance(value, str) else ""


SHOPS = {
    "machines under a caption": "Job,Operation,Processing time,\n,,M1,M2\n" + WIDE_BODY,
    "merged header": merged("Job,Op,Time (h),\n,,M1,M2\n" + WIDE_BODY, "A1:A2", "B1:B2", "C1:D1"),
    "header in two halves": "Job,Operation,Machine,Processing\nID,No.,ID,time\n" + BODY,
    "wide, a row of units": WIDE.replace("M2\n", "M2\n,,min,min\n"),
    "remark with a comma": LONG + "\nChecked by Ann, on Friday\n",
    "remark with a key": LONG + "Author:,Ann\n",
    "bare total": LONG + ",,,26\n",
    "subtotals": LONG.replace("J2,1", "J1 Total,,,20\nJ2,1") + "J2 Total,,,6\nGrand Total,,,26\n",
    "wide, bare total": WIDE + ",,11,15\n",
    "wide, load": WIDE + "\nMachine load,,11,15\nAverage,,3.67,7.5\n",
    "jobs as headings": HEADER + "J1\n,1,M1,3\n,2,M1,6\n,2,M2,11\nJ2\n,1,M2,4\n,2,M1,2\n",
    "numbered pairs": "Job,Operation,Machine 1,Time 1,Machine 2,Time 2\n" + PAIRS,
    "alternative pair": "Job,Operation,Machine,Time,Alt. machine,Alt. time\n" + PAIRS,
    "lists with commas": LISTS.format('"M1,M2","6,11"'),
    "lists in brackets": LISTS.format('"[M1, M2]","[6, 11]"').replace("M1,3", "[M1],[3]"),
    "units in cells": LONG.replace("M1,3", "M1,3 min").replace("M1,6", "M1,0.1h"),
    "unit column": LONG.replace("\n", ",min\n").replace("n,min", "n,unit").replace("6,min", ".1,h"),
    "clock times": xlsx(
        {"Plan": cells(HEADER) + [[*r[:3], time(0, int(r[3]))] for r in cells(BODY)]}
    ),
    "subscripts": "Oij;M1;M2\nO₁₁;3;\nO₁₂;6;11\nO₂₁;;4\nO₂₂;2;\n",
    "text saved as CSV": TEXT.replace(" ", ";").replace("1.25", "1,25;;;;;;"),
    "text in a workbook": merged(TEXT.replace(" ", ",")),
}


@pytest.mark.parametrize("kind", SHOPS)
def test_it_is_the_same_shop(kind):
    assert routes(opened(SHOPS[kind]).instance) == ROUTES


@pytest.mark.parametrize(
    "content", [merged(LONG, "B3:B4", "D3:D4"), merged(WIDE, "C3:D3")], ids=short_id
)
def test_a_merged_duration_holds_for_all_its_machines(content):
    assert routes(opened(content).instance)["J1"][1] == {"M1": 6, "M2": 6}


def test_a_decimal_comma_beside_two_machines_is_no_list():
    reading = opened("job;operation;machine;duration\nJ1;1;M1,M2;6,5\n")
    assert routes(reading.instance) == {"J1": [{"M1": 6.5, "M2": 6.5}]}
    assert "one decimal number" in reading.notes[-1]


@pytest.mark.parametrize(("jobs", "steps"), [(12, 2), (2, 12), (12, 12)])
def test_labels_such_as_o111_follow_the_one_above(jobs, steps):
    rows = (f"O{j + 1}{k + 1},{k + 1}\n" for j in range(jobs) for k in range(steps))
    found = routes(opened("Operation,M1\n" + "".join(rows)).instance)
    assert found == {f"J{j + 1}": [{"M1": k + 1} for k in range(steps)] for j in range(jobs)}


@pytest.mark.parametrize("header", ["Machine type,Machine ID", "Work centre,Machine"])
def test_a_type_may_head_its_machines(header):
    sheets = {"Plan": cells(HEADER + "J1,1,Mill,6"), "Park": cells(f"{header}\nMill,F1\n,F2")}
    assert routes(opened(xlsx(sheets)).instance) == {"J1": [{"F1": 6, "F2": 6}]}


@pytest.mark.parametrize(
    "content",
    [
        xlsx({"Orders": cells("Job,Release,Due\nJ1,5,30\nJ2,,20"), "Plan": cells(LONG)}),
        "job,op,r_j,d_j,M1,M2\nJ1,1,5,30,3,\n,2,,,6,11\nJ2,1,0,20,,4\n,2,,,2,\n",
    ],
    ids=short_id,
)
def test_release_and_due(content):
    instance = opened(content).instance
    assert routes(instance) == ROUTES
    assert [(job.release, job.due) for job in instance.jobs] == [(5, 30), (0, 20)]


def both_ways(instance):
    return [(instance.setup_ticks(m, 1, 2), instance.setup_ticks(m, 2, 1)) for m in range(2)]


@pytest.mark.parametrize(
    "setups",
    [
        ",,From,\n,,J1,J2\nTo,J1,-,5\n,J2,3,-\n",
        ",J1,J2,Total\nJ1,0,3,3\nJ2,5,0,5\nTotal,5,3,8\n",
        "pred,succ,time\nJ1,J2,3\nJ2,J1,5\n",
        "job_i,job_j,s_ij\nJ1,J2,3\nJ2,J1,5\n",
        "from,to,setup\nJ1,J1,0\n,J2,0:03\nJ2,J1,300 s\n",
    ],
    ids=short_id,
)
def test_shared_setups(setups):
    shop = LONG.replace("duration", "minutes")
    assert both_ways(opened(shop, setups).instance) == [(3, 5), (3, 5)]


def on_sheets(title):
    return xlsx({title.format("M2"): cells(SECOND), title.format("M1"): cells(FIRST)})


@pytest.mark.parametrize(
    "setups",
    [
        *map(on_sheets, ("{} changeovers", "SDST_{}", "Setup-{}")),
        f"Setup times on M1 (min)\n{FIRST}\nSetup times on M2 (min)\n{SECOND}",
        GROUPED,
        merged(GROUPED, "A2:A3", "A4:A5"),
        GROUPED.replace("Machine", "Anlage")
        .replace(",J2,J1,5", "M1,J2,J1,5")
        .replace("\n,", "\nM2,"),
    ],
    ids=short_id,
)
def test_setups_per_machine(setups):
    assert both_ways(opened(LONG, setups).instance) == [(3, 5), (7, 8)]


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("2 3\n0 8 2 5 1 6 -1 -1\n1 7 0 4 2 9 -1 -1\n", 3),
        ("2 3 24\n0 8 2 5 1 6\n1 7 0 4 2 9\n", 3),
        ("2 3\n0 8 2 5 1 6\n1 7 0 4\n", 2),
        ("2 3\nMachines\n1 3 2\n2 1 3\nTimes\n8 5 6\n7 4 9\n", 3),
    ],
)
def test_job_shop_dialects(text, steps):
    assert routes(opened(text).instance) == {
        "J1": [{"M1": 8}, {"M3": 5}, {"M2": 6}],
        "J2": [{"M2": 7}, {"M1": 4}, {"M3": 9}][:steps],
    }


def test_setups_that_are_not_laid_out_as_matrices_get_a_note():
    reading = opened(TEXT + "0 3 5 0\n0 7 8 0\n")
    assert both_ways(reading.instance) == [(3, 5), (7, 8)]
    assert "By their count" in reading.notes[0]


def test_katakana_is_recognised():
    assert "シャフト" in routes(opened(LONG.replace("J1", "シャフト").encode("cp932")).instance)


@pytest.mark.parametrize(
    ("content", "setups", "message"),
    [
        (LISTS.format("M1 + M2,6"), None, "line 3, column C: .* made of other machines' names"),
        (LONG + ",,,25\n", None, "line 7, column C: The machine is missing"),
        (f"{HEADER[:-1]},unit\nA,1,M1,3,min\nA,2,M1,3,pcs", None, "column E: The unit 'pcs'"),
        (LONG.replace("duration", "start"), None, "line 1: This is a schedule"),
        (
            xlsx({"Plan": cells(LONG), "Jobs": cells("Job,Due\nJ3,5")}),
            None,
            "cell A2: The job 'J3'",
        ),
        (TEXT + "1 1 2 4\n1 1 1 5\n", None, "line 4: This looks like one more job"),
        (
            "jobs, machines, seed, bounds\n3 2 8736 12 12\n5 8 1\n7 3 1\n",
            None,
            "line 2: .* flow shop",
        ),
        ('{"instance": {}, "schedules": []}', None, "This is a whole workspace"),
        (LONG, "M1,J1,J2,,M2,J1,J2\nJ1,0,3,,J1,0,7\n", "line 1: The labels repeat along this row"),
        (LONG, LONG, "line 1: These are operations"),
        (LONG, ",Red,Blue\nRed,0,3\nBlue,5,0\n", "line 1, column B: 'Red' matches no"),
    ],
    ids=short_id,
)
def test_refusals(content, setups, message):
    with pytest.raises(InputError, match=message):
        opened(content, setups)
    assert gc.isenabled()
