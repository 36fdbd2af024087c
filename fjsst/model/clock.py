"""An instance's times on the clock, where it has a start date and a known unit."""

from datetime import datetime, timedelta

from fjsst.model.instance import Instance

MINUTE, HOUR, DAY, WEEK = 60, 3_600, 86_400, 604_800

_UNIT_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), MINUTE),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), HOUR),
    **dict.fromkeys(("d", "day", "days"), DAY),
    **dict.fromkeys(("w", "wk", "week", "weeks"), WEEK),
}


def unit_seconds(time_unit: str) -> int | None:
    """The length of a time unit, or None where it is not one that a clock knows."""
    return _UNIT_SECONDS.get(time_unit.strip().lower().rstrip("."))


def clock_time(instance: Instance, time: float) -> datetime | None:
    """None without a start date and a known unit, or beyond the calendar."""
    seconds = unit_seconds(instance.time_unit)
    if instance.start_date is None or seconds is None:
        return None
    try:
        return instance.start_date + timedelta(seconds=round(time * seconds))
    except OverflowError:
        return None
