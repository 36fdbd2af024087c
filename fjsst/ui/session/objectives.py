"""The objective as a visitor chooses it, and the settings that serve it."""

from dataclasses import replace
from typing import NamedTuple

from fjsst.model import Instance, ObjectiveName
from fjsst.model.times import Time, format_time
from fjsst.plots.time_axis import with_unit
from fjsst.solvers.algorithms import Algorithm
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings

GENERAL_ALGORITHM: Algorithm = "memetic"  # serves every objective and every rule


class Wording(NamedTuple):
    aim: str
    meaning: str


WORDINGS: dict[ObjectiveName, Wording] = {
    "makespan": Wording("Finish soonest", "When the last machine finishes."),
    "tardiness": Wording("Meet due dates", "Each job's time past due, times its weight, in all."),
    "late": Wording("Fewest late jobs", "The late jobs, each counted by its weight."),
    "flow": Wording(
        "Least time in the shop", "Each job's time from release to end, times its weight, in all."
    ),
    "setup": Wording("Fewest changeovers", "The time in all setups and teardowns."),
}


def objectives_for(instance: Instance) -> list[ObjectiveName]:
    """Those that can tell this instance's schedules apart."""
    return [n for n in WORDINGS if instance.has_due_times or n not in ("tardiness", "late")]


def insa_serves(instance: Instance) -> bool:
    """INSA refuses planning rules, and may find no way round a forbidden change."""
    return not instance.planning_features and instance.forbidden_table is None


def switched(settings: Settings, algorithm: Algorithm) -> Settings:
    """Limits that the visitor has left at one algorithm's defaults become the other's."""
    changed = replace(settings, algorithm=algorithm, interior_moves=None, block_order=None)
    if settings.limits != Settings(settings.algorithm).limits:
        return changed
    iterations, seconds = Settings(algorithm).limits
    return replace(changed, iterations=iterations, time_limit=seconds)


def serving_objective(settings: Settings) -> Settings:
    """The same, or with another algorithm where this one cannot minimise their objective."""
    if settings.info.from_paper and settings.objective != DEFAULT_OBJECTIVE:
        return switched(settings, GENERAL_ALGORITHM)
    return settings


def value_text(instance: Instance, name: ObjectiveName, value: Time) -> str:
    """With the time unit, unless it counts jobs."""
    return format_time(value) if name == "late" else with_unit(instance, value)
