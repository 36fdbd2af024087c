"""Save a schedule as JSON, as CSV or as a workbook."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fjsst.io.loader import FilePath
from fjsst.io.messages import located, quoted
from fjsst.io.schedules import schedule_csv, schedule_json, schedule_workbook
from fjsst.io.writer import write_bytes
from fjsst.model import InputError, Schedule
from fjsst.solvers.result import Result


class ScheduleFormat(NamedTuple):
    title: str
    to_bytes: Callable[[Schedule | Result], bytes]


def _schedule_of(solved: Schedule | Result) -> Schedule:
    return solved.schedule if isinstance(solved, Result) else solved


SCHEDULE_FORMATS = {
    # Excel takes a CSV file for UTF-8 only where it has a byte-order mark.
    ".csv": ScheduleFormat(
        "CSV", lambda solved: schedule_csv.dumps(_schedule_of(solved)).encode("utf-8-sig")
    ),
    ".xlsx": ScheduleFormat("Excel", lambda solved: schedule_workbook.dumps(_schedule_of(solved))),
    ".json": ScheduleFormat("JSON", lambda solved: schedule_json.dumps(solved).encode()),
}


def write_schedule(schedule: Schedule | Result, path: FilePath) -> None:
    """Save a schedule in a file that `read_schedule` and the app open again.

    Parameters
    ----------
    schedule
        A schedule, or a result. JSON also keeps how a result was found.
    path
        The file. Its ending chooses the format: .json, .csv, or .xlsx for a workbook with a
        work list for each machine.

    Examples
    --------
    >>> result = fjsst.solve(fjsst.load_sample("tiny"), "insa")
    >>> fjsst.write_schedule(result, "plan.xlsx")
    """
    if not isinstance(schedule, Schedule | Result):
        raise InputError(f"Expected a Schedule or a Result, not {schedule!r:.60}.")
    path = Path(path)
    with located(str(path)):
        if (suffix := path.suffix.lower()) not in SCHEDULE_FORMATS:
            endings = ", ".join(SCHEDULE_FORMATS)
            raise InputError(f"The ending {quoted(suffix)} is unknown. Use {endings}.")
        write_bytes(path, SCHEDULE_FORMATS[suffix].to_bytes(schedule))
