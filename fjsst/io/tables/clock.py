"""Lengths of time and moments in cells, in the instance's unit and from its start."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from fjsst.io.mapping import setting
from fjsst.io.messages import quoted
from fjsst.io.reading import TableError
from fjsst.io.tables.cells import DASHES, TableRow, plain_number
from fjsst.io.tables.dates import DAY_FIRST, MONTH_FIRST, as_moment, looks_like_date, time_of_day
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import header_of
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time
from fjsst.model.units import unit_seconds

EMPTY = DASHES | {"", "n/a", "N/A", "NA", "nan", "NaN", "NaT", "None", "none", "null", "NULL"}

_SERIAL_ORIGIN = datetime(1899, 12, 30)  # from which spreadsheets count days
_SERIALS = (40_000, 55_000)  # 2009 to 2050
_UNITS = {"Minutes": "min", "Hours": "h", "Seconds": "s", "Days": "d"}


@dataclass
class TableClock:
    """The time unit, the start date and the order of day and month that all tables share."""

    unit: str = ""
    start: datetime | None = None
    date_order: str = ""

    def length(self, frame: Frame, row: TableRow, column: int, what: str) -> Time | None:
        """A length of time; None where the cell is empty."""
        if row.text(column) in EMPTY:
            return None
        if (own := frame.units[column]) and not unit_seconds(self.unit):
            frame.table.note(f"Durations are taken to be in {own}, like the {what}s.")
        return frame.table.time(row, column, what, frame.factor(column, self.unit), self.unit)

    def moment(self, frame: Frame, row: TableRow, column: int, what: str) -> Time | None:
        """A time from the start, given as such, as a date, or as a time on the first day."""
        text = row.text(column)
        if not self.is_dated(frame, column, text):
            return self.length(frame, row, column, what)
        return self.since_start(self.date(frame, row, column, what), frame, row, column)

    def is_dated(self, frame: Frame, column: int, text: str) -> bool:
        """Whether a cell holds a date or a time of day, rather than a time from the start."""
        if plain_number(text) is None:
            return looks_like_date(text) or time_of_day(text) is not None
        if frame.units[column] or not _numbered_date(text):
            return False
        dates = list(map(_numbered_date, frame.sample(column, 20)))
        if "date" in header_of(frame.header.text(column)).words:
            return all(dates)
        start = self.start if frame.table.delimiter else None  # a sheet would have real dates
        return all(start and day and abs(day.year - start.year) <= 1 for day in dates)

    def date(self, frame: Frame, row: TableRow, column: int, what: str) -> datetime:
        text = row.text(column)
        if (clock := time_of_day(text)) is not None:
            return datetime.combine(self.needs_start(frame, row, column), clock)
        if moment := as_moment(text, self.date_order) or _numbered_date(text):
            return moment.replace(tzinfo=None)
        if not self.date_order and (day_first := as_moment(text, DAY_FIRST)):
            question = frame.question(
                f"The {what} {quoted(text)} may have the day first, or the month. Which is it?",
                setting(f"{day_first:%d %B %Y}", "date_order", DAY_FIRST),
                setting(f"{as_moment(text, MONTH_FIRST):%d %B %Y}", "date_order", MONTH_FIRST),
                column=column,
                row=row,
            )
            raise TableError(questions=[question])
        order = f" in {self.date_order} order" * bool(self.date_order)
        cause = f"The {what} {quoted(text)} is no date{order}. Write it like 2027-03-01 06:00."
        raise frame.table.refusal(row, column, cause)

    def since_start(
        self, moment: datetime, frame: Frame, row: TableRow, column: int, plus: Time = 0
    ) -> Time:
        start = self.needs_start(frame, row, column, moment)
        seconds = (moment - start.replace(tzinfo=None)).total_seconds()
        frame.table.note("Dates were converted to times from the start date; earlier ones to 0.")
        return max(round(seconds / (unit_seconds(self.unit) or 1) + plus, MAX_DECIMALS), 0)

    def needs_start(
        self, frame: Frame, row: TableRow, column: int | None, near: datetime | None = None
    ) -> datetime:
        """The start date, or a question unless both it and the unit are known."""
        what = f"{quoted(row.text(column))} is a date or a time of day"
        if self.start is None:
            dates = (as_moment(below.cell(column), self.date_order) for below in frame.body)
            first = min((d.replace(tzinfo=None) for d in dates if d), default=near)
            example = f"{first or datetime.now():%Y-%m-%d}T00:00"
            text = f"{what}, so the plan needs a start date. When does it start?"
            answers = [setting("For example", "start_date", example)]
        elif not unit_seconds(self.unit):
            text = f"{what}, so the durations need a time unit. Which is it?"
            answers = [setting(word, "time_unit", unit) for word, unit in _UNITS.items()]
        else:
            return self.start
        raise TableError(questions=[frame.question(text, *answers, column=column, row=row)])


def _numbered_date(text: str) -> datetime | None:
    """20270301, or the number that a spreadsheet keeps for a date."""
    if match := re.fullmatch(r"(20\d\d)(\d\d)(\d\d)", text):
        return as_moment("-".join(match.groups()))
    days = plain_number(text) or 0
    if _SERIALS[0] <= days <= _SERIALS[1]:
        return _SERIAL_ORIGIN + timedelta(seconds=round(days * 86_400))
    return None
