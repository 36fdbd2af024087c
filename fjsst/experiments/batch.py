"""What an experiment runs: every instance with every algorithm, tenure, seed and budget."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from fjsst.experiments.trial import Budget, Row, RowStore, Trial
from fjsst.model import (
    OBJECTIVE_WORDS,
    InputError,
    Instance,
    LimitError,
    ObjectiveName,
    checked_objective,
)
from fjsst.solvers.request import refusal
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, DEFAULT_TENURE, Settings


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
# What a change is measured from: the schedule that the searches start from.
BASELINES = {
    "insa": Variant("INSA", Settings("insa")),
    "dispatch": Variant("Dispatching", Settings("memetic", iterations=0, workers=1)),
}
PAPER_VARIANTS = ("ts", "ts2opt", "bare")
SWEEP_TENURES = (0, 1, 2, 4, 8, 16, 32, 64)
PAPER_SEEDS, PAPER_ITERATIONS, PAPER_SECONDS = 10, 100_000, 1.0
MAX_TRIALS = 100_000


def unserved(
    settings: Settings, instances: Mapping[str, Instance], objective: Sequence[ObjectiveName]
) -> str | None:
    """Why an algorithm cannot take part in such a batch, or None if it can."""
    if not settings.info.from_paper:
        return None
    if tuple(objective) != DEFAULT_OBJECTIVE:
        return "the paper's algorithms minimise the makespan only"
    for name, instance in instances.items():
        if refusal(instance, settings):
            features = ", ".join(instance.planning_features)
            return f"the paper's algorithms would leave out the {features} of {name}"
    return None


def serving(instances: Mapping[str, Instance], objective: Sequence[ObjectiveName]) -> list[str]:
    """The variants that can take part in such a batch."""
    return [
        name for name, it in VARIANTS.items() if not unserved(it.settings, instances, objective)
    ]


@dataclass(frozen=True)
class Batch:
    """An experiment: every instance with every algorithm, tenure, seed and budget.

    The baseline runs once on each instance. It is INSA or, where that does not serve, the
    dispatching rule that the memetic search starts from.

    Parameters
    ----------
    instances
        By the name that they get in tables.
    algorithms
        Of "ts", "ts2opt", "bare", "exact" and "memetic". One that does not serve the objective or
        an instance's rules is refused. If the default three do not, "memetic" takes their place.
    tenures
        More than one makes a sweep.
    seeds
        Seeds run from 1 to this.
    iterations, seconds
        Two experiments, not two limits on one run: every combination runs once for each that is
        not None.
    cutoff
        Seconds after which even a run at equal iterations ends.
    objective
        What to minimise, as for `fjsst.solve`. The report is about the first name.

    Examples
    --------
    >>> from fjsst.experiments import Batch
    >>> Batch({"tiny": fjsst.load_sample("tiny")}, seeds=2, iterations=50, seconds=None).size
    7
    >>> Batch({"due": fjsst.load_sample("due-dates")}, objective="tardiness").algorithms
    ['memetic']
    """

    instances: Mapping[str, Instance]
    algorithms: Sequence[str] = PAPER_VARIANTS
    tenures: Sequence[int] = (DEFAULT_TENURE,)
    seeds: int = PAPER_SEEDS
    iterations: int | None = PAPER_ITERATIONS
    seconds: float | None = PAPER_SECONDS
    cutoff: float | None = None
    objective: tuple[ObjectiveName, ...] = DEFAULT_OBJECTIVE

    def __post_init__(self) -> None:
        object.__setattr__(self, "objective", checked_objective(self.objective))
        if self.algorithms is PAPER_VARIANTS and self.baseline != "insa":
            object.__setattr__(self, "algorithms", serving(self.instances, self.objective))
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
            if reason := unserved(VARIANTS[name].settings, self.instances, self.objective):
                raise InputError(f"{VARIANTS[name].title} cannot run: {reason}. Use memetic.")
        if self.objective[0] in ("tardiness", "late"):
            for name, instance in self.instances.items():
                if not instance.has_due_times:
                    raise InputError(
                        f"{name} has no due times, so no job is ever late. Choose other "
                        "instances or another objective."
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
    def baseline(self) -> str:
        """A key of `BASELINES`."""
        served = not unserved(BASELINES["insa"].settings, self.instances, self.objective)
        return "insa" if served else "dispatch"

    @property
    def baseline_title(self) -> str:
        return BASELINES[self.baseline].title

    @property
    def quantity(self) -> str:
        """What the report is about, such as "makespan"."""
        return OBJECTIVE_WORDS[self.objective[0]]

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
        baseline = self.baseline
        first = replace(
            BASELINES[baseline].settings, time_limit=self.cutoff, objective=self.objective
        )
        for name, instance in self.instances.items():
            yield Trial(name, instance, baseline, None, first)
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
                objective=self.objective,
            )
            yield Trial(name, self.instances[name], variant, budget, settings)


def left_out(wanted: Sequence[str], batch: Batch) -> str | None:
    """A sentence on the wanted algorithms that the batch lacks because they do not serve it."""
    lacking = [VARIANTS[name] for name in wanted if name not in batch.algorithms]
    if not lacking:
        return None
    reason = unserved(lacking[0].settings, batch.instances, batch.objective)
    return f"Left out {', '.join(variant.title for variant in lacking)}: {reason}."
