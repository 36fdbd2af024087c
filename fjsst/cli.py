"""The `fjsst` command."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from fjsst._version import __version__
from fjsst.model import FjsstError

COMMANDS = ("solve", "app", "plot", "compare", "bench", "fetch")
REFUSED, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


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
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows code page lacks most names' letters
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as under `| head`; Python would flush into it again on leaving
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except FjsstError as error:
        print(f"fjsst: {error}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        print("fjsst: interrupted", file=sys.stderr)
        return INTERRUPTED
