"""The best value of an objective as a search goes on."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any, Literal

import plotly.graph_objects as go

from fjsst.model import OBJECTIVE_WORDS, Instance, ObjectiveName
from fjsst.model.times import Time, format_time
from fjsst.plots import theme
from fjsst.plots.time_axis import titled
from fjsst.solvers.result import Progress, Result


def convergence(
    instance: Instance,
    searches: Mapping[str, Result | Progress],
    *,
    by: Literal["iteration", "seconds"] = "iteration",
    objective: ObjectiveName | None = None,
    bound: Time | None = None,
    log: bool = False,
    height: int = 300,
) -> go.Figure:
    """A step curve for each named search, finished or running, and a line at the lower bound.

    All minimise one `objective`. It defaults to that of the first finished search.
    """
    finished = (s.settings.objective[0] for s in searches.values() if isinstance(s, Result))
    objective = objective or next(finished, "makespan")
    best = f"{'Fewest' if objective == 'late' else 'Best'} {OBJECTIVE_WORDS[objective]}"
    styles = zip(cycle(theme.SERIES_COLOURS), cycle(theme.SERIES_DASHES))
    traces: list[dict[str, Any]] = [
        _curve(name, search, by, log) | {"line": {"shape": "hv", "color": colour, "dash": dash}}
        for (name, search), (colour, dash) in zip(searches.items(), styles, strict=False)
        if search.history
    ]
    if bound is not None and traces:
        reach = [min(t["x"][0] for t in traces), max(t["x"][-1] for t in traces)]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": f"Lower bound {format_time(bound)}",
                "x": reach,
                "y": [bound, bound],
                "line": {"color": theme.HATCH, "width": 1.5, "dash": "2px,3px"},
                "hoverinfo": "name",
            }
        )
    title = "Iteration" if by == "iteration" else "Seconds"
    scale: dict[str, Any] = {"type": "log", "dtick": 1} if log else {"rangemode": "tozero"}
    frame = theme.layout(
        height=height,
        showlegend=len(traces) > 1,
        xaxis=theme.axis(
            title, showline=True, exponentformat="none", separatethousands=True, **scale
        ),
        yaxis=theme.axis(
            best if objective == "late" else titled(instance, best), exponentformat="none"
        ),
    )
    return theme.figure(traces, frame)


def _curve(name: str, search: Result | Progress, by: str, log: bool) -> dict[str, Any]:
    end, least = (search.iterations, 1) if by == "iteration" else (search.seconds, 0.001)
    places = [*(getattr(point, by) for point in search.history), end]
    values = [point.value for point in search.history]
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": theme.escape(name),
        "x": [max(place, least) for place in places] if log else places,  # no 0 on a log axis
        "y": [*values, values[-1]],
        "marker": {"size": [5] * len(values) + [0], "opacity": 1, "line": {"width": 0}},
        "hovertemplate": "%{y} at "
        + ("iteration %{x:,}" if by == "iteration" else "%{x:.3f} s")
        + f"<extra>{theme.escape(name)}</extra>",
    }
