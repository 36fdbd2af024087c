"""The schedules that breed. Near copies compete with each other, which keeps the pool varied."""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Indices, Solution

_FIRST_NICHE = 0.4  # of the founders' mean distance; it narrows as the budget runs out
_LAST_NICHE = 0.02


class Member(NamedTuple):
    cost: float  # the makespan, plus a little for the work it contains
    solution: Solution  # in time order, so that a cut in it is a cut in time
    placement: Indices  # per operation, a code of its machine and predecessor


class Pool:
    def __init__(self, size: int, n_operations: int) -> None:
        self.members: list[Member] = []
        self._placements = np.zeros((size, n_operations), dtype=np.uint32)
        self._founders_distances: list[float] = []
        self._spread = 0.0

    def parents(self, rng: np.random.Generator) -> tuple[Solution, Solution]:
        count = len(self.members)
        first, offset = rng.integers(count), rng.integers(1, count)
        return self.members[first].solution, self.members[(first + offset) % count].solution

    def admit(self, child: Member, spent: float) -> None:
        """Let `child` replace a member that is no better, when `spent` of the budget is gone."""
        members, count = self.members, len(self.members)
        distances = (self._placements[:count] != child.placement).mean(axis=1)
        if count < len(self._placements):
            self._founders_distances += distances.tolist()
            self._spread = float(np.mean(self._founders_distances or [0]))
            self._placements[count] = child.placement
            members.append(child)
            return
        niche = max(_FIRST_NICHE * self._spread * (1 - spent), _LAST_NICHE)
        neighbours = np.flatnonzero(distances < niche).tolist()
        if any(members[index].cost < child.cost for index in neighbours):
            return
        worst = max(neighbours or range(count), key=lambda index: members[index].cost)
        if child.cost <= members[worst].cost:
            members[worst], self._placements[worst] = child, child.placement
