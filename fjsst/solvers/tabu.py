"""TS and TS_2OPT: the tabu kernel, driven in chunks."""

from dataclasses import fields

import numpy as np

from fjsst.kernels.arrays import NEVER, Flag, Shop, Solution, new_graph
from fjsst.kernels.graph import load
from fjsst.kernels.rng import new_rng
from fjsst.kernels.state import new_scratch, new_search
from fjsst.kernels.tabu import advance, begin
from fjsst.solvers.monitor import Monitor, Pacer
from fjsst.solvers.result import Counts
from fjsst.solvers.settings import BLOCK_ORDERS, Settings

WORK_WEIGHT = 5  # sixteenths of the added processing and setup time, in a move's score


class TabuSearch:
    """The arrays of one search, set up as `settings` say."""

    def __init__(self, shop: Shop, settings: Settings, halt: Flag | None = None) -> None:
        halt = np.zeros(1, dtype=np.uint8) if halt is None else halt
        self.shop = shop
        self.graph = new_graph(shop)
        self.search = new_search(shop, self.graph, settings.tenure, new_rng(settings.seed), halt)
        self.scratch = new_scratch(shop, self.graph)
        self.state = self.search.state[0]
        interior_moves, block_order = settings.switches
        self.state["interior_moves"] = interior_moves
        self.state["block_order"] = BLOCK_ORDERS.index(block_order)
        self.state["work_weight"] = WORK_WEIGHT
        self.state["patience"] = self.state["stretch"] = NEVER
        self.state["target"] = -1

    def start(self, solution: Solution) -> None:
        load(self.shop, self.graph, solution)
        begin(self.graph, self.search)

    def advance(self, iterations: int) -> None:
        advance(self.shop, self.graph, self.search, self.scratch, iterations)

    @property
    def iteration(self) -> int:
        return int(self.state["iteration"])

    @property
    def best_makespan(self) -> int:
        return int(self.state["best_makespan"])

    @property
    def finished(self) -> bool:
        return bool(self.state["finished"])

    @property
    def counts(self) -> Counts:
        return Counts(*(int(self.state[field.name]) for field in fields(Counts)))

    def take_improvements(self) -> list[list[int]]:
        """The iteration and makespan of each new best since the last call."""
        rows = self.search.improvements[: self.state["improvements"]].tolist()
        self.state["improvements"] = 0
        return rows


def run_tabu(monitor: Monitor) -> None:
    assert monitor.best is not None
    tabu, pacer = TabuSearch(monitor.shop, monitor.settings, monitor.halt), Pacer(monitor.turn)
    tabu.state["target"] = monitor.bound
    tabu.start(monitor.best)
    monitor.after_chunk(tabu.graph, tabu.search)
    while not monitor.done() and not tabu.finished:
        with pacer.chunk(monitor.iterations_left) as iterations:
            first, started = tabu.iteration, monitor.seconds
            tabu.advance(iterations)
            pace = (monitor.seconds - started) / max(tabu.iteration - first, 1)
        for iteration, makespan in tabu.take_improvements():
            monitor.note(makespan, iteration, started + pace * (iteration - first))
        monitor.iterations, monitor.counts = tabu.iteration, tabu.counts
        monitor.offer(tabu.search.best, tabu.best_makespan)
        monitor.after_chunk(tabu.graph, tabu.search)
