"""The weighted sum that a local search walks on while it improves one level."""

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import FORBIDDEN, Shop
from fjsst.kernels.forward.arrays import (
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
    Integers,
    Rules,
)
from fjsst.solvers.levels import BY_ENDS

# Weights beside that of the term in focus, each term in its own unit.
_GUIDES = {  # more leads better over plateaus, and further from the term in focus
    MAKESPAN: {WORK: 1.0, MACHINE_ENDS: 1.0},
    TARDINESS: {WORK: 0.3},
    LATE: {TARDINESS: 0.1, WORK: 0.1},
    FLOW: {WORK: 0.3},
}
_LATER_LEVELS = 0.02  # the same, toward the better of two ties
_SETUPS_SAMPLED = 10_000


def units_of_terms(shop: Shop, rules: Rules) -> NDArray[np.float64]:
    """By term, about what a move that is worth considering may add to it."""
    units = np.ones(TERMS)
    setups = shop.setups[:: len(shop.setups) // _SETUPS_SAMPLED + 1] % FORBIDDEN
    step = max(float(shop.shortest.mean() + setups.mean()), 1.0)
    weight = float(rules.jobs["weight"].mean()) or 1.0
    units[[MAKESPAN, WORK, MACHINE_ENDS]] = 0.3 * step, step, step * shop.machines
    units[[TARDINESS, FLOW, LATE]] = step * weight, step * weight, weight / 2
    units[SETUP] = 0.3 * setups[setups > 0].mean() if setups.any() else 1.0
    return units


def goal_for(
    levels: tuple[int, ...],
    focus: int,
    values: Integers,
    enough: Integers,
    units: NDArray[np.float64],
    excess_weight: float,
) -> Goal:
    """Earlier levels are limited to their present `values`; more costs `excess_weight` a unit."""
    weights, limits = np.zeros(TERMS), enough.copy()
    for term, weight in _GUIDES.get(levels[focus], {}).items():
        weights[term] = weight
    for term in set(levels[focus + 1 :]) - set(BY_ENDS):  # the others would need tails
        weights[term] = _LATER_LEVELS
    for term in levels[:focus]:
        weights[term], limits[term] = excess_weight, max(values[term], enough[term])
    weights[FORBIDDEN_CHANGES] = FORBIDDEN
    weights[levels[focus]] = 1
    return Goal(np.array(levels, dtype=np.int64), focus, enough, limits, weights / units)
