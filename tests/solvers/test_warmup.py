import subprocess
import sys
import threading

import pytest

from fjsst import Settings, generate, load_sample, solve
from fjsst.solvers import construction, stand_in, warmup
from fjsst.solvers.interpreter import interpreted
from tests.browser.harness import PATIENCE_SECONDS

# Numba adds a signature to a kernel whenever it compiles it, or loads it from the cache.
NOTHING_COMPILES_ON_THE_CLOCK = """
import gc, numba, fjsst
from fjsst.solvers import driver, warmup

def compiled():
    kernels = (k for k in gc.get_objects() if isinstance(k, numba.core.dispatcher.Dispatcher))
    return {(k.__name__, signature) for k in kernels for signature in k.signatures}

def on_the_clock(*arguments, run=driver.run_monitored):
    before = compiled()
    result = run(*arguments)
    assert compiled() == before, compiled() - before
    return result

driver.run_monitored = on_the_clock
shop = fjsst.load_sample("flexible-20x15")
for algorithm, unneeded in (("insa", "advance"), ("ts2opt", "anneal"), ("memetic", "probe")):
    fjsst.solve(shop, algorithm, iterations=50_000, workers=1)
    assert unneeded not in dict(compiled())
fjsst.solve(fjsst.load_sample("week"), objective="tardiness,setup", iterations=5_000, workers=1)
for machines, setup, needed in ((1, 9, "advance_tour"), (3, 0, "advance_job_order")):
    assert needed not in dict(compiled())
    times = [[(5 * job + 3 * m) % 7 + 1 for m in range(machines)] for job in range(9)]
    jobs = [fjsst.Job([fjsst.Operation({m: t}) for m, t in enumerate(row)]) for row in times]
    shop = fjsst.Instance(jobs, machines)
    fjsst.solve(fjsst.add_random_setups(shop) if setup else shop, iterations=5_000, workers=1)
    assert needed in dict(compiled())
"""


def test_a_search_waits_for_the_kernels_that_it_calls_and_for_no_others():
    warmup.compile_kernels()
    subprocess.run([sys.executable, "-c", NOTHING_COMPILES_ON_THE_CLOCK], check=True)


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """Warm-up starts afresh. Its stages only note that they ran."""
    ran = []
    stages = {stage: lambda stage=stage: ran.append(stage) for stage in warmup.STAGES}
    monkeypatch.setattr(warmup, "STAGES", stages)
    monkeypatch.setattr(warmup, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(warmup, "_loaded", set())
    monkeypatch.setattr(warmup, "_awaited", {})
    return ran


def test_a_later_launch_knows_which_stages_are_in_the_cache(empty_cache):
    assert not warmup.kernels_ready("tabu")
    warmup.compile_kernels("tabu")
    warmup._loaded.clear()
    assert warmup.kernels_ready("tabu")
    assert not warmup.kernels_ready()


def test_a_stage_is_taken_as_soon_as_the_child_has_compiled_it(empty_cache, monkeypatch):
    children, start = [], subprocess.Popen

    def stalling_child(_, **options):
        program = "print(flush=True); input()"
        options["stdin"] = subprocess.PIPE
        children.append(start([sys.executable, "-c", program], **options))
        return children[0]

    monkeypatch.setattr(subprocess, "Popen", stalling_child)
    warmup.compile_in_child()
    second = threading.Thread(target=warmup.compile_kernels, args=("tabu",), daemon=True)
    second.start()
    warmup.compile_kernels("construction")
    assert empty_cache == ["construction"]
    children[0].kill()  # what it leaves undone is compiled here
    second.join(PATIENCE_SECONDS)
    assert empty_cache == ["construction", "tabu"]


def test_a_child_that_cannot_start_is_done_without(empty_cache, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    warmup.compile_in_child()
    warmup.compile_kernels()
    assert empty_cache == list(warmup.STAGES)


SHOPS = [
    load_sample("teaching"),
    load_sample("workshop"),
    *(
        generate(jobs=4, machines=3, min_duration=0, max_duration=4, teardowns=True, seed=seed)
        for seed in range(10)
    ),
]


@pytest.mark.filterwarnings("error")  # such as of an overflow that machine code would not have
def test_plain_python_gives_insas_very_schedule(monkeypatch):
    compiled = [solve(shop, "insa") for shop in SHOPS]
    monkeypatch.setattr(stand_in, "kernels_ready", lambda stage: False)
    monkeypatch.setattr(construction, "at_once", lambda kernel, shop: interpreted(kernel))
    for shop, expected in zip(SHOPS, compiled, strict=True):
        result = stand_in.stand_in(shop, Settings("insa"))
        assert result.schedule == expected.schedule
        assert 0 < result.lower_bound <= expected.lower_bound
    assert stand_in.stand_in(SHOPS[0], Settings("ts")) is None
    assert stand_in.stand_in(load_sample("flexible-20x15"), Settings("insa")) is None
