"""An instance's times on the clock, where it has a start date and a known unit."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from math import isnan

from fjsst.model.errors import InputError
from fjsst.model.instance import Instance
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time, format_time
from fjsst.model.units import DAY, HOUR, MINUTE, unit_seconds


def clock_time(instance: Instance, time: float) -> datetime | None:
    """None without a start date and a known unit, or beyond the calendar."""
    seconds = unit_seconds(instance.time_unit)
    if instance.start_date is None or seconds is None:
        return None
    try:
        return instance.start_date + timedelta(seconds=round(time * seconds))
    except OverflowError:
        return None


def since_start(instance: Instance, moment: Time | datetime) -> Time:
    """A clock time as a time of the instance. A number is one already."""
    if not isinstance(moment, datetime):
        return moment
    seconds = unit_seconds(instance.time_unit)
    if instance.start_date is None or seconds is None:
        raise InputError(
            f"{moment:%Y-%m-%d %H:%M} is a date, but the instance lacks a start date or a time "
            "unit. Give the time since the start as a number."
        )
    since = moment.replace(tzinfo=None) - instance.start_date.replace(tzinfo=None)
    if since < timedelta():
        start = f"{instance.start_date:%Y-%m-%d %H:%M}"
        raise InputError(f"{moment:%Y-%m-%d %H:%M} is before the start date, {start}.")
    return round(since.total_seconds() / seconds, MAX_DECIMALS)


def clock_columns(
    instance: Instance, times: Mapping[str, Sequence[float]]
) -> dict[str, list[datetime | None]]:
    """Columns of times as columns of clock times; no columns where the instance has no clock."""
    if clock_time(instance, 0) is None:
        return {}
    return {
        name: [None if isnan(time) else clock_time(instance, float(time)) for time in column]
        for name, column in times.items()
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
    """A length of time for a sentence: "90 min", or "2 d 1 h 30 min" where there are shifts."""
    time = instance.to_time(ticks)
    seconds = time * (unit_seconds(instance.time_unit) or 0)
    if not instance.shifts or seconds < MINUTE:
        return f"{format_time(time)} {instance.time_unit}".rstrip()
    days, rest = divmod(round(seconds / MINUTE) * MINUTE, DAY)
    counts = {"d": days, "h": rest // HOUR, "min": rest % HOUR // MINUTE}
    return " ".join(f"{count} {unit}" for unit, count in counts.items() if count)
