"""How much work machines can have done by a given time."""

from collections.abc import Sequence

import numpy as np

from fjsst.model import Calendar, Instance
from fjsst.model.times import Ticks

ALWAYS = Calendar()


def worked(calendar: Calendar, times: Ticks) -> Ticks:
    """The working time from 0 to each of `times`."""
    begun = np.searchsorted(calendar.off_start, times, side="right")
    off = np.append(0, np.cumsum(calendar.off_end - calendar.off_start))[begun]
    return np.maximum(times, np.append(0, calendar.off_end)[begun]) - off


def any_machine_working(instance: Instance) -> Calendar:
    """A calendar that is off only while every machine with something to do is."""
    used = np.unique(instance.calendar_of[instance.option_machine]).tolist()
    calendars = [instance.calendars[index] for index in used]
    if not all(calendars):
        return ALWAYS
    times = _changes(calendars)
    off = np.all([np.diff(worked(calendar, times)) == 0 for calendar in calendars], axis=0)
    return Calendar(np.column_stack([times[:-1], times[1:]])[off])


def time_to_work_off(calendars: Sequence[Calendar], leads: Sequence[int], loads: Ticks) -> Ticks:
    """When machines that share each of `loads` freely have done it.

    A machine begins after its lead, which counts in its own working time.
    """
    machines = list(zip(calendars, leads, strict=True))
    beginnings = [calendar.after_working(0, max(lead, 0)) for calendar, lead in machines]
    times = np.union1d(_changes(calendars), [0, *beginnings])
    times = np.append(times, times[-1] + max(loads.max(), 1))
    done = np.sum([np.maximum(worked(c, times) - lead, 0) for c, lead in machines], axis=0)
    # Between two of these times, the same number of machines is at work.
    stretch = np.maximum(np.searchsorted(done, loads) - 1, 0)
    at_work = np.maximum(np.diff(done) // np.diff(times), 1)[stretch]
    return times[stretch] + np.maximum(-((done[stretch] - loads) // at_work), 0)


def _changes(calendars: Sequence[Calendar]) -> Ticks:
    """The times at which any of the machines stops or resumes, in order."""
    return np.unique(np.concatenate([np.append(c.off_start, c.off_end) for c in calendars]))
