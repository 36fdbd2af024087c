"""All that one visitor is working on. It lives in session state, and outlasts page changes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import TypeVar

import streamlit as st

from fjsst.model import Instance, Schedule
from fjsst.plots.time_axis import Window
from fjsst.solvers.result import Result
from fjsst.solvers.settings import DEFAULT_ITERATIONS, Settings
from fjsst.ui.source import Source

K = TypeVar("K")
V = TypeVar("V")

MAX_SCHEDULES = 24  # for each instance
MAX_INSTANCES = 6
OPENING_SAMPLE = "workshop"
OPENING_SETTINGS = Settings("ts2opt", iterations=DEFAULT_ITERATIONS)

_OWN = Source()


@dataclass(frozen=True)
class Entry:
    """A named schedule. One that was edited or imported has no result."""

    name: str
    schedule: Schedule
    result: Result | None = None


@dataclass
class Shelf:
    """The schedules of one instance, oldest first, and what the visitor is looking at."""

    entries: dict[str, Entry] = field(default_factory=dict)
    shown: str | None = None
    compared: list[str] | None = None  # None until the visitor has chosen
    operation: int | None = None
    job: int | None = None
    window: Window | None = None

    @property
    def edited(self) -> bool:
        """Whether it holds an edit or an import, which no run would bring back."""
        return any(entry.result is None for entry in self.entries.values())


class Workspace:
    """`chosen` is false until the visitor picks an instance; till then a page shows its default."""

    def __init__(self) -> None:
        self.settings = OPENING_SETTINGS
        self.own: Instance | None = None  # the last upload or edit, before any random setups
        self._shelves: dict[Instance, Shelf] = {}
        self.open(Source(sample=OPENING_SAMPLE), chosen=False)

    def open(self, source: Source, *, chosen: bool = True) -> None:
        """Switch to the instance that `source` describes. A refusal leaves all as it was."""
        self.instance = source.build(self.own)
        self.source, self.chosen = source, chosen

    def load(self, instance: Instance) -> None:
        """Switch to an instance that the visitor uploaded or edited."""
        self.own = instance
        self.open(_OWN)

    @property
    def shelf(self) -> Shelf:
        return self.shelf_of(self.instance)

    @property
    def entries(self) -> list[Entry]:
        return list(self.shelf.entries.values())

    @property
    def current(self) -> Entry | None:
        """The schedule that was last added or picked."""
        shelf = self.shelf
        return None if shelf.shown is None else shelf.entries[shelf.shown]

    def add(self, name: str, schedule: Schedule, result: Result | None = None) -> Entry:
        """Put a schedule on its instance's list and make it current.

        A name in use gets a number. When the list is full the oldest run goes, because it can
        be run again, and only then the oldest edit or import.
        """
        shelf = self.shelf_of(schedule.instance)
        names = (name if number == 1 else f"{name} ({number})" for number in count(1))
        new = (Entry(candidate, schedule, result) for candidate in names)
        entry = next(e for e in new if shelf.entries.get(e.name, e) == e)
        if entry.name not in shelf.entries and len(shelf.entries) >= MAX_SCHEDULES:
            del shelf.entries[min(shelf.entries.values(), key=lambda e: e.result is None).name]
        shelf.entries[entry.name] = entry
        shelf.shown = entry.name
        return entry

    def remove(self, name: str) -> None:
        shelf = self.shelf
        shelf.entries.pop(name, None)
        if shelf.shown == name:
            shelf.shown = next(reversed(shelf.entries), None)

    def shelf_of(self, instance: Instance) -> Shelf:
        shelf = self._shelves.get(instance) or Shelf()
        keep_recent(self._shelves, instance, shelf, lambda other: other.edited)
        return shelf


def keep_recent(kept: dict[K, V], key: K, value: V, edited: Callable[[V], bool]) -> None:
    """Keep an instance's `value` as the latest. The longest unused goes, but edited ones last."""
    if next(reversed(kept), None) != key:  # or an overlapping run could find the latest missing
        kept.pop(key, None)
        kept[key] = value
    if len(kept) > MAX_INSTANCES:
        del kept[min(list(kept)[:-1], key=lambda other: edited(kept[other]))]


def get_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace()
    return st.session_state["workspace"]
