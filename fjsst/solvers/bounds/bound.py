"""A lower bound with its source, and the effort that may be spent on raising it."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsst.model import Instance

# Effort is counted in steps of an inner loop and not by the clock, so that bounds are repeatable.
STEPS_PER_SECOND = 400_000_000
_MOST_MACHINES_NAMED = 3


class Bound(NamedTuple):
    """No schedule does better than `ticks`. `source` ends the sentence "It comes from ..."."""

    ticks: int
    source: str = ""


# The bounds are generators that do little work between two yields. This one is a chance to stop.
PAUSE = Bound(0)


class Effort:
    """What is left of the work allowed for the dearer bounds."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.steps = int(min(seconds * STEPS_PER_SECOND, 2**60))

    def spend(self, steps: int) -> bool:
        """Take this many steps if they are left, and say whether they were."""
        affordable = steps <= self.steps
        self.steps -= steps if affordable else 0
        return affordable


def machine_names(instance: Instance, machines: Sequence[int]) -> str:
    if len(machines) == instance.n_machines > 1:
        return "all machines"
    *others, last = (instance.machines[machine] for machine in machines)
    if len(machines) > _MOST_MACHINES_NAMED:
        return f"{others[0]} and {len(others)} other machines"
    return f"{', '.join(others)} and {last}" if others else last
