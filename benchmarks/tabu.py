"""INSA, TS and TS_2OPT against the reference makespans of a folder.

Run from the top of the checkout: python -m benchmarks.tabu FOLDER
"""

import argparse
from pathlib import Path
from statistics import mean

import fjsst
from benchmarks.quality import references
from benchmarks.report import publish, table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="listed in a reference.tsv in or above it")
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    options = parser.parse_args()
    folder = options.folder.resolve()
    known = {file: best for file, best in references(folder).items() if file.parent == folder}
    if not known:
        parser.error(f"no reference.tsv lists files of {options.folder}")
    rows = []
    for algorithm in ("insa", "ts", "ts2opt"):
        gaps = []
        for file, best in known.items():
            instance = fjsst.read(file)
            results = [
                fjsst.solve(instance, algorithm, iterations=options.iterations, seed=seed)
                for seed in range(1, options.seeds + 1)
            ]
            gaps.append(100 * (mean(result.makespan for result in results) / best - 1))
        rows.append(
            [results[0].settings.title, f"**{mean(gaps):.2f}**", *(f"{g:.1f}" for g in gaps)]
        )
    publish("tabu", table(["gap, %", "mean", *(file.stem for file in known)], rows), options.page)


if __name__ == "__main__":
    main()
