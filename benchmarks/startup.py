"""How long a launch takes: to the first chart with an empty and a warm cache, and compiling.

Run from the top of the checkout: python -m benchmarks.startup
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

import psutil

from benchmarks.plain_browser import plain_tab
from tests.browser.harness import serve

COMPILE = "from fjsst.solvers import compile_kernels; compile_kernels()"


def caches(kernels):
    """Python keeps its bytecode too, as it does unless a container tells it not to."""
    return {"NUMBA_CACHE_DIR": kernels, "PYTHONDONTWRITEBYTECODE": ""}


def compile_seconds(cache):
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", COMPILE], env=os.environ | caches(cache), check=True)
    return time.perf_counter() - started


def fjsst_app(port):
    return [sys.executable, "-m", "fjsst", "app", "--no-browser", "--port", str(port)]


def first_chart_seconds(command, cache):
    """From starting the server to bars on the screen of a browser that has nothing cached."""
    with plain_tab() as tab:
        started = time.perf_counter()
        with serve(command=command, env=caches(cache)) as server:
            tab.open(server.url)
            tab.wait_for(".st-key-gantt canvas[width]")
            seconds = time.perf_counter() - started
            for compiler in psutil.Process(server.pid).children():
                compiler.kill()  # or it would slow the next launch
            return seconds


def first_launch_seconds(command):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        return first_chart_seconds(command, empty)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--launches", type=int, default=5)
    parser.add_argument(
        "--cache", help="a warm Numba cache to use, which skips the cold compilation"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as empty:
        cache = arguments.cache or empty
        seconds = compile_seconds(cache)
        if not arguments.cache:
            print(f"Cold compilation, imports included: {seconds:.1f} s")
        for name, command in (("fjsst app", fjsst_app), ("streamlit run app.py", None)):
            launches = [
                (first_chart_seconds(command, cache), first_launch_seconds(command))
                for _ in range(arguments.launches)
            ]
            warm, first = map(statistics.median, zip(*launches, strict=True))
            print(
                f"Launch to first chart, {name}, median: {warm:.1f} s warm, "
                f"{first:.1f} s on an empty cache, {first / warm:.2f} times as long"
            )


if __name__ == "__main__":
    main()
