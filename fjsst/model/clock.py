"""An instance's times on the clock, where it has a start date and a known unit."""

from datetime import datetime, timedelta

from fjsst.model.instance import Instance
from fjsst.model.times import Ticks, format_time
from fjsst.model.units import DAY, HOUR, MINUTE, UNIT_OF_WORD, WEEK, unit_seconds

__all__ = [
    "DAY",
    "HOUR",
    "MINUTE",
    "UNIT_OF_WORD",
    "WEEK",
    "clock_columns",
    "clock_time",
    "moment_text",
    "span_text",
    "unit_seconds",
]


def clock_time(instance: Instance, time: float) -> datetime | None:
    """None without a start date and a known unit, or beyond the calendar."""
    seconds = unit_seconds(instance.time_unit)
    if instance.start_date is None or seconds is None:
        return None
    try:
        return instance.start_date + timedelta(seconds=round(time * seconds))
    except OverflowError:
        return None


def clock_columns(instance: Instance, **ticks: Ticks) -> dict[str, list[datetime | None]]:
    """Columns of ticks as columns of clock times, under the same names."""
    return {
        name: [clock_time(instance, time) for time in instance.to_times(column).tolist()]
        for name, column in ticks.items()
    }


def moment_text(instance: Instance, ticks: int) -> str:
    """A point in time for a sentence: by the clock, as "Mon 2 Mar 06:00", where there is one."""
    time = instance.to_time(ticks)
    if (moment := clock_time(instance, time)) is None:
        return format_time(time)
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}" + (
        f":{moment:%S}" if moment.second else ""
    )


def span_text(instance: Instance, ticks: int) -> str:
    """A length of time for a sentence, with its unit."""
    return f"{format_time(instance.to_time(ticks))} {instance.time_unit}".rstrip()
