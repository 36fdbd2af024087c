"""Instances, schedules, their analysis and their validation, in plain Python."""

from fjsst.model.analysis import Analysis, Block, analyse, blocks_of
from fjsst.model.errors import (
    CycleError,
    FjsstError,
    InputError,
    InvalidScheduleError,
    LimitError,
    MissingExtraError,
)
from fjsst.model.instance import Instance, Job, Operation
from fjsst.model.schedule import Schedule
from fjsst.model.setups import Setups
from fjsst.model.validation import Violation, validate, violations

__all__ = [
    "Analysis",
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
    "Schedule",
    "Setups",
    "Violation",
    "analyse",
    "blocks_of",
    "validate",
    "violations",
]
