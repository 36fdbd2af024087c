"""The schedules that breed. Near copies compete with each other, which keeps the pool varied."""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Indices, Records, Solution
from fjsst.model.limits import MAX_MACHINES

# Individuals closer than a niche compete. A wide one explores, and a narrow one lets the pool
# close in on its best.
FIRST_NICHE = 0.4  # of the initial individuals' mean distance; it narrows as the budget runs out
_LAST_NICHE = 0.02  # of all operations

Cost = tuple[float, ...]  # most important first


class Individual(NamedTuple):
    cost: Cost
    solution: Solution  # in time order, so that a cut in it is a cut in time
    placement: Indices  # per operation, a code of its machine and predecessor


def placement_of(nodes: Records) -> Indices:
    """From either kernel's nodes of the operations."""
    return nodes["machine_prev"] * np.uint32(MAX_MACHINES) + nodes["machine"]


class Pool:
    def __init__(self, size: int, n_operations: int, first_niche: float = FIRST_NICHE) -> None:
        self._first_niche = first_niche
        self.individuals: list[Individual] = []
        self._placements = np.zeros((size, n_operations), dtype=np.uint32)
        self._initial_distances: list[float] = []
        self._spread = 0.0

    @property
    def least_cost(self) -> Cost | None:
        return min((individual.cost for individual in self.individuals), default=None)

    def parents(self, rng: np.random.Generator) -> tuple[Solution, Solution]:
        """Two different individuals, each as likely as any other."""
        individuals, count = self.individuals, len(self.individuals)
        first, offset = rng.integers(count), rng.integers(1, count)
        return individuals[first].solution, individuals[(first + offset) % count].solution

    def admit(self, child: Individual, spent: float) -> None:
        """Let `child` replace one that is no better, when `spent` of the budget is gone."""
        individuals, count = self.individuals, len(self.individuals)
        distances = (self._placements[:count] != child.placement).mean(axis=1)
        if count < len(self._placements):
            self._initial_distances += distances.tolist()
            self._spread = float(np.mean(self._initial_distances or [0]))
            self._placements[count] = child.placement
            individuals.append(child)
            return
        niche = max(self._first_niche * self._spread * (1 - spent), _LAST_NICHE)
        neighbours = np.flatnonzero(distances < niche).tolist()
        if any(individuals[index].cost < child.cost for index in neighbours):
            return
        worst = max(neighbours or range(count), key=lambda index: individuals[index].cost)
        if child.cost <= individuals[worst].cost:
            individuals[worst], self._placements[worst] = child, child.placement
