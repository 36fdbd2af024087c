"""Whole memetic runs: how they plan their budget, that they repeat, and how good they get."""

from statistics import mean

import pytest

import fjsst
from fjsst.solvers.encoding import shop_of
from fjsst.solvers.memetic import makespan_breeder
from fjsst.solvers.memetic.plan import ITERATIONS_PER_SWEEP, plan_for


def generated(operations):
    return fjsst.generate(
        jobs=operations // 10, machines=10, min_operations=10, max_operations=10, flexibility=3
    )


def plan(operations, limits, workers=2):
    return plan_for(shop_of(generated(operations)), "pruned tabu", limits, workers, refining=False)


@pytest.mark.parametrize("workers", [1, 2, 7, 64])
def test_the_pool_grows_with_the_budget_and_keeps_all_workers_busy(workers):
    sizes = [plan(100, (10**power, None), workers).evolution.pool_size for power in range(10)]
    assert sizes == sorted(sizes)
    assert all(size % workers == 0 for size in sizes)
    assert 2 <= sizes[0] < 2 + workers
    assert 60 <= sizes[-1] < 60 + workers


def test_only_a_large_shop_is_annealed_and_within_the_budget():
    assert plan(100, (10**6, None)).sweeps == 0
    counted, timed = plan(1_000, (10**6, None)), plan(1_000, (None, 10.0))
    assert 0.5e6 < counted.sweeps * ITERATIONS_PER_SWEEP * counted.evolution.pool_size < 1e6
    assert counted.annealing_seconds is None
    assert 5 < timed.annealing_seconds * timed.evolution.pool_size / 2 < 10


@pytest.mark.parametrize("workers", [1, 3])
def test_a_run_that_anneals_repeats_however_it_is_cut_into_chunks(workers, monkeypatch):
    calls, anneal = [], makespan_breeder.anneal
    monkeypatch.setattr(makespan_breeder, "anneal", lambda *given: calls.append(anneal(*given)))
    shop, limits = generated(700), {"iterations": 20_000, "workers": workers}
    first = fjsst.solve(shop, **limits)
    monkeypatch.setattr("fjsst.solvers.monitor.CHUNK_SECONDS", 1e-4)
    assert calls
    assert fjsst.solve(shop, **limits).schedule == first.schedule
    assert fjsst.solve(shop, seed=1, **limits).schedule != first.schedule


@pytest.mark.parametrize(
    ("sample", "algorithm", "objective", "floor"),
    [
        ("long-setups-20x5", "ts", "makespan", 532),
        ("long-setups-20x5", "ts2opt", "makespan", 537),
        ("long-setups-20x5", "memetic", "makespan", 529),
        ("due-dates", "memetic", "tardiness", 1_570),
        ("long-setups-20x5", "memetic", "flow", 7_490),
        ("long-setups-20x5", "memetic", "setup", 726),
    ],
)
def test_quality_after_so_many_iterations(sample, algorithm, objective, floor):
    # Each floor is about 2% above what was measured, so that a mere change of course passes.
    shop = fjsst.load_sample(sample)
    limits = {"iterations": 20_000, "workers": 1, "objective": objective}
    assert (
        mean(fjsst.solve(shop, algorithm, seed=seed, **limits).value for seed in range(3)) <= floor
    )
