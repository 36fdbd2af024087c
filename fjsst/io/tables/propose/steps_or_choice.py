"""Whether a job's several machines are its steps, or a choice for one step."""

import re
from itertools import pairwise

from fjsst.io.messages import listed
from fjsst.io.tables import words
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.machine_names import split_list
from fjsst.io.tables.operations.offers import NOT_ELIGIBLE, machine_in_header
from fjsst.io.tables.operations.routes import split_pairs
from fjsst.io.tables.propose.proposal import CHOSEN, Proposal
from fjsst.io.tables.roles import (
    JOINT,
    MACHINE_TIMES,
    OPERATIONS,
    OWNERS,
    PAIRS,
    PARALLEL,
    ROUTES,
    TIMES,
)

_CHOICE_WORDS = {"parallel", "unrelated", "eligible", "eligibility", "alt", "alternative"}
_CHOICE_WORDS |= {"alternatives", "alternate", "backup", "option", "options", "candidate"}
_ROUTE_WORDS = {"flow", "flowshop", "route", "routes", "routing", "routings", "jobshop", "jssp"}
_SHARE_OF_SINGLE_ROWS = 0.8
_MARKS_OF_CHOICE = {"x", "X", "inf", "Inf", "∞"}  # an empty cell may as well be a step left out


def decide(table: Proposal) -> None:
    """Without a column of steps, the table's role says which. Evidence decides, or the user."""
    if table.reason == CHOSEN or table.role != OPERATIONS or table.has("operation", JOINT):
        return
    table.trim()  # a row of units or totals is no further step
    owners = table.columns("job") or table.columns(*OWNERS)[:1]
    jobs = {tuple(map(row.text, owners)) for row in table.body} - {("",) * len(owners)}
    across = len(table.columns("machine", PAIRS, MACHINE_TIMES)) > 1
    # One job too many times is likelier a slip than the only job with steps.
    nearly_unique = across and len(jobs) > _SHARE_OF_SINGLE_ROWS * len(table.body)
    if table.has("route"):
        table.settle(ROUTES, "Each job has its route in one cell.")
    elif (
        not owners
        or nearly_unique
        or table.is_unique(*owners)
        or (across and _numbers_steps(table))
    ):
        _decide_across(table)
    elif table.roles.count("machine") == 1:
        _decide_down(table, owners)


def _decide_across(table: Proposal) -> None:
    """A row for each job."""
    columns = table.columns("machine", PAIRS) or table.columns(MACHINE_TIMES)
    if len(columns) == 1 and not _lists_times(table, columns[0]):
        return
    said = _said(table)
    stems = {header_of(machine_in_header(table.header.text(c))).stem for c in columns}
    if len(columns) > 1 and _numbers_steps(table):
        table.settle(ROUTES, "Its headers number the steps.")
        if table.has(MACHINE_TIMES):
            table.reason = ""
            table.ask(
                "The headers number the steps, but nothing names their machines. Has each step a "
                "machine of its own?",
                table.table_answer("Yes: every job passes through them in turn", ROUTES),
            )
    elif said:
        table.settle(said, "Its title or its headers say so.")
    elif table.has(MACHINE_TIMES) and _are_alike(stems):
        table.settle(PARALLEL, "The machines are all of one kind.")
    elif table.has(MACHINE_TIMES) and _marks_eligibility(table, columns):
        table.settle(PARALLEL, "Some machines are marked as not eligible.")
    elif table.roles.count("machine") > 1 == len(table.columns(*TIMES)):
        table.settle(PARALLEL, "One duration holds for several machines.")
    else:
        _ask(table, ROUTES)


def _decide_down(table: Proposal, owners: list[int]) -> None:
    """Several rows for a job. Different orders of the machines show that they are routes."""
    machine = table.roles.index("machine")
    routes: dict[tuple[str, ...], list[str]] = {}
    job: tuple[str, ...] = ()
    for row in table.body:
        job = own if any(own := tuple(map(row.text, owners))) else job
        routes.setdefault(job, []).extend(filter(None, [row.text(machine)]))
    arcs = {arc for route in routes.values() for arc in pairwise(route)}
    revisits = any(len(set(route)) < len(route) for route in routes.values())
    names = {name for route in routes.values() for name in route}
    stems = {header_of(name).stem for name in names}
    if not arcs or revisits or table.has("name", "predecessor") or _said(table) == ROUTES:
        return
    numbered = len(stems) == 1 and None not in stems and len(routes) > 1
    ascending = all((len(a), a) < (len(b), b) for a, b in arcs)
    if _said(table) == PARALLEL or _are_alike(stems) or (numbered and ascending):
        _ask(table, OPERATIONS)


def _numbers_steps(table: Proposal) -> bool:
    heads = map(table.head, table.columns("machine", PAIRS) or table.columns(MACHINE_TIMES))
    return all(header.has(words.STEP_STEMS) or header.stem == "time" for header in heads)


def _ask(table: Proposal, in_turn: str) -> None:
    names = listed((table.headers[column] for column in table.columns(MACHINE_TIMES)), most=4)
    table.ask(
        f"A job has times on several machines{f' ({names})' * bool(names)}, and no column numbers "
        "its steps. Are they steps or a choice?",
        table.table_answer("Steps: it visits them in turn, as in a flow shop or job shop", in_turn),
        table.table_answer("A choice: it needs only one of these parallel machines", PARALLEL),
    )


def _said(table: Proposal) -> str:
    above = [
        text
        for row in table.table.rows[:5]
        if row.number < table.header.number
        for text in row.filled
    ]
    headers = [table.header.text(column) for column in table.columns("machine", PAIRS)]
    found = {
        word
        for text in [table.table.title, table.table.file, *above, *headers]
        for word in header_of(text).words
    }
    choice, route = bool(found & _CHOICE_WORDS), bool(found & _ROUTE_WORDS)
    return "" if choice == route else PARALLEL if choice else ROUTES


def _lists_times(table: Proposal, column: int) -> bool:
    """Whether one cell has several machines, with a time for each, and no "or" between them."""
    cells = [text for text in table.given(column) if not re.search(r"[/|]|\bor\b", text)]
    if table.roles[column] == PAIRS:
        return any(len(split_pairs(text)) > 1 for text in cells)
    times = [text for c in table.columns(*TIMES) for text in table.given(c)]
    several = any(re.search(r"\d(?:[;,] ?| )\d", text) for text in times)
    return several and any(len(split_list(text)) > 1 for text in cells)


def _are_alike(stems: set[str | None]) -> bool:
    """Whether the machines are like Oven A and Oven B, of which a job would hardly need both."""
    return len(stems) == 1 and stems <= words.EQUIPMENT - words.MACHINE_STEMS


def _marks_eligibility(table: Proposal, columns: list[int]) -> bool:
    rows = [[row.text(column) for column in columns] for row in table.body]
    if all(sum(text not in NOT_ELIGIBLE and text != "0" for text in row) <= 1 for row in rows):
        return True  # both readings are the same shop
    return any(text in _MARKS_OF_CHOICE for row in rows for text in row)
