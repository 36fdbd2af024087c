"""The paper's table as a plot: how much each algorithm gains on each instance."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from fjsst.experiments.batch import VARIANTS
from fjsst.experiments.paired_runs import PairedRuns
from fjsst.experiments.published import published_for
from fjsst.plots import theme
from fjsst.plots.search.sweep import change_axis, error_bars, variant_marker

_SPREAD = 0.6  # of an instance's width, over which its algorithms stand side by side
_LONGEST_NAME = 24


def change_plot(paired: PairedRuns, *, height: int = 380) -> go.Figure:
    """Each mean with its 95% interval over seeds, and hollow beside it the paper's own figure."""
    names = [theme.escape(theme.clipped(name, _LONGEST_NAME)) for name in paired.batch.instances]
    names.append("Average")
    published, count = published_for(paired.batch), len(paired.runs)
    traces = []
    for place, algorithm in enumerate(paired.runs):
        title, marker = VARIANTS[algorithm].title, variant_marker(algorithm)
        x = (np.arange(len(names)) + _SPREAD * ((place + 0.5) / count - 0.5)).tolist()
        values = paired.changes(algorithm)
        ours = _points(title, names, x, [value.mean for value in values], marker)
        traces.append(ours | {"error_y": error_bars(values, marker["color"])})
        if published and algorithm in ("ts", "ts2opt"):
            figures = [getattr(line, algorithm) for line in published]
            hollow = marker | {"symbol": f"{marker['symbol']}-open"}
            y = [*figures, float(np.mean(figures))]
            traces.append(_points(f"Paper {title}", names, x, y, hollow))
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    frame = theme.layout(
        height=height,
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        xaxis=theme.axis(
            showgrid=False,
            range=[-0.5, len(names) - 0.5],
            tickvals=list(range(len(names))),
            ticktext=names,
        ),
        yaxis=change_axis(paired.batch) | {"rangemode": "tozero"},
        shapes=[
            band | {"x0": at - 0.5, "x1": at + 0.5, "fillcolor": theme.BAND, "line": {"width": 0}}
            for at in range(0, len(names), 2)
        ],
    )
    return theme.figure(traces, frame)


def _points(
    title: str, names: Sequence[str], x: list[float], y: list[float], marker: dict[str, Any]
) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": title,
        "x": x,
        "y": y,
        "text": names,
        "marker": marker,
        "hovertemplate": f"{title}, %{{text}}: %{{y:.2f}}%<extra></extra>",
    }
