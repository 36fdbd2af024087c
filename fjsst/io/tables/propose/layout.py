"""Where a table of operations has its jobs and steps, and its machines and times."""

import re
from collections.abc import Sequence

from fjsst.io.mapping import IGNORE
from fjsst.io.messages import listed, quoted
from fjsst.io.tables import words
from fjsst.io.tables.cells import is_number
from fjsst.io.tables.headers import header_of, known_words, unit_named
from fjsst.io.tables.operations.routes import ARROW, split_pairs
from fjsst.io.tables.operations.steps import packed_labels, split_labels
from fjsst.io.tables.propose import wide
from fjsst.io.tables.propose.leftovers import is_unknown
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    DETAILS,
    JOBS,
    JOINT,
    MACHINE_MARKS,
    MACHINE_TIMES,
    MAIN_TABLES,
    OWNERS,
    PAIRS,
    PARALLEL,
    ROUTES,
    TIME_UNIT,
    TIMES,
)

_COUNTED_OFF = re.compile(r"\b(?:alt\w*|primary|main|first|second|secondary|third|backup|\d+)\b")
_SHORT_FORMS = {"machine": ("m",), "duration": ("t", "p", "d"), "setup": ("s",), "wait": ()}
_MOST_ANSWERS = 6


def find_labels(table: Proposal) -> None:
    """The columns of the job and the step, which one label may hold together."""
    texts = table.header.texts
    if texts[0] and any(map(is_number, texts)) and not known_words(texts) and not any(table.roles):
        raise table.refusal("There is no header row. Add one: job, operation, machine, duration.")
    _find_route_cells(table)
    owner = next((table.roles.index(role) for role in OWNERS if table.has(role)), None)
    step = table.column("operation")
    if table.has(JOINT) or (owner is not None and step is not None):
        return
    first = next((c for c in range(len(table.roles)) if table.given(c)), 0)
    spare = first if first in table.open and _may_label_rows(table, first) else None
    column = next((c for c in (owner, step, spare) if c is not None), None)
    if column is None or table.is_chosen(column) or _find_joint(table, column, column == owner):
        return
    if owner is None and spare is not None:
        table.assume(spare, "job")
    elif column == step and table.head(column).core == "task":
        table.assume(column, "job")


def check_batches(table: Proposal) -> None:
    """Numbers under "Batch" or "Lot" may name the job, or count its pieces."""
    for column in table.columns("job"):
        bare = table.head(column).words in (("batch",), ("lot",)) and table.holds_numbers(column)
        if bare and column and not table.is_chosen(column):
            table.reopen(column)


def _may_label_rows(table: Proposal, column: int) -> bool:
    header = table.head(column)
    if not header.core:  # no header, or just "ID"
        return not (table.holds_numbers(column) and table.has("operation"))
    rivals = [c for c in table.open if is_unknown(table, c) and not table.holds_numbers(c)]
    return rivals == [column] or (rivals[:1] == [column] and table.has("machine"))


def _find_joint(table: Proposal, column: int, headed_as_job: bool) -> bool:
    labels = [text for row in table.body if (text := row.text(column))]
    pairs = packed = packed_labels(labels)
    if not packed:
        pairs = list(split_labels(labels[:2_000]))
        if 2 * len(pairs) <= len(labels[:2_000]):
            return False
    name, number = pairs[0]
    starts = {name: int(number) for name, number in sorted(pairs, key=lambda p: -int(p[1]))}
    headed_as_steps = "op" in table.header.text(column).casefold()
    if not headed_as_steps:
        # Job 1 and Job 2 are not steps of a job called Job, nor WO-1001 and WO-1002 of WO.
        several = len(starts) > 1 or (name[-1].isdigit() and not headed_as_job)
        if not (several and len(starts) < len(set(pairs)) and max(starts.values()) <= 10):
            return False
        if packed and headed_as_job:
            meanings = {JOINT: f"Step {number} of job {name}", "job": "A job of its own"}
            table.ask_role(column, f"What is {quoted(labels[0])}?", meanings)
            return True
    table.assign(column, JOINT, "Each label has a job and a step.")
    table.table.note(f"Labels were split into job and step, such as {quoted(name)} and {number}.")
    return True


def _find_route_cells(table: Proposal) -> None:
    """Cells such as "Saw(4) > Mill(6)", which hold more than a name or a number."""
    timed = table.has(*TIMES)
    for column in [*table.open, *table.columns("routing", "operation", "machine", "name")]:
        texts, header = table.given(column)[:20], table.head(column)
        if not texts or header.has(words.REMARKS) or table.is_chosen(column):
            continue
        headed = header.has({"route", "routing", "sequence", "operations", "steps", "path"})
        listing = any(re.search(r"\w ?(?:[,;]|-(?!\d)) ?\w|\d-\d+-\d", text) for text in texts)
        paired = not timed and all(map(split_pairs, texts)) and not table.holds_numbers(column)
        unkeyed = not header.has(words.FILLERS)
        if any(map(ARROW.search, texts)) or (headed and unkeyed and (listing or paired)):
            if not table.has("route") and table.columns("operation") in ([], [column]):
                table.assign(column, "route", "Its cells list steps.")
        elif paired and table.roles[column] in ("machine", IGNORE):
            table.assign(column, PAIRS, "Its cells give machines with their times.")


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
    for column, text in enumerate(table.header.texts):
        counted = _COUNTED_OFF.sub("", header_of(text).core).split()
        stem = " ".join(w for w in counted if w not in words.STEP_STEMS - {"process"})
        twin = table.header.texts.count(text) > 1 if stem else False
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


def check(table: Proposal, work: Sequence[Proposal], machines: Sequence[Proposal]) -> None:
    """Ask for what a table of operations still lacks."""
    joined = [table, *(other for other in work if other.role == DETAILS)]

    def given(*roles: str) -> bool:
        return any(other.has(*roles) for other in joined)

    if table.questions:
        return
    heads = [table.head(column) for column in range(len(table.roles))]
    jobs_above = sum(header.stem in words.JOB_STEMS for header in heads) > 1
    machines_beside = all(
        header_of(text).stem in words.MACHINE_STEMS - {"w", "r"} for text in table.given(0)
    )
    if (
        (jobs_above or (machines_beside and table.has(MACHINE_TIMES) and table.given(0)))
        and table.head(0).core not in words.OPERATION_WORDS["job"]
        and not table.is_chosen(0)
    ):
        raise table.refusal(
            "The jobs run along this row. Transpose the table, so that each job has a row."
        )
    if table.has(MACHINE_TIMES) and table.has("machine", "duration") and table.role != ROUTES:
        raise table.refusal("Give either a machine and a duration, or a column for each machine.")
    timed = given(*TIMES, MACHINE_TIMES, PAIRS) or _has_timed_route(table)
    if not timed and table.has("machine") and any("start" in header.words for header in heads):
        raise table.refusal(
            "This is a schedule: it has starts and no durations. Open the instance that it was "
            "made for, and import it on the Compare page or with fjsst plot."
        )
    _check_one_block(table)
    if not table.has(*OWNERS, JOINT) and table.role not in (ROUTES, PARALLEL):
        rows_are_jobs = table.has(MACHINE_TIMES) or table.roles.count("machine") > 1
        if table.has("operation") or not rows_are_jobs:
            _ask_for(table, "job", [*table.columns("name", "family"), *table.open])
            return
    if (
        not given("machine", "route", MACHINE_MARKS, MACHINE_TIMES, PAIRS)
        and table.role != PARALLEL
    ):
        _ask_for(table, "machine", [*table.open, *table.columns("name", "operation")], machines)
    elif not timed:
        _ask_for(
            table,
            "duration",
            [*filter(table.holds_numbers, table.open), *table.columns("quantity")],
        )


def _has_timed_route(table: Proposal) -> bool:
    for column in table.columns("route"):
        texts = table.given(column)[:20]
        if not all(split_pairs(text, spaced=True) for text in texts):
            return False
        if not all(map(split_pairs, texts)) and not table.is_chosen(column):
            text = f"In {quoted(texts[0])}, is each number a duration, and no part of a name?"
            table.ask(text, table.answer("Yes", {column: "route"}), column=column)
        return True
    return False


def _check_one_block(table: Proposal) -> None:
    """Without a column of steps, a second table below the first would pass for further steps."""
    if not table.has(MACHINE_TIMES) or table.has("operation", JOINT) or not table.has(*OWNERS):
        return
    owner, seen, above = table.columns(*OWNERS)[0], set(), table.header
    for row in table.body:
        apart = row.number > above.number + 1 or not any(map(is_number, above.cells))
        if apart and row.text(owner) in seen and row.text(owner) != above.text(owner):
            raise table.table.refusal(
                row,
                owner,
                "The jobs begin again here, as if this were a second table. Put each table on a "
                "sheet of its own, or add a column 'Step' with numbers.",
            )
        seen |= {row.text(owner)} - {""}
        above = row


def _ask_for(
    table: Proposal, role: str, columns: Sequence[int], machines: Sequence[Proposal] = ()
) -> None:
    """Ask which of the `columns` has a role that none has; refuse if there is no such column."""
    fitting = [c for c in columns if table.given(c) and not table.head(c).has(words.MONEY)]
    if role == "machine":
        fitting = [c for c in fitting if not (table.roles[c] and table.holds_numbers(c))]
    answers = [
        table.answer(f"The column {table.label(column)}", {column: role})
        for column in fitting[:_MOST_ANSWERS]
    ]
    rates = [
        c for c in fitting if table.head(c).has({"rate", "speed", "throughput", "output", "per"})
    ]
    if role == "duration":
        answers[:0] = (
            table.answer(f"{table.label(c)} is a rate: pieces per unit of time", {c: "rate"})
            for c in rates
        )
    if role == "machine" and not table.has("operation", JOINT):
        anywhere = "any of the listed machines" if machines else "one and the same machine"
        answers.append(table.table_answer(f"None: every job runs on {anywhere}", PARALLEL))
    numeric = [column for column in fitting if table.holds_numbers(column)]
    if role == "machine" and not table.has(*TIMES) and len(numeric) > 1:
        meaning = f"Each of {listed(table.headers[c] for c in numeric)} is a machine"
        answers.append(table.answer(meaning, dict.fromkeys(numeric, MACHINE_TIMES)))
    finding = f"No column {'names' if role == 'job' else 'gives'} the {role}. {table.found()}"
    if not answers:
        raise table.refusal(f"{finding} Add one.")
    table.ask(f"{finding} Which is it?", *answers)
