"""How long an operation takes: from its duration, or from a quantity and a time or a rate."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import folded, stated_time
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import conversion, finest_unit, header_of, unit_named
from fjsst.io.tables.operations.join import Field, Join, Rows
from fjsst.io.tables.roles import (
    MACHINE_TIMES,
    PER_PIECE,
    TIME_UNIT,
    TIMES,
)
from fjsst.io.tables.words import PIECES
from fjsst.model.times import Time


class MachineTime(NamedTuple):
    """A duration on each of some machines. `field` is where it stands."""

    field: Field
    machines: list[int]
    duration: Time
    setup: Time
    wait: Time | None


class Offer(NamedTuple):
    """The columns that together offer one machine, or one choice of machines."""

    machine: Field | None
    times: list[Field]
    setup: Field | None
    wait: Field | None


def stated_unit(frames: Sequence[Frame]) -> str:
    """The unit of the durations, from their header or else from their cells."""
    timed = [(frame, c) for frame in frames for c in frame.columns(*TIMES, MACHINE_TIMES)]
    if unit := next(filter(None, (frame.units[column] for frame, column in timed)), ""):
        return unit
    units = {own[1] for frame, c in timed for text in frame.sample(c) if (own := stated_time(text))}
    for frame in frames:
        units |= {unit_named(text) for c in frame.columns(TIME_UNIT) for text in frame.sample(c)}
    if unit := finest_unit(units):
        frames[0].table.note(f"The time unit is {unit}, also for times that state none.")
    return unit


class Durations:
    """Reads the times of joined rows, in the unit of the `clock`."""

    def __init__(self, join: Join, clock: TableClock) -> None:
        self.clock = clock
        self._pieces = 1.0  # of the job in hand
        self._quantity = next(iter(join.fields("multiplier", "quantity")), None)
        self._multiplies = bool(join.fields("multiplier"))
        self._quantities: dict[str, float] = {}  # by job, for rows that leave it empty
        self._factors = {
            (field.position, field.column): field.frame.factor(field.column, clock.unit)
            for field in join.fields(*TIMES, MACHINE_TIMES, "setup")
        }
        self._unit_columns = [frame.column(TIME_UNIT) for frame in join.frames]

    def time(self, rows: Rows, offer: Offer, machines: list[int]) -> MachineTime:
        field, setup, wait = offer.times[0], offer.setup, offer.wait
        table, row = field.frame.table, rows[field.position]
        if self._quantity is None:
            duration = table.time(
                row, field.column, "duration", self._factor(rows, field), self.clock.unit
            )
        else:
            given = [time for time in offer.times if time.text(rows) not in EMPTY] or [field]
            total = sum(self._share(rows, time) for time in given)
            duration = table.rounded(total, row, field.column, "duration")
        own: Time = 0
        if setup and setup.text(rows) not in EMPTY:
            factor = self._factor(rows, setup)
            own = setup.frame.table.time(
                rows[setup.position], setup.column, "setup", factor, self.clock.unit
            )
        rest = wait and self.clock.length(wait.frame, rows[wait.position], wait.column, "wait")
        return MachineTime(field, machines, duration, own, rest)

    def _share(self, rows: Rows, field: Field) -> float:
        """What one column adds to the duration of a job in hand."""
        table, row, factor = field.frame.table, rows[field.position], self._factor(rows, field)
        if field.role == "rate":
            if (rate := table.amount(row, field.column, "rate")) <= 0:
                raise field.refusal(rows, "A rate must be above 0. Correct it, or remove the row.")
            return self._pieces / rate * factor
        time = table.amount(row, field.column, "duration", factor, self.clock.unit)
        table.rounded(min(time, 0), row, field.column, "duration")  # refuses a negative one
        if field.role == PER_PIECE:
            return time * self._pieces / header_of(field.frame.header.text(field.column)).pieces
        return time * self._pieces if self._multiplies else time

    def take_quantity(self, rows: Rows, job: str) -> None:
        """Call it for each row, before its times are read."""
        if (field := self._quantity) is None:
            return
        if field.text(rows) or job not in self._quantities:
            row = rows[field.position]
            number, _, word = field.text(rows).rpartition(" ")
            if number and folded(word) in PIECES:
                row = row.holding(field.column, number)
            quantity = field.frame.table.amount(row, field.column, "quantity")
            if quantity < 0:
                raise field.refusal(
                    rows, f"The quantity is {field.text(rows)}; it cannot be negative."
                )
            self._quantities[job] = quantity
        self._pieces = self._quantities[job]

    def _factor(self, rows: Rows, field: Field) -> float:
        column, row = self._unit_columns[field.position], rows[field.position]
        stated = field.role == "setup" and field.frame.units[field.column]
        if column is None or stated or not (own := row.text(column)):
            return self._factors.get((field.position, field.column), 1)
        if not unit_named(own):
            cause = f"The unit {quoted(own)} is unknown. Write s, min, h, d or wk."
            raise field.frame.table.refusal(row, column, cause)
        return conversion(own, self.clock.unit)
