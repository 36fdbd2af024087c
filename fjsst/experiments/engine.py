"""Running a batch on an executor, and keeping each row as it arrives."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, nullcontext
from functools import partial
from typing import Any

from fjsst.experiments.batch import Batch
from fjsst.experiments.trial import Row, RowStore, Trial, run_trial
from fjsst.model import FjsstError
from fjsst.solvers.interrupts import ctrl_c_requests
from fjsst.solvers.monitor import Turn
from fjsst.solvers.settings import Settings, available_cores

_POLL_SECONDS = 0.05


def run_batch(
    batch: Batch,
    store: RowStore | None = None,
    executor: Executor | None = None,
    *,
    workers: int | None = None,
    cores: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    stop: threading.Event | None = None,
    turn: Turn = nullcontext,
) -> list[Row]:
    """Run what `store` lacks of the batch, and return the batch's finished rows in its order.

    Parameters
    ----------
    batch
        What to run.
    store
        Rows by key, such as a dict or a `RowsFile`. Each new row is put there as it arrives.
    executor
        Any of `concurrent.futures`. The default is a pool of threads.
    workers, cores
        `workers` runs are under way at once, but never more than `cores` while one of them is
        timed. Both default to this machine's cores.
    progress
        Called on this thread with the number of runs done, and of all.
    stop
        Setting it, or Ctrl-C, drops the runs under way and returns.
    turn
        A context that is entered around each short chunk of a run on this process's threads.

    Returns
    -------
    list of Row

    Examples
    --------
    >>> from fjsst.experiments import Batch, run_batch
    >>> shops = {"tiny": fjsst.load_sample("tiny")}
    >>> rows = run_batch(Batch(shops, ["ts"], seeds=1, iterations=50, seconds=None))
    >>> [(row.algorithm, row.makespan) for row in rows]
    [('insa', 13), ('ts', 12)]
    """
    Settings(workers=workers)  # it refuses a number that makes no sense
    store = {} if store is None else store
    cores = cores or available_cores()
    workers = workers or cores
    waiting = deque(trial for trial in batch.trials if store.get(trial.key) is None)
    done, halt = batch.size - len(waiting), threading.Event()
    with ctrl_c_requests() as interrupted, ExitStack() as cleanup:
        executor = executor or cleanup.enter_context(ThreadPoolExecutor(workers, "fjsst-batch"))
        cleanup.callback(halt.set)
        in_process = isinstance(executor, ThreadPoolExecutor)  # events and locks do not pickle
        work = partial(run_trial, stop=halt, turn=turn) if in_process else run_trial
        running: dict[Future[Row | None], Trial] = {}
        try:
            while True:
                if progress:
                    progress(done, batch.size)
                if not (waiting or running) or interrupted() or (stop and stop.is_set()):
                    break
                while waiting and _has_room([*running.values(), waiting[0]], workers, cores):
                    trial = waiting.popleft()
                    running[executor.submit(work, trial)] = trial
                for row in _finished(running):
                    store[row.key] = row
                    done += 1
        except KeyboardInterrupt:
            pass
        finally:
            for future in running:
                future.cancel()
    return batch.rows_in(store)


def _has_room(together: list[Trial], workers: int, cores: int) -> bool:
    timed = any(trial.budget == "time" for trial in together)
    return len(together) <= (min(workers, cores) if timed else workers)


def _finished(running: dict[Future[Any], Trial]) -> Iterator[Row]:
    """Take the finished runs out of `running`. A failure comes last, so that no row is lost."""
    wait(running, _POLL_SECONDS, FIRST_COMPLETED)
    finished = [future for future in running if future.done()]
    for future in sorted(finished, key=lambda f: f.cancelled() or f.exception() is not None):
        trial = running.pop(future)
        try:
            row = future.result()
        except Exception as error:  # an executor's own errors have no common root
            cause = str(error) or type(error).__name__
            raise FjsstError(
                f"The run of {trial.algorithm} on {trial.name} failed: {cause.rstrip('.')}. "
                "The finished runs are kept."
            ) from error
        if row:
            yield row
