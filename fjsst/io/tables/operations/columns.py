"""Decide what each column of a table of operations holds."""

import re
from collections.abc import Mapping
from operator import itemgetter

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import DASHES, Table, is_number
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import OPERATION_WORDS, OTHER_WORDS, header_of, known_words
from fjsst.io.tables.operations.steps import split_labels
from fjsst.model import LimitError
from fjsst.model.limits import MAX_OPERATIONS, MAX_OPTIONS, check_size

JOINT = "job and operation"
MACHINE_TIMES = "times on this machine"
TIME_UNIT = "time unit"
ROLES = (*OPERATION_WORDS, JOINT, MACHINE_TIMES, TIME_UNIT)

EMPTY_TIMES = ("", "-", "0", 0.0)  # the usual ones, which need no closer look
NOT_ELIGIBLE = DASHES | {
    *("", "x", "X", "n/a", "N/A", "n.a.", "NA", "inf", "Inf", "∞"),
    *("nan", "NaN", "None", "null", "NULL"),
}

_ALTERNATIVE = re.compile(r"\b(?:alt\w*|primary|main|first|second|third|backup|\d+)\b")
_CURE = "Rename the headers, or assign the columns after uploading the file in the app."


def find_columns(table: Table, choices: Mapping[str, str]) -> Frame:
    """The table with its likeliest roles, and then the caller's. `check_columns` judges them."""
    frame = Frame.find(table, OPERATION_WORDS)
    frame.join_second_header(OPERATION_WORDS)
    frame.choose(choices, ROLES, MACHINE_TIMES)
    free = [
        column
        for column, header in enumerate(frame.headers)
        if not frame.roles[column] and header not in choices
    ]
    if not {"machine", "duration"}.intersection(choices.values()):
        _find_alternatives(frame, choices)
    for column in filter(frame.holds_units, free):
        frame.roles[column] = TIME_UNIT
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
    paired = frame.roles.count("machine") == frame.roles.count("duration") > 1
    if paired and not roles & {"operation", JOINT}:
        raise frame.refusal(
            "A row has several machines and durations, which may be steps or a choice. Give each "
            "operation a row, and add a column 'Step' with numbers."
        )
    frame.check_roles(MACHINE_TIMES, *("machine", "duration") * paired)
    if not roles & {"job", JOINT}:
        raise frame.refusal(f"No column names the job. {found} {_CURE}")
    if MACHINE_TIMES in roles and roles & {"machine", "duration"}:
        raise frame.refusal("Give either a machine and a duration, or a column for each machine.")
    if "machine" in roles and "duration" not in roles and any(map(_is_start, texts)):
        raise frame.refusal(
            "This is a schedule: it has starts and no durations. Open the instance that it was "
            "made for, and import it on the Compare page or with fjsst plot."
        )
    if MACHINE_TIMES not in roles:
        for role in ("machine", "duration"):
            if role not in roles:
                raise frame.refusal(f"No column gives the {role}. {found} {_CURE}")


def check_table_size(frame: Frame) -> None:
    """A quick count, so that a table far too large is refused before it is read."""
    body, machines = frame.body, frame.roles.count(MACHINE_TIMES)
    keys = frame.columns("job", "operation", JOINT)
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


def _find_alternatives(frame: Frame, choices: Mapping[str, str]) -> None:
    """Pairs such as "Machine 1, Time 1, Machine 2, Time 2" or "Machine, Time, Alt machine"."""
    found: dict[str, dict[int, str]] = {"machine": {}, "duration": {}}
    for column, (header, text) in enumerate(zip(frame.headers, frame.header.texts, strict=True)):
        stem = _ALTERNATIVE.sub("", header_of(text).core).strip()
        for role, stems in found.items():
            if stem in OPERATION_WORDS[role] and header not in choices:
                stems[column] = stem
    machines, durations = found.values()
    alike = len(set(machines.values())) == len(set(durations.values())) == 1
    spelled = {frame.header.text(column) for column in machines}
    counted_off = len(spelled) == 1 or any(
        _ALTERNATIVE.search(" ".join(header_of(text).words)) for text in spelled
    )
    if len(machines) == len(durations) > 1 and alike and counted_off:
        for role, stems in found.items():
            for column in stems:
                frame.roles[column] = role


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
    pairs = list(split_labels(labels))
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
        frame.assume(first, "job")
    elif column == step and header_of(frame.header.text(step)).core == "task":
        frame.assume(column, "job")


def _find_times(frame: Frame, free: list[int]) -> None:
    """Complete a long table's machine and duration, or find a wide table's machines."""
    numeric = [column for column in free if _holds_times(frame.sample(column))]
    missing = {role for role in ("machine", "duration") if role not in frame.roles}
    if not missing:
        return
    if MACHINE_TIMES not in frame.roles:
        if "machine" in frame.roles and any(_is_start(frame.headers[c]) for c in numeric):
            return
        worded = [column for column in free if column not in numeric]
        candidates = {"machine": worded, "duration": [c for c in numeric if frame.sample(c)]}
        if all(len(candidates[role]) == 1 for role in missing):
            for role in sorted(missing):
                frame.assume(candidates[role][0], role)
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
    if not _numbers_steps([frame.header.text(column) for column in free + numeric]):
        for column in numeric:
            frame.roles[column] = MACHINE_TIMES


def _is_start(header: str) -> bool:
    return header_of(header).core in ("start", "start time", "begin")


def _holds_times(texts: list[str]) -> bool:
    given = [text for text in texts if text not in NOT_ELIGIBLE and not text.startswith("#")]
    marked = bool(texts) and set(texts) <= {"x", "X"}
    return not marked and 2 * sum(bool(re.match(r"\[?-?[.,]?\d", text)) for text in given) >= len(
        given
    )


def _numbers_steps(headers: list[str]) -> bool:
    """Whether these are "Op 1, Op 2" or "Machine 1, Time 1", and so not a column per machine."""
    stems = {re.sub(r" ?\d+$", "", header_of(text).core) for text in headers if text[-1].isdigit()}
    machine, duration, step = (
        stems.intersection(OPERATION_WORDS[role]) for role in ("machine", "duration", "operation")
    )
    return bool(step - {"stage", "process"} or (machine and duration))
