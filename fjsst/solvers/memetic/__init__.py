"""The memetic search: a pool of schedules, crossed and improved on several threads."""

from fjsst.solvers.memetic.search import run_memetic

__all__ = ["run_memetic"]
