"""The course that INSA, TS and TS_2OPT take for a seed, in a form that can be stored."""

import hashlib

import fjsst

SHOPS = ("tiny", "teaching", "workshop", "slots-10x6", "long-setups-20x5", "flexible-20x15")
RUNS = {
    "insa": {"algorithm": "insa"},
    "ts": {"algorithm": "ts", "iterations": 3_000},
    "ts, seed 7, tenure 9": {"algorithm": "ts", "iterations": 1_000, "seed": 7, "tenure": 9},
    "ts, no tenure": {"algorithm": "ts", "iterations": 300, "seed": 2, "tenure": 0},
    "ts, no interior moves": {"algorithm": "ts", "iterations": 1_000, "interior_moves": False},
    "ts2opt": {"algorithm": "ts2opt", "iterations": 3_000},
    "ts2opt, seed 1": {"algorithm": "ts2opt", "iterations": 20_000, "seed": 1},
    "ts2opt, exact": {"algorithm": "ts2opt", "iterations": 1_000, "block_order": "exact"},
}


def course(shop, run):
    """The counts depend on every iteration, so they also pin what follows the last new best."""
    result = fjsst.solve(fjsst.load_sample(shop), **RUNS[run])
    counts = result.counts
    return {
        "improvements": " ".join(f"{new.iteration}:{new.makespan}" for new in result.history),
        "iterations": result.iterations,
        "counts": f"{counts.scored} {counts.eliminated} {counts.reorderings} "
        f"{counts.rejected_reorderings}",
        "sequences": hashlib.sha256(repr(result.schedule.sequences).encode()).hexdigest()[:16],
    }
