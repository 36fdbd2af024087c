"""Seeded random instances, and random setups for any instance."""

from dataclasses import dataclass, replace
from math import ceil
from numbers import Integral, Real
from typing import Any

import numpy as np

from fjsst.io.messages import quoted
from fjsst.model import InputError, Instance, Job, Operation, Setups
from fjsst.model.limits import (
    MAX_OPERATIONS,
    MAX_WEIGHT,
    check_setup_size,
    check_size,
)
from fjsst.model.memory import check_memory, shop_bytes
from fjsst.model.setups import SetupKind, check_kind

MAX_TIME = 1_000_000
_MAX_SEED = 2**63 - 1


@dataclass(frozen=True)
class GeneratorSettings:
    """What to generate. `generate` describes each setting."""

    jobs: int = 10
    machines: int = 5
    min_operations: int = 4
    max_operations: int = 6
    flexibility: float = 2.0
    slots: int = 0
    min_duration: int = 5
    max_duration: int = 30
    min_setup: int = 1
    max_setup: int = 10
    families: int = 0
    per_machine: bool = True
    initial_setups: bool = False
    teardowns: bool = False
    seed: int = 0
    due_tightness: float = 0.0
    max_weight: int = 1

    def __post_init__(self) -> None:
        _check_whole("number of jobs", self.jobs, 1)
        _check_whole("number of machines", self.machines, 1)
        _check_range("number of operations", self.min_operations, self.max_operations, 1)
        operations = int(self.jobs) * int(self.max_operations)
        check_size(operations=operations, machines=self.machines)
        _check_whole("number of slots", self.slots, 0, self.machines)
        _check_whole("number of families", self.families, 0, MAX_OPERATIONS)
        _check_range("duration", self.min_duration, self.max_duration, 0, MAX_TIME)
        _check_whole("seed", self.seed, 0, _MAX_SEED)
        if not isinstance(self.flexibility, Real) or not 1 <= self.flexibility < np.inf:
            raise InputError(f"The flexibility must be 1 or more, not {quoted(self.flexibility)}.")
        if not isinstance(self.due_tightness, Real) or not 0 <= self.due_tightness <= 1:
            raise InputError(f"The due tightness is from 0 to 1, not {quoted(self.due_tightness)}.")
        _check_whole("greatest weight", self.max_weight, 1, MAX_WEIGHT)
        eligible = ceil(self.machines / self.slots) if self.slots else self.flexibility
        check_size(options=ceil(operations * min(eligible, self.machines)))
        for switch in ("per_machine", "initial_setups", "teardowns"):
            if getattr(self, switch) not in (True, False):
                raise InputError(f"{switch} is true or false, not {quoted(getattr(self, switch))}.")
        if self.max_setup != 0:
            _check_range("setup", self.min_setup, self.max_setup, 0, MAX_TIME)
            classes = min(self.families, self.jobs) or self.jobs
            check_setup_size(classes, self.machines if self.per_machine else 1)


def generate(settings: GeneratorSettings | None = None, **changes: Any) -> Instance:
    """A random instance. The same settings always give the same one.

    Times and counts are uniform between their `min_` and `max_`.

    Parameters
    ----------
    settings
        All of the settings below in one `fjsst.io.GeneratorSettings`.
    **changes
        Any of these, shown with their defaults. `jobs` (10), `machines` (5) and `seed` (0).
        `min_operations` (4) and `max_operations` (6) in a job. `min_duration` (5) and
        `max_duration` (30). `flexibility` (2.0), the mean number of eligible machines; or `slots`
        (0), a number of machine types, with each operation eligible on all machines of one.
        `min_setup` (1) and `max_setup` (10; 0 for no setups). `families` (0), by which the setups
        then go, and not by job. `per_machine` (True), `initial_setups` (False) and `teardowns`
        (False). `due_tightness` (0.0 for no due times): about 0.5 leaves some jobs late, and 1
        allows each only its own length. `max_weight` (1): weights are from 1 to this.

    Returns
    -------
    Instance

    Examples
    --------
    >>> import fjsst
    >>> fjsst.generate(jobs=20, machines=5, due_tightness=0.6, max_weight=5, seed=1).n_jobs
    20
    """
    settings = GeneratorSettings(**(vars(settings or GeneratorSettings()) | changes))
    random = np.random.default_rng(settings.seed)
    families = min(settings.families, settings.jobs)
    jobs = [
        _random_job(settings, f"F{position % families + 1}" if families else "", random)
        for position in range(settings.jobs)
    ]
    name = f"Random {settings.jobs}x{settings.machines}, seed {settings.seed}"
    # A stream of its own, so that due times and weights change nothing else about a seed's shop.
    jobs = _with_due_times(jobs, settings, np.random.default_rng([settings.seed, 1]))
    instance = Instance(jobs, settings.machines, name=name)
    if not settings.max_setup:
        return instance
    return add_random_setups(
        instance,
        seed=int(random.integers(_MAX_SEED)),
        low=settings.min_setup,
        high=settings.max_setup,
        by="family" if families else "job",
        per_machine=settings.per_machine,
        initial_setups=settings.initial_setups,
        teardowns=settings.teardowns,
    )


def add_random_setups(
    instance: Instance,
    *,
    seed: int = 0,
    low: int = 1,
    high: int = 10,
    by: SetupKind = "job",
    per_machine: bool = True,
    initial_setups: bool = False,
    teardowns: bool = False,
) -> Instance:
    """The instance with its setups replaced by uniform ones; the defaults are the paper's.

    Forbidden changes and the operations' own setups stay.

    Parameters
    ----------
    instance
        Any instance.
    seed
        The same seed gives the same setups.
    low, high
        The shortest and the longest setup.
    by
        "job", "operation" or "family". There is no setup within a family.
    per_machine
        Whether each machine has its own matrix.
    initial_setups, teardowns
        Whether to draw these too.

    Returns
    -------
    Instance

    Examples
    --------
    >>> import fjsst
    >>> fjsst.add_random_setups(fjsst.load_sample("tiny"), seed=1).setups.between.shape
    (2, 3, 3)
    """
    _check_whole("seed", seed, 0, _MAX_SEED)
    _check_range("setup", low, high, 0, MAX_TIME)
    check_kind(by)
    families = list(dict.fromkeys(op.family for op in instance.operations if by == "family"))
    if "" in families:
        raise InputError("Setups by family need a family for every operation.")
    classes = len(families) or (instance.n_jobs if by == "job" else instance.n_operations)
    tables = instance.n_machines if per_machine else 1
    check_setup_size(classes, tables)
    added = shop_bytes(setup_cells=tables * classes**2 - instance.setup_table.size)
    check_memory(instance.memory_bytes + added, "With these setups, the instance")
    random = np.random.default_rng(seed)

    def draw(*shape: int) -> np.ndarray:
        return random.integers(low, high, (tables, *shape), dtype=np.int32, endpoint=True)

    between = draw(classes, classes)
    if families:
        between[:, range(classes), range(classes)] = 0
    initial = draw(classes) if initial_setups else None
    teardown = draw(classes) if teardowns else None
    setups = Setups(between, by=by, initial=initial, teardown=teardown, families=families)
    if (old := instance.setups) and old.forbidden is not None:
        if old.by != by:
            raise InputError(f"The forbidden changes go by {old.by}, so the setups must too.")
        sources = [old.families.index(name) for name in families] or range(classes)
        setups = setups.replace(forbidden=old.picked(sources, by, families).forbidden)
    return instance.replace(setups=setups)


def _random_job(settings: GeneratorSettings, family: str, random: np.random.Generator) -> Job:
    operations = []
    for _ in range(random.integers(settings.min_operations, settings.max_operations + 1)):
        machines = _eligible_machines(settings, random)
        times = random.integers(settings.min_duration, settings.max_duration + 1, len(machines))
        operations.append(Operation(dict(zip(machines, times.tolist(), strict=True)), "", family))
    return Job(operations)


def _with_due_times(
    jobs: list[Job], settings: GeneratorSettings, random: np.random.Generator
) -> list[Job]:
    """A job is due after its own length, plus a share of the rest of the shop's work."""
    setup = (settings.min_setup + settings.max_setup) / 2 if settings.max_setup else 0
    lengths = np.array(
        [sum(min(op.durations.values()) + setup for op in job.operations) for job in jobs]
    )
    queue = (lengths.sum() - lengths) / settings.machines
    shares = (1 - settings.due_tightness) * random.uniform(0, 2, len(jobs))
    dues = np.ceil(lengths + shares * queue).astype(int).tolist()
    weights = random.integers(1, settings.max_weight, len(jobs), endpoint=True).tolist()
    return [
        replace(job, due=due if settings.due_tightness else None, weight=weight)
        for job, due, weight in zip(jobs, dues, weights, strict=True)
    ]


def _eligible_machines(settings: GeneratorSettings, random: np.random.Generator) -> list[int]:
    machines, slots = settings.machines, settings.slots
    if slots:
        slot = int(random.integers(slots))
        return list(range(slot * machines // slots, (slot + 1) * machines // slots))
    share = min((settings.flexibility - 1) / max(machines - 1, 1), 1.0)
    count = 1 + random.binomial(machines - 1, share)
    return random.choice(machines, count, replace=False).tolist()


def _check_whole(what: str, value: Any, least: int, most: float = np.inf) -> None:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        upper = f" to {most:,}" if most < np.inf else ""
        raise InputError(f"The {what} must be a whole number from {least}{upper}, not {value!r}.")


def _check_range(what: str, low: int, high: int, least: int, most: float = np.inf) -> None:
    _check_whole(f"least {what}", low, least, most)
    _check_whole(f"greatest {what}", high, low, most)
