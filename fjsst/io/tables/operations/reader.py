"""Jobs from a table of operations, long (a row per machine) or wide (a column per machine)."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import DASHES, Row, folded
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.operations.columns import JOINT
from fjsst.io.tables.operations.durations import Durations
from fjsst.io.tables.operations.job_times import About, drop_calendar_dues, job_time
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.operations.row_labels import check_one_job_each, labelled_rows
from fjsst.io.tables.operations.steps import numbered_steps, step_number
from fjsst.model import Instance, Job, Operation
from fjsst.model.limits import check_size
from fjsst.model.times import Time, format_time

JOB_FACTS = ("release", "due", "family")


@dataclass(slots=True)
class _Step:
    row: Row
    durations: dict[int, Time] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)  # name and family


@dataclass(slots=True)
class _Job:
    steps: dict[str, _Step] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)  # by the roles in JOB_FACTS


def parse(
    frame: Frame, machines: Machines, about: About, jobs: Frame | None
) -> tuple[Instance, str]:
    """The instance and the name of its layout. `jobs` is a sheet with a row for each job."""
    reader = _Reader(frame, machines, about)
    reader.read_operations()
    if jobs:
        reader.read_jobs(jobs)
    instance = reader.instance()
    frame.note_unused()
    return instance, "a column per machine" if reader.wide else "a row per eligible machine"


class _Reader:
    def __init__(self, frame: Frame, machines: Machines, about: About) -> None:
        self.frame, self.table, self.machines = frame, frame.table, machines
        self.durations = Durations(frame, machines, about.time_unit)
        self.wide = self.durations.wide
        self.about = about._replace(time_unit=self.durations.unit)
        drop_calendar_dues(frame, self.about)
        self.columns = {role: column for column, role in enumerate(frame.roles)}
        self.jobs: dict[str, _Job] = {}
        self.options = 0

    def read_operations(self) -> None:
        worded, timed = self.frame.columns("name", "family"), self.frame.columns("release", "due")
        rows = list(labelled_rows(self.frame))
        check_one_job_each(self.frame, rows)
        for row, name, label in rows:
            job = self.jobs.get(name) or self.jobs.setdefault(name, _Job())
            step = self._read(row, job, name, label)
            for column in worded:
                self._take(self.frame, row, column, step.facts, "operation")
            for column in timed:
                self._take(self.frame, row, column, job.facts, "job")
        self._check_labels()
        self.machines.check_no_lists()

    def read_jobs(self, frame: Frame) -> None:
        frame.trim()
        drop_calendar_dues(frame, self.about)
        named, columns = frame.column("job"), frame.columns(*JOB_FACTS)
        for row in frame.body:
            if (job := self.jobs.get(row.text(named))) is None:
                raise frame.table.refusal(
                    row,
                    named,
                    f"The job {quoted(row.text(named))} has no operations. Correct its name "
                    f"({listed(self.jobs)}), or remove the row.",
                )
            for column in columns:
                self._take(frame, row, column, job.facts, "job")
        frame.note_unused()

    def instance(self) -> Instance:
        order = self.machines.order()
        positions = {machine: position for position, machine in enumerate(order)}
        jobs = [self._finished(name, job, positions) for name, job in self.jobs.items()]
        return Instance(jobs, [self.machines.names[m] for m in order], **self.about._asdict())

    def _read(self, row: Row, job: _Job, name: str, label: str) -> _Step:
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
        for column, machines, time in self.durations.options(row):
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
        return step

    def _take(self, frame: Frame, row: Row, column: int, facts: dict[str, Any], owner: str) -> None:
        """Keep a cell that holds for a whole operation or job, whose other rows must agree."""
        role = frame.roles[column]
        timed = role in ("release", "due")
        value = job_time(frame, row, column, self.about) if timed else row.text(column) or None
        if value is not None and (first := facts.setdefault(role, value)) != value:
            raise frame.table.refusal(
                row,
                column,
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
            if self.wide and len(self.jobs) == len(self.frame.body):
                self.table.note(
                    "Each job is one operation, on one of the machines. If it visits them all, as "
                    "in a flow shop, give each visit a row."
                )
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
            family = step.facts.get("family", job.facts.get("family", inherited))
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
