"""The `fjsst` command."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from fjsst._version import __version__
from fjsst.model import FjsstError

COMMANDS = ("solve", "app", "plot", "compare", "bench", "fetch")
REFUSED, INTERRUPTED = 2, 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fjsst", description="Schedule a flexible job shop with setup times."
    )
    parser.add_argument("--version", action="version", version=f"fjsst {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"fjsst.commands.{name}")
        description = module.__doc__ or ""
        command = commands.add_parser(
            name, help=description.split("\n")[0], description=description
        )
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        return arguments.run(arguments)
    except FjsstError as error:
        print(f"fjsst: {error}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        print("fjsst: interrupted", file=sys.stderr)
        return INTERRUPTED
