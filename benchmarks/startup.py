"""How long a launch takes: to the first chart with a warm cache, and compiling with a cold one.

Run from the top of the checkout: python -m benchmarks.startup
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

from tests.browser.harness import App, chromium, serve

COMPILE = "from fjsst.solvers import compile_kernels; compile_kernels()"
BROWSER_START_SECONDS = 2  # a new window of Chromium is busy with its own toolbar for a while


def caches(kernels):
    """Python keeps its bytecode too, as it does unless a container tells it not to."""
    return {"NUMBA_CACHE_DIR": kernels, "PYTHONDONTWRITEBYTECODE": ""}


def compile_seconds(cache):
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", COMPILE], env=os.environ | caches(cache), check=True)
    return time.perf_counter() - started


def fjsst_app(port):
    return [sys.executable, "-m", "fjsst", "app", "--no-browser", "--port", str(port)]


def first_chart_seconds(browser, command, cache):
    """From starting the server to bars on the screen of a browser that has nothing cached."""
    app = App(browser, "")
    time.sleep(BROWSER_START_SECONDS)
    started = time.perf_counter()
    with serve(command=command, env=caches(cache)) as server:
        app.page.goto(server.url, wait_until="commit")
        app.page.wait_for_function("document.querySelector('.st-key-gantt .barlayer .point')")
        seconds = time.perf_counter() - started
        app.close()
    return seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--launches", type=int, default=5)
    parser.add_argument(
        "--cache", help="a warm Numba cache to use, which skips the cold compilation"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as empty, chromium() as browser:
        cache = arguments.cache or empty
        seconds = compile_seconds(cache)
        if not arguments.cache:
            print(f"Cold compilation, imports included: {seconds:.1f} s (target 40 s)")
        for name, command in (("fjsst app", fjsst_app), ("streamlit run app.py", None)):
            times = [
                first_chart_seconds(browser, command, cache) for _ in range(arguments.launches)
            ]
            print(
                f"Warm launch to first chart, {name}: median {statistics.median(times):.1f} s, "
                f"slowest {max(times):.1f} s (target 4 s)"
            )


if __name__ == "__main__":
    main()
