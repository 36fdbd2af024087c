"""Our search beside CP-SAT on sets of instances: one run, the same cores, one after another.

CP-SAT gets neither our schedule nor our bound. Every schedule passes the validator.
Run from the top of the checkout: python -m benchmarks.quality SET_OR_FOLDER...
"""

import argparse
import csv
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import fjsst
from benchmarks.report import publish, table
from fjsst import Instance, Result, Settings
from fjsst.experiments.fetch import REPOSITORIES, FetchError, fetch_set, files_of
from fjsst.io.loader import load
from fjsst.model import checked_objective
from fjsst.solvers.cpsat import check_cpsat, run_cpsat
from fjsst.solvers.driver import result_of
from fjsst.solvers.monitor import Monitor

_SUFFIXES = ".fjs", ".json", ".txt"


@dataclass
class Row:
    name: str
    reference: float  # the best known, or else the best of this run
    ours: dict[float, list[Result]]  # by time limit
    peer: Result | None

    def gap(self, results: list[Result]) -> float:
        return 100 * (mean(result.value for result in results) / self.reference - 1)

    def seconds_to_match(self) -> float | None:
        """The mean over seeds, each in its shortest run that gets there; None if one fails."""
        assert self.peer is not None
        seconds = []
        for runs in zip(*self.ours.values(), strict=True):
            points = (point for run in runs for point in run.history)
            seconds.append(next((p.seconds for p in points if p.value <= self.peer.value), None))
        return None if None in seconds else mean(seconds)


def unaided_cpsat(
    instance: Instance, seconds: float, workers: int, objective: str
) -> Result | None:
    settings = Settings(
        "cpsat", time_limit=seconds, workers=workers, objective=checked_objective(objective)
    )
    try:
        check_cpsat(instance, settings)
    except fjsst.LimitError:
        return None
    monitor = Monitor(instance, settings)
    run_cpsat(monitor)
    return None if monitor.best is None else result_of(monitor)


def references(folder: Path) -> dict[Path, float]:
    """The columns `file` and `best` of a reference.tsv in the folder or above it."""
    for file in (folder / "reference.tsv", folder.parent / "reference.tsv"):
        if file.is_file():
            rows = csv.DictReader(file.read_text().splitlines(), delimiter="\t")
            return {file.parent / row["file"]: float(row["best"]) for row in rows}
    return {}


def instances_of(source: str) -> dict[Path, float | None]:
    """The files of a folder, or of a set that `fjsst fetch` knows, with their references."""
    folder = Path(source).resolve()
    if source in REPOSITORIES and not folder.is_dir():
        return dict(zip(fetch_set(source), (file.best for file in files_of(source)), strict=True))
    files = sorted(file for file in folder.glob("*") if file.suffix in _SUFFIXES)
    known = references(folder)
    return {file: known.get(file) for file in files}


def measure(file: Path, reference: float | None, options: argparse.Namespace) -> Row:
    instance, workers = load(file).instance, options.workers
    ours = {
        seconds: [
            fjsst.solve(
                instance,
                time_limit=seconds,
                seed=seed,
                workers=workers,
                objective=options.objective,
            )
            for seed in range(1, options.seeds + 1)
        ]
        for seconds in sorted(options.seconds)
    }
    peer = (
        unaided_cpsat(instance, options.cpsat, workers, options.objective)
        if options.cpsat
        else None
    )
    results = [result for runs in ours.values() for result in runs] + ([peer] if peer else [])
    print(file.name, *(result.value for result in results), file=sys.stderr, flush=True)
    return Row(file.stem, reference or min(result.value for result in results), ours, peer)


def markdown(rows: list[Row], options: argparse.Namespace) -> str:
    limits = sorted(options.seconds)
    header = ["instance", "reference", "our bound"]
    lines = [[row.name, f"{row.reference:g}", row.ours[limits[0]][0].lower_bound] for row in rows]
    means: list[object] = ["**mean**", "", ""]
    for limit in limits:
        header += [f"{options.objective}, {limit:g} s", "gap"]
        for line, row in zip(lines, rows, strict=True):
            values = ", ".join(str(result.value) for result in row.ours[limit])
            line += [values, f"{row.gap(row.ours[limit]):.2f}%"]
        means += ["", f"**{mean(row.gap(row.ours[limit]) for row in rows):.2f}%**"]
    if options.cpsat:
        header += [f"CP-SAT, {options.cpsat:g} s", "gap", "we match it in"]
        for line, row in zip(lines, rows, strict=True):
            line += peer_cells(row)
        gaps = [row.gap([row.peer]) for row in rows if row.peer]
        means += ["", f"**{mean(gaps):.2f}%**" if gaps else "", ""]
    return table(header, [*lines, means])


def peer_cells(row: Row) -> list[str]:
    if row.peer is None:
        return ["no schedule", "", ""]
    proof = f" (proven in {row.peer.seconds:.1f} s)" if row.peer.optimal else ""
    seconds = row.seconds_to_match()
    match = "never" if seconds is None else f"{seconds:.3f} s (1/{row.peer.seconds / seconds:,.0f})"
    return [f"{row.peer.value}{proof}", f"{row.gap([row.peer]):.2f}%", match]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", help=f"folders, or {', '.join(REPOSITORIES)}")
    parser.add_argument("--seconds", type=float, nargs="+", default=[1, 10], help="our time limits")
    parser.add_argument("--cpsat", type=float, default=60, help="its time limit; 0 leaves it out")
    parser.add_argument("--objective", default="makespan", help="what the references are of")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    options = parser.parse_args()
    try:
        sets = {source: instances_of(source) for source in options.sources}
    except FetchError as error:
        parser.error(str(error))
    for source, files in sets.items():
        if not files:
            parser.error(f"no {', '.join(_SUFFIXES)} file in {source}")
    limits = " and ".join(f"{seconds:g}" for seconds in sorted(options.seconds))
    for source, files in sets.items():
        rows = [measure(file, reference, options) for file, reference in files.items()]
        name = f"{Path(source).resolve().name} at {limits} s"
        publish(name, markdown(rows, options), options.page)


if __name__ == "__main__":
    main()
