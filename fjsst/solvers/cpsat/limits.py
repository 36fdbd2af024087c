"""Whether CP-SAT can take an instance."""

import importlib.util

import numpy as np

from fjsst.model import Instance, LimitError, MissingExtraError
from fjsst.solvers.settings import Settings

# Beyond these, CP-SAT needs about a gigabyte and improves on nothing.
MAX_ARCS = 300_000  # pairs of operations that may be neighbours on a machine with setups
MAX_INTERVALS = 20_000  # pairs of an operation and an eligible machine


def cpsat_available() -> bool:
    return importlib.util.find_spec("ortools") is not None


def check_cpsat(instance: Instance, settings: Settings) -> None:
    """Raise unless CP-SAT is installed and can take the instance."""
    if not cpsat_available():
        raise MissingExtraError.naming("ortools", "cpsat")
    candidates = np.bincount(instance.option_machine, minlength=instance.n_machines)
    _check(int((candidates[needs_circuit(instance)] ** 2).sum()), MAX_ARCS, "the setups")
    _check(len(instance.option_machine), MAX_INTERVALS, "the operations' machines")


def needs_circuit(instance: Instance) -> np.ndarray:
    """Per machine, whether it matters which operation directly follows which."""
    return np.broadcast_to(instance.setup_table.any(axis=(1, 2)), instance.n_machines)


def _check(variables: int, limit: int, purpose: str) -> None:
    if variables > limit:
        raise LimitError(
            f"CP-SAT would need {variables:,} variables for {purpose}, more than the limit of "
            f"{limit:,}. Use the memetic search for an instance of this size."
        )
