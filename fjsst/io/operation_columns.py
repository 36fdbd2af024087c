"""Decide what each column of a table of operations holds."""

import re
from collections.abc import Mapping
from operator import itemgetter

from fjsst.io.frame import Frame
from fjsst.io.headers import OPERATION_WORDS, OTHER_WORDS, header_of, known_words
from fjsst.io.messages import listed, quoted
from fjsst.io.steps import split_label
from fjsst.io.tables import DASHES, Table, is_number
from fjsst.model import LimitError
from fjsst.model.limits import MAX_OPERATIONS, MAX_OPTIONS, check_size

JOINT = "job and operation"
MACHINE_TIMES = "times on this machine"
ROLES = (*OPERATION_WORDS, JOINT, MACHINE_TIMES)

EMPTY_TIMES = ("", "-", "0", 0.0)  # the usual ones, which need no closer look
NOT_ELIGIBLE = DASHES | {"", "x", "X", "n/a", "N/A", "NA", "inf", "Inf", "∞"}

_CURE = "Rename the headers, or assign the columns after uploading the file in the app."


def find_columns(table: Table, choices: Mapping[str, str]) -> Frame:
    """The table with its likeliest roles, and then the caller's. `check_columns` judges them."""
    frame = Frame.find(table, OPERATION_WORDS)
    frame.choose(choices, ROLES, MACHINE_TIMES)
    free = [
        column
        for column, header in enumerate(frame.headers)
        if not frame.roles[column] and header not in choices
    ]
    for role in {"machine", "duration"}.intersection(frame.roles) - set(choices.values()):
        for twin in free:  # the same header again: `check_columns` asks which is meant
            if frame.header.text(twin) == frame.header.text(frame.column(role)):
                frame.roles[twin] = role
    _find_labels(frame, free, decided={"job", "operation"} & set(choices.values()))
    free = [
        column
        for column in free
        if not frame.roles[column]
        and (header := frame.header.text(column))
        and not OTHER_WORDS.intersection(header_of(header).words)
        and (header_of(header).core or not header_of(header).words)
        and header_of(header).core not in OPERATION_WORDS["job"]
    ]
    _find_times(frame, free)
    return frame


def check_columns(frame: Frame) -> None:
    roles, texts = set(frame.roles), frame.header.texts
    found = f"The headers are {listed(frame.header.filled)}."
    if texts[0] and any(map(is_number, texts)) and not known_words(texts):
        raise frame.refusal("There is no header row. Add one: job, operation, machine, duration.")
    frame.check_roles(MACHINE_TIMES)
    if not roles & {"job", JOINT}:
        raise frame.refusal(f"No column names the job. {found} {_CURE}")
    if MACHINE_TIMES in roles and roles & {"machine", "duration"}:
        raise frame.refusal("Give either a machine and a duration, or a column for each machine.")
    if MACHINE_TIMES not in roles:
        for role in ("machine", "duration"):
            if role not in roles:
                raise frame.refusal(f"No column gives the {role}. {found} {_CURE}")


def check_table_size(frame: Frame) -> None:
    """A quick count, so that a table far too large is refused before it is read."""
    body, machines = frame.body, frame.roles.count(MACHINE_TIMES)
    keys = [c for c, role in enumerate(frame.roles) if role in ("job", "operation", JOINT)]
    if len(body) > MAX_OPERATIONS:
        key, full = itemgetter(*keys), (row.cells for row in body if len(row.cells) > keys[-1])
        stepped = {"operation", JOINT}.intersection(frame.roles) and not machines
        if (len(set(map(key, full))) if stepped else len(body)) > MAX_OPERATIONS:
            raise LimitError(f"There are more operations than the limit of {MAX_OPERATIONS:,}.")
    if machines * len(body) > MAX_OPTIONS:
        empty = EMPTY_TIMES[:3] if frame.table.delimiter else EMPTY_TIMES
        spare, options = len(frame.roles) - machines, 0
        for row in body:
            options += len(row.cells) - spare - sum(map(row.cells.count, empty))
            check_size(options=options)


def _find_labels(frame: Frame, free: list[int], decided: set[str]) -> None:
    """Where job or operation has no column, see whether one column holds both."""
    job, step = frame.column("job"), frame.column("operation")
    if JOINT in frame.roles or (job is not None and step is not None):
        return
    first = next((c for c in range(len(frame.roles)) if frame.sample(c, 20)), 0)
    column = next((c for c in (job, step, first if first in free else None) if c is not None), None)
    if column is None or decided:
        return
    labels = frame.sample(column, 2_000)
    pairs = [pair for label in labels if (pair := split_label(label))]
    joint = 2 * len(pairs) > len(labels)
    if joint and column == job and "op" not in frame.header.text(job).casefold():
        # Orders such as WO-1001 and WO-1002 are not steps of a job called WO.
        starts = {name: int(number) for name, number in sorted(pairs, key=lambda p: -int(p[1]))}
        joint = 1 < len(starts) < len(set(pairs)) and max(starts.values()) <= 10
    if joint:
        frame.roles[column] = JOINT
        name, number = pairs[0]
        frame.table.note(
            f"Labels were split into job and step, such as {quoted(name)} and {number}."
        )
    elif job is None and first in free and not all(map(is_number, frame.sample(first))):
        _assume(frame, first, "job")
    elif column == step and header_of(frame.header.text(step)).core == "task":
        _assume(frame, column, "job")


def _find_times(frame: Frame, free: list[int]) -> None:
    """Complete a long table's machine and duration, or find a wide table's machines."""
    numeric = [column for column in free if _holds_times(frame.sample(column))]
    missing = {role for role in ("machine", "duration") if role not in frame.roles}
    if not missing:
        return
    if MACHINE_TIMES not in frame.roles:
        worded = [column for column in free if column not in numeric]
        candidates = {"machine": worded, "duration": [c for c in numeric if frame.sample(c)]}
        if all(len(candidates[role]) == 1 for role in missing):
            for role in sorted(missing):
                _assume(frame, candidates[role][0], role)
            return
        if worded and not {"operation", JOINT}.intersection(frame.roles):
            return  # as likely a long table with headers that we do not know
        for role in {"machine", "duration"} - missing:
            column = frame.roles.index(role)
            if header_of(frame.header.text(column)).core in OPERATION_WORDS[role]:
                return
            if not _holds_times(frame.sample(column)):
                return
            numeric.append(column)  # a machine such as "Milling machine"
    if not _numbers_steps([frame.header.text(column) for column in numeric]):
        for column in numeric:
            frame.roles[column] = MACHINE_TIMES


def _assume(frame: Frame, column: int, role: str) -> None:
    frame.roles[column] = role
    frame.table.note(f"The column {quoted(frame.headers[column])} was taken to be the {role}.")


def _holds_times(texts: list[str]) -> bool:
    given = [text for text in texts if text not in NOT_ELIGIBLE and not text.startswith("#")]
    marked = bool(texts) and set(texts) <= {"x", "X"}
    return not marked and 2 * sum(bool(re.match(r"-?[.,]?\d", text)) for text in given) >= len(
        given
    )


def _numbers_steps(headers: list[str]) -> bool:
    """Whether these are "Op 1, Op 2" or "Machine 1, Time 1", and so not a column per machine."""
    stems = {re.sub(r" ?\d+$", "", header_of(text).core) for text in headers if text[-1].isdigit()}
    machine, duration, step = (
        stems.intersection(OPERATION_WORDS[role]) for role in ("machine", "duration", "operation")
    )
    return bool(step - {"stage", "process"} or (machine and duration))
