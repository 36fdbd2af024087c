"""Whether a table of operations has a job, a machine and a duration; if not, the question."""

from collections.abc import Sequence

from fjsst.io.messages import listed, quoted
from fjsst.io.tables import words
from fjsst.io.tables.cells import is_number
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.routes import split_pairs
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    DETAILS,
    JOINT,
    MACHINE_MARKS,
    MACHINE_TIMES,
    OWNERS,
    PAIRS,
    PARALLEL,
    PER_PIECE,
    ROUTES,
    TIMES,
)
from fjsst.model.units import UNIT_OF_WORD

_MOST_ANSWERS = 6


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
    for column in fitting if role == "duration" else ():
        header, label = table.head(column), table.label(column)
        if "per" in header.words and (
            header.has(words.TIME_WORDS) or header.words[0] in UNIT_OF_WORD
        ):
            answers.append(table.answer(f"{label}, times a quantity", {column: PER_PIECE}))
        elif header.has({"rate", "speed", "throughput", "output", "per"}):
            answers.insert(0, table.answer(f"A quantity, divided by {label}", {column: "rate"}))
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
