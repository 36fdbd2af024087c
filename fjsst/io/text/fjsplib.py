"""FJSPLIB text, with or without a setup matrix per machine after the jobs."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsst.io.messages import counted, located
from fjsst.io.text.number_lines import Line, machine_base
from fjsst.model import InputError, Instance, Job, LimitError, Operation, Setups
from fjsst.model.limits import (
    MAX_SETUP_CELLS,
    MAX_TOTAL_TICKS,
    check_count,
    check_size,
)
from fjsst.model.setups import SetupKind
from fjsst.model.times import Time, format_time

LAYOUT = "FJSPLIB text"

_Route = list[dict[int, Time]]


def parse(
    lines: Sequence[Line], jobs: int, machines: int, notes: list[str], standard: bool = False
) -> Instance:
    """Read the lines after the header, which is `standard` if it has three numbers."""
    _check_stated_size(lines[:jobs], machines)
    numbers = _Numbers(lines)
    try:
        routes = [numbers.route(job) for job in range(1, jobs + 1)]
        setups = _setups(numbers.rest(), jobs, sum(map(len, routes)), machines, notes)
        base = machine_base(numbers.machines, machines, notes, standard)
    except LimitError:
        raise
    except InputError:
        _blame_line(lines[:jobs])
        raise
    if numbers.shared_lines:
        _blame_line(lines[:jobs])
        notes.append("Jobs do not start on lines of their own; the numbers were read in order.")
    operations = (
        [Operation({m - base: time for m, time in step.items()}) for step in route]
        for route in routes
    )
    return Instance([Job(route) for route in operations], machines, setups)


def dumps(instance: Instance) -> str:
    """The instance as text, without what `losses` lists."""
    check(instance)
    flexibility = format_time(round(instance.flexibility, 2))
    lines = [f"{instance.n_jobs} {instance.n_machines} {flexibility}"]
    for job in instance.jobs:
        steps = (
            f"{len(operation.durations)} "
            + " ".join(f"{m + 1} {format_time(time)}" for m, time in operation.durations.items())
            for operation in job.operations
        )
        lines.append(f"{len(job.operations)} {' '.join(steps)}")
    if instance.setups:
        classes = _written_classes(instance)
        spell = format_time if instance.setups.between.dtype.kind == "f" else str
        matrices = [
            "\n".join(" ".join(map(spell, row)) for row in table[np.ix_(classes, classes)].tolist())
            for table in instance.setups.between
        ]
        lines += ["\n" + matrices[m % len(matrices)] for m in range(instance.n_machines)]
    return "\n".join(lines) + "\n"


def check(instance: Instance) -> None:
    """Refuse an instance whose text would describe another shop, or would not open again."""
    if rules := [feature for feature in instance.extensions if feature != "weights"]:
        raise InputError(f"FJSPLIB text cannot hold {', '.join(rules)}. Use JSON or a workbook.")
    # The text repeats shared and family setups.
    values = instance.n_machines * len(_written_classes(instance)) ** 2 if instance.setups else 0
    if values > MAX_SETUP_CELLS:
        raise LimitError(
            f"FJSPLIB text needs a full matrix per machine: {values:,} setup values, more than the "
            f"limit of {MAX_SETUP_CELLS:,}. Use JSON or a workbook."
        )


def losses(instance: Instance) -> list[str]:
    """What the instance has and this format cannot hold."""
    setups = instance.setups
    named = (
        any(job.name != f"J{j + 1}" for j, job in enumerate(instance.jobs))
        or any(name != f"M{m + 1}" for m, name in enumerate(instance.machines))
        or any(operation.name for operation in instance.operations)
    )
    present = {
        "initial setups": setups and setups.initial.any(),
        "teardowns": setups and setups.teardown.any(),
        "release times": instance.release_ticks.any(),
        "due times": any(job.due is not None for job in instance.jobs),
        "weights": "weights" in instance.extensions,
        "names": named,
        "families": any(operation.family for operation in instance.operations),
        "the time unit": instance.time_unit,
        "the start date": instance.start_date,
    }
    return [what for what, has in present.items() if has]


class _Numbers:
    """The numbers of some lines, taken in order."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.machines: dict[int, Line] = {}
        self.shared_lines = False
        self._lines = iter(lines)
        self._line = lines[0]
        self._values: list[Time] = []
        self._taken = self._operations = self._options = 0

    @property
    def left_on_line(self) -> int:
        return len(self._values) - self._taken

    def route(self, job: int) -> _Route:
        self.shared_lines |= self.left_on_line > 0
        steps = self._whole(job, "number of operations")
        if not steps:
            raise self._line.refusal(f"Job {job} has no operations. Remove it, and count again.")
        self._operations += steps
        with located(f"line {self._line.number}"):
            check_size(operations=self._operations, options=self._options)
        return [self._step(job, step) for step in range(1, steps + 1)]

    def rest(self) -> list[Line]:
        unread = " ".join(map(format_time, self._values[self._taken :]))
        self.shared_lines |= bool(unread)
        return [*([Line(self._line.number, unread)] if unread else []), *self._lines]

    def _step(self, job: int, step: int) -> dict[int, Time]:
        durations: dict[int, Time] = {}
        for _ in range(self._whole(job, "number of machines")):
            machine, duration = self._whole(job, "machine"), self._next(job)
            if durations.setdefault(machine, duration) != duration:
                raise self._line.refusal(
                    f"Operation {step} of job {job} has two durations on machine {machine}. "
                    "Keep one, or look for a missing number before it."
                )
            self.machines.setdefault(machine, self._line)
        if not durations:
            raise self._line.refusal(
                f"Operation {step} of job {job} has no eligible machine. Give it at least one."
            )
        self._options += len(durations)
        return durations

    def _whole(self, job: int, what: str) -> int:
        value = self._next(job)
        if not isinstance(value, int):
            raise self._line.refusal(
                f"Job {job} has {value} where a {what} belongs. Look for a missing or an extra "
                "number before it."
            )
        return value

    def _next(self, job: int) -> Time:
        if self._taken == len(self._values):
            line = next(self._lines, None)
            if line is None:
                raise self._line.refusal(
                    f"The numbers end before job {job} is complete. Add what is missing, or "
                    "correct the counts."
                )
            self._line, self._values, self._taken = line, line.values(), 0
        self._taken += 1
        return self._values[self._taken - 1]


def _check_stated_size(lines: Sequence[Line], machines: int) -> None:
    """Refuse a file with a job to a line from its first numbers, before the rest is parsed."""
    operations = options = 0
    for line in lines:
        first = line.text.split(maxsplit=1)[0]
        words = line.text.count(" ") + line.text.count("\t") + 1
        steps = int(first) if first.isascii() and first.isdigit() and len(first) < 10 else 0
        if not 3 * steps < words or "  " in line.text or words > steps * (2 * machines + 1) + 1:
            return
        operations, options = operations + steps, options + (words - 1 - steps) // 2
    check_size(operations=operations, options=options)


def _blame_line(lines: Sequence[Line]) -> None:
    """Where jobs have a line each, refuse the first line that is not exactly one job.

    Read in order, a missing number would be noticed only lines later, or never.
    """
    errors = []
    for job, line in enumerate(lines, start=1):
        numbers = _Numbers([line])
        try:
            numbers.route(job)
        except InputError as error:
            errors.append(error)
        else:
            if numbers.left_on_line:
                extra = counted(numbers.left_on_line, "number")
                errors.append(line.refusal(f"Job {job} has {extra} too many. Check its counts."))
    if errors and 2 * len(errors) <= len(lines):
        raise errors[0] from None


def _setups(
    lines: list[Line], jobs: int, operations: int, machines: int, notes: list[str]
) -> Setups | None:
    if not lines:
        return None
    count = sum(map(_count_words, _batches(lines)))
    check_count(count, MAX_SETUP_CELLS, "setup values")
    kinds: tuple[tuple[SetupKind, int], ...] = (("job", jobs), ("operation", operations))
    for by, classes in kinds:
        if count == machines * classes**2:
            if (width := _count_words(lines[:1])) != classes:
                _check_no_further_jobs(lines, jobs)
                notes.append(
                    f"By their count, the numbers from line {lines[0].number} are a {classes} by "
                    f"{classes} setup matrix per machine, though that line has {width:,}."
                )
            values = np.concatenate([_array(batch) for batch in _batches(lines)])
            tables = values.reshape(machines, classes, classes)
            return Setups(tables[:1] if (tables == tables[0]).all() else tables, by=by)
    raise lines[0].refusal(
        f"The {counted(jobs, 'job')} of the header are followed by {counted(count, 'number')}, "
        f"but a setup matrix per machine has {machines * jobs**2:,} in all over jobs, or "
        f"{machines * operations**2:,} over operations. Correct the matrices or the header, "
        "or give setups in a second file."
    )


def _check_no_further_jobs(lines: list[Line], jobs: int) -> None:
    """Jobs that the header leaves out may happen to have as many numbers as setups would."""
    for line in lines:
        numbers = _Numbers([line])
        try:
            numbers.route(jobs + 1)
        except InputError:
            return
        if numbers.left_on_line:
            return
    raise lines[0].refusal(
        f"This looks like one more job than the {jobs} of the header. Correct the header; if these "
        "are setups, give each row of a matrix a line."
    )


def _batches(lines: list[Line]) -> Iterator[list[Line]]:
    remaining = iter(lines)
    while batch := list(islice(remaining, 1_000)):
        yield batch


def _joined(lines: list[Line]) -> Line:
    return Line(lines[0].number, " ".join(line.text for line in lines))


def _count_words(lines: list[Line]) -> int:
    joined = _joined(lines)
    if not joined.is_plain:
        return len(joined.text.split())
    digits = np.frombuffer(joined.text.encode(), dtype=np.uint8) > ord(" ")
    return 1 + int(np.count_nonzero(digits[1:] > digits[:-1]))


def _array(lines: list[Line]) -> NDArray[Any]:
    if (joined := _joined(lines)).is_plain:
        values = np.fromstring(joined.text, sep=" ")
        if values.max() <= MAX_TOTAL_TICKS:
            return values.astype(np.int64)
    return np.array([value for line in lines for value in line.values()])


def _written_classes(instance: Instance) -> NDArray[np.int64]:
    """The setup class of each job where a job has only one, else of each operation."""
    of_jobs = instance.setup_class[instance.job_start[:-1]]
    by_job = np.array_equal(of_jobs[instance.job_of], instance.setup_class)
    return of_jobs if by_job else instance.setup_class
