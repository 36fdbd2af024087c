"""One run of an experiment, and the row that it leaves."""

import hashlib
import platform
import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Literal, Protocol

from fjsst.model import FjsstError, Instance
from fjsst.solvers.driver import run
from fjsst.solvers.monitor import Turn
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings, available_cores

Budget = Literal["iterations", "time"]


@cache
def solver_digest() -> str:
    """Of the code that searches: rows from before a change to it are not comparable."""
    package = Path(__file__).parents[1]
    sources = sorted(
        file for folder in ("kernels", "solvers") for file in (package / folder).rglob("*.py")
    )
    code = "".join(source.read_text(encoding="utf-8") for source in sources)
    return hashlib.sha256(code.encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Trial:
    name: str
    instance: Instance
    algorithm: str  # a key of BASELINES or of VARIANTS
    budget: Budget | None  # None for the baseline
    settings: Settings
    solver: str = field(default_factory=solver_digest)

    @cached_property
    def key(self) -> str:
        """Equal only for the same instance content, settings and solver code."""
        identity = (self.name, self.instance.fingerprint, self.settings, self.solver)
        return hashlib.sha256(repr(identity).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Row:
    """A finished run. The four counts are those of `Result.counts`.

    `lower_bound` and `value` are about the first objective.
    """

    instance: str
    algorithm: str
    budget: str  # "iterations", "time", or "" for the baseline
    iteration_limit: int | None
    time_limit: float | None
    tenure: int
    seed: int
    makespan: float
    lower_bound: float
    iterations: int
    seconds: float
    cpu_seconds: float  # well below `seconds` if the run had to share its core
    stop_reason: str
    scored: int
    eliminated: int
    reorderings: int
    rejected_reorderings: int
    hardware: str
    key: str
    objective: str = "makespan"  # names, with commas between them
    objective_value: float | None = None  # of the first, unless the objective is the default

    @property
    def value(self) -> float:
        return self.makespan if self.objective_value is None else self.objective_value


class RowStore(Protocol):
    """Rows by key: a dict, or a `fjsst.experiments.rows_file.RowsFile`."""

    def get(self, key: str, /) -> Row | None: ...

    def __setitem__(self, key: str, row: Row, /) -> None: ...


def run_trial(
    trial: Trial, stop: threading.Event | None = None, turn: Turn = nullcontext
) -> Row | None:
    """None if the run was stopped: half a run must not pass for a whole one."""
    if trial.solver != solver_digest():
        raise FjsstError("A worker has another version of fjsst. Install the same one everywhere.")
    chunk_seconds: list[float] = []

    @contextmanager
    def timed_turn() -> Iterator[None]:
        with turn():
            started = time.thread_time()
            yield
            chunk_seconds.append(time.thread_time() - started)

    settings = trial.settings
    result = run(trial.instance, settings, stop=stop, turn=timed_turn, tighten=False)
    if result.stop_reason == "failed":
        raise FjsstError("Its process broke down.")
    if result.stop_reason == "stopped":
        return None
    if trial.budget is None and result.stop_reason == "time":  # it would be no baseline
        raise FjsstError(f"It needs more than the {settings.time_limit:g} s that a run may take.")
    return Row(
        instance=trial.name,
        algorithm=trial.algorithm,
        budget=trial.budget or "",
        iteration_limit=settings.iterations,
        time_limit=settings.time_limit,
        tenure=settings.tenure,
        seed=settings.seed,
        makespan=result.makespan,
        lower_bound=result.lower_bound,
        iterations=result.iterations,
        seconds=round(result.seconds, 6),
        cpu_seconds=round(sum(chunk_seconds), 6),
        stop_reason=result.stop_reason,
        **asdict(result.counts),
        hardware=_hardware(),
        key=trial.key,
        objective=",".join(settings.objective),
        objective_value=None if settings.objective == DEFAULT_OBJECTIVE else result.value,
    )


@cache
def _hardware() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError):  # on Linux, only this file names the model
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    return f"{processor} ({available_cores()} cores)"
