"""What the tabu tenure does to the result."""

from typing import Any

import plotly.graph_objects as go

from fjsst.experiments.batch import VARIANTS
from fjsst.experiments.outcome import Estimate, Sweep
from fjsst.plots import theme

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")
_DODGE = 0.05  # of the step between two tenures, so that error bars do not hide each other


def tenure_sweep(sweep: Sweep, *, height: int = 420) -> go.Figure:
    """A line for each algorithm, with 95% intervals. The tenures tried are evenly spaced."""
    tenures = list(next(iter(sweep.values())))
    traces = [
        _curve(algorithm, curve, _DODGE * (place - (len(sweep) - 1) / 2))
        for place, (algorithm, curve) in enumerate(sweep.items())
    ]
    frame = theme.layout(
        height=height,
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        xaxis=theme.axis(
            "Tabu tenure",
            showline=True,
            showgrid=False,
            tickvals=list(range(len(tenures))),
            ticktext=[str(tenure) for tenure in tenures],
        ),
        yaxis=theme.axis("Change from INSA (lower is better)", ticksuffix="%"),
    )
    return theme.figure(traces, frame)


def _curve(algorithm: str, curve: dict[int, Estimate], shift: float) -> dict[str, Any]:
    style, title = list(VARIANTS).index(algorithm), VARIANTS[algorithm].title
    colour = theme.SERIES_COLOURS[style]
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": title,
        "x": [place + shift for place in range(len(curve))],
        "y": [value.mean for value in curve.values()],
        "text": [str(tenure) for tenure in curve],
        "error_y": {
            "array": [value.margin for value in curve.values()],
            "color": colour,
            "thickness": 1.2,
            "width": 3,
        },
        "line": {"color": colour, "dash": theme.SERIES_DASHES[style]},
        "marker": {"symbol": _SYMBOLS[style], "size": 8},
        "hovertemplate": f"{title} at tenure %{{text}}: %{{y:.2f}}%<extra></extra>",
    }
