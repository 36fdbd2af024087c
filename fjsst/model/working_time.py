"""Weekly shifts and dated downtime as the user gives them, and the calendars they make."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from numbers import Integral
from typing import Any

import numpy as np

from fjsst.model.calendars import Calendar, merged
from fjsst.model.errors import InputError
from fjsst.model.limits import (
    MAX_DECIMALS,
    MAX_DOWNTIME,
    MAX_OFF_INTERVALS,
    MAX_SHIFTS,
    SHIFT_YEARS,
    check_count,
)
from fjsst.model.memory import check_memory, shop_bytes
from fjsst.model.times import NEVER, Ticks, Time, checked_time, format_time, scale_for, to_ticks
from fjsst.model.units import DAY, HOUR, MINUTE, WEEK, unit_seconds

DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_WEEKS = 53 * SHIFT_YEARS
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]|24(?=:00(?::00)?$)):([0-5][0-9])(?::([0-5][0-9]))?")
_NUMBER_AT_END = re.compile(r"[ #_-]*[0-9]+$")
_ALWAYS = Calendar()

Interval = tuple[Time, Time]


@dataclass(frozen=True, init=False)
class Shift:
    """Working hours that recur every week. A machine that has shifts is off outside them.

    Parameters
    ----------
    days
        The days on which the shift starts: 0 for Monday to 6 for Sunday.
    start, end
        Clock times, as `datetime.time` or as text such as "06:00". A shift whose end is not after
        its start runs past midnight.
    machine
        A machine's name, or a type: "Lathe" covers "Lathe 1", "Lathe 2" and so on. Without one,
        the shift holds for all machines.

    Examples
    --------
    >>> from fjsst import Shift
    >>> nights = Shift(range(5), "22:00", "06:00", "Oven")
    >>> nights.days, nights.end.hour
    ((0, 1, 2, 3, 4), 6)
    """

    days: tuple[int, ...]
    start: time
    end: time
    machine: str

    def __init__(
        self, days: Iterable[int], start: time | str, end: time | str, machine: str = ""
    ) -> None:
        given = list(days) if isinstance(days, Iterable) else [None]
        if not all(isinstance(day, Integral) and 0 <= day <= 6 for day in given):
            raise InputError(
                f"A shift's days are a list of numbers from 0 for Monday to 6, not {days!r}."
            )
        object.__setattr__(
            self, "days", tuple(sorted({int(day) for day in given if day is not None}))
        )
        object.__setattr__(self, "start", _time_of_day(start))
        object.__setattr__(self, "end", _time_of_day(end))
        object.__setattr__(self, "machine", str(machine))


@dataclass(frozen=True)
class Downtime:
    """One interval in which a machine is off: a holiday, a service or a breakdown.

    Parameters
    ----------
    start, end
        Times in the instance's unit. The interval holds its start and not its end. An instance
        with a start date also takes a `datetime`, and turns it into a time.
    machine
        A machine's name or a type, as for a `Shift`. Without one, all machines are off.

    Examples
    --------
    >>> from fjsst import Downtime
    >>> Downtime(480, 600, "Saw")
    Downtime(start=480, end=600, machine='Saw')
    """

    start: Time
    end: Time
    machine: str = ""


class WorkingTime:
    """An instance's checked shifts and downtime, and each machine's share of them.

    `weekly[m]` holds machine m's shifts as intervals that begin in the instance's first week, or
    is None where it has no shifts. `down[m]` holds its downtime.
    """

    def __init__(
        self,
        shifts: Collection[Shift],
        downtime: Collection[Downtime],
        machines: tuple[str, ...],
        start_date: datetime | None,
        time_unit: str,
    ) -> None:
        _check_rows(shifts, Shift, MAX_SHIFTS, "shifts")
        _check_rows(downtime, Downtime, MAX_DOWNTIME, "intervals of downtime")
        self._start_date, self._time_unit = start_date, time_unit
        self.shifts = tuple(shifts)
        self.downtime = tuple(map(self._checked_downtime, downtime))

        # Machines that the same names cover share their intervals, however many there are.
        weekly: dict[str, set[Interval]] = {}
        down: dict[str, set[Interval]] = {}
        for shift in self.shifts:
            weekly.setdefault(shift.machine, set()).update(self._first_week(shift))
        for row in self.downtime:
            down.setdefault(row.machine, set()).add((row.start, row.end))
        names: list[list[str]] = [[] for _ in machines]
        for name in weekly | down:
            if not (found := covered(name, machines)):
                what = "shifts" if name in weekly else "downtime"
                raise InputError(
                    f"{name!r}, in the {what}, is neither a machine nor a type of one."
                )
            for machine in found:
                names[machine].append(name)
        groups = dict.fromkeys(map(tuple, names))
        self.intervals = sum(
            _WEEKS * len(weekly.get(name, ())) + len(down.get(name, ()))
            for group in groups
            for name in group
        )
        what = f"shifts and downtimes, over all machines and {SHIFT_YEARS} years,"
        check_count(self.intervals, MAX_OFF_INTERVALS, what)
        check_memory(shop_bytes(intervals=self.intervals), f"The {what}")
        joined = {group: (_union(weekly, group), _union(down, group) or ()) for group in groups}
        self.weekly = [joined[tuple(group)][0] for group in names]
        self.down = [joined[tuple(group)][1] for group in names]
        self.scale = scale_for(
            np.array([pair for pairs in (*weekly.values(), *down.values()) for pair in pairs])
        )

    def week_ticks(self, scale: int) -> int:
        return WEEK // self._clock("Shifts need")[1] * scale

    def least_weekly_ticks(self, scale: int) -> int:
        """No machine that works at all works less in a week: the length of the shortest shift."""
        shifts = {pair for weekly in set(self.weekly) for pair in weekly or ()}
        return max(round(min((end - start for start, end in shifts), default=1) * scale), 1)

    def end_ticks(self, scale: int) -> int:
        """How far the shifts are laid out."""
        return _WEEKS * self.week_ticks(scale) if self.shifts else NEVER

    def calendars(self, scale: int) -> tuple[tuple[Calendar, ...], Ticks]:
        """The distinct calendars, and which of them each machine has."""
        if not self.shifts and not self.downtime:
            return (_ALWAYS,), np.zeros(len(self.down), dtype=np.int64)
        positions: dict[tuple[Any, Any], int] = {}
        calendar_of = [
            positions.setdefault(pair, len(positions))
            for pair in zip(self.weekly, self.down, strict=True)
        ]
        calendars = []
        for weekly, down in positions:
            off = to_ticks(np.array(down).reshape(-1, 2), scale)
            if weekly is not None:
                off = np.concatenate((off, self._between_shifts(weekly, scale)))
            calendars.append(Calendar(off))
        return tuple(calendars), np.array(calendar_of, dtype=np.int64)

    def shift_calendar(self, machine: int, scale: int) -> Calendar:
        """A machine's calendar without its downtime."""
        weekly = self.weekly[machine]
        return Calendar(() if weekly is None else self._between_shifts(weekly, scale))

    def _between_shifts(self, weekly: Sequence[Interval], scale: int) -> Ticks:
        # From the week before, since a night shift may be under way at the start.
        weeks = np.arange(-1, _WEEKS) * self.week_ticks(scale)
        first = to_ticks(np.array(weekly).reshape(-1, 2), scale)
        starts, ends = merged(weeks[:, np.newaxis, np.newaxis] + first)
        end = self.end_ticks(scale)
        return np.column_stack((np.append(0, ends), np.append(starts, end))).clip(0, end)

    def _first_week(self, shift: Shift) -> list[Interval]:
        start_date, unit = self._clock("Shifts need")
        begins = _seconds(shift.start) - _seconds(start_date.time())
        length = (_seconds(shift.end) - _seconds(shift.start)) % DAY or DAY
        starts = [((day - start_date.weekday()) * DAY + begins) % WEEK for day in shift.days]
        return [(_in_units(start, unit), _in_units(start + length, unit)) for start in starts]

    def _checked_downtime(self, row: Downtime) -> Downtime:
        place = f"downtime of {row.machine or 'all machines'}"
        start = checked_time(self._as_time(row.start), lambda: f"The start of a {place}")
        end = checked_time(self._as_time(row.end), lambda: f"The end of a {place}")
        if end < start:
            raise InputError(
                f"A {place} ends at {format_time(end)}, before it starts at {format_time(start)}."
            )
        return Downtime(start, end, str(row.machine))

    def _as_time(self, moment: object) -> object:
        if not isinstance(moment, datetime):
            return moment
        start_date, unit = self._clock("Downtime given as dates needs")
        since = moment.replace(tzinfo=None) - start_date.replace(tzinfo=None)
        return _in_units(max(since.total_seconds(), 0), unit)

    def _clock(self, who_needs: str) -> tuple[datetime, int]:
        if self._start_date is None:
            raise InputError(
                f"{who_needs} a start date: the date and time at which the plan begins."
            )
        if (unit := unit_seconds(self._time_unit)) is None:
            given = f", not {self._time_unit!r}" if self._time_unit else ""
            raise InputError(
                f"{who_needs} a time unit that a clock knows, such as min or h{given}."
            )
        return self._start_date, unit


def covered(name: str, machines: Sequence[str]) -> list[int]:
    """The machines that a shift or a downtime with this `machine` holds for."""
    if name in machines:
        return [machines.index(name)]
    return [m for m, other in enumerate(machines) if name in ("", machine_type(other))]


def machine_type(name: str) -> str:
    """A machine's name without its number: "Lathe" for "Lathe 2"."""
    return _NUMBER_AT_END.sub("", name)


def clock_text(moment: time) -> str:
    """A shift's start or end, such as "06:00"."""
    return moment.isoformat("seconds" if moment.second else "minutes")


def _check_rows(rows: object, kind: type, limit: int, what: str) -> None:
    if not isinstance(rows, Collection) or not all(isinstance(row, kind) for row in rows):
        raise InputError(f"Give the {what} as a list of {kind.__name__} objects.")
    check_count(len(rows), limit, what)


def _union(by_name: dict[str, set[Interval]], names: Sequence[str]) -> tuple[Interval, ...] | None:
    found = [by_name[name] for name in names if name in by_name]
    return tuple(sorted(set().union(*found))) if found else None


def _time_of_day(given: object) -> time:
    if isinstance(given, time):
        return time(given.hour, given.minute, given.second)
    if isinstance(given, str) and (match := _CLOCK.fullmatch(given.strip())):
        return time(int(match[1]) % 24, int(match[2]), int(match[3] or 0))
    raise InputError(f"A shift starts and ends at a clock time such as '06:00', not at {given!r}.")


def _seconds(moment: time) -> int:
    return moment.hour * HOUR + moment.minute * MINUTE + moment.second


def _in_units(seconds: float, unit: int) -> Time:
    rounded = round(seconds / unit, MAX_DECIMALS)
    return int(rounded) if rounded.is_integer() else rounded
