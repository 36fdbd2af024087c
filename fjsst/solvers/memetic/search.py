"""The phases of a memetic run, and how they share its budget.

1. If the makespan comes first, a pool is bred on the paper's kernel, by each method that suits.
2. Unless that has served the whole objective exactly, a pool is bred on the forward kernel.
3. A short polish lowers whatever can be lowered for free in the best schedule.
"""

import math

from fjsst.kernels.forward.arrays import MAKESPAN
from fjsst.solvers.memetic.forward_breeder import breed_forward, polish
from fjsst.solvers.memetic.improvers import methods_for
from fjsst.solvers.memetic.makespan_breeder import breed_for_makespan
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.plan import Limits
from fjsst.solvers.memetic.relaxation import stand_in_shop
from fjsst.solvers.monitor import Monitor

# Shares of the budget. What one phase gets, the others lack.
_POLISH = 0.03
_POLISH_WITH_EARLIER_PLAN = 0.2  # finding the way back to it takes longer
_MAKESPAN_FIRST = 0.5  # of the rest, where the forward kernel has to follow
# The most that a polish takes of a budget left over, after the best schedule has been proven.
_POLISH_ITERATIONS_PER_OPERATION = 100
_POLISH_SECONDS = 0.5


def run_memetic(monitor: Monitor) -> None:
    levels = monitor.levels
    for_polish = _POLISH_WITH_EARLIER_PLAN if monitor.earlier else _POLISH
    polishing = levels.all != levels.first or monitor.instance.forbidden_table is not None
    budget = _Budget(monitor, for_polish if polishing else 0)
    try:
        if not _breed_on_paper_kernel(monitor, budget):
            breed_forward(Phase(monitor, levels.wanted, budget.take(1)))
        reached = monitor.is_enough(monitor.best_values, monitor.objective_levels)
        if reached:
            monitor.stop_reason = monitor.stop_reason or "optimal"
        if polishing:
            polish(Phase(monitor, levels.all, budget.for_polish(reached)))
    finally:
        monitor.done()
        monitor.end("time" if budget.ran_out_of_time else "iterations")


def _breed_on_paper_kernel(monitor: Monitor, budget: "_Budget") -> bool:
    """Return whether this has served the whole objective."""
    instance, levels = monitor.instance, monitor.levels
    if levels.first[-1] != MAKESPAN or instance.frozen:
        return False
    horizon, enough = (int(values[MAKESPAN]) for values in (monitor.best_values, monitor.enough))
    shop, exact, target = stand_in_shop(instance, monitor.shop, horizon, enough)
    whole = exact and monitor.objective_levels == levels.first
    methods = methods_for(instance)
    share = (1 if whole else _MAKESPAN_FIRST) / len(methods)
    for done, method in enumerate(methods):
        phase = Phase(monitor, levels.first, budget.take(share / (1 - done * share)), shop, exact)
        breed_for_makespan(phase, method, target, refining=done > 0)
    return whole


class _Budget:
    """Iterations are shared out in advance, so that a run repeats, and time as it passes."""

    def __init__(self, monitor: Monitor, for_polish: float) -> None:
        self._monitor = monitor
        iterations, seconds = monitor.iteration_limit, monitor.time_limit
        self._for_polish = None if iterations is None else math.floor(iterations * for_polish)
        self._iterations = None if iterations is None else iterations - (self._for_polish or 0)
        self._deadline = None if seconds is None else seconds * (1 - for_polish)

    @property
    def ran_out_of_time(self) -> bool:
        return self._deadline is not None and self._monitor.seconds >= self._deadline

    def take(self, share: float) -> Limits:
        """The limits of a phase that gets this share of what is left before the polish."""
        iterations = seconds = None
        if self._iterations is not None:
            iterations = min(math.ceil(self._iterations * share), self._iterations)
            self._iterations -= iterations
        if self._deadline is not None:
            seconds = max(self._deadline - self._monitor.seconds, 0) * share
        return iterations, seconds

    def for_polish(self, briefly: bool) -> Limits:
        monitor, iterations = self._monitor, self._for_polish
        seconds = (
            None if monitor.time_limit is None else max(monitor.time_limit - monitor.seconds, 0)
        )
        if briefly:
            most = _POLISH_ITERATIONS_PER_OPERATION * monitor.instance.n_operations
            if iterations is None:
                return most, min(seconds or 0, _POLISH_SECONDS)
            iterations = min(iterations, most)
        return iterations, seconds
