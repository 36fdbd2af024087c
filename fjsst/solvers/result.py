"""What a search reports, while it runs and when it ends."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fjsst.model import Schedule
from fjsst.model.times import Time
from fjsst.solvers.settings import Settings

# "finished": nothing was left to do, as when INSA has placed every operation.
# "failed": CP-SAT's process broke down, and the result is the best schedule until then.
StopReason = Literal["finished", "optimal", "iterations", "time", "stopped", "failed"]

# After a search, a gap wider than this is mostly the bound's and not the schedule's.
WIDE_GAP = 0.05


class Improvement(NamedTuple):
    """A new best value of the first objective: a point of the convergence curve.

    Its field has the name of the default objective. `value` reads it, whatever the objective.
    """

    iteration: int
    seconds: float
    makespan: Time

    @property
    def value(self) -> Time:
        return self.makespan


@dataclass(frozen=True)
class Counts:
    """What the tabu kernel did."""

    scored: int = 0  # moves and transfers that were given an estimate
    eliminated: int = 0  # moves left out because they stay inside an interior
    reorderings: int = 0  # changes to an interior's order that were kept
    rejected_reorderings: int = 0  # shorter in setups, but cyclic or worse


@dataclass(frozen=True)
class Progress:
    """A running search, as `solve` shows it to its `progress` function.

    Parameters
    ----------
    iterations, seconds
        So far.
    fraction
        How much of the nearer limit is used, from 0 to 1.
    history
        Each new best value. It is empty until there is a first schedule.

    Examples
    --------
    >>> import fjsst
    >>> seen = []
    >>> result = fjsst.solve(fjsst.load_sample("tiny"), "insa", progress=seen.append)
    >>> seen[-1].value == result.makespan
    True
    """

    iterations: int
    seconds: float
    fraction: float
    history: tuple[Improvement, ...]
    _build_schedule: Callable[[], Schedule] | None = field(default=None, repr=False, compare=False)

    @property
    def value(self) -> Time | None:
        """The best value of the first objective so far."""
        return self.history[-1].value if self.history else None

    makespan = value  # its name for the default objective

    @property
    def schedule(self) -> Schedule | None:
        """The best schedule so far. It is built when asked for, so unread it costs nothing."""
        return self._build_schedule() if self._build_schedule else None


@dataclass(frozen=True)
class Result:
    """A validated schedule, and how it was found.

    Parameters
    ----------
    schedule
        The best one found.
    settings
        Those of the search.
    iterations, seconds
        What it took.
    stop_reason
        "optimal", "iterations", "time", "stopped", "finished" (nothing was left to do) or "failed"
        (CP-SAT's process broke down).
    lower_bound, bound_source
        No schedule has less of the first objective; and in words, what gives that bound.
    history
        Each new best value of the first objective, from the first schedule on.
    counts
        The moves that TS or TS_2OPT scored and eliminated, and the interiors that it ordered.

    Examples
    --------
    >>> import fjsst
    >>> result = fjsst.solve(fjsst.load_sample("tiny"), "ts", iterations=100)
    >>> result.lower_bound <= result.makespan == result.history[-1].value
    True
    """

    schedule: Schedule
    settings: Settings
    iterations: int
    seconds: float
    stop_reason: StopReason
    lower_bound: Time
    history: tuple[Improvement, ...] = field(repr=False)
    counts: Counts = field(default=Counts(), repr=False)
    bound_source: str = field(default="", repr=False)

    @property
    def makespan(self) -> Time:
        return self.schedule.makespan

    @property
    def value(self) -> Time:
        """The first objective's value, which `lower_bound`, `optimal` and `gap` are about."""
        return self.schedule.objectives[self.settings.objective[0]]

    @property
    def optimal(self) -> bool:
        """Whether the value is proven the least possible."""
        return self.value <= self.lower_bound

    @property
    def gap(self) -> float:
        """The value is at most this fraction above the optimum."""
        if self.optimal:
            return 0.0
        return self.value / self.lower_bound - 1 if self.lower_bound else float("inf")

    @property
    def quality(self) -> str:
        """The gap in words, rounded up so that it stays true. A wide one is laid to the bound."""
        if self.optimal:
            return "proven optimal"
        if not self.lower_bound:
            return "distance from the optimum unknown"
        percent = f"{math.ceil(1000 * self.gap - 1e-9) / 10:.1f}%"
        if self.gap > WIDE_GAP:
            return f"{percent} above a rough lower bound"
        return f"at most {percent} above the optimum"

    @property
    def bound_note(self) -> str:
        """Where the lower bound comes from and, if the gap is wide, how little that gap says."""
        source = f"The lower bound comes from {self.bound_source}." if self.bound_source else ""
        doubt = "A bound leaves out some of the rules, so the optimum may lie well above it."
        return f"{source} {doubt}".strip() if self.gap > WIDE_GAP else source
