"""Which machines a row offers, in each of the layouts, and which cells have their times."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import NO, TableRow, folded
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.durations import Durations, MachineTime, Offer
from fjsst.io.tables.operations.join import Field, Join, Rows
from fjsst.io.tables.operations.machine_names import Machines, split_list
from fjsst.io.tables.operations.routes import split_pairs, split_steps
from fjsst.io.tables.roles import (
    MACHINE_MARKS,
    MACHINE_TIMES,
    PAIRS,
    ROUTES,
    TIMES,
)

EMPTY_TIMES = ("", "-", "0", 0.0)  # the usual ones, which need no closer look
NOT_ELIGIBLE = EMPTY | {"x", "X", "n.a.", "-1", "inf", "Inf", "∞"}

_TIME_WORDS = r"(?:(?:proc(?:essing|ess)?|run|cycle)[ _.]*)?(?:time|duration)|pt"
_AROUND_MACHINE = re.compile(
    rf"^(?:{_TIME_WORDS})(?:[ _]+(?:on|at|for))?[ _]+|[ _]+(?:{_TIME_WORDS})$", re.I
)


def machine_in_header(text: str) -> str:
    """The machine of a header such as "Saw (min)" or "Time on Saw"."""
    name = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text) if header_of(text).unit else text
    return _AROUND_MACHINE.sub("", name)


class OfferReader:
    """Reads what each joined row offers: a choice of machines, or in a table of routes, steps."""

    def __init__(self, join: Join, machines: Machines, clock: TableClock) -> None:
        self.join, self.machines = join, machines
        self._main = join.frames[0]
        self._times = Durations(join, clock)
        self._header_fields = join.fields(MACHINE_TIMES, MACHINE_MARKS)
        self._headed = self._machines_in_headers()
        named = join.fields("machine", PAIRS, "route")
        # A second table's machine says which of the first's its times are for.
        self._filter = next((f for f in named if f.position != named[0].position), None)
        self._named = _by_number([field for field in named if field.position == named[0].position])
        self.by_header = bool(self._headed) and not named
        self._offers = self._grouped(self._named or self._header_fields or [None])
        self._shared_times = set(self._offers[0].times) & set(self._offers[-1].times)
        self._lists_steps = self._main.role == ROUTES and len(self._named) == 1

        self._check_roles_fit()

    def _check_roles_fit(self) -> None:
        """Times come from columns of their own, from a column per machine, or with the machines."""
        join, timed = self.join, bool(self._offers[0].times)
        headers = {(field.role, field.position) for field in self._header_fields}
        if len(headers) > 1 or (join.fields(MACHINE_TIMES) and timed):
            cause = "Give either a machine and a duration, or a column for each machine."
        elif join.fields(MACHINE_MARKS) and self._named:
            cause = "Give either a column of machines, or a column of marks for each machine."
        elif not (timed or join.fields(MACHINE_TIMES) or self._named):
            cause = "No column gives the duration. Choose one."
        else:
            return
        raise self._main.refusal(cause)

    def read(self, rows: Rows, job: str) -> Iterator[list[MachineTime]]:
        """What each group of columns offers, where it offers anything."""
        self._times.take_quantity(rows, job)
        if self._lists_steps:
            yield from self._route(rows, self._offers[0])
        elif self.by_header and self._offers[0].times:  # the columns only mark who is eligible
            for offer in self._offers:
                if offer.machine and folded(offer.machine.text(rows)) not in NO:
                    yield self._timed(rows, offer, self._headed[offer.machine.column])
        elif self.by_header:
            yield from self._under_headers(rows)
        else:
            for offer in self._offers:
                if len(self._offers) == 1 or not self._is_unused(rows, offer):
                    yield self._offered(rows, offer)

    def _grouped(self, machines: Sequence[Field | None]) -> list[Offer]:
        """Several columns of one role go with as many of machines; a single one with each."""

        def spread(role: str) -> Sequence[Field | None]:
            fields = self.join.fields(role)
            fields = fields if self.by_header else _by_number(fields)
            if len(fields) not in (0, 1, len(machines)):
                raise fields[0].frame.refusal(
                    f"Several columns are to be read as {role!r}. Choose one."
                )
            return fields if len(fields) > 1 else [next(iter(fields), None)] * len(machines)

        columns = zip(machines, *map(spread, ("setup", "wait", *TIMES)), strict=True)
        return [
            Offer(machine, [field for field in times if field], setup, wait)
            for machine, setup, wait, *times in columns
        ]

    def _machines_in_headers(self) -> dict[int, list[int]]:
        """By column, in the layout with a column for each machine."""
        fields, seen, found = self._header_fields, set(), {}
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

    def _under_headers(self, rows: Rows) -> Iterator[list[MachineTime]]:
        cells = rows[self._header_fields[0].position].cells
        for column in [c for c, cell in enumerate(cells) if cell not in EMPTY_TIMES]:
            offer = self._by_column.get(column)
            if offer and offer.times[0].text(rows) not in NOT_ELIGIBLE:
                times = self._timed(rows, offer, self._headed[column])
                if times and times[0].duration:
                    yield times

    @cached_property
    def _by_column(self) -> dict[int, Offer]:
        fields = self._header_fields
        offers = self._offers if self.by_header else self._offers[:1] * len(fields)
        return {f.column: o._replace(times=[f]) for f, o in zip(fields, offers, strict=True)}

    def _is_unused(self, rows: Rows, offer: Offer) -> bool:
        """Whether a row needs fewer machines or steps than there are columns for."""
        own = [field for field in offer.times if field not in self._shared_times]
        assert offer.machine
        unnamed = offer.machine.text(rows) in EMPTY
        return unnamed and all(
            field.text(rows) in EMPTY or field.text(rows) == "0" for field in own
        )

    def _route(self, rows: Rows, offer: Offer) -> Iterator[list[MachineTime]]:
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
            yield self._offered(own, offer)

    def _offered(self, rows: Rows, offer: Offer) -> list[MachineTime]:
        if (named := offer.machine) is None:
            return self._timed(rows, offer, self.machines.every())
        table, row = named.frame.table, rows[named.position]
        if not offer.times:
            return list(self._paired(rows, offer, named))
        machines = self.machines.find(table, row, named.column)
        if not (parts := self._listed(rows, named, offer.times[0], len(machines))):
            return self._timed(rows, offer, machines)
        return [
            time
            for machine, part in zip(machines, parts, strict=True)
            for time in self._timed(_with_text(rows, offer.times[0], part), offer, [machine])
        ]

    def _paired(self, rows: Rows, offer: Offer, named: Field) -> Iterator[MachineTime]:
        """A cell with no column of times beside it has them itself, or names columns that do."""
        text, table = named.text(rows), named.frame.table
        if self._headed:
            for name in split_list(text) or [text]:
                column = self._column_of(name, rows, named)
                own = offer._replace(times=self._by_column[column].times)
                yield from self._timed(rows, own, self._headed[column])
            return
        if not (pairs := split_pairs(text, spaced=True)):
            cause = f"{quoted(text)} is not a machine with its duration. Write it like Saw(4)."
            raise named.refusal(rows, cause)
        for name, time in pairs:
            row = rows[named.position].holding(named.column, name)
            machines = self.machines.find(table, row, named.column, whole=True)
            yield from self._timed(
                _with_text(rows, named, time), offer._replace(times=[named]), machines
            )

    def _column_of(self, name: str, rows: Rows, named: Field) -> int:
        """The column of a machine's times. Its number will do: 2 for M2."""
        headers = self._header_fields[0].frame.header
        for column, machines in self._headed.items():
            numbered = name.isdecimal() and re.fullmatch(rf"\D*0*{name}", headers.text(column))
            if machines == self.machines.get(name) or numbered:
                return column
        raise named.refusal(rows, f"No column gives the times on {quoted(name)}. Add one.")

    def _timed(self, rows: Rows, offer: Offer, machines: list[int]) -> list[MachineTime]:
        field, setup = offer.times[0], offer.setup
        if self._filter:
            wanted = self._filtered(rows, machines)
            if field.position == self._filter.position or setup is None:
                machines = wanted
            elif wanted != machines:  # only the setup is for these
                others = [machine for machine in machines if machine not in wanted]
                unset = self._times.time(rows, offer._replace(setup=None), others)
                return [unset, self._times.time(rows, offer, wanted)] if wanted else [unset]
        return [self._times.time(rows, offer, machines)] if machines else []

    def _filtered(self, rows: Rows, machines: list[int]) -> list[int]:
        assert self._filter
        if not (text := self._filter.text(rows)):
            return machines
        named = {m for name in [text, *split_list(text)] for m in self.machines.get(name) or ()}
        return [machine for machine in machines if machine in named]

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
        if len(parts) != count and timed.text(rows).startswith("["):  # as NumPy prints them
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


def _by_number(fields: list[Field]) -> list[Field]:
    """In the order of headers such as "Step 1" and "Step 2", wherever the columns stand."""
    found = (re.findall(r"\d{1,9}", field.frame.header.text(field.column)) for field in fields)
    numbered = {int(own[0]): field for own, field in zip(found, fields, strict=True) if own}
    return [numbered[n] for n in sorted(numbered)] if len(numbered) == len(fields) else fields


def _with_text(rows: Rows, field: Field, text: str) -> Rows:
    """The rows with `text`, a part of a cell, in that cell's place."""
    row = rows[field.position]
    cells = [text if column == field.column else cell for column, cell in enumerate(row.cells)]
    return (*rows[: field.position], TableRow(row.number, cells), *rows[field.position + 1 :])
