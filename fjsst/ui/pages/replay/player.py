"""One visitor's recorded search, and their place in it."""

import time
from functools import lru_cache

from fjsst.explain.replay import Replay, Step
from fjsst.model import Instance
from fjsst.plots.search.position import Curve
from fjsst.solvers.settings import Settings
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.tasks import Task

NEARBY = 50  # iterations in the curve's close view, which turns like a page
_STEPS_KEPT = 8
_EARLY = 0.7  # of an interval: the browser's timer is not exact


class Player:
    """Starts the search at once, within the host's caps and in fair turns."""

    def __init__(self, instance: Instance, settings: Settings, iteration: int = 1) -> None:
        self.instance, self.settings, self.iteration = instance, settings, iteration
        self.operation: int | None = None  # whose candidates alone are shown
        self.playing = False
        self._moved_at = 0.0
        capped = Caps.from_environment().applied_to(settings)

        def record(task: Task[Replay]) -> Replay:
            return Replay(
                instance,
                capped,
                progress=lambda progress: setattr(task, "progress", progress),
                stop=task.stop,
                turn=task.turn,
            )

        self.task = task = Task(settings.title, record)

        # Closures, not methods, so that a player is freed as soon as it is replaced.
        @lru_cache(_STEPS_KEPT)
        def step(iteration: int) -> Step:
            with task.turn():
                return _recorded(task).step(iteration)

        @lru_cache(2)
        def page(first: int) -> Curve:
            with task.turn():
                return _recorded(task).makespans(first, first + NEARBY)

        self._step, self._page = step, page

    @property
    def replay(self) -> Replay:
        return _recorded(self.task)

    @property
    def last(self) -> int:
        return self.replay.result.iterations

    @property
    def orders_blocks(self) -> bool:
        return self.settings.switches[1] != "none"

    @property
    def step(self) -> Step:
        return self._step(self.iteration)

    @property
    def nearby(self) -> Curve:
        return self._page((self.iteration - 1) // NEARBY * NEARBY)

    @property
    def next_improvement(self) -> int | None:
        later = (p.iteration for p in self.replay.result.history if p.iteration > self.iteration)
        return next(later, None)

    def go_to(self, iteration: int | None) -> None:
        """Pause at an iteration, or at the nearest that the run has."""
        if iteration is not None:
            self.iteration = min(max(iteration, 1), self.last)
            self.playing, self.operation = False, None

    def go_by(self, steps: int) -> None:
        self.go_to(self.iteration + steps)

    def play(self) -> None:
        if self.iteration == self.last:
            self.go_to(1)
        self.playing, self._moved_at = True, time.monotonic()

    def pause(self) -> None:
        self.playing = False

    def tick(self, interval: float) -> None:
        """While playing, take one step if it is due. None is skipped, however slow the host."""
        now = time.monotonic()
        if self.playing and now - self._moved_at >= _EARLY * interval:
            self.go_by(1)
            self.playing, self._moved_at = self.iteration < self.last, now


def _recorded(task: Task[Replay]) -> Replay:
    assert task.value is not None
    return task.value
