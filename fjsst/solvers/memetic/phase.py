"""A part of a memetic run, with its own budget and its own idea of the better schedule."""

from fjsst.kernels.arrays import Shop, Solution
from fjsst.kernels.forward.arrays import FORBIDDEN_CHANGES, MAKESPAN, Integers
from fjsst.solvers.monitor import Monitor


class Phase:
    """What the breeders of one pool share. The first limit reached ends it.

    `shop` is the monitor's, or a simpler one that stands in for it. Only if it is `exact` is the
    better schedule there always the better one in truth.
    """

    def __init__(
        self,
        monitor: Monitor,
        levels: tuple[int, ...],
        limits: tuple[int | None, float | None],
        shop: Shop | None = None,
        exact: bool = True,
    ) -> None:
        self.monitor, self.levels = monitor, levels
        self.limits = self.iteration_limit, self.time_limit = limits
        self.shop = monitor.shop if shop is None else shop
        # Without an iteration limit, there is no repeatable course to keep.
        self.by_clock = monitor.iteration_limit is None
        self._offers_at_once = exact or self.by_clock
        self._started, self._ended = monitor.seconds, False
        monitor.rank_by(levels)

    @property
    def seconds(self) -> float:
        return self.monitor.seconds - self._started

    def end(self) -> None:
        self._ended = True

    def over(self) -> bool:
        out_of_time = self.time_limit is not None and self.seconds >= self.time_limit
        return self.monitor.halted() or self._ended or out_of_time

    def is_reached(self, values: Integers) -> bool:
        """Whether no schedule can be better than one with these values."""
        return self.monitor.is_enough(values, self.levels)

    def is_outdone(self, makespan: int) -> bool:
        """Whether a schedule with this makespan in `shop` need not be offered, which takes time."""
        monitor, best = self.monitor, self.monitor.best_values
        comparable = self.shop is monitor.shop and not best[FORBIDDEN_CHANGES]
        return comparable and makespan > max(best[MAKESPAN], monitor.enough[MAKESPAN])

    def report(self, number: int, iterations: int, best: Solution | None) -> None:
        """Count a chunk of task `number`, and offer its best schedule if that is new."""
        self.monitor.count(iterations)
        if best is not None and (self._offers_at_once or self.over()):
            self.monitor.offer(best, number)
