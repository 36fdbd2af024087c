"""INSA's result from plain Python, so that a first launch has a schedule while it compiles."""

import time

from fjsst.model import Instance, violations
from fjsst.solvers.bounds import quick_bound
from fjsst.solvers.construction import insertions
from fjsst.solvers.encoding import shop_of
from fjsst.solvers.interpreter import quick_to_interpret
from fjsst.solvers.result import Improvement, Result
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings
from fjsst.solvers.warmup import kernels_ready


def stand_in(instance: Instance, settings: Settings) -> Result | None:
    """What `run` would give, but for a weaker lower bound; None where `run` should be called."""
    if settings.info.searches or settings.objective != DEFAULT_OBJECTIVE:
        return None
    if (
        kernels_ready("construction")
        or instance.planning_features
        or not quick_to_interpret(instance)
    ):
        return None
    started = time.perf_counter()
    schedule = next(insertions(instance, instance.n_operations - 1)).schedule
    if violations(schedule):  # such as a forbidden change, which `run` will explain
        return None
    bound = quick_bound(instance, shop_of(instance), "makespan", hurried=lambda: True).ticks
    seconds = time.perf_counter() - started
    history = (Improvement(0, seconds, schedule.makespan),)
    return Result(schedule, settings, 0, seconds, "finished", instance.to_time(bound), history)
