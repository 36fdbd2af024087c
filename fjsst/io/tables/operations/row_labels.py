"""Which job and which step each row of a table of operations belongs to."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fjsst.io.mapping import setting
from fjsst.io.messages import quoted
from fjsst.io.reading import TableError
from fjsst.io.tables import words
from fjsst.io.tables.cells import DASHES, TableRow, folded
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.steps import DOTTED, packed_labels, split_label, step_label
from fjsst.io.tables.roles import JOINT, MACHINE_TIMES, OWNERS

DITTO_MARKS = DASHES | {'"', "''", "”", "„", "〃", '-"-', "ditto"}

Labelled = tuple[TableRow, str, str]  # a row, its job and its step


def owner_role(frame: Frame) -> str:
    """What the steps of a table belong to: a job, a product or a routing; "" for a row each."""
    return "job" if JOINT in frame.roles else next((r for r in OWNERS if r in frame.roles), "")


def labelled_rows(frame: Frame, letter_case: str) -> list[Labelled]:
    """Without a column of steps, each row's step is its position."""
    rows = list(_as_written(frame))
    shortened = [] if JOINT in frame.roles else _without_job_numbers(rows)
    _check_tenth_steps(frame, rows if JOINT in frame.roles else shortened)
    if any(len(step) > 1 for _, _, step in shortened):
        frame.table.note("Steps were ordered by the number after the point: 1.10 follows 1.9.")
    if not shortened:
        rows = [(row, job, step_label(step)) for row, job, step in rows]
    if letter_case != "keep":
        rows = _with_one_spelling(frame, rows, always=letter_case == "ignore")
    _check_one_route_each(frame, rows)
    return rows


def _with_one_spelling(frame: Frame, rows: list[Labelled], always: bool) -> list[Labelled]:
    """Names that differ only in letter case are one job if their steps complete each other."""
    steps: dict[str, dict[str, TableRow]] = {}
    for row, job, step in rows:
        steps.setdefault(job, {}).setdefault(step, row)
    spellings: dict[str, str] = {}
    merged = {}
    numbered = bool(frame.columns("operation", JOINT))
    for job, own in steps.items():
        if (first := spellings.setdefault(folded(job), job)) == job:
            continue
        both, shared = f"{quoted(first)} and {quoted(job)}", own.keys() & steps[first].keys()
        if always or (numbered and not shared):
            merged[job] = first
            frame.table.note(f"{both} were taken to be one job.")
        elif numbered and len(shared) > 1 and min(own) == min(steps[first]):
            frame.table.note(f"The jobs {both} look alike, but each has a route of its own.")
        else:
            question = frame.question(
                f"{both} differ only in letter case. Are they one job?",
                setting("Yes", "letter_case", "ignore"),
                setting("No, two jobs", "letter_case", "keep"),
                column=frame.columns(owner_role(frame), JOINT)[0],
                row=next(iter(own.values())),
            )
            raise TableError(questions=[question])
    return [(row, merged.get(job, job), step) for row, job, step in rows] if merged else rows


def _check_one_route_each(frame: Frame, rows: Sequence[Labelled]) -> None:
    """Never merge the routes of an order's parts, or a product's variants, into choices."""
    numbered = bool(frame.columns("operation", JOINT))
    for column, role in enumerate(frame.roles):
        header = header_of(frame.header.text(column))
        named = any(header.core in words.OPERATION_WORDS[owner] for owner in OWNERS)
        suspect = role in OWNERS or (not role and (named or header.has(words.VARIANTS)))
        if not suspect or role == owner_role(frame) or column in frame.waived:
            continue
        first_steps: dict[tuple[str, str], str] = {}
        routed = {  # a value that goes on through several steps, which a row's number never does
            job
            for row, job, step in rows
            if (text := row.text(column)) and first_steps.setdefault((job, text), step) != step
        }
        counts_rows = all(row.text(column) == str(n) for n, (row, _, _) in enumerate(rows, 1))
        owners: dict[tuple[str, str], str] = {}
        for row, job, step in rows:
            text, key = row.text(column), (job, step if numbered else "")
            telling = job in routed or (role and not counts_rows)
            if telling and text and (first := owners.setdefault(key, text)) != text:
                what = f"operation {quoted(step)}" if numbered else "rows"
                owner = dict.fromkeys(frame.columns(owner_role(frame)), "job")
                question = frame.question(
                    f"Job {quoted(job)} has {what} for both {quoted(first)} and {quoted(text)}. "
                    "Are these two jobs?",
                    frame.answer("Yes, both are to be made", owner | {column: "job"}),
                    frame.answer("No, the rows belong to one job", {column: ""}),
                    column=column,
                    row=row,
                )
                raise TableError(questions=[question])


def _as_written(frame: Frame) -> Iterator[Labelled]:
    joint, step = frame.column(JOINT), frame.column("operation")
    owners = frame.columns(owner_role(frame)) if owner_role(frame) else []
    table, wide = frame.table, MACHINE_TIMES in frame.roles
    labels = [text for row in frame.body if (text := row.text(joint))]
    packed = dict(zip(labels, packed_labels(labels), strict=False))
    job = owners[0] if owners else None
    parts = [""] * len(owners)  # of the job's name
    name = label = ""
    for position, row in enumerate(frame.body):
        if joint is not None and (text := row.text(joint)):
            if (pair := packed.get(text) or split_label(text, (name, label))) is None:
                cause = f"{quoted(text)} is not a job and a step. Write it like J1.2."
                raise table.refusal(row, joint, cause)
            name, label = pair
            yield row, name, label
            continue
        own_name, own_label = row.text(job), row.text(step)
        if len(owners) > 1:
            parts = [row.text(column) or above for column, above in zip(owners, parts, strict=True)]
            own_name = " ".join(filter(None, parts))
        elif joint is None and not owners:
            own_name = f"J{position + 1}"
        if own_name in DITTO_MARKS:
            cause = f"The job is {quoted(own_name)}. Name it, or clear the cell to continue one."
            raise table.refusal(row, job, cause)
        if own_name and not own_label and _heads_job(frame, position, job):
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


def _heads_job(frame: Frame, position: int, job: int | None) -> bool:
    """Whether a row only names the job of the rows below it."""
    row, *below = frame.body[position : position + 2]
    return job is not None and len(row.filled) == 1 == len(below) and not below[0].text(job)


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
