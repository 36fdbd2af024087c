"""Compiling the kernels, or loading them from the cache, before any clock starts.

They come in stages, so that a search waits only for those that it calls. A stage is a function
that calls its kernels on a tiny shop.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from fjsst.kernels.jit import cache_folder
from fjsst.kernels.probe import probe
from fjsst.kernels.recording import NEIGHBOUR, record_neighbourhood
from fjsst.kernels.state import new_log
from fjsst.model import Instance, Job, Operation, Schedule
from fjsst.solvers.algorithms import Stage
from fjsst.solvers.bounds import lower_bound
from fjsst.solvers.bounds.windows import SECONDS_FOR_WINDOWS
from fjsst.solvers.construction import offer_insa, offer_quick_start
from fjsst.solvers.encoding import graph_of
from fjsst.solvers.forward import probe_moves
from fjsst.solvers.memetic.forward_plan import forward_plan_for
from fjsst.solvers.memetic.improvers import compile_method, methods_for
from fjsst.solvers.memetic.local_search import LocalSearch
from fjsst.solvers.memetic.makespan_breeder import compile_operators
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.task import BreedingTask
from fjsst.solvers.monitor import Monitor
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings
from fjsst.solvers.tabu import TabuSearch, run_tabu

_NICENESS = 10  # of the process that compiles: pages and the browser come first


def _tiny_run() -> Monitor:
    instance = Instance([Job([Operation({0: 1, 1: 2})])] * 3, machines=2)
    monitor = Monitor(instance, Settings("ts", iterations=1))
    offer_insa(monitor)
    return monitor


def _construction() -> None:
    monitor = _tiny_run()
    offer_quick_start(monitor)
    lower_bound(monitor.instance, effort=0)


def _bounds() -> None:
    lower_bound(_tiny_run().instance, effort=SECONDS_FOR_WINDOWS)


def _tabu() -> None:
    run_tabu(_tiny_run())


def _editing() -> None:
    monitor = _tiny_run()
    assert monitor.best is not None
    tabu = TabuSearch(monitor.shop, monitor.settings)
    tabu.start(monitor.best)
    record_neighbourhood(
        tabu.shop, tabu.graph, tabu.search, tabu.scratch, -1, new_log(NEIGHBOUR, 0)
    )
    no_moves = np.zeros(0, dtype=np.uint32)
    graph = graph_of(monitor.shop, monitor.best)
    probe(monitor.shop, graph, no_moves, no_moves, np.zeros(0, dtype=np.int64))


def _memetic() -> None:
    monitor = _tiny_run()
    assert monitor.best is not None
    compile_operators(monitor.shop, monitor.best)


def _tiny_forward_search() -> LocalSearch:
    monitor = Monitor(_tiny_run().instance, Settings(iterations=2, objective=("flow",)))
    offer_quick_start(monitor)
    assert monitor.best is not None
    phase = Phase(monitor, monitor.levels.first, monitor.settings.limits)
    search = LocalSearch(phase, forward_plan_for(phase))
    search.begin(BreedingTask(0, 2), np.random.default_rng(0))
    search.start(monitor.best)
    return search


def _forward() -> None:
    _tiny_forward_search().anneal(focus=1)


def _forward_probe() -> None:
    probe_moves(Schedule.from_sequences(_tiny_run().instance, [[0, 1, 2], []]), [], [], [])


def _forward_tabu() -> None:
    _tiny_forward_search().search_tabu(focus=1)


# In the order in which a newcomer needs them.
STAGES: dict[Stage, Callable[[], None]] = {
    "construction": _construction,
    "tabu": _tabu,
    "bounds": _bounds,
    "editing": _editing,
    "memetic": _memetic,
    "pruned tabu": partial(compile_method, "pruned tabu"),
    "forward": _forward,
    "forward tabu": _forward_tabu,
    "forward probe": _forward_probe,
    "block tabu": partial(compile_method, "block tabu"),
    "job order": partial(compile_method, "job order"),
    "tour": partial(compile_method, "tour"),
}

_locks = {stage: threading.Lock() for stage in STAGES}
_loaded: set[Stage] = set()
_awaited: dict[Stage, threading.Event] = {}  # from a child process, which is compiling them


def stages_for(instance: Instance, settings: Settings) -> tuple[Stage, ...]:
    """The stages whose kernels this search calls."""
    plain = settings.objective == DEFAULT_OBJECTIVE and not instance.planning_features
    return (
        *settings.info.stages,
        *(methods_for(instance) if "memetic" in settings.info.stages else ()),
        *(("bounds",) if settings.info.searches and settings.objective[0] == "makespan" else ()),
        *(() if plain or settings.info.from_paper else ("forward tabu",)),
    )


def kernels_ready(*stages: Stage) -> bool:
    """Whether these stages, or else all, can run with no compiling. Loading takes a moment."""
    return all(stage in _loaded or _is_cached(stage) for stage in stages or STAGES)


def compile_kernels(*stages: Stage) -> None:
    """Return once these stages, or else all, can run. Any thread may call this at any time."""
    for stage in stages or STAGES:
        if stage in _awaited:
            _awaited[stage].wait()
        with _locks[stage]:
            if stage not in _loaded:
                STAGES[stage]()
                _loaded.add(stage)
                if marker := _marker(stage):
                    with suppress(OSError):
                        marker.touch()


def compile_in_child() -> None:
    """Have a child process fill the cache, since compiling here would hold the GIL from pages.

    `compile_kernels` then waits for the child, and itself compiles whatever that failed to.
    """
    missing = [stage for stage in STAGES if not kernels_ready(stage) and stage not in _awaited]
    if missing and cache_folder() is not None:
        _awaited.update({stage: threading.Event() for stage in missing})
        threading.Thread(target=_follow_child, args=(missing,), daemon=True).start()


def _follow_child(stages: list[Stage]) -> None:
    program = f"from {__name__} import _work_as_child; _work_as_child({stages})"
    try:
        with subprocess.Popen(
            [sys.executable, "-P", "-c", program],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # a fault in a kernel shows when it is compiled here
        ) as child:
            assert child.stdout is not None
            for stage in stages:
                child.stdout.readline()
                _awaited[stage].set()
    except OSError:
        for stage in stages:
            _awaited[stage].set()


def _marker(stage: Stage) -> Path | None:
    """The file that says that a stage has been compiled into the cache."""
    folder = cache_folder()
    return folder and folder / f"{stage}.done"


def _is_cached(stage: Stage) -> bool:
    marker = _marker(stage)
    return marker is not None and marker.exists()


def _work_as_child(stages: list[Stage]) -> None:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    for stage in stages:
        compile_kernels(stage)
        print(stage, flush=True)  # this fails, and ends the child, once its parent is gone
