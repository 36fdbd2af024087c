"""Where one iteration lies in a search: among its neighbours, and in the whole run."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from fjsst.model.times import Time
from fjsst.plots import theme
from fjsst.plots.gantt.scene import Trace, points
from fjsst.solvers.result import Result

Curve = Sequence[tuple[int, Time]]


def search_position(result: Result, nearby: Curve, iteration: int, height: int) -> go.Figure:
    """`nearby` is the current makespan after some iterations in a row, `iteration` among them.

    A point's customdata is a list that holds its iteration.
    """
    found = [point.iteration for point in result.history]

    def best_after(number: int) -> tuple[int, Time]:
        return number, result.history[bisect_right(found, number) - 1].makespan

    whole = [*((p.iteration, p.makespan) for p in result.history), best_after(result.iterations)]
    best = {"color": theme.ACCENT, "width": 2, "shape": "hv"}
    below = {"xaxis": "x2", "yaxis": "y2"}
    traces = [
        points(
            [best_after(number) for number, _ in nearby],
            "Best so far",
            mode="lines",
            line=best,
            showlegend=True,
        ),
        _clickable(nearby, "Current", {"color": theme.MUTED, "width": 1}) | {"showlegend": True},
        _here((iteration, dict(nearby)[iteration]), "This iteration") | {"showlegend": True},
        # A log axis, since most gains come early. It has no 0, so the start lies just before 1.
        _clickable(whole, "Best", best) | below | {"x": [number or 0.6 for number, _ in whole]},
        _here(best_after(iteration), "place in the run") | below,
    ]
    fixed: dict[str, Any] = {"fixedrange": True, "tickfont": {"size": 11, "color": theme.MUTED}}
    first, last = nearby[0][0], nearby[-1][0]
    frame = theme.layout(
        height=height,
        margin={"l": 8, "r": 12, "t": 26, "b": 8},
        legend={"orientation": "h", "x": 0, "yref": "container", "y": 1, "yanchor": "top"}
        | {"font": {"size": 12}, "itemclick": False, "itemdoubleclick": False},
        xaxis=theme.axis(
            range=[first - 1, last + 1],
            tickformat=",d",
            dtick=10 if last - first > 10 else 1,
            **fixed,
        ),
        yaxis=theme.axis(domain=[0.5, 1], nticks=5, **fixed),
        xaxis2=theme.axis(
            "Whole run: iteration (log scale)", anchor="y2", type="log", dtick=1, **fixed
        ),
        yaxis2=theme.axis(
            domain=[0, 0.3], anchor="x2", tickvals=[whole[0][1], whole[-1][1]], **fixed
        ),
    )
    return theme.figure(traces, frame)


def _clickable(curve: Curve, name: str, line: dict[str, object]) -> Trace:
    return points(
        curve,
        name,
        mode="lines+markers",
        line=line,
        marker={"size": 4, "color": line["color"]},
        customdata=[[number] for number, _ in curve],
        hoverinfo="all",
        hovertemplate=f"{name}: %{{y}} after iteration %{{customdata[0]:,}}<extra></extra>",
    )


def _here(point: tuple[int, Time], name: str) -> Trace:
    marker = {"size": 12, "color": theme.GOOD, "line": {"color": theme.PAPER, "width": 1.5}}
    return points([point], name, marker=marker | {"symbol": "diamond"})
