"""Which job, operation and machine each row of a schedule means, by name or by number."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import Table, TableRow, as_read, folded, is_number, text_of
from fjsst.io.tables.operations.steps import split_label
from fjsst.model import Instance
from fjsst.model.times import Time

_WORDS = {"job": "job|j", "machine": "machine|mach|m", "operation": "operation|step|task|op|o"}


class _Names:
    """Positions by name. A name that differs only in case or leading zeros is a second choice."""

    def __init__(self, named: Iterable[tuple[str, int]]) -> None:
        self._exact: dict[str, list[int]] = defaultdict(list)
        self._alike: dict[str, dict[str, None]] = defaultdict(dict)
        for name, position in named:
            self._exact[as_read(name)].append(position)
            self._alike[_loose(text_of(name))][as_read(name)] = None

    def find(self, text: str) -> list[int]:
        if text not in self._exact and len(alike := self._alike.get(_loose(text), {})) == 1:
            (text,) = alike
        return self._exact.get(text, [])


def positions(
    table: Table,
    rows: Sequence[TableRow],
    column: int,
    what: str,
    names: Sequence[str],
    fit: Callable[[list[int]], float] = lambda _: 0,
) -> list[int]:
    """A job or machine for each row. A column holds names or numbers, never a mixture.

    Where numbers may count from 0 or from 1, the better `fit` decides, and a tie goes to 1.
    """
    texts = _texts(table, rows, column, what)
    known = _Names((name, position) for position, name in enumerate(names))
    named = [known.find(text) for text in texts]
    if all(len(found) == 1 for found in named):
        return [found[0] for found in named]
    numbers = _numbers(texts, what)
    readings = {
        base: [number - base for number in numbers]
        for base in (1, 0)
        if numbers and base <= min(numbers) and max(numbers) < len(names) + base
    }
    if readings:
        base = max(readings, key=lambda base: fit(readings[base]))
        if base == 0 or len(readings) > 1 or not names[0].endswith("1"):
            table.note(
                f"{what.capitalize()}s were read as numbers from {base}: {base} is "
                f"{quoted(names[0])}."
            )
        return readings[base]
    at = next(at for at, found in enumerate(named) if len(found) != 1)
    if numbers and not any(named):
        at = numbers.index(max(numbers))
    raise table.refusal(
        rows[at],
        column,
        f"There is no {what} {quoted(texts[at])}. Write the names ({listed(names)}) or the numbers "
        f"1 to {len(names)} throughout, or open the instance that this schedule was made for.",
    )


def operations(
    table: Table,
    rows: Sequence[TableRow],
    column: int,
    instance: Instance,
    jobs: Sequence[int],
    starts: Sequence[Time],
) -> list[int]:
    """An operation for each row: by its step in the job, its name or label, or its number."""
    texts = _texts(table, rows, column, "operation")
    spans = [range(*instance.job_start[job : job + 2]) for job in range(instance.n_jobs)]
    numbers, labelled = _numbers(texts, "operation"), _steps_in_labels(texts, instance, jobs)
    # O21 is a label rather than the number 21, but 1.0 is a number.
    steps = (numbers or labelled) if is_number(texts[0]) else (labelled or numbers)
    known = [_Names(_operation_names(instance, span)) for span in spans]
    named = [known[job].find(text) for job, text in zip(jobs, texts, strict=True)]

    def counted_from(base: int, over_all: bool) -> list[int | None]:
        found = (
            (step - base + (0 if over_all else spans[job].start), job)
            for step, job in zip(steps, jobs, strict=True)
        )
        return [v if v in spans[job] else None for v, job in found]

    readings = {"": counted_from(1, False)} if steps else {}
    repeated = any(len(found) > 1 for found in named)
    by_time = "Operations of one job with the same name were taken in the order of their starts."
    readings[by_time if repeated else " "] = _in_time_order(named, starts)
    if steps:
        readings["Operations were read as steps from 0."] = counted_from(0, False)
        for base in (1, 0):
            note = f"Operations were read as numbered from {base}, through all jobs."
            readings[note] = counted_from(base, True)
    # The reading that explains most rows is the one whose faults are worth reporting.
    note, best = max(readings.items(), key=lambda reading: len(set(reading[1]) - {None}))
    if None in best:
        at = best.index(None)
        span, job = spans[jobs[at]], instance.jobs[jobs[at]]
        names = [instance.operations[v].name for v in span]
        by_name = f"its name ({listed(names)}) or " if all(names) else ""
        raise table.refusal(
            rows[at],
            column,
            f"The job {quoted(job.name)} has no operation {quoted(texts[at])}. Write {by_name}its "
            f"step, from 1 to {len(span)}, in the same way throughout.",
        )
    if note.strip():
        table.note(note)
    return [v for v in best if v is not None]


def _loose(text: str) -> str:
    return text.lstrip("0") or "0" if text.isdecimal() else folded(text)


def _texts(table: Table, rows: Sequence[TableRow], column: int, what: str) -> list[str]:
    """Merged cells give a name only once, at the head of its rows."""
    texts = [row.text(column) for row in rows]
    if all(texts):
        return texts
    given = [text for text in texts if text]
    if what == "operation" or not texts[0] or len(set(given)) < len(given):
        raise table.refusal(rows[texts.index("")], column, f"The {what} is missing. Fill it in.")
    table.note(f"An empty cell was taken to mean the {what} above it.")
    for at, text in enumerate(texts):
        texts[at] = text or texts[at - 1]
    return texts


def _numbers(texts: Sequence[str], what: str) -> list[int]:
    """The 3 in "3", "3.0", "M3" or "Machine 3"; empty unless every text has one."""
    pattern = re.compile(rf"(?:{_WORDS[what]})?[ _#.-]?(?<!^[.-])(\d{{1,9}})(?:[.,]0+)?", re.I)
    matches = [match for text in texts if (match := pattern.fullmatch(text))]
    return [int(match[1]) for match in matches] if len(matches) == len(texts) else []


def _steps_in_labels(texts: Sequence[str], instance: Instance, jobs: Sequence[int]) -> list[int]:
    """The 2 in "Flange.2" or "O3,2"; empty unless every label is of its row's job."""
    steps = []
    for text, job in zip(texts, jobs, strict=True):
        parts = split_label(text)
        spellings = (folded(instance.jobs[job].name), f"j{job + 1}", str(job + 1))
        if parts is None or folded(parts[0]) not in spellings:
            return []
        steps.append(int(parts[1]))
    return steps


def _operation_names(instance: Instance, span: range) -> Iterable[tuple[str, int]]:
    for v in span:
        yield instance.labels[v], v
        if name := instance.operations[v].name:
            yield name, v


def _in_time_order(named: Sequence[list[int]], starts: Sequence[Time]) -> list[int | None]:
    """Rows that share a name get its operations in turn; a row too many repeats the last."""
    found: list[int | None] = [None] * len(named)
    taken: dict[int, int] = defaultdict(int)
    for at in sorted(range(len(named)), key=starts.__getitem__):
        if choices := named[at]:
            found[at] = choices[min(taken[choices[0]], len(choices) - 1)]
            taken[choices[0]] += 1
    return found
