"""The schedule being edited, with the changes that led to it and those that were undone."""

from dataclasses import dataclass

from fjsst.explain.cycles import why_refused
from fjsst.explain.editing import Place, Reordering, moved, place_at
from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.ordering import two_opt
from fjsst.io.messages import counted
from fjsst.model import Block, InputError, ObjectiveName, Schedule
from fjsst.model.times import Time, format_time
from fjsst.plots.overlays.places import where
from fjsst.solvers.result import Result
from fjsst.solvers.settings import DEFAULT_OBJECTIVE
from fjsst.ui.widgets.stepping import objective_change, setups_saved

MAX_VERSIONS = 100


@dataclass(frozen=True)
class Version:
    schedule: Schedule
    change: str  # what made it, such as "Moved J1.2 to the start of M2"
    reorderings: tuple[Reordering, ...] = ()
    fresh: bool = False  # taken from elsewhere, not made from the version before
    moved: int | None = None  # the operation, where that was all


class EditHistory:
    """Each action leaves `news`, a plain sentence on what it did or why it was refused.

    `first` is the schedule that a link to the page opens, and `origin` names what built it.
    """

    def __init__(self, first: Schedule, origin: str = "INSA") -> None:
        self.first, self.origin = first, origin
        self.objective: ObjectiveName = "makespan"  # what changes are judged by
        self.versions = [Version(first, f"Started from {origin}", fresh=True)]
        self.position = 0
        self.followed: NamedSchedule | None = None  # the workspace's current one, when last seen
        self.cause: int | None = None  # the operation that the last action moved, there or back
        makespan = format_time(first.makespan)
        self.report(f"This is the schedule that {origin} builds, with makespan {makespan}.")

    @property
    def schedule(self) -> Schedule:
        return self.versions[self.position].schedule

    @property
    def horizon(self) -> Time:
        """The longest makespan since the last fresh start. On an axis this long, a gain shows."""
        so_far = self.versions[: self.position + 1]
        start = max((at for at, version in enumerate(so_far) if version.fresh), default=0)
        return max(version.schedule.makespan for version in so_far[start:])

    @property
    def edited(self) -> bool:
        return not all(version.fresh for version in self.versions)

    @property
    def can_undo(self) -> bool:
        return self.position > 0

    @property
    def can_redo(self) -> bool:
        return self.position < len(self.versions) - 1

    def report(
        self, news: str, *, refused: Place | None = None, attempts: tuple[Reordering, ...] = ()
    ) -> None:
        self.news, self.refused, self.attempts = news, refused, attempts

    def start_from(self, name: str, schedule: Schedule) -> None:
        """Only the machine orders count. May raise InvalidScheduleError."""
        tight = schedule.shifted_left()
        if tight != self.schedule:
            self._add(Version(tight, f"Started from {name}", fresh=True))
        timing = "" if tight == schedule else ", every operation as early as its order allows"
        self.report(f"This is {name}{timing}, with makespan {format_time(tight.makespan)}.")

    def move(self, operation: int, machine: int, predecessor: int | None) -> None:
        schedule = self.schedule
        try:
            place = place_at(schedule, operation, machine, predecessor)
        except InputError as error:
            self.report(f"Nothing was moved. {error}")
            return
        target = f"{schedule.instance.labels[operation]} to {where(schedule, place)}"
        if place.makespan is None:
            fault, _ = why_refused(schedule, place)
            self.report(f"Refused: moving {target} would {fault}.", refused=place)
        else:
            result = moved(schedule, operation, machine, predecessor)
            self._add(Version(result, f"Moved {target}", moved=operation))

    def order(self, block: Block) -> None:
        instance = self.schedule.instance
        result, log = two_opt(self.schedule, block)
        name, attempts = f"block {block.number} on {instance.machines[block.machine]}", tuple(log)
        if result != self.schedule:
            saved = setups_saved(instance, attempts)
            self._add(Version(result, f"2-opt cut the setup time in {name} by {saved}", attempts))
        elif attempts:
            self.report(
                f"Nothing changed: each exchange that saves setup time in {name} would make a "
                "cycle or a longer schedule.",
                attempts=attempts,
            )
        else:
            self.report(f"Nothing changed: no 2-opt exchange saves setup time in {name}.")

    def take(self, result: Result, start: Schedule) -> None:
        """Go on from what a search found, if by its objective that beats where it began."""
        search = f"{result.settings.title} searched on"
        if result.iterations:
            search += f" for {counted(result.iterations, 'iteration')}"
        names = result.settings.objective
        found, before = (
            [s.objective_ticks[name] for name in names] for s in (result.schedule, start)
        )
        if found < before:
            self._add(Version(result.schedule, search))
        elif result.optimal:
            self.report("Nothing changed: the schedule that the search began with is optimal.")
        else:
            better = "shorter" if names == DEFAULT_OBJECTIVE else "better"
            self.report(f"Nothing changed: {search} and found no {better} schedule.")

    def undo(self) -> None:
        if self.can_undo:
            self._show(self.position - 1, f"Undid “{self.versions[self.position].change}”")

    def redo(self) -> None:
        if self.can_redo:
            self._show(self.position + 1, f"Redid “{self.versions[self.position + 1].change}”")

    def _add(self, version: Version) -> None:
        self.versions = [*self.versions[: self.position + 1][1 - MAX_VERSIONS :], version]
        self.position = len(self.versions) - 2
        self._show(self.position + 1, version.change)

    def _show(self, position: int, action: str) -> None:
        before, version = self.schedule, self.versions[position]
        self.cause = self.versions[max(position, self.position)].moved
        self.position = position
        change = ", and ".join(
            objective_change(
                before.instance, name, before.objectives[name], self.schedule.objectives[name]
            )
            for name in dict.fromkeys((self.objective, "makespan"))
        )
        self.report(f"{action}: {change}.", attempts=version.reorderings)
