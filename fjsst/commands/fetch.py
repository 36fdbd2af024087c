"""Download benchmark instances into your cache, check them, and print their folder."""

import argparse
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=["brandimarte"], help="Mk01 to Mk10, as in the paper")


def run(arguments: argparse.Namespace) -> int:
    from fjsst.experiments.fetch import FetchError, fetch_brandimarte

    try:
        files = fetch_brandimarte()
    except FetchError as error:
        raise FetchError(
            f"{error} Meanwhile `fjsst bench` runs on fjsst's own samples, or on any folder."
        ) from None
    print(f"{len(files)} files, checked by SHA-256. `fjsst bench` now uses them.", file=sys.stderr)
    print(files[0].parent)
    return 0
