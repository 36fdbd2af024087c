"""What holds for a whole job: its release, due time and weight."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from fjsst.io.messages import listed, quoted
from fjsst.io.tables.cells import TableRow
from fjsst.io.tables.clock import EMPTY, TableClock
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.setups.labels import Labels
from fjsst.model import Instance, Job

JOB_FACTS = ("release", "due", "weight", "rank")


class JobFacts:
    """Collects the cells of each job. Where several rows give one fact, they must agree."""

    def __init__(self, clock: TableClock) -> None:
        self.clock = clock
        self._facts: dict[str, dict[str, Any]] = {role: {} for role in JOB_FACTS}

    def take(self, job: str, frame: Frame, row: TableRow, column: int) -> None:
        role, text = frame.roles[column], row.text(column)
        if text in EMPTY:
            return
        value: Any
        if role in ("weight", "rank"):
            value = frame.table.time(row, column, role)
        elif (
            role == "due" and self.clock.start is None and self.clock.is_dated(frame, column, text)
        ):
            # They have no bearing on the makespan, so they need not stop us.
            frame.table.note(DUE_DATES_LEFT_OUT)
            return
        else:
            value = self.clock.moment(frame, row, column, f"{role} time")
        if (first := self._facts[role].setdefault(job, value)) != value:
            raise frame.table.refusal(
                row,
                column,
                f"The {role} is {quoted(value)} here and {quoted(first)} in an earlier row of the "
                "same job. Make them agree, leave one empty, or ignore the column.",
            )

    def applied(self, jobs: Iterable[Job]) -> list[Job]:
        facts = {role: self._facts[role] for role in ("release", "due", "weight")}
        if ranks := self._facts["rank"]:  # the last rank weighs 1, as does a job without one
            last = max(ranks.values())
            facts["weight"] = {job: round(last + 1 - rank, 6) for job, rank in ranks.items()}
        return [
            replace(job, **{role: own[job.name] for role, own in facts.items() if job.name in own})
            for job in jobs
        ]


DUE_DATES_LEFT_OUT = (
    "The due dates were left out, as there is no start date. Give one with --start-date, under "
    "Assign columns in the app, or on a workbook's About sheet."
)


def with_job_table(instance: Instance, frame: Frame, clock: TableClock) -> Instance:
    """An instance from a text or JSON file, with the facts that a table gives of its jobs."""
    if "job" not in frame.roles or set(frame.roles) - {"", "job", *JOB_FACTS}:
        raise frame.refusal(
            "Beside an instance that is not a table, a table of jobs needs a column of the job, "
            "and can give only releases, due times and weights. Ignore the other columns."
        )
    facts, labels, named = JobFacts(clock), Labels(instance), frame.roles.index("job")
    base = 0 if any(row.text(named) in ("0", "J0") for row in frame.body) else 1
    for row in frame.body:
        if (job := labels.position("job", row.text(named), base)) is None:
            jobs = listed(labels.names["job"])
            cause = f"There is no job {quoted(row.text(named))}. The jobs are {jobs}."
            raise frame.table.refusal(row, named, cause)
        for column in frame.columns(*JOB_FACTS):
            facts.take(instance.jobs[job].name, frame, row, column)
    return instance.replace(jobs=facts.applied(instance.jobs))
