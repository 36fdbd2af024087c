"""Improving one schedule at one level, by tabu search or annealing on the forward kernel."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Solution
from fjsst.kernels.forward.anneal import PRICE, anneal_forward
from fjsst.kernels.forward.arrays import Goal, new_walk
from fjsst.kernels.forward.estimates import new_tails
from fjsst.kernels.forward.neighbourhood import CANDIDATE
from fjsst.kernels.forward.tabu import TabuMemory, TabuParams, search_tabu
from fjsst.kernels.rng import new_rng
from fjsst.solvers.forward import ForwardTimer
from fjsst.solvers.levels import BY_ENDS
from fjsst.solvers.memetic.forward_plan import ForwardPlan
from fjsst.solvers.memetic.goals import goal_for, units_of_terms
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.pool import Cost
from fjsst.solvers.memetic.task import BreedingTask
from fjsst.solvers.monitor import Pacer

_SHORTLIST = 6  # moves that an iteration may time: more correct more estimates, and take longer
_MAX_PATH_OPERATIONS = 20  # more give better but slower moves
_TABU_CELLS = 1 << 14  # fewer make more moves tabu by accident
_TENURES = 0.4, 1.2  # each child draws one, in multiples of the tenure in the settings
_EXCESS_WEIGHT = 10.0  # more keeps tabu search to the earlier levels, less lets it cross ridges
_TABU_SHARE = 0.9  # of the children; a short annealing reaches what is not on a critical path

_TEMPERATURES = 0.5, 0.04  # in a term's unit; a hotter start forgets more of the schedule given
_HEAT_OF_START = 0.3  # of the first, for a child or for a schedule that is good already
_COOLING_STAGES = 16


class LocalSearch:
    """One worker's timeline, and the best schedule of its present task."""

    def __init__(self, phase: Phase, plan: ForwardPlan) -> None:
        monitor = self._monitor = phase.monitor
        self._phase, self._plan, self.shop = phase, plan, phase.shop
        self.timer = ForwardTimer(self.shop, monitor.rules)
        self.walk = new_walk(self.shop, new_rng(0), monitor.halt)
        self._prices = np.zeros(len(self.timer.timeline.nodes), dtype=PRICE)
        self._memory = TabuMemory(
            np.zeros(_TABU_CELLS, dtype=np.int64),
            np.zeros(_SHORTLIST, dtype=CANDIDATE),
            np.zeros_like(self.shop.job_of),
        )
        self._units = units_of_terms(self.shop, monitor.rules)
        self._tabu_pacer, self._annealing_pacer = Pacer(monitor.turn), Pacer(monitor.turn)

    def begin(self, task: BreedingTask, rng: np.random.Generator) -> None:
        self._task, self._rng, self.used = task, rng, 0
        self._reported: Cost | None = None
        self.walk.rng[0], self.walk.progress["iteration"] = rng.integers(NEVER), 0
        self._memory.tabu_until[:] = 0

    def start(self, solution: Solution) -> None:
        """Make `solution` the best one so far."""
        self.walk.best_values[:] = self.timer.load(solution)
        self.walk.best.order[:], self.walk.best.machine[:] = self.timer.in_time_order()

    @property
    def cost(self) -> Cost:
        return self._monitor.cost_of(self.walk.best_values)

    @property
    def left(self) -> int:
        return self._task.iterations - self.used

    def count(self, iterations: int) -> None:
        """Report a chunk of work."""
        self.used += iterations
        is_new = self.cost != self._reported and self.timer.rules is self._monitor.rules
        self._reported = self.cost if is_new else self._reported
        self._phase.report(self._task.number, iterations, self.walk.best if is_new else None)

    def improve(self, focus: int) -> None:
        """Lower the level `focus` of the best schedule, and raise none before it."""
        levels, plan = self._phase.levels, self._plan
        term = levels[focus]
        if self._monitor.is_enough(self.walk.best_values, (term,)) or self._phase.over():
            return
        later_levels_wait = not self._monitor.is_enough(self.walk.best_values, levels[2:])
        if plan.polishing and focus == 1 and later_levels_wait:
            return
        self.timer.load(self.walk.best)
        if plan.polishing:
            self.anneal(focus, share=1 / (len(levels) - focus))
        elif term not in BY_ENDS or not plan.tabu_serves:
            self.anneal(focus, plan.annealing_iterations)
        elif self._task.parents is None or self._rng.random() < _TABU_SHARE:
            self.search_tabu(focus)
        else:
            self.anneal(focus, plan.patience)

    def search_reweighted(self, factors: NDArray[np.float64]) -> None:
        """Go on from what tabu search finds if the jobs' weights are multiplied by `factors`."""
        rules, jobs = self.timer.rules, self.timer.rules.jobs.copy()
        jobs["weight"] = np.rint(jobs["weight"] * factors)
        self.timer.rules = rules._replace(jobs=jobs)
        self.start(self.walk.best)
        self.search_tabu(focus=1)
        self.timer.rules = rules
        self.start(self.walk.best)

    def search_tabu(self, focus: int) -> None:
        timer, walk, tenure = self.timer, self.walk, self._monitor.settings.tenure
        goal = self._goal(focus, _EXCESS_WEIGHT)
        tails = new_tails(self.shop, timer.rules, goal)
        tenure = round(tenure * self._rng.uniform(*_TENURES))
        params = TabuParams(tenure, self._plan.patience, _MAX_PATH_OPERATIONS)
        walk.progress["best_iteration"] = walk.progress["iteration"]
        arguments = self.shop, timer.rules, timer.timeline, goal, walk, tails, self._memory, params
        while self._chunk(self._tabu_pacer, self.left, lambda n: search_tabu(*arguments, n)):
            pass

    def anneal(self, focus: int, most: int = NEVER, share: float = 1.0) -> None:
        """Cool in stages, in `most` iterations or this share of what is left, in time too."""
        timer, phase, task = self.timer, self._phase, self._task
        arguments = self.shop, timer.rules, timer.timeline, self._goal(focus, 0.0), self.walk
        hottest, coldest = _TEMPERATURES
        if task.parents is not None or task.start is not None:
            hottest *= _HEAT_OF_START
        first, started = self.used, phase.seconds
        iterations, seconds = min(math.ceil(self.left * share), most), math.inf
        if phase.by_clock and phase.time_limit is not None:
            seconds = (phase.time_limit - started) * share
        for stage, temperature in enumerate(np.geomspace(hottest, coldest, _COOLING_STAGES), 1):
            last = first + iterations * stage // _COOLING_STAGES
            deadline = started + seconds * stage / _COOLING_STAGES
            while self.used < last and phase.seconds < deadline:
                if not self._chunk(
                    self._annealing_pacer,
                    last - self.used,
                    lambda n, heat=temperature: anneal_forward(*arguments, self._prices, heat, n),  # type: ignore[misc]
                ):
                    return

    def _chunk(self, pacer: Pacer, most: int, advance: Callable[[int], None]) -> bool:
        """Run a kernel briefly, and return whether it should go on."""
        if most <= 0 or self._phase.over():
            return False
        first = int(self.walk.progress["iteration"])
        with pacer.chunk(most) as iterations:
            advance(iterations)
        done = int(self.walk.progress["iteration"]) - first
        self.count(done)
        return done == iterations

    def _goal(self, focus: int, excess_weight: float) -> Goal:
        values, enough = self.walk.best_values, self._monitor.enough
        return goal_for(self._phase.levels, focus, values, enough, self._units, excess_weight)
