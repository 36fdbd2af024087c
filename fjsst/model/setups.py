"""Setup times as the user gives them, and as one table of ticks over setup classes."""

from collections.abc import Sequence
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsst.model.errors import InputError, LimitError
from fjsst.model.limits import (
    MAX_DECIMALS,
    MAX_SETUP_TICKS,
    check_setup_size,
    checked_name,
)
from fjsst.model.times import checked_time, scale_for, to_ticks

SetupKind = Literal["job", "operation", "family"]
TABLE_NAMES = ("between", "initial", "teardown", "forbidden")


def check_kind(by: object) -> None:
    if by not in get_args(SetupKind):
        raise InputError(f"Setups are by job, operation or family, not by {by!r}.")


class Setups:
    """Sequence-dependent setup times, in the user's units.

    Each table is either shared by all machines or has one more axis in front, with an entry per
    machine. The attributes always have that axis; its length is 1 where the table is shared.

    Parameters
    ----------
    between
        `between[a][b]` is the setup from class `a` to class `b`.
    by
        What the classes are: "job", "operation" (job after job) or "family".
    initial
        `initial[b]` comes before a machine's first operation.
    teardown
        `teardown[a]` comes after a machine's last operation.
    families
        The names of the classes, where they are families.
    forbidden
        `forbidden[a][b]` is true where class `b` must not directly follow class `a`.

    Examples
    --------
    >>> from fjsst import Setups
    >>> paint = Setups([[0, 5], [20, 0]], by="family", families=["white", "black"])
    >>> paint.between[0, 1, 0].item()
    20
    """

    def __init__(
        self,
        between: ArrayLike,
        *,
        by: SetupKind = "job",
        initial: ArrayLike | None = None,
        teardown: ArrayLike | None = None,
        families: Sequence[str] = (),
        forbidden: ArrayLike | None = None,
    ) -> None:
        check_kind(by)
        self.by = by
        self.families = tuple(checked_name(name, "The name of a family") for name in families)
        if self.families and by != "family":
            raise InputError(f"Setups by {by} have no families. Set by to 'family', or drop them.")
        self.between = checked_table(between, 3, "setup")
        zeros = np.zeros(self.classes, dtype=np.int32)
        self.initial = checked_table(zeros if initial is None else initial, 2, "initial setup")
        self.teardown = checked_table(zeros if teardown is None else teardown, 2, "teardown")
        if self.between.shape[2] != self.classes:
            raise InputError(
                f"The setup matrix has {self.classes} rows and {self.between.shape[2]} columns; "
                "it must be square."
            )
        for table, what in ((self.initial, "initial setups"), (self.teardown, "teardowns")):
            if table.shape[1] != self.classes:
                raise InputError(f"There are {table.shape[1]} {what} for {self.classes} classes.")
        if by == "family" and not len(set(self.families)) == len(self.families) == self.classes:
            raise InputError(f"Setups by family need {self.classes} distinct family names.")
        self.forbidden = _checked_mask(forbidden, self.classes)
        check_setup_size(self.classes, self.tables)

    @property
    def classes(self) -> int:
        return self.between.shape[1]

    @property
    def tables(self) -> int:
        """1 where all machines share their setups, else the number of machines."""
        return max(self.table_counts)

    @property
    def table_counts(self) -> list[int]:
        return [len(part) for part in (*self.parts, self.forbidden) if part is not None]

    @property
    def parts(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        return self.between, self.initial, self.teardown

    @property
    def scale(self) -> int:
        return max(scale_for(table) for part in self.parts for table in part)

    def replace(self, **changes: Any) -> "Setups":
        """New setups, with some of the constructor's arguments changed."""
        names = (*TABLE_NAMES, "by", "families")
        return Setups(**({name: getattr(self, name) for name in names} | changes))

    def picked(
        self, sources: Sequence[int], by: SetupKind, families: Sequence[str] = ()
    ) -> "Setups":
        """Setups whose classes were `sources` here. A new class (-1) has no setups."""
        check_setup_size(len(sources), self.tables)
        at, known = np.array(sources), np.array(sources) >= 0

        def square(table: NDArray[Any]) -> NDArray[Any]:
            return table[:, at][:, :, at] * np.outer(known, known)

        return Setups(
            square(self.between),
            by=by,
            initial=self.initial[:, at] * known,
            teardown=self.teardown[:, at] * known,
            families=families,
            forbidden=None if self.forbidden is None else square(self.forbidden),
        )

    def on_machines(self, sources: Sequence[int]) -> "Setups":
        """The setups of machines that were `sources`. A new one (-1) has only what all share."""
        if self.tables > 1:
            check_setup_size(self.classes, len(sources))
        return self.replace(
            **{
                name: np.concatenate([part, np.zeros_like(part[:1])])[list(sources)]
                for name in TABLE_NAMES
                if (part := getattr(self, name)) is not None and len(part) > 1
            }
        )

    def tick_table(self, usable: NDArray[np.bool_], scale: int) -> NDArray[np.int32]:
        """Shape (tables, classes + 1, classes + 1); the last class is a machine's start and end.

        `usable[machine, class]` says what can run where. Other cells become 0, so that a
        placeholder such as 1000000 reaches no bound and no overflow check.
        """
        ticks = np.zeros((self.tables, self.classes + 1, self.classes + 1), dtype=np.int32)
        for machine, used in enumerate(self._by_table(usable)):
            between, initial, teardown = (part[machine % len(part)] for part in self.parts)
            if self.forbidden is not None:
                between = between * ~self.forbidden[machine % len(self.forbidden)]
            ticks[machine, :-1, :-1] = checked_setup_ticks(between * np.outer(used, used), scale)
            ticks[machine, -1, :-1] = checked_setup_ticks(initial * used, scale)
            ticks[machine, :-1, -1] = checked_setup_ticks(teardown * used, scale)
        return ticks

    def forbidden_table(self, usable: NDArray[np.bool_]) -> NDArray[np.bool_] | None:
        """Shaped like `tick_table`. None where no forbidden change can occur."""
        if self.forbidden is None:
            return None
        table = np.zeros((self.tables, self.classes + 1, self.classes + 1), dtype=bool)
        used = self._by_table(usable)
        table[:, :-1, :-1] = self.forbidden & used[:, :, np.newaxis] & used[:, np.newaxis, :]
        return table if table.any() else None

    def _by_table(self, usable: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return np.atleast_2d(usable.any(axis=0)) if self.tables == 1 else usable


def _checked_mask(values: ArrayLike | None, classes: int) -> NDArray[np.bool_] | None:
    if values is None:
        return None
    refusal = InputError(
        f"The forbidden changes must be a {classes} by {classes} matrix of true and false, or one "
        "per machine."
    )
    try:
        mask = np.array(values, ndmin=3)
    except ValueError:
        raise refusal from None
    is_truth = mask.dtype.kind in "biu" and np.isin(mask, (0, 1)).all()
    if not is_truth or mask.shape[1:] != (classes, classes):
        raise refusal
    mask = mask.astype(bool)
    mask.flags.writeable = False
    return mask if mask.any() else None


def checked_setup_ticks(times: NDArray[Any], scale: int) -> NDArray[np.int64]:
    if float(times.max()) * scale > MAX_SETUP_TICKS:
        raise LimitError(
            f"The setup {times.max():,} is over the limit of {MAX_SETUP_TICKS // scale:,} for this "
            "instance. Use a larger unit or fewer decimals."
        )
    return to_ticks(times, scale)


def checked_table(values: ArrayLike, axes: int, what: str) -> NDArray[Any]:
    """A read-only copy with `axes` axes, in the smallest type that holds it exactly."""
    try:
        table = np.asarray(values)
        if table.dtype.kind == "O":
            table = table.astype(np.float64)
    except (ValueError, TypeError, OverflowError):
        raise InputError(f"The {what} times must be numbers, in rows of equal length.") from None
    if table.dtype.kind not in "iuf" or table.ndim not in (axes - 1, axes) or not table.size:
        shape = "matrix" if axes == 3 else "list"
        raise InputError(f"The {what} times must be a {shape} of numbers, or one per machine.")
    if table.ndim < axes:
        table = table[np.newaxis]
    if axes == 3:
        check_setup_size(max(table.shape[1:]), len(table))

    def check_cell(index: Sequence[Any]) -> None:
        position = ", ".join(str(i + 1) for i in index[len(table) == 1 :])
        checked_time(table[tuple(index)].item(), lambda: f"The {what} at position ({position})")

    for extreme in (table.argmin(), table.argmax()):  # either finds a NaN too
        check_cell(np.unravel_index(extreme, table.shape))
    whole = True
    if table.dtype.kind == "f":
        rounded = np.round(table.astype(np.float64, copy=False), MAX_DECIMALS)
        for index in np.argwhere(rounded != table):
            check_cell(index.tolist())
        table, whole = rounded, bool((rounded == np.rint(rounded)).all())
    if whole:
        table = table.astype(np.int32 if table.max() <= MAX_SETUP_TICKS else np.int64)
    table.flags.writeable = False
    return table
