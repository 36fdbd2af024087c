"""How far the lower bounds lie below the best known values, and what they cost.

Run from the top of the checkout: python -m benchmarks.bounds FOLDER...
A folder's values are in a reference.tsv in it or above it. Only the seconds vary by computer.
"""

import argparse
import time
import warnings
from pathlib import Path
from statistics import mean

import fjsst
from benchmarks.quality import references
from benchmarks.report import publish, table


def measure(folder: Path, objective: str, effort: float) -> list[object]:
    known = {file: best for file, best in references(folder).items() if file.parent == folder}
    quick, full, seconds = [], {}, []
    for file, best in known.items():
        instance = fjsst.read(file)
        quick.append(1 - fjsst.lower_bound(instance, objective, effort=0) / best)
        started = time.process_time()
        bound = fjsst.lower_bound(instance, objective, effort=effort)
        seconds.append(time.process_time() - started)
        if bound > best:
            raise SystemExit(f"{file.name}: the bound {bound} is above a known value, {best:g}.")
        full[file.stem] = 1 - bound / best
    if not known:
        raise SystemExit(f"No reference.tsv lists files of {folder}.")
    worst = max(full, key=full.get)
    gaps = f"{mean(quick):.1%}", f"{mean(full.values()):.1%}", f"{worst}, {full[worst]:.1%}"
    return [folder.name, len(known), *gaps, f"{mean(seconds):.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--objective", default="makespan")
    parser.add_argument("--effort", type=float, default=1, help="1 is that of 10 s on two workers")
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    options = parser.parse_args()
    warnings.simplefilter("ignore", fjsst.ReadingNote)
    fjsst.lower_bound(fjsst.load_sample("workshop"))  # compiles, and imports SciPy
    rows = [measure(each.resolve(), options.objective, options.effort) for each in options.folders]
    header = ["set", "instances", "quick bound", "all bounds", "worst", "CPU seconds each"]
    publish(f"bounds on {options.objective}", table(header, rows), options.page)


if __name__ == "__main__":
    main()
