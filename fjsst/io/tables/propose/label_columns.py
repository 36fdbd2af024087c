"""Which columns of a table of operations name its jobs and its steps."""

import re

from fjsst.io.mapping import IGNORE
from fjsst.io.messages import quoted
from fjsst.io.tables import words
from fjsst.io.tables.cells import is_number
from fjsst.io.tables.headers import known_words
from fjsst.io.tables.operations.routes import ARROW, split_pairs
from fjsst.io.tables.operations.steps import packed_labels, split_labels
from fjsst.io.tables.propose.leftovers import is_unknown
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    JOINT,
    OWNERS,
    PAIRS,
    TIMES,
)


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
            if not table.has("route") and set(table.columns("operation", "machine")) <= {column}:
                table.assign(column, "route", "Its cells list steps.")
        elif paired and table.roles[column] in ("machine", IGNORE):
            table.assign(column, PAIRS, "Its cells give machines with their times.")
