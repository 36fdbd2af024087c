"""The memetic search."""

from fjsst.kernels.arrays import Solution
from fjsst.solvers.monitor import Monitor
from fjsst.solvers.tabu import run_tabu


def run_memetic(monitor: Monitor, start: Solution) -> None:
    run_tabu(monitor, start)
