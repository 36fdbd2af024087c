"""Flexible job shop scheduling with sequence-dependent setup times.

    result = fjsst.solve(fjsst.read("Mk01.fjs"), time_limit=1)
    fjsst.gantt(result.schedule).show()

docs/library.md describes the public API.
"""

import importlib
from typing import TYPE_CHECKING, Any

from fjsst._version import __version__
from fjsst.model import (
    Block,
    CycleError,
    FjsstError,
    InputError,
    Instance,
    InvalidScheduleError,
    Job,
    LimitError,
    MissingExtraError,
    Operation,
    Schedule,
    Setups,
    Violation,
    validate,
    violations,
)

if TYPE_CHECKING:
    from fjsst.io import ReadingNote, add_random_setups, generate, load_sample, read, write
    from fjsst.plots import gantt
    from fjsst.solvers import Progress, Result, Settings, lower_bound, solve

# Loaded on first use: Numba and Plotly take longer to import than most commands take to refuse.
_LAZY = {
    "io": ("ReadingNote", "add_random_setups", "generate", "load_sample", "read", "write"),
    "plots": ("gantt",),
    "solvers": ("Progress", "Result", "Settings", "lower_bound", "solve"),
}

__all__ = [
    "Block",
    "CycleError",
    "FjsstError",
    "InputError",
    "Instance",
    "InvalidScheduleError",
    "Job",
    "LimitError",
    "MissingExtraError",
    "Operation",
    "Progress",
    "ReadingNote",
    "Result",
    "Schedule",
    "Settings",
    "Setups",
    "Violation",
    "__version__",
    "add_random_setups",
    "gantt",
    "generate",
    "load_sample",
    "lower_bound",
    "read",
    "solve",
    "validate",
    "violations",
    "write",
]


def __getattr__(name: str) -> Any:
    for package, names in _LAZY.items():
        if name in names:
            return getattr(importlib.import_module(f"fjsst.{package}"), name)
    raise AttributeError(f"module 'fjsst' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
