"""Times as people read them: in the instance's unit, or on the clock where it has a start date."""

import math
from datetime import datetime, timedelta
from typing import Any

from fjsst.model import Instance
from fjsst.model.times import Time, format_time
from fjsst.plots import theme

Window = tuple[float, float]

_MINUTE, _HOUR, _DAY, _WEEK = 60, 3_600, 86_400, 604_800
_UNIT_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), _MINUTE),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), _HOUR),
    **dict.fromkeys(("d", "day", "days"), _DAY),
    **dict.fromkeys(("w", "wk", "week", "weeks"), _WEEK),
}
_TICK_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(minutes * _MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * _HOUR for hours in (1, 2, 3, 6, 12)),
    *(_DAY, 2 * _DAY, _WEEK),
)
_MOST_TICKS = 10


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


def with_unit(instance: Instance, time: Time) -> str:
    """A time such as "12.5 min", as plain text."""
    return f"{format_time(time)} {instance.time_unit}".rstrip()


def titled(instance: Instance, quantity: str) -> str:
    """An axis title such as "Makespan (min)", escaped."""
    return f"{quantity} ({theme.escape(instance.time_unit)})" if instance.time_unit else quantity


def time_axis(instance: Instance, whole: Window, window: Window | None) -> dict[str, Any]:
    """An x axis in the user's units, whatever its ticks say, so overlays need no conversion."""
    shown = window or whole
    ticks = _clock_ticks(instance, shown)
    return theme.axis(
        "" if ticks else titled(instance, "Time"),
        type="linear",
        range=list(shown),
        autorangeoptions={"minallowed": whole[0], "maxallowed": whole[1]},
        showline=True,
        ticks="outside",
        ticklen=4,
        exponentformat="none",
        tickfont={"color": theme.MUTED},
        **ticks,
    )


def _clock_ticks(instance: Instance, shown: Window) -> dict[str, Any]:
    first, last = (clock_time(instance, max(time, 0)) for time in shown)
    unit = unit_seconds(instance.time_unit)
    if first is None or last is None or unit is None or instance.start_date is None:
        return {}
    least = (last - first).total_seconds() / _MOST_TICKS
    step = next((s for s in _TICK_SECONDS if s >= least), math.ceil(least / _WEEK) * _WEEK)
    midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
    begin, end = ((moment - midnight).total_seconds() / step for moment in (first, last))
    moments = [
        midnight + timedelta(seconds=step * count)
        for count in range(math.ceil(begin), math.floor(end) + 1)
    ]
    texts, day = [], None
    for moment in moments:
        if step >= _DAY:
            texts.append(f"{moment:%a %d %b}<br>{moment:%Y}")
            continue
        clock = f"{moment:%H:%M}" if step >= _MINUTE else f"{moment:%H:%M:%S}"
        texts.append(clock if moment.date() == day else f"{clock}<br>{moment:%a %d %b %Y}")
        day = moment.date()
    values = [(moment - instance.start_date).total_seconds() / unit for moment in moments]
    return {"tickvals": values, "ticktext": texts}
