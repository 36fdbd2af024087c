"""A file of every kind that release 87ef032 saved opens whole. Never write data/v1 again."""

import json
import warnings
from pathlib import Path

import pytest

import fjsst
from fjsst.io import workspace_json
from fjsst.io.experiment_rows import RowsFile
from tests.released.shop import SHOP

V1 = Path(__file__).parent / "data" / "v1"
FOUND_BY_TS = fjsst.Schedule.from_sequences(SHOP, [[0, 3], [2, 4, 1]])
MADE_BY_HAND = fjsst.Schedule.from_sequences(SHOP, [[0, 1, 3, 4], [2]])


@pytest.fixture(autouse=True)
def without_notes():
    with warnings.catch_warnings():
        warnings.simplefilter("error", fjsst.ReadingNote)
        yield


@pytest.mark.parametrize("name", ["instance.json", "instance.xlsx"])
def test_an_instance(name):
    assert fjsst.read(V1 / name) == SHOP


def test_fjsplib_text():
    read, tiny = fjsst.read(V1 / "tiny.fjs"), fjsst.load_sample("tiny")
    assert [v.durations for v in read.operations] == [v.durations for v in tiny.operations]
    assert fjsst.solve(read, "insa").makespan == 13


@pytest.mark.parametrize("name", ["schedule.json", "schedule.csv", "schedule.xlsx"])
def test_a_schedule(name):
    with warnings.catch_warnings():  # a table's reader says which columns it took
        warnings.simplefilter("ignore", fjsst.ReadingNote)
        schedule = fjsst.read_schedule(V1 / name, SHOP)
    assert schedule == FOUND_BY_TS
    assert schedule.start_ticks.tolist() == [10, 95, 20, 60, 80]


def test_a_workspace():
    saved = workspace_json.load(V1 / "workspace.json")
    result = saved.schedules["TS"]
    assert saved.instance == SHOP
    assert (result.schedule, saved.schedules["By hand"]) == (FOUND_BY_TS, MADE_BY_HAND)
    assert (result.iterations, result.lower_bound, result.counts.scored) == (50, 11, 337)
    assert [point.makespan for point in result.history] == [14]
    assert saved.settings == result.settings == fjsst.Settings("ts", iterations=50, seed=3)
    view = saved.view
    assert (view.shown, view.compared) == ("By hand", ("TS", "By hand"))
    assert (view.job, view.operation, view.window) == (1, 2, (1, 9))


def test_experiment_rows():
    rows = RowsFile(V1 / "rows.jsonl")
    _, *records = map(json.loads, (V1 / "rows.jsonl").read_text().splitlines())
    assert len(records) == 3
    for record in records:
        row = rows.get(record["key"])
        assert {field: getattr(row, field) for field in record} == record
