"""The columns by which tables refer to each other. Two columns that are joined get one role."""

from collections.abc import Iterator, Sequence

from fjsst.io.mapping import IGNORE
from fjsst.io.messages import quoted
from fjsst.io.tables import words
from fjsst.io.tables.cells import folded, is_number
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.machine_names import split_list
from fjsst.io.tables.propose import grids
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import DETAILS, JOBS, JOINT, KEYS, OWNERS, ROUTES, TIMES

_SHORT_FORMS = {"op": "operation", "oper": "operation", "operations": "operation"}
_MOST_COLUMNS = 60  # that are tried as keys; further ones are machines of a wide table


def may_join(table: Proposal, others: Sequence[Proposal]) -> bool:
    shared = any(table.has(role) and other.has(role) for other in others for role in OWNERS)
    shared |= table.has("machine") and table.has(*TIMES) and not any(o.has(*TIMES) for o in others)
    shared |= table.has("job") and not any(other.has(*OWNERS) for other in others if other.role)
    return shared or any(next(_matches(table, other), None) for other in others)


def find_links(
    main: Sequence[Proposal], work: Sequence[Proposal], machines: Sequence[Proposal]
) -> None:
    """Link each further table to the operations, directly or through another."""
    linked = list(main)
    waiting = [table for table in work if table.role in (JOBS, DETAILS)]
    for table in waiting:
        if main and main[0].role == ROUTES and grids.find_columns(main[0], table):
            break
    while waiting and linked:
        pairs = ((table, other) for other in linked for table in waiting)
        table = next((table for table, other in pairs if _link(table, other)), waiting[0])
        linked.append(table)
        waiting = [other for other in waiting if other is not table]
    for table in work:
        if table.role == JOBS:  # an order's "Line" or "Pos" is no machine and no step
            for column in table.columns("operation", "machine", "name"):
                table.reopen(column)
    for table in machines:
        _link_machines(table, work)


def _link(table: Proposal, other: Proposal) -> bool:
    """Whether the two share a key, once the columns that match have the same role."""
    taken: set[int] = set()
    matched: set[int] = set()
    for column, theirs in _matches(table, other):
        if column in taken or theirs in matched:
            continue
        own, role = table.roles[column], other.roles[theirs]
        if role == "job" and own != "job" and table.has("job") and not other.has("product"):
            if any(_share_values(table, c, other, theirs) for c in table.columns("job")) and (
                _identity(table, table.roles.index("job")) == _identity(other, theirs)
            ):
                continue
            role = "product"  # these are routings, which the orders refer to
        elif role == IGNORE and table.has("job") and own != "job" and not other.has(*OWNERS, JOINT):
            role = "product"  # such as a job's type, which has the routing
        elif role == IGNORE:
            if table.role == JOBS and any(table.has(key) and other.has(key) for key in OWNERS):
                continue
            if any(table.roles[c] == "key" for c in taken) or (taken and not _is_id(table, column)):
                continue
            role = own if own in KEYS and not other.has(own) and own != "operation" else "key"
        if table.is_chosen(column) and own != role:
            continue
        for side, key in ((table, column), (other, theirs)):
            partner = other if side is table else table
            for rival in side.columns(role):
                if rival != key and role != "job":
                    side.reopen(rival)
            if side.roles[key] != role or side is table:
                side.assign(key, role, f"It joins this table to {quoted(partner.name)}.")
        taken.add(column)
        matched.add(theirs)
    for column in table.columns("operation", "name", "family"):
        role = table.roles[column]
        if column not in taken and other.has(role) and (taken or role != "operation"):
            table.reopen(column)  # else it would be a key that matches nothing
    return any(table.has(role) and other.has(role) for role in KEYS if role != "machine")


def _matches(table: Proposal, other: Proposal) -> Iterator[tuple[int, int]]:
    """Pairs of columns with the same values: under the same header, in one role, or names."""
    pairs = [(c, d) for c in _candidates(table) for d in _candidates(other)]

    def strength(pair: tuple[int, int]) -> int:
        column, theirs = pair
        if _identity(table, column) == _identity(other, theirs):
            return 3
        if table.roles[column] and table.roles[column] == other.roles[theirs]:
            return 2
        keyed = other.roles[theirs] or _is_id(other, theirs)
        return int(bool(keyed) and not all(map(is_number, table.given(column))))

    for column, theirs in sorted(pairs, key=strength, reverse=True):
        if strength((column, theirs)) and _share_values(table, column, other, theirs):
            yield column, theirs


def _candidates(table: Proposal) -> list[int]:
    def may_be_key(column: int) -> bool:
        if role := table.roles[column]:
            return role in KEYS and role not in ("machine", JOINT)
        header = table.head(column)
        if table.is_chosen(column) or header.has(words.REMARKS | words.MONEY):
            return False
        named = not table.holds_numbers(column) and not table.holds_dates(column)
        return bool(table.given(column)) and (named or _is_id(table, column))

    return list(filter(may_be_key, range(min(len(table.roles), _MOST_COLUMNS))))


def _is_id(table: Proposal, column: int) -> bool:
    header = table.head(column)
    return header.has(words.FILLERS - {"name"} | {"type"}) and not header.is_count


def _identity(table: Proposal, column: int) -> tuple[str, bool]:
    """What a column identifies: an operation, for "Op ID" and for "ID" on "Operations"."""
    header = table.head(column)
    core = header.core or header_of(table.table.title).core.removesuffix("s")
    return " ".join(_SHORT_FORMS.get(word, word) for word in core.split()), "name" in header.words


def _share_values(table: Proposal, column: int, other: Proposal, theirs: int) -> bool:
    own, their = table.values(column), other.values(theirs)
    if table.has("machine") and not own <= their:
        own = frozenset(part for value in own for part in split_list(value))
    return 2 * len(own & their) > min(len(own), len(their)) > 0


def _link_machines(table: Proposal, work: Sequence[Proposal]) -> None:
    """Operations may name their machines by any column of the machines' table."""
    cells = {v for other in work for c in other.columns("machine") for v in other.values(c)}
    used = {folded(name) for cell in cells for name in split_list(cell)}
    if table.has("machine") and not table.has("type"):
        for column in table.open:
            if table.head(column).core.replace(" ", "").startswith("workcent"):
                table.assign(column, "type", "A work centre is a group of machines.")
    if not used or any(used & table.values(c) for c in table.columns("machine", "type")):
        return
    for column in table.open:
        if used <= table.values(column):
            alias = table.is_unique(column) and table.head(column).has(words.FILLERS)
            role = "machine" if alias or not table.has("machine") else "type"
            for rival in table.columns(role):
                table.assign(rival, IGNORE, "The operations go by another column.")
            table.assign(column, role, "The operations name its values.")
            return
