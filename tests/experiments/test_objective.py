import json

import pytest

import fjsst
from fjsst import InputError
from fjsst.experiments import Batch, markdown_report, rows_file, run_batch
from fjsst.experiments.paired_runs import paired_runs
from fjsst.experiments.rows_file import RowsFile
from fjsst.plots.search.changes import change_plot

SMALL = {"seeds": 2, "iterations": 200, "seconds": None}
DUE = {"due": fjsst.load_sample("due-dates")}


def test_rows_and_plot_are_about_the_objective():
    batch = Batch(DUE, objective="tardiness", **SMALL)
    start, *runs = rows = run_batch(batch)
    options = {"objective": "tardiness", "iterations": 200, "workers": 1}
    alone = [fjsst.solve(DUE["due"], seed=seed, **options) for seed in (1, 2)]
    assert [(row.value, row.makespan) for row in runs] == [(r.value, r.makespan) for r in alone]
    assert (start.algorithm, start.iterations) == ("dispatch", 0)
    assert {run.history[0].value for run in alone} == {start.value}
    change = 100 * (sum(row.value for row in runs) / 2 / start.value - 1)
    (trace,) = change_plot(paired_runs(batch, rows, "iterations", 4)).data
    assert trace.y == pytest.approx([change, change])
    assert "**Tardiness.**" in markdown_report(batch, rows)


def test_a_file_becomes_version_2_only_with_an_objective(tmp_path):
    path = tmp_path / "rows.jsonl"
    plain, other = Batch(DUE, ["ts"], **SMALL), Batch(DUE, objective="setup", **SMALL)
    old = run_batch(plain, RowsFile(path))
    assert json.loads(path.read_text().splitlines()[0])["format_version"] == 1
    assert b"objective" not in path.read_bytes() + rows_file.as_csv(old)
    new = run_batch(other, RowsFile(path))
    assert json.loads(path.read_text().splitlines()[0])["format_version"] == 2
    store = RowsFile(path)
    assert (plain.rows_in(store), other.rows_in(store)) == (old, new)
    assert b"objective_value" in rows_file.as_csv(new)
    store.forget(other)
    assert json.loads(path.read_text().splitlines()[0])["format_version"] == 1


@pytest.mark.parametrize(
    ("sample", "options", "message"),
    [
        ("due-dates", {"algorithms": ["bare"], "objective": "late"}, "TS_BARE cannot run"),
        ("week", {"algorithms": ["ts"]}, "TS cannot run.*shifts.* of week"),
        ("tiny", {"objective": "tardiness"}, "tiny has no due times"),
    ],
)
def test_what_does_not_serve_is_refused_by_name(sample, options, message):
    with pytest.raises(InputError, match=message):
        Batch({sample: fjsst.load_sample(sample)}, **options)
