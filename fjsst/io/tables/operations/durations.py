"""The machines that a row offers, with the duration and the setup on each."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import NO, TableRow, folded, stated_time
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import conversion, finest_unit, header_of, unit_named
from fjsst.io.tables.operations.join import Field, Join, Rows
from fjsst.io.tables.operations.machine_names import Machines, split_list
from fjsst.io.tables.operations.routes import split_pairs, split_steps
from fjsst.io.tables.roles import (
    MACHINE_MARKS,
    MACHINE_TIMES,
    PAIRS,
    PER_PIECE,
    ROUTES,
    TIME_UNIT,
    TIMES,
)
from fjsst.io.tables.words import PIECES
from fjsst.model.times import Time

EMPTY_TIMES = ("", "-", "0", 0.0)  # the usual ones, which need no closer look
NOT_ELIGIBLE = EMPTY | {"x", "X", "n.a.", "-1", "inf", "Inf", "∞"}

_TIME_WORDS = r"(?:(?:proc(?:essing|ess)?|run|cycle)[ _.]*)?(?:time|duration)|pt"
_AROUND_MACHINE = re.compile(
    rf"^(?:{_TIME_WORDS})(?:[ _]+(?:on|at|for))?[ _]+|[ _]+(?:{_TIME_WORDS})$", re.I
)


class MachineTime(NamedTuple):
    """A duration on each of some machines. `field` is where it stands."""

    field: Field
    machines: list[int]
    duration: Time
    setup: Time
    wait: Time | None


class _Offer(NamedTuple):
    """The columns that together offer one machine, or one choice of machines."""

    machine: Field | None
    times: list[Field]
    setup: Field | None
    wait: Field | None


def machine_in_header(text: str) -> str:
    """ "Saw" for "Saw (min)" and "Time on Saw"."""
    name = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text) if header_of(text).unit else text
    return _AROUND_MACHINE.sub("", name)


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
    """Reads what each joined row offers: a choice of machines, or in a table of routes, steps."""

    def __init__(self, join: Join, machines: Machines, clock: TableClock) -> None:
        self.join, self.machines, self.clock = join, machines, clock
        self._main = join.frames[0]
        self._quantity = next(iter(join.fields("multiplier", "quantity")), None)
        self._multiplies = bool(join.fields("multiplier"))
        self._quantities: dict[str, float] = {}  # by job, for rows that leave it empty
        self._factors = {
            (field.position, field.column): field.frame.factor(field.column, clock.unit)
            for field in join.fields(*TIMES, MACHINE_TIMES, "setup")
        }
        self._unit_columns = [frame.column(TIME_UNIT) for frame in join.frames]
        self._headed = self._machines_in_headers()
        named = join.fields("machine", PAIRS, "route")
        # A second table's machine says which of the first's its times are for.
        self._filter = next((f for f in named if f.position != named[0].position), None)
        self._named = [field for field in named if field.position == named[0].position]
        self.by_header = bool(self._headed) and not named
        self._offers = self._grouped(
            self._named or join.fields(MACHINE_TIMES, MACHINE_MARKS) or [None]
        )
        self._lists_steps = self._main.role == ROUTES and len(self._named) == 1

    def read(self, rows: Rows, job: str) -> Iterator[list[MachineTime]]:
        """What each group of columns offers, where it offers anything."""
        quantity = self._read_quantity(rows, job) if self._quantity else 1
        if self._lists_steps:
            yield from self._route(rows, self._offers[0], quantity)
        elif self.by_header and self._offers[0].times:  # the columns only mark who is eligible
            for offer in self._offers:
                if offer.machine and folded(offer.machine.text(rows)) not in NO:
                    yield self._timed(rows, offer, self._headed[offer.machine.column], quantity)
        elif self.by_header:
            yield from self._under_headers(rows, quantity)
        else:
            for offer in self._offers:
                if len(self._offers) == 1 or not self._is_unused(rows, offer):
                    yield self._offered(rows, offer, quantity)

    def _grouped(self, machines: Sequence[Field | None]) -> list[_Offer]:
        """Several columns of one role go with as many of machines; a single one with each."""

        def spread(role: str) -> Sequence[Field | None]:
            fields = self.join.fields(role)
            if len(fields) not in (0, 1, len(machines)):
                raise fields[0].frame.refusal(
                    f"Several columns are to be read as {role!r}. Choose one."
                )
            return fields if len(fields) > 1 else [next(iter(fields), None)] * len(machines)

        columns = zip(machines, *map(spread, ("setup", "wait", *TIMES)), strict=True)
        return [
            _Offer(machine, [field for field in times if field], setup, wait)
            for machine, setup, wait, *times in columns
        ]

    def _machines_in_headers(self) -> dict[int, list[int]]:
        """By column, in the layout with a column for each machine."""
        fields, seen, found = self.join.fields(MACHINE_TIMES, MACHINE_MARKS), set(), {}
        for frame, _, column in fields:
            text = frame.header.text(column)
            name = text if self.machines.knows(text) else machine_in_header(text)
            if not name or folded(name) in seen:
                cause = "This machine needs a header of its own. Name or rename it."
                raise frame.table.refusal(frame.header, column, cause)
            seen.add(folded(name))
            named = frame.header.holding(column, name)
            found[column] = self.machines.find(frame.table, named, column, whole=True)
        if fields:
            frame = fields[0].frame
            meaning = "that the job leaves it out" if self._main.role == ROUTES else "not eligible"
            # Enough to show an extra column at the far end, which is where it usually stands.
            names = listed(map(frame.header.text, found), most=30)
            frame.table.note(
                f"These columns were read as machines: {names}. "
                f"An empty cell, a dash or 0 means {meaning}."
            )
        return found

    def _under_headers(self, rows: Rows, quantity: float) -> Iterator[list[MachineTime]]:
        cells = rows[self._offers[0].machine.position].cells  # type: ignore[union-attr]
        for column in [c for c, cell in enumerate(cells) if cell not in EMPTY_TIMES]:
            if (offer := self._by_column.get(column)) and offer.times[0].text(
                rows
            ) not in NOT_ELIGIBLE:
                times = self._timed(rows, offer, self._headed[column], quantity)
                if times and times[0].duration:
                    yield times

    @cached_property
    def _by_column(self) -> dict[int, _Offer]:
        fields = self.join.fields(MACHINE_TIMES)
        offers = self._offers if self.by_header else self._offers[:1] * len(fields)
        return {f.column: o._replace(times=[f]) for f, o in zip(fields, offers, strict=True)}

    def _is_unused(self, rows: Rows, offer: _Offer) -> bool:
        """Whether a row needs fewer machines or steps than there are columns for."""
        own = offer.times if len(self.join.fields(*TIMES)) >= len(self._offers) else []
        assert offer.machine
        unnamed = offer.machine.text(rows) in EMPTY
        return unnamed and all(
            field.text(rows) in EMPTY or field.text(rows) == "0" for field in own
        )

    def _route(self, rows: Rows, offer: _Offer, quantity: float) -> Iterator[list[MachineTime]]:
        assert offer.machine
        if not (steps := split_steps(offer.machine.text(rows))):
            raise offer.machine.refusal(rows, "The route is missing. List its machines.")
        lists = {}
        for field in filter(None, [*offer.times, offer.setup, offer.wait]):
            lists[field.position, field.column] = field, (parts := split_steps(field.text(rows)))
            if len(parts) != len(steps) and (parts or field in offer.times):
                cause = f"The route has {len(steps)} steps, and this cell {len(parts)} times."
                raise field.refusal(rows, f"{cause} Give one for each.")
        for position, step in enumerate(steps):
            own = _with_text(rows, offer.machine, step)
            for field, parts in lists.values():
                own = _with_text(own, field, parts[position] if parts else "")
            yield self._offered(own, offer, quantity)

    def _offered(self, rows: Rows, offer: _Offer, quantity: float) -> list[MachineTime]:
        if (named := offer.machine) is None:
            return self._timed(rows, offer, self.machines.every(), quantity)
        table, row = named.frame.table, rows[named.position]
        if not offer.times:
            return list(self._paired(rows, offer, named, quantity))
        machines = self.machines.find(table, row, named.column)
        if not (parts := self._listed(rows, named, offer.times[0], len(machines))):
            return self._timed(rows, offer, machines, quantity)
        return [
            time
            for machine, part in zip(machines, parts, strict=True)
            for time in self._timed(
                _with_text(rows, offer.times[0], part), offer, [machine], quantity
            )
        ]

    def _paired(
        self, rows: Rows, offer: _Offer, named: Field, quantity: float
    ) -> Iterator[MachineTime]:
        """A cell with no column of times beside it has them itself, or names columns that do."""
        text, table = named.text(rows), named.frame.table
        if self._headed:
            for name in split_list(text) or [text]:
                column = self._column_of(name, rows, named)
                own = offer._replace(times=self._by_column[column].times)
                yield from self._timed(rows, own, self._headed[column], quantity)
            return
        if not (pairs := split_pairs(text, spaced=True)):
            cause = f"{quoted(text)} is not a machine with its duration. Write it like Saw(4)."
            raise named.refusal(rows, cause)
        for name, time in pairs:
            row = rows[named.position].holding(named.column, name)
            machines = self.machines.find(table, row, named.column, whole=True)
            yield from self._timed(
                _with_text(rows, named, time), offer._replace(times=[named]), machines, quantity
            )

    def _column_of(self, name: str, rows: Rows, named: Field) -> int:
        """The column of a machine's times. Its number will do: 2 for M2."""
        headers = self.join.fields(MACHINE_TIMES)[0].frame.header
        for column, machines in self._headed.items():
            numbered = name.isdecimal() and re.fullmatch(rf"\D*0*{name}", headers.text(column))
            if machines == self.machines.get(name) or numbered:
                return column
        raise named.refusal(rows, f"No column gives the times on {quoted(name)}. Add one.")

    def _timed(
        self, rows: Rows, offer: _Offer, machines: list[int], quantity: float
    ) -> list[MachineTime]:
        field, setup = offer.times[0], offer.setup
        if self._filter:
            wanted = self._filtered(rows, machines)
            if field.position == self._filter.position or setup is None:
                machines = wanted
            elif wanted != machines:  # only the setup is for these
                others = [machine for machine in machines if machine not in wanted]
                unset = self._time(rows, offer._replace(setup=None), others, quantity)
                return [unset, self._time(rows, offer, wanted, quantity)] if wanted else [unset]
        return [self._time(rows, offer, machines, quantity)] if machines else []

    def _filtered(self, rows: Rows, machines: list[int]) -> list[int]:
        assert self._filter
        if not (text := self._filter.text(rows)):
            return machines
        named = {m for name in [text, *split_list(text)] for m in self.machines.get(name) or ()}
        return [machine for machine in machines if machine in named]

    def _time(self, rows: Rows, offer: _Offer, machines: list[int], quantity: float) -> MachineTime:
        field, setup, wait = offer.times[0], offer.setup, offer.wait
        table, row = field.frame.table, rows[field.position]
        if self._quantity is None:
            duration = table.time(
                row, field.column, "duration", self._factor(rows, field), self.clock.unit
            )
        else:
            given = [time for time in offer.times if time.text(rows) not in EMPTY] or [field]
            total = sum(self._share(rows, time, quantity) for time in given)
            duration = table.rounded(total, row, field.column, "duration")
        own: Time = 0
        if setup and setup.text(rows) not in EMPTY:
            factor = self._factor(rows, setup)
            own = setup.frame.table.time(
                rows[setup.position], setup.column, "setup", factor, self.clock.unit
            )
        rest = wait and self.clock.length(wait.frame, rows[wait.position], wait.column, "wait")
        return MachineTime(field, machines, duration, own, rest)

    def _share(self, rows: Rows, field: Field, quantity: float) -> float:
        """What one column adds to the duration of a job with this many pieces."""
        table, row, factor = field.frame.table, rows[field.position], self._factor(rows, field)
        if field.role == "rate":
            if (rate := table.amount(row, field.column, "rate")) <= 0:
                raise field.refusal(rows, "A rate must be above 0. Correct it, or remove the row.")
            return quantity / rate * factor
        time = table.amount(row, field.column, "duration", factor, self.clock.unit)
        table.rounded(min(time, 0), row, field.column, "duration")  # refuses a negative one
        if field.role == PER_PIECE:
            return time * quantity / header_of(field.frame.header.text(field.column)).pieces
        return time * quantity if self._multiplies else time

    def _read_quantity(self, rows: Rows, job: str) -> float:
        field = self._quantity
        assert field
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
        return self._quantities[job]

    def _factor(self, rows: Rows, field: Field) -> float:
        column, row = self._unit_columns[field.position], rows[field.position]
        stated = field.role == "setup" and field.frame.units[field.column]
        if column is None or stated or not (own := row.text(column)):
            return self._factors.get((field.position, field.column), 1)
        if not unit_named(own):
            cause = f"The unit {quoted(own)} is unknown. Write s, min, h, d or wk."
            raise field.frame.table.refusal(row, column, cause)
        return conversion(own, self.clock.unit)

    def _listed(self, rows: Rows, named: Field, timed: Field, count: int) -> list[str]:
        """A duration for each of the cell's `count` machines, where it lists them."""
        text, table = rows[timed.position].cell(timed.column), timed.frame.table
        if not isinstance(text, str) or (count == 1 and not text.startswith("[")):
            return []
        text = timed.text(rows).strip("[]{}() ")
        parts = re.split(r"[;|/]|, ", text)
        if len(parts) != count and "," in named.text(rows) and text.count(",") == count - 1:
            if count == 2 and self._has_decimal_commas:
                table.note("A duration such as 6,5 beside two machines is one decimal number.")
                return []
            parts = text.split(",")
        if len(parts) != count and re.fullmatch(r"[\d. ]+", text):
            parts = text.split()
        if len(parts) != count:
            return []
        table.note("Durations listed in one cell were paired with its machines in order.")
        return parts

    @cached_property
    def _has_decimal_commas(self) -> bool:
        return self._main.table.delimiter == ";" or any(
            "," in offer.times[0].text(rows) and "," not in offer.machine.text(rows)
            for offer in self._offers
            if offer.machine
            for rows, _, _ in self.join.rows
        )


def _with_text(rows: Rows, field: Field, text: str) -> Rows:
    """The rows with `text`, a part of a cell, in that cell's place."""
    row = rows[field.position]
    cells = [text if column == field.column else cell for column, cell in enumerate(row.cells)]
    return (*rows[: field.position], TableRow(row.number, cells), *rows[field.position + 1 :])
