"""A schedule's machine orders as a short text, so that a link can carry an edited schedule."""

import re

from fjsst.model import InputError, Instance, Schedule

MOST_OPERATIONS = 500  # more would make a link too long for some servers

_FORM = re.compile(r"[0-9]{1,6}(\.[0-9]{1,6})*|")


def to_text(schedule: Schedule) -> str:
    """Such as "3.1-2.4": operations from 1, and a dash between machines."""
    return "-".join(".".join(str(v + 1) for v in sequence) for sequence in schedule.sequences)


def from_text(instance: Instance, text: str) -> Schedule:
    """Raises an FjsstError unless the text is a feasible order of this instance's operations."""
    machines = text.split("-")
    if not all(map(_FORM.fullmatch, machines)):
        raise InputError("order must list operations by number, such as 3.1-2.4.")
    sequences = [[int(v) - 1 for v in machine.split(".") if v] for machine in machines]
    return Schedule.from_sequences(instance, sequences)
