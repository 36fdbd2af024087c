import pytest

from fjsst.model import InputError
from tests.io.shops import opened, routes

BODY = "2 1 1 3 2 1 6 2 11\n1 1 2 4\n"
PLAIN = "2 2 1.5\n" + BODY
ROUTES = {"J1": [{"M1": 3}, {"M1": 6, "M2": 11}], "J2": [{"M2": 4}]}
JOB_SHOP = {"J1": [{"M1": 8}, {"M3": 5}, {"M2": 6}], "J2": [{"M2": 7}, {"M1": 4}, {"M3": 9}]}
TAILLARD = (
    "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
    "  2  3 840 398 31 20\nTimes\n 8 5 6\n 7 4 9\nMachines\n 1 3 2\n 2 1 3\n"
)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "2 2\n" + BODY,
        "2 2\n2 1 0 3 2 0 6 1 11\n1 1 1 4",
        "# jobs, machines, time\n2 2 1,5 // header\n% next\n" + BODY + "/* end */",
        "Plan for week 12, by job and machine\n\n" + PLAIN + "EOF\n",
        PLAIN.replace(" ", "\t").replace("\n", "\t\t\r\n\r\n"),
        "Job\tMachine\n" + PLAIN.replace(" ", "\t"),
        PLAIN.replace(" ", "\xa0").replace("\n", "\r"),
        PLAIN.replace("\n", " "),
        PLAIN.replace(" ", "\n"),
        "2 2 1.5\n2\n1 1 3\n2 1 6 2 11\n1\n1 2 4\n",
        "2 2 1.5\n2 1 1 3 2\n1 6 2 11 1\n1 2 4\n",
        "2.0 2.0 1.5\n2 1 1 3.0 2 1 6e0 2 11\n1 1 2 4,0\n\x1a",
    ],
)
def test_dialects_of_fjsplib(text):
    assert routes(opened(text).instance) == ROUTES


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"],
)
def test_encodings(encoding):
    assert routes(opened(f"# Gehäuse\n{PLAIN}".encode(encoding)).instance) == ROUTES


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("2 3\n0 8 2 5 1 6\n1 7 0 4 2 9\n", "OR-Library"),
        ("2 3\n1 8 3 5 2 6\n2 7 1 4 3 9\n", "OR-Library"),
        ("2 3\n0 8 2 5\n1 6\n1 7 0 4\n2 9\n", "OR-Library"),
        (
            "+++\n instance a1\n+++\n A 2x3 shop\n 2 3\n 0 8 2 5 1 6\n 1 7 0 4 2 9\n+++\n",
            "OR-Library",
        ),
        ("2 3\n8 5 6\n7 4 9\n1 3 2\n2 1 3\n", "Taillard"),
        (TAILLARD, "Taillard"),
    ],
)
def test_job_shops(text, form):
    reading = opened(text)
    assert routes(reading.instance) == JOB_SHOP
    assert form in reading.layout


def test_only_the_first_of_several_instances_is_read_and_that_is_said():
    reading = opened(TAILLARD + TAILLARD.replace("8 5 6", "1 1 1"))
    assert routes(reading.instance) == JOB_SHOP
    assert any("Another instance starts on line 9" in note for note in reading.notes)


def test_setups_are_told_apart_by_count():
    by_job = opened(PLAIN + "Machine 1\n0 1\n2 0\nMachine 2\n0 3\n4 0\n").instance
    assert (by_job.setup_ticks(1, 1, 2), by_job.setup_ticks(1, 2, 1)) == (3, 4)
    by_operation = opened(PLAIN + " ".join(map(str, range(18)))).instance
    assert (by_operation.setups.by, by_operation.setup_ticks(1, 2, 1)) == ("operation", 16)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "empty"),
        ("hello\n", "no line of numbers"),
        (BODY, "line 1: The file must start"),
        ("0 2\n" + BODY, "line 1: The header"),
        ("3 2 1\n" + BODY, "line 3: The numbers end before job 3"),
        (PLAIN.replace(" 2 11", " 2"), "line 2: The numbers end before job 1"),
        (PLAIN.replace(" 2 11", " 2 11 7"), "line 2: Job 1 has 1 number too many"),
        (PLAIN.replace("11", "1l"), "line 2: '1l' is not a number"),
        (PLAIN.replace("11", "-11"), "line 2: A value is -11"),
        (PLAIN.replace("11", "1,100"), "line 2: The comma"),
        (PLAIN.replace("1 2 4", "1 3 4"), "line 3: There is no machine 3"),
        (PLAIN.replace("1 1 3", "1 0 3"), "counted from 0 as line 2 shows"),
        (PLAIN.replace("2 11", "1 11"), "line 2: Operation 2 of job 1 has two durations"),
        (PLAIN + "0 1\n2 0\n", "line 4: .* 4 numbers, .* has 8 in all over jobs, or 18"),
        ("3 2\n0 8 1 5\n1 7 0 4\n1 7 0\n", "line 4: There are 3 numbers"),
        ("1 2\n1 1 0 5\n", "fit both"),
        (bytes(range(256)), "Save it as UTF-8 text"),
    ],
)
def test_refusals_name_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=f"^shop.*{message}"):
        opened(text)
