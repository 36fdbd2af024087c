"""Transport times between machines, from a matrix or a from/to list."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.clock import EMPTY
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import conversion
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.setups.layouts import Layout
from fjsst.io.tables.setups.matrix import read_matrix
from fjsst.io.tables.setups.pair_list import read_list

_MISSING = -1.0
_DEPOT = re.compile(r"l ?/? ?u\b|load|depot|warehouse|stor[ae]|start|end|^0$", re.I)


def transport_times(frames: Sequence[Frame], machines: Machines, unit: str) -> NDArray[np.float64]:
    """From row to column. Times that are given one way only hold both ways."""
    times = np.full((len(machines.names),) * 2, _MISSING)
    for frame in frames:
        none = Machines(closed=True)  # there is no table per machine
        layout = (
            read_list(frame, none) if any(frame.roles) else read_matrix(frame.table, machines, none)
        )
        _enter(times, layout, _resolved(layout, machines), unit)
    table, apart = frames[0].table, ~np.eye(len(times), dtype=bool)
    given = times != _MISSING
    if (given & apart).any() and not (given & given.T & apart).any():
        table.note("The transport times are given one way only, and were taken to hold both ways.")
        times = np.maximum(times, times.T)
    if missing := int(((times == _MISSING) & apart).sum()):
        table.note(f"{missing:,} of {apart.sum():,} transport times are missing and count as 0.")
    return np.maximum(times, 0)


def _resolved(layout: Layout, machines: Machines) -> dict[str, list[int]]:
    """A table that has every machine of the plan may have others too."""
    found = {label: machines.get(label) or [] for label in layout.spots}
    complete = len({m for own in found.values() for m in own}) == len(machines.names)
    for label in (label for label, own in found.items() if not own):
        if _DEPOT.search(label) or not complete:
            raise layout.spots[label].refusal(
                f"{quoted(label)} is no machine, and transport goes from machine to machine. The "
                f"machines are {listed(machines.names)}. Correct it, or remove its times."
            )
        layout.table.note(f"The plan does not use {quoted(label)}, which has transport times.")
    return found


def _enter(
    times: NDArray[np.float64], layout: Layout, ids: dict[str, list[int]], unit: str
) -> None:
    table, factor = layout.table, conversion(layout.unit, unit)
    if factor != 1:
        table.note(f"The transport times were converted from {layout.unit} to {unit}.")
    for row, _, source, targets in layout.strips:
        for column, target in targets.items():
            if row.text(column) in EMPTY or (source == target and row.text(column) in ("x", "X")):
                continue
            time = table.time(row, column, "transport time", factor, unit)
            origin, goal = (target, source) if layout.transposed else (source, target)
            for pair in ((a, b) for a in ids[origin] for b in ids[goal]):
                if pair[0] == pair[1] and len(ids[origin]) * len(ids[goal]) > 1:
                    continue  # within a type, a job that stays on its machine does not travel
                if times[pair] not in (_MISSING, time):
                    way = f"from {quoted(origin)} to {quoted(goal)}"
                    cause = f"The transport {way} is given twice. Keep one."
                    raise table.refusal(row, column, cause)
                times[pair] = time
