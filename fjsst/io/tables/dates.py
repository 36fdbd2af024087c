"""Dates and times of day, in ISO and local spellings."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime, time

from fjsst.io.tables.cells import Cell, text_of

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

# How each month begins in English, German, French, Spanish, Italian, Portuguese and Polish.
_MONTHS = (
    *("jan ene gen sty", "feb fev lut", "mar mrz mae", "apr avr abr kwi", "may mai mag maj"),
    *("jun juin giu cze", "jul juil lug lip", "aug aou ago sie", "sep set wrz"),
    *("oct okt ott out paz", "nov lis", "dec dez dic gru"),
)
_MONTH = r"(?P<month>[^\W\d]{3,12})\.?"
_WEEKDAY = r"(?:[^\W\d]{2,10}\.?,? )?"
_REST = r"(?:(?:,? |T)(?P<clock>.+))?"
_SWAPPABLE = re.compile(
    rf"{_WEEKDAY}(?P<a>\d\d?)(?P<mark>[./-]) ?(?P<b>\d\d?)(?P=mark) ?(?P<year>\d{{4}}|\d\d){_REST}"
)
_CERTAIN = [
    re.compile(pattern + _REST)
    for pattern in (
        r"(?P<year>\d{4})[./年-] ?(?P<month>\d\d?)[./月-] ?(?P<day>\d\d?)[日.]?",
        rf"{_WEEKDAY}(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[ /-]?{_MONTH}[ /,-]+(?P<year>\d{{4}}|\d\d)",
        rf"{_WEEKDAY}{_MONTH} (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{{4}})",
    )
]
_TIME_OF_DAY = re.compile(
    r"(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:\.\d+)?)?|(?= ?[ap]))(?: ?([ap])\.?m\.?)?"
    r"(?: uhr|z| ?[+-]\d\d:?\d\d| utc)?"
)
_LONGEST_DATE = 60


def looks_like_date(text: str) -> bool:
    return bool(_match(text))


def date_orders(text: str) -> set[str]:
    """The orders of day and month in which a text is a date."""
    return {order for order in (DAY_FIRST, MONTH_FIRST) if as_moment(text, order)}


def as_moment(cell: Cell, order: str = "") -> datetime | None:
    """A date with its time of day. None for anything else, or if the `order` is needed."""
    text = text_of(cell)
    if text[4:5] == text[7:8] == "-":
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    if not (match := _match(text)):
        return None
    if match.re is not _SWAPPABLE:
        return _moment(match, match["month"], match["day"])
    readings = {
        DAY_FIRST: _moment(match, match["b"], match["a"]),
        MONTH_FIRST: _moment(match, match["a"], match["b"]),
    }
    if match["mark"] == ".":  # nobody puts the month first with points
        return readings[DAY_FIRST]
    possible = set(readings.values()) - {None}
    return readings[order] if order else possible.pop() if len(possible) == 1 else None


def time_of_day(text: str) -> time | None:
    """A time such as "6:00", "14:30:15" or "2 pm". The end of the day, 24:00, is midnight."""
    if text in ("24:00", "24:00:00", "1 day, 0:00:00"):
        return time()
    if not (match := _TIME_OF_DAY.fullmatch(text.casefold())):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4] and hour <= 12:
        hour = hour % 12 + 12 * (match[4] == "p")
    return time(hour, minute, second) if hour < 24 and max(minute, second) < 60 else None


def _match(text: str) -> re.Match[str] | None:
    if not 6 <= len(text) <= _LONGEST_DATE:
        return None
    for pattern in (_SWAPPABLE, *_CERTAIN):
        if (match := pattern.fullmatch(text)) and (
            pattern is _SWAPPABLE or _month_number(match["month"])
        ):
            return match
    return None


def _month_number(text: str) -> int:
    if text.isdecimal():
        return int(text)
    plain = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
    starts = (tuple(month.split()) for month in _MONTHS)
    return next((number for number, own in enumerate(starts, 1) if plain.startswith(own)), 0)


def _moment(match: re.Match[str], month: str, day: str) -> datetime | None:
    clock = time_of_day(match["clock"]) if match["clock"] else time()
    if clock is None or (match["clock"] or "").startswith("24"):
        return None
    year = int(match["year"]) + 2000 * (len(match["year"]) == 2)
    try:
        return datetime.combine(datetime(year, _month_number(month), int(day)), clock)
    except ValueError:
        return None
