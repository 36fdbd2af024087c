"""Improving one schedule at one level, by tabu search or annealing on the forward kernel."""

import math
from collections.abc import Callable

import numpy as np

from fjsst.kernels.arrays import FORBIDDEN, NEVER, Solution
from fjsst.kernels.forward.anneal import PRICE, anneal
from fjsst.kernels.forward.arrays import (
    DISTANCE,
    FLOW,
    FORBIDDEN_CHANGES,
    LATE,
    MACHINE_ENDS,
    MAKESPAN,
    SETUP,
    TARDINESS,
    TERMS,
    WORK,
    Goal,
    new_walk,
)
from fjsst.kernels.forward.estimates import new_tails
from fjsst.kernels.forward.neighbourhood import CANDIDATE
from fjsst.kernels.forward.tabu import TabuMemory, TabuParams, search_tabu
from fjsst.kernels.rng import new_rng
from fjsst.solvers.forward import ForwardTimer
from fjsst.solvers.memetic.forward_plan import ForwardPlan
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.pool import Cost
from fjsst.solvers.memetic.task import Task
from fjsst.solvers.monitor import Pacer

_BY_ENDS = (MAKESPAN, TARDINESS, LATE, FLOW)  # the terms that tabu search can serve
_SHORTLIST = 3
_MAX_PATH_OPERATIONS = 48
_TABU_CELLS = 1 << 14
_TENURES = 1, 3  # each child draws one, in multiples of the tenure in the settings

# Weights beside that of the term in focus, each in its own unit.
_EARLIER_LEVELS = 10.0  # in tabu search: more keep to them better, and cross fewer ridges
_LATER_LEVELS = 0.02  # more lead toward ties that are better, and away from the term in focus
_GUIDES = {  # terms that lead over the plateaus of another
    MAKESPAN: {WORK: 0.3, MACHINE_ENDS: 0.3},
    TARDINESS: {WORK: 0.3},
    LATE: {TARDINESS: 0.1, WORK: 0.1},
    FLOW: {WORK: 0.3},
}
_TEMPERATURES = 1.0, 0.05  # in those units; a hotter start forgets more of the schedule given
_HEAT_OF_START = 0.3  # the same factor for a child, or for a schedule that is good already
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
        self._units = self._units_of_terms()
        self._tabu_pacer, self._annealing_pacer = Pacer(monitor.turn), Pacer(monitor.turn)

    def begin(self, task: Task, rng: np.random.Generator) -> None:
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
        is_new, self._reported = self.cost != self._reported, self.cost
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
        initial = self._task.parents is None
        if (
            term in _BY_ENDS
            and plan.tabu_share
            and (initial or self._rng.random() < plan.tabu_share)
        ):
            self.search_tabu(focus)
        else:
            self.anneal(focus, 1 / (len(levels) - focus) if plan.polishing else 1.0)

    def search_tabu(self, focus: int) -> None:
        timer, walk, tenure = self.timer, self.walk, self._monitor.settings.tenure
        goal = self._goal(focus, _EARLIER_LEVELS)
        tails = new_tails(self.shop, timer.rules, goal)
        tenure = round(tenure * self._rng.uniform(*_TENURES))
        params = TabuParams(tenure, self._plan.patience, _MAX_PATH_OPERATIONS)
        walk.progress["best_iteration"] = walk.progress["iteration"]
        arguments = self.shop, timer.rules, timer.timeline, goal, walk, tails, self._memory, params
        while self._chunk(self._tabu_pacer, self.left, lambda n: search_tabu(*arguments, n)):
            pass

    def anneal(self, focus: int, share: float = 1.0) -> None:
        """Cool in stages, within this share of the iterations and the time that are left."""
        timer, phase, task = self.timer, self._phase, self._task
        arguments = self.shop, timer.rules, timer.timeline, self._goal(focus, 0.0), self.walk
        hottest, coldest = _TEMPERATURES
        if task.parents is not None or task.start is not None:
            hottest *= _HEAT_OF_START
        first, started = self.used, phase.seconds
        iterations, seconds = math.ceil(self.left * share), math.inf
        if phase.by_clock and phase.time_limit is not None:
            seconds = (phase.time_limit - started) * share
        if not self._plan.polishing:
            iterations = min(iterations, self._plan.annealing_iterations)
        for stage, temperature in enumerate(np.geomspace(hottest, coldest, _COOLING_STAGES), 1):
            last = first + iterations * stage // _COOLING_STAGES
            deadline = started + seconds * stage / _COOLING_STAGES
            while self.used < last and phase.seconds < deadline:
                if not self._chunk(
                    self._annealing_pacer,
                    last - self.used,
                    lambda n, heat=temperature: anneal(*arguments, self._prices, heat, n),  # type: ignore[misc]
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

    def _goal(self, focus: int, earlier_weight: float) -> Goal:
        levels, enough = self._phase.levels, self._monitor.enough
        weights, limits = np.zeros(TERMS), enough.copy()
        for term, weight in _GUIDES.get(levels[focus], {}).items():
            weights[term] = weight
        for term in set(levels[focus + 1 :]) - set(_BY_ENDS):
            weights[term] = _LATER_LEVELS
        for term in levels[:focus]:
            weights[term], limits[term] = (
                earlier_weight,
                max(self.walk.best_values[term], enough[term]),
            )
        weights[levels[focus]] = 1
        weights[FORBIDDEN_CHANGES] = 1 if focus == 0 else FORBIDDEN
        return Goal(np.array(levels, dtype=np.int64), focus, enough, limits, weights / self._units)

    def _units_of_terms(self) -> np.ndarray:
        """What one move typically changes each term by."""
        shop, units = self.shop, np.ones(TERMS)
        setups = shop.setups[:: len(shop.setups) // 10_000 + 1] % FORBIDDEN
        setup = float(setups[setups > 0].mean()) if setups.any() else 1.0
        time = max(float(shop.shortest.mean() + setups.mean()), 1.0)
        weight = max(float(self.timer.rules.jobs["weight"].mean()), 1e-3)
        units[[MAKESPAN, WORK]] = 0.3 * time
        units[MACHINE_ENDS] = 0.3 * time * shop.machines
        units[[TARDINESS, FLOW]] = time * weight
        units[WORK] = units[WORK] if MAKESPAN in self._phase.levels[:2] else time
        units[LATE], units[SETUP], units[DISTANCE] = 0.5 * weight, 0.3 * setup, 1.0
        return units
