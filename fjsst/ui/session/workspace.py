"""All that one visitor is working on. It lives in session state, and outlasts page changes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import TypeVar

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import Instance, Schedule
from fjsst.model.memory import check_memory, fits, holding, release_memory, work_bytes
from fjsst.plots.time_axis import Window
from fjsst.solvers.algorithms import DEFAULT_ITERATIONS
from fjsst.solvers.result import Result
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings
from fjsst.ui.session.source import Source

K = TypeVar("K")
V = TypeVar("V")

MAX_SCHEDULES = 24  # for each instance
MAX_INSTANCES = 6
OPENING_SAMPLE = "workshop"
OPENING_SETTINGS = Settings("ts2opt", iterations=DEFAULT_ITERATIONS)

_OWN = Source()


@dataclass
class ScheduleList:
    """The schedules of one instance, oldest first, and what the visitor is looking at."""

    entries: dict[str, NamedSchedule] = field(default_factory=dict)
    shown: str | None = None
    compared: list[str] | None = None  # None until the visitor has chosen
    operation: int | None = None
    job: int | None = None
    window: Window | None = None
    what_if: Schedule | None = None  # the edit in progress, which is not yet an entry
    to_edit: list[NamedSchedule] = field(default_factory=list, compare=False)  # for What if to take
    source: Source = _OWN

    @property
    def edited(self) -> bool:
        """Whether it holds an edit or an import, which no run would bring back."""
        return bool(self.what_if) or any(entry.result is None for entry in self.entries.values())


class Workspace:
    """`chosen` is false until the visitor picks an instance; till then Learn may swap it."""

    def __init__(self, sample: str = OPENING_SAMPLE) -> None:
        self.settings = OPENING_SETTINGS
        self.own: Instance | None = None  # the last upload or edit, before any random setups
        self.experiment_bytes = 0  # of the instances uploaded to the Experiments page
        self.replanning = False  # whether What if changes the shop, and not the schedule
        self._schedule_lists: dict[Instance, ScheduleList] = {}
        self.open(Source(sample=sample), chosen=False)

    def open(self, source: Source, *, chosen: bool = True) -> None:
        """Switch to the instance that `source` describes. A refusal leaves all as it was."""
        if not fits(2 * _memory_bytes(self._schedule_lists)):
            release_memory()  # or an instance dropped earlier might lie beside the new one
        instance = source.build(self.own)
        if source.sample is None:  # samples are small, and pages open them unasked
            self._make_room(instance, self.own)
        self.instance = instance
        self.source, self.chosen = source, chosen
        self.schedule_list.source = source

    def load(self, instance: Instance) -> None:
        """Switch to an instance that the visitor uploaded or edited."""
        self._make_room(instance, instance)
        self.own = instance
        self.open(_OWN)

    def _make_room(self, instance: Instance, own: Instance | None) -> None:
        """Keep to a guest's budget. The longest unused instances go, but no edit or upload."""
        others = [other for other in self._schedule_lists if other != instance]
        spare = [o for o in others if o != own and not self._schedule_lists[o].edited]
        lists = self._schedule_lists.items()
        earlier = {
            entry.schedule.instance
            for owner, kept in lists
            for entry in kept.entries.values()
            if entry.schedule.instance != owner
        }
        spare = [other for other in spare if other not in earlier]
        staying = {*others, *earlier, own or instance} - {*spare, instance}
        needed = instance.memory_bytes + work_bytes(instance.n_operations)
        with holding(self.experiment_bytes + _memory_bytes(staying)):
            check_memory(needed, "This instance", "Save your work, and remove some of it")
            if not fits(needed + _memory_bytes(spare)):
                release_memory()  # of those dropped before, which were still on the page then
            while not fits(needed + _memory_bytes(spare)):
                del self._schedule_lists[spare.pop(0)]

    @property
    def memory_bytes(self) -> int:
        return _memory_bytes({*self._schedule_lists, self.own or self.instance})

    @property
    def schedule_list(self) -> ScheduleList:
        return self.schedule_list_of(self.instance)

    @property
    def schedule_lists(self) -> Mapping[Instance, ScheduleList]:
        """Of the last few instances, ending with the one in hand."""
        self.schedule_list_of(self.instance)
        return dict(self._schedule_lists)

    @property
    def entries(self) -> list[NamedSchedule]:
        return list(self.schedule_list.entries.values())

    @property
    def current(self) -> NamedSchedule | None:
        """The schedule that was last added or picked."""
        schedule_list = self.schedule_list
        return None if schedule_list.shown is None else schedule_list.entries[schedule_list.shown]

    @property
    def own_entries(self) -> list[NamedSchedule]:
        """Without the plans of other versions of the shop, which only Compare can show."""
        return [entry for entry in self.entries if entry.schedule.instance == self.instance]

    @property
    def earlier(self) -> NamedSchedule | None:
        """The last listed plan of another version of the shop."""
        return next((e for e in self.entries[::-1] if e.schedule.instance != self.instance), None)

    def go_back(self) -> None:
        """Switch to the version of the shop that the `earlier` plan is of, and to that plan."""
        if not (earlier := self.earlier):
            return
        known = self._schedule_lists.get(earlier.schedule.instance)
        if known and not known.source.own:
            self.open(known.source)
        else:
            self.load(earlier.schedule.instance)
        same = (entry for entry in self.entries if entry.schedule == earlier.schedule)
        self.schedule_list.shown = (
            next(same, None) or self.add(earlier.name, earlier.schedule)
        ).name

    def add(
        self, name: str, schedule: Schedule, result: Result | None = None, *, in_hand: bool = False
    ) -> NamedSchedule:
        """Put a schedule on its instance's list and make it current.

        A name in use gets a number. When the list is full the oldest run goes, because it can
        be run again, and only then the oldest edit or import. With `in_hand`, a plan of another
        version of the shop joins the open instance's list, but does not become current.
        """
        owner = self.instance if in_hand else schedule.instance
        schedule_list = self.schedule_list_of(owner)
        names = (name if number == 1 else f"{name} ({number})" for number in count(1))
        new = (NamedSchedule(candidate, schedule, result) for candidate in names)
        entry = next(e for e in new if schedule_list.entries.get(e.name, e) == e)
        if entry.name not in schedule_list.entries and len(schedule_list.entries) >= MAX_SCHEDULES:
            del schedule_list.entries[
                min(schedule_list.entries.values(), key=lambda e: e.result is None).name
            ]
        schedule_list.entries[entry.name] = entry
        if owner == schedule.instance:
            schedule_list.shown = entry.name
        elif schedule_list.shown not in schedule_list.entries:  # it has just made room
            schedule_list.shown = None
        return entry

    def remove(self, name: str) -> None:
        schedule_list = self.schedule_list
        schedule_list.entries.pop(name, None)
        if schedule_list.shown == name:
            schedule_list.shown = next((e.name for e in reversed(self.own_entries)), None)

    def schedule_list_of(self, instance: Instance) -> ScheduleList:
        schedule_list = self._schedule_lists.get(instance) or ScheduleList()
        keep_recent(self._schedule_lists, instance, schedule_list, lambda other: other.edited)
        return schedule_list


def calls_for_objective(workspace: Workspace) -> bool:
    """Whether to offer a choice of objective at all.

    The paper's shop goes without, unless one was made. So does the sample that the app opens on,
    until a search or an edit leaves one of its jobs late.
    """
    instance = workspace.instance
    if instance.planning_features or workspace.settings.objective != DEFAULT_OBJECTIVE:
        return True
    improved = (e for e in workspace.entries if not e.result or e.result.settings.info.searches)
    return instance.has_due_times and (
        workspace.chosen or any(entry.schedule.tardiness_ticks.any() for entry in improved)
    )


def calls_for_planning(instance: Instance) -> bool:
    """Whether to show what only planners need. Due times alone are in students' shops too."""
    return bool(instance.extensions) or instance.start_date is not None


def _memory_bytes(instances: Iterable[Instance]) -> int:
    return sum(instance.memory_bytes for instance in instances)


def keep_recent(kept: dict[K, V], key: K, value: V, edited: Callable[[V], bool]) -> None:
    """Keep an instance's `value` as the latest. The longest unused goes, but edited ones last."""
    if next(reversed(kept), None) != key:  # or an overlapping run could find the latest missing
        kept.pop(key, None)
        kept[key] = value
    if len(kept) > MAX_INSTANCES:
        del kept[min(list(kept)[:-1], key=lambda other: edited(kept[other]))]


def get_workspace(opening_sample: str = OPENING_SAMPLE) -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(opening_sample)
    return st.session_state["workspace"]
