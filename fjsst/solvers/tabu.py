"""TS and TS_2OPT: the tabu kernel, driven in chunks."""

from dataclasses import fields

import numpy as np

from fjsst.kernels.arrays import FORBIDDEN, Flag, Shop, Solution, new_graph, new_record
from fjsst.kernels.graph import load
from fjsst.kernels.rng import new_rng
from fjsst.kernels.state import PARAMS, new_scratch, new_search
from fjsst.kernels.tabu import advance, begin
from fjsst.solvers.monitor import Monitor, Pacer
from fjsst.solvers.result import Counts
from fjsst.solvers.settings import BLOCK_ORDERS, Settings

# Sixteenths of the added processing and setup time that count in a move's score. More steers
# toward schedules with room to spare, less toward what is shortest now.
WORK_WEIGHT = 5


class TabuSearch:
    """The arrays of one search, set up as `settings` say. It ends at the makespan `target`."""

    def __init__(
        self, shop: Shop, settings: Settings, halt: Flag | None = None, target: int = -1
    ) -> None:
        halt = np.zeros(1, dtype=np.uint8) if halt is None else halt
        self.shop = shop
        self.graph = new_graph(shop)
        interior_moves, block_order = settings.switches
        params = new_record(
            PARAMS,
            tenure=settings.tenure,
            interior_moves=interior_moves,
            block_order=BLOCK_ORDERS.index(block_order),
            work_weight=WORK_WEIGHT,
            target=target,
        )
        self.search = new_search(shop, self.graph, params, new_rng(settings.seed), halt)
        self.scratch = new_scratch(shop, self.graph)

    def start(self, solution: Solution) -> None:
        load(self.shop, self.graph, solution)
        begin(self.graph, self.search)

    def advance(self, iterations: int) -> None:
        advance(self.shop, self.graph, self.search, self.scratch, iterations)

    @property
    def iteration(self) -> int:
        return int(self.search.progress["iteration"])

    @property
    def makespan(self) -> int:
        return int(self.search.progress["makespan"])

    @property
    def best_makespan(self) -> int:
        return int(self.search.progress["best_makespan"])

    @property
    def finished(self) -> bool:
        return bool(self.search.progress["finished"])

    @property
    def counts(self) -> Counts:
        return Counts(*(int(self.search.counts[field.name]) for field in fields(Counts)))


def run_tabu(monitor: Monitor) -> None:
    assert monitor.best is not None
    tabu = TabuSearch(monitor.shop, monitor.settings, monitor.halt, monitor.bound)
    pacer = Pacer(monitor.turn)
    tabu.start(monitor.best)
    monitor.after_chunk(tabu.graph, tabu.search)
    while not monitor.done() and not tabu.finished:
        with pacer.chunk(monitor.iterations_left) as iterations:
            first, started = tabu.iteration, monitor.seconds
            tabu.advance(iterations)
            pace = (monitor.seconds - started) / max(tabu.iteration - first, 1)
        for iteration, makespan in tabu.search.improvements.take().tolist():
            if makespan < FORBIDDEN or monitor.instance.forbidden_table is None:
                monitor.note(makespan, iteration, started + pace * (iteration - first))
        monitor.iterations, monitor.counts = tabu.iteration, tabu.counts
        monitor.offer(tabu.search.best)
        monitor.after_chunk(tabu.graph, tabu.search)
