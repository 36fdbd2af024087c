"""The setups that one plan has and another lacks, machine by machine."""

from typing import NamedTuple

from fjsst.model import Schedule
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import Time

_Step = tuple[str, int] | None  # a job's name and a step, or None for the machine's start or end


class SetupChange(NamedTuple):
    """The time of each setup that a machine gained, and of each that it lost."""

    gained: list[Time]
    lost: list[Time]

    @property
    def net(self) -> Time:
        return round(sum(self.gained) - sum(self.lost), MAX_DECIMALS)


def setup_changes(before: Schedule, after: Schedule) -> dict[str, SetupChange]:
    """By machine name. A setup is the same if it joins the same operations and takes as long."""
    old, new = _setups(before), _setups(after)
    changes = {}
    for machine in dict.fromkeys([*old, *new]):
        was, now = old.get(machine, set()), new.get(machine, set())
        gained, lost = (sorted(time for *_, time in only) for only in (now - was, was - now))
        changes[machine] = SetupChange(gained, lost)
    return changes


def _setups(schedule: Schedule) -> dict[str, set[tuple[_Step, _Step, Time]]]:
    instance = schedule.instance
    names = [(job.name, step) for job in instance.jobs for step in range(len(job.operations))]
    found = {}
    for machine, sequence in zip(instance.machines, schedule.sequences, strict=True):
        steps: list[_Step] = [None, *(names[v] for v in sequence), None]
        ticks = [
            *schedule.setup_ticks[list(sequence)],
            *schedule.teardown_ticks[list(sequence[-1:])],
        ]
        found[machine] = {
            (steps[at], steps[at + 1], instance.to_time(time))
            for at, time in enumerate(ticks)
            if time
        }
    return found
