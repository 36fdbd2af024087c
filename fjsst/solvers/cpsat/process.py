"""The parent's side of the child process.

It is a plain subprocess: `multiprocessing` would run the caller's script again, which breaks
notebooks and scripts without a `__main__` guard, and cannot be used inside its own workers.
"""

import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fjsst.solvers.cpsat.messages import READY, Failed, Report, Request

_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; from fjsst.solvers.cpsat.child import main; main()"
)
_PACKAGE_ROOT = str(Path(__file__).parents[3])
_SECONDS_TO_EXIT = 1.0  # for a child that has closed its pipe


class Child:
    """A running child. One thread does all that may block, so a hung child holds nobody up."""

    def __init__(self, process: subprocess.Popen[bytes], request: Request) -> None:
        self._process, self._request = process, request
        self._reports: queue.SimpleQueue[Report] = queue.SimpleQueue()
        self.loaded = threading.Event()  # also set if it failed to load

    def next_report(self, seconds: float) -> Report | None:
        try:
            return self._reports.get(timeout=seconds)
        except queue.Empty:
            return None

    def converse(self) -> None:
        process, last_line = self._process, b""
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                while (line := process.stdout.readline()) and not line.endswith(READY):
                    last_line = line.strip() or last_line
                if line:
                    last_line = b""
                    self.loaded.set()
                    pickle.dump(self._request, process.stdin)
                    process.stdin.flush()
                    while True:
                        self._reports.put(pickle.load(process.stdout))
        finally:
            self._reports.put(Failed(last_line.decode(errors="replace") or self._ending()))
            self.loaded.set()

    def _ending(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            status = self._process.wait(_SECONDS_TO_EXIT)
            how = f"by signal {-status}" if status < 0 else f"with status {status}"
            return f"its process ended {how}"
        return "its process stopped answering"


@contextmanager
def child_process(request: Request) -> Iterator[Child]:
    """Start a child on the request. However the block ends, the child is gone afterwards."""
    # Ctrl-C is the parent's to handle, so the child gets its own process group or console.
    process = subprocess.Popen(
        [sys.executable, "-c", _PROGRAM, *map(str, sys.path), _PACKAGE_ROOT],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        process_group=None if sys.platform == "win32" else 0,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    child = Child(process, request)
    thread = threading.Thread(target=child.converse, name="fjsst-cpsat", daemon=True)
    with suppress(BrokenPipeError), process:  # closing a pipe flushes a half-sent request
        try:
            thread.start()
            yield child
        finally:
            process.kill()
            if thread.is_alive():
                thread.join()
