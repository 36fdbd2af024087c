"""Brandimarte's instances, downloaded into the user's cache and checked by SHA-256."""

import hashlib
import logging
import os
from collections.abc import Callable
from pathlib import Path

from platformdirs import user_cache_path

from fjsst.model import FjsstError

CACHE_VARIABLE = "FJSST_CACHE"
MIRROR_VARIABLE = "FJSST_BRANDIMARTE_URL"

SOURCE = (
    "https://raw.githubusercontent.com/ai-for-decision-making-tue/"
    "Job_Shop_Scheduling_Benchmark_Environments_and_Instances/"
    "eabe16a2ed7fcff06c8bb627a05023977121d5f1/data/fjsp/brandimarte/"
)
CHECKSUMS = {
    "Mk01.fjs": "c0bed4ae79833ab73adcc653dd85c7cdfd66bb8c6a9744ae781719d191e6e14d",
    "Mk02.fjs": "44360812291e71cb7f891a21495eecfa281b3f196940cd13d5f6c2a528679ad2",
    "Mk03.fjs": "ede843eb1a261ebbeef09265d4de6adcf578b369d1af04cc779f91afbf73cd92",
    "Mk04.fjs": "b751cfef26d2b4a2af392107e69a9272eb3eebbd960592ed6557a1166a8670ee",
    "Mk05.fjs": "5b02c162a32a2089736310842d63ca84a14c6b2c471581d425e54f0edde0aa74",
    "Mk06.fjs": "a8b63b0a4c23cbc88c771fb8e4544d05d38618390ce0ee80eb523ed7babffd54",
    "Mk07.fjs": "77f883325b0cde6b1349a015c6dccdbb2d80c41d6452e56d1bc148587a3c7e7a",
    "Mk08.fjs": "d06776e82c0fe7b00a705bda06759ad4668025fefd1125f6639fd62d9a8bbf18",
    "Mk09.fjs": "c56d0d802d5ce8a50b1d211f7ec44a27363c80d976235d04c73fcb2d5d879b7f",
    "Mk10.fjs": "f926d3522a57571182799de36be8d883f2b9996740a7a05292687edcab6d6d06",
}
_TIMEOUT_SECONDS = 10


class FetchError(FjsstError):
    """A download failed. The message names no folder, so a visitor of the app may see it."""


def cache_folder() -> Path:
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("fjsst")).expanduser()


def cached_brandimarte() -> list[Path]:
    """The files, if all are in the cache and intact; else none. This contacts no one."""
    files = [cache_folder() / "brandimarte" / name for name in CHECKSUMS]
    try:
        digests = [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]
    except OSError:
        return []
    return files if digests == list(CHECKSUMS.values()) else []


def fetch_brandimarte(progress: Callable[[str], object] | None = None) -> list[Path]:
    """Download the files that are missing or damaged. `progress` hears each name in turn."""
    import pooch  # slow to import, and needed only here

    pooch.get_logger().setLevel(logging.WARNING)
    source = (os.environ.get(MIRROR_VARIABLE) or SOURCE).rstrip("/") + "/"
    store = pooch.create(cache_folder() / "brandimarte", source, registry=CHECKSUMS)
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    files = []
    for name in CHECKSUMS:
        if progress:
            progress(name)
        try:
            files.append(Path(store.fetch(name, downloader=downloader)))
        except (OSError, ValueError) as error:
            raise FetchError(f"{name} could not be downloaded: {_cause(error)}") from None
    return files


def _cause(error: OSError | ValueError) -> str:
    import requests

    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server answered with status {error.response.status_code}. Try again later."
    if isinstance(error, requests.RequestException):
        if isinstance(error, ValueError):
            return f"{MIRROR_VARIABLE} is not an http or https address."
        return "the server cannot be reached, so this computer seems to be offline."
    if isinstance(error, OSError):
        return f"the cache cannot be written. Set {CACHE_VARIABLE} to a folder that can."
    return "what arrived has the wrong SHA-256 checksum, and was discarded."
