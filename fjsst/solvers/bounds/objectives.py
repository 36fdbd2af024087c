"""Which bounds serve which objective: the quick ones before a search, and the dearer beside it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from numbers import Real

from fjsst.kernels.arrays import Shop
from fjsst.model import InputError, Instance, checked_objective, objective_value
from fjsst.model.times import Time
from fjsst.solvers.bounds.bound import PAUSE, Bound, Effort
from fjsst.solvers.bounds.job_ends import lone_job_bound, queue_bounds
from fjsst.solvers.bounds.loads import duration_bound, load_bounds
from fjsst.solvers.bounds.one_machine import preemptive_bounds
from fjsst.solvers.bounds.relaxation import relax
from fjsst.solvers.bounds.setups import setup_bounds
from fjsst.solvers.bounds.tours import tour_bounds
from fjsst.solvers.bounds.windows import window_bounds
from fjsst.solvers.encoding import shop_of

_STEPS_TO_RELAX_AN_OPTION = 100


def lower_bound(
    instance: Instance, objective: str | Sequence[str] = "makespan", *, effort: float = 1.0
) -> Time:
    """A value of the objective that no schedule of the instance can beat.

    Parameters
    ----------
    instance
        The shop, with all its rules.
    objective
        "makespan", "tardiness", "late", "flow" or "setup". Of a list, the first counts.
    effort
        About how many seconds to spend at most. It is counted in work done, so the same effort
        gives the same bound on any computer. With 0, only the quick bounds are used.

    Returns
    -------
    int or float
        The bound, in the objective's units. The optimum may lie well above it.

    Examples
    --------
    >>> shop = fjsst.load_sample("tiny")
    >>> fjsst.lower_bound(shop) <= fjsst.solve(shop, iterations=100).makespan
    True
    """
    if not (isinstance(effort, Real) and 0 <= effort < math.inf):
        raise InputError(f"The effort must be 0 or more seconds, not {effort!r}.")
    first, shop = checked_objective(objective)[0], shop_of(instance)
    bound = quick_bound(instance, shop, first)
    bound = strongest([bound, *dearer_bounds(instance, shop, first, bound.ticks, Effort(effort))])
    return objective_value(instance, first, bound.ticks)


def quick_bound(
    instance: Instance, shop: Shop, objective: str, hurried: Callable[[], bool] = lambda: False
) -> Bound:
    """Once `hurried` says so, the best so far: for the makespan, at least that of the durations.

    TS and TS_2OPT end on reaching this bound, so raising it would change their published course.
    """
    best = PAUSE
    for bound in _quick_bounds(instance, shop, objective):
        best = strongest([best, bound])
        if hurried():
            break
    return best


def strongest(bounds: Iterable[Bound]) -> Bound:
    """Of equal bounds the first, whose reason is the simplest."""
    return max(bounds, key=lambda bound: bound.ticks)


def _quick_bounds(instance: Instance, shop: Shop, objective: str) -> Iterator[Bound]:
    if objective == "makespan":
        yield duration_bound(instance, shop)
    relaxations = yield from relax(instance, shop)
    if objective == "makespan":
        for relaxation in relaxations:
            yield from load_bounds(relaxation)
    elif objective == "setup":
        yield from setup_bounds(relaxations[0], Effort(0))
    else:
        yield lone_job_bound(relaxations[0], objective)


def dearer_bounds(
    instance: Instance, shop: Shop, objective: str, known: int, effort: Effort
) -> Iterator[Bound]:
    """Bounds that may beat `known`, with little work between one and the next."""
    steps = _STEPS_TO_RELAX_AN_OPTION * len(instance.option_machine) + instance.setup_table.size
    if not effort.spend(steps):
        return
    relaxations = yield from relax(instance, shop)
    if objective == "setup":
        yield from setup_bounds(relaxations[0], effort)
    elif objective != "makespan":
        yield from queue_bounds(relaxations[0], objective, effort)
    else:
        for relaxation in reversed(relaxations):  # working time, if any, mostly says more
            for bounds in (preemptive_bounds, tour_bounds):
                for bound in bounds(relaxation, effort):
                    known = max(known, bound.ticks)
                    yield bound
            yield from window_bounds(relaxation, known, effort)
