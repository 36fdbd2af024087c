"""Checking what a search is asked to do, and turning an earlier plan into a place to start."""

from pkgutil import resolve_name
from typing import NamedTuple

from fjsst.model import InputError, Instance, Schedule, carry_over, freeze, matched_sequences
from fjsst.model.graph import Sequences
from fjsst.model.objectives import OBJECTIVE_WORDS
from fjsst.model.replanning import EarlierPlan, placements
from fjsst.model.times import Time
from fjsst.model.words import enumerated
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings


class Problem(NamedTuple):
    instance: Instance  # with its frozen work, if there is a time `now`
    start: Schedule | None
    earlier: Sequences | None  # the machine orders to stay near


def problem_for(
    instance: Instance, settings: Settings, start: EarlierPlan | None, now: Time | None
) -> Problem:
    """Raises InputError where the algorithm cannot serve the request."""
    if not isinstance(instance, Instance):
        raise InputError(f"Expected an Instance, as fjsst.read returns, not {instance!r:.60}.")
    if now is not None:
        if start is None:
            raise InputError("To plan again from a time now, give the earlier plan as the start.")
        instance = freeze(instance, start, now)
    if reason := refusal(instance, settings):
        raise InputError(reason)
    if settings.info.check:
        resolve_name(settings.info.check)(instance, settings)
    if start is None:
        return Problem(instance, None, None)
    earlier: Sequences
    if isinstance(start, Schedule) and (start.instance is instance or start.instance == instance):
        # Only its machine orders count: this refuses a cycle or an ineligible machine.
        first, earlier = start.shifted_left(), start.sequences
    else:
        earlier = matched_sequences(start, instance)
        if now is None and 2 * sum(map(len, earlier)) < len(placements(start)):
            raise InputError(
                "The starting schedule belongs to another instance: most of its operations are "
                "not in this one. To go on from it all the same, plan again with now at 0."
            )
        first = carry_over(start, instance)
    return Problem(instance, first, None if settings.info.from_paper else earlier)


def refusal(instance: Instance, settings: Settings) -> str | None:
    """What one of the paper's algorithms would leave out, or None if it serves this whole."""
    if not settings.info.from_paper:
        return None
    if settings.objective != DEFAULT_OBJECTIVE:
        others = [OBJECTIVE_WORDS[name] for name in settings.objective if name != "makespan"]
        return (
            f"{settings.title} is the paper's, and minimises the makespan only. Use the memetic "
            f"search for {enumerated(others)}."
        )
    if reason := left_out(instance, settings.title):
        return f"{reason} Use the memetic search, or the plain copy of the instance."
    return None


def left_out(instance: Instance, who: str) -> str | None:
    """A sentence on the instance's rules that the paper's model lacks; None if it has none."""
    if not instance.planning_features:
        return None
    features = enumerated(instance.planning_features)
    return f"{who} keeps to the paper's model, and would leave out this instance's {features}."
