"""The child process: it reads one request, and reports until it is done or its parent is gone."""

import os
import pickle
import sys
import threading

from fjsst.solvers.cpsat.messages import READY, Failed, Report
from fjsst.solvers.cpsat.stages import solve_in_stages


def main() -> None:
    sys.stdout.flush()
    pipe, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):  # whatever a library prints must not land among the reports
        os.dup2(nowhere, descriptor)

    def send(report: Report) -> None:
        with lock:
            pipe.write(pickle.dumps(report))
            pipe.flush()

    try:
        pipe.write(READY)
        pipe.flush()
        request = pickle.load(sys.stdin.buffer)
        # Not before the imports: on Windows, loading a library can wait for a pending read.
        threading.Thread(target=_exit_with_parent, daemon=True).start()
        solve_in_stages(request, send)
    except Exception as error:
        send(Failed(f"{type(error).__name__}: {error}"))
    finally:
        os._exit(0)


def _exit_with_parent() -> None:
    """The parent writes nothing more, so this read returns only when its end of the pipe closes."""
    try:
        os.read(0, 1)
    finally:
        os._exit(0)
