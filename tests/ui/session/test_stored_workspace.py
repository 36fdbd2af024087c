import json

import pytest

from fjsst import FjsstError, Schedule, generate, load_sample, solve
from fjsst.explain.named_schedule import NamedSchedule
from fjsst.ui.session import stored_workspace
from fjsst.ui.session.source import Source
from fjsst.ui.session.stored_workspace import PartWriter, read_into, worth_storing
from fjsst.ui.session.workspace import MAX_INSTANCES, Workspace


def add_insa(workspace):
    result = solve(workspace.instance, "insa")
    workspace.add("INSA", result.schedule, result)
    workspace.schedule_list.compared = ["INSA"]
    return result.schedule


@pytest.fixture
def worked():
    workspace = Workspace()
    workspace.load(generate(jobs=3))
    add_insa(workspace)
    workspace.open(Source(sample="tiny", setups_seed=1))
    add_insa(workspace)
    workspace.schedule_list.what_if = solve(workspace.instance, "ts", iterations=9).schedule
    return workspace


def read(stored):
    workspace = Workspace()
    assert read_into(workspace, stored.contents["index"], stored.new_parts)
    return workspace


def test_every_instance_comes_back_with_its_schedules_and_its_edit(worked):
    back = read(PartWriter().write(worked, None))
    assert (back.instance, back.source, back.own) == (worked.instance, worked.source, worked.own)
    assert back.schedule_lists == worked.schedule_lists


def test_what_an_address_brings_back_is_not_stored():
    workspace = Workspace()
    schedule = add_insa(workspace)
    assert not worth_storing(workspace)
    workspace.schedule_list.what_if = schedule
    assert worth_storing(workspace)


def test_a_part_is_written_once_and_a_search_keeps_its_best(worked):
    writer = PartWriter()
    first = writer.write(worked, None)
    worked.schedule_list.operation = 2
    assert not writer.write(worked, None).new_parts
    best = Schedule.from_sequences(worked.instance, worked.current.schedule.sequences)
    last = writer.write(worked, NamedSchedule("TS, unfinished", best))
    assert len(last.new_parts) == 1
    back = read(last._replace(new_parts=first.new_parts | last.new_parts))
    assert (back.current.name, back.current.schedule) == ("TS, unfinished", best)
    assert back.schedule_list.operation == 2


def test_an_instance_too_large_is_left_out_and_the_rest_is_kept(worked, monkeypatch):
    monkeypatch.setattr(stored_workspace, "MAX_STORED_BYTES", 50_000)
    small = worked.instance
    worked.load(load_sample("large-100x20"))
    stored = PartWriter().write(worked, None)
    assert stored.too_large
    assert read(stored).instance == small


@pytest.mark.parametrize(
    "damage",
    [
        lambda index, parts: (None, parts),
        lambda index, parts: ("[", parts),
        lambda index, parts: (index, None),
        lambda index, parts: (index, dict(list(parts.items())[:-1])),
        lambda index, parts: (index, dict.fromkeys(parts, parts["0"])),
        lambda index, parts: (index, {k: v.replace('"end":', '"end":1') for k, v in parts.items()}),
        lambda index, parts: (index.replace('"format_version": 1', '"format_version": 99'), parts),
        lambda index, parts: (
            json.dumps({"files": json.loads(index)["files"] * MAX_INSTANCES}),
            parts,
        ),
    ],
)
def test_damaged_storage_is_refused_and_changes_nothing(worked, damage):
    stored, workspace = PartWriter().write(worked, None), Workspace()
    with pytest.raises(FjsstError):
        read_into(workspace, *damage(stored.contents["index"], stored.new_parts))
    assert list(workspace.schedule_lists) == [load_sample("workshop")]
