"""The per-option quantities that lower bounds are made of."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Shop
from fjsst.kernels.jit import kernel


@kernel
def least_setups(
    table: NDArray[np.int32],
    members: NDArray[np.int64],
    column_class: NDArray[np.int64],
    least: NDArray[np.int64],
) -> None:
    """Fill `least[kind, machine]`, by column of the setup table or, for kind 2, by class.

    `members[machine, class]` counts the operations that can run there, and
    `column_class[machine, column]` is the class of those with that column, or -1. Kind 0 is the
    least setup after an operation of another class, 1 after any operation, and 2 before any
    operation. Where no such neighbour exists the cell keeps its value, which should be NEVER.
    """
    _, rows, columns = table.shape
    for machine in range(len(members)):
        setups = table[machine % len(table)]
        for before in range(rows - 1):
            for column in range(columns - 1 if members[machine, before] else 0):
                after = column_class[machine, column]
                if after >= 0 and members[machine, after] > (before == after):
                    setup = setups[before, column]
                    if before != after:
                        least[0, machine, column] = min(least[0, machine, column], setup)
                    least[1, machine, column] = min(least[1, machine, column], setup)
                    least[2, machine, before] = min(least[2, machine, before], setup)


class Margins(NamedTuple):
    """Per option: time that must pass before and after the operation if it runs there."""

    head: NDArray[np.int64]
    tail: NDArray[np.int64]


@kernel
def extend_along_jobs(
    shop: Shop,
    margins: Margins,
    stay: NDArray[np.int64],
    lag: NDArray[np.int64],
    on_machine: NDArray[np.int64],
) -> None:
    """Raise the margins by each job's chain.

    `stay[option]` is the least wait after the job's previous step, if that ran on the same
    machine, and `lag[operation]` the least wait for the next step wherever it runs. `on_machine`
    is scratch, a cell per machine, and holds NEVER before and after.
    """
    n = len(shop.job_of)
    for forward in range(2):
        margin = margins.head if forward else margins.tail
        for index in range(n):
            operation = index if forward else n - 1 - index
            other = operation - 1 if forward else operation + 1
            job = shop.job_of[operation]
            low, high, wait = 0, 0, 0
            best = second = shop.release[job] if forward else 0
            if 0 <= other < n and shop.job_of[other] == job:
                low, high = shop.option_start[other], shop.option_start[other + 1]
                best = second = NEVER
                wait = lag[min(operation, other)]
            best_machine = -1
            for option in range(low, high):
                machine, length = (
                    shop.option_machine[option],
                    margin[option] + shop.option_duration[option],
                )
                on_machine[machine] = length + (0 if forward else max(stay[option], wait))
                second = min(second, max(best, length))
                if length < best:
                    best, best_machine = length, machine
            for option in range(shop.option_start[operation], shop.option_start[operation + 1]):
                machine = shop.option_machine[option]
                arriving = (second if machine == best_machine else best) + wait
                staying = on_machine[machine] + (max(stay[option], wait) if forward else 0)
                margin[option] = max(margin[option], min(arriving, staying))
            for option in range(low, high):
                on_machine[shop.option_machine[option]] = NEVER
