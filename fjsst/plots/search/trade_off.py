"""Schedules as points in the plane of two objectives."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from fjsst.model import Instance, ObjectiveName, Schedule
from fjsst.model.objectives import objective_label
from fjsst.plots import theme
from fjsst.plots.time_axis import titled

_HEIGHT = 250


def trade_off_plot(
    instance: Instance,
    objectives: Sequence[ObjectiveName],
    front: Sequence[Schedule],
    in_view: Schedule,
) -> go.Figure:
    """The `front` as steps, whose points have their position as `customdata`.

    A ring marks `in_view`, which need not be one of them.
    """
    words = [objective_label(instance, name).capitalize() for name in objectives]

    def points(schedules: Sequence[Schedule], name: str) -> dict[str, Any]:
        x, y = ([each.objectives[objective] for each in schedules] for objective in objectives)
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": x,
            "y": y,
            "cliponaxis": False,
        }

    ring = {"size": 19, "color": theme.CLEAR, "line": {"color": theme.INK, "width": 2}}
    traces = [
        points([in_view], "In view")
        | {
            "marker": ring,
            "hoverinfo": "skip",
        },
        points(front, "Trade-off")
        | {
            "mode": "lines+markers",
            "line": {"shape": "hv", "color": theme.HATCH, "width": 1},
            "marker": {"size": 11, "color": theme.ACCENT},
            "customdata": list(range(len(front))),
            "hovertemplate": f"{words[0]} %{{x}}<br>{words[1]} %{{y}}<extra></extra>",
        },
    ]
    x_axis, y_axis = (
        theme.axis(
            word if name == "late" else titled(instance, word),
            showline=True,
            fixedrange=True,
            rangemode="nonnegative",
            exponentformat="none",
        )
        for name, word in zip(objectives, words, strict=True)
    )
    margin = {"l": 8, "r": 12, "t": 12, "b": 8}
    return theme.figure(
        traces,
        theme.layout(height=_HEIGHT, showlegend=False, margin=margin, xaxis=x_axis, yaxis=y_axis),
    )
