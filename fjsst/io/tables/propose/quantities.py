"""Whether the times, rates and quantities of the tables make one duration for an operation."""

from collections.abc import Sequence

from fjsst.io.mapping import IGNORE
from fjsst.io.messages import quoted
from fjsst.io.tables.cells import plain_number
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import MACHINE_TIMES, MAIN_TABLES, OWNERS, PAIRS, PER_PIECE, TIMES

_Column = tuple[Proposal, int]


def check(work: Sequence[Proposal]) -> None:
    for table in work:
        _check_values(table)
    for roles in (("quantity", "multiplier"), (*TIMES, MACHINE_TIMES, PAIRS), ("setup",)):
        _check_rivals(work, roles)
    quantities = _columns(work, "quantity")
    by_piece = _columns(work, PER_PIECE, "rate")
    whole = _columns(work, "duration", MACHINE_TIMES, PAIRS, "route")
    if by_piece and not quantities and not _columns(work, "multiplier"):
        _ask_for_quantity(work, *by_piece[0])
    elif by_piece and (
        unsure := [(t, c) for t, c in whole if t.roles[c] == "duration" and not t.is_chosen(c)]
    ):
        table, column = unsure[0]
        table.ask_role(
            column,
            f"There is a {by_piece[0][0].roles[by_piece[0][1]]}, and also {table.label(column)}. "
            "How do they go together?",
            {"duration": "It is a fixed time, to be added", IGNORE: "It follows from the other"},
        )
    elif quantities and whole and not by_piece:
        _ask_if_per_piece(quantities[0], whole)


def _columns(work: Sequence[Proposal], *roles: str) -> list[_Column]:
    return [(table, column) for table in work for column in table.columns(*roles)]


def _check_values(table: Proposal) -> None:
    """Take a role back where the cells contradict the header."""
    for column in table.columns("quantity", "setup", "wait", "weight"):
        if table.given(column) and not table.holds_numbers(column):
            table.reopen(column)
    for column in table.columns("eligible"):
        if not table.holds_marks(column):
            table.reopen(column)
    for column in table.columns("weight"):
        owners = table.columns("job") or table.columns(*OWNERS)
        if table.head(column).has({"kg", "g", "t", "lb", "lbs"}):
            table.assign(column, IGNORE, "It is a mass.")
        elif owners and table.role in MAIN_TABLES and table.varies_within(column, owners[0]):
            table.pass_over(column, "It differs within a job, so it is not the job's weight.")


def _check_rivals(work: Sequence[Proposal], roles: Sequence[str]) -> None:
    givers = [table for table in work if table.has(*roles)]
    if len(givers) < 2 or all(table.role in MAIN_TABLES for table in givers):
        return
    first, second = sorted(givers, key=lambda table: table.role not in MAIN_TABLES)[
        :: len(givers) - 1
    ]
    answers = (
        other.answer(f"That of {quoted(kept.name)}", dict.fromkeys(other.columns(*roles), IGNORE))
        for kept, other in ((first, second), (second, first))
    )
    second.ask(
        f"Both {quoted(first.name)} and {quoted(second.name)} give a {roles[0]}. Which holds?",
        *answers,
        column=second.columns(*roles)[0],
    )


def _ask_for_quantity(work: Sequence[Proposal], table: Proposal, column: int) -> None:
    role = table.roles[column]
    answers = [
        other.answer(f"The column {other.label(c)}", {c: "quantity"})
        for other in work
        for c in other.open
        if other.holds_numbers(c)
    ][:5]
    if role == PER_PIECE:
        answers.append(table.answer("Each job is one piece", {column: "duration"}))
    finding = f"{table.label(column)} is a {role}, which gives a duration only with a quantity."
    if not answers:
        raise table.table.refusal(table.header, column, f"{finding} Add a column 'Quantity'.")
    table.ask(f"{finding} What is the quantity?", *answers, column=column)


def _ask_if_per_piece(quantity: _Column, whole: Sequence[_Column]) -> None:
    (counted, count), (timed, time) = quantity, whole[0]
    single = len(whole) == 1 and timed.roles[time] == "duration"
    if all(plain_number(text) == 1 for text in counted.values(count)):
        counted.pass_over(count, "Every job is one piece.")
    elif single and timed.head(time).has({"total", "batch", "lot"}):
        counted.assign(count, IGNORE, f"{timed.label(time)} is for all pieces together.")
    elif not (counted.is_chosen(count) and timed.is_chosen(time)):
        subject = f"Is {timed.label(time)}" if single else "Are the times"
        each = (timed, {time: PER_PIECE}) if single else (counted, {count: "multiplier"})
        counted.ask(
            f"{counted.label(count)} is a quantity. {subject} for one piece, or for all of them?",
            each[0].answer("For one piece: multiply by the quantity", each[1]),
            counted.answer("For all of them: leave the quantity out", {count: IGNORE}),
            column=count,
        )
    else:
        counted.assign(count, IGNORE, "The durations are for all pieces together.")
