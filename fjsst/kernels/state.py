"""Everything that one tabu search remembers. Copying these arrays checkpoints the search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import Flag, Graph, Indices, Records, Shop, Solution, new_solution
from fjsst.kernels.rng import Rng

ORDER_NONE, ORDER_TWO_OPT, ORDER_EXACT = range(3)
EXACT_LIMIT = 8  # the longest interior that Held-Karp orders; its work doubles with each more

# A move's score is SCORE_UNIT * its estimate + work_weight * the work it adds.
SCORE_UNIT = 16

STATE = np.dtype(
    [
        (name, np.int64)
        for name in (
            # Settings.
            "tenure",
            "interior_moves",
            "block_order",
            "work_weight",
            "overshoot",  # how many places past the ends of its run an operation may move
            "stretch",  # score only this many operations of the path, from a random one on
            "pruning",  # pass over moves that look hopeless or change nothing
            "patience",  # stop after this many iterations without a new best
            "target",  # stop at this makespan
            "recording",  # keep and classify every candidate, and log reorderings
            # Progress.
            "iteration",
            "makespan",
            "best_makespan",
            "best_iteration",
            "idle",  # iterations in a row that found no move
            "finished",
            "arcs",  # how many were ever made tabu
            "first_arc",  # those before it are forgotten
            "improvements",  # rows in use; the caller empties the log
            # Totals.
            "scored",
            "eliminated",
            "reorderings",
            "rejected_reorderings",
            # The latest iteration.
            "path_start",
            "candidates",
            "exchanges",
            "chosen_score",
            "chosen_ties",
            "chosen_operation",  # -1 where there was no move
            "chosen_before",
            "left_before",  # the node that the chosen operation used to follow
        )
    ],
    align=True,
)

ALLOWED, TABU, ASPIRATED, ELIMINATED = range(4)
CANDIDATE = np.dtype(
    [
        ("score", np.int64),
        ("estimate", np.int64),
        ("operation", np.uint32),
        ("before", np.uint32),  # the node it would follow
        ("status", np.uint32),
    ],
    align=True,
)

# A ring of broken arcs. `earlier` chains the arcs that leave one node.
ARC = np.dtype(
    [("source", np.uint32), ("target", np.uint32), ("until", np.int64), ("earlier", np.int64)],
    align=True,
)

KEPT, CYCLIC, WORSE = range(3)
EXCHANGE = np.dtype(
    [
        ("first", np.uint32),  # the two ends of the stretch, before it is reordered
        ("last", np.uint32),
        ("makespan", np.int64),  # afterwards
        ("exact", np.uint32),  # Held-Karp's order of the stretch, not its reversal
        ("outcome", np.uint32),
    ],
    align=True,
)


class Search(NamedTuple):
    state: Records  # one STATE
    rng: Rng
    best: Solution
    arcs: Records  # ARC, a power of two of them
    latest_arc: NDArray[np.int64]  # (nodes,) the number of the newest arc that leaves each node
    improvements: NDArray[np.int64]  # (rows, 2) iteration and makespan
    halt: Flag


class Scratch(NamedTuple):
    """Buffers that carry nothing from one iteration to the next."""

    path: Indices  # (n,) filled from `path_start` to the end
    candidates: Records  # CANDIDATE
    cursors: Indices  # (machines,) where the last transfer to each machine began to look
    wanted: Indices  # (n,) a run's new order, at the positions it has in `path`
    costs: NDArray[np.int64]  # (2 ** EXACT_LIMIT, EXACT_LIMIT) for Held-Karp
    exchanges: Records  # EXCHANGE, used when recording


def new_search(shop: Shop, graph: Graph, tenure: int, rng: Rng, halt: Flag) -> Search:
    state = np.zeros(1, dtype=STATE)
    state["tenure"] = tenure
    # An arc lasts for up to twice the tenure. A move breaks three, and block ordering a few more.
    arcs = np.zeros(1 << (16 * tenure + 128).bit_length(), dtype=ARC)
    latest_arc = np.full(len(graph.nodes), -1, dtype=np.int64)
    improvements = np.zeros((256, 2), dtype=np.int64)
    return Search(state, rng, new_solution(shop), arcs, latest_arc, improvements, halt)


def new_scratch(shop: Shop, graph: Graph, recorded: int = 0) -> Scratch:
    """`recorded` is the room for a recording's candidates, and for its exchanges."""
    return Scratch(
        np.zeros_like(shop.job_of),
        np.zeros(2 * len(graph.nodes) + recorded, dtype=CANDIDATE),
        np.zeros_like(graph.sources),
        np.zeros_like(shop.job_of),
        np.zeros((1 << EXACT_LIMIT, EXACT_LIMIT), dtype=np.int64),
        np.zeros(recorded, dtype=EXCHANGE),
    )
