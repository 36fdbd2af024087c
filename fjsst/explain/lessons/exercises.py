"""Questions on a seeded random schedule, with their answers."""

from contextlib import nullcontext
from dataclasses import dataclass
from itertools import pairwise
from random import Random
from string import ascii_uppercase

from fjsst.explain.editing import Place, places
from fjsst.explain.lessons.examples import MOST_READABLE, first_clear, random_schedule
from fjsst.model import Instance, Schedule
from fjsst.solvers.monitor import Turn

_PATH_ASKED = 7  # in a large shop, the questions cover this many at the end of the path
_CHOICES = 4
_DRAWS = 30


@dataclass(frozen=True)
class Exercise:
    """The questions are about `asked`: the operations that start at `from_ticks` or later."""

    schedule: Schedule
    from_ticks: int
    asked: tuple[int, ...]
    choices: tuple[Place, ...]  # exactly one shortens the schedule; empty if no move does

    @property
    def critical(self) -> frozenset[int]:
        slack = self.schedule.analysis.slack_ticks
        return frozenset(v for v in self.asked if not slack[v])

    @property
    def block_ends(self) -> frozenset[int]:
        ends = (v for block in self.schedule.blocks for v in (block.first, block.last))
        return frozenset(ends).intersection(self.asked)

    @property
    def lettered(self) -> dict[str, Place]:
        """The choices, if there is anything to choose."""
        letters = ascii_uppercase if len(self.choices) > 1 else ""
        return dict(zip(letters, self.choices, strict=False))

    def helps(self, place: Place) -> bool:
        return _helps(self.schedule, place)


def exercise(instance: Instance, seed: int, turn: Turn = nullcontext) -> Exercise:
    """Of a few schedules drawn from `seed`, the first that makes all three questions fair."""
    random = Random(seed)
    draws = _DRAWS if instance.n_operations <= 500 else 2
    schedules = (random_schedule(instance, random.getrandbits(32)) for _ in range(draws))

    def is_fair(found: Exercise) -> bool:
        one_path = found.critical <= set(found.schedule.critical_path)
        has_interior = bool(found.critical - found.block_ends)
        several_blocks = len(found.schedule.blocks) > 1
        return one_path and has_interior and several_blocks and len(found.choices) == _CHOICES

    found = first_clear((_exercise_on(s, random) for s in schedules), is_fair, turn)
    assert found is not None
    return found


def exercises(instance: Instance, seeds: range, turn: Turn = nullcontext) -> dict[int, Exercise]:
    return {seed: exercise(instance, seed, turn) for seed in seeds}


def keeps_path(before: Schedule, after: Schedule) -> bool:
    """Whether the critical path of `before` is untouched in `after`, and so just as long."""
    path = before.critical_path
    arcs = (arc for block in before.blocks for arc in pairwise(block.operations))
    return bool(
        all(before.machine_of[v] == after.machine_of[v] for v in path)
        and all(after.machine_successor[earlier] == later for earlier, later in arcs)
        and after.start_ticks[path[0]] >= before.start_ticks[path[0]]
        and after.teardown_ticks[path[-1]] >= before.teardown_ticks[path[-1]]
    )


def _exercise_on(schedule: Schedule, random: Random) -> Exercise:
    operations = range(schedule.instance.n_operations)
    from_ticks = 0
    if len(operations) > MOST_READABLE:
        from_ticks = int(schedule.start_ticks[schedule.critical_path[-_PATH_ASKED:][0]])
    asked = tuple(v for v in operations if schedule.start_ticks[v] >= from_ticks)
    return Exercise(schedule, from_ticks, asked, _choices(schedule, asked, random))


def _helps(schedule: Schedule, place: Place) -> bool:
    return place.makespan is not None and place.makespan < schedule.makespan


def _choices(schedule: Schedule, asked: tuple[int, ...], random: Random) -> tuple[Place, ...]:
    """The best move of a critical operation, one of another that fails, and some off the path."""
    slack, in_view = schedule.analysis.slack_ticks, set(asked)

    def moves_of(operation: int) -> list[Place]:
        home = (schedule.machine_of[operation], schedule.machine_predecessor[operation])
        return [
            place
            for place in places(schedule, operation)
            if place.makespan is not None
            and (place.machine, place.predecessor) != home
            and (
                place.predecessor in in_view
                or (place.predecessor is None and len(asked) == len(slack))
            )
        ]

    on_path = [v for v in schedule.critical_path if v in in_view]
    off_path = [v for v in asked if slack[v]]
    off_path = random.sample(off_path, min(len(off_path), 2))
    moves = {v: moves_of(v) for v in (*off_path, *random.sample(on_path, len(on_path)))}
    helpful = [place for v in on_path for place in moves[v] if _helps(schedule, place)]
    if not helpful:
        return ()
    choices = [min(helpful, key=lambda place: place.makespan or 0)]
    for operation, possible in moves.items():
        failing = [place for place in possible if not _helps(schedule, place)]
        if failing and operation != choices[0].operation and len(choices) < _CHOICES:
            choices.append(min(failing, key=lambda place: place.makespan or 0))
    random.shuffle(choices)
    return tuple(choices)
