"""Flexible job shop scheduling with sequence-dependent setup times.

    result = fjsst.solve(fjsst.read("Mk01.fjs"), time_limit=1)
    fjsst.gantt(result.schedule).show()

docs/api.md describes the public API.
"""

import importlib
from typing import TYPE_CHECKING, Any

from fjsst._version import __version__
from fjsst.model import (
    Block,
    CycleError,
    Downtime,
    FjsstError,
    InputError,
    Instance,
    InvalidScheduleError,
    Job,
    LimitError,
    MissingExtraError,
    NoScheduleError,
    Operation,
    Schedule,
    Setups,
    Shift,
    Violation,
    freeze,
    validate,
    violations,
)

if TYPE_CHECKING:
    from fjsst.io import ReadingNote, add_random_setups, generate, load_sample, read, write
    from fjsst.io.schedules.reader import read_schedule
    from fjsst.io.schedules.writer import write_schedule
    from fjsst.plots import gantt
    from fjsst.plots.compare.report import ComparisonReport, compare
    from fjsst.solvers import Progress, Result, Settings, lower_bound, solve, trade_off

# Loaded on first use: Numba and Plotly take longer to import than most commands take to refuse.
_LAZY = {
    "io": ("ReadingNote", "add_random_setups", "generate", "load_sample", "read", "write"),
    "io.schedules.reader": ("read_schedule",),
    "io.schedules.writer": ("write_schedule",),
    "plots": ("gantt",),
    "plots.compare.report": ("ComparisonReport", "compare"),
    "solvers": ("Progress", "Result", "Settings", "lower_bound", "solve", "trade_off"),
}

__all__ = [
    "Block",
    "ComparisonReport",
    "CycleError",
    "Downtime",
    "FjsstError",
    "InputError",
    "Instance",
    "InvalidScheduleError",
    "Job",
    "LimitError",
    "MissingExtraError",
    "NoScheduleError",
    "Operation",
    "Progress",
    "ReadingNote",
    "Result",
    "Schedule",
    "Settings",
    "Setups",
    "Shift",
    "Violation",
    "__version__",
    "add_random_setups",
    "compare",
    "freeze",
    "gantt",
    "generate",
    "load_sample",
    "lower_bound",
    "read",
    "read_schedule",
    "solve",
    "trade_off",
    "validate",
    "violations",
    "write",
    "write_schedule",
]


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(importlib.import_module(f"fjsst.{module}"), name)
    raise AttributeError(f"module 'fjsst' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
