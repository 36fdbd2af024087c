"""What one tabu search is told, remembers and reports, in a record for each."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import (
    Flag,
    Graph,
    Indices,
    Record,
    Records,
    Shop,
    Solution,
    new_record,
    new_solution,
)
from fjsst.kernels.rng import Rng

ORDER_NONE, ORDER_TWO_OPT, ORDER_EXACT = range(3)
EXACT_LIMIT = 8  # the longest interior that Held-Karp orders; its work doubles with each more

# A move's score is SCORE_UNIT * its estimate + work_weight * the work it adds.
SCORE_UNIT = 16

_LOGGED_IMPROVEMENTS = 256  # between two looks by the caller; further ones share the last row


def _integers(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in names], align=True)


PARAMS = _integers(
    "tenure",
    "interior_moves",
    "block_order",
    "work_weight",
    "target",  # stop at this makespan
)
PROGRESS = _integers(
    "iteration",
    "makespan",
    "best_makespan",
    "best_iteration",
    "idle",  # iterations in a row that found no move
    "finished",
)
COUNTS = _integers("scored", "eliminated", "reorderings", "rejected_reorderings")
CHOICE = _integers(
    "score",
    "ties",
    "operation",  # -1 where there is no move
    "predecessor",
)
CANDIDATE = np.dtype(
    [
        ("score", np.int64),
        ("estimate", np.int64),
        ("operation", np.uint32),
        ("predecessor", np.uint32),  # the node it would follow
    ],
    align=True,
)

# `earlier` chains the arcs that leave one node.
ARC = np.dtype(
    [("source", np.uint32), ("target", np.uint32), ("until", np.int64), ("earlier", np.int64)],
    align=True,
)

_KEPT = _integers("start", "stop")

_USED = _integers("rows")
IMPROVEMENT = _integers("iteration", "makespan")
KEPT, CYCLIC, WORSE = range(3)
EXCHANGE = _integers(
    "first",  # the two ends of the segment, before it is reordered
    "last",
    "makespan",  # afterwards
    "exact",  # Held-Karp's order of the segment, not its reversal
    "outcome",
)


class TabuList(NamedTuple):
    """A ring of broken arcs, numbered as they come."""

    arcs: Records  # ARC, a power of two of them
    latest: NDArray[np.int64]  # (nodes,) the number of the newest arc that leaves each node
    kept: Record  # the numbers from `start` up to `stop` are not forgotten


class Log(NamedTuple):
    """Rows that a kernel writes for its caller, and never reads."""

    rows: Records
    used: Record

    def take(self) -> Records:
        """The rows written since the last call."""
        rows = self.rows[: self.used["rows"]].copy()
        self.used["rows"] = 0
        return rows


class Search(NamedTuple):
    """One tabu search. Its course depends on the first four fields and on its graph."""

    params: Record  # PARAMS
    progress: Record  # PROGRESS
    tabu_list: TabuList
    rng: Rng
    best: Solution
    counts: Record  # COUNTS
    improvements: Log  # of IMPROVEMENT
    halt: Flag


class Scratch(NamedTuple):
    """Buffers that carry nothing from one iteration to the next."""

    path: Indices  # (n,) a critical path, at the end of the array
    candidates: Records  # CANDIDATE, those of one operation
    choice: Record  # CHOICE
    cursors: Indices  # (machines,) where the last transfer to each machine began to look
    wanted: Indices  # (n,) a run's new order, at the positions it has in `path`
    costs: NDArray[np.int64]  # (2 ** EXACT_LIMIT, EXACT_LIMIT) for Held-Karp
    exchanges: Log  # of EXCHANGE; without room, unless somebody wants to explain them


def new_log(dtype: np.dtype[Any], room: int) -> Log:
    return Log(np.zeros(room, dtype=dtype), new_record(_USED))


def new_search(shop: Shop, graph: Graph, params: Record, rng: Rng, halt: Flag) -> Search:
    # An arc lasts for up to twice the tenure. A move breaks three, and block ordering a few more.
    arcs = np.zeros(1 << (16 * int(params["tenure"]) + 128).bit_length(), dtype=ARC)
    latest = np.full(len(graph.nodes), -1, dtype=np.int64)
    return Search(
        params,
        new_record(PROGRESS),
        TabuList(arcs, latest, new_record(_KEPT)),
        rng,
        new_solution(shop),
        new_record(COUNTS),
        new_log(IMPROVEMENT, _LOGGED_IMPROVEMENTS),
        halt,
    )


def new_scratch(shop: Shop, graph: Graph, logged_exchanges: int = 0) -> Scratch:
    return Scratch(
        np.zeros_like(shop.job_of),
        np.zeros(2 * len(graph.nodes), dtype=CANDIDATE),
        new_record(CHOICE),
        np.zeros_like(graph.sources),
        np.zeros_like(shop.job_of),
        np.zeros((1 << EXACT_LIMIT, EXACT_LIMIT), dtype=np.int64),
        new_log(EXCHANGE, logged_exchanges),
    )
