"""What all visitors share: the host's caps, turns on its cores, and the results already found."""

import gc
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from functools import cache

from cachetools import LRUCache

from fjsst.model import InputError
from fjsst.model.memory import MEGABYTE
from fjsst.solvers.result import Result
from fjsst.solvers.settings import Settings, available_cores
from fjsst.solvers.warmup import compile_in_child, compile_kernels

MAX_SECONDS_VARIABLE = "FJSST_MAX_SECONDS"
MAX_WORKERS_VARIABLE = "FJSST_MAX_WORKERS"
MAX_MEMORY_VARIABLE = "FJSST_MAX_MEMORY"

_NICENESS = 5
_CACHE_BYTES = 48 * MEGABYTE
_CACHE_RESULTS = 128


@dataclass(frozen=True)
class Caps:
    """The most that one search may use, and the memory of one guest."""

    seconds: float | None = None
    workers: int | None = None
    megabytes: float | None = None

    @classmethod
    def from_environment(cls) -> "Caps":
        workers = _positive(MAX_WORKERS_VARIABLE, int)
        return cls(
            _positive(MAX_SECONDS_VARIABLE, float),
            int(workers) if workers else None,
            _positive(MAX_MEMORY_VARIABLE, float),
        )

    def applied_to(self, settings: Settings) -> Settings:
        if self.workers is not None and settings.threads > self.workers:
            settings = replace(settings, workers=self.workers)
        if self.seconds is not None:
            iterations, seconds = settings.limits
            seconds = self.seconds if seconds is None else min(seconds, self.seconds)
            settings = replace(settings, iterations=iterations, time_limit=seconds)
        return settings


def _positive(variable: str, parse: Callable[[str], float]) -> float | None:
    text = os.environ.get(variable, "").strip()
    try:
        if not text or 0 < parse(text) < float("inf"):
            return parse(text) if text else None
    except ValueError:
        pass
    kind = "a whole number" if parse is int else "a number"
    raise InputError(f"The cap {variable} must be {kind} above 0, not {text!r}.")


class FairGate:
    """Lets `slots` threads work at once. Owners take turns, however many threads each has."""

    def __init__(self, slots: int) -> None:
        self._free = slots
        self._lock = threading.Lock()
        self._waiting: dict[Hashable, deque[threading.Event]] = {}  # the next owner is first

    @property
    def waiting(self) -> int:
        with self._lock:
            return sum(map(len, self._waiting.values()))

    @contextmanager
    def turn(self, owner: Hashable) -> Iterator[None]:
        admitted = None
        with self._lock:
            if self._free:  # so nobody is waiting
                self._free -= 1
            else:
                admitted = threading.Event()
                self._waiting.setdefault(owner, deque()).append(admitted)
        if admitted:
            admitted.wait()
        try:
            yield
        finally:
            with self._lock:
                self._free += 1
                self._admit()

    def _admit(self) -> None:
        if self._free and self._waiting:
            owner = next(iter(self._waiting))
            queue = self._waiting.pop(owner)
            queue.popleft().set()
            self._free -= 1
            if queue:
                self._waiting[owner] = queue


class ResultCache:
    """Results by the whole content of their instance, so a hit reveals nothing of another's."""

    def __init__(self, most_bytes: int = _CACHE_BYTES, most_results: int = _CACHE_RESULTS) -> None:
        self._lock = threading.Lock()
        # Each result with the visitors who have used it.
        self._results: LRUCache[Hashable, tuple[Result, set[str]]] = LRUCache(
            most_bytes, lambda kept: max(_size(kept[0]), most_bytes // most_results)
        )

    def get(self, key: Hashable, visitor: str = "") -> Result | None:
        with self._lock:
            result, visitors = self._results.get(key, (None, set()))
            visitors.add(visitor)
            return result

    def put(self, key: Hashable, result: Result, visitor: str = "") -> None:
        with self._lock:
            if _size(result) <= self._results.maxsize:
                self._results[key] = result, {visitor}

    def forget(self, visitor: str) -> None:
        """Drop the results that no other visitor has used."""
        with self._lock:
            for key, (_, visitors) in list(self._results.items()):
                visitors.discard(visitor)
                if not visitors:
                    del self._results[key]


def _size(result: Result) -> int:
    return result.schedule.instance.memory_bytes  # which a result keeps alive


GATE = FairGate(available_cores())
RESULTS = ResultCache()
_CPSAT = threading.Lock()


@cache
def prepare() -> None:
    """Once per process: start to compile the kernels, or to load them."""
    compile_in_child()
    threading.Thread(target=_load_solver, name="fjsst compile", daemon=True).start()


def _load_solver() -> None:
    compile_kernels()
    gc.freeze()  # or each full collection walks all of Numba, and stalls every page meanwhile


def yield_to_pages() -> None:
    """Lower the priority of this thread and those it starts. Only Linux has that per thread."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)


@contextmanager
def _cpsat_alone(stop: threading.Event) -> Iterator[None]:
    acquired = False
    while not acquired and not stop.is_set():
        acquired = _CPSAT.acquire(timeout=0.05)
    try:
        yield
    finally:
        if acquired:
            _CPSAT.release()


def admission(settings: Settings, stop: threading.Event) -> AbstractContextManager[None]:
    """CP-SAT cannot pause to take turns, so only one such search runs at a time."""
    return nullcontext() if settings.info.takes_turns else _cpsat_alone(stop)
