"""A schedule as tables, with names and in the user's units."""

from typing import Any

import numpy as np
import pandas as pd

from fjsst.model.analysis import Analysis
from fjsst.model.clock import clock_columns
from fjsst.model.schedule import Schedule


def blocks_frame(schedule: Schedule, analysis: Analysis | None = None) -> pd.DataFrame:
    """A row per block, by default of the makespan's path. `setups` adds up those within it."""
    instance, labels = schedule.instance, schedule.instance.labels
    rows = [
        (
            block.number,
            instance.machines[block.machine],
            instance.to_time(schedule.start_ticks[block.first]),
            instance.to_time(schedule.end_ticks[block.last]),
            len(block.operations),
            instance.to_time(schedule.setup_ticks[list(block.operations[1:])].sum()),
            labels[block.first],
            ", ".join(labels[operation] for operation in block.interior),
            labels[block.last],
        )
        for block in (analysis or schedule.analysis).blocks
    ]
    columns = ["block", "machine", "start", "end", "operations", "setups"]
    return pd.DataFrame(rows, columns=[*columns, "first", "interior", "last"])


def machines_frame(schedule: Schedule) -> pd.DataFrame:
    """A row per machine; `use` is the share of its working time spent processing.

    Where any machine has off time within the makespan, `off` gives it.
    """
    instance = schedule.instance

    def per_machine(ticks: np.ndarray) -> np.ndarray:
        return np.bincount(schedule.machine_of, ticks, instance.n_machines).astype(np.int64)

    processing = per_machine(schedule.duration_ticks)
    setups = per_machine(schedule.setup_ticks + schedule.teardown_ticks)
    makespan = schedule.makespan_ticks
    working = np.array([calendar.working_between(0, makespan) for calendar in instance.calendars])
    working = working[instance.calendar_of]
    off = {"off": instance.to_times(makespan - working)} if (working < makespan).any() else {}
    return pd.DataFrame(
        {
            "machine": instance.machines,
            "operations": [len(sequence) for sequence in schedule.sequences],
            "processing": instance.to_times(processing),
            "setup": instance.to_times(setups),
            "idle": instance.to_times(working - processing - setups),
            **off,
            "use": processing / np.maximum(working, 1),
        }
    )


def jobs_frame(schedule: Schedule) -> pd.DataFrame:
    """A row per job; `due` and `lateness` (end minus due) are NaN where it has no due time.

    `weight` is there where weights differ from 1, and `clock out` and `clock due` with a clock.
    """
    instance = schedule.instance
    ends = schedule.job_end_ticks
    dues = np.array([np.nan if job.due is None else job.due for job in instance.jobs])
    clocked: dict[str, Any] = {"clock out": instance.to_times(ends), "clock due": dues}
    weights = [job.weight for job in instance.jobs]
    return pd.DataFrame(
        {
            "job": [job.name for job in instance.jobs],
            "release": instance.to_times(instance.release_ticks),
            "start": instance.to_times(schedule.start_ticks[instance.job_start[:-1]]),
            "end": instance.to_times(ends),
            "due": dues,
            "lateness": instance.to_times(ends - np.rint(dues * instance.scale)),
            **({"weight": weights} if set(weights) != {1} else {}),
            **clock_columns(instance, clocked),
        }
    )


def work_frame(schedule: Schedule) -> pd.DataFrame:
    """`Schedule.to_frame` for files: machine after machine, with each operation's `position`.

    Where there are due times, every row has its job's `due`, and the job's last its `lateness`.
    Where the plan was made again, every row has `now`.
    """
    instance, frame = schedule.instance, schedule.to_frame()
    positions = {v: p for sequence in schedule.sequences for p, v in enumerate(sequence, start=1)}
    frame.insert(frame.columns.get_loc("machine") + 1, "position", frame.index.map(positions))
    if any(job.due is not None for job in instance.jobs):
        jobs = jobs_frame(schedule)
        frame["due"] = jobs["due"].to_numpy()[instance.job_of]
        frame["lateness"] = jobs["lateness"].set_axis(instance.job_start[1:] - 1)
    if instance.frozen:
        frame["now"] = instance.frozen.now
    return frame.loc[list(positions)]
