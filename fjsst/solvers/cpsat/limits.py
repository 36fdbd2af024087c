"""How large the model of an instance is, and whether CP-SAT can take it."""

import importlib.util

import numpy as np
from numpy.typing import NDArray

from fjsst.model import Calendar, Instance, LimitError, MissingExtraError
from fjsst.model.memory import check_memory
from fjsst.solvers.settings import Settings

# Larger models take CP-SAT a gigabyte and more, and it improves on nothing in them.
MAX_ARCS = 300_000  # pairs of operations that may be neighbours on a machine with setups
MAX_OPTIONS = 20_000  # pairs of an operation and an eligible machine
MAX_CROSSINGS = 50_000  # pairs of such an option and an interval in which its machine is off
_BYTES_AT_A_LIMIT = 10**9


def cpsat_available() -> bool:
    return importlib.util.find_spec("ortools") is not None


def check_cpsat(instance: Instance, settings: Settings) -> None:
    """Raise unless CP-SAT is installed and can take the instance."""
    if not cpsat_available():
        raise MissingExtraError.naming("ortools", "cpsat")
    options = np.bincount(instance.option_machine, minlength=instance.n_machines)
    _check(int((options[needs_circuit(instance)] ** 2).sum()), MAX_ARCS, "the setups")
    _check(len(instance.option_machine), MAX_OPTIONS, "the operations and their machines")
    latest = horizon(instance)
    off = np.array([np.searchsorted(calendar.off_start, latest) for calendar in instance.calendars])
    _check(int(options @ off[instance.calendar_of]), MAX_CROSSINGS, "the shifts and downtime")


def needs_circuit(instance: Instance) -> NDArray[np.bool_]:
    """By machine, whether it matters which operation directly follows which."""
    matters = instance.setup_table.any(axis=(1, 2))
    if instance.forbidden_table is not None:
        matters |= instance.forbidden_table.any(axis=(1, 2))
    return np.broadcast_to(matters, instance.n_machines)


def horizon(instance: Instance) -> int:
    """No schedule without needless waiting is longer.

    Its critical path advances at least whenever all machines are working.
    """
    table, starts = instance.setup_table, instance.option_start[:-1]
    setups = table.max(axis=(0, 1)).astype(np.int64)
    work = np.maximum.reduceat(instance.option_ticks, starts) + setups[instance.setup_column]
    travel = 0 if instance.transport_ticks is None else instance.transport_ticks.max()
    path = int((work + instance.wait_ticks + travel).sum() + setups[-1])
    off = [np.column_stack([each.off_start, each.off_end]) for each in instance.calendars]
    begin = max(int(instance.release_ticks.max()), instance.now_ticks)
    return min(Calendar(np.concatenate(off)).after_working(begin, path), instance.horizon_ticks)


def _check(variables: int, limit: int, purpose: str) -> None:
    if variables > limit:
        raise LimitError(
            f"CP-SAT would need {variables:,} variables for {purpose}, more than the limit of "
            f"{limit:,}. Use the memetic search for an instance of this size."
        )
    check_memory(_BYTES_AT_A_LIMIT * variables // limit, "CP-SAT", "Use the memetic search")
