"""What a table looks like, before it has a role: its title, and the form of its rows."""

import re
from itertools import pairwise

from fjsst.io.tables import words
from fjsst.io.tables.cells import Table, folded, is_number
from fjsst.io.tables.frame import HEADER_ROWS, Frame
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    MACHINES,
    OWNERS,
    TIMES,
)
from fjsst.io.tables.setups.layouts import corner_column


def titled_role(table: Table) -> str:
    title = " ".join(header_of(table.title).words)
    return next((role for role, pattern in words.TITLES.items() if re.search(pattern, title)), "")


def from_to(table: Proposal) -> Frame | None:
    frame = Frame.find(table.table, words.SETUP_WORDS)
    return frame if {"from", "to"} <= set(frame.roles) else None


def matrix_labels(table: Table) -> set[str]:
    """The labels that stand both above a matrix and beside it; none for another table."""
    rows = table.rows[:HEADER_ROWS]
    for position, (row, below) in enumerate(pairwise(rows)):
        above = {folded(text): text for text in row.texts[1:] if text}
        if corner_column(row) is not None:
            return set(row.texts[(corner_column(row) or 0) + 1 :]) - {""}
        if len(above) > 1 and any(map(is_number, below.filled[1:])):
            for column in (0, 1):
                beside = {folded(r.text(column)) for r in table.rows[position + 1 :]} - {""}
                shared = beside & above.keys()
                if len(shared) > 1 and 4 * len(shared) >= 3 * max(len(above), len(beside)) - 2:
                    return {above[label] for label in shared}
        if len(row.filled) > 2:
            break
    return set()


def is_pairs(table: Proposal) -> bool:
    if table.has(*OWNERS) and table.has("operation") and table.has("duration"):
        return table.has("predecessor") is False and bool(from_to(table))
    return bool(from_to(table) or matrix_labels(table.table))


def is_schedule(table: Proposal) -> bool:
    period = Frame.find(table.table, words.DOWNTIME_WORDS)
    timed = {"from", "to", "machine"} <= set(period.roles) and not from_to(table)
    return timed and table.has(*OWNERS) and (not table.has(*TIMES) or _is_titled_plan(table))


def periods(table: Proposal) -> set[str]:
    """The roles of a table of periods, such as a calendar; none for another table."""
    roles = set(Frame.find(table.table, words.SHIFT_WORDS).roles)
    apart = not table.has(*OWNERS, "operation") and titled_role(table.table) != MACHINES
    return roles if apart and {"from", "to"} <= roles else set()


def _is_titled_plan(table: Proposal) -> bool:
    return header_of(table.table.title).has({"schedule", "result", "results", "solution", "gantt"})


def lists_own_setups(table: Proposal) -> bool:
    keyed = table.has(*OWNERS, "family", "operation")
    return keyed and table.has("setup") and not is_pairs(table) and not _has_pair_headers(table)


def _has_pair_headers(table: Proposal) -> bool:
    """Like "Job i" and "Job j"."""
    stems = [table.head(column).stem for column in range(len(table.roles))]
    return any(stem and stems.count(stem) == 2 for stem in stems)


def has_settings(table: Table) -> bool:
    keys = {" ".join(header_of(row.text(0)).words) for row in table.rows[:20] if row.text(1)}
    return bool(keys & {"time unit", "start date"}) and len(table.rows[0].filled) <= 3
