"""The solution graph G, with a row for each machine so that it mirrors the Gantt chart."""

from collections.abc import Collection
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from fjsst.explain.lessons.examples import MOST_READABLE
from fjsst.model import Schedule
from fjsst.model.graph import topological_order
from fjsst.plots.lessons.chains import short_label

SOURCE, SINK = -1, -2  # the paper's s and c

_MOST_COLUMNS = 12
_PATH_IN_VIEW = 5

Kind = Literal["job", "machine", "omitted"]  # the last stands for a stretch of the path


class GraphArc(NamedTuple):
    source: int
    target: int
    kind: Kind
    ticks: int
    critical: bool


def readable_part(schedule: Schedule, around: int | None = None) -> frozenset[int]:
    """All operations, or if too many, the critical path near `around` and its neighbours."""
    instance, path = schedule.instance, schedule.critical_path
    everything = frozenset(range(instance.n_operations))
    few = len(everything) <= MOST_READABLE
    if few and max(_columns(schedule, everything).values()) <= _MOST_COLUMNS:
        return everything
    centre = path[0] if around is None else around
    distances = np.abs(schedule.start_ticks[list(path)] - schedule.start_ticks[centre])
    first = min(int(distances.argmin()) - _PATH_IN_VIEW // 2, len(path) - _PATH_IN_VIEW)
    core = {centre, *path[max(first, 0) :][:_PATH_IN_VIEW]}
    near = (
        neighbour
        for v in core
        for neighbour in (
            instance.job_predecessor(v),
            instance.job_successor(v),
            schedule.machine_predecessor[v],
            schedule.machine_successor[v],
        )
    )
    return frozenset(core).union(v for v in near if v is not None)


def arcs(schedule: Schedule, shown: Collection[int]) -> list[GraphArc]:
    """The arcs of G among `shown`, s and c, and one for each stretch of the path left out."""
    instance, path = schedule.instance, schedule.critical_path
    chains: list[tuple[Kind, list[int]]] = [
        *(("job", list(range(*ends))) for ends in pairwise(instance.job_start.tolist())),
        *(("machine", list(order)) for order in schedule.sequences if order),
    ]
    heaviest: dict[tuple[int, int], tuple[int, Kind]] = {}  # of two parallel arcs, it alone counts
    drawn = {SOURCE, SINK, *shown}
    for kind, chain in chains:
        for arc in pairwise([SOURCE, *chain, SINK]):
            if drawn.issuperset(arc):
                weighed = (_weight(schedule, kind, *arc), kind)
                heaviest[arc] = max(heaviest.get(arc, weighed), weighed)
    critical = heaviest.keys() & pairwise([SOURCE, *path, SINK])
    along = set(pairwise(v for v in (SOURCE, *path, SINK) if v in drawn))
    heaviest |= {arc: (_between(schedule, *arc), "omitted") for arc in along - critical}
    return [GraphArc(*arc, kind, ticks, arc in along) for arc, (ticks, kind) in heaviest.items()]


def describe_graph(schedule: Schedule, shown: Collection[int]) -> dict[str, Any]:
    """G over the operations `shown`, for fjsst/web/lessons/graph.js."""
    instance = schedule.instance
    columns = _columns(schedule, shown)
    return {
        "nodes": [
            {"operation": v, "column": column, "label": short_label(instance, v, 6)}
            for v, column in columns.items()
        ],
        "arcs": [arc._asdict() for arc in arcs(schedule, shown)],
    }


def _weight(schedule: Schedule, kind: Kind, source: int, target: int) -> int:
    if kind == "job":
        instance = schedule.instance
        return instance.release_ticks.item(instance.job_of[target]) if source == SOURCE else 0
    if target == SINK:
        return schedule.teardown_ticks.item(source)
    return schedule.setup_ticks.item(target)


def _between(schedule: Schedule, source: int, target: int) -> int:
    """The length of the critical path between two of its nodes."""
    reached = schedule.makespan_ticks if target == SINK else schedule.start_ticks.item(target)
    return reached - (0 if source == SOURCE else schedule.end_ticks.item(source))


def _columns(schedule: Schedule, shown: Collection[int]) -> dict[int, int]:
    """From 1, each right of whatever is shown before it in its job or on its machine."""
    instance = schedule.instance
    columns: dict[int, int] = {}
    of_job, of_machine = [0] * instance.n_jobs, [0] * instance.n_machines
    for v in topological_order(instance, schedule.sequences):
        if v in shown:
            job, machine = instance.job_of[v], schedule.machine_of[v]
            column = max(of_job[job], of_machine[machine]) + 1
            columns[v] = of_job[job] = of_machine[machine] = column
    return columns
