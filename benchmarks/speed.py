"""Iterations a second, scaling with workers, INSA's time, memory, and how soon a search stops.

Run from the top of the checkout: python -m benchmarks.speed FILE
"""

import argparse
import resource
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import fjsst
from benchmarks.report import publish, table
from fjsst import Instance
from fjsst.solvers import compile_kernels

REPEATS = 15
SIZES = {"2,500": (100, 25, 20), "20,000": (400, 50, 40)}  # jobs, steps and machines
AT_THE_LIMITS = {  # and eligible machines an operation
    "50,000 operations": (1000, 50, 28, 3),
    "50,000 operations with 38 machines each": (500, 100, 100, 38),
}


def generated(jobs: int, steps: int, machines: int, flexibility: int = 3) -> Instance:
    return fjsst.generate(
        jobs=jobs,
        machines=machines,
        min_operations=steps,
        max_operations=steps,
        flexibility=flexibility,
        max_duration=99,
        max_setup=40,
    )


def rate(instance: Instance, algorithm: str, workers: int, seed: int) -> float:
    result = fjsst.solve(instance, algorithm, time_limit=2, workers=workers, seed=seed)
    return result.iterations / result.seconds


def spread(values: list[float], form: str) -> str:
    middle, least, most = (form.format(pick(values)) for pick in (median, min, max))
    return f"{middle} ({least} to {most})"


def throughput(instance: Instance) -> Iterator[tuple[str, str]]:
    for algorithm, title in (("ts", "TS"), ("ts2opt", "TS_2OPT")):
        rates = [rate(instance, algorithm, 1, seed) for seed in range(REPEATS)]
        yield f"{title} iterations a second on {instance.name}, one core", spread(rates, "{:,.0f}")
    ratios = [
        rate(instance, "memetic", 2, seed) / rate(instance, "memetic", 1, seed)
        for seed in range(REPEATS)
    ]
    yield (
        f"Memetic iterations on {instance.name}, two workers against one",
        spread(ratios, "{:.2f}×"),
    )


def lateness(instance: Instance, seconds: float) -> float:
    """How long after its time limit, or after being asked to stop, `solve` returns."""
    started = time.perf_counter()
    fjsst.solve(instance, time_limit=seconds)
    by_limit = time.perf_counter() - started - seconds
    stop = threading.Event()
    started = time.perf_counter()
    threading.Timer(seconds, stop.set).start()
    fjsst.solve(instance, time_limit=60, stop=stop)
    return max(by_limit, time.perf_counter() - started - seconds)


def latest_return(instance: Instance, size: str) -> tuple[str, str]:
    late = max(lateness(instance, seconds) for seconds in (0, 0.05, 0.3, 1, 3))
    return f"Latest return after a stop or time limit, {size}", f"{late:.3f} s"


def at_size(size: str) -> list[tuple[str, str]]:
    instance = generated(*SIZES[size])
    compile_kernels()
    started = time.perf_counter()
    fjsst.solve(instance, "insa")
    insa = time.perf_counter() - started
    fjsst.solve(instance, "ts2opt", iterations=200)
    late = latest_return(instance, f"{size} operations")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    return [
        (f"INSA on {size} operations", f"{insa:.2f} s"),
        late,
        (f"Peak memory of a process that does all this, {size} operations", f"{peak / 1e6:.0f} MB"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the instance for iterations a second")
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    options = parser.parse_args()
    rows = list(throughput(fjsst.read(options.file)))
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        rows += [row for part in fresh.map(at_size, SIZES) for row in part]
    rows += [latest_return(generated(*shape), size) for size, shape in AT_THE_LIMITS.items()]
    publish("speed", table(["measure", "figure"], rows), options.page)


if __name__ == "__main__":
    main()
