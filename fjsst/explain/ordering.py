"""Whether a block is ordered, and what ordering it would save.

The paper calls a run of the critical path a block only once its interior is ordered, and only
then does Theorem 1 rule out moves within that interior. Every page uses these words for the two.
"""

from typing import NamedTuple

from fjsst.explain.editing import (
    Outcome,
    Reordering,
    is_allowed,
    kernels_serve,
    order_block,
    reordered,
    setups_along,
)
from fjsst.model import Block, CycleError, Instance, Schedule
from fjsst.model.times import Time, format_time


class Saving(NamedTuple):
    """What 2-opt would take off a block's setups, and off the makespan."""

    setups: Time
    makespan: Time

    @property
    def ordered(self) -> bool:
        return not self.setups

    @property
    def state(self) -> str:
        return "ordered" if self.ordered else "not yet ordered"

    def in_words(self, instance: Instance) -> str:
        """Such as "2-opt would save 9 min of setups, and 6 of the makespan"."""
        if self.ordered:
            return "2-opt finds nothing to save in its interior"
        setups = f"{format_time(self.setups)} {instance.time_unit}".rstrip()
        effect = f"and {format_time(self.makespan)}" if self.makespan else "though none"
        return f"2-opt would save {setups} of setups, {effect} of the makespan"


def ordering_saving(schedule: Schedule, block: Block) -> Saving:
    """What `two_opt` would gain. An interior of fewer than two operations is ordered."""
    if len(block.interior) < 2:
        return Saving(0, 0)
    ordered, _ = two_opt(schedule, block)
    members, to_time = list(block.operations), schedule.instance.to_time
    setups = schedule.setup_ticks[members].sum() - ordered.setup_ticks[members].sum()
    return Saving(to_time(setups), to_time(schedule.makespan_ticks - ordered.makespan_ticks))


def two_opt(schedule: Schedule, block: Block) -> tuple[Schedule, list[Reordering]]:
    """The schedule with the block ordered by 2-opt, under any rules of time, and every attempt."""
    by_kernel = kernels_serve(schedule.instance) and schedule.instance.forbidden_table is None
    return order_block(schedule, block) if by_kernel else plain_two_opt(schedule, block)


def plain_two_opt(schedule: Schedule, block: Block) -> tuple[Schedule, list[Reordering]]:
    """The kernel's 2-opt, with each exchange timed by `Schedule.from_sequences`."""
    instance, machine, run = schedule.instance, block.machine, block.operations
    attempts: list[Reordering] = []
    low, unchanged, last = 1, 0, len(run) - 1
    while unchanged < last - 2:
        unchanged += 1
        setups = setups_along(instance, machine, run)
        for high in range(low + 1, last):
            stretch = run[low : high + 1]
            jobs = set(instance.job_of[list(stretch)])
            if len(jobs) < len(stretch) or instance.frozen_start[run[low]] >= 0:
                break  # a job's operations keep their order, and so does work that has started
            order = run[:low] + stretch[::-1] + run[high + 1 :]
            if (shorter := setups_along(instance, machine, order)) >= setups:
                continue
            schedule, outcome = _tried(schedule, order)
            attempts.append(
                Reordering(machine, run, order, setups, shorter, False, outcome, schedule.makespan)
            )
            if outcome == "kept":
                run, unchanged = order, 0
                break
        if unchanged:
            low = low + 1 if low + 2 < last else 1
    return schedule, attempts


def _tried(schedule: Schedule, order: tuple[int, ...]) -> tuple[Schedule, Outcome]:
    try:
        changed = reordered(schedule, order)
    except CycleError:
        return schedule, "cycle"
    if not is_allowed(changed, schedule):
        return schedule, "forbidden"
    return (changed, "kept") if changed.makespan <= schedule.makespan else (schedule, "worse")
