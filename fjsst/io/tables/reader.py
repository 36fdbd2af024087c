"""An instance from tables: which sheet holds what."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fjsst.io.json_text import check_format
from fjsst.io.messages import listed, quoted
from fjsst.io.reading import ColumnChoices, Columns
from fjsst.io.tables.cells import Table
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import MACHINE_WORDS, OPERATION_WORDS, SETUP_WORDS, header_of
from fjsst.io.tables.operations import reader as operations_table
from fjsst.io.tables.operations.columns import check_columns, check_table_size, find_columns
from fjsst.io.tables.operations.job_times import About, as_moment
from fjsst.io.tables.operations.machine_names import Machines, machine_columns
from fjsst.io.tables.setups import layouts as setup_layouts
from fjsst.io.tables.setups import reader as setups_table
from fjsst.io.tables.setups.labels import Labels
from fjsst.io.tables.setups.matrix import looks_like_matrix
from fjsst.io.tables.setups.pair_list import is_list
from fjsst.model import InputError, Instance

WORKBOOK_FORMAT = "fjsst-workbook"
WORKBOOK_VERSION = 1


@dataclass
class TableReader:
    """Reads an instance's tables, then perhaps its setups', and keeps the roles of the columns."""

    choices: ColumnChoices
    columns: list[Columns] = field(default_factory=list)
    types: dict[str, list[int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if strangers := [key for key in self.choices if key not in ("operations", "setups")]:
            raise InputError(
                f"Columns are assigned by table, and there is none called {listed(strangers)}. "
                "Write {'operations': {header: role}}, or the same for 'setups'."
            )

    def instance(self, tables: Sequence[Table], own_setups: bool) -> tuple[Instance, str]:
        """With `own_setups`, sheets of setups are read too."""
        _check_filled(tables)
        main = max(tables, key=_likeness_to_operations)
        rest = [table for table in tables if table is not main]
        about = next((t for t in rest if t.sheet.casefold() in ("about", "settings")), None)
        listing = next((t for t in rest if t is not about and _lists_machines(t)), None)
        rest = [table for table in rest if table is not about and table is not listing]

        frame = find_columns(main, self.choices.get("operations", {}))
        self.columns.append(frame.described("operations"))
        if _lists_setups(main) and "operation" not in frame.roles:
            raise frame.refusal("These are setups. Give this file along with one of operations.")
        check_columns(frame)
        check_table_size(frame)
        frame.trim()
        machines = Machines.from_sheet(listing) if listing else Machines()
        jobs = next(filter(None, map(_job_list, rest)), None)
        rest = [table for table in rest if not jobs or table is not jobs.table]
        instance, layout = operations_table.parse(frame, machines, _about(about), jobs)
        self.types = machines.types

        setups = _setup_sheets(rest, instance) if own_setups else []
        if unused := [t.sheet for t in rest if not any(t is used for used in setups)]:
            main.note(f"The operations are on {quoted(main.sheet)}. Ignored: {listed(unused)}.")
        return self._with_setups(instance, setups) if setups else instance, layout

    def setups(self, tables: Sequence[Table], instance: Instance) -> Instance:
        """The instance with the setups of a second file."""
        _check_filled(tables)
        setups = _setup_sheets(tables, instance) or [tables[0]]
        frame = Frame.find(setups[0], OPERATION_WORDS)
        listed_pairs = Frame.find(setups[0], SETUP_WORDS).columns("from", "to")
        labelled = {"job", "operation", "duration"} <= set(frame.roles)
        if labelled and not listed_pairs and not self.choices.get("setups"):
            raise frame.refusal(
                "These are operations. Give this file first, and the setups second."
            )
        if unused := [t.sheet for t in tables if not any(t is used for used in setups)]:
            tables[0].note(f"These sheets hold no setups and were ignored: {listed(unused)}.")
        if instance.setups:
            tables[0].note("The setups of this file replace those that the instance had.")
        return self._with_setups(instance, setups)

    def _with_setups(self, instance: Instance, tables: Sequence[Table]) -> Instance:
        machines, choices = Machines.of(instance, self.types), self.choices.get("setups", {})
        return setups_table.with_setups(instance, tables, machines, choices, self.columns)


def _check_filled(tables: Sequence[Table]) -> None:
    if not tables or not tables[0].rows:
        raise InputError("The file is empty: no cell holds anything. Choose another.")


def _likeness_to_operations(table: Table) -> tuple[bool, bool, bool, int]:
    roles = set(Frame.find(table, OPERATION_WORDS).roles)
    roles &= {"job", "operation", "machine", "duration"}
    named = header_of(table.sheet).core in ("operations", "operation", "routing", "routings")
    return (
        not setup_layouts.named_as_setups(table),
        named and bool(roles),
        "job" in roles or "operation" in roles,
        len(roles) - bool(_job_list(table)),
    )


def _lists_machines(table: Table) -> bool:
    if _may_hold_setups(table):
        return False
    roles = set(machine_columns(table).roles)
    title = header_of(table.sheet).core.removesuffix("s")
    named = title in MACHINE_WORDS["machine"] + MACHINE_WORDS["type"]
    return (named and bool(roles & {"machine", "type"})) or {"machine", "type"} <= roles


def _job_list(table: Table) -> Frame | None:
    """A sheet with a row for each job, which gives its release, due time or family."""
    frame = Frame.find(table, OPERATION_WORDS)
    if frame.columns("operation", "machine") or _may_hold_setups(table):
        return None
    frame.roles = [role * (role in ("job", *operations_table.JOB_FACTS)) for role in frame.roles]
    return frame if "job" in frame.roles and frame.columns(*operations_table.JOB_FACTS) else None


def _may_hold_setups(table: Table) -> bool:
    frame = Frame.find(table, SETUP_WORDS)
    words = header_of(frame.header.text(frame.column("from"))).words
    dated = not {"available", "valid"}.isdisjoint(words)
    return setup_layouts.named_as_setups(table) or (bool(words) and not dated)


def _lists_setups(table: Table) -> bool:
    return is_list(Frame.find(table, SETUP_WORDS))


def _setup_sheets(tables: Sequence[Table], instance: Instance) -> list[Table]:
    if not tables:
        return []
    labels = Labels(instance)
    return [
        table
        for table in tables
        if len(table.rows) > 1
        and (
            setup_layouts.named_as_setups(table)
            or _lists_setups(table)
            or looks_like_matrix(table, labels)
        )
    ]


def _about(table: Table | None) -> About:
    """Rows of a key and its value; other rows are for people to read."""
    if table is None:
        return About()
    rows = {" ".join(header_of(row.text(0)).words): row for row in reversed(table.rows)}
    texts = {key: row.text(1) for key, row in rows.items()}
    if texts.get("format version"):
        version = table.time(rows["format version"], 1, "format version")
        check_format({"format_version": version}, WORKBOOK_FORMAT, WORKBOOK_VERSION)
    start = None
    if texts.get("start date") and (start := as_moment(rows["start date"].cell(1))) is None:
        cause = f"{quoted(texts['start date'])} is not a date. Write it like 2027-03-01 06:00."
        raise table.refusal(rows["start date"], 1, cause)
    return About(texts.get("name", ""), texts.get("time unit") or texts.get("unit", ""), start)
