"""Iterated greedy for a flow shop, with one order of the jobs on all machines.

A round takes a few jobs out and puts each back at its best position, then does so with one job
after another until none gains (Ruiz and Stützle, 2008). One iteration is one such insertion.
Heads and tails give the makespan at every position for the price of one (Taillard, 1990).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsst.kernels.arrays import NEVER, Indices, Record, Records, Shop, new_record
from fjsst.kernels.jit import inline, kernel, larger
from fjsst.kernels.rng import below, exponential
from fjsst.kernels.state import Search
from fjsst.kernels.tabu import check_patience

_VISIT = np.dtype(
    [("duration", np.int64), ("setup_row", np.uint32), ("setup_column", np.uint32)], align=True
)
_STATE = np.dtype(
    [
        (name, np.int64)
        for name in (
            "placed",  # jobs in the order; the others wait behind them
            "makespan",
            "accepted",  # the makespan of the accepted order
            "cursor",  # in the accepted order, of the job to try next
            "failures",  # jobs tried in a row without a gain
            "known_heads",  # how many of the first jobs have valid heads
            "known_tails",  # and how many of the last have valid tails
        )
    ],
    align=True,
)


class GreedyParams(NamedTuple):
    removed_jobs: int  # in a round: more shake harder, and take longer to repair
    temperature: float  # in ticks, for accepting a round that ends worse
    patience: int  # stop after this many iterations without a new best


class JobOrder(NamedTuple):
    visits: Records  # (jobs + 1, stages); the last row stands for the machines' start and end
    order: Indices  # (jobs + 2,) between two entries for that last row
    accepted: Indices  # the same, where each round starts
    ends: NDArray[np.int64]  # (jobs + 1, stages) of the job at each position
    remaining: NDArray[np.int64]  # duration and tail, by position from the back
    from_release: NDArray[np.int64]  # the longest path that begins at that job or a later one
    state: Record


def new_job_order(shop: Shop) -> JobOrder:
    jobs, stages = len(shop.release), int(shop.job_start[1])
    visits = np.zeros((jobs + 1, stages), dtype=_VISIT)
    rows = np.append(shop.setup_class, [shop.rows - 1] * stages).reshape(visits.shape)
    visits["setup_row"] = shop.option_machine[:stages] * shop.table_size + rows * shop.row_size
    visits["setup_column"][:jobs] = shop.setup_column.reshape(jobs, stages)
    visits["setup_column"][jobs] = shop.row_size - 1
    visits["duration"][:jobs] = shop.option_duration.reshape(jobs, stages)
    order, accepted = np.full((2, jobs + 2), jobs, dtype=np.uint32)
    ends, remaining = np.zeros((2, jobs + 1, stages), dtype=np.int64)
    from_release = np.zeros(jobs + 1, dtype=np.int64)
    return JobOrder(visits, order, accepted, ends, remaining, from_release, new_record(_STATE))


def begin_job_order(flow: JobOrder, jobs: Indices, placed: int) -> None:
    """Start with the first `placed` of `jobs` in order. The others are inserted in turn."""
    flow.accepted[1:-1] = flow.order[1:-1] = jobs
    flow.state.base[:] = 0
    flow.state["placed"], flow.state["accepted"] = placed, NEVER


@kernel
def advance_job_order(
    shop: Shop, flow: JobOrder, search: Search, iterations: int, params: GreedyParams
) -> None:
    """Run up to `iterations` more. How a run is cut into calls never changes its course."""
    progress, state, jobs = search.progress, flow.state, len(shop.release)
    for _ in range(iterations):
        if progress.finished or search.halt[0]:
            return
        progress.iteration += 1
        before = NEVER
        if state.placed == jobs and state.failures >= jobs:
            _next_round(flow, search, params)
        elif state.placed == jobs:
            before, state.cursor = state.makespan, state.cursor % jobs + 1
            position = 1
            while flow.order[position] != flow.accepted[state.cursor]:
                position += 1
            _take_out(flow, position)
        _insert_next(shop, flow, search, before)
        state.failures = 1 if state.makespan < before else state.failures + 1
        if state.placed < jobs:
            progress.best_iteration += 1  # patience does not run out on half an order
        elif state.makespan < progress.best_makespan:
            progress.best_makespan, progress.best_iteration = state.makespan, progress.iteration
            _store(shop, flow, search)
        check_patience(search, params.patience)


@inline
def _next_round(flow: JobOrder, search: Search, params: GreedyParams) -> None:
    state = flow.state
    if state.makespan - state.accepted <= params.temperature * exponential(search.rng):
        state.accepted, source, target = state.makespan, flow.order, flow.accepted
    else:
        source, target = flow.accepted, flow.order
    for position in range(len(source)):
        target[position] = source[position]
    state.known_heads = state.known_tails = 0
    state.cursor = below(search.rng, state.placed)
    for _ in range(min(params.removed_jobs, state.placed)):
        _take_out(flow, 1 + below(search.rng, state.placed))


@inline
def _take_out(flow: JobOrder, position: int) -> None:
    """The job becomes the next to be inserted."""
    order, state = flow.order, flow.state
    job = order[position]
    for index in range(position, state.placed):
        order[np.uint32(index)] = order[np.uint32(index + 1)]
    order[state.placed] = job
    state.known_heads = min(state.known_heads, position - 1)
    state.known_tails = min(state.known_tails, state.placed - position)
    state.placed -= 1


@inline
def _insert_next(shop: Shop, flow: JobOrder, search: Search, known: int) -> None:
    """Put the first waiting job where the makespan is least, which is at most `known`."""
    order, state = flow.order, flow.state
    job, order[state.placed + 1] = order[state.placed + 1], order[0]
    _update_times(shop, flow)
    least, chosen, ties = known, 0, 0
    for position in range(state.placed + 1):
        makespan = _makespan_with(shop, flow, job, position, least)
        if makespan <= least:
            least, ties = makespan, ties + 1 if makespan == least else 1
            if below(search.rng, ties) == 0:
                chosen = position
    for index in range(state.placed, chosen, -1):
        order[np.uint32(index + 1)] = order[np.uint32(index)]
    order[chosen + 1] = job
    state.known_heads, state.known_tails = chosen, state.placed - chosen
    state.placed, state.makespan = state.placed + 1, least


@inline
def _update_times(shop: Shop, flow: JobOrder) -> None:
    visits, order, state, stages = flow.visits, flow.order, flow.state, flow.visits.shape[1]
    for position in range(state.known_heads + 1, state.placed + 1):
        before, job = visits[order[position - 1]], visits[order[position]]
        free, ends, end = (
            flow.ends[position - 1],
            flow.ends[position],
            shop.release[order[position]],
        )
        for stage in range(stages):
            setup = shop.setups[before[stage].setup_row + job[stage].setup_column]
            end = ends[stage] = larger(end, free[stage] + setup) + job[stage].duration
    for back in range(state.known_tails + 1, state.placed + 1):
        job, after = visits[order[state.placed + 1 - back]], visits[order[state.placed + 2 - back]]
        behind, remaining, rest = flow.remaining[back - 1], flow.remaining[back], 0
        for step in range(stages):
            index = np.uint32(stages - 1 - step)
            setup = shop.setups[job[index].setup_row + after[index].setup_column]
            rest = remaining[index] = larger(rest, behind[index] + setup) + job[index].duration
        released = shop.release[order[state.placed + 1 - back]] + rest
        flow.from_release[back] = larger(flow.from_release[back - 1], released)


@inline
def _makespan_with(shop: Shop, flow: JobOrder, job: int, position: int, limit: int) -> int:
    """With `job` after the one at `position`. It gives up once that is above `limit`."""
    back = flow.state.placed - position
    before, after = flow.visits[flow.order[position]], flow.visits[flow.order[position + 1]]
    visits, free, behind = flow.visits[job], flow.ends[position], flow.remaining[back]
    end, makespan = shop.release[job], flow.from_release[back]
    for stage in range(len(visits)):
        setup_in = shop.setups[before[stage].setup_row + visits[stage].setup_column]
        setup_out = shop.setups[visits[stage].setup_row + after[stage].setup_column]
        end = larger(end, free[stage] + setup_in) + visits[stage].duration
        makespan = larger(makespan, end + setup_out + behind[stage])
        if makespan > limit:
            break
    return makespan


@inline
def _store(shop: Shop, flow: JobOrder, search: Search) -> None:
    stages = flow.visits.shape[1]
    for position in range(len(shop.release)):
        for stage in range(stages):
            search.best.order[position * stages + stage] = flow.order[position + 1] * stages + stage
