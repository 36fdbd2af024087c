import pytest

from fjsst.model import InputError
from tests.io.shops import cells, opened, xlsx

SHOP = """job,operation,machine,duration,family
A,1,Saw,3,steel
A,2,Saw,6,steel
A,2,Mill,6,steel
B,1,"Saw,Mill",2,brass
"""
ROWS = [*cells(SHOP)[:-1], ["B", 1, "Saw,Mill", 2, "brass"]]
TEXT = "2 2 1\n2 1 1 3 2 1 6 2 6\n1 2 1 2 2 2\n"
MATRIX = ",A,B\nA,0,1\nB,2,0\n"


def both_ways(instance):
    """The setups from A.2 to B.1 and back, on each machine."""
    return [(instance.setup_ticks(m, 1, 2), instance.setup_ticks(m, 2, 1)) for m in range(2)]


@pytest.mark.parametrize(
    ("setups", "by"),
    [
        (MATRIX, "job"),
        (MATRIX + "Total,2,1\n", "job"),
        ("Changeovers, May\n\nFrom/To;B;A\nB;-;2\nA;1,0;\n", "job"),
        (",,To,\n,,A,B\nFrom,A,0,1\n,B,2,0\n", "job"),
        ("to \\ from,A,B\nA,0,2\nB,1,0\n", "job"),
        ("next \\ previous,A,B\nA,0,2\nB,1,0\n", "job"),
        (",steel,brass\nSteel,0,1\nBrass,2,0\n", "family"),
        ("A,B\nA,0,1\nB,2,0\n", "job"),
        ("0 1\n2 0\n", "job"),
        ("Previous job,Next job,Minutes\na,b,1\nb,a,2\n", "job"),
        ("from,to,setup\nsteel,brass,1\nbrass,steel,2\n", "family"),
        (",steel,brass,zinc\nsteel,0,1,9\nbrass,2,0,9\nzinc,9,9,0\n", "family"),
        ("from,to,setup\nA.2,B.1,1\nB.1,A.2,2\n", "operation"),
        ("from,to,setup\nA-Op2,B-Op1,1\nB/1,A/2,2\n", "operation"),
        ("from job,from step,to job,to step,setup\nA,2,B,1,1\nB,1,A,2,2\n", "operation"),
        (xlsx({"Sheet1": cells(MATRIX)}), "job"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "xlsx",
)
def test_shared_setups(setups, by):
    instance = opened(SHOP, setups).instance
    assert (instance.setups.by, both_ways(instance)) == (by, [(1, 2), (1, 2)])


@pytest.mark.parametrize(
    "setups",
    [
        "machine,from,to,setup\nSaw,A,B,1\nSaw,B,A,2\nMill,A,B,3\nMill,B,A,4\n",
        "machine,from,to,setup\nMill,A,B,3\nMill,B,A,4\n,A,B,1\nall,B,A,2\n",
        "machine,from,A,B\nSaw,A,0,1\n,B,2,0\nMill,A,0,3\nMill,B,4,0\n",
        "from,to,Mill,Saw\nA,B,3,1\nB,A,4,2\n",
        f"Saw\n{MATRIX}\nMachine: Mill\n,A,B\nA,0,3\nB,4,0\n",
        f"Saw{MATRIX}Mill,B,A\nA,3,0\nB,0,4\n",
        xlsx({"Setups Saw": cells(MATRIX), "Mill": cells(",A,B\nA,0,3\nB,4,0")}),
    ],
    ids=range(7),
)
def test_setups_per_machine(setups):
    assert both_ways(opened(SHOP, setups).instance) == [(1, 2), (3, 4)]


@pytest.mark.parametrize(
    "setups", [",J1,J2\nJ1,0,1\nJ2,2,0", ",1,2\n1,0,1\n2,2,0", ",0,1\n0,0,1\n1,2,0"]
)
def test_a_text_instance_takes_numbers_as_labels(setups):
    assert both_ways(opened(TEXT, setups).instance) == [(1, 2), (1, 2)]


@pytest.mark.parametrize(
    "setups", ["from,to,setup\nSTART,B,5\nA,end,7\n", ",A,B,END\nSTART,,5,\nA,0,0,7\nB,0,0,\n"]
)
def test_start_and_end(setups):
    instance = opened(SHOP, setups).instance
    assert (instance.setup_ticks(0, None, 2), instance.setup_ticks(1, 1, None)) == (5, 7)
    assert instance.setup_ticks(0, None, 0) == instance.setup_ticks(0, 2, None) == 0


def test_missing_pairs_are_counted():
    notes = opened(SHOP, "from,to,setup\nA,B,1\n").notes
    assert any("3 of 4 setup pairs are missing and count as 0" in note for note in notes)


@pytest.mark.parametrize(
    "setups",
    [
        "from,to,setup (h)\nA,B,0.5\n",
        "from,to,setup,unit\nA,B,0.5,hours\n",
        "Changeovers in hours\nfrom,to,setup\nA,B,0.5\n",
        "Changeovers (h) as of May\n,A,B\nA,0,0.5\nB,0,0\n",
        "Changeovers in day shifts\n,A,B\nA,0,30\nB,0,0\n",
    ],
)
def test_units_are_converted(setups):
    reading = opened(SHOP.replace("duration", "duration (min)"), setups)
    assert both_ways(reading.instance)[0] == (30, 0)


def test_sheets_in_different_units_agree_where_the_durations_state_none():
    book = xlsx({"Plan": ROWS, "Setups Saw (h)": cells(MATRIX), "Setups Mill (min)": cells(MATRIX)})
    instance = opened(book).instance
    assert (instance.time_unit, both_ways(instance)) == ("min", [(60, 120), (1, 2)])


def test_a_title_names_the_machine_of_a_list():
    instance = opened(SHOP, "Setups on Mill\nfrom,to,setup\nA,B,3\n").instance
    assert both_ways(instance) == [(0, 0), (3, 0)]


def test_a_second_file_replaces_the_workbook_s_sheet():
    book = xlsx({"Other": cells(MATRIX), "Plan": ROWS})
    assert both_ways(opened(book).instance)[0] == (1, 2)
    assert both_ways(opened(book, "from,to,setup\nB,A,9").instance)[0] == (0, 9)


def test_labels_that_fit_two_kinds_need_a_header_that_says_which():
    shop = SHOP.replace("steel", "B").replace("brass", "A")
    with pytest.raises(InputError, match="fit setups by job and by family"):
        opened(shop, MATRIX)
    assert both_ways(opened(shop, "family" + MATRIX).instance)[0] == (2, 1)


def test_list_columns_can_be_reassigned():
    roles = {"setups": {"x": "to", "y": "from", "z": "setup"}}
    assert both_ways(opened(SHOP, "x,y,z\nA,B,4\n", columns=roles).instance)[0] == (0, 4)


@pytest.mark.parametrize(
    ("setups", "message"),
    [
        ("from,to,setup\nA,Bolt,1", "line 2, column B: 'Bolt' matches no job"),
        ("from,to,setup\nA,B,1\nA,steel,1", "line 3, column B: 'steel' matches no job"),
        (MATRIX.replace("B,2", "C,2"), "line 3, column A: 'C' matches no job"),
        (",X,Y\nX,0,1\nY,2,0", "'X' matches no job"),
        ("from,to,setup\nA,B,1\nA,B,2", "line 3, column C: .* given twice"),
        ("from,to,setup\nA,B,-1", "line 2, column C: The setup is -1"),
        ("from,to,setup\nEND,B,1", "START can only come before"),
        ("machine,from,to,setup\nDrill,A,B,1", "no machine or machine type 'Drill'"),
        (MATRIX.replace("0,1", "0,1,5"), "line 2, column D: This column has no label"),
        (MATRIX.replace("0,1", "0,?"), "line 2, column C"),
        (",steel,brass\nsteel,0,1\nbras,2,0", "line 3, column A: 'bras' matches no family"),
        ("from,to,setup,unit\nA,B,30,min\nB,A,1,h", "line 3, column D: .* several units"),
        ("nothing here", "Setups must be a list"),
    ],
)
def test_refusals_name_the_setups_file(setups, message):
    with pytest.raises(InputError, match=f"^setups.*{message}"):
        opened(SHOP, setups)


def test_x_forbids_a_change_but_only_crosses_out_a_diagonal():
    def forbidden(matrix):
        return opened(SHOP, matrix).instance.setups.forbidden.tolist()

    assert forbidden(",A,B\nA,x,X\nB,2,x") == [[[False, True], [False, False]]]
    assert forbidden(",A,B\nA,X,1\nB,2,0") == [[[True, False], [False, False]]]
    assert forbidden("from,to,setup\nA,A,forbidden") == [[[True, False], [False, False]]]


def test_minus_one_marks_what_cannot_occur():
    matrix = ",A.1,A.2,B.1\nA.1,-1,4,5\nA.2,-1,-1,1\nB.1,3,2,-1"
    assert both_ways(opened(SHOP, matrix).instance) == [(1, 2), (1, 2)]
    with pytest.raises(InputError, match=r"line 2, column C: .* this change can occur"):
        opened(SHOP, matrix.replace("4", "-1"))


def test_a_master_list_may_cover_more_but_a_slip_is_no_further_family():
    master = "machine,from,to,setup\n" + "".join(
        f"{machine},steel,brass,1\n{machine},brass,steel,2\n{machine},steel,zinc,9\n"
        for machine in ("Saw", "Mill", "Kiln")
    )
    assert both_ways(opened(SHOP, master).instance) == [(1, 2), (1, 2)]
    with pytest.raises(InputError, match="'bras' matches no family"):
        opened(SHOP, master.replace("zinc", "bras"))


@pytest.mark.parametrize("header", ["SKU", "Alloy", "Operation name"])
def test_families_are_found_under_any_header(header):
    instance = opened(SHOP.replace("family", header), ",steel,brass\nsteel,0,1\nbrass,2,0").instance
    assert both_ways(instance) == [(1, 2), (1, 2)]


def test_a_setup_for_each_family_is_an_own_setup():
    instance = opened(SHOP, "Family,Setup\nsteel,2\nbrass,1").instance
    assert (instance.setups, both_ways(instance)) == (None, [(1, 2), (1, 2)])
