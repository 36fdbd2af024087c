"""What to run, and when to stop."""

import math
import os
from dataclasses import dataclass
from numbers import Integral, Real
from typing import get_args

from fjsst.model import InputError, ObjectiveName, checked_objective
from fjsst.solvers.algorithms import ALGORITHMS, Algorithm, AlgorithmInfo, BlockOrder

BLOCK_ORDERS: tuple[BlockOrder, ...] = get_args(BlockOrder)

DEFAULT_OBJECTIVE: tuple[ObjectiveName, ...] = ("makespan",)
DEFAULT_TENURE = 4
MAX_TENURE = 10_000
MAX_ITERATIONS = 10**15
MAX_SEED = 2**63 - 1
MAX_WORKERS = 256


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Settings:
    """What to run, and when to stop.

    Parameters
    ----------
    algorithm
        "insa", "ts", "ts2opt", "memetic" or "cpsat".
    iterations, time_limit
        The first limit reached ends a search. With neither, TS and TS_2OPT make 20,000 iterations,
        and the others take 2 seconds. The time does not count compiling.
    tenure
        A move may not be undone for this many iterations, or up to twice as many, drawn at random.
    seed
        Fixes the random choices.
    workers
        Threads for the memetic search and CP-SAT. By default, one for each core.
    interior_moves, block_order
        Override the two switches in which TS and TS_2OPT differ: whether moves inside a block's
        interior are scored, and whether interiors are ordered by "2opt", "exact" or "none".
    objective
        What to minimise, most important first, of "makespan", "tardiness", "late", "flow" and
        "setup". One text with commas will do.

    Examples
    --------
    >>> fjsst.Settings(objective="tardiness,setup", time_limit=10).objective
    ('tardiness', 'setup')
    """

    algorithm: Algorithm = "memetic"
    iterations: int | None = None
    time_limit: float | None = None
    tenure: int = DEFAULT_TENURE
    seed: int = 0
    workers: int | None = None
    interior_moves: bool | None = None
    block_order: BlockOrder | None = None
    objective: tuple[ObjectiveName, ...] = DEFAULT_OBJECTIVE

    def __post_init__(self) -> None:
        _check_choice("algorithm", self.algorithm, tuple(ALGORITHMS))
        object.__setattr__(self, "objective", checked_objective(self.objective))
        check_whole("tenure", self.tenure, 0, MAX_TENURE)
        check_whole("seed", self.seed, 0, MAX_SEED)
        if self.iterations is not None:
            check_whole("iteration limit", self.iterations, 0, MAX_ITERATIONS)
        if self.workers is not None:
            check_whole("number of workers", self.workers, 1, MAX_WORKERS)
        if self.block_order is not None:
            _check_choice("block order", self.block_order, BLOCK_ORDERS)
        if self.interior_moves not in (None, True, False):
            raise InputError(f"interior_moves is true or false, not {self.interior_moves!r}.")
        seconds = self.time_limit
        if seconds is not None and not (isinstance(seconds, Real) and 0 <= seconds < math.inf):
            raise InputError(f"The time limit must be 0 or more seconds, not {seconds!r}.")

    @property
    def info(self) -> AlgorithmInfo:
        """The description of the algorithm."""
        return ALGORITHMS[self.algorithm]

    @property
    def title(self) -> str:
        return self.info.title

    @property
    def limits(self) -> tuple[int | None, float | None]:
        """The iteration limit and the time limit in force."""
        info = self.info
        iterations = self.iterations if info.uses_iterations else None
        if iterations is None and self.time_limit is None:
            return info.default_iterations, info.default_seconds
        return iterations, self.time_limit

    @property
    def switches(self) -> tuple[bool, BlockOrder]:
        """Whether interior moves are on, and how blocks are ordered."""
        info = self.info
        interior_moves = info.interior_moves if self.interior_moves is None else self.interior_moves
        return interior_moves, self.block_order or info.block_order

    @property
    def threads(self) -> int:
        if not self.info.uses_workers:
            return 1
        return self.workers or min(available_cores(), MAX_WORKERS)


def _check_choice(what: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"The {what} must be one of {', '.join(choices)}, not {value!r}.")


def check_whole(what: str, value: object, least: int, most: int) -> None:
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not whole or not least <= value <= most:  # type: ignore[operator]
        raise InputError(
            f"The {what} must be a whole number from {least} to {most:,}, not {value!r}."
        )
