"""Breeding for any objective under any planning rules, on the forward kernel."""

import numpy as np

from fjsst.kernels.arrays import NEVER, Solution
from fjsst.solvers.encoding import copy_of
from fjsst.solvers.memetic.evolution import evolve
from fjsst.solvers.memetic.forward_plan import ForwardPlan, forward_plan_for, polish_plan_for
from fjsst.solvers.memetic.local_search import LocalSearch
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.pool import Cost, Individual, placement_of
from fjsst.solvers.memetic.task import BreedingTask, Offspring, crossed
from fjsst.solvers.priority_rules import PriorityDispatcher

_MOST_FACTOR = 4  # on a job's weight; the limit on weighted times leaves room for this
_RULE_STEP = 0.2  # of each parameter's range, between one rule and the next that is tried


def breed_forward(phase: Phase) -> None:
    plan = forward_plan_for(phase)
    evolve(phase, plan.evolution, lambda: ForwardBreeder(phase, plan))


def polish(phase: Phase) -> None:
    plan = polish_plan_for(phase)
    evolve(phase, plan.evolution, lambda: ForwardBreeder(phase, plan))


class ForwardBreeder:
    """The buffers of one worker."""

    def __init__(self, phase: Phase, plan: ForwardPlan) -> None:
        self._phase, self._plan, self._monitor = phase, plan, phase.monitor
        self._search = LocalSearch(phase, plan)

    def run(self, task: BreedingTask) -> Offspring:
        """Improve a schedule level by level, for as long as it is as good as the pool's best."""
        search, levels = self._search, self._phase.levels
        rng = np.random.default_rng((self._monitor.settings.seed, task.number, len(levels)))
        search.begin(task, rng)
        if task.parents is not None:
            search.start(self._child(task.parents, rng))
        elif task.start is not None:
            search.start(task.start)
        else:
            search.start(self._dispatched(rng))
            if rng.random() < self._plan.reweighted_share:
                factors = rng.lognormal(size=len(search.shop.release))
                search.search_reweighted(np.minimum(factors, _MOST_FACTOR))
        for focus in range(len(levels)):
            if task.incumbent is not None and search.cost[:focus] > task.incumbent[:focus]:
                break
            search.improve(focus)
        search.count(0 if search.used else 1)
        search.timer.load(search.walk.best)
        nodes = search.timer.timeline.nodes[: len(search.shop.job_of)]
        individual = Individual(search.cost, search.timer.in_time_order(), placement_of(nodes))
        return Offspring(individual, search.used)

    def _child(self, parents: tuple[Solution, Solution], rng: np.random.Generator) -> Solution:
        if rng.random() >= self._plan.crossover_share:
            return self._with_job_shifted(copy_of(parents[0]), rng)
        return crossed(self._search.shop, parents, rng, self._search.walk.rng)

    def _dispatched(self, rng: np.random.Generator) -> Solution:
        """The best schedule of several priority rules, each near the best rule so far."""
        search, monitor = self._search, self._monitor
        dispatcher = PriorityDispatcher(search.timer, self._phase.levels, monitor.halt)
        least: Cost = (NEVER,)
        best, best_rule = None, rng.random(dispatcher.PARAMETERS)
        for _ in range(self._plan.rules_tried):
            rule = np.clip(best_rule + rng.normal(0, _RULE_STEP, len(best_rule)), 0, 1)
            with monitor.turn():
                solution = dispatcher.dispatch(rule, search.walk.rng)
                search.start(solution)
            search.count(min(dispatcher.iterations, search.left))
            if search.cost < least:
                best, least, best_rule = solution, search.cost, rule
            if not search.left or self._phase.over():
                break
        assert best is not None
        return best

    def _with_job_shifted(self, solution: Solution, rng: np.random.Generator) -> Solution:
        """All of a job earlier or later, which moves of single operations seldom bring about."""
        shop, frozen = self._search.shop, len(self._search.timer.rules.frozen)
        free = solution.order[frozen:]
        of_job = shop.job_of[free] == rng.integers(len(shop.release))
        ranks = np.arange(len(free)) + of_job * rng.uniform(-1, 1) * len(free)
        free[:] = free[np.argsort(ranks, kind="stable")]
        return solution
