"""Searches, bounds and experiments: Python drivers over the kernels."""

from fjsst.solvers.bounds import lower_bound
from fjsst.solvers.cpsat import cpsat_available
from fjsst.solvers.driver import run, solve
from fjsst.solvers.result import Counts, Improvement, Progress, Result
from fjsst.solvers.settings import Settings
from fjsst.solvers.trade_offs import trade_off
from fjsst.solvers.warmup import compile_kernels, kernels_ready

__all__ = [
    "Counts",
    "Improvement",
    "Progress",
    "Result",
    "Settings",
    "compile_kernels",
    "cpsat_available",
    "kernels_ready",
    "lower_bound",
    "run",
    "solve",
    "trade_off",
]
