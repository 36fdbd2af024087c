"""Schedule an instance. Ctrl-C keeps the best schedule so far."""

import argparse
import sys
from contextlib import suppress
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from fjsst.commands.files import (
    add_reading_options,
    check_writable,
    read_instance,
    read_plan,
    write_output,
)
from fjsst.commands.report import report
from fjsst.model import InputError, Instance, Schedule
from fjsst.model.clock import since_start
from fjsst.model.times import Time, format_time

if TYPE_CHECKING:
    from fjsst.solvers import Progress, Result, Settings


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        type=Path,
        nargs="+",
        metavar="FILE",
        help="the instance: text, JSON, a workbook, several tables, or a folder of them",
    )
    add_reading_options(parser)
    add(
        "--algorithm",
        metavar="NAME",
        type=str.lower,
        help="insa, ts, ts2opt, memetic (the default) or cpsat",
    )
    add(
        "--objective",
        metavar="NAME[,NAME...]",
        type=str.lower,
        help="makespan (the default), tardiness, late, flow or setup; a later one breaks ties",
    )
    add(
        "--start",
        type=Path,
        metavar="SCHEDULE",
        help="an earlier plan to start from; jobs may have been added or removed since",
    )
    add(
        "--now",
        metavar="TIME",
        help="with --start: keep what started before this time, a number or 2027-03-02T10:30",
    )
    add("--iterations", type=int, metavar="N", help="stop after this many tabu iterations")
    add("--time-limit", type=float, metavar="SECONDS", help="stop after this long")
    add("--tenure", type=int, metavar="N", help="a broken arc stays tabu for N to 2N iterations")
    add("--seed", type=int, metavar="N", help="the same seed and iterations give the same schedule")
    add(
        "--workers",
        type=int,
        metavar="N",
        help="threads for memetic and cpsat (default: all cores)",
    )
    add("--block-order", metavar="HOW", help="none, 2opt or exact, for ts and ts2opt")
    add(
        "--interior-moves",
        action=argparse.BooleanOptionalAction,
        help="whether ts and ts2opt score moves that stay inside a block's interior",
    )
    add(
        "--output",
        type=Path,
        metavar="FILE",
        help="write the schedule: JSON, or by ending .csv or .xlsx",
    )


def run(arguments: argparse.Namespace) -> int:
    from fjsst.solvers import Settings

    given = {field.name: getattr(arguments, field.name, None) for field in fields(Settings)}
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    if arguments.now is not None and not arguments.start:
        raise InputError("--now needs --start: the plan whose started work is to be kept.")
    instance = read_instance(arguments.files, arguments, settings.objective)
    if arguments.output:
        check_writable(
            arguments.output, *arguments.files, arguments.setups, arguments.mapping, arguments.start
        )
    earlier = read_plan(arguments.start, instance) if arguments.start else None
    now = None if arguments.now is None else since_start(instance, _moment(arguments.now))
    result = _solve_with_bar(instance, settings, earlier, now)
    try:  # the file first: a closed pipe must not cost the schedule
        if arguments.output:
            write_output(arguments.output, _encoded(result, arguments.output.suffix.lower()))
    finally:
        print("\n".join(report(result, earlier)))
    return 0


def _moment(text: str) -> Time | datetime:
    for parse in (float, datetime.fromisoformat):
        with suppress(ValueError):
            return parse(text)
    raise InputError(f"--now is a number, or a time such as 2027-03-02T10:30, not {text!r}.")


def _solve_with_bar(
    instance: Instance, settings: "Settings", start: Schedule | None, now: Time | None
) -> "Result":
    from tqdm import tqdm

    from fjsst import solvers

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(
        desc="Loading the kernels (the first run compiles them)",
        total=1.0,
        bar_format=layout,
        leave=False,
        disable=not sys.stderr.isatty(),
        miniters=0,
    ) as bar:

        def show(progress: "Progress") -> None:
            best = "none yet" if progress.value is None else format_time(progress.value)
            bar.set_description_str(settings.title, refresh=False)
            bar.set_postfix_str(f"best {best}, {progress.iterations:,} iterations", refresh=False)
            bar.update(progress.fraction - bar.n)

        return solvers.run(instance, settings, start=start, now=now, progress=show)


def _encoded(result: "Result", suffix: str) -> bytes:
    from fjsst.io.schedules.writer import SCHEDULE_FORMATS

    return SCHEDULE_FORMATS.get(suffix, SCHEDULE_FORMATS[".json"]).to_bytes(result)
