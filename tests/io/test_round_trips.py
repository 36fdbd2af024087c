import io
import random
import zipfile
from contextlib import suppress
from datetime import datetime
from itertools import product
from pathlib import Path

import openpyxl
import pytest

from fjsst.io import ReadingNote, instance_json, load, load_sample, read, workbook, write
from fjsst.io.text import fjsplib
from fjsst.model import InputError, Instance, Job, Operation
from tests.io.shops import LONG, opened, random_shop

SEEDS = range(80)


def times_of(instance):
    """Durations, and the setups that can occur, in the user's units."""
    durations = [operation.durations for operation in instance.operations]
    pairs = product(enumerate(durations), repeat=2)
    setups = {
        (m, a, b): instance.to_time(instance.setup_ticks(m, a, b))
        for (a, first), (b, second) in pairs
        for m in first.keys() & second.keys()
    }
    return instance.job_start.tolist(), instance.n_machines, durations, setups


def test_json_holds_everything():
    for seed in SEEDS:
        instance = random_shop(seed)
        reading = opened(instance_json.dumps(instance))
        assert (reading.instance, reading.notes) == (instance, ()), seed


def test_a_workbook_holds_everything():
    for seed in SEEDS:
        instance = random_shop(seed)
        assert not workbook.losses(instance)
        assert opened(workbook.dumps(instance)).instance == instance, seed


def test_text_holds_durations_and_setups():
    for seed in SEEDS:
        instance = random_shop(seed)
        assert times_of(opened(fjsplib.dumps(instance)).instance) == times_of(instance), seed


def test_version_1_still_opens():
    instance = read(Path(__file__).parent / "data" / "instance-v1.json")
    assert instance.labels == ("Gehäuse.1 Saw", "Gehäuse.2", "01.1")
    assert (instance.time_unit, instance.start_date) == ("h", datetime(2027, 3, 1, 6))
    assert (instance.jobs[0].release, instance.jobs[0].due) == (2, 20)
    assert instance.setups.between.tolist() == [[[0, 1], [2, 0]], [[0, 3], [4, 0.25]]]
    assert instance.setups.teardown.tolist() == [[0, 1], [2, 3]]


def test_a_newer_version_is_refused():
    text = instance_json.dumps(load_sample("tiny")).replace('version": 1', 'version": 3')
    with pytest.raises(InputError, match="version 3"):
        opened(text)


def test_write_says_what_a_format_loses(tmp_path):
    workshop = load_sample("workshop")
    with pytest.warns(ReadingNote, match="cannot hold initial setups, teardowns, release times"):
        write(workshop, tmp_path / "shop.fjs")
    for name in ("shop.json", "shop.XLSX"):
        write(workshop, tmp_path / name)
        assert load(tmp_path / name).instance == workshop
    with pytest.warns(ReadingNote, match="extra spaces"):
        write(workshop.replace(name=" a  b"), tmp_path / "shop.xlsx")
    with pytest.raises(InputError, match=r"'\.doc' is unknown"):
        write(workshop, tmp_path / "shop.doc")


def test_names_are_never_formulas():
    instance = Instance([Job([Operation({0: 1}, "@x", "+y")], "=1+1")], ["=A1"], name="=B2")
    book = openpyxl.load_workbook(io.BytesIO(workbook.dumps(instance)))
    found = [cell for sheet in book for row in sheet for cell in row]
    assert {"=1+1", "=A1", "=B2"} <= {cell.value for cell in found if cell.data_type == "s"}
    assert not [cell for cell in found if cell.data_type == "f"]


SPLINTERS = [
    *(b"", b"0", b"-1", b"1e999", b"nan", b"9" * 30, b"9" * 5000, b"0.1234567", b"\xff", b"\x00"),
    *(b'"', b",", b"\n", b" ", b"[]", b"{}", b"null", b"true", "²".encode(), b"START", b"\\ud800"),
]


def damaged(data, draw):
    for _ in range(draw.randint(1, 3)):
        start = draw.randrange(len(data) + 1)
        end = start + draw.choice([0, 1, 1, 2, 8, 40, len(data)])
        data = data[:start] + draw.choice([*SPLINTERS, data[start // 2 : start]]) + data[end:]
    return data


def damaged_inside(data, draw):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
        victim = draw.choice([name for name in old.namelist() if "sheet" in name or "Str" in name])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), draw) if name == victim else old.read(name))
    return stream.getvalue()


def shuffled_cells(seed, draw):
    """A valid workbook whose cells were overwritten with each other's values."""
    book = openpyxl.load_workbook(io.BytesIO(workbook.dumps(random_shop(seed))))
    found = [cell for sheet in book for row in sheet for cell in row]
    for _ in range(draw.randint(1, 6)):
        odd = draw.choice([None, True, -1, 1e300, datetime(2027, 1, 1), "START"])
        draw.choice(found).value = draw.choice([odd, draw.choice(found).value])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


MATRIX = b"machine,from,NA,01,END\nSaw,START,1,2,\nSaw,NA,0,3,1\nMill,01,2,0,1\n"
WIDE = b"Operation;M1;M2;release;family\nJ1.1;3,5;-;2;a\nJ1.2;4;5;2;a\nJ2.1;;1;0;b\n"
DAMAGE = {
    "text": (300, lambda n, draw: [damaged(fjsplib.dumps(random_shop(n)).encode(), draw)]),
    "job shop": (300, lambda n, draw: [damaged(b"2 3\n0 8 2 5 1 6\n1 7 0 4 2 9\n", draw)]),
    "json": (300, lambda n, draw: [damaged(instance_json.dumps(random_shop(n)).encode(), draw)]),
    "csv": (300, lambda n, draw: [damaged(draw.choice([LONG.encode(), WIDE]), draw)]),
    "matrix": (300, lambda n, draw: [LONG, damaged(MATRIX, draw)]),
    "list": (300, lambda n, draw: [LONG, damaged(b"from,to,setup\nNA,01,1\nSTART,1,2\n", draw)]),
    "zip": (40, lambda n, draw: [damaged(workbook.dumps(random_shop(n)), draw)]),
    "xml": (40, lambda n, draw: [damaged_inside(workbook.dumps(random_shop(n)), draw)]),
    "cells": (40, lambda n, draw: [shuffled_cells(n, draw)]),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_raises_only_our_own_error(kind):
    count, make = DAMAGE[kind]
    accepted = 0
    for seed in range(count):
        files = make(seed, random.Random(seed))
        with suppress(InputError):
            assert opened(*files).instance.fingerprint
            accepted += 1
    assert accepted < count
