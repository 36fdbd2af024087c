"""Programs written against release 87ef032 keep working: its names, arguments and flags."""

import inspect
import json
import pkgutil
import shlex
from pathlib import Path

import pytest

import fjsst
from fjsst.cli import main

SIGNATURES = json.loads((Path(__file__).parent / "data" / "signatures.json").read_text())
ATTRIBUTES = {
    "instance": "jobs machines operations setups labels replace name time_unit start_date",
    "result": "schedule makespan lower_bound gap optimal quality iterations seconds stop_reason "
    "history counts settings",
    "schedule": "makespan total_setup_time sequences critical_path blocks to_frame shifted_left",
    "block": "number machine operations first interior last",
}
GENERATOR_ARGUMENTS = {
    "jobs": 6,
    "machines": 5,
    "min_operations": 4,
    "max_operations": 6,
    "flexibility": 2.0,
    "slots": 2,
    "min_duration": 5,
    "max_duration": 30,
    "min_setup": 1,
    "max_setup": 10,
    "families": 2,
    "per_machine": True,
    "initial_setups": True,
    "teardowns": True,
    "seed": 5,
}
SAMPLE_FINGERPRINTS = {
    "teaching": "56617faf4de7",
    "tiny": "3e7a70361dbf",
    "workshop": "d84bcaf249d9",
    "slots-10x6": "c7920756ec65",
    "long-setups-20x5": "6c1ea696b48a",
    "flexible-20x15": "8984505378a8",
    "families-50x10": "9f1d85d28178",
    "large-100x20": "0243986dd325",
}
COMMAND_LINES = [
    "solve a --setups b --algorithm ts --iterations 1 --time-limit 0.5 --tenure 2 --seed 3 "
    "--workers 1 --block-order exact --interior-moves --no-interior-moves --output c",
    "app --host 127.0.0.1 --port 8501 --no-browser --max-seconds 1 --max-workers 1",
    "plot a b --setups c --by job --shift-left --output d.html",
    "plot a",
    "compare a b c --setups d --by machine --shift-left --output e.html",
    "bench a b --algorithms ts ts2opt bare exact memetic --tenures 1 2 --seeds 2 --iterations 5 "
    "--time-limit 1 --setups-seed 1 --workers 1 --rows c --fresh --markdown d --csv e --plot f",
    "bench --as-given --dask tcp://127.0.0.1:8786",
    "fetch brandimarte",
]


def test_the_released_names_are_still_exported():
    released = {name.split(".")[1] for name in SIGNATURES if name.count(".") == 1}
    assert released | {"__version__"} <= set(fjsst.__all__)


@pytest.mark.parametrize("name", SIGNATURES)
def test_released_arguments_keep_their_names_places_and_defaults(name):
    target, released = pkgutil.resolve_name(name), SIGNATURES[name]
    if not released:
        assert issubclass(target, Exception)
        return
    parameters = inspect.signature(target).parameters
    positional = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    keyword_only, known = False, set()
    for place, entry in enumerate(released):
        if entry == "*":
            keyword_only = True
            continue
        argument, _, default = entry.lstrip("*").partition("=")
        known.add(argument)
        assert argument in parameters
        if not keyword_only and not entry.startswith("**"):
            assert positional[place] == argument
        if default and default != "...":
            assert repr(parameters[argument].default) == default
    added = [p for p in parameters.values() if p.name not in known]
    assert all(p.default is not p.empty or p.kind is p.VAR_POSITIONAL for p in added)


def test_objects_keep_their_documented_attributes():
    result = fjsst.solve(fjsst.load_sample("tiny"), "insa")
    schedule = result.schedule
    objects = {"instance": schedule.instance, "result": result, "schedule": schedule}
    for kind, found in (objects | {"block": schedule.blocks[0]}).items():
        assert not [name for name in ATTRIBUTES[kind].split() if not hasattr(found, name)]
    columns = ["job", "operation", "machine", "start", "end", "duration", "setup", "teardown"]
    assert list(schedule.to_frame().columns) == [*columns, "slack", "block", "role"]


def test_samples_and_seeds_give_the_released_instances():
    found = {name: fjsst.load_sample(name).fingerprint[:12] for name in SAMPLE_FINGERPRINTS}
    assert found == SAMPLE_FINGERPRINTS
    assert fjsst.generate().fingerprint[:12] == "37315acc14e6"
    assert fjsst.generate(**GENERATOR_ARGUMENTS).fingerprint[:12] == "ba279b0f59df"
    with_setups = fjsst.add_random_setups(fjsst.load_sample("tiny"), seed=1)
    assert with_setups.fingerprint[:12] == "43dfcc73418a"


@pytest.mark.parametrize("line", COMMAND_LINES)
def test_released_flags_are_accepted(line, monkeypatch):
    words = shlex.split(line)
    monkeypatch.setattr(f"fjsst.commands.{words[0]}.run", lambda arguments: 7)
    assert main(words) == 7
