"""The host's cap on time ends INSA too, and what is cut short never passes for INSA's schedule."""

import pytest

from fjsst import FjsstError, generate, load_sample, solve
from fjsst.experiments import Batch, run_batch
from fjsst.ui.runtime.host import MAX_SECONDS_VARIABLE
from tests.ui.driving import settled, visit

AT_ONCE = 1e-6
LARGE = {"g_jobs": 101, "g_min_operations": 5, "g_max_operations": 5, "g_max_setup": 0}


@pytest.fixture(autouse=True)
def cap(monkeypatch):
    monkeypatch.setenv(MAX_SECONDS_VARIABLE, str(AT_ONCE))


def test_solve_says_that_insa_was_cut_short_and_compares_nothing_with_it():
    app = settled(visit(algorithm="insa", **LARGE))
    assert app.session_state["workspace"].current.result.stop_reason == "time"
    assert any("dispatching rule" in caption.value for caption in app.caption)
    assert {metric.label: metric.value for metric in app.metric}["Improvement over INSA"] == "–"


@pytest.mark.parametrize("link", [LARGE | {"step": 3}, {"step": 7}], ids=["INSA", "its searches"])
def test_a_lesson_ends_at_the_cap(link):
    (error,) = visit("pages/2_Learn.py", **link).error
    assert "longer than the host allows" in error.value


def test_an_experiment_takes_no_unfinished_insa_for_its_baseline():
    batch = Batch({"large": generate(jobs=101, min_operations=5)}, seeds=1, cutoff=AT_ONCE)
    with pytest.raises(FjsstError, match="insa on large failed: It needs more than"):
        run_batch(batch, workers=1)


def test_an_insa_that_is_not_cut_short_keeps_its_course():
    shop = load_sample("flexible-20x15")
    result = solve(shop, "insa", time_limit=AT_ONCE)
    assert (result.schedule, result.stop_reason) == (solve(shop, "insa").schedule, "finished")
