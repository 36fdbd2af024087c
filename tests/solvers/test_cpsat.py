import threading

import pytest

from fjsst import LimitError, MissingExtraError, load_sample, solve
from fjsst.solvers import cpsat
from tests.reference import optimum, random_instance, random_schedule


@pytest.fixture
def installed(missing):
    if not cpsat.cpsat_available():
        missing("OR-Tools is not installed")


@pytest.mark.usefixtures("installed")
@pytest.mark.parametrize("seed", range(60))
def test_cpsat_proves_the_brute_force_optimum(seed):
    instance = random_instance(seed, jobs=3, steps=3)
    result = solve(instance, "cpsat", time_limit=600, workers=1, start=random_schedule(instance, 0))
    assert result.makespan == result.lower_bound == optimum(instance)
    assert result.stop_reason == "optimal"


@pytest.mark.usefixtures("installed")
def test_cpsat_can_be_stopped_and_is_no_worse_than_its_hint():
    instance, stop = load_sample("slots-10x6"), threading.Event()
    hint = solve(instance, iterations=5_000).schedule
    result = solve(
        instance,
        "cpsat",
        time_limit=3_600,
        start=hint,
        stop=stop,
        progress=lambda progress: progress.seconds > 0.3 and stop.set(),
    )
    assert result.makespan <= hint.makespan


@pytest.mark.usefixtures("installed")
def test_a_model_too_large_is_refused():
    with pytest.raises(LimitError, match="memetic"):
        solve(load_sample("large-100x20"), "cpsat")


def test_without_or_tools_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(cpsat, "cpsat_available", lambda: False)
    with pytest.raises(MissingExtraError, match="pip install ortools"):
        solve(load_sample("tiny"), "cpsat")
