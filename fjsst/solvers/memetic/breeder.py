"""One worker's job: make a schedule, or cross two, and improve it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsst.kernels.anneal import AnnealingParams, anneal
from fjsst.kernels.arrays import NEVER, Shop, Solution, new_solution
from fjsst.kernels.crossover import cross_by_cut, cross_by_jobs
from fjsst.kernels.dispatch import DispatchRule, dispatch
from fjsst.kernels.graph import load
from fjsst.kernels.pruned_tabu import PruningParams, advance_pruned
from fjsst.model.limits import MAX_MACHINES
from fjsst.solvers.encoding import copy_of
from fjsst.solvers.memetic.plan import ITERATIONS_PER_SWEEP, Plan
from fjsst.solvers.memetic.pool import Member
from fjsst.solvers.monitor import Monitor, Pacer
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import TabuSearch

_WORK_WEIGHTS = 3, 7  # each child draws one, and a tenure up to that of the settings
_STRETCH = 48  # critical operations scored in an iteration, at most
_WORK_IN_COST = 0.3  # of the mean machine load
_COOLING_STAGES = 32
_WINDOW = 600  # operations that annealing works on at a time


class Task(NamedTuple):
    """Its outcome depends on these fields alone, not on the worker or the moment."""

    number: int
    iterations: int  # at most
    parents: tuple[Solution, Solution] | None = None
    start: Solution | None = None  # with neither this nor parents, it founds a new line


class Outcome(NamedTuple):
    child: Member
    makespan: int
    iterations: int


class Breeder:
    """The buffers of one worker."""

    def __init__(self, monitor: Monitor, plan: Plan) -> None:
        self._monitor, self._plan, self._shop = monitor, plan, monitor.shop
        settings = Settings("ts", tenure=monitor.settings.tenure)
        self._tabu = TabuSearch(self._shop, settings, monitor.halt, monitor.bound)
        self._pruning = PruningParams(_STRETCH, plan.patience)
        self._nodes = self._tabu.graph.nodes[: len(self._shop.job_of)]
        self._child = new_solution(self._shop)
        self._tabu_pacer, self._annealing_pacer = Pacer(monitor.turn), Pacer(monitor.turn, 1)

    def run(self, task: Task) -> Outcome | None:
        """None if the search is over. What the task had found by then is with the monitor."""
        monitor, tabu = self._monitor, self._tabu
        if monitor.halted():
            return None
        rng = np.random.default_rng((monitor.settings.seed, task.number))
        tabu.search.rng[0] = rng.integers(NEVER)
        tenure = monitor.settings.tenure
        tabu.search.params["tenure"] = rng.integers((tenure + 3) // 4, tenure, endpoint=True)
        tabu.search.params["work_weight"] = rng.integers(*_WORK_WEIGHTS, endpoint=True)
        used = 0
        if task.parents is not None:
            tabu.start(self._crossed(*task.parents, rng))
        elif task.start is not None:
            tabu.start(task.start)
        else:
            with monitor.turn():
                tabu.start(self._dispatched(rng))
            for iterations in self._annealing(task, rng):
                used += self._report(task, iterations)
            tabu.start(copy_of(tabu.search.best))
        while used < task.iterations and not tabu.finished and not monitor.halted():
            with self._tabu_pacer.chunk(task.iterations - used) as iterations:
                first = tabu.iteration
                advance_pruned(
                    self._shop, tabu.graph, tabu.search, tabu.scratch, iterations, self._pruning
                )
            used += self._report(task, tabu.iteration - first)
        # Every task costs something, so that an iteration limit is reached even if none can move.
        used += self._report(task, 0 if used else 1)
        return None if monitor.halted() else Outcome(self._member(), tabu.best_makespan, used)

    def _report(self, task: Task, iterations: int) -> int:
        self._monitor.count(iterations)
        self._monitor.offer(self._tabu.search.best, self._tabu.best_makespan, task.number)
        return iterations

    def _dispatched(self, rng: np.random.Generator) -> Solution:
        # A small sample gives variety; that matters only where the pool has time to use it.
        sample = int(rng.choice([8, 32, 512])) if self._plan.pool_size > 8 else 512
        rule = DispatchRule(sample, rng.uniform(0.7, 2.0), rng.uniform(0.03, 0.2))
        search = self._tabu.search
        dispatch(self._shop, self._tabu.graph, search.rng, rule, search.halt, self._child)
        return self._child

    def _crossed(self, mother: Solution, father: Solution, rng: np.random.Generator) -> Solution:
        child, scratch, n = self._child, self._tabu.graph.stack, len(self._nodes)
        if rng.integers(2):
            cross_by_jobs(self._shop, mother, father, self._tabu.search.rng, scratch, child)
        else:
            cut = int(n * rng.uniform(0.2, 0.8))
            low, high = (0, cut) if rng.integers(2) else (cut, n)
            cross_by_cut(mother, father, low, high, scratch, child)
        return child

    def _annealing(self, task: Task, rng: np.random.Generator) -> Iterator[int]:
        """Cool in stages, giving the iterations that each chunk counts for."""
        monitor, plan, tabu, nodes = self._monitor, self._plan, self._tabu, self._nodes
        sweeps = min(plan.sweeps, task.iterations // ITERATIONS_PER_SWEEP)
        # Temperatures scale with the times in the schedule; saving work matters in a crowded shop.
        unit = max(0.5 * nodes["duration"].mean() + 2 * nodes["setup_in"].mean(), 1e-3)
        weight = float(np.clip(0.4 * plan.crowding, 0.25, 1.5) * rng.uniform(0.7, 1.3))
        coldest = 0.08 * max(weight, 0.5)
        # With few sweeps there is no time to recover from much heat.
        hottest = max((0.55 + 0.35 * weight) * min(1, sweeps / 500) ** 0.5, coldest)
        started, done, stages = monitor.seconds, 0, min(_COOLING_STAGES, sweeps)
        for stage, temperature in enumerate(np.geomspace(hottest, coldest, stages), start=1):
            heat = AnnealingParams(unit * temperature, weight, 1.5 * weight, _WINDOW)
            last, deadline = sweeps * stage // stages, np.inf
            if plan.annealing_seconds is not None:
                last, deadline = NEVER, started + plan.annealing_seconds * stage / stages
            while done < last and monitor.seconds < deadline:
                if monitor.halted() or tabu.best_makespan <= monitor.bound:
                    return
                most = last - done if plan.annealing_seconds is None else sweeps // stages // 4 + 1
                with self._annealing_pacer.chunk(most) as count:
                    anneal(self._shop, tabu.graph, tabu.search, tabu.scratch, count, heat)
                done += count
                yield count * ITERATIONS_PER_SWEEP

    def _member(self) -> Member:
        best, nodes = self._tabu.search.best, self._nodes
        makespan = load(self._shop, self._tabu.graph, best)
        work = int(nodes["duration"].sum() + nodes["setup_in"].sum())
        moments = nodes["end"] - nodes["remaining"]
        order = best.order[np.argsort(moments[best.order], kind="stable")]
        return Member(
            makespan + _WORK_IN_COST * work / self._shop.machines,
            Solution(order, best.machine.copy()),
            nodes["machine_prev"] * np.uint32(MAX_MACHINES) + nodes["machine"],
        )


def compile_operators(shop: Shop, solution: Solution) -> None:
    """Call each kernel that only a breeder uses."""
    tabu, child = TabuSearch(shop, Settings("ts")), new_solution(shop)
    cross_by_jobs(shop, solution, solution, tabu.search.rng, tabu.graph.stack, child)
    cross_by_cut(solution, solution, 0, 1, tabu.graph.stack, child)
    advance_pruned(shop, tabu.graph, tabu.search, tabu.scratch, 0, PruningParams(1, 1))
    anneal(shop, tabu.graph, tabu.search, tabu.scratch, 0, AnnealingParams(1.0, 1.0, 1.0, 1))
