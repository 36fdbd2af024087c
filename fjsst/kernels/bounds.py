"""The per-option quantities that lower bounds are made of."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Shop
from fjsst.kernels.jit import kernel


@kernel
def least_setups(
    table: NDArray[np.int32], members: NDArray[np.int64], least: NDArray[np.int64]
) -> None:
    """Per machine and class, fill `least[kind, machine, class]`.

    `members[machine, class]` counts the operations that can run there. Kind 0 is the least setup
    after an operation of another class, 1 after any operation, and 2 before any operation.
    Where no such neighbour exists the cell keeps its value, which should be NEVER.
    """
    machines, classes = members.shape
    for machine in range(machines):
        setups = table[machine % len(table)]
        for before in range(classes):
            for after in range(classes if members[machine, before] else 0):
                if members[machine, after] > (before == after):
                    setup = setups[before, after]
                    if before != after:
                        least[0, machine, after] = min(least[0, machine, after], setup)
                    least[1, machine, after] = min(least[1, machine, after], setup)
                    least[2, machine, before] = min(least[2, machine, before], setup)


class Margins(NamedTuple):
    """Per option: time that must pass before and after the operation if it runs there."""

    head: NDArray[np.int64]
    tail: NDArray[np.int64]


@kernel
def extend_along_jobs(
    shop: Shop, margins: Margins, stay: NDArray[np.int64], on_machine: NDArray[np.int64]
) -> None:
    """Raise the margins by each job's chain.

    `stay[option]` is the least wait after the job's previous step, if that ran on the same
    machine. `on_machine` is scratch, a cell per machine, and holds NEVER before and after.
    """
    n = len(shop.job_of)
    for forward in range(2):
        margin = margins.head if forward else margins.tail
        for index in range(n):
            operation = index if forward else n - 1 - index
            other = operation - 1 if forward else operation + 1
            job = shop.job_of[operation]
            low, high = 0, 0
            best = second = shop.release[job] if forward else 0
            if 0 <= other < n and shop.job_of[other] == job:
                low, high = shop.option_start[other], shop.option_start[other + 1]
                best = second = NEVER
            best_machine = -1
            for option in range(low, high):
                machine, length = (
                    shop.option_machine[option],
                    margin[option] + shop.option_duration[option],
                )
                on_machine[machine] = length + (0 if forward else stay[option])
                second = min(second, max(best, length))
                if length < best:
                    best, best_machine = length, machine
            for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
                machine = shop.option_machine[option]
                arriving = second if machine == best_machine else best
                staying = on_machine[machine] + (stay[option] if forward else 0)
                margin[option] = max(margin[option], min(arriving, staying))
            for option in range(low, high):
                on_machine[shop.option_machine[option]] = NEVER
