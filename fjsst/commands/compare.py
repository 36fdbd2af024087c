"""Compare two to four schedules in one HTML file that works offline."""

import argparse

from fjsst.commands.schedules import add_options, read_schedules, write_page
from fjsst.model import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_options(parser, "comparison.html")
    parser.add_argument(
        "schedules",
        nargs="*",
        metavar="SCHEDULE",
        help="files in JSON, CSV or xlsx, or names in the workspace (default: those it compares); "
        "differences are taken from the first, which may be a plan of an earlier version of FILE",
    )


def run(arguments: argparse.Namespace) -> int:
    from fjsst.plots.compare.comparison import MAX_COMPARED

    schedules, view = read_schedules(arguments, arguments.schedules, any_version=True)
    if not arguments.schedules:
        names = view.compared if len(view.compared) > 1 else list(schedules)
        schedules = {name: schedules[name] for name in names[-MAX_COMPARED:]}
    if not 2 <= len(schedules) <= MAX_COMPARED:
        raise InputError(
            f"Name 2 to {MAX_COMPARED} schedules after FILE, not {len(schedules)}. "
            "fjsst plot draws a single one."
        )
    write_page(schedules, arguments)
    return 0
