"""Whatever the child process does, the search ends, keeps its schedule and leaves nobody behind."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest

import fjsst
from fjsst import load_sample, solve
from fjsst.solvers.cpsat import process, search
from fjsst.solvers.cpsat.messages import READY
from tests.enumeration import best_values
from tests.reference import random_schedule

LOADED = f"import os, time; os.write(1, {READY!r}); "
# No __main__ guard. It prints a line once CP-SAT has improved on the start.
SCRIPT = """
import signal, fjsst
from tests.reference import random_schedule
signal.signal(signal.SIGINT, signal.default_int_handler)
shop, told = fjsst.load_sample("long-setups-20x5"), []
def tell(progress):
    if len(progress.history) > 1 and not told:
        told.append(print("searching", flush=True))
start = random_schedule(shop, 0)
result = fjsst.solve(shop, "cpsat", time_limit=3600, workers=1, start=start, progress=tell)
print(result.stop_reason, result.makespan < start.makespan)
"""


def children():
    return {child for child in psutil.Process().children() if child.name().startswith("python")}


@pytest.fixture(autouse=True)
def nobody_left_behind():
    before = children()
    yield
    assert children() <= before


@pytest.fixture(scope="module")
def start():
    """Its request is larger than a pipe's buffer, so sending it to a hung child blocks."""
    return random_schedule(load_sample("families-50x10"), 0)


def test_a_proof_comes_back_from_the_child():
    shop = load_sample("teaching")
    result = solve(shop, "cpsat", time_limit=600, workers=1, start=random_schedule(shop, 0))
    assert result.stop_reason == "optimal"
    assert result.makespan == result.lower_bound == solve(shop, iterations=20_000).makespan


@pytest.mark.parametrize("program", ["import time; time.sleep(3600)", LOADED + "time.sleep(3600)"])
def test_a_hung_child_is_ended_by_the_time_limit_or_by_stop(monkeypatch, start, program):
    monkeypatch.setattr(process, "_PROGRAM", program)
    monkeypatch.setattr(search, "_UNCOUNTED_SECONDS", 0.1)
    result = solve(start.instance, "cpsat", time_limit=0.2, start=start)
    assert (result.stop_reason, result.schedule) == ("time", start)

    stop, before = threading.Event(), children()
    result = solve(
        start.instance,
        "cpsat",
        time_limit=3_600,
        start=start,
        stop=stop,
        progress=lambda _: children() - before and stop.set(),
    )
    assert (result.stop_reason, result.schedule) == ("stopped", start)


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("import a_broken_ortools", "No module named 'a_broken_ortools'"),
        (LOADED + "os._exit(3)", "ended with status 3"),
        (LOADED + "os.write(1, b'\\x80\\x04\\x95'); os.kill(os.getpid(), 9)", "its process ended"),
    ],
)
def test_a_crash_is_reported_and_the_schedule_kept(monkeypatch, caplog, start, program, cause):
    monkeypatch.setattr(process, "_PROGRAM", program)
    result = solve(start.instance, "cpsat", time_limit=3_600, start=start)
    assert (result.stop_reason, result.schedule) == ("failed", start)
    assert cause in caplog.text


def test_a_child_that_cannot_be_started(monkeypatch, caplog, start, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    assert solve(start.instance, "cpsat", time_limit=3_600, start=start).stop_reason == "failed"
    assert "could not be started" in caplog.text


@pytest.fixture
def searching(tmp_path):
    """A script in the middle of a search, and its child."""
    (tmp_path / "script.py").write_text(SCRIPT)
    roots = [Path(fjsst.__file__).parents[1], Path(__file__).parents[3]]
    with subprocess.Popen(
        [sys.executable, "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, roots))},
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as script:
        try:
            assert script.stdout.readline() == "searching\n"
            yield script, psutil.Process(script.pid).children()[0]
        finally:
            script.kill()


@pytest.mark.skipif(sys.platform == "win32", reason="signals a process group")
def test_ctrl_c_keeps_what_the_child_found(searching):
    script, child = searching
    os.killpg(script.pid, signal.SIGINT)  # as a terminal does
    assert script.stdout.read() == "stopped True\n"
    assert not child.is_running()


def test_a_child_does_not_outlive_a_killed_parent(searching):
    script, child = searching
    script.kill()
    # Where nothing reaps orphans, it stays listed as a zombie.
    for _ in range(600):
        if not psutil.wait_procs([child], 0.1)[1] or child.status() == psutil.STATUS_ZOMBIE:
            return
    child.kill()
    pytest.fail("The child is still running.")


def test_a_list_of_objectives_is_proven_when_planning_again():
    shop = fjsst.generate(jobs=3, machines=2, min_operations=2, max_operations=2, seed=1)
    shop = shop.replace(downtime=[fjsst.Downtime(12, 16)])
    request = {"objective": ["flow", "setup"], "start": random_schedule(shop, 0), "now": 5}
    result = solve(shop, "cpsat", time_limit=600, workers=1, **request)
    found = result.schedule.objectives
    assert (found["flow"], found["setup"]) == best_values(
        result.schedule.instance, ["flow", "setup"]
    )
    assert (result.stop_reason, result.lower_bound) == ("optimal", found["flow"])


def test_it_proves_that_every_order_is_forbidden():
    setups = fjsst.Setups([[0, 1], [1, 0]], forbidden=[[False, True], [True, False]])
    shop = fjsst.Instance([fjsst.Job([fjsst.Operation({0: 1})])] * 2, 1, setups)
    with pytest.raises(fjsst.InputError, match="proved that every schedule makes a forbidden"):
        solve(shop, "cpsat", time_limit=600, workers=2)
