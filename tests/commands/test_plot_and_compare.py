import re
from pathlib import Path

import pytest

import fjsst
from fjsst.cli import main
from fjsst.io.schedules import schedule_json
from tests.comparing import other_plan, plan_csv, shop

WORKSPACE = str(Path(__file__).parents[1] / "io" / "data" / "workspace-v1.json")


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fjsst.write(shop(), "shop.json")
    Path("plan.json").write_text(schedule_json.dumps(other_plan(shop())))
    Path("plan.csv").write_text(plan_csv())
    Path("loose.csv").write_text(plan_csv(starts=(0, 3, 4, 9)))
    Path("clash.csv").write_text(plan_csv(starts=(0, 3, 2, 6)))


def title(page):
    return re.search("<title>(.*?)</title>", Path(page).read_text(encoding="utf-8"))[1]


def test_compare_files(capsys):
    assert main(["compare", "shop.json", "plan.json", "plan.csv", "clash.csv"]) == 0
    assert title("comparison.html") == "Shop: plan, plan.csv, clash"
    printed = capsys.readouterr()
    assert printed.out.splitlines() == [
        "plan: makespan 12 min, feasible",
        "plan.csv: makespan 10 min, feasible",
        "clash: makespan 10 min, infeasible, 1 violation",
        "  Axle.1 Cut starts at 2 on Saw, before Gear.1 Cut ends at 3.",
        "plan.csv is shorter than plan by 2 min: its critical path holds 1 min less processing "
        "and 1 min less setup. The path's time changes most on Saw, from 12 min to 3 min.",
    ]
    assert "note: plan.csv: Jobs were read as numbers from 1" in printed.err


def test_waiting_stays_unless_shifted_left(capsys):
    assert main(["plot", "shop.json", "loose.csv", "--by", "job"]) == 0
    assert "makespan 13 min, with needless waiting" in capsys.readouterr().out
    assert main(["plot", "shop.json", "loose.csv", "--shift-left", "--output", "x.html"]) == 0
    assert "makespan 10 min, feasible" in capsys.readouterr().out
    assert title("x.html") == title("schedule.html") == "Shop: loose"


@pytest.mark.parametrize(
    ("command", "names", "expected"),
    [
        ("plot", [], "By hand"),
        ("plot", ["TS"], "TS"),
        ("compare", [], "By hand, TS"),
        ("compare", ["Clash", "plan.csv"], "Clash, plan"),
    ],
)
def test_from_a_workspace(command, names, expected):
    assert main([command, WORKSPACE, *names, "--output", "x.html"]) == 0
    assert title("x.html") == f"Shop: {expected}"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plot", "shop.json"], "Name a schedule"),
        (["plot", "shop.json", "gone.csv"], "gone.csv: The file cannot be opened"),
        (["plot", "plan.json", "shop.json"], "a schedule, not an instance"),
        (["plot", "shop.json", "shop.json"], "shop.json: "),
        (["plot", "shop.json", "plan.csv", "--output", "x.png"], "the page is HTML"),
        (["plot", "shop.json", "plan.csv", "--output", "no/x.html"], "there is no folder"),
        (["plot", WORKSPACE, "INSA"], "neither a file nor one of"),
        (["compare", "shop.json", "plan.csv"], "Name 2 to 4 schedules"),
        (["compare", WORKSPACE, "TS", "TS"], "given twice"),
    ],
)
def test_refusals(arguments, message, capsys):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err
    assert not list(Path().glob("*.html"))
