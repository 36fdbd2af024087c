"""One schedule set against another, which may be of another version of the shop."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.plan_changes import PlanChanges, plan_changes
from fjsst.model import Instance
from fjsst.model.differences import Change, changes

ChangeKind = Change | Literal["added", "removed"]


def counterparts(instance: Instance, other: Instance) -> dict[int, int]:
    """The number in `other` of each operation that it shares, by job name and step."""
    routes = {job.name: range(*other.job_start[j : j + 2]) for j, job in enumerate(other.jobs)}
    return {
        ours: theirs
        for j, job in enumerate(instance.jobs)
        for ours, theirs in zip(
            range(*instance.job_start[j : j + 2]), routes.get(job.name, ()), strict=False
        )
    }


@dataclass(frozen=True)
class Pairing:
    before: NamedSchedule
    after: NamedSchedule

    @property
    def spans_versions(self) -> bool:
        return self.before.schedule.instance != self.after.schedule.instance

    @cached_property
    def plan_changes(self) -> PlanChanges:
        return plan_changes(self.before.schedule, self.after.schedule)

    @cached_property
    def in_after(self) -> list[ChangeKind]:
        """What became of each operation of the later schedule."""
        if not self.spans_versions:
            return list(changes(self.before.schedule, self.after.schedule))
        kinds = {change.operation: change.kind for change in self.plan_changes.matched}
        return [kinds.get(v, "added") for v in range(self.after.schedule.instance.n_operations)]

    @cached_property
    def in_before(self) -> list[ChangeKind]:
        """The same for each operation of the earlier one."""
        instance = self.before.schedule.instance
        later = counterparts(instance, self.after.schedule.instance)
        return [
            self.in_after[later[v]] if v in later else "removed"
            for v in range(instance.n_operations)
        ]

    def count(self, kind: ChangeKind) -> int:
        return (self.in_before if kind == "removed" else self.in_after).count(kind)
