"""The statistics of a batch at one budget and tenure."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from fjsst.experiments.batch import Batch
from fjsst.experiments.trial import Budget, Row

Grid = NDArray[np.float64]  # shape (instances, seeds)


class Estimate(NamedTuple):
    """A mean, with the sample's standard deviation and a 95% Student interval of mean ± margin.

    Both are None for a sample of one.
    """

    mean: float
    deviation: float | None
    margin: float | None

    @property
    def sign(self) -> int:
        """-1 or 1 if the whole interval is on that side of zero, else 0."""
        clear = self.margin is not None and abs(self.mean) > self.margin + 1e-9
        return int(np.sign(self.mean)) if clear else 0


def estimate(sample: ArrayLike) -> Estimate:
    values = np.asarray(sample, dtype=float)
    if len(values) < 2:
        return Estimate(float(values.mean()), None, None)
    deviation = float(values.std(ddof=1))
    margin = float(stdtrit(len(values) - 1, 0.975)) * deviation / len(values) ** 0.5
    return Estimate(float(values.mean()), deviation, margin)


class Difference(NamedTuple):
    """One algorithm minus another, run for run, in percentage points of INSA's makespan.

    Runs on one instance are no independent evidence about other instances, so there are two
    intervals: for more seeds on these instances, and for more instances like these.
    """

    over_seeds: Estimate
    over_instances: Estimate
    each_instance: list[Estimate]
    wins: int
    ties: int
    losses: int


class Effort(NamedTuple):
    """What an iteration does. Each instance weighs the same, however many iterations it took."""

    speed: float  # iterations a second of processor time; a geometric mean
    scored: float
    eliminated: float
    reorderings: float
    rejected_reorderings: float

    @property
    def eliminated_share(self) -> float:
        return self.eliminated / ((self.scored + self.eliminated) or 1)


@dataclass(frozen=True)
class Outcome:
    """Only seeds that every instance and algorithm has finished are in it, so all is paired."""

    batch: Batch
    budget: Budget
    tenure: int
    seeds: int
    insa: NDArray[np.float64]  # by instance
    runs: dict[str, list[list[Row]]]  # by algorithm, instance and seed

    @property
    def rows(self) -> list[Row]:
        return [row for grid in self.runs.values() for line in grid for row in line]

    def grid(self, algorithm: str, column: str = "makespan") -> Grid:
        lines = self.runs[algorithm]
        return np.array([[getattr(row, column) for row in line] for line in lines], dtype=float)

    def change(self, algorithm: str) -> Grid:
        """From INSA, in percent: negative is shorter."""
        insa = self.insa[:, np.newaxis]
        return 100 * (self.grid(algorithm) - insa) / np.where(insa > 0, insa, 1)

    def difference(self, algorithm: str, other: str) -> Difference:
        gaps = self.change(algorithm) - self.change(other)
        return Difference(
            estimate(gaps.mean(axis=0)),
            estimate(gaps.mean(axis=1)),
            [estimate(line) for line in gaps],
            *(int(runs.sum()) for runs in (gaps < 0, gaps == 0, gaps > 0)),
        )

    def effort(self, algorithm: str, only: str | None = None) -> Effort | None:
        """Over all instances, or the one named `only`. None if no run made an iteration."""
        iterations = self.grid(algorithm, "iterations").sum(axis=1)
        seconds = self.grid(algorithm, "cpu_seconds").sum(axis=1)
        searched = (iterations > 0) & (seconds > 0) & _chosen(self.batch, only)
        if not searched.any():
            return None
        speed = np.exp(np.log(iterations[searched] / seconds[searched]).mean())
        counts = (self.grid(algorithm, name).sum(axis=1)[searched] for name in Effort._fields[1:])
        return Effort(float(speed), *(float((c / iterations[searched]).mean()) for c in counts))


def outcome_of(batch: Batch, rows: Iterable[Row], budget: Budget, tenure: int) -> Outcome | None:
    """None until one seed is complete. `rows` are the batch's own."""
    insa, runs = {}, {}
    for row in rows:
        if row.algorithm == "insa":
            insa[row.instance] = row.makespan
        elif (row.budget, row.tenure) == (budget, tenure):
            runs[row.algorithm, row.instance, row.seed] = row
    names, algorithms = list(batch.instances), batch.algorithms
    seeds = [
        seed
        for seed in range(1, batch.seeds + 1)
        if all((algorithm, name, seed) in runs for algorithm in algorithms for name in names)
    ]
    if not seeds or any(name not in insa for name in names):
        return None
    grids = {a: [[runs[a, name, seed] for seed in seeds] for name in names] for a in algorithms}
    return Outcome(batch, budget, tenure, len(seeds), np.array([insa[n] for n in names]), grids)


# By algorithm, the change from INSA at each tenure, in rising order.
Sweep = dict[str, dict[int, Estimate]]


def sweep_of(batch: Batch, rows: Sequence[Row], budget: Budget, only: str | None = None) -> Sweep:
    """Over all instances, or the one named `only`. It is empty until every tenure has a seed."""
    chosen = _chosen(batch, only)
    sweep: Sweep = {algorithm: {} for algorithm in batch.algorithms}
    for tenure in sorted(batch.tenures):
        if (outcome := outcome_of(batch, rows, budget, tenure)) is None:
            return {}
        for algorithm, curve in sweep.items():
            curve[tenure] = estimate(outcome.change(algorithm)[chosen].mean(axis=0))
    return sweep


def _chosen(batch: Batch, only: str | None) -> NDArray[np.bool_]:
    return np.array([only in (None, name) for name in batch.instances])
