"""Release and due times in a table: as times from the start, or as dates."""

import re
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import DASHES, Cell, Row, text_of
from fjsst.io.tables.frame import Frame
from fjsst.model.clock import unit_seconds
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time

_DATE = re.compile(r"\d{1,4}([./-])\w{1,3}\1\d{2,4}\b.*")
_CURE = "as YYYY-MM-DD in a workbook whose About sheet has a start date and a time unit."


class About(NamedTuple):
    """What a workbook says of its instance as a whole."""

    name: str = ""
    time_unit: str = ""
    start_date: datetime | None = None


def drop_calendar_dues(frame: Frame, about: About) -> None:
    """Due times are only reported on, so dates that cannot be converted need not stop us."""
    for column in frame.columns("due"):
        dates = list(filter(_DATE.fullmatch, frame.sample(column)))
        if dates and _since_start(dates[0], about) is None:
            frame.roles[column] = ""
            frame.table.note(
                "The due dates were left out. To use them, give them as times from the start, "
                f"or {_CURE}"
            )


def job_time(frame: Frame, row: Row, column: int, about: About) -> Time | None:
    """None where the cell is empty."""
    if not (text := row.text(column)) or text in DASHES:
        return None
    table, what = frame.table, f"{frame.roles[column]} time"
    if not _DATE.fullmatch(text):
        if (own := frame.units[column]) and not unit_seconds(about.time_unit):
            table.note(f"Durations are taken to be in {own}, like the {what}s.")
        unit = "" if ":" in text else about.time_unit  # 8:00 is likelier a time of day
        return table.time(row, column, what, frame.factor(column, about.time_unit), unit)
    if (time := _since_start(row.cell(column), about)) is None:
        cause = f"The {what} {quoted(text)} is a date. Give it as a time from the start, or {_CURE}"
        raise table.refusal(row, column, cause)
    table.note("Dates were converted to times from the start date; earlier ones to 0.")
    return time


def as_moment(cell: Cell) -> datetime | None:
    """A date cell, or text in ISO form. Other spellings do not say which number is the day."""
    text = text_of(cell)
    if text[4:5] == text[7:8] == "-":
        with suppress(ValueError):
            return datetime.fromisoformat(re.sub(r" (?=\d:)", " 0", text))
    return None


def _since_start(cell: Cell, about: About) -> float | None:
    start, unit = about.start_date, unit_seconds(about.time_unit)
    if start is None or not unit or (moment := as_moment(cell)) is None:
        return None
    seconds = (moment.replace(tzinfo=None) - start.replace(tzinfo=None)).total_seconds()
    return max(round(seconds / unit, MAX_DECIMALS), 0)
