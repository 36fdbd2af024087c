"""A Plotly chart that reports clicks and zooms, and is redrawn in place.

st.plotly_chart starts afresh whenever its figure changes, which flickers and loses the zoom. This
widget updates one plot, with the plotly.js that comes in the plotly package.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

from fjsst.plots import theme
from fjsst.ui.text import file_stem
from fjsst.ui.workspace import get_workspace

ASSETS = Path(__file__).parent / "assets"
_DEFAULT_HEIGHT = 400


@dataclass(frozen=True)
class Click:
    """A click on a point that has `customdata`."""

    data: Any  # the point's customdata
    trace: str  # its trace's name
    panel: int  # which of stacked charts, from 0

    @property
    def operation(self) -> int | None:
        """Plain whole numbers as customdata are operations; give other points a list or text."""
        return self.data if type(self.data) is int else None


def chart(
    figure: go.Figure,
    *,
    key: str,
    on_click: Callable[[Click], None] | None = None,
    keep_window: bool = False,
    name: str = "chart",
    tools: bool = True,
) -> None:
    """Show a figure, with its frames if it has any, in the visitor's theme.

    `on_click` runs before the page does, like any widget's callback. With `keep_window`, a zoom
    is stored in `workspace.shelf.window`: pass that to `gantt`. `name` is for saved pictures
    and screen readers; `tools=False` leaves out the buttons.
    """

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            on_click(Click(click["data"], click["trace"], click["panel"]))

    def zoomed() -> None:
        if zoom := st.session_state[key].get("zoom"):
            start, end = zoom["window"] or (0, 0)
            get_workspace().shelf.window = (start, end) if start < end else None

    workspace = get_workspace()
    _component()(
        key=key,
        data={
            "figure": figure.to_json(validate=False),
            "height": figure.layout.height or _DEFAULT_HEIGHT,
            "library": _library_url(),
            "dark": theme.DARK,
            "name": name,
            "file": file_stem(workspace.instance.name, name),
            "subject": workspace.instance.fingerprint,
            "clickable": on_click is not None,
            "keepWindow": keep_window,
            "zoomed": keep_window and workspace.shelf.window is not None,
            "tools": tools,
        },
        on_click_change=clicked,
        on_zoom_change=zoomed,
    )


def preload_charts() -> None:
    """Let the browser load plotly.js while the server is busy with something else."""
    _component()(key="preload", data={"library": _library_url()})


def select_operation(click: Click) -> None:
    """An `on_click` that selects the operation, or lets go of it if it was selected."""
    shelf = get_workspace().shelf
    if click.operation is not None:
        shelf.operation = None if shelf.operation == click.operation else click.operation


@cache
def _component() -> Callable[..., Any]:
    return st.components.v2.component(
        "fjsst_chart",
        js=(ASSETS / "chart.js").read_text(encoding="utf-8"),
        isolate_styles=False,  # plotly.js puts its styles in the document's head
    )


def _library_url() -> str:
    """Declaring a folder as a component is how Streamlit is asked to serve files from it."""
    folder = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    return f"component/{folder.name}/plotly.min.js?v={plotly.__version__}"
