"""A family of dispatching rules for any objective, with apparent tardiness cost among them."""

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Flag, Shop, Solution, new_solution
from fjsst.kernels.forward.arrays import FLOW, MAKESPAN, SETUP
from fjsst.kernels.forward.dispatch import PriorityRule, dispatch_by_priority
from fjsst.kernels.rng import Rng
from fjsst.solvers.forward import ForwardTimer
from fjsst.solvers.levels import BY_ENDS

_OPTIONS_COMPARED = 4_000_000  # in one schedule, at most: more give a better one, but later
_LEAST_SAMPLE = 64
_OPTIONS_PER_ITERATION = 6  # compared at every step, these take as long as a search's iteration
_SETUPS_FIRST = 100  # times the weight of setups, where they are the first objective

# A rule has a parameter from each of these ranges.
_RANGES = np.array(
    [
        (0.3, 6.0),  # the weight of setups and of slower machines
        (0.05, 3.0),  # how long a machine may wait for a higher priority, in mean durations
        (1.0, 50.0),  # how far ahead due times count, in mean durations
        (1.0, 5.0),  # a job's time in the shop, as a multiple of its work
        (0.03, 1.0),  # how much the work left in a job counts, beside the operation's own
    ]
)


def _sample_size(shop: Shop) -> int:
    n = len(shop.job_of)
    waiting = len(shop.release) * len(shop.option_machine) // n + 1
    return min(waiting, max(_OPTIONS_COMPARED // n, _LEAST_SAMPLE))


def iterations_per_dispatch(shop: Shop) -> int:
    """How many iterations of a search one schedule counts for."""
    return _sample_size(shop) // _OPTIONS_PER_ITERATION + 1


class PriorityDispatcher:
    """Builds schedules by rules that suit the first of `levels` that depends on when jobs end."""

    PARAMETERS = len(_RANGES)

    def __init__(self, timer: ForwardTimer, levels: tuple[int, ...], halt: Flag) -> None:
        self._timer, self._halt, shop = timer, halt, timer.shop
        self._term = next((term for term in levels if term in BY_ENDS), MAKESPAN)
        self._setups_first = SETUP in levels[:2]
        self.iterations = iterations_per_dispatch(shop)
        self._unit = max(float(shop.shortest.mean()), 1.0)
        done = np.cumsum(shop.shortest)
        self._work_after = done[shop.job_start[1:] - 1][shop.job_of] - done

    def dispatch(self, parameters: NDArray[np.float64], rng: Rng) -> Solution:
        """`parameters` say where in its range each lies, from 0 to 1."""
        shop, rules, unit = self._timer.shop, self._timer.rules, self._unit
        low, high = _RANGES.T
        setup_weight, delay, look_ahead, allowance, rest = low * (high / low) ** parameters
        weight, due = (rules.jobs[field][shop.job_of] for field in ("weight", "due"))
        latest_start, slack_weight = np.zeros(len(due)), 0.0
        if self._term == MAKESPAN:
            priority = self._work_after * rest / 4
        else:
            if self._term != FLOW:
                weight = weight * (due < NEVER)
                latest_start = (
                    np.where(due < NEVER, due, 0) - shop.shortest - allowance * self._work_after
                )
                slack_weight = delay / look_ahead
            work = shop.shortest + rest * self._work_after + unit / 100
            priority = delay * unit * np.log((weight + 1e-3) / work)
        if self._setups_first:
            setup_weight *= _SETUPS_FIRST
        rule = PriorityRule(
            NEVER if _sample_size(shop) * len(due) < _OPTIONS_COMPARED else _sample_size(shop),
            float(setup_weight),
            priority,
            latest_start,
            float(slack_weight),
        )
        solution = new_solution(shop)
        dispatch_by_priority(shop, rules, self._timer.timeline, rng, rule, self._halt, solution)
        return solution
