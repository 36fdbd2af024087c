"""Breeding for the makespan, on the paper's kernel."""

from collections.abc import Iterator

import numpy as np

from fjsst.kernels.anneal import AnnealingParams, anneal
from fjsst.kernels.arrays import FORBIDDEN, NEVER, Shop, Solution, new_solution
from fjsst.kernels.crossover import cross_by_cut, cross_by_jobs
from fjsst.kernels.dispatch import DispatchRule, dispatch
from fjsst.kernels.graph import load
from fjsst.solvers.algorithms import Method
from fjsst.solvers.encoding import copy_of
from fjsst.solvers.memetic.evolution import evolve
from fjsst.solvers.memetic.improvers import IMPROVERS
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.plan import ITERATIONS_PER_SWEEP, Plan, plan_for
from fjsst.solvers.memetic.pool import Individual, placement_of
from fjsst.solvers.memetic.task import BreedingTask, Offspring, crossed
from fjsst.solvers.monitor import Pacer
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import TabuSearch

_WORK_IN_COST = 0.3  # of the mean machine load; more keeps schedules with room to spare in the pool
_COOLING_STAGES = 32
_WINDOW = 600  # operations that annealing works on at a time; a move costs in proportion


def breed_for_makespan(phase: Phase, method: Method, target: int, refining: bool) -> None:
    """Search `phase.shop`, until a makespan there is at most `target`."""
    limits = phase.iteration_limit, phase.time_limit
    plan = plan_for(phase.shop, method, limits, phase.monitor.settings.threads, refining)
    evolve(phase, plan.evolution, lambda: MakespanBreeder(phase, plan, target))


class MakespanBreeder:
    """The buffers of one worker."""

    def __init__(self, phase: Phase, plan: Plan, target: int) -> None:
        monitor = phase.monitor
        self._phase, self._plan, self._shop, self._target = phase, plan, phase.shop, target
        self._settings, self._turn = monitor.settings, monitor.turn
        settings = Settings("ts", tenure=monitor.settings.tenure)
        self._tabu = TabuSearch(self._shop, settings, monitor.halt, target)
        self._improver = IMPROVERS[plan.method](self._tabu, plan.patience)
        self._nodes = self._tabu.graph.nodes[: len(self._shop.job_of)]
        self._improving_pacer, self._annealing_pacer = Pacer(monitor.turn), Pacer(monitor.turn, 1)
        self._reported = NEVER

    def run(self, task: BreedingTask) -> Offspring:
        tabu, search = self._tabu, self._tabu.search
        rng = np.random.default_rng((self._settings.seed, task.number))
        search.rng[0] = rng.integers(NEVER)
        used, self._reported = 0, NEVER
        if task.parents is not None:
            tabu.start(crossed(self._shop, task.parents, rng, search.rng))
        elif task.start is not None:
            tabu.start(task.start)
        else:
            with self._turn():
                tabu.start(self._dispatched(rng))
            for iterations in self._annealing(task, rng):
                used += self._report(task, iterations)
            tabu.start(copy_of(search.best))
        self._improver.begin(rng, from_scratch=task.parents is None and task.start is None)
        while used < task.iterations and not tabu.finished and not self._phase.over():
            with self._improving_pacer.chunk(task.iterations - used) as iterations:
                first = tabu.iteration
                self._improver.advance(iterations)
            used += self._report(task, tabu.iteration - first)
        used += self._report(task, 0 if used else 1)
        return Offspring(self._individual(), used, self._phase.is_outdone(tabu.best_makespan))

    def _report(self, task: BreedingTask, iterations: int) -> int:
        makespan = self._tabu.best_makespan
        is_new = makespan < self._reported and not self._phase.is_outdone(makespan)
        self._reported = makespan
        self._phase.report(task.number, iterations, self._tabu.search.best if is_new else None)
        return iterations

    def _dispatched(self, rng: np.random.Generator) -> Solution:
        # A small sample gives variety; that matters only where the pool has time to use it.
        sample_size = int(rng.choice([8, 32, 512])) if self._plan.evolution.pool_size > 8 else 512
        rule = DispatchRule(sample_size, rng.uniform(0.7, 2.0), rng.uniform(0.03, 0.2))
        search, solution = self._tabu.search, new_solution(self._shop)
        dispatch(self._shop, self._tabu.graph, search.rng, rule, search.halt, solution)
        return solution

    def _annealing(self, task: BreedingTask, rng: np.random.Generator) -> Iterator[int]:
        """Cool in stages, giving the iterations that each chunk counts for."""
        phase, plan, tabu, nodes = self._phase, self._plan, self._tabu, self._nodes
        sweeps = min(plan.sweeps, task.iterations // ITERATIONS_PER_SWEEP)
        # Temperatures scale with the times in the schedule; saving work matters in a crowded shop.
        setups = nodes["setup_in"] % FORBIDDEN
        unit = max(0.5 * nodes["duration"].mean() + 2 * setups.mean(), 1e-3)
        weight = float(np.clip(0.4 * plan.crowding, 0.25, 1.5) * rng.uniform(0.7, 1.3))
        coldest = 0.08 * max(weight, 0.5)
        # With few sweeps there is no time to recover from much heat.
        hottest = max((0.55 + 0.35 * weight) * min(1, sweeps / 500) ** 0.5, coldest)
        started, done, stages = phase.seconds, 0, min(_COOLING_STAGES, sweeps)
        for stage, temperature in enumerate(np.geomspace(hottest, coldest, stages), start=1):
            params = AnnealingParams(unit * temperature, weight, 1.5 * weight, _WINDOW)
            last, deadline = sweeps * stage // stages, np.inf
            if plan.annealing_seconds is not None:
                last, deadline = NEVER, started + plan.annealing_seconds * stage / stages
            while done < last and phase.seconds < deadline:
                if phase.over() or tabu.best_makespan <= self._target:
                    return
                most = last - done if plan.annealing_seconds is None else sweeps // stages // 4 + 1
                with self._annealing_pacer.chunk(most) as count:
                    anneal(self._shop, tabu.graph, tabu.search, tabu.scratch, count, params)
                done += count
                yield count * ITERATIONS_PER_SWEEP

    def _individual(self) -> Individual:
        best, nodes = self._tabu.search.best, self._nodes
        makespan = load(self._shop, self._tabu.graph, best)
        work = int(nodes["duration"].sum() + nodes["setup_in"].sum())
        moments = nodes["end"] - nodes["remaining"]
        order = best.order[np.argsort(moments[best.order], kind="stable")]
        cost = makespan + _WORK_IN_COST * work / self._shop.machines
        return Individual((cost,), Solution(order, best.machine.copy()), placement_of(nodes))


def compile_operators(shop: Shop, solution: Solution) -> None:
    """Call each kernel that any breeder may use."""
    tabu, child = TabuSearch(shop, Settings("ts")), new_solution(shop)
    cross_by_jobs(shop, solution, solution, tabu.search.rng, tabu.graph.stack, child)
    cross_by_cut(solution, solution, 0, 1, tabu.graph.stack, child)
    anneal(shop, tabu.graph, tabu.search, tabu.scratch, 0, AnnealingParams(1.0, 1.0, 1.0, 1))
