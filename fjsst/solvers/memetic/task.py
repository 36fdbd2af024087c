"""One worker's job: make a schedule, or cross two, and improve it."""

from typing import NamedTuple, Protocol

import numpy as np

from fjsst.kernels.arrays import Indices, Shop, Solution, new_solution
from fjsst.kernels.crossover import cross_by_cut, cross_by_jobs
from fjsst.kernels.rng import Rng
from fjsst.solvers.memetic.pool import Cost, Individual

_CUTS = 0.2, 0.8  # where a cut in time may fall; nearer the ends, a child is a copy of one parent


class BreedingTask(NamedTuple):
    """What comes of it depends on these fields alone, not on the worker or the moment."""

    number: int
    iterations: int  # at most
    parents: tuple[Solution, Solution] | None = None
    start: Solution | None = None  # with neither this nor parents, it makes an initial individual
    incumbent: Cost | None = None  # the least cost in the pool


class Offspring(NamedTuple):
    individual: Individual
    iterations: int  # at least 1, so that an iteration limit is reached even if nothing can move
    outdone: bool = False  # known to be worse than the best schedule so far


class Breeder(Protocol):
    """One worker's buffers. It works in short chunks, and reports each to its phase."""

    def run(self, task: BreedingTask) -> Offspring:
        """It returns early once the phase is over."""


def crossed(
    shop: Shop, parents: tuple[Solution, Solution], rng: np.random.Generator, kernel_rng: Rng
) -> Solution:
    """A child with half the jobs of each parent, or with the two sides of a cut in time."""
    child, n = new_solution(shop), len(shop.job_of)
    scratch: Indices = np.zeros(n, dtype=np.uint32)
    if rng.integers(2):
        cross_by_jobs(shop, *parents, kernel_rng, scratch, child)
    else:
        cut = int(n * rng.uniform(*_CUTS))
        low, high = (0, cut) if rng.integers(2) else (cut, n)
        cross_by_cut(*parents, low, high, scratch, child)
    return child
