"""Run instances x algorithms x tenures x seeds, and print the paper's table in Markdown.

Each run is saved as it finishes: after an interruption, the same command resumes.
"""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from fjsst.commands.files import check_writable, write_output
from fjsst.model import OBJECTIVES, InputError

if TYPE_CHECKING:
    from fjsst.experiments import Batch, Row
    from fjsst.experiments.instance_sets import InstanceSet
    from fjsst.experiments.rows_file import RowsFile

START, END = b"<!-- fjsst bench: start -->", b"<!-- fjsst bench: end -->"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "instances",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="folders or files (default: Brandimarte's instances once fetched, else our samples)",
    )
    add = parser.add_argument_group("what to run").add_argument
    add(
        "--algorithms",
        nargs="+",
        type=str.lower,
        metavar="NAME",
        help="of ts, ts2opt, bare (neither interior moves nor 2-opt), exact (ts2opt with exact "
        "short interiors) and memetic (default: the first three)",
    )
    add(
        "--objective",
        metavar="NAME[,NAME...]",
        help=f"of {', '.join(OBJECTIVES)} (default: makespan); only memetic serves the others",
    )
    add("--tenures", nargs="+", type=int, metavar="N", help="more than one makes a tenure sweep")
    add("--seeds", type=int, metavar="N", help="run seeds 1 to N (default: 10)")
    add("--iterations", type=int, metavar="N", help="compare at N iterations a run")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="compare at this time a run (with neither limit: at 100,000 iterations and at 1 s)",
    )
    add("--setups-seed", type=int, default=0, metavar="N", help="for the paper's random setups")
    add("--as-given", action="store_true", help="add no setups to instances that have none")
    add = parser.add_argument_group("where to run").add_argument
    add("--workers", type=int, metavar="N", help="runs at once (default: one a core)")
    add("--dask", metavar="ADDRESS", help="a Dask scheduler, such as tcp://127.0.0.1:8786")
    add = parser.add_argument_group("files").add_argument
    add("--rows", type=Path, metavar="FILE", help="keep the rows here (default: in your cache)")
    add("--fresh", action="store_true", help="discard this experiment's saved rows first")
    add(
        "--markdown",
        type=Path,
        metavar="FILE",
        help="write the report to a new file, or between the marker comments of an existing one",
    )
    add("--csv", type=Path, metavar="FILE", help="write this experiment's rows as CSV")
    add("--plot", type=Path, metavar="FILE", help="plot the table, and any sweep, in an HTML page")


def run(arguments: argparse.Namespace) -> int:
    from fjsst.experiments import markdown_report, rows_file
    from fjsst.experiments.rows_file import RowsFile

    chosen = _instances(arguments)
    batch = _batch(chosen, arguments)
    store = RowsFile(arguments.rows) if arguments.rows else RowsFile.in_cache(batch)
    _check_outputs(arguments, store.path)
    rows = _run_with_bar(batch, store, arguments)
    if len(rows) < batch.size:
        again = "Run the same command" + (", without --fresh," if arguments.fresh else "")
        _tell(f"Stopped at {len(rows):,} of {batch.size:,} runs. {again} to resume.")
        raise KeyboardInterrupt
    report = markdown_report(batch, rows, chosen.subject)
    if arguments.markdown:
        before, after = _around_report(arguments.markdown)
        write_output(arguments.markdown, b"%s\n\n%s\n%s" % (before, report.encode(), after))
    else:
        sys.stdout.buffer.write(report.encode())  # a redirected Windows console has no "−"
    if arguments.csv:
        write_output(arguments.csv, rows_file.as_csv(rows))
    if arguments.plot:
        write_output(arguments.plot, _plot_page(batch, rows))
    return 0


def _tell(message: str) -> None:
    print(message, file=sys.stderr)


def _instances(arguments: argparse.Namespace) -> "InstanceSet":
    from fjsst.experiments.instance_sets import brandimarte_set, read_set, sample_set

    chosen = read_set(arguments.instances) if arguments.instances else brandimarte_set()
    if chosen is None:
        _tell("note: For the paper's instances, first run `fjsst fetch brandimarte`.")
        chosen = sample_set()
    for note in chosen.notes:
        _tell(f"note: {note}")
    return chosen if arguments.as_given else chosen.with_paper_setups(arguments.setups_seed)


def _batch(chosen: "InstanceSet", arguments: argparse.Namespace) -> "Batch":
    from fjsst.experiments.batch import PAPER_VARIANTS, Batch, left_out

    names = ("algorithms", "tenures", "seeds", "objective")
    given = {name: getattr(arguments, name) for name in names}
    options = {name: value for name, value in given.items() if value is not None}
    if (arguments.iterations, arguments.time_limit) != (None, None):
        options |= {"iterations": arguments.iterations, "seconds": arguments.time_limit}
    batch = Batch(chosen.instances, **options)
    if arguments.algorithms is None and (note := left_out(PAPER_VARIANTS, batch)):
        _tell(f"note: {note}")
    return batch


def _check_outputs(arguments: argparse.Namespace, rows: Path) -> None:
    outputs = [path for path in (arguments.markdown, arguments.csv, arguments.plot) if path]
    for output in [*outputs, *([rows] if arguments.rows else [])]:
        check_writable(output, *arguments.instances)
    if len({path.resolve() for path in [rows, *outputs]}) <= len(outputs):
        raise InputError("--rows, --markdown, --csv and --plot each need a file of their own.")
    if arguments.markdown:
        _around_report(arguments.markdown)


def _around_report(file: Path) -> tuple[bytes, bytes]:
    """What stays of a Markdown file: all up to the first marker, and all from the second."""
    try:
        content = file.read_bytes() if file.is_file() else b""
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from None
    before, start, rest = (content or START + END + b"\n").partition(START)
    _, end, after = rest.partition(END)
    if not end:
        raise InputError(
            f"{file} has no place for the report. Put the lines {START.decode()} and "
            f"{END.decode()} in it, or name a new file."
        )
    return before + start, end + after


def _run_with_bar(batch: "Batch", store: "RowsFile", arguments: argparse.Namespace) -> list["Row"]:
    from tqdm import tqdm

    from fjsst.experiments import run_batch
    from fjsst.experiments.cluster import open_cluster

    with open_cluster(arguments.dask, arguments.workers) as (executor, workers, cores):
        if arguments.fresh:
            store.forget(batch)
        saved = len(batch.rows_in(store))
        _tell(f"{batch.size:,} runs, {saved:,} of them already in {store.path}")
        with tqdm(
            total=batch.size, initial=saved, unit="run", leave=False, disable=None, smoothing=0
        ) as bar:
            return run_batch(
                batch,
                store,
                executor,
                workers=workers,
                cores=cores,
                progress=lambda done, _: bar.update(done - bar.n),
            )


def _plot_page(batch: "Batch", rows: list["Row"]) -> bytes:
    from fjsst.experiments.paired_runs import paired_runs, sweep_of
    from fjsst.experiments.report import main_tenure
    from fjsst.plots.search.changes import change_plot
    from fjsst.plots.search.sweep import tenure_sweep

    figures, tenure = {}, main_tenure(batch)
    for budget in batch.budgets:
        at = batch.describe(budget)
        if len(batch.tenures) > 1:
            figures[f"Tenure sweep at {at}"] = tenure_sweep(sweep_of(batch, rows, budget), batch)
        if paired := paired_runs(batch, rows, budget, tenure):
            figures[f"Each instance at {at}, tenure {tenure}"] = change_plot(paired)
    config = {"showSendToCloud": False, "displaylogo": False}
    body = "".join(
        f"<h2>{title}</h2>{figure.to_html(config, full_html=False, include_plotlyjs=not place)}"
        for place, (title, figure) in enumerate(figures.items())
    )
    head = '<!doctype html><meta charset="utf-8"><title>Experiment</title>'
    return f'{head}<body style="font-family: sans-serif">{body}</body>'.encode()
