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
    """One algorithm minus another, run for run, in percentage points of the baseline.

    Runs on one instance are no independent evidence about other instances, so there are two
    intervals: for more seeds on these instances, and for more instances like these.
    """

    over_seeds: Estimate
    over_instances: Estimate
    each_instance: list[Estimate]
    wins: int
    ties: int
    losses: int


class IterationWork(NamedTuple):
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
class PairedRuns:
    """A batch's runs at one budget and tenure, of the seeds that are complete, so all is paired."""

    batch: Batch
    budget: Budget
    tenure: int
    seeds: int
    baseline: NDArray[np.float64]  # by instance
    runs: dict[str, list[list[Row]]]  # by algorithm, instance and seed

    @property
    def rows(self) -> list[Row]:
        return [row for grid in self.runs.values() for line in grid for row in line]

    def grid(self, algorithm: str, column: str = "value") -> Grid:
        lines = self.runs[algorithm]
        return np.array([[getattr(row, column) for row in line] for line in lines], dtype=float)

    def change(self, algorithm: str) -> Grid:
        """From the baseline, in percent: negative is better."""
        baseline = self.baseline[:, np.newaxis]
        return 100 * (self.grid(algorithm) - baseline) / np.where(baseline > 0, baseline, 1)

    def changes(self, algorithm: str) -> list[Estimate]:
        """The change on each instance, and then the average over them."""
        change = self.change(algorithm)
        return [estimate(line) for line in (*change, change.mean(axis=0))]

    def difference(self, algorithm: str, other: str) -> Difference:
        gaps = self.change(algorithm) - self.change(other)
        return Difference(
            estimate(gaps.mean(axis=0)),
            estimate(gaps.mean(axis=1)),
            [estimate(line) for line in gaps],
            *(int(runs.sum()) for runs in (gaps < 0, gaps == 0, gaps > 0)),
        )

    def work(self, algorithm: str, only: str | None = None) -> IterationWork | None:
        """Over all instances, or the one named `only`. None if no run made an iteration."""
        iterations = self.grid(algorithm, "iterations").sum(axis=1)
        seconds = self.grid(algorithm, "cpu_seconds").sum(axis=1)
        searched = (iterations > 0) & (seconds > 0) & _chosen(self.batch, only)
        if not searched.any():
            return None
        speed = np.exp(np.log(iterations[searched] / seconds[searched]).mean())
        counts = (
            self.grid(algorithm, name).sum(axis=1)[searched] for name in IterationWork._fields[1:]
        )
        return IterationWork(
            float(speed), *(float((c / iterations[searched]).mean()) for c in counts)
        )


def paired_runs(
    batch: Batch, rows: Iterable[Row], budget: Budget, tenure: int
) -> PairedRuns | None:
    """None until one seed is complete. `rows` are the batch's own."""
    baseline, runs = {}, {}
    for row in rows:
        if not row.budget:
            baseline[row.instance] = row.value
        elif (row.budget, row.tenure) == (budget, tenure):
            runs[row.algorithm, row.instance, row.seed] = row
    names, algorithms = list(batch.instances), batch.algorithms
    seeds = [
        seed
        for seed in range(1, batch.seeds + 1)
        if all((algorithm, name, seed) in runs for algorithm in algorithms for name in names)
    ]
    if not seeds or any(name not in baseline for name in names):
        return None
    grids = {a: [[runs[a, name, seed] for seed in seeds] for name in names] for a in algorithms}
    return PairedRuns(
        batch, budget, tenure, len(seeds), np.array([baseline[n] for n in names]), grids
    )


# By algorithm, the change from the baseline at each tenure, in rising order.
TenureSweep = dict[str, dict[int, Estimate]]


def sweep_of(
    batch: Batch, rows: Sequence[Row], budget: Budget, only: str | None = None
) -> TenureSweep:
    """Over all instances, or the one named `only`. It is empty until every tenure has a seed."""
    chosen = _chosen(batch, only)
    sweep: TenureSweep = {algorithm: {} for algorithm in batch.algorithms}
    for tenure in sorted(batch.tenures):
        if (paired := paired_runs(batch, rows, budget, tenure)) is None:
            return {}
        for algorithm, curve in sweep.items():
            curve[tenure] = estimate(paired.change(algorithm)[chosen].mean(axis=0))
    return sweep


def _chosen(batch: Batch, only: str | None) -> NDArray[np.bool_]:
    return np.array([only in (None, name) for name in batch.instances])
