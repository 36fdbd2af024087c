"""Random numbers from a state that the caller owns, so that a search can be copied and resumed."""

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.jit import inline

Rng = NDArray[np.uint64]

_STEPS = 1 << 30  # into which a uniform draw divides the unit interval


def new_rng(*seeds: int) -> Rng:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64).astype(np.uint64)


@inline
def below(rng: Rng, bound: int) -> int:
    """A number from 0 to `bound` - 1, from the high half of a 64-bit congruential generator."""
    rng[0] = rng[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(((rng[0] >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))  # type: ignore[return-value]


@inline
def exponential(rng: Rng) -> float:
    """An exponential variate of mean 1: times a temperature, the most that annealing accepts."""
    return -np.log((below(rng, _STEPS) + 1) / _STEPS)
