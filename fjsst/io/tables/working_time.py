"""Shifts and downtime from their tables."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import TableRow, folded
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.dates import time_of_day
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.setups.layouts import machines_in
from fjsst.model import Downtime, Shift
from fjsst.model.limits import MAX_DECIMALS, MAX_DOWNTIME, MAX_SHIFTS, check_count
from fjsst.model.times import Time
from fjsst.model.working_time import covered

# In English, German, French and Spanish. Two letters or more of one name it, if no other's too.
_DAYS = (
    *("monday montag lundi lunes", "tuesday dienstag mardi martes"),
    *("wednesday mittwoch mercredi miércoles", "thursday donnerstag jeudi jueves"),
    *("friday freitag vendredi viernes", "saturday samstag samedi sábado"),
    "sunday sonntag dimanche domingo",
)
_SPANS = {
    **dict.fromkeys(
        ("daily", "all", "every day", "everyday", "all days", "*", "täglich"), "mon-sun"
    ),
    **dict.fromkeys(("weekdays", "weekday", "workdays", "working days"), "mon-fri"),
    **dict.fromkeys(("weekend", "weekends"), "sat-sun"),
    "none": "",
}


def shifts(frame: Frame, machines: Machines, clock: TableClock) -> Iterator[Shift]:
    if not {"from", "to"} <= set(frame.roles):
        raise frame.refusal("Shifts need the columns Days, From and To, and may have a Machine.")
    check_count(len(frame.body), MAX_SHIFTS, "shifts")
    begins, ends, days = frame.roles.index("from"), frame.roles.index("to"), frame.column("days")
    if days is None:
        frame.table.note("The shifts have no column of days, so they hold on every day.")
    for row in frame.body:
        own = range(7) if days is None else _days(frame, row, days)
        start, end = (_clock_time(frame, row, column) for column in (begins, ends))
        clock.needs_start(frame, row, begins)
        for name in _machine_names(frame, row, machines):
            yield Shift(own, start, end, name)


def downtime(frame: Frame, machines: Machines, clock: TableClock) -> Iterator[Downtime]:
    if "date" not in frame.roles and not (
        "from" in frame.roles and frame.columns("to", "duration")
    ):
        raise frame.refusal(
            "Downtime needs the columns From and To, or a Date, and may have a Machine."
        )
    check_count(len(frame.body), MAX_DOWNTIME, "intervals of downtime")
    for row in frame.body:
        start, end = _interval(frame, row, clock)
        for name in _machine_names(frame, row, machines):
            yield Downtime(start, end, name)


def _interval(frame: Frame, row: TableRow, clock: TableClock) -> tuple[Time, Time]:
    day, begins, ends, length = (
        column if row.text(column := frame.column(role)) not in EMPTY else None
        for role in ("date", "from", "to", "duration")
    )
    first = begins if begins is not None else day
    if first is None or (ends is None and length is None and begins is not None):
        role = "from" if first is None else "to" if "to" in frame.roles else "duration"
        cause = "The downtime needs a start and an end. Add what is missing."
        raise frame.table.refusal(row, frame.column(role), cause)

    def moment(column: int, what: str) -> datetime | Time:
        if day is not None and (clock_time := time_of_day(row.text(column))):
            return datetime.combine(clock.date(frame, row, day, "day"), clock_time)
        if column == day or clock.is_dated(frame, column, row.text(column)):
            return clock.date(frame, row, column, what)
        return clock.length(frame, row, column, what) or 0

    def since_start(when: datetime | Time) -> Time:
        return clock.since_start(when, frame, row, first) if isinstance(when, datetime) else when

    start = moment(first, "start")
    if ends is None and length is not None:
        lasts = clock.length(frame, row, length, "duration") or 0
        if not isinstance(start, datetime):
            return start, round(start + lasts, MAX_DECIMALS)
        return since_start(start), clock.since_start(start, frame, row, first, plus=lasts)
    end = start if ends is None else moment(ends, "end")
    if isinstance(start, datetime) and isinstance(end, datetime):
        whole_day = ends is None or ":" not in row.text(ends) + row.text(first)
        overnight = end <= start and time_of_day(row.text(ends)) is not None
        if whole_day and end >= start:
            frame.table.note("Downtime without times of day lasts to the end of its last day.")
        if overnight or (whole_day and end >= start):
            end += timedelta(days=end.year < datetime.max.year)
        backwards = end < start
    else:
        backwards = since_start(end) < since_start(start)
    if backwards:
        cause = f"The downtime ends before it starts at {row.text(first)}. Correct one of them."
        raise frame.table.refusal(row, ends, cause)
    return since_start(start), since_start(end)


def _machine_names(frame: Frame, row: TableRow, machines: Machines) -> list[str]:
    """An empty name stands for all. A type that its machines are named after stays a type."""
    column = frame.column("machine")
    if column is None:
        return [""]
    if (text := row.text(column)) and not machines.knows(text) and covered(text, machines.names):
        return [text]
    found = machines_in(frame.table, row, column, machines)
    return [""] if found is None else [machines.names[machine] for machine in found]


def _clock_time(frame: Frame, row: TableRow, column: int) -> time:
    text = row.text(column)
    spelled = (
        f"{text}:00"
        if text.isdecimal() and len(text) <= 2
        else re.sub(r"^(\d\d?)\.?([0-5]\d)$", r"\1:\2", text)
    )
    if (found := time_of_day(spelled)) is None or (type(row.cell(column)) is float and "." in text):
        cause = f"{quoted(text)} is no time of day. Write it like 06:00."
        raise frame.table.refusal(row, column, cause if text else "The time is missing. Add it.")
    return found


def _days(frame: Frame, row: TableRow, column: int) -> list[int]:
    """Monday is 0, but 1 where a cell numbers the days."""
    text = folded(row.text(column))
    if not text:
        raise frame.table.refusal(row, column, "The days are missing. Write them like Mon-Fri.")
    spans = re.sub(
        r" ?(?:[–—-]|\b(?:to|through|bis)\b) ?", "-", _SPANS.get(text, text).replace(".", "")
    )
    days = []
    for span in re.findall(r"[^\s,;/&+]+", spans.replace(" and ", " ")):
        ends = list(map(_day, span.split("-")))
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            cause = (
                f"{quoted(row.text(column))} names no days. Write them like Mon-Fri or Sat, Sun."
            )
            raise frame.table.refusal(row, column, cause)
        days += [(first + later) % 7 for later in range((last - first) % 7 + 1)]
    return days


def _day(word: str) -> int | None:
    if word in tuple("1234567"):
        return int(word) - 1
    fits = [
        n for n, names in enumerate(_DAYS) if any(name.startswith(word) for name in names.split())
    ]
    return fits[0] if len(word) > 1 and (len(fits) == 1 or word in ("di", "do")) else None
