"""The colours and the frame that every figure shares.

Figures are drawn in the light theme, from the colours named here. `DARK` maps each to its dark
twin, so a finished figure changes theme by substitution, in Python or in the browser.
"""

import html
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go
import plotly.io as pio
from plotly.colors import hex_to_rgb

PAPER = "#ffffff"
INK = "#18212f"
MUTED = "#5d6879"
HATCH = "#8a94a4"
GRID = "#e3e7ed"
BAND = "#f5f7fa"
ACCENT = "#1f5fd1"
GOOD = "#0b7a55"
BAD = "#cf2233"
WARNING = "#d55e00"
HEAT = "#6fa3ee"  # the strongest fill that leaves INK legible
CLEAR = "rgba(0,0,0,0)"
FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", Helvetica, Arial, sans-serif'

_DARK_PAPER = "#11161f"
_PURPLE = "#a63f95"

# Paul Tol's colour-blind-safe schemes: "light" first, then darker tones for larger shops.
JOB_COLOURS = (
    *("#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aa4499"),
    *("#aaaa00", "#0077bb", "#cc6677", "#228833", "#ee7733", "#66ccee", "#997700", "#ee3377"),
    *("#009988", "#ddaa33", "#994455", "#bbbbbb"),
)
_SLACK_COLOURS = ("#c2470b", "#f2913a", "#fbcb6b", "#eee6bd", "#bccbdc")  # from none to plenty
# For lines, which need more contrast than areas. Pair each with a dash: colour is never alone.
SERIES_COLOURS = (ACCENT, WARNING, GOOD, _PURPLE, "#b58900", MUTED)
SERIES_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


class Tone(NamedTuple):
    """A bar's fill at full strength and in two paler forms, and the text on the first."""

    fill: str
    soft: str
    faint: str
    text: str


def _blend(colour: str, background: str, share: float) -> str:
    channels = zip(hex_to_rgb(colour), hex_to_rgb(background), strict=True)
    return "#" + "".join(f"{round(a * share + b * (1 - share)):02x}" for a, b in channels)


def _text_on(colour: str) -> str:
    red, green, blue = hex_to_rgb(colour)
    # Neither is a key of DARK: a job's colour, and so the text on it, is the same in both themes.
    return "#10151c" if 0.299 * red + 0.587 * green + 0.114 * blue > 128 else "#fefefe"


def _tone(fill: str) -> Tone:
    return Tone(fill, _blend(fill, PAPER, 0.5), _blend(fill, PAPER, 0.26), _text_on(fill))


JOB_TONES = tuple(map(_tone, JOB_COLOURS))
SLACK_TONES = tuple(map(_tone, _SLACK_COLOURS))

DARK = {
    PAPER: _DARK_PAPER,
    INK: "#f1f4f9",
    MUTED: "#a3adbd",
    HATCH: "#7d8899",
    GRID: "#2a3342",
    BAND: "#181f2b",
    ACCENT: "#6ea8ff",
    GOOD: "#3ecf9a",
    BAD: "#ff6b78",
    HEAT: "#2c62bd",
    _PURPLE: "#d981cb",
    **{tone.soft: _blend(tone.fill, _DARK_PAPER, 0.45) for tone in (*JOB_TONES, *SLACK_TONES)},
    **{tone.faint: _blend(tone.fill, _DARK_PAPER, 0.22) for tone in (*JOB_TONES, *SLACK_TONES)},
}


def job_colour(job: int) -> str:
    return JOB_COLOURS[job % len(JOB_COLOURS)]


def text_on_job(job: int) -> str:
    return JOB_TONES[job % len(JOB_TONES)].text


def escape(text: str) -> str:
    """Users' text, made safe for Plotly, which reads HTML, `%{templates}` and `$TeX$`."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "font": {"size": 13, "color": MUTED}, "standoff": 6},
        "gridcolor": GRID,
        "linecolor": GRID,
        "tickcolor": GRID,
        "zeroline": False,
        "automargin": True,
        **options,
    }


def layout(**options: Any) -> dict[str, Any]:
    """The layout to start any figure from. `options` replace its top-level keys."""
    return {
        "template": {"layout": {"colorway": SERIES_COLOURS}},
        "paper_bgcolor": PAPER,
        "plot_bgcolor": PAPER,
        "font": {"family": FONT, "size": 13, "color": INK},
        "margin": {"l": 8, "r": 12, "t": 28, "b": 8},
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": PAPER,
            "bordercolor": HATCH,
            "align": "left",
            "font": {"family": FONT, "size": 13, "color": INK},
        },
        "legend": {"orientation": "h", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"},
        "xaxis": axis(),
        "yaxis": axis(),
        **options,
    }


def figure(traces: Sequence[Any], frame: Any) -> go.Figure:
    """A figure from plain dictionaries in Plotly's full, nested form."""
    return go.Figure({"data": traces, "layout": frame})


def darkened(figure: go.Figure) -> go.Figure:
    """A copy of a figure in the dark theme."""
    swapped = re.sub(
        r'"(#[0-9a-f]{6})"', lambda found: f'"{DARK.get(found[1], found[1])}"', figure.to_json()
    )
    return pio.from_json(swapped)
