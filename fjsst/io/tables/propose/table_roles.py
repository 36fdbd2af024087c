"""What each sheet or file holds, going by its title, its headers and its labels."""

import re
from collections.abc import Sequence, Set

from fjsst.io.mapping import IGNORE
from fjsst.io.messages import quoted
from fjsst.io.tables import words
from fjsst.io.tables.dates import time_of_day
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.propose import grids, links
from fjsst.io.tables.propose.changeovers import KnownNames
from fjsst.io.tables.propose.leftovers import is_harmless
from fjsst.io.tables.propose.proposal import CHOSEN, IN_QUESTION, Proposal
from fjsst.io.tables.propose.shapes import (
    from_to,
    has_settings,
    is_pairs,
    is_schedule,
    lists_own_setups,
    matrix_labels,
    periods,
    titled_role,
)
from fjsst.io.tables.roles import (
    ABOUT,
    DETAILS,
    DOWNTIME,
    JOBS,
    MACHINES,
    MAIN_TABLES,
    OPERATIONS,
    OWNERS,
    ROUTES,
    SETUPS,
    SHIFTS,
    STARTED,
    TIMES,
    TRANSPORT,
)
from fjsst.model import Instance

_MEANINGS = {
    SETUPS: "Changeovers between jobs or families",
    TRANSPORT: "Transport times between machines",
    DOWNTIME: "Times when a machine is off",
    OPERATIONS: "More jobs, to be planned with the others",
    DETAILS: "More about the same operations",
    SHIFTS: "Weekly working hours",
    IGNORE: "Leave it out",
}
_SETUP_CLASSES = {"job", "family", "order", "product"}
_BINDING = ("release", "quantity", "setup", "wait")
_NOT_SETUPS = {"precedence", "distance", "distances", "compatibility", "similarity", "flow"}


def find(tables: Sequence[Proposal], of_setups_file: Set[str], instance: Instance | None) -> None:
    """Settle the role of each table. One that is in question stays ignored."""
    own = [table for table in tables if table.name not in of_setups_file]
    if instance is None and not any(table.role in MAIN_TABLES for table in own):
        _find_main(own)
    main = next((table for table in own if table.role in MAIN_TABLES), None)
    if main and main.role == ROUTES:
        grids.find_times_of(main, own)
    known = KnownNames([table for table in own if not is_pairs(table)], main, instance)
    for table in tables:
        if not table.reason and table.name in of_setups_file:
            _find_in_setups_file(table, len(of_setups_file) == 1, known)
        elif not table.reason:
            _find_other(table, main, own, known)
    if of_setups_file:
        given = [table for table in tables if table.name in of_setups_file]
        if not any(table.role or table.reason == CHOSEN for table in given):
            given[0].settle(SETUPS, "It was given as the setups.")
        for table in own:
            if table.role == SETUPS and any(other.role == SETUPS for other in given):
                table.role, table.reason = IGNORE, "The file of setups replaces it."


def _find_main(tables: Sequence[Proposal]) -> None:
    candidates = [table for table in tables if not table.reason]
    if not candidates:
        raise tables[0].refusal("No table is left for the operations. Give one that role.")
    if grid := grids.find_machine_grid(
        [t for t in candidates if not (from_to(t) or titled_role(t.table) in (SETUPS, TRANSPORT))]
    ):
        grid.settle(ROUTES, "It gives each job's machines step by step.")
        return
    main = max(candidates, key=_likeness_to_operations)
    if from_to(main) and not main.has("operation") and not main.has("job", "product"):
        raise main.refusal("These are setups. Give this file along with one of operations.")
    only = len(tables) == 1
    main.settle(OPERATIONS, "It is the only table." if only else "Its headers are an operation's.")


def _likeness_to_operations(table: Proposal) -> tuple[bool | int, ...]:
    titled, owner, step = titled_role(table.table), table.has(*OWNERS), table.has("operation")
    title = header_of(table.table.title)
    complete = owner and table.has("machine") and table.has(*TIMES)
    numbers = sum(table.holds_numbers(column) for column in table.columns(IGNORE)[:20])
    return (
        (complete and step)
        or not (is_pairs(table) or titled in (SETUPS, SHIFTS, DOWNTIME, STARTED)),
        not is_schedule(table),
        titled == OPERATIONS and (owner or step),
        owner and step,
        complete,
        owner + step + table.has("machine") + (table.has(*TIMES) or numbers > 1),
        not table.has("release", "due", "quantity"),
        titled != MACHINES and not title.has(words.HARMLESS_TITLES),
        title.has(words.TIME_WORDS),
    )


def _find_in_setups_file(table: Proposal, alone: bool, known: KnownNames) -> None:
    titled = titled_role(table.table)
    if (
        table.has(*OWNERS)
        and table.has("operation")
        and table.has("duration")
        and not from_to(table)
    ):
        if alone:
            raise table.refusal(
                "These are operations. Give this file first, and the setups second."
            )
        table.settle(IGNORE, "It holds no setups.")
    elif lists_own_setups(table):
        table.settle(DETAILS, "It gives a setup for each row, whatever came before.")
    elif titled in (TRANSPORT, SHIFTS, DOWNTIME):
        table.settle(titled, "Its title says so.")
    elif alone or (is_pairs(table) and not header_of(table.table.title).has(words.MONEY)):
        table.settle(SETUPS, "It was given as the setups.")
    elif titled == SETUPS and not header_of(table.table.title).has(words.MONEY):
        table.settle(SETUPS, "Its title says so.")
    else:
        table.settle(IGNORE, "It holds no setups.")


def _find_other(
    table: Proposal, main: Proposal | None, tables: Sequence[Proposal], known: KnownNames
) -> None:
    title, titled = header_of(table.table.title), titled_role(table.table)
    if titled == ABOUT or has_settings(table.table):
        table.settle(ABOUT, "It has settings, such as the time unit.")
    elif titled == STARTED:
        table.settle(STARTED, "Its title says so.")
    elif not table.body:
        table.settle(IGNORE, "It has no rows of data.")
    elif title.has(words.MONEY):
        table.settle(IGNORE, "Its title says that it is about money or energy.")
    elif lists_own_setups(table) and main:
        table.settle(DETAILS, "It gives a setup for each row, whatever came before.")
    elif titled in (SETUPS, TRANSPORT, SHIFTS, DOWNTIME):
        table.settle(titled, "Its title says so.")
    elif is_schedule(table):
        table.settle(IGNORE, "It is a schedule, with starts and ends.")
    elif is_pairs(table) and titled != MACHINES:
        _find_pairs(table, known)
    elif roles := periods(table):
        if "days" in roles and not table.has(*OWNERS):
            table.settle(SHIFTS, "It has days, and a start and an end.")
        else:
            _ask(table, "has periods of time", DOWNTIME, SHIFTS)
    elif main is None:
        if titled == MACHINES or title.has(words.HARMLESS_TITLES):
            table.settle(IGNORE, "The instance has its machines and jobs already.")
        elif table.has("job"):
            table.settle(JOBS, "It has a row for each job.")
        else:
            _ask(table, "was not recognised", SETUPS, TRANSPORT, DOWNTIME)
    elif _lists_machines(table, main, titled):
        _find_machines(table, tables)
    else:
        _find_related(table, main, tables)


def _find_machines(table: Proposal, tables: Sequence[Proposal]) -> None:
    """Of several tables about machines, the one that is called so lists them."""
    rivals = (
        t
        for t in tables
        if t.role == MACHINES or (not t.reason and titled_role(t.table) == MACHINES)
    )
    if next(rivals, table) is table:
        table.settle(MACHINES, "It has a row for each machine or type.")
    elif _is_harmless(table):
        table.settle(IGNORE, "It has no numbers that may bear on time.")
    else:
        _ask(table, "has more numbers about the machines", DOWNTIME, DETAILS)


def _is_harmless(table: Proposal) -> bool:
    named = table.columns("machine", *OWNERS)
    return all(c in named or is_harmless(table, c) for c in range(len(table.roles)))


def _find_related(table: Proposal, main: Proposal, tables: Sequence[Proposal]) -> None:
    """A table with a column of the operations' jobs, products or ids."""
    rival = table.has(*OWNERS) and table.has("machine") and table.has(*TIMES)
    complete = main.has("machine") and main.has(*TIMES)
    if (rival and complete) or set(table.headers) == set(main.headers):
        _ask(table, f"has operations, and so has {quoted(main.name)}", OPERATIONS)
    elif header_of(table.table.title).has(words.HARMLESS_TITLES) and not table.has(*_BINDING):
        table.settle(IGNORE, "Its title says that it does not bear on the plan.")
    elif links.may_join(table, [other for other in tables if other is not table]):
        supplies = table.has("machine") and not main.has("machine") and main.role != ROUTES
        stepwise = table.has("operation") and main.has("operation")
        if table.has("job", "quantity") and not supplies and not stepwise:
            table.settle(JOBS, "It has a row for each job or order.")
        else:
            table.settle(DETAILS, "It shares a column with the operations.")
    elif _is_harmless(table):
        table.settle(IGNORE, "It has no numbers that may bear on time.")
    else:
        _ask(table, "has numbers, but shares no column with the operations", DETAILS)


def _find_pairs(table: Proposal, known: KnownNames) -> None:
    """A matrix or a from/to list whose title does not say what it is."""
    frame = from_to(table)
    headers = header_of(" ".join([*table.header.filled[:20], *table.table.rows[0].filled[:3]]))
    said = [
        role
        for role in (SETUPS, TRANSPORT, SHIFTS, DOWNTIME)
        if re.search(words.TITLES[role], " ".join(headers.words))
    ]
    labels = set(frame.sample(frame.roles.index("from"))) if frame else matrix_labels(table.table)
    of_machines = 2 * sum(map(known.is_machine, labels)) > len(labels)
    of_jobs = 2 * sum(map(known.is_label, labels)) > len(labels)
    foreign = header_of(table.table.title).has(_NOT_SETUPS) or headers.has(_NOT_SETUPS)
    timed = (
        frame is None or "setup" in frame.roles or any(map(known.is_machine, frame.header.filled))
    )
    if len(said) == 1:
        table.settle(said[0], "Its headers say so.")
    elif frame and labels and all(map(time_of_day, labels)) and headers.has({"days", "weekday"}):
        table.settle(SHIFTS, "It has days, and times of day.")
    elif of_jobs and timed and not foreign and (not of_machines or headers.has(_SETUP_CLASSES)):
        table.settle(SETUPS, "It goes from one job or family to another.")
    else:
        roles = [SETUPS] * of_jobs + [TRANSPORT] * of_machines
        roles += [DOWNTIME] * bool(frame and "machine" in frame.roles)
        _ask(table, "goes from one thing to another", *(roles or [DOWNTIME if frame else SETUPS]))


def _ask(table: Proposal, finding: str, *roles: str) -> None:
    table.settle(IGNORE, IN_QUESTION)
    answers = (table.table_answer(_MEANINGS[role], role) for role in (*roles, IGNORE))
    table.ask(f"The table {quoted(table.name)} {finding}. What does it hold?", *answers)


def _lists_machines(table: Proposal, main: Proposal, titled: str) -> bool:
    roles = set(Frame.find(table.table, words.MACHINE_WORDS).roles)
    if table.has(*OWNERS) or (not main.has("machine") and links.may_join(table, [main])):
        return False
    if table.has(*TIMES) and not main.has(*TIMES):
        return False
    if titled == MACHINES:
        return bool(roles & {"machine", "type"})
    if not table.has("machine") or table.has("operation", *TIMES):
        return False
    used = {value for column in main.columns("machine") for value in main.values(column)}
    grouped = "type" in roles or any(
        used & table.values(column) for column in table.columns(IGNORE)[:20]
    )
    return grouped or (table.is_unique(*table.columns("machine")) and not _is_harmless(table))
