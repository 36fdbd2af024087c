"""The dearer bounds in a run: reported always, and steering only where nothing must repeat."""

import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from fjsst import Instance, Job, Operation, Settings, load_sample, lower_bound, solve
from fjsst.solvers import run
from fjsst.solvers.bounds import beside_search
from fjsst.solvers.bounds.bound import PAUSE


@pytest.fixture(scope="module")
def crowded():
    """The quick bound is 25 and the optimum 30, which the preemptive bound proves."""
    hurried = [Job([Operation({0: 5}), Operation({m: 10})], release=10) for m in (1, 2)]
    return Instance([Job([Operation({0: 1})]), *hurried], ["Saw", "Mill", "Drill"])


@pytest.mark.parametrize("algorithm", ["insa", "ts", "ts2opt", "memetic"])
def test_a_repeatable_search_reports_the_bound_but_keeps_its_course(crowded, algorithm):
    settings = Settings(algorithm, iterations=2_000, workers=1)
    alone, result = run(crowded, settings, tighten=False), run(crowded, settings)
    assert (alone.lower_bound, result.lower_bound, result.optimal) == (25, 30, True)
    assert result.bound_note == "The lower bound comes from the work of Saw."
    assert (result.schedule, result.iterations, result.stop_reason) == (
        alone.schedule,
        alone.iterations,
        alone.stop_reason,
    )


def test_a_timed_memetic_search_ends_at_a_dearer_bound(crowded):
    assert solve(crowded, time_limit=3_600, workers=1).stop_reason == "optimal"


def test_a_run_has_the_bound_of_its_first_objective():
    shop = load_sample("due-dates")
    result = solve(shop, objective=["flow", "makespan"], iterations=100, workers=1)
    assert lower_bound(shop, "makespan", effort=0) < result.lower_bound <= result.value
    assert result.lower_bound == lower_bound(shop, "flow", effort=0)


@pytest.mark.parametrize("time_limit", [None, 0.2])
def test_stop_or_the_time_limit_ends_the_wait_for_a_bound(crowded, monkeypatch, time_limit):
    stop, bounding = threading.Event(), threading.Event()

    def endless(*_):
        while True:
            bounding.set()
            yield PAUSE

    def progress(search):
        if time_limit is None and bounding.is_set() and search.iterations == 100:
            stop.set()

    monkeypatch.setattr(beside_search, "dearer_bounds", endless)
    result = solve(
        crowded, "ts", iterations=100, time_limit=time_limit, stop=stop, progress=progress
    )
    assert result.lower_bound <= 25 < result.makespan


def test_a_wide_gap_is_laid_to_the_bound(crowded):
    result = solve(crowded, "insa")
    near, far = replace(result, lower_bound=29), replace(result, lower_bound=25)
    assert near.quality == "at most 3.5% above the optimum"
    assert far.quality == "20.0% above a rough lower bound"
    assert "may lie well above" in far.bound_note
    assert "may lie well above" not in near.bound_note


def test_the_opening_search_tightens_its_bound_without_scipy():
    program = """
import sys, fjsst
shop = fjsst.load_sample("workshop")
assert fjsst.solve(shop, "ts2opt").lower_bound > 1.1 * fjsst.lower_bound(shop, effort=0)
assert "scipy.optimize" not in sys.modules
"""
    solve(load_sample("tiny"), "ts2opt")  # compiling would import it
    subprocess.run([sys.executable, "-c", program], check=True)
