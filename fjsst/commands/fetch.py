"""Download benchmark instances into your cache, check them, and print their folder."""

import argparse
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name",
        choices=["brandimarte", "flexible", "job-shop"],
        help="the paper's Mk01 to Mk10, or a sample of harder flexible or classic job shops",
    )


def run(arguments: argparse.Namespace) -> int:
    from fjsst.experiments.fetch import FetchError, fetch_set

    try:
        files = fetch_set(arguments.name)
    except FetchError as error:
        raise FetchError(
            f"{error} Meanwhile `fjsst bench` runs on fjsst's own samples, or on any folder."
        ) from None
    use = "now uses them" if arguments.name == "brandimarte" else "takes their folder"
    print(f"{len(files)} files, checked by SHA-256. `fjsst bench` {use}.", file=sys.stderr)
    print(files[0].parent)
    return 0
