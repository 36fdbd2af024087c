"""Jobs from a table of operations, long (a row per machine) or wide (a column per machine)."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from fjsst.io.frame import Frame
from fjsst.io.machine_names import Machines
from fjsst.io.messages import listed, quoted
from fjsst.io.operation_columns import EMPTY_TIMES, JOINT, MACHINE_TIMES, NOT_ELIGIBLE
from fjsst.io.steps import numbered_steps, split_label, step_number
from fjsst.io.tables import DASHES, Cell, Row, folded, text_of
from fjsst.model import Instance, Job, Operation
from fjsst.model.clock import unit_seconds
from fjsst.model.limits import MAX_DECIMALS, check_size
from fjsst.model.times import Time, format_time

_DATE = re.compile(r"\d{1,4}([./-])\w{1,3}\1\d{2,4}\b.*")


class About(NamedTuple):
    """What a workbook says of its instance as a whole."""

    name: str = ""
    time_unit: str = ""
    start_date: datetime | None = None


@dataclass(slots=True)
class _Step:
    row: Row
    durations: dict[int, Time] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)  # name and family


@dataclass(slots=True)
class _Job:
    steps: dict[str, _Step] = field(default_factory=dict)
    facts: dict[str, Time] = field(default_factory=dict)  # release and due


def parse(frame: Frame, machines: Machines, about: About) -> tuple[Instance, str]:
    """The instance and the name of its layout."""
    reader = _Reader(frame, machines, about)
    instance = reader.instance()
    frame.note_unused()
    return instance, "a column per machine" if reader.wide else "a row per eligible machine"


class _Reader:
    def __init__(self, frame: Frame, machines: Machines, about: About) -> None:
        self.frame, self.table, self.machines = frame, frame.table, machines
        self.columns = {role: column for column, role in enumerate(frame.roles)}
        self.wide = MACHINE_TIMES in self.columns
        timed = [c for c, role in enumerate(frame.roles) if role in ("duration", MACHINE_TIMES)]
        unit = about.time_unit or next(filter(None, (frame.units[c] for c in timed)), "")
        self.about = about._replace(time_unit=unit)
        self.factors = {column: frame.factor(column, unit) for column in timed}
        self.jobs: dict[str, _Job] = {}
        self.options = 0
        self.ids: dict[int, list[int]] = {}  # a wide table's machines, by column

    def instance(self) -> Instance:
        if self.wide:
            self._find_machine_columns()
        self._drop_calendar_dues()
        for row, name, label in self._labelled_rows():
            self._read(row, name, label)
        self._check_labels()
        order = self.machines.order()
        positions = {machine: position for position, machine in enumerate(order)}
        jobs = [self._finished(name, job, positions) for name, job in self.jobs.items()]
        return Instance(jobs, [self.machines.names[m] for m in order], **self.about._asdict())

    def _find_machine_columns(self) -> None:
        frame, seen = self.frame, set()
        for column in self.factors:
            text = frame.header.text(column)
            name = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text) if frame.units[column] else text
            if not name or folded(name) in seen:
                cause = "This machine needs a header of its own. Name or rename it."
                raise self.table.refusal(frame.header, column, cause)
            seen.add(folded(name))
            named = frame.header.holding(column, name)
            self.ids[column] = self.machines.find(self.table, named, column, whole=True)
        self.table.note(
            f"These columns were read as machines: {listed(map(frame.header.text, self.ids))}. "
            "An empty cell, a dash or 0 means not eligible."
        )

    def _drop_calendar_dues(self) -> None:
        """Due times are only reported on, so dates that cannot be converted need not stop us."""
        column = self.columns.get("due")
        dates = [] if column is None else list(filter(_DATE.fullmatch, self.frame.sample(column)))
        if column is not None and dates and self._since_start(dates[0]) is None:
            self.frame.roles[self.columns.pop("due")] = ""
            self.table.note(
                "The due dates were left out. To use them, give them as times from the start, or "
                "as YYYY-MM-DD in a workbook whose About sheet has a start date and a time unit."
            )

    def _labelled_rows(self) -> Iterator[tuple[Row, str, str]]:
        joint, job, step = map(self.columns.get, (JOINT, "job", "operation"))
        name = label = ""
        for position, row in enumerate(self.frame.body):
            if joint is not None and row.text(joint):
                if (pair := split_label(row.text(joint))) is None:
                    cause = (
                        f"{quoted(row.text(joint))} is not a job and a step. Write it like J1.2."
                    )
                    raise self.table.refusal(row, joint, cause)
                name, label = pair
            else:
                own_name, own_label = row.text(job), row.text(step)
                if joint is None and step is None:
                    own_label = str(position)
                if not own_name and not name:
                    raise self.table.refusal(row, job, "The job is missing. Name it.")
                if not own_label and (own_name or self.wide):
                    raise self.table.refusal(row, step, "The operation is missing. Number it.")
                if not own_name:
                    self.table.note("Rows without a job were taken to continue the job above.")
                name, label = own_name or name, own_label or label
            number = step_number(label)
            yield row, name, label if number is None else format_time(number)

    def _read(self, row: Row, name: str, label: str) -> None:
        job = self.jobs.get(name) or self.jobs.setdefault(name, _Job())
        step = job.steps.get(label) or job.steps.setdefault(label, _Step(row))
        if (
            not label[-1].isdigit()
            and not label[0].isdigit()
            and label != next(reversed(job.steps))
        ):
            raise self.table.refusal(
                row,
                self.columns["operation"],
                f"Job {quoted(name)} comes back to {quoted(label)}: is it a new step, or another "
                "machine for the earlier one? Add a column 'Step' with numbers.",
            )
        if self.wide and step.row is not row:
            raise self.table.refusal(
                row,
                None,
                f"Job {quoted(name)} has operation {quoted(label)} in row {step.row.number} too. "
                "With a column per machine, an operation has one row: merge or renumber them.",
            )
        for column, machines, time in self._wide_times(row) if self.wide else self._times(row):
            for machine in machines:
                if step.durations.setdefault(machine, time) != time:
                    raise self.table.refusal(
                        row,
                        column,
                        f"Operation {quoted(label)} of job {quoted(name)} has two durations on "
                        f"{quoted(self.machines.names[machine])}: {step.durations[machine]} and "
                        f"{time}. Keep one.",
                    )
            self.options += len(machines)
        check_size(options=self.options)
        if not step.durations:
            raise self.table.refusal(row, None, "No machine is eligible. Give one a duration.")
        for role in ("name", "family"):
            if text := row.text(self.columns.get(role)):
                self._agree(row, role, step.facts.setdefault(role, text), text, "operation")
        for role in ("release", "due"):
            if (when := self._job_time(row, role)) is not None:
                self._agree(row, role, job.facts.setdefault(role, when), when, "job")

    def _times(self, row: Row) -> Iterator[tuple[int, list[int], Time]]:
        machines = self.machines.find(self.table, row, self.columns["machine"])
        column = self.columns["duration"]
        factor = self.factors[column]
        parts = re.split(r"[;|/]|, ", row.text(column)) if len(machines) > 1 else []
        if len(parts) == len(machines):
            self.table.note("Durations listed in one cell were paired with its machines in order.")
            for machine, part in zip(machines, parts, strict=True):
                alone = row.holding(column, part)
                yield column, [machine], self.table.time(alone, column, "duration", factor)
        else:
            yield column, machines, self.table.time(row, column, "duration", factor)

    def _wide_times(self, row: Row) -> Iterator[tuple[int, list[int], Time]]:
        for column in [c for c, cell in enumerate(row.cells) if cell not in EMPTY_TIMES]:
            if column in self.ids and row.text(column) not in NOT_ELIGIBLE:
                time = self.table.time(row, column, "duration", self.factors[column])
                if time:
                    yield column, self.ids[column], time

    def _job_time(self, row: Row, role: str) -> Time | None:
        column = self.columns.get(role)
        if column is None or not (text := row.text(column)) or text in DASHES:
            return None
        if not _DATE.fullmatch(text):
            factor = self.frame.factor(column, self.about.time_unit)
            return self.table.time(row, column, f"{role} time", factor)
        if (time := self._since_start(row.cell(column))) is None:
            raise self.table.refusal(
                row,
                column,
                f"The {role} time {quoted(text)} is a date. Give it as a time from the start, or "
                "as YYYY-MM-DD in a workbook whose About sheet has a start date and a time unit.",
            )
        self.table.note("Dates were converted to times from the start date; earlier ones to 0.")
        return time

    def _since_start(self, cell: Cell) -> float | None:
        start, unit = self.about.start_date, unit_seconds(self.about.time_unit)
        if start is None or not unit or (moment := as_moment(cell)) is None:
            return None
        seconds = (moment.replace(tzinfo=None) - start.replace(tzinfo=None)).total_seconds()
        return max(round(seconds / unit, MAX_DECIMALS), 0)

    def _agree(self, row: Row, role: str, first: object, value: object, owner: str) -> None:
        if first != value:
            raise self.table.refusal(
                row,
                self.columns[role],
                f"The {role} is {quoted(value)} here and {quoted(first)} in an earlier row of the "
                f"same {owner}. Make them agree, or leave one empty.",
            )

    def _check_labels(self) -> None:
        """Refuse a word among step numbers, and point out names that may be slips."""
        steps = [item for job in self.jobs.values() for item in job.steps.items()]
        worded = [(label, step) for label, step in steps if step_number(label) is None]
        if worded and 2 * len(worded) <= len(steps):
            label, step = worded[0]
            cause = f"The operation is {quoted(label)}, where the others are numbers. Number it."
            raise self.table.refusal(step.row, self.columns["operation"], cause)
        gapped = [name for name, job in self.jobs.items() if _has_gap(job)]
        if 0 < 2 * len(gapped) <= len(self.jobs) and "operation" in self.columns:
            self.table.note(f"The steps of {listed(gapped)} skip a number. Is a row missing?")
        families = dict.fromkeys(step.facts.get("family", "") for _, step in steps)
        for what, names in (("jobs", self.jobs), ("families", families)):
            last = {folded(name): name for name in names}
            if twin := next((name for name in names if last[folded(name)] != name), None):
                both = f"{quoted(twin)} and {quoted(last[folded(twin)])}"
                self.table.note(f"The {what} {both} look alike, but were kept apart.")

    def _finished(self, name: str, job: _Job, positions: dict[int, int]) -> Job:
        labels = list(job.steps)
        if not self.columns.keys() & {JOINT, "operation"}:
            self.table.note("No column numbers the operations: each row is one, in row order.")
            names = dict.fromkeys(labels, "")
        elif (numbers := numbered_steps(labels)) is None:
            self.table.note("The operations have no numbers, so they follow the row order.")
            names = {label: label for label in labels}
        else:
            names = self._names_in_order(job, numbers)
        given = [step.facts["family"] for step in job.steps.values() if "family" in step.facts]
        inherited = given[0] if len(given) == 1 < len(labels) else ""
        if inherited:
            self.table.note("A family given for only one operation was used for its whole job.")
        operations = []
        for label, fallback in names.items():
            step = job.steps[label]
            family = step.facts.get("family", inherited)
            durations = {positions[machine]: time for machine, time in step.durations.items()}
            own_name = step.facts.get("name", fallback)
            operations.append(Operation(durations, own_name, "" if family in DASHES else family))
        return Job(operations, name, job.facts.get("release", 0), job.facts.get("due"))

    def _names_in_order(self, job: _Job, numbers: dict[str, tuple[float, str]]) -> dict[str, str]:
        """Steps such as 10 and 20 keep their numbers as names; 1 and 2 need none."""
        labels = sorted(numbers, key=lambda label: numbers[label][0])
        for before, label in pairwise(labels):
            if numbers[before][0] == numbers[label][0]:
                cause = f"{quoted(label)} and {quoted(before)} have the same number. Renumber one."
                raise self.table.refusal(job.steps[label].row, self.columns["operation"], cause)
        plain = all(numbers[label][0] == step for step, label in enumerate(labels, start=1))
        return {
            label: numbers[label][1] or ("" if plain else format_time(numbers[label][0]))
            for label in labels
        }


def _has_gap(job: _Job) -> bool:
    return job.steps.keys() != {str(step + 1) for step in range(len(job.steps))}


def as_moment(cell: Cell) -> datetime | None:
    """A date cell, or text in ISO form. Other spellings do not say which number is the day."""
    with suppress(ValueError):
        return datetime.fromisoformat(cell.isoformat() if isinstance(cell, date) else text_of(cell))
    return None
