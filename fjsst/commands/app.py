"""Serve the app, and open it in a browser.

It listens on this computer only, unless --host says otherwise.
"""

import argparse
import os
import runpy
import signal
import socket
import sys
from pathlib import Path

from fjsst.model import InputError

LOOPBACK = "127.0.0.1"
_ALL_INTERFACES = ("0.0.0.0", "::")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--host",
        default=LOOPBACK,
        metavar="ADDRESS",
        help="the address to listen on; 0.0.0.0 serves the whole network (default: %(default)s)",
    )
    add("--port", type=int, metavar="N", help="default: 8501, or the next free port")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--max-seconds", metavar="SECONDS", help="end every visitor's search after this long")
    add("--max-workers", metavar="N", help="the most threads that one search may use")
    add("--max-memory", metavar="MB", help="each guest's memory (default when shared: 64)")


def run(arguments: argparse.Namespace) -> int:
    caps = arguments.max_seconds, arguments.max_workers, arguments.max_memory
    if any(cap is not None for cap in caps):
        _set_caps(*caps)
    _check_address(arguments.host, arguments.port)
    _run_streamlit(_streamlit_arguments(arguments))
    return 0


def _run_streamlit(arguments: list[str]) -> None:
    """As `python -m streamlit` does, but in this process."""
    sys.argv = ["streamlit", *arguments]
    # The server passes Ctrl-C on once it has shut down, which would count as a failure.
    signal.signal(signal.SIGINT, lambda *_: sys.exit(0))
    runpy.run_module("streamlit", run_name="__main__")


def _set_caps(seconds: str | None, workers: str | None, megabytes: str | None) -> None:
    from fjsst.ui.runtime import host

    given = {
        host.MAX_SECONDS_VARIABLE: seconds,
        host.MAX_WORKERS_VARIABLE: workers,
        host.MAX_MEMORY_VARIABLE: megabytes,
    }
    os.environ.update({variable: cap for variable, cap in given.items() if cap is not None})
    host.Caps.from_environment()  # refuse a bad cap now, not on the first visitor's page


def _streamlit_arguments(arguments: argparse.Namespace) -> list[str]:
    """The theme and all other options are in .streamlit/config.toml, beside the script."""
    # Given a name to print, Streamlit looks up no addresses of its own.
    name = socket.gethostname() if arguments.host in _ALL_INTERFACES else arguments.host
    options = [f"--server.address={arguments.host}", f"--browser.serverAddress={name}"]
    if arguments.port is not None:
        options.append(f"--server.port={arguments.port}")
    if arguments.no_browser:
        options.append("--server.headless=true")
    return ["run", str(_entry_script()), *options]


def _entry_script() -> Path:
    """A wheel carries the app's folder inside the package; in a clone it is the top level."""
    package = Path(__file__).resolve().parents[1]
    packaged = package / "_app" / "app.py"
    return packaged if packaged.is_file() else package.parent / "app.py"


def _check_address(address: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= 65_535:
        raise InputError(f"A port is a number from 1 to 65535, not {port}.")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port or 0), family=family).close()
    except OSError as error:
        place = address if port is None else f"port {port} of {address}"
        raise InputError(
            f"Cannot listen on {place}: {error.strerror}. Choose another --host or --port."
        ) from None
