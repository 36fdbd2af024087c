"""The same search with several tenures, one above the other."""

from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go

from fjsst.explain.lessons.tenures import SearchCourse
from fjsst.io.messages import counted
from fjsst.model import Instance
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.scene import points
from fjsst.plots.time_axis import titled

_PANEL_PIXELS = 150
_TITLE_SHARE = 0.2  # of a panel


def tenure_chart(instance: Instance, courses: Mapping[str, SearchCourse]) -> go.Figure:
    """A panel for each titled course, all on one scale: the current makespan, and its best."""
    count = len(courses)
    frame: dict[str, Any] = theme.layout(
        height=_PANEL_PIXELS * count + 50,
        margin={"l": 8, "r": 12, "t": 4, "b": 8},
        xaxis=theme.axis("Moves made", showline=True, anchor=f"y{count}" if count > 1 else "y"),
        annotations=[],
    )
    traces = []
    for number, (title, course) in enumerate(courses.items(), start=1):
        suffix, top = str(number) if number > 1 else "", 1 - (number - 1) / count
        frame[f"yaxis{suffix}"] = theme.axis(
            titled(instance, "Makespan"),
            domain=[max(top - 1 / count, 0), top - _TITLE_SHARE / count],
            fixedrange=True,
            **({"matches": "y"} if suffix else {}),
        )
        frame["annotations"].append(
            {
                "name": "title",  # shortened as those of `stack` are
                "text": f"<b>{theme.escape(title)}</b> · best {format_time(course.best)} (dashed)"
                f" · {counted(course.distinct, 'different schedule')}",
                "font": {"size": 14},
                "showarrow": False,
                "xref": "paper",
                "yref": "paper",
                "x": 0,
                "y": top - _TITLE_SHARE / count,
                "xanchor": "left",
                "yanchor": "bottom",
            }
        )
        best = [(0, course.best), (len(course.makespans) - 1, course.best)]
        dashed = {"color": theme.HATCH, "width": 1.2, "dash": "5px,4px"}
        traces += [
            points(best, "best", mode="lines", line=dashed, yaxis=f"y{suffix}"),
            points(
                list(enumerate(course.makespans)),
                theme.escape(title),
                mode="lines",
                line={"color": theme.ACCENT, "width": 1.6},
                yaxis=f"y{suffix}",
                hoverinfo=None,
                hovertemplate="%{y} after move %{x:,}<extra></extra>",
            ),
        ]
    return theme.figure(traces, frame)
