import json
import tracemalloc
from datetime import datetime

import pytest

from fjsst import InputError, Instance, Job, LimitError, Operation, Setups, generate
from fjsst.experiments.instance_sets import read_set
from fjsst.io import File, add_random_setups, instance_json, load
from fjsst.model import Shift, memory
from fjsst.model.limits import MAX_NAME_LENGTH

BUDGET = 10 * memory.MEGABYTE
STEP = Operation({0: 1})


def wide_file(name="wide.fjs", jobs=173, machines=1_000):
    return File(name, (f"{jobs} {machines}\n" + "1 1 1 1\n" * jobs).encode())


def with_own_setups():
    jobs = [Job([Operation({0: 1, 1: 1}, setups={0: j, 1: 0})]) for j in range(900)]
    return Instance(jobs, 1_000)


def with_a_calendar_each():
    shifts = [Shift(range(5), "06:00", "14:00", f"M{m + 1}") for m in range(1_000)]
    clock = {"start_date": datetime(2027, 3, 1), "time_unit": "min"}
    return Instance([Job([STEP])], 1_000, shifts=shifts, **clock)


@pytest.fixture
def guest(monkeypatch):
    monkeypatch.setattr(memory, "budget", BUDGET)


@pytest.mark.parametrize(
    "make",
    [
        lambda: generate(jobs=173, machines=1_000),
        lambda: generate(jobs=8_000, max_setup=0),
        lambda: generate(jobs=200, machines=1_000, flexibility=1_000, max_setup=0),
        lambda: add_random_setups(load(wide_file()).instance),
        lambda: read_set([wide_file()] * 5).with_paper_setups(),
        lambda: load(File("lists.json", b'{"jobs": [' + b"[]," * 500_000 + b"[]]}")),
        with_own_setups,
        with_a_calendar_each,
    ],
)
def test_what_is_over_the_budget_is_refused_before_it_is_allocated(guest, make):
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match=r"about [\d,]+ MB .* allows each guest 10 MB"):
            make()
        assert tracemalloc.get_traced_memory()[1] < BUDGET
    finally:
        tracemalloc.stop()


def test_the_instances_of_an_experiment_share_one_budget(guest):
    files = [wide_file(f"{name}.fjs", jobs=100, machines=25) for name in "abc"]
    assert not read_set(files[:2]).with_paper_setups().lacks_setups
    with pytest.raises(LimitError, match=r"^c: .* your other instances take 7 MB"):
        read_set(files).with_paper_setups()
    assert read_set([wide_file(jobs=1_100)]).instances
    with pytest.raises(LimitError, match=r"^wide\.fjs.* other instances"):
        read_set([wide_file(jobs=1_100)] * 2)


def test_without_a_budget_only_the_limits_hold():
    assert generate(jobs=100, machines=100).memory_bytes > BUDGET


@pytest.mark.parametrize(
    ("place", "make"),
    [
        ("name of job 1", lambda name: Instance([Job([STEP], name)], 1)),
        ("name of step 1 of job J1", lambda name: Instance([Job([Operation({0: 1}, name)])], 1)),
        ("family of step 1", lambda name: Instance([Job([Operation({0: 1}, "", name)])], 1)),
        ("name of machine 2", lambda name: Instance([Job([STEP])], ["Saw", name])),
        ("name of the instance", lambda name: Instance([Job([STEP])], 1, name=name)),
        ("time unit", lambda name: Instance([Job([STEP])], 1, time_unit=name)),
        ("name of a family", lambda name: Setups([[0]], by="family", families=[name])),
    ],
)
def test_every_name_is_limited_and_can_be_stored(place, make):
    make("é" * MAX_NAME_LENGTH)
    with pytest.raises(LimitError, match=f"The {place}.* has 256 characters"):
        make("x" * (MAX_NAME_LENGTH + 1))
    with pytest.raises(InputError, match=f"The {place}.* half a character"):
        make("\ud800")


def test_a_file_with_a_huge_name_is_refused_in_a_short_message():
    document = instance_json.to_dict(Instance([Job([STEP])], 1))
    document["jobs"][0]["name"] = "x" * 100_000
    with pytest.raises(LimitError, match="100,000 characters") as refusal:
        load(File("long.json", json.dumps(document).encode()))
    assert len(str(refusal.value)) < 200
