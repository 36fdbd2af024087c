from dataclasses import replace
from pathlib import Path

import pytest

from fjsst.experiments import Batch, rows_file, run_batch
from fjsst.experiments.rows_file import RowsFile
from fjsst.io import load_sample
from fjsst.model import InputError

VERSION_1 = Path(__file__).parent / "data" / "experiment-rows-v1.jsonl"


@pytest.fixture(scope="module")
def batch():
    return Batch({"=Öl": load_sample("slots-10x6")}, ["ts"], seeds=2, iterations=50, seconds=None)


@pytest.fixture(scope="module")
def rows(batch):
    return run_batch(batch)


def test_version_1_stays_readable():
    insa, search = rows_file.loads(VERSION_1.read_bytes()).values()
    assert (insa.algorithm, insa.iteration_limit) == ("insa", None)
    assert (search.algorithm, search.budget, search.iterations) == ("ts", "iterations", 50)


def test_a_file_cut_off_anywhere_is_completed(batch, rows, tmp_path):
    whole, path = rows_file.dumps(rows), tmp_path / "rows.jsonl"
    ends = [place for place, byte in enumerate(whole) if byte == ord("\n")]
    for cut in [0, 9, *(end + step for end in ends for step in (-20, -1, 0, 1, 2))]:
        path.write_bytes(whole[:cut])
        store = RowsFile(path)
        kept = batch.rows_in(store)
        assert kept == rows[: max(whole[:cut].count(b"\n") - 1, 0)]
        for row in rows[len(kept) :]:
            store[row.key] = row
        assert path.read_bytes() == whole


def test_each_row_is_on_disk_when_it_is_counted(batch, tmp_path):
    path, seen = tmp_path / "rows.jsonl", set()

    def progress(done, _):
        assert len(batch.rows_in(RowsFile(path))) == done
        seen.add(done)

    run_batch(batch, RowsFile(path), workers=1, progress=progress)
    assert seen == {0, 1, 2, 3}


def test_forgetting_keeps_the_rows_of_other_batches(batch, tmp_path):
    path, other = tmp_path / "rows.jsonl", replace(batch, iterations=60)
    run_batch(batch, RowsFile(path))
    searches = run_batch(other, RowsFile(path))[1:]
    RowsFile(path).forget(batch)
    assert list(rows_file.loads(path.read_bytes()).values()) in (searches, searches[::-1])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"my notes", "not a file of experiment rows"),
        (lambda data: data.replace(b'version": 1', b'version": 3'), "format version 3"),
        (lambda data: data.replace(b'"seed": 1', b'"seed": ?'), "line 3: This is not a row"),
        (lambda data: data.replace(b'"seed": 2', b'"seed": "x"'), 'line 4: "seed" cannot be'),
        (lambda data: data.replace(b'"time_limit": null', b'"time_limit": NaN'), "line 2"),
        (lambda data: data + b"[1]\n", "line 5: This is not a row"),
    ],
)
def test_other_files_are_refused_and_left_alone(rows, tmp_path, damage, message):
    path, data = tmp_path / "rows.jsonl", damage(rows_file.dumps(rows))
    path.write_bytes(data)
    with pytest.raises(InputError, match=message):
        RowsFile(path)
    assert path.read_bytes() == data


def test_a_name_is_no_formula_in_the_csv(rows):
    lines = rows_file.as_csv(rows).decode("utf-8-sig").splitlines()
    assert lines[0].startswith("instance,algorithm,")
    assert [line.split(",")[0] for line in lines[1:]] == ["'=Öl"] * 3
