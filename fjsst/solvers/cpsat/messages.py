"""What a search and its child process say to each other."""

from typing import NamedTuple

from fjsst.model import Instance, ObjectiveName, Schedule

READY = b"fjsst: CP-SAT is loaded\n"  # all that the child writes after this line is pickled


class Request(NamedTuple):
    """The one message to the child."""

    instance: Instance
    objective: tuple[ObjectiveName, ...]
    hint: Schedule | None
    bound: int  # on the first objective, in ticks
    workers: int
    seed: int


class Found(NamedTuple):
    """The machine orders of a better schedule."""

    sequences: list[list[int]]


class Bounded(NamedTuple):
    """A lower bound on the first objective."""

    ticks: int


class Solved(NamedTuple):
    """The last message: CP-SAT has nothing left to search."""

    feasible: bool


class Failed(NamedTuple):
    """The last message: the child cannot go on."""

    cause: str


Report = Found | Bounded | Solved | Failed
