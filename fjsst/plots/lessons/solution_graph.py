"""The solution graph G, with a row for each machine so that it mirrors the Gantt chart."""

from collections.abc import Collection
from itertools import pairwise, product
from typing import Literal, NamedTuple

import numpy as np
import plotly.graph_objects as go

from fjsst.explain.lessons.examples import MOST_READABLE
from fjsst.model import Schedule
from fjsst.model.graph import topological_order
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.scene import Trace, lines, points
from fjsst.plots.lessons.chains import short_label
from fjsst.plots.overlays.moves import arrow_traces

SOURCE, SINK = -1, -2  # the paper's s and c

_MOST_COLUMNS = 12
_PATH_IN_VIEW = 5
_NOMINAL_WIDTH = 680  # the real width is known only to the browser
_RADIUS = 17
_FRAME_PIXELS = 48
_BENDS = (0, -30, 30, -45, 45, -60, 60)  # pixels that an arc may stray to avoid a node

Kind = Literal["Job arc", "Machine arc, with its setup", "Left out"]
_LINES: dict[Kind, dict[str, str]] = {
    "Job arc": {"color": theme.HATCH, "dash": "5px,3px"},
    "Machine arc, with its setup": {"color": theme.ACCENT, "dash": "solid"},
    "Left out": {"color": theme.INK, "dash": "2px,4px"},
}


class Arc(NamedTuple):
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


def arcs(schedule: Schedule, shown: Collection[int]) -> list[Arc]:
    """The arcs of G among `shown`, s and c, and one for each stretch of the path left out."""
    instance, path = schedule.instance, schedule.critical_path
    chains: list[tuple[Kind, list[int]]] = [
        *(("Job arc", list(range(*ends))) for ends in pairwise(instance.job_start.tolist())),
        *(("Machine arc, with its setup", list(order)) for order in schedule.sequences if order),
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
    heaviest |= {arc: (_between(schedule, *arc), "Left out") for arc in along - critical}
    return [Arc(*arc, kind, ticks, arc in along) for arc, (ticks, kind) in heaviest.items()]


def solution_graph(
    schedule: Schedule, shown: Collection[int], selected: int | None = None
) -> go.Figure:
    """G over the operations `shown`. A node's customdata is its operation."""
    instance = schedule.instance
    machines = sorted({schedule.machine_of.item(v) for v in shown})
    columns = _columns(schedule, shown)
    column_pixels = _NOMINAL_WIDTH / (max(columns.values()) + 1.8)
    row_pixels = min(max(270 // len(machines), 46), 90)
    middle = (len(machines) - 1) / 2 * row_pixels
    places = {
        v: complex(column * column_pixels, machines.index(schedule.machine_of[v]) * row_pixels)
        for v, column in columns.items()
    }
    places[SOURCE] = complex(0, middle)
    places[SINK] = complex((max(columns.values()) + 1) * column_pixels, middle)
    traces = [
        *_arc_traces(schedule, arcs(schedule, shown), places),
        *_node_traces(schedule, places, selected),
    ]
    top, bottom = -44, (len(machines) - 1) * row_pixels + 44
    frame = theme.layout(
        height=bottom - top + _FRAME_PIXELS,
        margin={"l": 8, "r": 6, "t": 4, "b": 4},
        xaxis=theme.axis(range=[-22, places[SINK].real + 22], visible=False, fixedrange=True),
        yaxis=theme.axis(
            range=[bottom, top],
            tickvals=[row * row_pixels for row in range(len(machines))],
            ticktext=[theme.escape(theme.clipped(instance.machines[m], 14)) for m in machines],
            ticklabelstandoff=6,
            showgrid=False,
            fixedrange=True,
        ),
    )
    return theme.figure(traces, frame)


def _weight(schedule: Schedule, kind: Kind, source: int, target: int) -> int:
    if kind == "Job arc":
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


def _route(arc: Arc, places: dict[int, complex]) -> np.ndarray:
    """From centre to centre, bent as little as keeps it clear of the other nodes."""
    start, end = places[arc.source], places[arc.target]
    others = np.array([p for v, p in places.items() if v not in arc[:2]] or [complex(1e9)])
    t = np.linspace(0, 1, 25)
    sideways = 4 * t * (1 - t) * 1j * (end - start) / abs(end - start)
    routes = [start + t * (end - start) + bend * sideways for bend in _BENDS]
    return max(routes, key=lambda r: min(np.abs(r[:, None] - others).min(), _RADIUS + 8))


def _arc_traces(schedule: Schedule, found: list[Arc], places: dict[int, complex]) -> list[Trace]:
    routes = {arc: [(p.real, p.imag) for p in _route(arc, places).tolist()] for arc in found}
    longest = [routes[arc] for arc in found if arc.critical]
    band = {"color": theme.INK, "width": 11}
    traces = [lines(longest, "Longest path", line=band, opacity=0.25, showlegend=True)]
    for (kind, line), faint in product(_LINES.items(), (False, True)):
        if group := [routes[a] for a in found if a.kind == kind and _says_little(a) == faint]:
            shafts, heads = arrow_traces(group, kind, line["color"], 1.5, line["dash"])
            heads["marker"]["standoff"] = _RADIUS  # in true pixels, however wide the chart is
            look = {"opacity": 0.35, "showlegend": False} if faint else {}
            traces += [shafts | look, heads | look]
    weighed = [arc for arc in found if arc.ticks or (min(arc[:2]) >= 0 and "setup" in arc.kind)]
    middles = [routes[arc][len(routes[arc]) // 2] for arc in weighed]
    weights = points(
        [(x, y - 15) for x, y in middles],
        "weights",
        mode="text",
        text=[format_time(schedule.instance.to_time(arc.ticks)) for arc in weighed],
        textfont={
            "size": 14,
            "weight": 700,
            "color": [_LINES[arc.kind]["color"] for arc in weighed],
        },
    )
    return [*traces, weights]


def _says_little(arc: Arc) -> bool:
    """Most of the arcs from s and to c, which would otherwise crowd out the rest."""
    return arc.kind == "Job arc" and min(arc[:2]) < 0 and not arc.ticks and not arc.critical


def _node_traces(
    schedule: Schedule, places: dict[int, complex], selected: int | None
) -> list[Trace]:
    instance, path = schedule.instance, set(schedule.critical_path)
    operations = sorted(v for v in places if v >= 0)
    jobs = instance.job_of[operations].tolist()
    ticks = (schedule.end_ticks - schedule.start_ticks)[operations]
    durations = [format_time(instance.to_time(duration)) for duration in ticks]
    outlines = [
        (theme.BAD, 4) if v == selected else (theme.INK, 2.5) if v in path else (theme.PAPER, 1)
        for v in operations
    ]
    nodes = points(
        [(places[v].real, places[v].imag) for v in operations],
        "operations",
        mode="markers+text",
        text=[
            f"{short_label(instance, v, 6)}<br><b>{duration}</b>"
            for v, duration in zip(operations, durations, strict=True)
        ],
        textfont={"size": 11, "color": list(map(theme.text_on_job, jobs))},
        marker={
            "size": 2 * _RADIUS,
            "color": list(map(theme.job_colour, jobs)),
            "line": {"color": [c for c, _ in outlines], "width": [w for _, w in outlines]},
        },
        customdata=operations,
        hovertext=[
            f"<b>{theme.escape(instance.labels[v])}</b> takes {duration}"
            for v, duration in zip(operations, durations, strict=True)
        ],
        hoverinfo="text",
    )
    ends = points(
        [(places[v].real, places[v].imag) for v in (SOURCE, SINK)],
        "s and c",
        mode="markers+text",
        text=["s", "c"],
        textfont={"size": 17, "weight": 700, "color": theme.PAPER},
        marker={"size": 2 * _RADIUS, "color": theme.INK},
        cliponaxis=False,
    )
    pointed = [(places[v].real, places[v].imag + _RADIUS + 9) for v in operations if v == selected]
    pointer = {"symbol": "triangle-up", "size": 11, "color": theme.BAD}
    return [nodes, ends, points(pointed, "Selected", marker=pointer)]
