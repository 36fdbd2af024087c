"""Any iteration of a tabu search, explained.

A run leaves a bounded number of checkpoints. To show an iteration, the kernel that solved goes on
from the nearest one, and then that iteration's neighbourhood is recorded.
"""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from fjsst.explain.editing import Place, Reordering, probed_places, reorderings
from fjsst.kernels.arrays import NEVER, Graph, Record, Records, Shop
from fjsst.kernels.graph import trace_path
from fjsst.kernels.recording import ELIMINATED, NEIGHBOUR, record_neighbourhood
from fjsst.kernels.state import SCORE_UNIT, Search, new_log, new_scratch
from fjsst.model import InputError, Instance, Schedule, blocks_of, validate
from fjsst.model.times import Time
from fjsst.solvers.driver import ProgressCallback, run_monitored
from fjsst.solvers.encoding import graph_of, schedule_in, shop_of, solution_of
from fjsst.solvers.monitor import Monitor, Turn
from fjsst.solvers.request import problem_for
from fjsst.solvers.result import Result
from fjsst.solvers.settings import Settings
from fjsst.solvers.tabu import TabuSearch
from fjsst.solvers.warmup import compile_kernels

CHECKPOINT_BYTES = 16_000_000
_RECORDED = 200_000  # candidates that one iteration can record
_STEPS_BACK = 64  # a jump leaves a checkpoint this far before where it lands
_LISTED = 3_000  # of which those with the least estimates are listed

Status = Literal["allowed", "tabu", "aspirated", "eliminated"]
_STATUSES: tuple[Status, ...] = ("allowed", "tabu", "aspirated", "eliminated")  # as in the kernel


@dataclass(frozen=True)
class Candidate(Place):
    """A neighbour. The search takes the least `score` that is allowed or aspirated."""

    kind: Literal["move", "transfer"]
    estimate: Time  # the longest path through what the move touches
    score: float | None  # the estimate plus a share of the added work; None if eliminated
    status: Status


class TabuArc(NamedTuple):
    """`after` may not directly follow `before` again. None is the start or end of `machine`."""

    before: int | None
    after: int | None
    machine: int | None  # given only where one end is None
    iterations_left: int  # this iteration included


@dataclass(frozen=True)
class Step:
    """One iteration: from `before`, by block ordering to `ordered`, and by one move to `after`."""

    iteration: int
    before: Schedule
    before_path: tuple[int, ...]
    reorderings: tuple[Reordering, ...]
    ordered: Schedule  # the same as `before` unless a reordering was kept
    path: tuple[int, ...]  # the critical path of `ordered` that the candidates come from
    candidates: tuple[Candidate, ...]  # by rising estimate; cut short on very large instances
    scored: int
    eliminated: int
    tabu: tuple[TabuArc, ...]  # in force when the move was chosen
    chosen: Candidate | None  # a tabu one only if all are
    after: Schedule
    best_before: Time
    best: Time


_Checkpoint = tuple[int, list[np.ndarray]]  # an iteration, and the arrays after it


def _arrays(graph: Graph, search: Search) -> list[np.ndarray]:
    """All that an iteration's course depends on, beside the settings."""
    arcs, latest, kept = search.tabu_list
    return [graph.nodes, graph.order, search.progress.base, search.rng, arcs, latest, kept.base]


def _checkpoint(graph: Graph, search: Search) -> _Checkpoint:
    return int(search.progress["iteration"]), [array.copy() for array in _arrays(graph, search)]


def _restore(tabu: TabuSearch, checkpoint: _Checkpoint) -> None:
    for array, content in zip(_arrays(tabu.graph, tabu.search), checkpoint[1], strict=True):
        array[...] = content


class Replay:
    """A run of ts or ts2opt, made here, that can then be revisited. Arguments are as for `run`."""

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        *,
        start: Schedule | None = None,
        progress: ProgressCallback | None = None,
        stop: threading.Event | None = None,
        turn: Turn = nullcontext,
    ) -> None:
        if not settings.info.replayable:
            raise InputError(f"Only TS and TS_2OPT can be replayed, not {settings.title}.")
        instance, start, _ = problem_for(instance, settings, start, None)
        if instance.forbidden_table is not None:
            raise InputError(
                "An instance with forbidden changes cannot be replayed: on its way the search may "
                "pass through schedules that hold one. Choose another instance, or allow them."
            )
        compile_kernels("construction", "tabu", "editing")
        self._checkpoints: list[_Checkpoint] = []
        self._recent: deque[_Checkpoint] = deque(maxlen=4)  # these make stepping cheap
        self._spacing = 1
        monitor = Monitor(instance, settings, turn, start)
        self._shop = monitor.shop
        monitor.after_chunk = self._keep
        self.result: Result = run_monitored(monitor, progress, stop)

    def step(self, iteration: int) -> Step:
        """Iterations count from 1 to `result.iterations`."""
        return next(self.steps(iteration))

    def steps(self, first: int, most: int | None = None) -> Iterator[Step]:
        """From `first` to the run's end, each with only the `most` best candidates of a status."""
        if not 1 <= first <= self.result.iterations:
            raise InputError(f"This run has iterations 1 to {self.result.iterations:,}.")
        tabu = self._after(first - 1)
        while tabu.iteration < self.result.iterations:
            yield _recorded_step(self.result.schedule.instance, tabu, most)

    def makespans(self, first: int, last: int, points: int = 2_000) -> list[tuple[int, Time]]:
        """The current (not the best) makespan after up to `points` iterations in a range."""
        last, to_time = min(last, self.result.iterations), self.result.schedule.instance.to_time
        if not self._checkpoints:
            return [(0, self.result.makespan)]
        tabu, curve = self._after(max(first, 0)), []
        for iteration in range(first, last + 1, (last - first) // points + 1 or 1):
            tabu.advance(iteration - tabu.iteration)
            curve.append((iteration, to_time(tabu.makespan)))
        return curve

    @property
    def checkpoint_bytes(self) -> int:
        return sum(array.nbytes for _, arrays in self._checkpoints for array in arrays)

    def _keep(self, graph: Graph, search: Search) -> None:
        iteration, kept = int(search.progress["iteration"]), self._checkpoints
        if kept and (search.halt[0] or iteration < kept[-1][0] + self._spacing):
            return
        kept.append(_checkpoint(graph, search))
        if len(kept) > 2 and len(kept) * sum(a.nbytes for a in kept[0][1]) > CHECKPOINT_BYTES:
            del kept[1::2]
            self._spacing = iteration // len(kept)

    def _after(self, iteration: int) -> TabuSearch:
        tabu = TabuSearch(self._shop, self.result.settings)
        tabu.start(solution_of(self.result.schedule))  # sets what no checkpoint holds
        earlier = [kept for kept in (*self._checkpoints, *self._recent) if kept[0] <= iteration]
        _restore(tabu, max(earlier, key=lambda kept: kept[0]))
        if iteration - tabu.iteration > 2 * _STEPS_BACK:
            tabu.advance(iteration - _STEPS_BACK - tabu.iteration)
            self._recent.append(_checkpoint(tabu.graph, tabu.search))
        tabu.advance(iteration - tabu.iteration)
        return tabu


def first_step(schedule: Schedule, settings: Settings, skipped: int = 0) -> Step:
    """What a search from `schedule` sees and does first, after `skipped` iterations."""
    problem_for(schedule.instance, settings, None, None)
    compile_kernels("construction", "tabu", "editing")
    tabu = TabuSearch(shop_of(schedule.instance), settings)
    tabu.start(solution_of(schedule))
    if skipped:
        tabu.advance(skipped)
    return _recorded_step(schedule.instance, tabu)


def _recorded_step(instance: Instance, tabu: TabuSearch, most: int | None = None) -> Step:
    """Run the next iteration twice: as it is, and then up to its choice, writing all down.

    The search is left after that iteration.
    """
    shop, graph, search = tabu.shop, tabu.graph, tabu.search
    checkpoint, counts, best_before = _checkpoint(graph, search), tabu.counts, tabu.best_makespan
    before = schedule_in(instance, graph)
    first = trace_path(graph, tabu.makespan, search.rng.copy(), tabu.scratch.path)
    before_path = tuple(tabu.scratch.path[first:].tolist())

    tabu.advance(1)
    after, best, new_counts = schedule_in(instance, graph), tabu.best_makespan, tabu.counts
    validate(after)
    choice, finished = tabu.scratch.choice, _checkpoint(graph, search)

    _restore(tabu, checkpoint)
    scratch = new_scratch(shop, graph, _LISTED)
    log = new_log(NEIGHBOUR, _RECORDED + 2 * len(scratch.candidates))
    first = record_neighbourhood(shop, graph, search, scratch, int(choice["operation"]), log)
    ordered = schedule_in(instance, graph)
    candidates, chosen = _candidates(ordered, shop, log.take(), choice, most)
    exchanges = scratch.exchanges.take()
    step = Step(
        iteration=tabu.iteration,
        before=before,
        before_path=before_path,
        reorderings=tuple(reorderings(before, blocks_of(before, before_path), exchanges)),
        ordered=ordered,
        path=tuple(scratch.path[first:].tolist()),
        candidates=candidates,
        scored=new_counts.scored - counts.scored,
        eliminated=new_counts.eliminated - counts.eliminated,
        tabu=_tabu_arcs(instance, tabu),
        chosen=chosen,
        after=after,
        best_before=instance.to_time(best_before),
        best=instance.to_time(best),
    )
    _restore(tabu, finished)
    return step


def _candidates(
    schedule: Schedule, shop: Shop, rows: Records, choice: Record, most: int | None
) -> tuple[tuple[Candidate, ...], Candidate | None]:
    instance = schedule.instance
    is_chosen = (rows["operation"] == choice["operation"]) & (
        rows["predecessor"] == choice["predecessor"]
    )
    rows["score"][rows["status"] == ELIMINATED] = NEVER  # last among equal estimates
    listed = np.lexsort((rows["score"], rows["estimate"]))
    wanted = np.arange(len(listed)) < _LISTED if most is None else _best(rows[listed], most)
    listed = listed[wanted | is_chosen[listed]]
    rows, graph = rows[listed], graph_of(shop, solution_of(schedule))
    places = probed_places(
        instance, shop, graph, rows["operation"].tolist(), rows["predecessor"].tolist()
    )
    candidates = tuple(
        Candidate(
            **vars(place),
            kind="move" if place.machine == schedule.machine_of[place.operation] else "transfer",
            estimate=instance.to_time(estimate),
            score=None
            if _STATUSES[status] == "eliminated"
            else score / SCORE_UNIT / instance.scale,
            status=_STATUSES[status],
        )
        for place, (score, estimate, _, _, status) in zip(places, rows.tolist(), strict=True)
    )
    return candidates, next((candidates[i] for i in np.flatnonzero(is_chosen[listed])), None)


def _best(rows: Records, most: int) -> np.ndarray:
    """Which rows are among the `most` of least score in their status."""
    ranked, best = np.argsort(rows["score"], kind="stable"), np.zeros(len(rows), dtype=bool)
    for status in range(len(_STATUSES)):
        best[ranked[rows["status"][ranked] == status][:most]] = True
    return best


def _tabu_arcs(instance: Instance, tabu: TabuSearch) -> tuple[TabuArc, ...]:
    """The arcs that bind the coming choice, the soonest to expire first."""
    n, machines = instance.n_operations, tabu.graph.nodes["machine"]
    arcs, _, kept = tabu.search.tabu_list
    arcs = arcs[np.arange(kept["start"], kept["stop"]) % len(arcs)]
    live = np.sort(arcs[arcs["until"] >= tabu.iteration], order="until")
    expiry = {(source, target): until for source, target, until, _ in live.tolist()}
    listed = (
        TabuArc(
            source if source < n else None,
            target if target < n else None,
            int(machines[max(source, target)]) if max(source, target) >= n else None,
            until - tabu.iteration + 1,
        )
        for (source, target), until in expiry.items()
    )
    return tuple(sorted(listed, key=lambda arc: arc.iterations_left))
