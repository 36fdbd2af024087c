"""Compiling the kernels, or loading them from the cache, before any clock starts."""

import threading

import numpy as np

from fjsst.kernels.probe import probe
from fjsst.model import Instance, Job, Operation
from fjsst.solvers.bounds import lower_bound
from fjsst.solvers.construction import offer_insa, offer_quick_start
from fjsst.solvers.encoding import graph_of
from fjsst.solvers.memetic.breeder import compile_operators
from fjsst.solvers.monitor import Monitor
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import run_tabu

_lock = threading.Lock()
_ready = threading.Event()


def kernels_ready() -> bool:
    return _ready.is_set()


def compile_kernels() -> None:
    """Return once every kernel can run. Any thread may call this, any number of times."""
    with _lock:
        if _ready.is_set():
            return
        instance = Instance([Job([Operation({0: 1, 1: 2})])] * 3, machines=2)
        monitor = Monitor(instance, Settings("ts", iterations=1))
        offer_insa(monitor)
        offer_quick_start(monitor)
        lower_bound(instance)
        assert monitor.best is not None
        run_tabu(monitor)
        no_moves = np.zeros(0, dtype=np.uint32)
        graph = graph_of(monitor.shop, monitor.best)
        probe(monitor.shop, graph, no_moves, no_moves, np.zeros(0, dtype=np.int64))
        compile_operators(monitor.shop, monitor.best)
        _ready.set()
