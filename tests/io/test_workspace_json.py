import json
import random
from contextlib import suppress
from pathlib import Path

import pytest

import fjsst
from fjsst import InputError, Settings, violations
from fjsst.io import File, instance_json, workspace_json
from fjsst.io.workspace_json import SavedWorkspace, View
from tests.comparing import awkward_shop, other_plan, plan, shop

DATA = Path(__file__).parent / "data"
VERSION_1 = (DATA / "workspace-v1.json").read_text(encoding="utf-8")


def loaded(text):
    return workspace_json.load(File("w.json", text.encode()))


def test_all_that_is_saved_comes_back():
    instance = awkward_shop()
    saved = SavedWorkspace(
        instance,
        {"=1+1": fjsst.solve(instance, "ts2opt", iterations=30), "<b>x": other_plan(instance)},
        Settings("ts", time_limit=1.5, tenure=9, seed=3),
        View("=1+1", ("<b>x", "=1+1"), 0, 3, (-0.04, 7.123456789)),
        {"sample": "tiny"},
    )
    text = workspace_json.dumps(saved)
    assert loaded(text) == saved
    assert workspace_json.load(File("w.json", text.encode("utf-16"))) == saved


def test_version_2_still_opens():
    saved = workspace_json.load(DATA / "workspace-v2.json")
    before, after = saved.schedules.values()
    assert saved.instance.extensions == (
        "weights",
        "operations' own setups",
        "locks",
        "shifts",
        "downtime",
        "waits",
        "transport times",
    )
    assert (before.instance.downtime, after.instance.frozen.now) == ((), 3)
    assert (before.makespan, after.makespan) == (7, 26)
    assert violations(before) == violations(after) == []
    assert saved.settings.objective == ("tardiness", "setup")


def test_version_1_still_opens():
    saved = workspace_json.load(DATA / "workspace-v1.json")
    assert saved.instance == shop()
    assert list(saved.schedules) == ["TS", "By hand", "Clash"]
    run, by_hand, clash = saved.schedules.values()
    assert (run.schedule, run.iterations, run.counts.scored) == (plan(shop()), 50, 120)
    assert by_hand == other_plan(shop())
    assert [violation.kind for violation in violations(clash)] == ["overlap"]
    assert saved.settings == Settings("ts", iterations=50, tenure=6, seed=2)
    assert saved.view == View("By hand", ("By hand", "TS"), 1, 2, (1, 8.5))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version": 1', '"format_version": 99', "version 99.*Upgrade"),
        ('"name": "Clash"', '"name": "TS"', r"at schedules\[2\]: The name 'TS' is .* used twice"),
        ('"Mill": 2', '"Mill": 9', "The run 'TS' no longer fits the instance"),
        ('"tenure": 6', '"tenure": -6', "at settings: The tenure"),
        ('"machine": 1', '"machine": 5', r"at schedules\[0\], at operations\[2\]"),
        (VERSION_1[900:], "", "not valid JSON"),
        (VERSION_1, instance_json.dumps(shop()), "not a saved workspace"),
        (VERSION_1, "job,operation", "not a saved workspace"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(old, new, message):
    with pytest.raises(InputError, match=f"w.json.*{message}"):
        loaded(VERSION_1.replace(old, new, 1))


def test_a_view_of_what_is_gone_is_dropped():
    document = json.loads(VERSION_1)
    del document["schedules"][1]
    document["view"] |= {"job": 7, "window": [5, 1]}
    assert loaded(json.dumps(document)).view == View(None, ("TS",), None, 2, None)


def places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def test_any_value_may_be_damaged_and_only_our_error_is_raised():
    rng, document, tried, accepted = random.Random(0), json.loads(VERSION_1), 0, 0
    wrong = [None, True, -1, 10**400, 0.123456789, float("nan"), "", "x", [], [[]], {}, {"a": []}]
    for holder, key in list(places(document)):
        right = holder[key]
        for value in rng.sample(wrong, 4):
            holder[key], tried = value, tried + 1
            with suppress(InputError):
                workspace_json.dumps(loaded(json.dumps(document)))
                accepted += 1
        holder[key] = right
    assert accepted < tried / 2
