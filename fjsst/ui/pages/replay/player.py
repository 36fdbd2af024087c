"""One visitor's recorded search, their place in it, and the stretches that they ask for."""

import time
import uuid
from itertools import islice

from fjsst.explain.replay import Replay, Step
from fjsst.model import Instance, Schedule
from fjsst.plots.gantt.description import Description
from fjsst.solvers.settings import Settings
from fjsst.ui.pages.replay import film
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.tasks import Task
from fjsst.ui.widgets.events import Event

# A stretch ends after this long. Longer ones need fewer reruns, but a jump waits behind them.
_STRETCH_SECONDS = 0.3


class Player:
    """Starts the search at once, within the host's caps and in fair turns."""

    def __init__(
        self, instance: Instance, settings: Settings, iteration: int = 1, stage: str = "choice"
    ) -> None:
        self.instance, self.settings = instance, settings
        self.iteration, self.stage = iteration, stage
        self.id = uuid.uuid4().hex  # tells the browser's events from those about an earlier run
        self.wants_to_edit = False
        self._asked: Event | None = None
        capped = Caps.from_environment().applied_to(settings)

        # A closure, not a method, so that a player is freed as soon as it is replaced.
        def record(task: Task[Replay]) -> Replay:
            return Replay(
                instance,
                capped,
                progress=lambda progress: setattr(task, "progress", progress),
                stop=task.stop,
                turn=task.turn,
            )

        self.task = Task(settings.title, record)

    @property
    def replay(self) -> Replay:
        assert self.task.value is not None
        return self.task.value

    @property
    def last(self) -> int:
        return self.replay.result.iterations

    @property
    def step(self) -> Step:
        with self.task.turn():
            return next(self.replay.steps(self.iteration, film.MOST_LISTED))

    @property
    def schedule(self) -> Schedule:
        """The one in the chart."""
        return film.schedule_at(self.step, self.stage)

    def hear(self, event: Event) -> None:
        """Each of the film's events says where the visitor is."""
        if event["run"] != self.id:
            return
        self.iteration, self.stage = self._within(event["iteration"]), event["stage"]
        self.wants_to_edit |= event["type"] == "edit"
        if event["type"] == "stretch":
            self._asked = event

    def next_stretch(self) -> Description:
        """The one that was asked for, or else the visitor's iteration alone."""
        asked = self._asked or {"first": self.iteration, "count": 1, "whole": False}
        self._asked = None
        first, count = self._within(asked["first"]), max(asked["count"], 1)
        return self.stretch(first, count, whole=asked["whole"], seconds=_STRETCH_SECONDS)

    def stretch(
        self, first: int, count: int, *, whole: bool, seconds: float = float("inf")
    ) -> Description:
        """Up to `count` iterations, and at least one. With `whole`, each has all its candidates."""
        deadline, described = time.monotonic() + seconds, list[Description]()
        steps = islice(self.replay.steps(first, None if whole else film.MOST_LISTED), count)
        while not described or time.monotonic() < deadline:
            with self.task.turn():
                if (step := next(steps, None)) is None:
                    break
                described.append(film.describe_step(step, whole=whole))
        with self.task.turn():
            return film.describe_stretch(self.replay, described)

    def _within(self, iteration: int) -> int:
        return min(max(iteration, 1), self.last)
