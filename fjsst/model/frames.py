"""A schedule as tables, with names and in the user's units."""

import numpy as np
import pandas as pd

from fjsst.model.schedule import Schedule


def operations_frame(schedule: Schedule) -> pd.DataFrame:
    """A row per operation; `operation` is its step in the job, from 1."""
    instance, analysis = schedule.instance, schedule.analysis
    block_of = {v: block for block in analysis.blocks for v in block.operations}
    blocks = [block_of.get(v) for v in range(instance.n_operations)]
    frame = pd.DataFrame(
        {
            "job": [instance.jobs[job].name for job in instance.job_of],
            "operation": instance.step_of + 1,
            "name": [operation.name for operation in instance.operations],
            "family": [operation.family for operation in instance.operations],
            "machine": [instance.machines[machine] for machine in schedule.machine_of],
            "start": instance.to_times(schedule.start_ticks),
            "end": instance.to_times(schedule.end_ticks),
            "duration": instance.to_times(schedule.end_ticks - schedule.start_ticks),
            "setup": instance.to_times(schedule.setup_ticks),
            "teardown": instance.to_times(schedule.teardown_ticks),
            "slack": instance.to_times(analysis.slack_ticks),
            "block": pd.array([block and block.number for block in blocks], dtype="Int64"),
            "role": [block.role(v) if block else "" for v, block in enumerate(blocks)],
        }
    )
    return frame.drop(columns=[key for key in ("name", "family") if frame[key].eq("").all()])


def blocks_frame(schedule: Schedule) -> pd.DataFrame:
    """A row per block; `setups` adds up those between its operations."""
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
        for block in schedule.blocks
    ]
    columns = ["block", "machine", "start", "end", "operations", "setups"]
    return pd.DataFrame(rows, columns=[*columns, "first", "interior", "last"])


def machines_frame(schedule: Schedule) -> pd.DataFrame:
    """A row per machine; `use` is the share of the makespan spent processing."""
    instance = schedule.instance

    def per_machine(ticks: np.ndarray) -> np.ndarray:
        return np.bincount(schedule.machine_of, ticks, instance.n_machines).astype(np.int64)

    processing = per_machine(schedule.end_ticks - schedule.start_ticks)
    setups = per_machine(schedule.setup_ticks + schedule.teardown_ticks)
    return pd.DataFrame(
        {
            "machine": instance.machines,
            "operations": [len(sequence) for sequence in schedule.sequences],
            "processing": instance.to_times(processing),
            "setup": instance.to_times(setups),
            "idle": instance.to_times(schedule.makespan_ticks - processing - setups),
            "use": processing / max(schedule.makespan_ticks, 1),
        }
    )


def jobs_frame(schedule: Schedule) -> pd.DataFrame:
    """A row per job; `due` and `lateness` (end minus due) are NaN where it has no due time."""
    instance = schedule.instance
    ends = schedule.end_ticks[instance.job_start[1:] - 1]
    dues = np.array([np.nan if job.due is None else job.due for job in instance.jobs])
    return pd.DataFrame(
        {
            "job": [job.name for job in instance.jobs],
            "release": instance.to_times(instance.release_ticks),
            "start": instance.to_times(schedule.start_ticks[instance.job_start[:-1]]),
            "end": instance.to_times(ends),
            "due": dues,
            "lateness": instance.to_times(ends - np.rint(dues * instance.scale)),
        }
    )
