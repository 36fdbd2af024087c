"""Draw a schedule as one HTML file that works offline."""

import argparse

from fjsst.commands.schedules import add_options, read_schedules, write_page
from fjsst.model import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_options(parser, "schedule.html")
    parser.add_argument(
        "schedule",
        nargs="?",
        metavar="SCHEDULE",
        help="a file in JSON, CSV or xlsx, or a name in the workspace (default: the one in view)",
    )


def run(arguments: argparse.Namespace) -> int:
    schedules, view = read_schedules(arguments, [arguments.schedule] if arguments.schedule else [])
    if not schedules:
        raise InputError(
            "Name a schedule to draw after FILE. To make one: fjsst solve FILE --output plan.json"
        )
    name = view.shown if view.shown in schedules else list(schedules)[-1]
    write_page({name: schedules[name]}, arguments)
    return 0
