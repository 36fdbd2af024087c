"""The machines and durations in a row of operations, in the long layout and in the wide one."""

import re
from collections.abc import Iterator
from functools import cached_property

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import DASHES, Row, folded, stated_time
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import conversion, finest_unit, unit_named
from fjsst.io.tables.operations.columns import EMPTY_TIMES, MACHINE_TIMES, NOT_ELIGIBLE, TIME_UNIT
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.model.times import Time

_Options = Iterator[tuple[int, list[int], Time]]  # a cell's column, its machines and their duration


class Durations:
    """Reads durations in `unit`: the one given, or else the one that the table states."""

    def __init__(self, frame: Frame, machines: Machines, unit: str) -> None:
        self.frame, self.table, self.machines = frame, frame.table, machines
        self.wide = MACHINE_TIMES in frame.roles
        timed = frame.columns(MACHINE_TIMES if self.wide else "duration")
        self._unit_column = frame.column(TIME_UNIT)
        self.unit = unit or next(filter(None, (frame.units[c] for c in timed)), "")
        self.unit = self.unit or self._unit_in_cells(timed)
        self._factors = {column: frame.factor(column, self.unit) for column in timed}
        self._pairs = list(zip(frame.columns("machine"), timed, strict=False))
        self._by_column = self._machine_columns() if self.wide else {}
        if len(self._pairs) > 1:
            self.table.note("The pairs of machine and duration in a row were read as a choice.")

    def options(self, row: Row) -> _Options:
        return self._wide(row) if self.wide else self._long(row)

    def _unit_in_cells(self, timed: list[int]) -> str:
        units = {
            stated[1]
            for column in timed
            for text in self.frame.sample(column)
            if (stated := stated_time(text))
        }
        if self._unit_column is not None:
            units |= set(map(unit_named, self.frame.sample(self._unit_column)))
        if unit := finest_unit(units):
            self.table.note(f"The time unit is {unit}, also for times that state none.")
        return unit

    def _machine_columns(self) -> dict[int, list[int]]:
        frame, seen, found = self.frame, set(), {}
        for column in self._factors:
            text = frame.header.text(column)
            name = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text) if frame.units[column] else text
            if not name or folded(name) in seen:
                cause = "This machine needs a header of its own. Name or rename it."
                raise self.table.refusal(frame.header, column, cause)
            seen.add(folded(name))
            named = frame.header.holding(column, name)
            found[column] = self.machines.find(self.table, named, column, whole=True)
        # Enough to show an extra column at the far end, which is where it usually stands.
        names = listed(map(frame.header.text, found), most=30)
        self.table.note(
            f"These columns were read as machines: {names}. "
            "An empty cell, a dash or 0 means not eligible."
        )
        return found

    def _wide(self, row: Row) -> _Options:
        for column in [c for c, cell in enumerate(row.cells) if cell not in EMPTY_TIMES]:
            eligible = column in self._by_column and row.text(column) not in NOT_ELIGIBLE
            if eligible and (time := self._time(row, column, self._factor(row, column))):
                yield column, self._by_column[column], time

    def _long(self, row: Row) -> _Options:
        for named, column in self._pairs:
            if len(self._pairs) > 1 and {row.text(named), row.text(column)} <= {"", *DASHES}:
                continue
            machines, factor = self.machines.find(self.table, row, named), self._factor(row, column)
            if parts := self._listed(row, named, column, len(machines)):
                for machine, part in zip(machines, parts, strict=True):
                    yield column, [machine], self._time(row.holding(column, part), column, factor)
            else:
                yield column, machines, self._time(row, column, factor)

    def _listed(self, row: Row, named: int, column: int, count: int) -> list[str]:
        """A duration for each of the cell's `count` machines, where it lists them."""
        text = row.cell(column)
        if not isinstance(text, str) or (count == 1 and not text.startswith("[")):
            return []
        text = row.text(column).strip("[]{}()")
        parts = re.split(r"[;|/]|, ", text)
        if len(parts) != count and "," in row.text(named) and text.count(",") == count - 1:
            if count == 2 and self._has_decimal_commas:
                self.table.note("A duration such as 6,5 beside two machines is one decimal number.")
                return []
            parts = text.split(",")
        if len(parts) != count:
            return []
        self.table.note("Durations listed in one cell were paired with its machines in order.")
        return parts

    @cached_property
    def _has_decimal_commas(self) -> bool:
        return self.table.delimiter == ";" or any(
            "," in row.text(column) and "," not in row.text(named)
            for named, column in self._pairs
            for row in self.frame.body
        )

    def _factor(self, row: Row, column: int) -> float:
        if self._unit_column is None or not (own := row.text(self._unit_column)):
            return self._factors[column]
        if not unit_named(own):
            cause = f"The unit {quoted(own)} is unknown. Write s, min, h, d or wk."
            raise self.table.refusal(row, self._unit_column, cause)
        return conversion(own, self.unit)

    def _time(self, row: Row, column: int, factor: float) -> Time:
        return self.table.time(row, column, "duration", factor, self.unit)
