"""The order in which schedules are compared: a later level only breaks ties of the earlier ones."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsst.kernels.arrays import NEVER
from fjsst.kernels.forward.arrays import (
    DISTANCE,
    FLOW,
    FORBIDDEN_CHANGES,
    LATE,
    MAKESPAN,
    SETUP,
    TARDINESS,
)
from fjsst.model import Instance, ObjectiveName

TERM_OF: dict[ObjectiveName, int] = {
    "makespan": MAKESPAN,
    "tardiness": TARDINESS,
    "late": LATE,
    "flow": FLOW,
    "setup": SETUP,
}
BY_ENDS = MAKESPAN, TARDINESS, LATE, FLOW  # the terms that depend on when things end


class Levels(NamedTuple):
    """Terms of the forward kernel. Each field begins with the one before it."""

    first: tuple[int, ...]  # no forbidden change, and then the first objective
    wanted: tuple[int, ...]  # the other objectives, and then nearness to an earlier plan
    all: tuple[int, ...]  # the waste that nobody asked about, but nobody wants


def levels_for(instance: Instance, objective: Sequence[ObjectiveName], replanning: bool) -> Levels:
    """Beyond the first objective, terms that are 0 in every schedule are left out."""
    always_zero = set()
    if not (instance.weight_ticks * (instance.due_ticks < NEVER)).any():
        always_zero |= {TARDINESS, LATE}
    if instance.setups is None and not instance.setup_table.any():
        always_zero.add(SETUP)

    def extended(levels: tuple[int, ...], terms: Sequence[int]) -> tuple[int, ...]:
        return *levels, *(term for term in terms if term not in always_zero | set(levels))

    first = FORBIDDEN_CHANGES, TERM_OF[objective[0]]
    wanted = extended(first, [TERM_OF[name] for name in objective] + [DISTANCE] * replanning)
    return Levels(first, wanted, extended(wanted, (TARDINESS, MAKESPAN, SETUP)))
