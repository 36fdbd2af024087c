"""A visitor's batch: starting, watching, stopping and resuming it, and the files it gives."""

import time
from dataclasses import dataclass, field

import streamlit as st

from fjsst.experiments import Batch, Row, markdown_report, rows_file, run_batch
from fjsst.experiments.cluster import open_cluster
from fjsst.experiments.rows_file import RowsFile
from fjsst.io import File
from fjsst.io.loader import opened
from fjsst.io.messages import located
from fjsst.model import InputError
from fjsst.solvers import kernels_ready
from fjsst.solvers.settings import available_cores
from fjsst.ui.pages.experiments.form import MAX_RUNS
from fjsst.ui.runtime.guests import visitor_is_host
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.tasks import Task
from fjsst.ui.widgets.notices import refusals_noticed
from fjsst.ui.widgets.text import plain

_KEY = "bench"
_KEPT_ROWS = 2 * MAX_RUNS
_PATIENCE_SECONDS = 0.5


class _SessionRows(dict[str, Row]):
    """The rows of a visitor who may not write to the host's disk. The oldest go first."""

    def __setitem__(self, key: str, row: Row) -> None:
        super().__setitem__(key, row)
        if len(self) > _KEPT_ROWS:
            del self[next(iter(self))]

    def forget(self, batch: Batch) -> None:
        for trial in batch.trials:
            self.pop(trial.key, None)


@dataclass
class Bench:
    task: Task[None] | None = None
    busy: bool = False  # fixed for one run of the page, so that all its parts agree
    done: int = 0
    total: int = 1
    began: tuple[float, int] | None = None  # the time and count at the first new row
    memory: _SessionRows = field(default_factory=_SessionRows)

    def store(self, batch: Batch) -> RowsFile | _SessionRows:
        return RowsFile.in_cache(batch) if visitor_is_host() else self.memory

    def start(self, batch: Batch) -> None:
        self.stop()
        store, cap = self.store(batch), Caps.from_environment().workers
        address = st.session_state.get("dask", "").strip() if visitor_is_host() else None

        def work(task: Task[None]) -> None:
            with open_cluster(address, cap and min(cap, available_cores())) as cluster:
                run_batch(
                    batch,
                    store,
                    cluster.executor,
                    workers=cluster.workers,
                    cores=cluster.cores,
                    progress=self._count,
                    stop=task.stop,
                    turn=task.turn,
                )

        self.done, self.total, self.began = len(batch.rows_in(store)), batch.size, None
        self.task = Task("The experiment", work)
        self.task.done.wait(_PATIENCE_SECONDS)

    def stop(self) -> None:
        if self.task:
            self.task.stop.set()
            self.task.done.wait(_PATIENCE_SECONDS)

    def _count(self, done: int, total: int) -> None:
        if self.began is None and done > self.done:
            self.began = time.monotonic(), done
        self.done, self.total = done, total


def get_bench() -> Bench:
    bench: Bench = st.session_state.setdefault(_KEY, Bench())
    bench.busy = bench.task is not None and not bench.task.done.is_set()
    return bench


def run_panel(bench: Bench, batch: Batch, subject: str) -> list[Row]:
    """Draw the buttons, or the progress, and return the rows that the batch has so far."""
    store = bench.store(batch)
    rows = batch.rows_in(store)
    st.caption(plain(subject))
    if visitor_is_host():
        st.sidebar.text_input(
            "Dask scheduler",
            key="dask",
            placeholder="none: use this computer",
            help="To run on a cluster, give its address, such as `tcp://127.0.0.1:8786`.",
            disabled=bench.busy,
            persist_state="session",
        )
    if bench.busy:
        st.fragment(_progress, run_every=0.5)(bench)
        return []
    if bench.task and bench.task.error:
        st.error(plain(bench.task.error), icon=":material/error:")

    begun = len(rows) > len(batch.instances)  # INSA's rows alone are shared by all experiments
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        # No callbacks here: they would start the batch as it was before a last edit.
        go_on = len(rows) < batch.size and st.button(
            "Resume" if begun else "Run",
            key="run_batch",
            type="primary",
            icon=":material/play_arrow:",
        )
        afresh = begun and st.button(
            "Run afresh",
            key="rerun_batch",
            icon=":material/refresh:",
            help="Discard this experiment's finished runs, and repeat them all.",
        )
        if afresh:
            store.forget(batch)
        if go_on or afresh:
            bench.start(batch)
            st.rerun()
        done = f"{len(rows):,} of {batch.size:,} runs are done."
        st.write(done if begun else f"{batch.size:,} runs. You can stop and resume at any time.")
        st.space("stretch")
        _open_rows(batch, store)
        if rows:
            _downloads(batch, rows, subject)
    return rows


def _progress(bench: Bench) -> None:
    if bench.task is None or bench.task.done.is_set():
        st.rerun()
    total = bench.total
    text = f"{bench.done:,} of {total:,} runs"
    if bench.task.stop.is_set():
        text = "Stopping…"
    elif not kernels_ready("construction", "tabu"):
        text = "Waiting for the solver to compile…"
    elif bench.began and (seconds := time.monotonic() - bench.began[0]) > 2:
        left = (total - bench.done) * seconds / max(bench.done - bench.began[1], 1)
        text += f", about {left:.0f} s left" if left < 100 else f", about {left / 60:.0f} min left"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress(min(bench.done / total, 1.0), text)
        st.button(
            "Stop",
            key="stop_batch",
            icon=":material/stop:",
            on_click=bench.stop,
            help="The finished runs are kept, and you can resume.",
        )


def _open_rows(batch: Batch, store: RowsFile | _SessionRows) -> None:
    def merge() -> None:
        if upload := st.session_state["saved_rows"]:
            with refusals_noticed():
                file = opened(File(upload.name, upload.getvalue()))
                with located(file.name):
                    if not (rows := batch.rows_in(rows_file.loads(file.data))):
                        raise InputError(
                            "No row is of this experiment. Choose the instances and settings "
                            "that it was run with, in the same version of fjsst."
                        )
                for row in rows:
                    if store.get(row.key) is None:
                        store[row.key] = row

    with st.popover("Open results", icon=":material/folder_open:"):
        st.file_uploader(
            "A rows file (.jsonl), downloaded here or written by `fjsst bench --rows`",
            key="saved_rows",
            on_change=merge,
        )


def _downloads(batch: Batch, rows: list[Row], subject: str) -> None:
    files = {
        "Report as Markdown": ("md", lambda: markdown_report(batch, rows, subject).encode()),
        "Rows as CSV": ("csv", lambda: rows_file.as_csv(rows)),
        "Rows to resume from": ("jsonl", lambda: rows_file.dumps(rows)),
    }
    with st.popover("Download", icon=":material/download:"):
        for label, (extension, content) in files.items():
            name = f"experiment.{extension}"
            st.download_button(label, content, name, on_click="ignore", width="stretch")
