"""Plotly traces and annotations over a live chart, as the marks that the browser draws.

It knows what `scene.bars`, `scene.lines` and `scene.points` make: colours, widths, dashes, marker
symbols, text, hover text and customdata. Other properties are ignored.
"""

import html
import re
from typing import Any

from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT
from fjsst.plots.gantt.scene import Trace, points

Mark = dict[str, Any]

_DASHES = {"dot": (1, 1), "dash": (3, 3), "dashdot": (3, 1, 1, 1), "longdash": (5, 5)}  # in widths


def describe_trace(trace: Trace) -> Mark:
    count, is_bar = len(trace.get("x", ())), trace["type"] == "bar"
    mode = trace.get("mode", "markers+text")
    hover = trace.get("hovertext") if trace.get("hoverinfo") != "skip" else None
    return {
        "name": _plain(trace.get("name", "")),
        "group": trace.get("legendgroup") or trace.get("name", ""),
        "legend": trace.get("showlegend", True),
        "opacity": trace.get("opacity", 1) * trace.get("marker", {}).get("opacity", 1),
        "x": list(trace.get("x", ())),
        "y": list(trace.get("y", ())),
        "bar": _bar(trace, count) if is_bar else None,
        "line": _line(trace.get("line", {})) if "lines" in mode else None,
        "marker": _marker(trace.get("marker", {}), count) if "markers" in mode else None,
        "text": _text(trace, count) if "text" in mode and "text" in trace else None,
        "tips": hover and [_plain(text).split("\n") for text in _each(hover, count)],
        "data": list(trace["customdata"]) if "customdata" in trace else None,
    }


def describe_annotation(note: dict[str, Any]) -> Mark:
    """One without an arrow, at a time and a lane."""
    beside = {"left": "right", "right": "left", "top": "bottom", "bottom": "top"}
    position = " ".join(beside.get(note.get(key, ""), "") for key in ("yanchor", "xanchor"))
    look = {"text": note["text"], "textfont": note.get("font", {}), "textposition": position}
    mark = describe_trace(points([(note["x"], note["y"])], "note", mode="text", **look))
    mark["text"]["background"] = note.get("bgcolor")
    return mark


def _plain(text: str) -> str:
    """What Plotly would show, so that it undoes `theme.escape`."""
    return html.unescape(re.sub(r"<[^>]*>", "", text.replace("<br>", "\n")))


def _each(value: Any, count: int) -> list[Any]:
    """Plotly takes either one value for all points or a list."""
    return list(value) if isinstance(value, list | tuple) else [value] * count


def _bar(trace: Trace, count: int) -> Mark:
    return {"base": _each(trace.get("base", 0), count), "height": trace.get("width", BAR_HEIGHT)}


def _line(line: dict[str, Any]) -> Mark:
    width, dash = line.get("width", 2), line.get("dash", "")
    named = [length * max(width, 3) for length in _DASHES.get(dash, ())]
    pixels = [float(length) for length in re.findall(r"([\d.]+)px", dash)]
    return {"colour": line.get("color", theme.INK), "width": width, "dash": named or pixels}


def _marker(marker: dict[str, Any], count: int) -> Mark:
    rim = marker.get("line", {})
    return {
        "symbol": _each(marker.get("symbol", "circle"), count),
        "size": _each(marker.get("size", 6), count),
        "fill": _each(marker.get("color", theme.ACCENT), count),
        "stroke": rim.get("color", theme.INK),
        "width": rim.get("width", 0),
    }


def _text(trace: Trace, count: int) -> Mark:
    font = trace.get("textfont") or trace.get("insidetextfont", {})
    return {
        "texts": [_plain(text) for text in _each(trace["text"], count)],
        "size": font.get("size", 13),
        "colour": _each(font.get("color", theme.INK), count),
        "bold": font.get("weight", 400) >= 600,
        "position": trace.get("textposition", ""),
        "background": None,
    }
