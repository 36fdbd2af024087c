"""Two job-by-step tables, of which one gives the machines and the other the times."""

from collections.abc import Sequence

from fjsst.io.mapping import Answer
from fjsst.io.tables import words
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import DETAILS, MACHINE_TIMES, OWNERS, TIMES

_MACHINE_TITLES = {"machine", "machines", "sequence", "sequences", "order", "route", "routes"}
_MACHINE_TITLES |= {"routing", "routings", "resources", "maschinen"}
_OTHER_TITLES = {"due", "setups", "changeovers", "jobs", "orders"}


def find_machine_grid(tables: Sequence[Proposal]) -> Proposal | None:
    """The table of machines, where another of the same shape has their times."""
    if any(table.has("machine") and table.has(*TIMES) for table in tables):
        return None
    for table in filter(_steps, tables):
        partner = _partner(table, tables)
        if partner and _likeness_to_machines(table) > _likeness_to_machines(partner):
            return table
    return None


def find_times_of(machines: Proposal, tables: Sequence[Proposal]) -> None:
    if _steps(machines) and (partner := _partner(machines, tables)) and not partner.reason:
        partner.settle(DETAILS, "It gives the times of each job's steps.")


def find_columns(machines: Proposal, times: Proposal) -> bool:
    """Whether the two are such a pair. Times go by step, or by machine if their headers say so."""
    if not (_steps(machines) and _steps(times) and len(machines.body) == len(times.body)):
        return False
    steps, timed = _steps(machines), _steps(times)
    for table, columns in ((machines, steps), (times, timed)):
        if 0 not in columns and not set(table.roles[1:]) & set(OWNERS):
            table.assign(0, "job", "It labels the rows.")
    by_step = [
        table.head(c).stem in ("", *words.STEP_STEMS)
        for table, c in ((machines, steps[0]), (times, timed[0]))
    ]
    for column in steps:
        machines.assign(column, "machine", "Each column is a step.")
    for column in timed:
        role = "duration" if by_step[1] else MACHINE_TIMES
        times.assign(column, role, f"Each column is a {'step' if by_step[1] else 'machine'}.")
    if not any(by_step):
        times.ask(
            "Both tables have machines as their headers. Do the times go by step or by machine?",
            _all_as(times, timed, "The first column has each job's first step", "duration"),
            _all_as(times, timed, "Each column has the times on its machine", MACHINE_TIMES),
        )
    return True


def _all_as(table: Proposal, columns: Sequence[int], meaning: str, role: str) -> Answer:
    return table.answer(meaning, dict.fromkeys(columns, role))


def _steps(table: Proposal) -> list[int]:
    """The columns beside the labels, in a table with a row for each job."""
    # The corner may say anything, such as "Time" or "Job / operation".
    if {"operation", "machine", *TIMES, MACHINE_TIMES} & {*table.roles[1:]} or not table.body:
        return []
    columns = [c for c in table.columns("") if table.header.text(c) and not table.is_chosen(c)]
    numbered = [c for c in columns if table.head(c).stem is not None]
    if len({table.head(column).stem for column in numbered}) > 1:
        return []  # such as "Machine 1, Time 1", which is complete by itself
    if len(numbered) < 2 and table.roles[0] in ("", *OWNERS):
        numbered = [c for c in columns if c and table.holds_numbers(c)]
    return numbered if len(numbered) > 1 else []


def _partner(table: Proposal, tables: Sequence[Proposal]) -> Proposal | None:
    def fits(other: Proposal) -> bool:
        if other is table or not _steps(other) or len(other.body) != len(table.body):
            return False
        foreign = header_of(other.table.title).has(
            words.MONEY | words.BEARS_ON_TIME | _OTHER_TITLES
        )
        return not foreign and all(map(other.holds_numbers, _steps(other)[:1]))

    return max(filter(fits, tables), key=_is_titled_times, default=None)


def _is_titled_times(table: Proposal) -> bool:
    title = header_of(table.table.title)
    return (title.has(words.TIME_WORDS) or bool(title.unit)) and not title.has(words.BEARS_ON_TIME)


def _likeness_to_machines(table: Proposal) -> tuple[bool, bool, bool]:
    """Names in its cells, then its title, then rows that each have all of 1, 2, 3 once."""
    steps, title = _steps(table), header_of(table.table.title)
    if title.has(words.HARMLESS_TITLES):
        return False, False, False
    rows = {frozenset(map(row.text, steps)) for row in table.body}
    return (
        not table.holds_numbers(steps[0]),
        title.has(_MACHINE_TITLES) and not _is_titled_times(table),
        len(rows) == 1 < len(table.body) and len(rows.pop()) == len(steps),
    )
