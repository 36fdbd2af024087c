"""Children of two solutions. Each keeps every job's order, so it is always feasible."""

from fjsst.kernels.arrays import Indices, Shop, Solution
from fjsst.kernels.jit import kernel
from fjsst.kernels.rng import Rng, below


@kernel
def cross_by_jobs(
    shop: Shop, mother: Solution, father: Solution, rng: Rng, given: Indices, child: Solution
) -> None:
    """The father gives about half the jobs, which take the places that the mother frees."""
    for job in range(len(shop.release)):
        given[job] = below(rng, 2)
    source = 0
    for index in range(len(child.order)):
        operation, machines = mother.order[index], mother.machine
        if given[shop.job_of[operation]]:
            while not given[shop.job_of[father.order[source]]]:
                source += 1
            operation, machines = father.order[source], father.machine
            source += 1
        child.order[index], child.machine[operation] = operation, machines[operation]


@kernel
def cross_by_cut(
    mother: Solution, father: Solution, low: int, high: int, given: Indices, child: Solution
) -> None:
    """The mother's ranks `low` to `high` take the father's order and machines."""
    for index in range(len(child.order)):
        operation = mother.order[index]
        child.order[index], child.machine[operation] = operation, mother.machine[operation]
        given[operation] = low <= index < high
    for index in range(len(child.order)):
        operation = father.order[index]
        if given[operation]:
            child.order[low], child.machine[operation] = operation, father.machine[operation]
            low += 1
