import importlib
import pickle
import sys
import threading
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict, replace

import pytest

import fjsst
from fjsst.experiments import Batch, cluster, engine, run_batch
from fjsst.experiments.cluster import open_cluster, unshared_cores
from fjsst.experiments.trial import run_trial
from fjsst.io import add_random_setups, load_sample
from fjsst.model import FjsstError, InputError, LimitError, MissingExtraError
from tests.mirror import closed_port

SHOPS = {name: load_sample(name) for name in ("slots-10x6", "long-setups-20x5")}
BATCH = Batch(SHOPS, tenures=(2, 6), seeds=2, iterations=200, seconds=None)


def untimed(rows):
    return [replace(row, seconds=0, cpu_seconds=0) for row in rows]


@pytest.fixture(scope="module")
def rows():
    return run_batch(BATCH)


def test_every_row_is_what_solve_gives(rows):
    switches = {
        "insa": {"algorithm": "insa"},
        "ts": {"algorithm": "ts"},
        "ts2opt": {"algorithm": "ts2opt"},
        "bare": {"algorithm": "ts", "interior_moves": False, "block_order": "none"},
    }
    assert len({(r.instance, r.algorithm, r.tenure, r.seed) for r in rows}) == 2 + 2 * 3 * 2 * 2
    for row in rows:
        options = {"iterations": 200, "tenure": row.tenure, "seed": row.seed}
        result = fjsst.solve(SHOPS[row.instance], **switches[row.algorithm], **options)
        assert (row.makespan, row.iterations) == (result.makespan, result.iterations)
        assert asdict(result.counts).items() <= asdict(row).items()


@pytest.mark.parametrize("how", ["stop", "ctrl-c"])
def test_an_interrupted_batch_resumes_and_repeats_nothing(rows, how):
    store, stop = {}, threading.Event()

    def progress(done, _):
        if done >= 5 and how == "ctrl-c":
            raise KeyboardInterrupt
        if done >= 5:
            stop.set()

    first = run_batch(BATCH, store, workers=2, progress=progress, stop=stop)
    assert 5 <= len(first) < BATCH.size
    resumed = run_batch(BATCH, store)
    assert untimed(resumed) == untimed(rows)
    assert all(store[row.key] is row for row in first)


def test_a_run_that_is_stopped_halfway_leaves_no_row():
    stop, store = threading.Event(), {}

    @contextmanager
    def turn():
        if len(store) == len(SHOPS):
            stop.set()
        yield

    endless = replace(BATCH, iterations=10**12)
    assert run_batch(endless, store, workers=1, stop=stop, turn=turn) == list(store.values())
    assert {row.algorithm for row in store.values()} == {"insa"}
    assert run_trial(endless.trials[-1], stop) is None


@pytest.mark.parametrize(
    "change",
    [
        {"iterations": 201},
        {"tenures": (3,)},
        {"algorithms": ("exact", "memetic")},
        {"iterations": None, "seconds": 1},
        {"cutoff": 5},
        {"instances": {name: add_random_setups(shop, seed=9) for name, shop in SHOPS.items()}},
    ],
)
def test_rows_of_other_instances_or_settings_are_not_taken(rows, change):
    taken = replace(BATCH, **change).rows_in({row.key: row for row in rows})
    bears_on_insa = change.keys() & {"instances", "cutoff"}
    assert [row.algorithm for row in taken] == ([] if bears_on_insa else ["insa"] * 2)


def test_more_seeds_build_on_the_rows_at_hand(rows):
    assert replace(BATCH, seeds=3).rows_in({row.key: row for row in rows}) == rows


def test_other_solver_code_shares_no_rows_and_no_work():
    trial = BATCH.trials[0]
    other = replace(trial, solver="other")
    assert other.key != trial.key
    with pytest.raises(FjsstError, match="another version"):
        run_trial(other)


def test_timed_runs_never_outnumber_the_cores(monkeypatch):
    under_way, company, lock = [], [], threading.Lock()
    four = threading.Barrier(4, timeout=30)

    def pretend(trial, stop, turn):
        with lock:
            under_way.append(trial.budget)
            company.append(list(under_way))
        if trial.budget is None:
            four.wait()  # the runs that are not timed do use all workers
        time.sleep(0.002)
        with lock:
            under_way.remove(trial.budget)

    monkeypatch.setattr(engine, "run_trial", pretend)
    batch = Batch(dict.fromkeys("abcd", SHOPS["slots-10x6"]), seeds=2)
    with ThreadPoolExecutor(8) as executor:
        run_batch(batch, executor=executor, workers=4, cores=2)
    assert len(company) == batch.size
    assert max(len(runs) for runs in company if "time" in runs) <= 2


def test_timed_rows_and_the_other_algorithms():
    batch = Batch(SHOPS, ["exact", "memetic"], seeds=1, iterations=300, seconds=0.02)
    for row in run_batch(batch)[2:]:
        timed = row.budget == "time"
        assert (row.iteration_limit, row.time_limit) == ((None, 0.02) if timed else (300, None))
        assert row.stop_reason == row.budget
        assert row.cpu_seconds <= row.seconds + 0.02


class Elsewhere(Executor):
    """Like a pool of processes, it takes only what can be pickled. It breaks after `most` runs."""

    def __init__(self, most):
        self.left = most

    def submit(self, *call):
        future, (function, *arguments) = Future(), pickle.loads(pickle.dumps(call))
        self.left -= 1
        if self.left < 0:
            future.set_exception(OSError("worker lost"))
        else:
            future.set_result(function(*arguments))
        return future


def test_a_failing_executor_loses_no_finished_row(rows):
    store = {}
    with pytest.raises(FjsstError, match="ts on slots-10x6 failed: worker lost"):
        run_batch(BATCH, store, Elsewhere(5), workers=4)
    assert untimed(BATCH.rows_in(store)) == untimed(rows[:5])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"instances": {}}, "at least one instance"),
        ({"algorithms": ["ts", "ts"]}, "given twice"),
        ({"algorithms": ["insa"]}, "INSA always runs"),
        ({"tenures": [-1]}, "tenure must be"),
        ({"seeds": 0}, "seeds must be"),
        ({"seconds": float("nan")}, "time limit"),
        ({"iterations": 0}, "iterations, a time, or both"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        replace(BATCH, **change)


def test_a_huge_batch_is_refused_before_it_is_listed():
    with pytest.raises(LimitError, match="over the limit"):
        replace(BATCH, seeds=10**12)


@pytest.fixture
def distributed(missing):
    try:
        import distributed
    except ImportError:
        missing('Dask is not installed: pip install ".[dask]"')
    return distributed


class Uninstalled:
    def __reduce__(self):
        return importlib.import_module, ("fjsst_is_not_installed_here",)


def test_a_dask_cluster_gives_the_same_rows(distributed, rows, tmp_path, monkeypatch):
    with distributed.LocalCluster(
        n_workers=0,
        threads_per_worker=2,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # where its health check listens
        local_directory=str(tmp_path),
    ) as local:
        address = local.scheduler_address
        with pytest.raises(InputError, match="has no workers"), open_cluster(address):
            pass
        local.scale(1)
        local.wait_for_workers(1)
        with monkeypatch.context() as patch:  # a function from a package that only the client has
            patch.setattr(cluster, "available_cores", Uninstalled())
            patch.setattr(distributed.Client, "run", lambda *_: {})
            with pytest.raises(InputError, match="on Dask's scheduler"), open_cluster(address):
                pass
        with open_cluster(address) as (executor, workers, cores):
            assert workers == 2
            there = run_batch(BATCH, executor=executor, workers=workers, cores=cores)
        assert local.workers[0].state.executed_count == BATCH.size
    assert untimed(there) == untimed(rows)


@pytest.mark.parametrize("form", ["tcp://127.0.0.1:{}", "bogus://127.0.0.1:{}", "127.0.0.1:x{}"])
def test_an_address_without_a_scheduler(distributed, monkeypatch, form):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    address = form.format(closed_port())
    with pytest.raises(InputError, match="No Dask scheduler answers"), open_cluster(address):
        pass


def test_without_dask_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    address = f"tcp://127.0.0.1:{closed_port()}"
    with pytest.raises(MissingExtraError, match="pip install distributed"), open_cluster(address):
        pass


def test_workers_on_one_host_share_its_cores():
    cores = {"tcp://a:1": 4, "tcp://a:2": 4, "tcp://b:1": 8}
    assert unshared_cores({"tcp://a:1": 2, "tcp://a:2": 2, "tcp://b:1": 8}, cores) == 12
    assert unshared_cores({"tcp://a:1": 4, "tcp://a:2": 4, "tcp://b:1": 8}, cores) == 4
