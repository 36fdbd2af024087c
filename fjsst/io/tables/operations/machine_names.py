"""The machines of a table: lists in a cell, and the types that a machines sheet defines."""

import re
from collections.abc import Iterable, Sequence

from fjsst.io.messages import listed, located, quoted
from fjsst.io.tables.cells import DASHES, Spot, Table, TableRow, as_read, folded
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.frame import Frame, is_total
from fjsst.model import Downtime, Instance
from fjsst.model.limits import MAX_DECIMALS, check_size
from fjsst.model.times import Time

_SEPARATORS = re.compile(r"\s*(?:[,;|/]|\bor\b)\s*")
_CODES = re.compile(r"([A-Za-z]{0,3})\d+(?: \1\d+)+")
_JOINERS = re.compile(r"\s*(?:[&+.–-]|\band\b|\bto\b|\s)\s*")
_BOTH = re.compile(r"\S.*\d ?(?:[&+]|\band\b) ?\D{0,20}\d+|[^+]+\+[^+]+")
_VAGUE = re.compile(r"any|all|\*|([A-Z]+ ?)\d+ ?(?:[–-]|\.{2,3}|to) ?\1\d+", re.I)
_NUMBERED = re.compile(r"(\D*)(\d{1,9})")


class Machines:
    """Machines by name. Unless the list is `closed`, a new name adds a machine."""

    def __init__(self, names: Sequence[str] = (), closed: bool = False) -> None:
        self.names: list[str] = []
        self.closed = closed
        self.types: dict[str, list[int]] = {}
        self.speeds: dict[int, float] = {}
        self.setups: dict[int, Time] = {}  # before every operation on the machine
        self.not_yet_available: list[Downtime] = []
        self._found: dict[str, list[int]] = {}
        self._folded: dict[str, str] = {}
        self._first_list = ""
        self._spots: dict[str, Spot] = {}
        for name in names:
            self._add(name)

    @classmethod
    def from_table(cls, frame: Frame, clock: TableClock) -> "Machines":
        """Rows of a machine and its type, or of a type and how many machines it has."""
        table, machines = frame.table, cls()
        named, typed, count = map(frame.column, ("machine", "type", "count"))
        if named is None and typed is None:
            raise frame.refusal(
                "A machines sheet needs the headers 'Machine' and 'Type'. Add them."
            )
        kind = ""
        grouped = typed is not None and named is not None and typed < named
        if count is not None and len(frame.body) > 1 and is_total(frame.body[-1].text(0)):
            table.note(f"Skipped the total at {table.place(frame.body.pop())}.")
        for row in frame.body:
            if grouped and kind and not row.text(typed):
                table.note("Machines without a type were taken to be of the type above.")
            kind = row.text(typed) or (kind if grouped else "")
            names = [row.text(named)] if row.text(named) else []
            if names and typed is not None:
                names = split_list(names[0])
            if count is not None and row.text(count) and len(names) <= 1:
                names, kind = _copies(table, row, count, names[0] if names else kind, kind)
            with located(table.place(row)):
                members = [machines._add(name) for name in names]
            for name in split_list(kind):
                machines.types.setdefault(name, []).extend(members)
            machines._take_facts(frame, row, members, clock)
        machines.closed = True
        machines.define(machines.types)
        return machines

    def _take_facts(
        self, frame: Frame, row: TableRow, members: list[int], clock: TableClock
    ) -> None:
        for column in frame.columns("speed", "setup", "available"):
            role, text = frame.roles[column], row.text(column)
            if text in EMPTY:
                continue
            if role == "speed":
                number = row.holding(column, text.rstrip("% "))
                speed = frame.table.amount(
                    number, column, "speed", 0.01 if "%" in text + frame.headers[column] else 1
                )
                if speed <= 0:
                    raise frame.table.refusal(row, column, "A speed must be above 0. Correct it.")
                self.speeds |= dict.fromkeys(members, speed)
            elif role == "setup":
                self.setups |= dict.fromkeys(
                    members, clock.length(frame, row, column, "setup") or 0
                )
            elif time := clock.moment(frame, row, column, "time from which it is available"):
                self.not_yet_available += [Downtime(0, time, self.names[m]) for m in members]

    def at_speed(self, machine: int, duration: Time) -> Time:
        speed = self.speeds.get(machine)
        return round(duration / speed, MAX_DECIMALS) if speed else duration

    def every(self) -> list[int]:
        """For jobs that name no machine: all that are listed, or else the one that there is."""
        return list(range(len(self.names))) or [self._add("Machine")]

    @property
    def spellings(self) -> Iterable[str]:
        """Every name of a machine or a type, folded."""
        return self._folded

    def define(self, types: dict[str, list[int]]) -> None:
        """Let these names stand for groups. A type wins over the one of its machines it names."""
        self.types = types
        for name, members in types.items():
            if members and set(self._found.get(name, ())) <= set(members):
                self._found[name] = list(dict.fromkeys(members))
                self._folded.setdefault(folded(name), name)

    @classmethod
    def of(cls, instance: Instance, types: dict[str, list[int]]) -> "Machines":
        """An instance's machines. Where they are M1, M2 and so on, their numbers will do."""
        machines = cls([as_read(name) for name in instance.machines], closed=True)
        numbered = {
            f"{word}{m + 1}": [m]
            for m, name in enumerate(instance.machines)
            for word in ("", "Machine ")
            if name == f"M{m + 1}"
        }
        machines.define(numbered | types)
        return machines

    def knows(self, text: str) -> bool:
        return folded(text) in self._folded

    def get(self, text: str) -> list[int] | None:
        return self._found.get(text) or self._found.get(self._folded.get(folded(text), ""))

    def find(self, table: Table, row: TableRow, column: int, whole: bool = False) -> list[int]:
        """The machines that a cell names. With `whole`, it is one name and never a list."""
        text = row.text(column)
        if text not in self._found:
            names = [text] if whole or self.knows(text) else split_list(text)
            if not names or (text in DASHES and not self.knows(text)):
                raise table.refusal(row, column, "The machine is missing. Name one or several.")
            if len(names) > 1:
                self._first_list = self._first_list or text
                table.note(
                    f"Cells such as {quoted(self._first_list)} were read as a choice of machines."
                )
            if not whole and not self.closed:
                self._spots |= dict.fromkeys(names, Spot(table, row, column))
            found = [m for name in names for m in self._named(name, table, row, column)]
            self._found[text] = list(dict.fromkeys(found))
        return self._found[text]

    def check_no_lists(self) -> None:
        """Refuse a new name made of others: "M1 + M2" may mean either, or both at once."""
        for name, spot in self._spots.items():
            parts = _JOINERS.split(name)
            known = list(map(self.knows, parts))
            if len(parts) > 1 and (
                all(known) or _BOTH.fullmatch(name[:200]) or ("&" in name and any(known))
            ):
                raise spot.refusal(
                    f"{quoted(name)} is made of other machines' names, but an operation runs on "
                    "one. For a choice, list each with commas. If it is one machine, rename it."
                )
            if _VAGUE.fullmatch(name):
                raise spot.refusal(
                    f"{quoted(name)} seems to stand for several machines. List each, with commas. "
                    "If it is one machine, rename it."
                )

    def order(self) -> list[int]:
        """The machines as they are to be shown: M1, M2, M10 by number, others as they came."""
        matches = [match for name in self.names if (match := _NUMBERED.fullmatch(name))]
        numbered = len(matches) == len(self.names) and len({match[1] for match in matches}) == 1
        if self.closed or not numbered:
            return list(range(len(self.names)))
        return sorted(range(len(matches)), key=lambda m: int(matches[m][2]))

    def _named(self, name: str, table: Table, row: TableRow, column: int) -> list[int]:
        if name in self._found:
            return self._found[name]
        if like := self._folded.get(folded(name)):
            table.note(f"The machine {quoted(name)} was taken to be {quoted(like)}.")
            return self._found[like]
        if self.closed:
            raise table.refusal(
                row,
                column,
                f"There is no machine or machine type {quoted(name)}. The machines are "
                f"{listed(self.names)}. Correct the name, or add the machine.",
            )
        with located(table.place(row, column)):
            return [self._add(name)]

    def _add(self, name: str) -> int:
        if name not in self._found:
            check_size(machines=len(self.names) + 1)
            self._found[name] = [len(self.names)]
            self._folded.setdefault(folded(name), name)
            self.names.append(name)
        return self._found[name][0]


def split_list(text: str) -> list[str]:
    """The names in "Saw, Mill", "Saw / Mill" or "M1 M2"."""
    if text[:1] + text[-1:] in ("[]", "{}", "()"):
        text = text[1:-1].strip()
    parts = text.split() if _CODES.fullmatch(text) else _SEPARATORS.split(text)
    return [name for part in parts if (name := part.strip(" '\""))]


def _copies(
    table: Table, row: TableRow, column: int, name: str, kind: str
) -> tuple[list[str], str]:
    count = table.time(row, column, "count")
    if not isinstance(count, int) or not count or not name:
        raise table.refusal(row, column, "A count needs a name and a whole number from 1.")
    with located(table.place(row, column)):
        check_size(machines=count)
    if count == 1:
        return [name], kind
    return [f"{name} {copy + 1}" for copy in range(count)], ", ".join(dict.fromkeys([name, kind]))
