"""What a search can minimise."""

from collections.abc import Iterable
from typing import Literal, cast, get_args

from fjsst.model.errors import InputError
from fjsst.model.instance import Instance
from fjsst.model.times import Time

ObjectiveName = Literal["makespan", "tardiness", "late", "flow", "setup"]
OBJECTIVES: tuple[ObjectiveName, ...] = get_args(ObjectiveName)
OBJECTIVE_WORDS: dict[ObjectiveName, str] = {
    "makespan": "makespan",
    "tardiness": "tardiness",
    "late": "late jobs",
    "flow": "flow time",
    "setup": "setup time",
}


def checked_objective(objective: str | Iterable[str]) -> tuple[ObjectiveName, ...]:
    """An objective as a tuple of names, most important first.

    Parameters
    ----------
    objective
        One of `OBJECTIVES`, or several: as a list, or separated by commas.

    Returns
    -------
    tuple of str
        The names. A later one only breaks ties.

    Examples
    --------
    >>> from fjsst.model import checked_objective
    >>> checked_objective("tardiness, setup")
    ('tardiness', 'setup')
    """
    given = objective.split(",") if isinstance(objective, str) else objective
    names = [str(name).strip().lower() for name in given] if isinstance(given, Iterable) else []
    for name in names or [str(objective)]:
        if name not in OBJECTIVES:
            raise InputError(
                f"There is no objective {name!r}. Choose from {', '.join(OBJECTIVES)}."
            )
        if names.count(name) > 1:
            raise InputError(f"The objective lists {name} twice.")
    return cast(tuple[ObjectiveName, ...], tuple(names))


def objective_label(instance: Instance, name: ObjectiveName) -> str:
    """Such as "weighted tardiness", where weights make a difference."""
    weighted = name not in ("makespan", "setup") and any(job.weight != 1 for job in instance.jobs)
    return "weighted " * weighted + OBJECTIVE_WORDS[name]


def objective_value(instance: Instance, name: ObjectiveName, ticks: int) -> Time:
    """An objective's value in the user's units.

    Parameters
    ----------
    instance
        Gives the scales of times and of weights.
    name
        One of `OBJECTIVES`.
    ticks
        The value as a whole number, as in `Schedule.objective_ticks`.

    Returns
    -------
    int or float
        An int where the value is whole.

    Examples
    --------
    >>> from fjsst import Instance, Job, Operation
    >>> from fjsst.model import objective_value
    >>> objective_value(Instance([Job([Operation({0: 2.5})], weight=0.5)], 1), "flow", 125)
    1.25
    """
    per_time = 1 if name == "late" else instance.scale
    per_weight = 1 if name in ("makespan", "setup") else instance.weight_scale
    whole, rest = divmod(int(ticks), per_time * per_weight)
    return int(ticks) / (per_time * per_weight) if rest else whole
