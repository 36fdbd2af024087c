"""One machine as an asymmetric tour, improved by exchanging two neighbouring segments.

The exchange is the only 3-opt move that reverses nothing, and Or-opt is its case of a short
segment. Around it runs an iterated local search, whose kick is a double bridge. A city is a batch:
all operations of one setup class. The last city stands for the machine's start and its end.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Flag, Indices, Record, Shop, new_record
from fjsst.kernels.jit import inline, kernel, routine
from fjsst.kernels.rng import below
from fjsst.kernels.state import Search
from fjsst.kernels.tabu import check_patience

FEWEST_BATCHES = 3  # that a double bridge needs

_CITIES_PER_ITERATION = 32  # makes an iteration about as long as one of tabu search
_LONGEST_KICKED = 50  # cities in a segment: longer ones shake more, and take longer to repair
# The length of a neighbour list. Among many equal setups, a short one never leaves the family.
_NEIGHBOURS_IN_ALL, _FEWEST_NEIGHBOURS = 1 << 19, 32

_STATE = np.dtype([(name, np.int64) for name in ("makespan", "accepted", "queued")], align=True)


class Cities(NamedTuple):
    """A shop's setups as distances."""

    setups: NDArray[np.int32]  # (rows, columns)
    row: Indices  # by city
    column: Indices  # by city
    nearest: Indices  # (cities, neighbours) those that are cheapest to go on to
    operations: Indices  # batch by batch
    batch_start: Indices  # (cities,) in `operations`
    city_of: Indices  # by operation
    fixed: int  # what no tour changes: the durations, and the setups within batches


class Tour(NamedTuple):
    order: Indices  # the cities, from any one of them
    position: Indices  # by city
    accepted: Indices  # the order to go back to if a kick leads to a worse one
    queue: Indices  # the cities whose outgoing arc is worth trying to replace
    is_queued: NDArray[np.uint8]  # by city
    buffer: Indices
    state: Record


def cities_of(shop: Shop, halt: Flag) -> Cities:
    """Once halted, it leaves the neighbour lists unfinished."""
    setups = shop.setups.reshape(shop.rows, shop.row_size)
    _, city_of, sizes = np.unique(shop.setup_class, return_inverse=True, return_counts=True)
    operations, batch_start = np.argsort(city_of, kind="stable"), np.append(0, sizes.cumsum())
    leaders = operations[batch_start[:-1]]
    row = np.append(shop.setup_class[leaders], np.uint32(shop.rows - 1))
    column = np.append(shop.setup_column[leaders], np.uint32(shop.row_size - 1))
    within = setups[shop.setup_class, shop.setup_column]
    fixed = int(shop.shortest.sum()) + int(np.delete(within, leaders).sum(dtype=np.int64))
    size = len(row)
    count = min(size, max(_NEIGHBOURS_IN_ALL // size, _FEWEST_NEIGHBOURS))
    nearest = np.zeros((size, count), dtype=np.uint32)
    for city in range(size):
        if halt[0]:
            break
        # Keys without ties sort alike on every processor.
        keys = setups[row[city], column].astype(np.int64) * size + np.arange(size)
        nearest[city] = np.sort(np.partition(keys, count - 1)[:count]) % size
    members, starts, batches = (a.astype(np.uint32) for a in (operations, batch_start, city_of))
    return Cities(setups, row, column, nearest, members, starts, batches, fixed)


def new_tour(cities: Cities) -> Tour:
    order, position, accepted, queue, buffer = np.zeros((5, len(cities.row)), dtype=np.uint32)
    is_queued = np.zeros(len(order), dtype=np.uint8)
    return Tour(order, position, accepted, queue, is_queued, buffer, new_record(_STATE))


def begin_tour(cities: Cities, tour: Tour, operations: Indices) -> None:
    """Each batch goes where the first of its `operations` is."""
    order, state = tour.order, tour.state
    _, first_seen = np.unique(cities.city_of[operations], return_index=True)
    order[:-1], order[-1] = np.argsort(first_seen), len(first_seen)
    tour.position[order] = np.arange(len(order))
    tour.queue[:], tour.is_queued[:], state["queued"] = order, 1, len(order)
    setups = cities.setups[cities.row[order], cities.column[np.roll(order, -1)]]
    state["makespan"], state["accepted"] = cities.fixed + setups.sum(dtype=np.int64), NEVER


@kernel
def advance_tour(
    cities: Cities, tour: Tour, search: Search, iterations: int, patience: int
) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    progress, state = search.progress, tour.state
    for _ in range(iterations):
        if progress.finished or search.halt[0]:
            return
        progress.iteration += 1
        if state.queued == 0:
            _accept_or_undo(tour)
            _kick(cities, tour, search)
        for _ in range(_CITIES_PER_ITERATION):
            if state.queued:
                state.queued -= 1
                tour.is_queued[tour.queue[state.queued]] = 0
                _improve_at(cities, tour, tour.queue[state.queued])
        if state.makespan < progress.best_makespan:
            progress.best_makespan, progress.best_iteration = state.makespan, progress.iteration
            _store(cities, tour, search.best.order)
        check_patience(search, patience)


@inline
def _distance(cities: Cities, source: int, target: int) -> int:
    return np.int64(cities.setups[cities.row[source], cities.column[target]])  # type: ignore[return-value]


@inline
def _wrapped(tour: Tour, position: int) -> int:
    """`position` may be up to one round too low or too high."""
    size = len(tour.order)
    return np.uint32(position + size * ((position < 0) - (position >= size)))  # type: ignore[return-value]


@inline
def _beside(tour: Tour, city: int, steps: int) -> int:
    return tour.order[_wrapped(tour, np.int64(tour.position[city]) + steps)]  # type: ignore[return-value]


@inline
def _steps(tour: Tour, source: int, target: int) -> int:
    forward = np.int64(tour.position[target]) - np.int64(tour.position[source])
    return np.int64(_wrapped(tour, forward))  # type: ignore[return-value]


@inline
def _improve_at(cities: Cities, tour: Tour, a: int) -> None:
    """Make the first exchange found that gains, with a gain after each new arc, from `a` on."""
    after_a = _beside(tour, a, 1)
    for after_b in cities.nearest[a]:
        first_gain = _distance(cities, a, after_a) - _distance(cities, a, after_b)
        if first_gain <= 0:
            return
        if after_b == a:
            continue
        b = _beside(tour, after_b, -1)
        first_gain += _distance(cities, b, after_b)
        room = _steps(tour, after_b, a)
        for after_c in cities.nearest[b]:
            gain = first_gain - _distance(cities, b, after_c)
            if gain <= 0:
                break
            c = _beside(tour, after_c, -1)
            gain += _distance(cities, c, after_c) - _distance(cities, c, after_a)
            if gain > 0 and 0 < _steps(tour, after_b, after_c) <= room:
                _exchange(cities, tour, a, b, c)
                return


@routine
def _exchange(cities: Cities, tour: Tour, a: int, b: int, c: int) -> None:
    """Exchange the segment after `a` up to `b` with the one that follows it, up to `c`."""
    for city, other in ((a, b), (b, c), (c, a)):
        successor = _beside(tour, city, 1)
        tour.state.makespan -= _distance(cities, city, successor)
        tour.state.makespan += _distance(cities, city, _beside(tour, other, 1))
        if not tour.is_queued[city]:
            tour.is_queued[city], tour.queue[tour.state.queued] = 1, city
            tour.state.queued += 1
    # In a cycle of three segments any two may change places, so the longest stays.
    while _steps(tour, c, a) < max(_steps(tour, a, b), _steps(tour, b, c)):
        a, b, c = b, c, a
    start, first, second = np.int64(tour.position[a]) + 1, _steps(tour, a, b), _steps(tour, b, c)
    _read(tour, start + first, second, tour.buffer, 0)
    _read(tour, start, first, tour.buffer, second)
    for index in range(first + second):
        position, city = _wrapped(tour, start + index), tour.buffer[index]
        tour.order[position], tour.position[city] = city, position


@inline
def _read(tour: Tour, start: int, count: int, target: Indices, offset: int) -> None:
    for index in range(count):
        target[np.uint32(offset + index)] = tour.order[_wrapped(tour, start + index)]


@inline
def _kick(cities: Cities, tour: Tour, search: Search) -> None:
    """Turn segments B, C, D into D, C, B, which no single exchange undoes."""
    longest = min(_LONGEST_KICKED, (len(tour.order) - 1) // 3)
    a = tour.order[below(search.rng, len(tour.order))]
    b = _beside(tour, a, 1 + below(search.rng, longest))
    c = _beside(tour, b, 1 + below(search.rng, longest))
    d = _beside(tour, c, 1 + below(search.rng, longest))
    _exchange(cities, tour, a, c, d)
    _exchange(cities, tour, d, b, c)


@inline
def _accept_or_undo(tour: Tour) -> None:
    state = tour.state
    if state.makespan <= state.accepted:
        state.accepted = state.makespan
        _read(tour, 0, len(tour.order), tour.accepted, 0)
    else:
        state.makespan = state.accepted
        for position, city in enumerate(tour.accepted):
            tour.order[position], tour.position[city] = city, position


@inline
def _store(cities: Cities, tour: Tour, operations: Indices) -> None:
    done, depot = 0, len(tour.order) - 1
    for steps in range(1, len(tour.order)):
        city = _beside(tour, depot, steps)
        for index in range(cities.batch_start[city], cities.batch_start[city + 1]):
            operations[done] = cities.operations[index]
            done += 1
