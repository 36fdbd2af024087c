"""All setups of an instance as one table of ticks: changeovers plus operations' own setups."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.model.jobs import Operation
from fjsst.model.limits import MAX_SETUP_CELLS, check_count
from fjsst.model.memory import check_memory, shop_bytes
from fjsst.model.setups import checked_setup_ticks


class SetupTable(NamedTuple):
    """Indexed by table, the predecessor's class and the successor's column.

    The last row is a machine's start, and the last column its end.
    """

    ticks: NDArray[np.int32]
    forbidden: NDArray[np.bool_] | None
    column: NDArray[np.int64]  # by operation


def with_own_setups(
    changeovers: SetupTable, operations: Sequence[Operation], machines: int, scale: int
) -> SetupTable:
    """Split each column by its operations' own setups, and add them in.

    The rows stay, since an own setup does not depend on the predecessor. So the table grows with
    the number of operations, and not with its square.
    """
    shared = all(_same_everywhere(operation) for operation in operations)
    columns: dict[tuple[int, frozenset[object]], int] = {}
    column_of = [
        columns.setdefault(
            (kind, frozenset(op.setups.values() if shared else op.setups.items())), len(columns)
        )
        for kind, op in zip(changeovers.column.tolist(), operations, strict=True)
    ]
    tables = len(changeovers.ticks) if shared else machines
    shape = (tables, changeovers.ticks.shape[1], len(columns) + 1)
    check_count(int(np.prod(shape)), MAX_SETUP_CELLS, "sums of a changeover and an own setup")
    check_memory(shop_bytes(setup_cells=int(np.prod(shape))), "The setup tables")

    own = np.zeros((1 if shared else machines, shape[2]))
    for column, operation in zip(column_of, operations, strict=True):
        for machine, time in operation.setups.items():
            own[machine % len(own), column] = time
    source = [*(kind for kind, _ in columns), -1]
    ticks = np.empty(shape, dtype=np.int32)
    for table in range(tables):
        changeover = changeovers.ticks[table % len(changeovers.ticks)][:, source]
        ticks[table] = checked_setup_ticks(changeover / scale + own[table % len(own)], scale)
    forbidden = changeovers.forbidden
    if forbidden is not None:
        forbidden = np.broadcast_to(forbidden[:, :, source], shape).copy()
    return SetupTable(ticks, forbidden, np.array(column_of, dtype=np.int64))


def _same_everywhere(operation: Operation) -> bool:
    return len({operation.setups.get(machine, 0) for machine in operation.durations}) == 1
