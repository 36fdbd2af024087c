"""The algorithms, each described once. Other code asks a description, never for a name.

To add one, write a function that takes a `Monitor` and offers it schedules, and describe it here.
"""

from dataclasses import dataclass
from typing import Literal

Algorithm = Literal["insa", "ts", "ts2opt", "memetic", "cpsat"]
BlockOrder = Literal["none", "2opt", "exact"]
Method = Literal["pruned tabu", "block tabu", "tour", "job order"]  # see memetic/improvers.py
Stage = Literal[
    Method,
    "bounds",
    "construction",
    "tabu",
    "editing",
    "memetic",
    "forward",
    "forward tabu",
    "forward probe",
]  # of compiling: see warmup.py

DEFAULT_ITERATIONS = 20_000  # for ts and ts2opt, when no limit is given
DEFAULT_SECONDS = 2.0  # for memetic and cpsat, when no limit is given


@dataclass(frozen=True, kw_only=True)
class AlgorithmInfo:
    """What an algorithm is called, which settings it reads, what it serves and how it runs.

    Functions are given as "module:function", since their modules need `Settings`, which needs this.
    """

    title: str
    description: str  # goes on from the title, as a sentence

    construct: str  # offers a monitor its first schedule
    improve: str | None = None  # searches from the monitor's best schedule
    check: str | None = None  # takes an instance and settings, and raises if it cannot run
    stages: tuple[Stage, ...] = ("construction",)  # hold the kernels that it calls

    default_iterations: int | None = None
    default_seconds: float | None = None
    uses_iterations: bool = False  # and so has a tenure, and counts of its moves
    uses_workers: bool = False
    interior_moves: bool = True
    block_order: BlockOrder = "none"

    from_paper: bool = False  # keeps to the paper's shop and to the makespan
    replayable: bool = False  # one course of iterations, which Replay can show
    proves: bool = False  # can prove a schedule optimal that no lower bound reaches
    takes_turns: bool = True  # pauses between short chunks, so that visitors can share a host

    @property
    def searches(self) -> bool:
        """Whether it goes on from its first schedule, and so reads a time limit and a seed."""
        return self.improve is not None


_INSA = "fjsst.solvers.construction:offer_insa"
_DISPATCHING = "fjsst.solvers.construction:offer_quick_start"
_TABU_SEARCH = "fjsst.solvers.tabu:run_tabu"

ALGORITHMS: dict[Algorithm, AlgorithmInfo] = {
    "insa": AlgorithmInfo(
        title="INSA",
        description="builds one schedule by inserting operations, with no search.",
        construct=_INSA,
        from_paper=True,
    ),
    "ts": AlgorithmInfo(
        title="TS",
        description="is a tabu search from INSA that moves and transfers critical operations.",
        construct=_INSA,
        improve=_TABU_SEARCH,
        stages=("construction", "tabu"),
        default_iterations=DEFAULT_ITERATIONS,
        uses_iterations=True,
        from_paper=True,
        replayable=True,
    ),
    "ts2opt": AlgorithmInfo(
        title="TS_2OPT",
        description="also orders each block's interior by 2-opt, then skips the moves inside it.",
        construct=_INSA,
        improve=_TABU_SEARCH,
        stages=("construction", "tabu"),
        default_iterations=DEFAULT_ITERATIONS,
        uses_iterations=True,
        interior_moves=False,
        block_order="2opt",
        from_paper=True,
        replayable=True,
    ),
    "memetic": AlgorithmInfo(
        title="Memetic",
        description="is the strongest: a pool of schedules, crossed and improved on all cores.",
        construct=_DISPATCHING,
        improve="fjsst.solvers.memetic:run_memetic",
        stages=("construction", "tabu", "memetic", "forward"),
        default_seconds=DEFAULT_SECONDS,
        uses_iterations=True,
        uses_workers=True,
    ),
    "cpsat": AlgorithmInfo(
        title="CP-SAT",
        description="is an exact solver, which can prove small instances optimal.",
        construct=_DISPATCHING,
        improve="fjsst.solvers.cpsat.hint:run_hinted_cpsat",
        check="fjsst.solvers.cpsat:check_cpsat",
        stages=("construction", "tabu", "memetic", "forward"),  # for its hint
        default_seconds=DEFAULT_SECONDS,
        uses_workers=True,
        proves=True,
        takes_turns=False,
    ),
}

REPLAYABLE = tuple(name for name, info in ALGORITHMS.items() if info.replayable)
