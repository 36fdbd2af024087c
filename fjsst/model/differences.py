"""How one schedule differs from another of the same instance, and from its own tightest form."""

from collections.abc import Sequence
from typing import Literal

from fjsst.model.errors import InputError, InvalidScheduleError
from fjsst.model.schedule import Schedule

Change = Literal["machine", "order", "shifted", "same"]


def changes(reference: Schedule, other: Schedule) -> list[Change]:
    """What became of each operation.

    "order" marks the fewest operations that must be moved along their machine to turn one order
    into the other, so one that jumps ten others is one change, and the ten are only "shifted".
    """
    if reference.instance != other.instance:
        raise InputError("Only schedules of the same instance can be compared.")
    moved = (reference.start_ticks != other.start_ticks) | (reference.end_ticks != other.end_ticks)
    shifts = abs(reference.start_ticks - other.start_ticks).tolist()
    found: list[Change] = ["machine"] * len(shifts)
    for before, after in zip(reference.sequences, other.sequences, strict=True):
        rank = {operation: position for position, operation in enumerate(before)}
        stayed = [v for v in after if v in rank]
        kept = longest_rising([rank[v] for v in stayed], [shifts[v] for v in stayed])
        for at, v in enumerate(stayed):
            found[v] = "order" if at not in kept else "shifted" if moved[v] else "same"
    return found


def retimed(schedule: Schedule) -> Schedule | None:
    """The same machine orders with every start as early as the rules allow.

    None where that changes nothing, or where no timing makes these orders feasible.
    """
    try:
        earliest = schedule.shifted_left()
    except InvalidScheduleError:
        return None
    return None if earliest == schedule else earliest


def longest_rising(ranks: Sequence[int], costs: Sequence[int]) -> set[int]:
    """The positions of a longest rising subsequence, and among those the cheapest."""
    empty = (0, 0, -1)  # length, minus the cost, last position
    best_below = [empty] * (max(ranks, default=0) + 2)  # a Fenwick tree over the ranks
    previous, best = [], empty
    for position, (rank, cost) in enumerate(zip(ranks, costs, strict=True)):
        prefix, node = empty, rank
        while node:
            prefix = max(prefix, best_below[node])
            node &= node - 1
        previous.append(prefix[2])
        extended, node = (prefix[0] + 1, prefix[1] - cost, position), rank + 1
        best = max(best, extended)
        while node < len(best_below):
            best_below[node] = max(best_below[node], extended)
            node += node & -node
    kept, position = set(), best[2]
    while position >= 0:
        kept.add(position)
        position = previous[position]
    return kept
