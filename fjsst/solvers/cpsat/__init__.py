"""OR-Tools CP-SAT, which can prove a schedule optimal.

Neither building its model nor its presolve can be interrupted, so both happen in a child process
that can be ended. Only that process imports OR-Tools, through `model` and `stages`.
"""

from fjsst.solvers.cpsat.limits import check_cpsat, cpsat_available
from fjsst.solvers.cpsat.search import run_cpsat

__all__ = ["check_cpsat", "cpsat_available", "run_cpsat"]
