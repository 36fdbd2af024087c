"""Propose a mapping for some tables: first the role of each, then the roles of its columns."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from fjsst.io.limits import MAX_HEADERS
from fjsst.io.mapping import IGNORE, FileMapping, Question
from fjsst.io.messages import quoted
from fjsst.io.reading import Columns
from fjsst.io.tables import words
from fjsst.io.tables.cells import Table
from fjsst.io.tables.dates import DAY_FIRST, MONTH_FIRST, date_orders
from fjsst.io.tables.propose import (
    changeovers,
    completeness,
    label_columns,
    leftovers,
    links,
    quantities,
    steps_or_choice,
    table_roles,
    time_columns,
)
from fjsst.io.tables.propose.choices import ChosenRoles
from fjsst.io.tables.propose.proposal import CHOSEN, Proposal
from fjsst.io.tables.roles import (
    COLUMN_ROLES,
    DETAILS,
    DOWNTIME,
    MACHINE_TIMES,
    MACHINES,
    MAIN_TABLES,
    OPERATIONS,
    SETUPS,
    SHIFTS,
    TIMES,
    TRANSPORT,
    WORK_TABLES,
)
from fjsst.model import Instance
from fjsst.model.limits import check_count

_VOCABULARIES = {
    MACHINES: words.MACHINE_WORDS,
    SETUPS: words.SETUP_WORDS,
    TRANSPORT: words.TRANSPORT_WORDS,
    SHIFTS: words.SHIFT_WORDS,
    DOWNTIME: words.DOWNTIME_WORDS,
}


class Proposer:
    """Completes the mapping that was `given`. Its tables can be shown even after a refusal.

    `setups` are the tables of a file that was given as the setups. Where the operations come
    from elsewhere, such as a text file, they are the `instance`.
    """

    def __init__(
        self,
        tables: Sequence[Table],
        setups: Sequence[Table],
        given: FileMapping,
        instance: Instance | None,
    ) -> None:
        named = _named([*tables, *setups])
        self._choices = ChosenRoles(given, named)
        self.instance = instance
        self.settings = dict(given.settings)
        self.tables = [_framed(table, name, OPERATIONS) for name, table in named.items()]
        self._of_setups_file = set(list(named)[len(tables) :])

    def propose(self) -> None:
        """Headers settle most columns. Each step then settles some of those left open, or asks."""
        self._find_table_roles()
        work = [table for table in self.tables if table.role in WORK_TABLES]
        machines = self._with_role(MACHINES)
        main = self._with_role(*MAIN_TABLES)
        for table in self._with_role(*MAIN_TABLES, DETAILS):
            label_columns.check_batches(table)
        for table in main:
            label_columns.find_labels(table)
        links.find_links(main, work, machines)
        for table in work:
            time_columns.find_times(table, work, machines)
        self.settings = changeovers.find_columns(self.tables, self.instance) | self.settings
        for table in main:
            completeness.check(table, work, machines)
        if not self.questions:
            quantities.check(work)
            for table in main:
                steps_or_choice.decide(table)
        for table in self.tables:
            leftovers.account_for(table, self.tables)
        for table in self._with_role(DETAILS):
            if len(set(table.roles) - {IGNORE}) < 2 and not table.has(MACHINE_TIMES, *TIMES):
                table.settle(IGNORE, "It adds nothing that bears on the plan.")
        self._find_date_order()

    @property
    def questions(self) -> list[Question]:
        """Those about a whole table come first, as their answers may settle the others."""
        questions = [question for table in self.tables for question in table.questions]
        return [question for question in questions if question.column is None] or questions

    @property
    def described(self) -> tuple[Columns, ...]:
        """The table of operations comes first."""
        ordered = sorted(
            self.tables, key=lambda table: (table.role not in MAIN_TABLES, not table.role)
        )
        return tuple(table.described() for table in ordered)

    @property
    def mapping(self) -> FileMapping:
        """What can be given again. The start date is left out, since next week's is another."""
        tables = [table for table in self.tables if table.role or table.reason == CHOSEN]
        columns = {
            table.name: {
                header: table.roles[column]
                for column, header in enumerate(table.headers)
                if column not in table.unsaved
            }
            for table in tables
            if any(table.roles)
        }
        settings = {key: value for key, value in self.settings.items() if key != "start_date"}
        return FileMapping({table.name: table.role for table in tables}, columns, settings)

    def _with_role(self, *roles: str) -> list[Proposal]:
        return [table for table in self.tables if table.role in roles]

    def _find_table_roles(self) -> None:
        for table in self.tables:
            table.role = IGNORE
            if (role := self._choices.of_table(table.name)) is not None:
                table.settle(role, CHOSEN)
            for column, role in self._choices.of_columns(
                table
            ).items():  # they bear on the table's role
                if role in COLUMN_ROLES[OPERATIONS]:
                    table.roles[column] = role
        table_roles.find(self.tables, self._of_setups_file, self.instance)
        for position, old in enumerate(self.tables):
            self.tables[position] = new = _framed(old.table, old.name, old.role)
            new.reason, new.questions = old.reason, old.questions
        headers = Counter(header for table in self.tables for header in table.headers)
        shared = frozenset(header for header, count in headers.items() if count > 1)
        for table in self.tables:
            table.headers_elsewhere = shared
            if table.role in WORK_TABLES:
                check_count(
                    len(table.header.filled), MAX_HEADERS, f"headers in {quoted(table.name)}"
                )
            if table.role in COLUMN_ROLES:
                table.choose(self._choices.of_columns(table))
            else:
                table.roles = [IGNORE] * len(table.roles)
        self._choices.check_all_apply(self.tables)

    def _find_date_order(self) -> None:
        """One date such as 25/03/2027 tells the order of all."""
        orders = {DAY_FIRST, MONTH_FIRST}
        for table in self.tables:
            moments = ("from", "to", "date") if table.role == DOWNTIME else ()
            for column in table.columns("release", "due", "available", *moments):
                for text in {row.text(column) for row in table.body}:
                    orders &= date_orders(text) or orders
        if len(orders) == 1:
            self.settings.setdefault("date_order", orders.pop())


def _framed(table: Table, name: str, role: str) -> Proposal:
    vocabulary = _VOCABULARIES.get(role, words.OPERATION_WORDS)
    proposal = Proposal.find(table, vocabulary)
    if role in WORK_TABLES:
        proposal.join_second_header(vocabulary)
    proposal.name, proposal.role = name, role
    return proposal


def _named(tables: Sequence[Table]) -> dict[str, Table]:
    """A table goes by its sheet or its file, and by both where that is needed to tell it apart."""
    titles = Counter(table.title for table in tables)
    named: dict[str, Table] = {}
    for table in tables:
        name = table.title
        if titles[name] > 1:
            name = f"{PurePath(table.file).stem}/{table.sheet}" if table.sheet else table.file
        named[f"{name} ({len(named) + 1})" if name in named else name] = table
    return named
