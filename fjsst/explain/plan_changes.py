"""Before and after: how two plans differ, even where the shop has changed between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fjsst.model import Instance, Placement, Schedule, placements
from fjsst.model.clock import span_text
from fjsst.model.differences import Change, longest_rising
from fjsst.model.jobs import operation_label
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.replanning import matched_rows
from fjsst.model.times import Time

_MOST_NAMED = 5  # in one line of the summary


class OperationChange(NamedTuple):
    """An operation that both plans have. `operation` is its number in the later one."""

    operation: int
    kind: Change
    before: Placement
    after: Placement


class JobEndChange(NamedTuple):
    """When a job that both plans have ends in each. `job` is its position in the later one."""

    job: int
    name: str
    before: Time
    after: Time
    due: Time | None

    @property
    def delay(self) -> Time:
        """Negative where it now ends sooner."""
        return round(self.after - self.before, MAX_DECIMALS)

    @property
    def becomes_late(self) -> bool:
        return self.due is not None and self.before <= self.due < self.after


@dataclass(frozen=True)
class PlanChanges:
    """What was added, removed and moved. `instance` is that of the later plan."""

    instance: Instance
    added_jobs: tuple[str, ...]
    removed_jobs: tuple[str, ...]
    added: tuple[int, ...]  # operations of the later plan
    removed: tuple[Placement, ...]  # as the earlier plan had them
    matched: tuple[OperationChange, ...]
    job_ends: tuple[JobEndChange, ...]

    @property
    def moved(self) -> list[OperationChange]:
        """The operations that changed machine or order, and were not merely shifted in time."""
        return [change for change in self.matched if change.kind in ("machine", "order")]

    @property
    def later(self) -> list[JobEndChange]:
        """The jobs that now end later, the most delayed first."""
        return sorted((end for end in self.job_ends if end.delay > 0), key=lambda end: -end.delay)

    @property
    def sooner(self) -> list[JobEndChange]:
        return sorted((end for end in self.job_ends if end.delay < 0), key=lambda end: end.delay)

    def summary(self) -> list[str]:
        """A line of plain text for each kind of change that there is."""
        instance, labels = self.instance, self.instance.labels
        new_jobs, old_jobs = set(self.added_jobs), set(self.removed_jobs)
        added = [v for v in self.added if instance.jobs[instance.job_of[v]].name not in new_jobs]
        removed = [row for row in self.removed if row.job not in old_jobs]
        lines = {
            "Added": [*self.added_jobs, *(labels[v] for v in added)],
            "Removed": [*self.removed_jobs, *(operation_label(*row[:2], "") for row in removed)],
            "Moved to another machine": [
                f"{labels[move.operation]} ({move.before.machine} to {move.after.machine})"
                for move in self.moved
                if move.kind == "machine"
            ],
            "Moved along its machine": [
                labels[move.operation] for move in self.moved if move.kind == "order"
            ],
            "Now ends later": list(map(self._end_text, self.later)),
            "Now ends sooner": list(map(self._end_text, self.sooner)),
        }
        found = [f"{title}: {_some(items)}" for title, items in lines.items() if items]
        return found or ["Nothing was added, removed or moved, and every job ends as before."]

    def _end_text(self, end: JobEndChange) -> str:
        delay = span_text(self.instance, round(abs(end.delay) * self.instance.scale))
        return f"{end.name} (by {delay}{', now late' if end.becomes_late else ''})"


def plan_changes(before: Schedule, after: Schedule) -> PlanChanges:
    """Compare two plans, matching operations by job name and step, and machines by name."""
    instance = after.instance
    old, new = matched_rows(before, instance), matched_rows(after, instance)
    kinds: dict[int, Change] = {}
    for earlier, sequence in zip(_earlier_sequences(old, instance), after.sequences, strict=True):
        rank = {operation: position for position, operation in enumerate(earlier)}
        stayed = [v for v in sequence if v in rank]
        shifts = [round(abs(new[v].start - old[v].start) * instance.scale) for v in stayed]
        kept = longest_rising([rank[v] for v in stayed], shifts)
        for at, v in enumerate(stayed):
            kinds[v] = "order" if at not in kept else "same" if new[v] == old[v] else "shifted"

    names, shared = {job.name for job in instance.jobs}, set(old.values())
    old_jobs = (job.name for job in before.instance.jobs)
    old_ends = dict(zip(old_jobs, map(before.instance.to_time, before.job_end_ticks), strict=True))
    ends = zip(instance.jobs, map(instance.to_time, after.job_end_ticks), strict=True)
    return PlanChanges(
        instance,
        added_jobs=tuple(job.name for job in instance.jobs if job.name not in old_ends),
        removed_jobs=tuple(name for name in old_ends if name not in names),
        added=tuple(v for v in range(instance.n_operations) if v not in old),
        removed=tuple(row for row in placements(before) if row not in shared),
        matched=tuple(
            OperationChange(v, kinds.get(v, "machine"), old[v], new[v]) for v in sorted(old)
        ),
        job_ends=tuple(
            JobEndChange(j, job.name, old_ends[job.name], end, job.due)
            for j, (job, end) in enumerate(ends)
            if job.name in old_ends
        ),
    )


def _earlier_sequences(rows: dict[int, Placement], instance: Instance) -> list[list[int]]:
    sequences: dict[str, list[int]] = {}
    for operation, row in rows.items():
        sequences.setdefault(row.machine, []).append(operation)
    return [sequences.get(name, []) for name in instance.machines]


def _some(items: Sequence[str]) -> str:
    rest = len(items) - _MOST_NAMED
    return "; ".join(items[:_MOST_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")
