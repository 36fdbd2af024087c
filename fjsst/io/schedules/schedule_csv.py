"""A schedule as CSV, with names and in the user's units."""

from fjsst.io.csv_text import csv_text
from fjsst.model import Schedule


def dumps(schedule: Schedule) -> str:
    """A row per operation, machine after machine. `operation` and `position` count from 1."""
    from fjsst.model.frames import work_frame  # pandas is slow to import

    frame = work_frame(schedule)
    if schedule.instance.time_unit:
        frame = frame.assign(unit=schedule.instance.time_unit)
    cells = frame.astype(object).where(frame.notna(), None)
    return csv_text([list(frame.columns), *cells.itertuples(index=False)])
