"""The makespan of every order of a block's interior."""

from collections.abc import Sequence

import plotly.graph_objects as go

from fjsst.explain.lessons.interiors import ExampleBlock, InteriorOrder
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.scene import Trace, points
from fjsst.plots.time_axis import titled

_AXIS_CHARACTERS = 40  # as many as fit along the axis on a phone
_MARKERS = {
    "At the start": (theme.INK, "diamond"),
    "Better": (theme.GOOD, "triangle-down"),
    "Equal": (theme.MUTED, "circle"),
    "Worse": (theme.SERIES_COLOURS[1], "triangle-up"),
    "Cycle": (theme.BAD, "x"),
}


def verdict(found: ExampleBlock, order: InteriorOrder) -> str:
    """One of "At the start", "Better", "Equal", "Worse" and "Cycle"."""
    if order.operations == found.block.operations:
        return "At the start"
    if order.makespan is None:
        return "Cycle"
    if order.makespan == found.schedule.makespan:
        return "Equal"
    return "Better" if order.makespan < found.schedule.makespan else "Worse"


def orders_chart(
    found: ExampleBlock, orders: Sequence[InteriorOrder], chosen: int, height: int = 235
) -> go.Figure:
    """A mark per order, over the length of the block's own path. Its customdata is [its index]."""
    now = found.schedule.makespan
    levels = [time for o in orders for time in (o.path_length, o.makespan) if time is not None]
    spread = max(levels) - min(levels) or now / 10 or 1
    no_makespan = max(levels) + spread * 0.15
    places = [
        (at, no_makespan if order.makespan is None else order.makespan)
        for at, order in enumerate(orders)
    ]
    traces: list[Trace] = [
        points(
            [(at + side, o.path_length) for at, o in enumerate(orders) for side in (-0.5, 0.5)],
            "The old path",
            mode="lines",
            line={"color": theme.ACCENT, "width": 2},
            showlegend=True,
        ),
        points(
            [(-0.5, now), (len(orders) - 0.5, now)],
            f"To beat: {format_time(now)}",
            mode="lines",
            line={"color": theme.INK, "width": 1.3, "dash": "5px,4px"},
            showlegend=True,
        ),
    ]
    size = 12 if len(orders) <= 40 else 7
    for name, (colour, symbol) in _MARKERS.items():
        if group := [at for at, order in enumerate(orders) if verdict(found, order) == name]:
            marker = {"color": colour, "symbol": symbol, "size": 13 if len(group) == 1 else size}
            traces.append(
                points(
                    [places[at] for at in group],
                    name,
                    marker=marker,
                    customdata=[[at] for at in group],
                    hovertext=[_hover_text(found, orders[at]) for at in group],
                    hoverinfo="text",
                    showlegend=True,
                )
            )
    ring = {"symbol": "circle-open", "size": 24, "color": theme.INK, "line": {"width": 2}}
    traces.append(points([places[chosen]], "chosen", marker=ring, cliponaxis=False))
    firsts = _labelled(orders)
    frame = theme.layout(
        height=height,
        margin={"l": 8, "r": 12, "t": 10, "b": 84},
        xaxis=theme.axis(
            "Each order, by its total of setups",
            range=[-0.5 - len(orders) / 60, len(orders) - 0.5],
            tickvals=firsts,
            ticktext=[format_time(orders[at].setups) for at in firsts],
            tickangle=0,
            ticklabeloverflow="allow",
            showgrid=False,
            showline=True,
            fixedrange=True,
        ),
        yaxis=theme.axis(titled(found.schedule.instance, "Makespan"), fixedrange=True),
    )
    return theme.figure(traces, frame)


def _labelled(orders: Sequence[InteriorOrder]) -> list[int]:
    """The first order with each setup total, where its label is clear of the one before."""
    firsts = [0]
    for at in range(1, len(orders)):
        room = len(orders) * (len(format_time(orders[at].setups)) + 1) / _AXIS_CHARACTERS
        if orders[at].setups != orders[at - 1].setups and at - firsts[-1] >= room:
            firsts.append(at)
    return firsts


def _hover_text(found: ExampleBlock, order: InteriorOrder) -> str:
    labels = found.schedule.instance.labels
    result = "a cycle" if order.makespan is None else f"makespan {format_time(order.makespan)}"
    chain = theme.escape(" → ".join(labels[v] for v in order.operations))
    return f"{chain}<br>Setups {format_time(order.setups)}, <b>{result}</b>"
