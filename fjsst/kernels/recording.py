"""The whole neighbourhood of a tabu search's next iteration, written down for Replay."""

import numpy as np

from fjsst.kernels.arrays import NEVER, Graph, Shop
from fjsst.kernels.graph import run_end
from fjsst.kernels.jit import kernel
from fjsst.kernels.moves import Scoring, Sweep, moves_earlier, moves_later, reset_cursors, transfers
from fjsst.kernels.state import CANDIDATE, Log, Scratch, Search
from fjsst.kernels.tabu import find_blocks, sweeps_in_block, tabu_status

ELIMINATED = 3  # a status, after those that `tabu_status` gives
NEIGHBOUR = np.dtype([*CANDIDATE.descr, ("status", np.int64)], align=True)


@kernel
def record_neighbourhood(
    shop: Shop, graph: Graph, search: Search, scratch: Scratch, chosen: int, log: Log
) -> int:
    """Run an iteration up to its choice of a move, and return where its path starts.

    Every neighbour goes to `log`, a log of NEIGHBOUR, but the last of its room is saved for those
    of the operation `chosen`.
    """
    search.progress.iteration += 1
    path_start = find_blocks(shop, graph, search, scratch)
    nodes, path = graph.nodes, scratch.path
    scoring = Scoring(search.params.work_weight, np.int64(NEVER), np.bool_(False))
    reset_cursors(graph, scratch)
    first, last = 0, path_start - 1
    for position in range(path_start, len(path)):
        if position > last:
            first, last = position, run_end(nodes, path, position)
        operation = path[position]
        if operation != chosen and log.used.rows + 2 * len(scratch.candidates) > len(log.rows):
            continue
        later, earlier = sweeps_in_block(position - first, last - position, search.params)
        all_later = Sweep(later.positions, np.int64(0))
        all_earlier = Sweep(earlier.positions, np.int64(1))
        count, ahead = moves_later(shop, graph, scratch, np.int64(0), operation, all_later, scoring)
        moves, _ = moves_earlier(shop, graph, scratch, count, operation, all_earlier, scoring)
        count, _ = transfers(shop, graph, scratch, moves, operation, scoring)
        for index in range(count):
            candidate, row = scratch.candidates[index], log.rows[log.used.rows]
            row.score, row.estimate = candidate.score, candidate.estimate
            row.operation, row.predecessor = candidate.operation, candidate.predecessor
            skipped = (
                index < later.skipped if index < ahead else index - ahead + 1 < earlier.skipped
            )
            eliminated = skipped and index < moves
            row.status = ELIMINATED if eliminated else tabu_status(search, nodes, candidate)
            log.used.rows += 1
    return path_start
