"""The roles that the user has chosen, matched to the tables in hand."""

from collections.abc import Sequence

from fjsst.io.mapping import ANY_TABLE, IGNORE, FileMapping
from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import Table, folded
from fjsst.io.tables.frame import HEADER_ROWS
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    MACHINE_TIMES,
    MAIN_TABLES,
    OPERATIONS,
    TABLE_ROLES,
)
from fjsst.model import InputError


class ChosenRoles:
    """A given mapping. It keeps count of what has found its column, to refuse a slip."""

    def __init__(self, given: FileMapping, tables: dict[str, Table]) -> None:
        self.given = _renamed(given, tables)
        self._names = list(tables)
        self._used: set[tuple[str, str]] = set()  # by table and header

    def of_table(self, name: str) -> str | None:
        if (role := self.given.tables.get(name)) and role not in TABLE_ROLES:
            raise InputError(
                f"The table {quoted(name)} cannot be read as {quoted(role)}. The roles are "
                f"{', '.join(TABLE_ROLES)} and ignore."
            )
        return role

    def of_columns(self, table: Proposal) -> dict[int, str]:
        """The user's roles for a table's columns. The more specific a choice, the later."""
        kind = OPERATIONS if table.role in MAIN_TABLES else table.role
        scopes = [(kind, ""), (table.name, ""), (ANY_TABLE, ""), (ANY_TABLE, f"{table.name}:")]
        choices = {}
        for scope, prefix in scopes:
            if not (roles := self.given.columns.get(scope)):
                continue
            if scope == kind != table.name and kind in self._names:
                continue
            keys = {folded(key.strip()): key for key in roles}
            for column, header in enumerate(table.headers):
                name = prefix + header
                if (key := name if name in roles else keys.get(folded(name))) is not None:
                    choices[column] = roles[key]
                    self._used.add((scope, key))
        return choices

    def check_all_apply(self, tables: Sequence[Proposal]) -> None:
        names = self._names
        if absent := [name for name in self.given.tables if name not in names]:
            tables[0].table.note(f"The mapping has tables that are not here: {listed(absent)}.")
        for scope, roles in self.given.columns.items():
            if scope not in (ANY_TABLE, *names, *TABLE_ROLES, *absent):
                raise InputError(
                    f"Columns are assigned by table, and there is none called {quoted(scope)}. The "
                    f"tables are {listed(names)}."
                )
            for header, role in roles.items():
                dispensable = scope in self.given.tables and role in (IGNORE, MACHINE_TIMES)
                if (scope, header) not in self._used and not dispensable and scope not in absent:
                    meant = [table for table in tables if table.name == scope] or tables
                    headers = dict.fromkeys(h for table in meant for h in table.headers)
                    raise InputError(
                        f"There is no column {quoted(header)} to read as {role or 'ignored'}. The "
                        f"columns are {listed(headers, most=20)}."
                    )


def _renamed(given: FileMapping, tables: dict[str, Table]) -> FileMapping:
    """Next week's file has another name, so a table is also known by its headers."""
    absent = [name for name in given.tables if name not in tables]
    spare = {
        name: {text for row in table.rows[:HEADER_ROWS] for text in row.texts}
        for name, table in tables.items()
        if absent and name not in given.tables
    }
    names = {}
    for old in absent:
        headers = given.columns.get(old, {}).keys()
        best = max(spare, key=lambda name: len(headers & spare[name]), default=None)
        if best is not None and 2 * len(headers & spare[best]) > len(headers):
            names[old] = best
            del spare[best]
    return FileMapping(
        {names.get(name, name): role for name, role in given.tables.items()},
        {names.get(name, name): roles for name, roles in given.columns.items()},
        given.settings,
    )
