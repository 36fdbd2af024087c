import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from fjsst import InputError, Settings, generate, load_sample, solve
from fjsst.io import GeneratorSettings
from fjsst.ui.runtime import host
from fjsst.ui.runtime.host import Caps, FairGate, ResultCache
from fjsst.ui.session import links
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import MAX_INSTANCES, MAX_SCHEDULES, OPENING_SETTINGS, Workspace
from tests.ui.driving import until


@pytest.mark.parametrize(
    "source",
    [
        Source(sample="tiny", setups_seed=0),
        Source(generator=GeneratorSettings()),
        Source(generator=GeneratorSettings(jobs=3, flexibility=1.5, per_machine=False)),
    ],
)
@pytest.mark.parametrize(
    "settings",
    [
        OPENING_SETTINGS,
        Settings("ts2opt", time_limit=0.5, block_order="none", interior_moves=False),
        Settings("memetic", iterations=5, tenure=0, seed=3, workers=2),
    ],
)
def test_a_link_round_trips(source, settings):
    query = links.query_for(source, settings)
    assert (links.source_from(query), links.settings_from(query)) == (source, settings)


def test_the_list_of_schedules_is_bounded_and_keeps_edits_longest():
    workspace = Workspace()
    result = solve(workspace.instance, "insa")
    workspace.add("Edit", result.schedule)
    for seconds in range(MAX_SCHEDULES + 5):
        workspace.add("Run", result.schedule, replace(result, seconds=seconds))
    assert len(workspace.entries) == MAX_SCHEDULES
    assert workspace.entries[0].name == "Edit"
    assert workspace.current.result.seconds == MAX_SCHEDULES + 4
    workspace.remove(workspace.current.name)
    assert workspace.current == workspace.entries[-1]


@pytest.mark.parametrize("edited", [False, True])
def test_an_instance_keeps_its_list_until_it_is_long_unused_and_edits_longer(edited):
    workspace = Workspace()
    first = workspace.instance
    result = solve(first, "insa")
    workspace.add("Mine", result.schedule, None if edited else result)
    for others, kept in ((MAX_INSTANCES - 1, 1), (MAX_INSTANCES, int(edited))):
        for seed in range(others):
            workspace.load(generate(seed=seed))
            assert not workspace.entries
        workspace.load(first)
        assert len(workspace.entries) == kept


def test_a_refused_source_changes_nothing():
    workspace = Workspace()
    with pytest.raises(InputError):
        workspace.open(Source(sample="nothing"))
    assert (workspace.instance, workspace.chosen) == (load_sample("workshop"), False)


def test_visitors_take_turns_however_many_threads_each_has():
    gate, order, threads = FairGate(1), [], []

    def work(owner):
        with gate.turn(owner):
            order.append(owner)

    with gate.turn("holder"):
        for owner in "aaabbc":
            threads.append(threading.Thread(target=work, args=(owner,)))
            threads[-1].start()
            until(lambda: gate.waiting == len(threads))
        assert not order
    for thread in threads:
        thread.join()
    assert "".join(order) == "abcaba"


def test_a_search_waiting_for_cpsat_can_be_stopped():
    stop, settings = threading.Event(), Settings("cpsat")
    with host.admission(settings, threading.Event()):
        waiter = threading.Thread(target=lambda: host.admission(settings, stop).__enter__())
        waiter.start()
        waiter.join(0.1)
        assert waiter.is_alive()
        stop.set()
        waiter.join()


def test_caps_tighten_and_never_loosen():
    caps = Caps(seconds=5, workers=2)
    assert caps.applied_to(Settings("ts")).limits == (20_000, 5)
    assert caps.applied_to(Settings("insa")).limits == (None, 5)
    assert caps.applied_to(Settings("ts", time_limit=1)).limits == (None, 1)
    assert caps.applied_to(Settings("memetic", time_limit=99, workers=8)).limits == (None, 5)
    assert caps.applied_to(Settings("memetic", workers=8)).threads == 2
    assert caps.applied_to(Settings("memetic", workers=1)).threads == 1


def test_the_result_cache_is_bounded_by_count_and_by_size():
    result = solve(load_sample("tiny"), "insa")
    cache = ResultCache(most_results=2)
    for key in "abc":
        cache.put(key, result)
    assert [cache.get(key) for key in "abc"] == [None, result, result]
    small = ResultCache(most_bytes=1_000)
    small.put("a", result)
    assert small.get("a") is None


def test_the_first_chart_does_not_wait_for_pandas():
    check = "import sys, fjsst.ui.pages.solve; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
