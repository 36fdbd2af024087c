"""Join a table of operations to the tables of jobs and details, by the roles that they share."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fjsst.io.limits import MAX_JOINED_ROWS
from fjsst.io.messages import counted, listed, quoted
from fjsst.io.tables.cells import TableRow, folded
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.operations.machine_names import split_list
from fjsst.io.tables.operations.row_labels import labelled_rows, owner_role
from fjsst.io.tables.operations.steps import step_label
from fjsst.io.tables.roles import JOBS, JOINT, KEYS, MACHINE_MARKS, MACHINE_TIMES, PAIRS, TIMES
from fjsst.model import InputError
from fjsst.model.limits import check_count

NO_ROW = TableRow(0, ())  # where a table has nothing for an operation

Rows = tuple[TableRow, ...]  # one of each table, in the order of joining
_Key = tuple[str, ...]


class Field(NamedTuple):
    """A column of one of the joined tables."""

    frame: Frame
    position: int  # of its table's row among the joined rows
    column: int

    @property
    def role(self) -> str:
        return self.frame.roles[self.column]

    def text(self, rows: Rows) -> str:
        return rows[self.position].text(self.column)

    def refusal(self, rows: Rows, cause: str) -> InputError:
        return self.frame.table.refusal(rows[self.position], self.column, cause)


class JoinedRow(NamedTuple):
    rows: Rows
    job: str
    step: str


class Join:
    """The rows of `main`, each with the rows of the `others` that belong to it."""

    def __init__(self, main: Frame, others: Sequence[Frame], letter_case: str) -> None:
        self.frames = [main]
        self.rows = [JoinedRow((row,), *names) for row, *names in labelled_rows(main, letter_case)]
        self._owner = owner_role(main)
        waiting = list(others)
        while waiting:
            frame = next(filter(self._keys, waiting), None) or waiting[0]
            waiting = [other for other in waiting if other is not frame]
            self._add(frame)

    def fields(self, *roles: str) -> list[Field]:
        return [
            Field(frame, position, column)
            for position, frame in enumerate(self.frames)
            for column in frame.columns(*roles)
        ]

    def _keys(self, frame: Frame) -> list[str]:
        """The roles to join a table by. Machines are matched later, as a cell may list several."""
        implied = {"job", "operation"} if JOINT in self.frames[0].roles else set()
        own = {*frame.roles, *(("job", "operation") if JOINT in frame.roles else ())}
        shared = [role for role in KEYS if role in own and (self.fields(role) or role in implied)]
        if "job" in shared and frame.role == JOBS:
            return ["job"]
        return [role for role in shared if role != "machine"]

    def _add(self, frame: Frame) -> None:
        keys = self._keys(frame)
        by_position = not keys and not self._owner and len(frame.body) == len(self.rows)
        if not keys and not by_position and "machine" not in frame.roles:
            raise frame.refusal(
                "This table shares no column with the operations. Give both a column of the job, "
                "the product or a key, or ignore the table."
            )
        exact: dict[_Key, list[TableRow]] = {}
        for row, key in _keyed_rows(frame, keys):
            exact.setdefault(key, []).append(row)
            if "machine" in frame.roles and len(key) == 1 < len(parts := split_list(key[0])):
                for part in parts:  # a machine that lists all that it can do
                    exact.setdefault((part,), []).append(row)
        loose = {tuple(map(folded, key)): rows for key, rows in exact.items()}
        wanted = list(zip(*map(self._values, keys), strict=True)) or [()] * len(self.rows)
        matches = [exact.get(key) or loose.get(tuple(map(folded, key)), []) for key in wanted]
        if by_position:
            matches = [[row] for row in frame.body]
        check_count(sum(map(len, matches)), MAX_JOINED_ROWS, "rows of the joined tables")
        matched = {
            row.number for rows in {id(rows): rows for rows in matches}.values() for row in rows
        }
        strays = [row for row in frame.body if row.number not in matched]
        self._check_strays(frame, keys, strays, wanted)
        if frame.role == JOBS and "job" not in keys:
            self._add_orders(frame, matches)
        else:
            self._check_found(frame, keys, matches, wanted)
            self.rows = [
                JoinedRow((*rows, row), job, step)
                for (rows, job, step), found in zip(self.rows, matches, strict=True)
                for row in found or [NO_ROW]
            ]
        self.frames.append(frame)

    def _values(self, role: str) -> list[str]:
        """Each joined row's value of a key. One that a job gives once holds for all its rows."""
        if role == self._owner:
            return [row.job for row in self.rows]
        if role == "operation" and {"operation", JOINT} & set(self.frames[0].roles):
            return [row.step for row in self.rows]
        field, values = self.fields(role)[0], []
        above: dict[str, str] = {}
        for rows, job, _ in self.rows:
            above[job] = field.text(rows) or above.get(job, "")
            values.append(step_label(above[job]) if role == "operation" else above[job])
        return values

    def _add_orders(self, frame: Frame, matches: Sequence[Sequence[TableRow]]) -> None:
        """Each row of the table is a job, with a copy of the routing that it names."""
        names = _order_names(frame)
        if spare := dict.fromkeys(
            r.job for r, found in zip(self.rows, matches, strict=True) if not found
        ):
            frame.table.note(f"No order is for these routings: {listed(spare)}.")
        routings: dict[int, str] = {}
        joined = []
        for (rows, routing, step), found in zip(self.rows, matches, strict=True):
            for row in found:
                if (first := routings.setdefault(row.number, routing)) != routing:
                    cause = f"This order fits the routings {listed([first, routing])}. Keep one."
                    raise frame.table.refusal(row, None, cause)
                joined.append(JoinedRow((*rows, row), names[row.number], step))
        self.rows = sorted(joined, key=lambda row: row.rows[-1].number)
        self._owner = "job"

    def _check_strays(
        self, frame: Frame, keys: Sequence[str], strays: Sequence[TableRow], wanted: Sequence[_Key]
    ) -> None:
        """A job needs operations. A table of details may well cover more than the plan."""
        if not strays:
            return
        column = next(iter(frame.columns(*keys, JOINT)), None)
        name, known = quoted(strays[0].text(column)), listed(dict.fromkeys(k[0] for k in wanted))
        if frame.role == JOBS or len(strays) == len(frame.body):
            cause = (
                f"The {keys[0]} {name} has no operations. Correct its name ({known}), or remove "
                "the row."
            )
            raise frame.table.refusal(strays[0], column, cause)
        frame.table.note(
            f"{counted(len(strays), 'row')} of {quoted(frame.name)} matched no operation, "
            f"starting with {name} in row {strays[0].number}."
        )

    def _check_found(
        self, frame: Frame, keys: Sequence[str], matches: Sequence[object], wanted: Sequence[_Key]
    ) -> None:
        """A table that gives the machines, times or quantities must give them for every row."""
        needed = {*TIMES, MACHINE_TIMES, MACHINE_MARKS, PAIRS, "quantity", "multiplier"}
        needed |= set() if self.fields("machine", MACHINE_TIMES, "route") else {"machine"}
        if needed.isdisjoint(frame.roles):
            return
        for row, found, key in zip(self.rows, matches, wanted, strict=True):
            if not found:
                sought = " and ".join(
                    f"{role} {quoted(text)}" for role, text in zip(keys, key, strict=True)
                )
                cause = f"The table {quoted(frame.name)} has no row for the {sought}. Add one."
                raise self.frames[0].table.refusal(row.rows[0], None, cause)


def _keyed_rows(frame: Frame, keys: Sequence[str]) -> Iterator[tuple[TableRow, _Key]]:
    if JOINT in frame.roles:
        for row, job, step in labelled_rows(frame, "keep"):
            own = {"job": job, "operation": step}
            yield row, tuple(own.get(role) or row.text(frame.column(role)) for role in keys)
        return
    if frame.role != JOBS:
        for role in keys:
            frame.fill_down(frame.roles.index(role))
    columns = [frame.columns(role) for role in keys]
    for row in frame.body:
        texts = (" ".join(map(row.text, own)) for own in columns)
        yield (
            row,
            tuple(
                step_label(t) if role == "operation" else t
                for role, t in zip(keys, texts, strict=True)
            ),
        )


def _order_names(frame: Frame) -> dict[int, str]:
    """By row. An order of several lines is named after its products too, and then numbered."""
    named, made = frame.columns("job"), frame.columns("product", "routing")[:1]
    for column in named:
        frame.fill_down(column)
    for columns in (named, named + made):
        names = {row.number: " ".join(filter(None, map(row.text, columns))) for row in frame.body}
        if columns and len(set(names.values())) == len(names):
            return names
    frame.table.note("Orders of the same name are told apart by their row, as in 'Hinge #3'.")
    return {number: f"{name} #{number}".strip() for number, name in names.items()}
