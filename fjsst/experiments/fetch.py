"""Public sets of instances, downloaded into the user's cache and checked by SHA-256."""

import csv
import hashlib
import logging
import os
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from fjsst.model import FjsstError

CACHE_VARIABLE = "FJSST_CACHE"
_TIMEOUT_SECONDS = 10


class Repository(NamedTuple):
    url: str  # at a pinned commit
    mirror_variable: str  # names an address to use in its place


class PublicFile(NamedTuple):
    name: str
    best: int  # the least makespan known at the pinned commit of ScheduleOpt/benchmarks
    path: str  # in its repository
    sha256: str


_SCHEDULE_OPT = Repository(
    "https://raw.githubusercontent.com/ScheduleOpt/benchmarks/"
    "79f0edc1a2e95ed0e3cc105e79a6d03910a6d091/",
    "FJSST_SCHEDULEOPT_URL",
)
REPOSITORIES = {
    "brandimarte": Repository(
        "https://raw.githubusercontent.com/ai-for-decision-making-tue/"
        "Job_Shop_Scheduling_Benchmark_Environments_and_Instances/"
        "eabe16a2ed7fcff06c8bb627a05023977121d5f1/data/fjsp/brandimarte/",
        "FJSST_BRANDIMARTE_URL",
    ),
    "flexible": _SCHEDULE_OPT,
    "job-shop": _SCHEDULE_OPT,
}


class FetchError(FjsstError):
    """A download failed. The message names no folder, so a visitor of the app may see it."""


def cache_folder() -> Path:
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("fjsst")).expanduser()


def files_of(set_name: str) -> list[PublicFile]:
    lines = Path(__file__).with_name("public_files.tsv").read_text(encoding="utf-8").splitlines()
    return [
        PublicFile(row["name"], int(row["best"]), row["path"], row["sha256"])
        for row in csv.DictReader(lines, delimiter="\t")
        if row["set"] == set_name
    ]


def cached_set(set_name: str) -> list[Path]:
    """The files, if all are in the cache and intact; else none. This contacts no one."""
    wanted = {cache_folder() / set_name / file.name: file.sha256 for file in files_of(set_name)}
    try:
        found = {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in wanted}
    except OSError:
        return []
    return list(wanted) if found == wanted else []


def fetch_set(set_name: str) -> list[Path]:
    """Download the files that are missing or damaged, and return all."""
    import pooch  # slow to import, and needed only here

    pooch.get_logger().setLevel(logging.WARNING)
    url, mirror_variable = REPOSITORIES[set_name]
    url = (os.environ.get(mirror_variable) or url).rstrip("/")
    folder, downloader = cache_folder() / set_name, pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    files = files_of(set_name)
    for name, _, path, sha256 in files:
        try:
            pooch.retrieve(f"{url}/{path}", sha256, name, folder, downloader=downloader)
        except (OSError, ValueError) as error:
            cause = _cause(error, mirror_variable)
            raise FetchError(f"{name} could not be downloaded: {cause}") from None
    return [folder / file.name for file in files]


def _cause(error: OSError | ValueError, mirror_variable: str) -> str:
    import requests

    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server answered with status {error.response.status_code}. Try again later."
    if isinstance(error, requests.RequestException):
        if isinstance(error, ValueError):
            return f"{mirror_variable} is not an http or https address."
        return "the server cannot be reached, so this computer seems to be offline."
    if isinstance(error, OSError):
        return f"the cache cannot be written. Set {CACHE_VARIABLE} to a folder that can."
    return "what arrived has the wrong SHA-256 checksum, and was discarded."
