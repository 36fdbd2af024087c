import csv
import json

import pytest

import fjsst
from fjsst.io import load_sample
from fjsst.io.csv_text import unguarded
from fjsst.io.schedules import schedule_csv, schedule_json
from fjsst.model import InputError, Instance, Job, Operation, Schedule
from tests.io.shops import random_shop


def test_results_round_trip():
    for seed in range(20):
        result = fjsst.solve(instance := random_shop(seed), "ts", iterations=20)
        assert schedule_json.from_dict(json.loads(schedule_json.dumps(result)), instance) == result


def test_zero_length_operations_keep_their_machine_order():
    instance = Instance([Job([Operation({0: 0})]) for _ in range(3)], 1)
    schedule = Schedule.from_sequences(instance, [[2, 0, 1]])
    document = schedule_json.to_dict(schedule)
    assert [row["job"] for row in document["operations"]] == [2, 0, 1]
    document["operations"].reverse()
    assert schedule_json.from_dict(document, instance) == schedule


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows.pop(), "lacks 1 operation"),
        (lambda rows: rows.append(rows[0]), "listed twice"),
        (lambda rows: rows[1].update(machine=2), r'operations\[1\]: "machine" is 2'),
        (lambda rows: rows[0].update(start=0.5), "multiples of 1"),
        (lambda rows: rows[0].update(start="x"), "not a number"),
    ],
)
def test_a_schedule_that_does_not_fit_is_refused(change, message):
    tiny = load_sample("tiny")
    document = schedule_json.to_dict(Schedule.from_sequences(tiny, [[0, 1, 3], [2, 4, 5]]))
    change(document["operations"])
    with pytest.raises(InputError, match=message):
        schedule_json.from_dict(document, tiny)


def test_csv_has_names_and_no_formulas():
    jobs = [Job([Operation({0: 1.5})], name) for name in ("=1+1", "'=x", "a,b")]
    schedule = Schedule.from_sequences(Instance(jobs, ["@m"], time_unit="h"), [[1, 0, 2]])
    rows = list(csv.DictReader(schedule_csv.dumps(schedule).splitlines()))
    assert [row["job"] for row in rows] == ["''=x", "'=1+1", "a,b"]
    assert [unguarded(row["job"]) for row in rows] == ["'=x", "=1+1", "a,b"]
    assert [rows[1][key] for key in ("machine", "start", "end", "unit")] == ["'@m", "1.5", "3", "h"]
