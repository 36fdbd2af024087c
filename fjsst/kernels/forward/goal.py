"""Judging schedules: the weighted sum that a search walks on, and the best one that it has met."""

from fjsst.kernels.forward.arrays import KEPT, TERMS, Goal, Integers, Timeline, Walk
from fjsst.kernels.jit import inline, routine


@inline
def cost_of_change(goal: Goal, old: Integers, new: Integers) -> float:
    cost = 0.0
    for term in range(TERMS):
        limit = goal.limits[term]
        cost += goal.weights[term] * (max(new[term], limit) - max(old[term], limit))
    return cost


@inline
def is_better(goal: Goal, values: Integers, other: Integers) -> bool:
    for term in goal.levels:
        mine, theirs = max(values[term], goal.enough[term]), max(other[term], goal.enough[term])
        if mine != theirs:
            return mine < theirs
    return False


@inline
def keeps_earlier_levels(goal: Goal, values: Integers) -> bool:
    for level in range(goal.focus):
        if values[goal.levels[level]] > goal.limits[goal.levels[level]]:
            return False
    return True


@inline
def is_reached(goal: Goal, walk: Walk) -> bool:
    term = goal.levels[goal.focus]
    return walk.best_values[term] <= goal.enough[term]


@routine
def keep_if_best(goal: Goal, timeline: Timeline, walk: Walk) -> None:
    if is_better(goal, timeline.values[KEPT], walk.best_values):
        walk.progress.best_iteration = walk.progress.iteration
        for term in range(TERMS):
            walk.best_values[term] = timeline.values[KEPT, term]
        for rank in range(len(timeline.order)):
            operation = walk.best.order[rank] = timeline.order[rank]
            walk.best.machine[operation] = timeline.nodes[operation].machine
