"""Jobs from the joined rows of a table of operations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from fjsst.io.messages import listed, quoted
from fjsst.io.reading import TableError
from fjsst.io.tables.cells import DASHES, NO, folded
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.operations.durations import MachineTime
from fjsst.io.tables.operations.job_facts import JOB_FACTS, JobFacts
from fjsst.io.tables.operations.join import Field, Join, Rows
from fjsst.io.tables.operations.machine_names import Machines
from fjsst.io.tables.operations.offers import OfferReader
from fjsst.io.tables.operations.steps import numbered_steps, step_label, step_number
from fjsst.io.tables.roles import JOINT, PARALLEL, ROUTES
from fjsst.model import Job, Operation
from fjsst.model.limits import check_size
from fjsst.model.times import Time, format_time

_NO_PREDECESSOR = EMPTY | {"0", "-1", "start", "START", "Start"}


@dataclass(slots=True)
class _Step:
    rows: Rows  # the first that give it
    durations: dict[int, Time] = field(default_factory=dict)
    setups: dict[int, Time] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)  # name, family, wait and locked


class JobReader:
    """Reads the operations of `main`. Its machines are positions in `machines`."""

    def __init__(
        self,
        main: Frame,
        others: Sequence[Frame],
        machines: Machines,
        clock: TableClock,
        settings: Mapping[str, str],
    ) -> None:
        self.main, self.table, self.machines = main, main.table, machines
        self.join = Join(main, others, settings.get("letter_case", ""))
        self.offers = OfferReader(self.join, machines, clock)
        self._facts = JobFacts(clock)
        self._jobs: dict[str, dict[str, _Step]] = {}
        self._options = self._operations = 0
        self._numbered = main.role not in (ROUTES, PARALLEL) and bool(
            {"operation", JOINT} & {*main.roles}
        )
        self._step_column = next(iter(main.columns("operation", JOINT)), None)
        classes = {"product": ("product", "routing"), "name": ("name", "operation")}
        families = classes.get(settings.get("setups_by", ""), ("family",))
        self._texts = {
            "name": self.join.fields("name")[:1],
            "family": [f for role in families for f in self.join.fields(role)][:1],
        }

    def read(self) -> list[Job]:
        job_facts, locks = self.join.fields(*JOB_FACTS), self.join.fields("locked")
        for rows, job, label in self.join.rows:
            offers = list(self.offers.read(rows, job))
            if self.main.role == ROUTES:
                steps = {str(number): times for number, times in enumerate(offers, 1)}
            else:
                label = "1" if self.main.role == PARALLEL else label
                steps = {label: [time for times in offers for time in times]}
            for own_label, times in (steps or {label: []}).items():
                step = self._step(rows, job, own_label)
                self._add_times(step, rows, times, job, own_label)
                for fact, fields in self._texts.items():
                    for source in fields:
                        _take(step, fact, source.text(rows) or None, source, rows)
                for source in locks:
                    locked = source.text(rows).casefold() not in NO
                    _take(
                        step,
                        "locked",
                        times[0].machines[0] if locked and times else None,
                        source,
                        rows,
                    )
            for source in job_facts:
                self._facts.take(job, source.frame, rows[source.position], source.column)
        self._check_labels()
        return self._facts.applied(self._finished(*item) for item in self._jobs.items())

    def _step(self, rows: Rows, job: str, label: str) -> _Step:
        steps = self._jobs.get(job) or self._jobs.setdefault(job, {})
        if (step := steps.get(label)) is None:
            self._operations += 1
            check_size(operations=self._operations)
            steps[label] = step = _Step(rows)
        elif step.rows[0] is rows[0]:
            pass
        elif self.main.role == ROUTES:
            cause = f"Job {quoted(job)} is in row {step.rows[0].number} too. Give each job one row."
            raise self.table.refusal(rows[0], None, cause)
        elif self.offers.by_header and self.main.role != PARALLEL:
            raise self.table.refusal(
                rows[0],
                None,
                f"Job {quoted(job)} has operation {quoted(label)} in row {step.rows[0].number} "
                "too. With a column per machine, an operation has one row: merge or renumber them.",
            )
        elif not (label[0].isdigit() or label[-1].isdigit()) and label != next(reversed(steps)):
            raise self.table.refusal(
                rows[0],
                self._step_column,
                f"Job {quoted(job)} comes back to {quoted(label)}: is it a new step, or another "
                "machine for the earlier one? Add a column 'Step' with numbers.",
            )
        return step

    def _add_times(
        self, step: _Step, rows: Rows, times: Sequence[MachineTime], job: str, label: str
    ) -> None:
        for source, machines, duration, setup, wait in times:
            for machine in machines:
                own = self.machines.at_speed(machine, duration)
                for what, known, time in (
                    ("durations", step.durations, own),
                    ("setups", step.setups, setup),
                ):
                    if (time or what == "durations") and known.setdefault(machine, time) != time:
                        raise source.refusal(
                            rows,
                            f"Operation {quoted(label)} of job {quoted(job)} has two {what} on "
                            f"{quoted(self.machines.names[machine])}: {known[machine]} and {time}. "
                            "Keep one.",
                        )
            if wait:
                _take(step, "wait", wait, source, rows)
            self._options += len(machines)
        check_size(options=self._options)

    def _check_labels(self) -> None:
        """Refuse a word among step numbers, and point out what may be slips."""
        steps = [item for job in self._jobs.values() for item in job.items()]
        worded = [(label, step) for label, step in steps if step_number(label) is None]
        if worded and 2 * len(worded) <= len(steps):
            label, step = worded[0]
            cause = f"The operation is {quoted(label)}, where the others are numbers. Number it."
            raise self.table.refusal(step.rows[0], self._step_column, cause)
        gapped = [
            name
            for name, job in self._jobs.items()
            if job.keys() != {str(n + 1) for n in range(len(job))}
        ]
        if 0 < 2 * len(gapped) <= len(self._jobs) and self._numbered:
            self.table.note(f"The steps of {listed(gapped)} skip a number. Is a row missing?")
        families = dict.fromkeys(step.facts.get("family", "") for _, step in steps)
        last = {folded(name): name for name in families}
        if twin := next((name for name in families if last[folded(name)] != name), None):
            both = f"{quoted(twin)} and {quoted(last[folded(twin)])}"
            self.table.note(f"The families {both} look alike, but were kept apart.")

    def _finished(self, name: str, steps: dict[str, _Step]) -> Job:
        names = self._names_in_order(steps)
        for source in self.join.fields("predecessor"):
            self._check_chain(source, name, {label: steps[label] for label in names})
        given = [step.facts["family"] for step in steps.values() if "family" in step.facts]
        inherited = given[0] if len(given) == 1 < len(steps) else ""
        if inherited:
            self.table.note("A family given for only one operation was used for its whole job.")
        operations = []
        for label, fallback in names.items():
            step = steps[label]
            if not step.durations:
                raise self.table.refusal(
                    step.rows[0], None, "No machine is eligible. Give one a duration."
                )
            facts = {"name": fallback, "family": inherited, **step.facts}
            facts["family"] = "" if facts["family"] in DASHES else facts["family"]
            operations.append(Operation(step.durations, setups=step.setups, **facts))
        return Job(operations, name)

    def _names_in_order(self, steps: dict[str, _Step]) -> dict[str, str]:
        """Steps such as 10 and 20 keep their numbers as names; 1 and 2 need none."""
        if not self._numbered:
            if len(steps) > 1 and self.main.role != ROUTES:
                self.table.note("No column numbers the operations: each row is one, in row order.")
            return dict.fromkeys(steps, "")
        if (numbers := numbered_steps(steps)) is None:
            self.table.note("The operations have no numbers, so they follow the row order.")
            return {label: label for label in steps}
        labels = sorted(numbers, key=lambda label: numbers[label][0])
        for before, label in pairwise(labels):
            if numbers[before][0] == numbers[label][0]:
                cause = f"{quoted(label)} and {quoted(before)} have the same number. Renumber one."
                raise self.table.refusal(steps[label].rows[0], self._step_column, cause)
        plain = all(numbers[label][0] == step for step, label in enumerate(labels, start=1))
        return {
            label: numbers[label][1] or ("" if plain else format_time(numbers[label][0]))
            for label in labels
        }

    def _check_chain(self, source: Field, job: str, steps: dict[str, _Step]) -> None:
        """Predecessors are not read, so they must say no more than the order of the steps does."""
        naming = self.join.fields("operation", JOINT, "name", "key", "")
        expected = set(_NO_PREDECESSOR)
        for label, step in steps.items():
            text = source.text(step.rows).strip("[](){}'\" ")
            if text not in expected and step_label(text) not in expected:
                question = source.frame.question(
                    f"The predecessor {quoted(text)} is not the step before this one in job "
                    f"{quoted(job)}. In fjsst, each job is a chain of its own steps.",
                    source.frame.answer("Plan chains all the same", {source.column: ""}),
                    column=source.column,
                    row=step.rows[source.position],
                )
                raise TableError(questions=[question])
            expected = {label, *(other.text(step.rows) for other in naming)} - {""}


def _take(step: _Step, fact: str, value: object, source: Field, rows: Rows) -> None:
    """Keep a value that holds for a whole operation, whose other rows must agree."""
    if value is not None and (first := step.facts.setdefault(fact, value)) != value:
        raise source.refusal(
            rows,
            f"The {fact} is {quoted(value)} here and {quoted(first)} in an earlier row of the "
            "same operation. Make them agree, or leave one empty.",
        )
