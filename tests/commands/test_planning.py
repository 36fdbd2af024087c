import pytest

import fjsst
from fjsst.cli import main
from fjsst.explain import shop_edits
from fjsst.io.samples import sample_path

TINY = str(sample_path("tiny"))
QUICK = ["--iterations", "300", "--workers", "1"]


def test_late_jobs_are_listed_under_the_chosen_objective(capsys):
    assert main(["solve", str(sample_path("due-dates")), "--objective", "tardiness", *QUICK]) == 0
    objective, _, _, summary, worst, *_ = capsys.readouterr().out.splitlines()
    assert objective.startswith("weighted tardiness ")
    assert ", makespan " in objective
    assert " of 13 jobs are late, by " in summary
    assert " min late (due " in worst


@pytest.mark.parametrize("ending", [".json", ".csv", ".xlsx"])
def test_planning_again_tells_what_changed(tmp_path, capsys, ending):
    old, new, changed = (str(tmp_path / name) for name in (f"old{ending}", "new.json", "shop.json"))
    week = fjsst.load_sample("week")
    assert main(["solve", str(sample_path("week")), *QUICK, "--output", old]) == 0
    shop = shop_edits.cancel_job(shop_edits.duplicate_job(week, 0, "Rush"), 18)
    fjsst.write(shop := shop_edits.mark_down(shop, 0, 1680, 2400), changed)
    options = ["--start", old, "--now", "2027-03-02 10:00", *QUICK, "--output", new]
    assert main(["solve", changed, *options]) == 0
    printed = capsys.readouterr().out
    for line in ("Added: Rush\n", "Removed: 4119 Signs\n", "Now ends later: "):
        assert line in printed
    plan = fjsst.read_schedule(new, shop)
    assert plan.instance.frozen.now == 1680
    assert not fjsst.violations(plan)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--now", "3"], "--now needs --start"),
        (["--start", "plan.json", "--now", "noon"], "--now is a number"),
        (["--start", "plan.json", "--now", "-1"], "cannot be negative"),
        (["--start", "plan.json", "--now", "2027-03-01"], "lacks a start date"),
        (["--start", "plan.json", "--output", "plan.json"], "it is an input"),
        (["--objective", "cost"], "cost"),
    ],
)
def test_bad_options_are_refused(tmp_path, monkeypatch, capsys, options, words):
    monkeypatch.chdir(tmp_path)
    fjsst.write_schedule(fjsst.solve(fjsst.load_sample("tiny"), "insa"), "plan.json")
    assert main(["solve", TINY, *options]) == 2
    assert words in capsys.readouterr().err
