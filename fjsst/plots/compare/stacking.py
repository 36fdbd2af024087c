"""Several Gantt charts, one above the other, on one time axis."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from fjsst.plots import theme
from fjsst.plots.gantt.scene import FRAME_PIXELS

_TITLE_PIXELS = 14  # a title also uses the room that each chart leaves above its first lane


def stack(charts: Sequence[go.Figure], titles: Sequence[str]) -> go.Figure:
    """Join charts from `gantt`, with whatever was drawn over them, so that they zoom together.

    The titles are plain text. The chart at position i gets the y axis number i + 1.
    """
    parts = [chart.to_dict() for chart in charts]
    frames = [part["layout"] for part in parts]
    heights = [max(frame["height"] - FRAME_PIXELS, 40) + _TITLE_PIXELS for frame in frames]
    total = sum(heights)
    longest = max(frames, key=lambda frame: frame["xaxis"]["autorangeoptions"]["maxallowed"])
    joined = longest | {"height": total + FRAME_PIXELS, "shapes": [], "annotations": []}
    traces, in_legend, top = [], set(), total
    for number, (part, title, height) in enumerate(zip(parts, titles, heights, strict=True), 1):
        suffix = str(number) if number > 1 else ""
        domain = [(top - height) / total, (top - _TITLE_PIXELS) / total]
        joined[f"yaxis{suffix}"] = part["layout"]["yaxis"] | {"domain": domain, "anchor": "x"}
        joined["xaxis"] = longest["xaxis"] | {"anchor": f"y{suffix}"}
        for trace in part["data"]:
            entry = (trace.get("legend"), trace.get("name"))
            if trace.get("showlegend", True):
                trace["showlegend"] = entry not in in_legend
                in_legend.add(entry)
            traces.append(trace | {"yaxis": f"y{suffix}"})
        for kind in ("shapes", "annotations"):
            joined[kind] += [_moved(item, suffix) for item in part["layout"].get(kind, ())]
        joined["annotations"].append(_title(title, domain[1]))
        top -= height
    return theme.figure(traces, joined)


def _moved(item: dict[str, Any], suffix: str) -> dict[str, Any]:
    lanes = f"y{suffix}"
    moved = item | {"yref": lanes if item.get("yref", "y") == "y" else f"{lanes} domain"}
    return moved | {"ayref": lanes} if item.get("ayref") == "y" else moved


def _title(text: str, y: float) -> dict[str, Any]:
    return {
        "text": f"<b>{theme.escape(text)}</b>",
        "font": {"size": 15},
        "showarrow": False,
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": y,
        "xanchor": "left",
        "yanchor": "top",
        "yshift": 4,
    }
