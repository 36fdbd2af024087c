"""What an experiment runs: every instance with every algorithm, tenure, seed and budget."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from fjsst.experiments.trial import Budget, Row, RowStore, Trial
from fjsst.model import InputError, Instance, LimitError
from fjsst.solvers.settings import DEFAULT_TENURE, Settings


class Variant(NamedTuple):
    title: str
    settings: Settings


# Each runs on one thread, so that equal time is equal work.
VARIANTS = {
    "ts": Variant("TS", Settings("ts")),
    "ts2opt": Variant("TS_2OPT", Settings("ts2opt")),
    "bare": Variant("TS_BARE", Settings("ts", interior_moves=False, block_order="none")),
    "exact": Variant("TS_EXACT", Settings("ts2opt", block_order="exact")),
    "memetic": Variant("Memetic", Settings("memetic", workers=1)),
}
PAPER_VARIANTS = ("ts", "ts2opt", "bare")
SWEEP_TENURES = (0, 1, 2, 4, 8, 16, 32, 64)
PAPER_SEEDS, PAPER_ITERATIONS, PAPER_SECONDS = 10, 100_000, 1.0
MAX_TRIALS = 100_000


@dataclass(frozen=True)
class Batch:
    """`instances` are keyed by the name they get in tables. Seeds run from 1 to `seeds`.

    `iterations` and `seconds` are two experiments, not two limits on one run: every combination
    runs once for each that is given. INSA, the baseline, runs once on each instance.
    """

    instances: Mapping[str, Instance]
    algorithms: Sequence[str] = PAPER_VARIANTS
    tenures: Sequence[int] = (DEFAULT_TENURE,)
    seeds: int = PAPER_SEEDS
    iterations: int | None = PAPER_ITERATIONS
    seconds: float | None = PAPER_SECONDS
    cutoff: float | None = None  # seconds after which even a run at equal iterations ends

    def __post_init__(self) -> None:
        lists = {"instance": self.instances, "algorithm": self.algorithms, "tenure": self.tenures}
        for what, values in lists.items():
            if not values:
                raise InputError(f"An experiment needs at least one {what}.")
            if len(set(values)) < len(values):
                raise InputError(f"The same {what} is given twice. Give each once.")
        for name in self.algorithms:
            if name not in VARIANTS:
                raise InputError(
                    f"The algorithms of an experiment are {', '.join(VARIANTS)}, not {name!r}. "
                    "INSA always runs, as the baseline."
                )
        if type(self.seeds) is not int or self.seeds < 1:
            raise InputError(f"The number of seeds must be 1 or more, not {self.seeds!r}.")
        for tenure in self.tenures:
            Settings("ts", self.iterations, self.seconds, tenure)  # it refuses what is out of range
        if not self.budgets:
            raise InputError("An experiment needs a number of iterations, a time, or both.")
        if self.size > MAX_TRIALS:
            raise LimitError(
                f"This experiment has {self.size:,} runs, over the limit of {MAX_TRIALS:,}. "
                "Use fewer seeds, tenures or instances."
            )

    @property
    def budgets(self) -> tuple[Budget, ...]:
        limits: dict[Budget, float | None] = {"iterations": self.iterations, "time": self.seconds}
        return tuple(budget for budget, limit in limits.items() if limit)

    @property
    def size(self) -> int:
        """The number of runs."""
        searches = len(self.algorithms) * len(self.tenures) * self.seeds * len(self.budgets)
        return len(self.instances) * (1 + searches)

    @cached_property
    def trials(self) -> tuple[Trial, ...]:
        return tuple(self._trials())

    def rows_in(self, store: RowStore) -> list[Row]:
        """The rows that belong to this batch, in its order."""
        return [row for trial in self.trials if (row := store.get(trial.key))]

    def describe(self, budget: Budget) -> str:
        if budget == "time":
            return f"equal time ({self.seconds:g} s a run)"
        return f"equal iterations ({self.iterations:,} a run)"

    def _trials(self) -> Iterator[Trial]:
        for name, instance in self.instances.items():
            yield Trial(name, instance, "insa", None, Settings("insa", time_limit=self.cutoff))
        limits: dict[Budget, tuple[int | None, float | None]] = {
            "iterations": (self.iterations, self.cutoff),
            "time": (None, self.seconds),
        }
        # Seed after seed, so that a stopped batch has whole seeds to show, and with the
        # algorithms side by side, so that a busy spell on the machine slows them all alike.
        for seed, name, tenure, budget, variant in product(
            range(1, self.seeds + 1), self.instances, self.tenures, self.budgets, self.algorithms
        ):
            iterations, seconds = limits[budget]
            settings = replace(
                VARIANTS[variant].settings,
                iterations=None if iterations is None else int(iterations),
                time_limit=None if seconds is None else float(seconds),
                tenure=int(tenure),
                seed=seed,
            )
            yield Trial(name, self.instances[name], variant, budget, settings)
