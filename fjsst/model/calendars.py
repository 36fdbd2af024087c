"""When a machine is off, and arithmetic in its working time. All in ticks."""

from array import array
from bisect import bisect_left, bisect_right

import numpy as np
from numpy.typing import ArrayLike

from fjsst.model.times import Ticks


class Calendar:
    """The intervals in which a machine is off. It works at all other times.

    `off_start` and `off_end` are sorted, and no two intervals touch. A calendar is false where
    the machine is never off.

    Parameters
    ----------
    off
        Pairs of a start and an end, in ticks and in any order. An interval holds its start and
        not its end, and may overlap others.

    Examples
    --------
    >>> from fjsst.model import Calendar
    >>> lunch = Calendar([(4, 5)])
    >>> lunch.after_working(2, 3), lunch.working_between(0, 8)
    (6, 7)
    """

    def __init__(self, off: ArrayLike = ()) -> None:
        starts, ends = merged(off)
        off_before = np.concatenate(([0], np.cumsum(ends - starts)))
        # Single values are read from these far faster than from NumPy's arrays.
        self._starts, self._ends, self._off_before, self._worked = (
            array("q", values.tobytes())
            for values in (starts, ends, off_before, starts - off_before[:-1])
        )

    @property
    def off_start(self) -> Ticks:
        return np.array(self._starts, dtype=np.int64)

    @property
    def off_end(self) -> Ticks:
        return np.array(self._ends, dtype=np.int64)

    def after_working(self, time: int, work: int) -> int:
        """When `work` is done that may begin at `time`."""
        if not work or not self._starts:
            return time + work
        worked = self._worked_until(time) + work
        return worked + self._off_before[bisect_left(self._worked, worked)]

    def before_working(self, time: int, work: int) -> int:
        """The latest start of `work` that is done by `time`."""
        if not work or not self._starts:
            return time - work
        return self._resuming(self._worked_until(time) - work)

    def first_start(self, time: int, duration: int) -> int:
        """The first working moment from `time` on. What takes no time needs none."""
        if not duration or not self._starts:
            return time
        return self._resuming(self._worked_until(time))

    def working_between(self, start: int, end: int) -> int:
        return self._worked_until(end) - self._worked_until(start)

    def off_between(self, start: int, end: int) -> list[tuple[int, int]]:
        """The intervals of off time, cut to lie between `start` and `end`."""
        found = range(bisect_right(self._ends, start), bisect_left(self._starts, end))
        return [
            (max(self._starts[i], start), min(self._ends[i], end)) for i in found if start < end
        ]

    def __len__(self) -> int:
        return len(self._starts)

    def _worked_until(self, time: int) -> int:
        passed = bisect_right(self._ends, time)
        if passed < len(self._starts) and time > self._starts[passed]:
            return self._worked[passed]
        return time - self._off_before[passed]

    def _resuming(self, worked: int) -> int:
        """The last moment at which no more than `worked` has been worked."""
        return worked + self._off_before[bisect_right(self._worked, worked)]


def merged(intervals: ArrayLike) -> tuple[Ticks, Ticks]:
    """The starts and ends of the same time as sorted intervals, none empty and no two touching."""
    pairs = np.array(intervals, dtype=np.int64).reshape(-1, 2)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    starts, ends = pairs[np.argsort(pairs[:, 0])].T
    if not len(starts):
        return starts, ends
    reach = np.maximum.accumulate(ends)
    gap = starts[1:] > reach[:-1]
    return starts[np.append(True, gap)], reach[np.append(gap, True)]
