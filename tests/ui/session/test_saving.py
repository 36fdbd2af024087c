from dataclasses import replace

import pytest

import fjsst
from fjsst import InputError, Settings
from fjsst.io import File, workspace_json
from fjsst.ui.pages.compare.schedule_list import rename
from fjsst.ui.pages.compare.selection import bring_in, compared_names
from fjsst.ui.session.saving import restore, snapshot
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import MAX_SCHEDULES, Workspace
from tests.comparing import other_plan, plan, shop


def holding(*names):
    workspace = Workspace()
    workspace.load(shop())
    for name in names:
        workspace.add(name, plan(shop()))
    return workspace


def saved(workspace):
    text = workspace_json.dumps(snapshot(workspace))
    return workspace_json.load(File("w.json", text.encode()))


@pytest.mark.parametrize("source", [Source(), Source(sample="tiny", setups_seed=4)])
def test_a_new_visitor_gets_all_of_it_back(source):
    before, after = holding(), Workspace()
    before.open(source)
    before.settings = Settings("ts", iterations=9, seed=5)
    for algorithm in ("insa", "ts"):
        result = fjsst.solve(before.instance, algorithm, iterations=9)
        before.add(algorithm, result.schedule, result)
    schedule_list = before.schedule_list
    schedule_list.shown, schedule_list.compared, schedule_list.job, schedule_list.operation = (
        "insa",
        ["ts", "insa"],
        1,
        2,
    )
    restore(after, saved(before))
    assert (after.instance, after.source) == (before.instance, source)
    assert (after.settings, after.schedule_list) == (before.settings, before.schedule_list)


@pytest.mark.parametrize("origin", [{"sample": "tiny"}, {"sample": "gone"}, {"g_jobs": "x"}])
def test_the_saved_instance_wins_over_its_origin(origin):
    workspace = Workspace()
    restore(workspace, replace(saved(holding("A")), origin=origin))
    assert (workspace.instance, workspace.source) == (shop(), Source())


def test_opening_keeps_what_was_in_hand():
    workspace = holding("A")
    workspace.add("B", other_plan(shop()))
    restore(workspace, saved(holding("A", "B")))
    assert list(workspace.schedule_list.entries) == ["A", "B", "B (2)"]
    assert workspace.schedule_list.entries["B (2)"].schedule == other_plan(shop())


def test_a_file_that_would_push_out_edits_is_refused():
    workspace = holding(*map(str, range(MAX_SCHEDULES)))
    workspace.open(Source(sample="tiny"))
    with pytest.raises(InputError, match="Remove some"):
        restore(workspace, saved(holding("A")))
    assert workspace.source.sample == "tiny"
    assert len(workspace.schedule_list_of(shop()).entries) == MAX_SCHEDULES


def test_a_newcomer_to_a_full_comparison_replaces_the_last():
    workspace = holding(*"ABCDEF")
    assert compared_names(workspace) == list("CDEF")
    bring_in(workspace, "A", beside="F")
    assert compared_names(workspace) == list("CDFA")


def test_renaming():
    workspace = holding("A", "B")
    workspace.schedule_list.compared = ["B", "A"]
    rename(workspace, "B", " Plan ")
    assert (list(workspace.schedule_list.entries), workspace.current.name) == (
        ["A", "Plan"],
        "Plan",
    )
    assert compared_names(workspace) == ["Plan", "A"]
    for taken in ("A", " "):
        with pytest.raises(InputError):
            rename(workspace, "Plan", taken)
