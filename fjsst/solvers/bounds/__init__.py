"""Lower bounds for every objective. docs/method.md gives the reasoning."""

from fjsst.solvers.bounds.bound import Bound, Effort
from fjsst.solvers.bounds.objectives import dearer_bounds, lower_bound, quick_bound

__all__ = ["Bound", "Effort", "dearer_bounds", "lower_bound", "quick_bound"]
