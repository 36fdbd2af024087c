import threading
from contextlib import contextmanager

import pytest

import fjsst
from fjsst import InputError, Instance, Job, Operation, Setups, load_sample, lower_bound, solve
from tests.reference import optimum, random_instance, random_schedule

SEARCHES = ["ts", "ts2opt", "memetic"]


@pytest.fixture(scope="module")
def shop():
    return load_sample("long-setups-20x5")


@pytest.mark.parametrize("seed", range(150))
def test_memetic_reaches_and_the_bound_never_passes_a_brute_force_optimum(seed):
    instance = (
        random_instance(seed, jobs=4, steps=2) if seed % 2 else random_instance(seed, 3, 3, 3)
    )
    best = optimum(instance)
    assert lower_bound(instance) <= best
    result = solve(instance, iterations=8_000, workers=1)
    assert result.makespan == best


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_tabu_search_reaches_brute_force_optima(algorithm):
    # One start and one neighbourhood cannot reach them all: see docs/method.md.
    instances = [
        fjsst.generate(jobs=3, machines=3, min_operations=2, max_operations=3, seed=seed)
        for seed in range(20)
    ]
    reached = [solve(i, algorithm, iterations=3_000).makespan == optimum(i) for i in instances]
    assert all(reached)


def test_the_bound_counts_setups():
    jobs = [Job([Operation({0: 5})] * 2)] * 3
    setups = Setups([[0, 4, 4], [4, 0, 4], [4, 4, 0]], initial=[1] * 3, teardown=[2] * 3)
    instance = Instance(jobs, 1, setups)
    assert optimum(instance) == 41
    assert 30 + 2 * 4 <= lower_bound(instance) <= 41


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_search_ends_at_the_bound(algorithm):
    instance = Instance([Job([Operation({0: 3, 1: 3})])] * 4, 2)
    result = solve(instance, algorithm, time_limit=3_600)
    assert (result.makespan, result.stop_reason, result.quality) == (6, "optimal", "proven optimal")


@pytest.mark.parametrize(
    ("algorithm", "workers"), [("ts", 1), ("ts2opt", 1), ("memetic", 1), ("memetic", 3)]
)
def test_an_iteration_limit_is_exact_and_repeatable(shop, algorithm, workers):
    first, again, other = (
        solve(shop, algorithm, iterations=30_000, seed=seed, workers=workers) for seed in (1, 1, 2)
    )
    assert first.schedule == again.schedule != other.schedule
    assert (first.iterations, first.stop_reason) == (30_000, "iterations")
    makespans = [point.makespan for point in first.history]
    assert makespans == sorted(set(makespans), reverse=True)
    assert makespans[-1] == first.makespan < solve(shop, "insa").makespan


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_time_limit_alone_sets_no_iteration_limit(shop, algorithm):
    result = solve(shop, algorithm, time_limit=0.05)
    assert result.settings.limits == (None, 0.05)
    assert result.stop_reason == "time"


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("how", ["event", "ctrl-c"])
def test_stopping_keeps_the_best(shop, algorithm, how):
    stop, seen = threading.Event(), []

    def watch(progress):
        if progress.iterations and not seen:
            seen.append(progress.makespan)
            if how == "ctrl-c":
                raise KeyboardInterrupt
            stop.set()

    result = solve(shop, algorithm, time_limit=3_600, progress=watch, stop=stop)
    assert result.stop_reason == "stopped"
    assert result.makespan <= seen[0]


@pytest.mark.parametrize("algorithm", ["insa", *SEARCHES])
def test_no_time_at_all_still_gives_a_schedule(algorithm):
    result = solve(load_sample("large-100x20"), algorithm, time_limit=0)
    assert result.stop_reason == "time"
    assert not fjsst.violations(result.schedule)


def test_an_error_in_the_callback_ends_the_search(shop):
    threads = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError):
        solve(shop, time_limit=3_600, progress=lambda progress: 1 / 0)
    assert set(threading.enumerate()) <= threads


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_search_goes_on_from_a_given_schedule(shop, algorithm):
    start = random_schedule(shop, 0)
    assert solve(shop, algorithm, iterations=0, start=start).schedule == start
    good = solve(shop, iterations=20_000).schedule
    assert solve(shop, algorithm, iterations=50, start=good).makespan <= good.makespan
    with pytest.raises(InputError, match="another instance"):
        solve(load_sample("tiny"), algorithm, start=start)


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_work_is_done_in_turns(shop, algorithm):
    turns = []

    @contextmanager
    def turn():
        turns.append(threading.current_thread())
        yield

    settings = fjsst.Settings(algorithm, iterations=3_000)
    assert (
        fjsst.solvers.run(shop, settings, turn=turn).schedule
        == solve(shop, algorithm, iterations=3_000).schedule
    )
    assert len(turns) > 2


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_the_largest_times_do_not_overflow(algorithm):
    small = random_instance(5).replace(setups=None)
    factor = 10**14 // small.horizon_ticks
    jobs = [
        Job(
            [Operation({m: t * factor for m, t in op.durations.items()}) for op in job.operations],
            release=job.release * factor,
        )
        for job in small.jobs
    ]
    results = [solve(i, algorithm, iterations=5_000) for i in (small, small.replace(jobs=jobs))]
    assert results[1].makespan == results[0].makespan * factor


def test_results_are_in_the_users_units():
    instance = Instance([Job([Operation({0: 0.1})]), Job([Operation({0: 0.2})])], 1)
    assert solve(instance).makespan == 0.3


@pytest.mark.parametrize(
    "settings",
    [
        {"algorithm": "genetic"},
        {"iterations": -1},
        {"iterations": 2.5},
        {"time_limit": float("nan")},
        {"tenure": 10**9},
        {"seed": -1},
        {"workers": 0},
        {"block_order": "3opt"},
    ],
)
def test_bad_settings_are_refused(shop, settings):
    with pytest.raises(InputError, match="must be"):
        solve(shop, **settings)


def test_every_public_name_exists():
    assert all(getattr(fjsst, name) for name in fjsst.__all__)
