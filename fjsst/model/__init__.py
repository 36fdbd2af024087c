"""Instances, schedules, their analysis and their validation, in plain Python."""

from fjsst.model.analysis import Analysis, Block, analyse, blocks_of
from fjsst.model.calendars import Calendar
from fjsst.model.errors import (
    CycleError,
    FjsstError,
    InputError,
    InvalidScheduleError,
    LimitError,
    MissingExtraError,
    NoScheduleError,
)
from fjsst.model.frozen import Frozen, Placement
from fjsst.model.instance import Instance
from fjsst.model.jobs import Job, Operation
from fjsst.model.objectives import (
    OBJECTIVE_WORDS,
    OBJECTIVES,
    ObjectiveName,
    checked_objective,
    objective_value,
)
from fjsst.model.parts import PathPart, path_parts
from fjsst.model.replanning import EarlierPlan, carry_over, freeze, matched_sequences, placements
from fjsst.model.schedule import Schedule
from fjsst.model.setups import Setups
from fjsst.model.times import NEVER
from fjsst.model.validation import Violation, validate, violations
from fjsst.model.working_time import Downtime, Shift

__all__ = [
    "NEVER",
    "OBJECTIVES",
    "OBJECTIVE_WORDS",
    "Analysis",
    "Block",
    "Calendar",
    "CycleError",
    "Downtime",
    "EarlierPlan",
    "FjsstError",
    "Frozen",
    "InputError",
    "Instance",
    "InvalidScheduleError",
    "Job",
    "LimitError",
    "MissingExtraError",
    "NoScheduleError",
    "ObjectiveName",
    "Operation",
    "PathPart",
    "Placement",
    "Schedule",
    "Setups",
    "Shift",
    "Violation",
    "analyse",
    "blocks_of",
    "carry_over",
    "checked_objective",
    "freeze",
    "matched_sequences",
    "objective_value",
    "path_parts",
    "placements",
    "validate",
    "violations",
]
