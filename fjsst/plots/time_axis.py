"""Times as people read them: in the instance's unit, or on the clock where it has a start date."""

import math
from datetime import timedelta
from typing import Any

from fjsst.model import Instance
from fjsst.model.clock import clock_time
from fjsst.model.times import Time, format_time
from fjsst.model.units import DAY, HOUR, MINUTE, WEEK, unit_seconds
from fjsst.plots import theme

Window = tuple[float, float]

_TICK_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(minutes * MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * HOUR for hours in (1, 2, 3, 6, 12)),
    *(DAY, 2 * DAY, WEEK),
)
_MOST_TICKS = 10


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
    step = next((s for s in _TICK_SECONDS if s >= least), math.ceil(least / WEEK) * WEEK)
    midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
    begin, end = ((moment - midnight).total_seconds() / step for moment in (first, last))
    moments = [
        midnight + timedelta(seconds=step * count)
        for count in range(math.ceil(begin), math.floor(end) + 1)
    ]
    texts, day = [], None
    for moment in moments:
        if step >= DAY:
            texts.append(f"{moment:%a %d %b}<br>{moment:%Y}")
            continue
        clock = f"{moment:%H:%M}" if step >= MINUTE else f"{moment:%H:%M:%S}"
        texts.append(clock if moment.date() == day else f"{clock}<br>{moment:%a %d %b %Y}")
        day = moment.date()
    values = [(moment - instance.start_date).total_seconds() / unit for moment in moments]
    return {"tickvals": values, "ticktext": texts}
