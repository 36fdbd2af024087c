import argparse
import csv
import functools
from contextlib import suppress
from itertools import permutations, product

import pytest

import fjsst
from fjsst.commands import solve
from fjsst.commands.files import read_instance
from fjsst.io import load
from fjsst.model import CycleError, InputError, Schedule, violations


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


def valid_schedules(instance):
    """All of them, so that a value is the reader's doing and not the search's."""
    for machines in product(*(operation.durations for operation in instance.operations)):
        own = [[v for v, on in enumerate(machines) if on == m] for m in range(instance.n_machines)]
        for sequences in product(*map(permutations, own)):
            with suppress(CycleError):
                if not violations(schedule := Schedule.from_sequences(instance, sequences)):
                    yield schedule


def test_every_case_from_the_field_holds(shared, monkeypatch):
    monkeypatch.chdir(shared / "field")
    with (shared / "field" / "expected.tsv").open(encoding="utf-8") as stream:
        _, *rows = csv.reader(stream, delimiter="\t")
    assert len(rows) > 20
    solve.configure(parser := argparse.ArgumentParser())
    for line, expected, _, _ in rows:
        arguments = parser.parse_args(line.split())
        if expected.startswith("refused: "):
            with pytest.raises(InputError) as refusal:
                read_instance(arguments.files, arguments)
            assert expected.removeprefix("refused: ") in str(refusal.value).removeprefix(line)
        else:
            schedules = valid_schedules(read_instance(arguments.files, arguments))
            objective = arguments.objective or "makespan"
            assert min(s.objectives[objective] for s in schedules) == float(expected), line


def test_public_instances_open_without_assumptions(shared):
    for path in sorted(shared.glob("instances/*/*.fjs")):
        reading = load(path)
        assert not reading.notes, path
        assert (reading.instance.setups is None) == (path.parent.name == "brandimarte")
