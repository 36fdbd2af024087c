"""Iterations a second, this checkout against another, taking turns in one run.

Run from the top of the checkout: python -m benchmarks.iterations OTHER_CHECKOUT
"""

import argparse
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

from benchmarks.report import publish, table

SAMPLES = ("flexible-20x15", "long-setups-20x5")
ALGORITHMS = ("ts", "ts2opt", "memetic")

# It uses the released API only, so that it runs in any checkout.
_WORKER = """
import sys, fjsst
for line in sys.stdin:
    sample, algorithm, iterations, seed = line.split()
    instance = fjsst.load_sample(sample)
    result = fjsst.solve(instance, algorithm, iterations=int(iterations), seed=int(seed), workers=1)
    print(result.iterations / result.seconds, flush=True)
"""


def worker(checkout: Path) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-c", _WORKER],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def rate(process: subprocess.Popen[str], *request: object) -> float:
    assert process.stdin is not None
    assert process.stdout is not None
    print(*request, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the checkout to compare with")
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=11)
    parser.add_argument("--page", type=Path, help="write the table into this page")
    arguments = parser.parse_args()
    rows = []
    with ExitStack() as stack:
        both = [stack.enter_context(worker(path.resolve())) for path in (arguments.other, Path())]
        for sample in SAMPLES:
            for algorithm in ALGORITHMS:
                for process in both:
                    rate(process, sample, algorithm, 100, 0)  # compiles
                pairs = [
                    [rate(p, sample, algorithm, arguments.iterations, seed) for p in both]
                    for seed in range(arguments.rounds)
                ]
                low, middle, high = quantiles([new / old - 1 for old, new in pairs])
                rates = (f"{median(side):,.0f}" for side in zip(*pairs, strict=True))
                change = f"{middle:+.1%} ({low:+.1%} to {high:+.1%})"
                rows.append((f"{algorithm} on {sample}", *rates, change))
    header = ("Iterations a second", "Other", "This", "Change (quartiles)")
    publish("iterations", table(header, rows), arguments.page)


if __name__ == "__main__":
    main()
