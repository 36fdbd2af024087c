"""Which job and which step each row of a table of operations belongs to."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fjsst.io.messages import quoted
from fjsst.io.tables.cells import DASHES, Row
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import OPERATION_WORDS, header_of
from fjsst.io.tables.operations.columns import JOINT, MACHINE_TIMES
from fjsst.io.tables.operations.steps import DOTTED, split_label, step_number
from fjsst.model.times import format_time

DITTO_MARKS = DASHES | {'"', "''", "”", "„", "〃", '-"-', "ditto"}

Labelled = tuple[Row, str, str]  # a row, its job and its step


def labelled_rows(frame: Frame) -> list[Labelled]:
    """Steps that are numbers come in one spelling, so that 010 and 10.0 are the same step."""
    rows = list(_as_written(frame))
    if JOINT in frame.roles:
        _check_tenth_steps(frame, rows)
    elif shortened := _without_job_numbers(rows):
        _check_tenth_steps(frame, shortened)
        if any(len(step) > 1 for _, _, step in shortened):
            frame.table.note("Steps were ordered by the number after the point: 1.10 follows 1.9.")
        return rows
    return [
        (row, job, step if (number := step_number(step)) is None else format_time(number))
        for row, job, step in rows
    ]


def check_one_job_each(frame: Frame, rows: Sequence[Labelled]) -> None:
    """Refuse to merge the routes of an order's parts, or of a product's batches, into choices."""
    for column in frame.columns(""):
        if header_of(frame.header.text(column)).core not in OPERATION_WORDS["job"]:
            continue
        first_steps: dict[tuple[str, str], str] = {}
        routed = {  # a value that goes on through several steps, which a row's number never does
            job
            for row, job, step in rows
            if (text := row.text(column)) and first_steps.setdefault((job, text), step) != step
        }
        owners: dict[tuple[str, str], str] = {}
        for row, job, step in rows:
            text = row.text(column)
            if job in routed and text and (first := owners.setdefault((job, step), text)) != text:
                raise frame.table.refusal(
                    row,
                    column,
                    f"Job {quoted(job)} has operation {quoted(step)} for both {quoted(first)} and "
                    f"{quoted(text)}. If these are two jobs, give each its own name in the job's "
                    f"column; if not, delete the column {quoted(frame.header.text(column))}.",
                )


def _as_written(frame: Frame) -> Iterator[Labelled]:
    joint, job, step = map(frame.column, (JOINT, "job", "operation"))
    table, wide = frame.table, MACHINE_TIMES in frame.roles
    name = label = ""
    for position, row in enumerate(frame.body):
        if joint is not None and row.text(joint):
            if (pair := split_label(row.text(joint), (name, label))) is None:
                cause = f"{quoted(row.text(joint))} is not a job and a step. Write it like J1.2."
                raise table.refusal(row, joint, cause)
            name, label = pair
        else:
            own_name, own_label = row.text(job), row.text(step)
            if own_name in DITTO_MARKS:
                cause = (
                    f"The job is {quoted(own_name)}. Name it, or clear the cell to continue one."
                )
                raise table.refusal(row, job, cause)
            if own_name and not own_label and _heads_job(frame, position):
                name, label = own_name, ""
                continue
            if joint is None and step is None:
                own_label = str(position)
            if not own_name and not name:
                raise table.refusal(row, job, "The job is missing. Name it.")
            if not own_label and (own_name or wide or not label):
                raise table.refusal(row, step, "The operation is missing. Number it.")
            if not own_name:
                table.note("Rows without a job were taken to continue the job above.")
            name, label = own_name or name, own_label or label
        yield row, name, label


def _heads_job(frame: Frame, position: int) -> bool:
    """Whether a row only names the job of the rows below it."""
    row, *below = frame.body[position : position + 2]
    return len(row.filled) == 1 == len(below) and not below[0].text(frame.column("job"))


def _without_job_numbers(rows: list[Labelled]) -> list[Labelled]:
    """The 10 of each step such as 3.10; empty unless a job's steps all share their 3."""
    prefixes: dict[str, str] = {}
    shortened = []
    for row, job, step in rows:
        if not (match := DOTTED.fullmatch(step)) or prefixes.setdefault(job, match[1]) != match[1]:
            return []
        shortened.append((row, job, match[2]))
    return shortened if any(int(step) for _, _, step in shortened) else []


def _check_tenth_steps(frame: Frame, rows: list[Labelled]) -> None:
    """A spreadsheet turns the label 3.10 into the number 3.1, which would join the first step."""
    column = frame.column(JOINT if JOINT in frame.roles else "operation")
    if not rows or not DOTTED.fullmatch(rows[0][0].text(column)):
        return
    firsts = {(job, step): row for row, job, step in reversed(rows)}
    for above, (row, job, step) in pairwise(rows):
        returns = step == "1" and above[1:] == (job, "9") and firsts[job, step] is not row
        if returns and (job, "10") not in firsts:
            raise frame.table.refusal(
                row,
                column,
                f"{row.text(column)} follows step 9, so a spreadsheet may have cut it from "
                f"{row.text(column)}0. Number each job's steps 1, 2, 3 in a column of their own.",
            )
