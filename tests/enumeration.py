"""Optima of tiny shops under all the rules, by trying every set of machine orders."""

import random
from functools import cache

import numpy as np

from fjsst import Schedule, violations
from tests.planning import random_replanned
from tests.reference import random_instance


@cache
def tiny_shop(seed):
    """Up to six operations: a plain shop, or one with any planning data and perhaps frozen work."""
    size = {"jobs": 3, "steps": 2} if seed % 5 else {"jobs": 5, "steps": 1, "machines": 2}
    if seed % 3 == 0:
        shop = random_instance(seed, **size)
    else:
        shop = random_replanned(seed, **size).instance
    if shop.setups and not shop.frozen and random.Random(seed).random() < 0.4:
        forbidden = np.random.default_rng(seed).random(shop.setups.between.shape) < 0.25
        return shop.replace(setups=shop.setups.replace(forbidden=forbidden))
    return shop


def all_orders(instance):
    """Each feasible set of machine orders, once."""
    partial = {instance.frozen_sequences}
    for _ in range(int((instance.frozen_start < 0).sum())):
        longer = set()
        for sequences in partial:
            placed = {v for sequence in sequences for v in sequence}
            for v in set(range(instance.n_operations)) - placed:
                if not instance.step_of[v] or v - 1 in placed:
                    for m in instance.eligible(v):
                        longer.add((*sequences[:m], (*sequences[m], v), *sequences[m + 1 :]))
        partial = longer
    return partial


@cache
def all_values(instance):
    """The objectives, in ticks, of every valid schedule. Forbidden changes may leave none."""
    schedules = (Schedule.from_sequences(instance, orders) for orders in all_orders(instance))
    checked = instance.forbidden_table is not None
    return [each.objective_ticks for each in schedules if not (checked and violations(each))]


def best_values(instance, objective):
    """The least tuple of the named objectives, or None where there is no valid schedule."""
    return min((tuple(map(values.get, objective)) for values in all_values(instance)), default=None)
