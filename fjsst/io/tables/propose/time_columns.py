"""Which columns of a table give its machines and their times."""

import re
from collections import Counter
from collections.abc import Sequence

from fjsst.io.tables import words
from fjsst.io.tables.headers import header_of, unit_named
from fjsst.io.tables.operations.routes import split_pairs
from fjsst.io.tables.propose import wide
from fjsst.io.tables.propose.leftovers import is_unknown
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    DETAILS,
    JOBS,
    MACHINE_MARKS,
    MACHINE_TIMES,
    MAIN_TABLES,
    PAIRS,
    TIME_UNIT,
    TIMES,
)

_COUNTED_OFF = re.compile(r"\b(?:alt\w*|primary|main|first|second|secondary|third|backup|\d+)\b")
_SHORT_FORMS = {"machine": ("m",), "duration": ("t", "p", "d"), "setup": ("s",), "wait": ()}


def find_times(table: Proposal, work: Sequence[Proposal], machines: Sequence[Proposal]) -> None:
    """The machines and durations, which may stand in pairs of columns or in a column each."""
    for column in table.open:
        headed = table.head(column).core in ("unit", "units", "uom", "time unit", "duration unit")
        if headed and any(map(unit_named, table.given(column))):
            table.assign(column, TIME_UNIT, "It holds units of time.")
    for column in table.columns("quantity"):  # "Units" may head either
        if any(map(unit_named, table.given(column))):
            table.assign(column, TIME_UNIT, "It holds units of time.")
    if table.role == JOBS:
        return
    _find_repeats(table)
    others = [
        other for other in work if other is not table and other.role in (DETAILS, *MAIN_TABLES)
    ]
    if table.role in MAIN_TABLES:
        others = [other for other in others if other.role == DETAILS]
    missing = [
        role
        for role, givers in (("machine", ("machine", "route", MACHINE_MARKS)), ("duration", TIMES))
        if not any(t.has(*givers, MACHINE_TIMES, PAIRS) for t in (table, *others))
    ]
    if any(
        split_pairs(text, spaced=True)
        for c in table.columns("route")
        for text in table.given(c)[:1]
    ):
        return
    if missing == ["machine"] and wide.find_machine_marks(table):
        return
    if table.role == DETAILS and len(missing) < 2 and not table.has(MACHINE_TIMES):
        missing = missing if any(other.has("route") for other in others) else []
    if table.has(MACHINE_TIMES) or (missing and not _eliminate(table, missing)):
        wide.find_machine_columns(table, machines)


def _find_repeats(table: Proposal) -> None:
    """Columns such as "Machine 1, Time 1, Machine 2, Time 2" or "Machine, Time, Alt machine"."""
    found: dict[str, list[int]] = {role: [] for role in _SHORT_FORMS}
    texts = Counter(table.header.texts)
    for column, text in enumerate(table.header.texts):
        counted = _COUNTED_OFF.sub("", header_of(text).core).split()
        stem = " ".join(w for w in counted if w not in words.STEP_STEMS - {"process"})
        twin = texts[text] > 1
        if twin or _COUNTED_OFF.search(" ".join(header_of(text).words)) or table.roles[column]:
            for role, columns in found.items():
                named = stem in words.OPERATION_WORDS[role] + _SHORT_FORMS[role]
                if named and not (table.is_chosen(column) and table.roles[column] != role):
                    columns.append(column)
    steps = [c for c in range(len(table.roles)) if table.head(c).stem in words.STEP_STEMS]
    if not found["machine"] and not any(map(table.holds_numbers, steps)):
        found["machine"] = steps  # "Step 1, Time 1", with a machine under each step
    count = len(found["machine"])
    named_only = not any(map(table.holds_numbers, found["machine"]))
    if count > 1 and (len(found["duration"]) == count or (named_only and table.has(*TIMES))):
        for role, columns in found.items():
            for column in columns if len(columns) == count else ():
                table.assign(column, role, "It is one of several such columns.")


def _eliminate(table: Proposal, missing: Sequence[str]) -> bool:
    """Give each missing role to its sole candidate, if all have one."""
    unknown = [column for column in table.open if is_unknown(table, column)]
    numeric = [column for column in unknown if table.holds_numbers(column)]
    totals = [
        c
        for c in table.open
        if table.head(c).has({"total"}) and table.head(c).has(words.TIME_WORDS)
    ]
    candidates = {
        "machine": [c for c in unknown if c not in numeric],
        "duration": numeric or totals,
    }
    if table.role == DETAILS or any(len(candidates[role]) != 1 for role in missing):
        return False
    if "duration" in missing and numeric and wide.names_machine(table, numeric[0]):
        return False
    for role in missing:
        table.assume(candidates[role][0], role)
    return True
