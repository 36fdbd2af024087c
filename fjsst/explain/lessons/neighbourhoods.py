"""Iterations of a tabu search to teach from: one with eliminated moves, one with aspiration."""

from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace

from fjsst.explain.editing import forbidden_change, sequences_with
from fjsst.explain.lessons.examples import examples, first_clear
from fjsst.explain.lessons.tenures import course, iterations_for
from fjsst.explain.replay import Candidate, Step, first_step
from fjsst.model import InvalidScheduleError, Schedule, violations
from fjsst.solvers.monitor import Turn
from fjsst.solvers.settings import Settings

# More of either finds an aspirated move in more shops, and keeps the page waiting longer.
_SEEDS_TRIED = 20
_OPERATIONS_LOOKED_AT = 4_000


def neighbourhood(insa: Schedule, turn: Turn = nullcontext) -> tuple[str, Step] | None:
    """An origin and TS_2OPT's iteration from it; if possible, one that eliminates and gains."""

    def iteration(schedule: Schedule) -> Step | None:
        with suppress(InvalidScheduleError):  # every move makes a forbidden change
            return _without_forbidden(first_step(schedule, Settings("ts2opt")))
        return None

    def with_eliminated() -> Iterator[tuple[str, Step] | None]:
        for origin, schedule in examples(insa):
            promising = any(len(block.interior) > 1 for block in schedule.blocks)
            step = iteration(schedule) if promising or schedule is insa else None
            yield (origin, step) if step and step.eliminated else None

    def is_clear(found: tuple[str, Step]) -> bool:
        step = found[1]
        return step.eliminated > 2 and step.after.makespan < step.ordered.makespan

    if found := first_clear(with_eliminated(), is_clear, turn):
        return found
    step = iteration(insa)
    return ("INSA's schedule", step) if step else None


def telling_operation(step: Step) -> int | None:
    """The operation whose few arrows show the most: an eliminated move, a move and a transfer."""

    def merit(operation: int) -> tuple[bool, int, bool]:
        own = [c for c in step.candidates if c.operation == operation]
        kinds = {"eliminated" if c.status == "eliminated" else c.kind for c in own}
        return "eliminated" in kinds, len(kinds), step.chosen in own

    return max(sorted({c.operation for c in step.candidates}), key=merit, default=None)


def aspiration(insa: Schedule, turn: Turn = nullcontext) -> tuple[int, Step] | None:
    """A seed, and an iteration of TS with it whose move is tabu but gives a new best."""
    instance, left = insa.instance, _OPERATIONS_LOOKED_AT
    for seed in range(_SEEDS_TRIED):
        settings = Settings("ts", iterations_for(instance), seed=seed)
        # Late records are the likeliest, since little is tabu early on.
        for iteration in reversed(course(insa, settings, turn).records):
            with turn(), suppress(InvalidScheduleError):
                step = first_step(insa, settings, iteration - 1)
                aspirated = step.chosen and step.chosen.status == "aspirated"
                if aspirated and not violations(step.ordered):
                    return seed, _without_forbidden(step)
            if (left := left - instance.n_operations) < 0:
                return None
    return None


def _without_forbidden(step: Step) -> Step:
    """The search prices a forbidden change out of reach. To a reader it is no move at all."""
    schedule = step.ordered

    def forbidden(move: Candidate) -> bool:
        sequences = sequences_with(schedule, move.operation, move.machine, move.predecessor)
        return forbidden_change(schedule, sequences) is not None

    if schedule.instance.forbidden_table is None:
        return step
    kept = tuple(move for move in step.candidates if not forbidden(move))
    eliminated = sum(move.status == "eliminated" for move in kept)
    return replace(step, candidates=kept, scored=len(kept) - eliminated, eliminated=eliminated)
