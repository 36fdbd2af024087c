"""What the tabu tenure does to the result."""

from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

from fjsst.experiments.batch import VARIANTS, Batch
from fjsst.experiments.paired_runs import Estimate, TenureSweep
from fjsst.experiments.tables import change_words, upper_first
from fjsst.plots import theme

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")
_DODGE = 0.05  # of the step between two tenures, so that error bars do not hide each other


def tenure_sweep(sweep: TenureSweep, batch: Batch, *, height: int = 420) -> go.Figure:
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
        yaxis=change_axis(batch),
    )
    return theme.figure(traces, frame)


def change_axis(batch: Batch) -> dict[str, Any]:
    return theme.axis(f"{upper_first(change_words(batch))}<br>(lower is better)", ticksuffix="%")


def variant_marker(algorithm: str) -> dict[str, Any]:
    """Each algorithm has its own symbol as well as its own colour."""
    style = list(VARIANTS).index(algorithm)
    return {"symbol": _SYMBOLS[style], "size": 8, "color": theme.SERIES_COLOURS[style]}


def error_bars(values: Iterable[Estimate], colour: str) -> dict[str, Any]:
    margins = [value.margin for value in values]
    return {"array": margins, "color": colour, "thickness": 1.2, "width": 3}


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
        "error_y": error_bars(curve.values(), colour),
        "line": {"color": colour, "dash": theme.SERIES_DASHES[style]},
        "marker": variant_marker(algorithm),
        "hovertemplate": f"{title} at tenure %{{text}}: %{{y:.2f}}%<extra></extra>",
    }
