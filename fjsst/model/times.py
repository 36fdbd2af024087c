"""Exact conversion between the user's decimal times and whole ticks."""

from collections.abc import Callable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsst.model.errors import InputError, LimitError
from fjsst.model.limits import MAX_DECIMALS, MAX_TOTAL_TICKS

Time = int | float
Ticks = NDArray[np.int64]

NEVER = 2**62  # in ticks, later than any time

# Spreadsheets store 0.1 + 0.2 with an error in the last bits: that is noise, not a decimal.
_FLOAT_NOISE = 2e-15


def checked_time(value: object, place: Callable[[], str]) -> Time:
    """Return `value` as a time, whole where it can be. `place` names it in a refusal."""
    if type(value) is int and 0 <= value <= MAX_TOTAL_TICKS:
        return value
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or value != value:
        raise InputError(f"{place()} is {value!r}, which is not a number.")
    number: Any = value
    if number < 0:
        raise InputError(f"{place()} is {value}; a time cannot be negative.")
    if number > MAX_TOTAL_TICKS:
        raise LimitError(f"{place()} is over the limit of {MAX_TOTAL_TICKS:,}. Use a larger unit.")
    if isinstance(value, Integral):
        return int(value)
    exact = float(number)
    rounded = round(exact, MAX_DECIMALS)
    if abs(rounded - exact) > _FLOAT_NOISE * max(exact, 1.0):
        raise InputError(
            f"{place()} is {value}, which has more than {MAX_DECIMALS} decimals. Round it."
        )
    return int(rounded) if rounded.is_integer() else rounded


def scale_for(times: NDArray[Any]) -> int:
    """The least power of ten that makes all `times` whole, given that they passed the check."""
    if times.dtype.kind != "f":
        return 1
    fractions = times[times != np.rint(times)]
    for decimals in range(MAX_DECIMALS):
        scaled = fractions * 10**decimals
        fractions = fractions[np.abs(scaled - np.rint(scaled)) > _FLOAT_NOISE * scaled]
        if not fractions.size:
            return 10**decimals
    return 10**MAX_DECIMALS


def to_ticks(times: NDArray[Any], scale: int) -> Ticks:
    if times.size and float(times.max()) * scale > MAX_TOTAL_TICKS:
        raise LimitError(
            f"The time {times.max():,} is over the limit of {MAX_TOTAL_TICKS // scale:,} for times "
            "with this many decimals. Use a larger unit or fewer decimals."
        )
    if times.dtype.kind == "f":
        return np.rint(times * scale).astype(np.int64)
    return times.astype(np.int64) * scale


def format_time(time: Time) -> str:
    """A time as people write it: no exponent and no trailing zeros."""
    return f"{time:.{MAX_DECIMALS}f}".rstrip("0").rstrip(".")
