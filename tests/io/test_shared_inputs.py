import csv
import functools

import pytest

import fjsst
from fjsst.io import load
from fjsst.model import InputError


@functools.cache
def best_makespan(instance):
    return fjsst.solve(instance, "memetic", iterations=20_000, workers=1, seed=1).makespan


def test_every_expected_row_holds(shared):
    folder = shared / "inputs"
    with (folder / "expected.tsv").open(encoding="utf-8") as stream:
        _, *rows = csv.reader(stream, delimiter="\t")
    assert len(rows) > 30
    for name, setups, expected, _ in rows:
        files = folder / name, folder / setups if setups else None
        if expected.startswith("refused: "):
            with pytest.raises(InputError) as refusal:
                load(*files)
            cause = str(refusal.value).split(setups or name, 1)[1]
            assert expected.removeprefix("refused: ") in cause
        else:
            assert best_makespan(load(*files).instance) == float(expected), (name, setups)


def test_public_instances_open_without_assumptions(shared):
    for path in sorted(shared.glob("instances/*/*.fjs")):
        reading = load(path)
        assert not reading.notes, path
        assert (reading.instance.setups is None) == (path.parent.name == "brandimarte")
