"""The small planning cases in ../shared, whose optima are known, by its independent checker."""

import csv
import json
import runpy

from fjsst.cli import main


def test_every_case_reaches_its_optimum_and_passes_the_checker(shared, tmp_path):
    checker, folder = runpy.run_path(shared / "tools" / "check_plan.py"), shared / "plans"
    with (folder / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    found, output = {}, tmp_path / "plan.json"
    for row in rows:
        path, names = folder / row["instance"], row["objective"].split(",")
        again = ["--start", folder / row["start"], "--now", row["now"]] if row["start"] else []
        limits = "--iterations", 20_000, "--workers", 1
        arguments = "solve", path, "--objective", row["objective"], *again, *limits
        assert main([*map(str, arguments), "--output", str(output)]) == 0
        plant = checker["Plant"](json.loads(path.read_text()))
        values = checker["check"](plant, json.loads(output.read_text()))
        found[row["instance"]] = ",".join(str(values[name]) for name in names)
    assert found == {row["instance"]: row["optimal values"] for row in rows}
