"""A Plotly chart that reports clicks and zooms, and is redrawn in place.

st.plotly_chart starts afresh whenever its figure changes, which flickers and loses the zoom. This
widget updates one plot, with the plotly.js that comes in the plotly package.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from fjsst.plots import theme
from fjsst.ui.runtime.components import chart_component, library_url
from fjsst.ui.session.workspace import get_workspace
from fjsst.ui.widgets.text import file_stem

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
    least_width: int = 0,
) -> None:
    """Show a figure in the visitor's theme.

    `on_click` runs before the page does, like any widget's callback. With `keep_window`, a zoom
    is stored in `workspace.schedule_list.window`: pass that to `gantt`. `name` is for saved
    pictures and screen readers; `tools=False` leaves out the buttons. Given less room than
    `least_width` pixels, the chart scrolls sideways.
    """

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            on_click(Click(click["data"], click["trace"], click["panel"]))

    def zoomed() -> None:
        if zoom := st.session_state[key].get("zoom"):
            start, end = zoom["window"] or (0, 0)
            get_workspace().schedule_list.window = (start, end) if start < end else None

    workspace = get_workspace()
    chart_component()(
        key=key,
        data={
            "figure": figure.to_json(validate=False),
            "height": figure.layout.height or _DEFAULT_HEIGHT,
            "library": library_url(),
            "dark": json.dumps(theme.DARK),  # given a dict, Streamlit imports pandas to inspect it
            "name": name,
            "file": file_stem(workspace.instance.name, name),
            "subject": workspace.instance.fingerprint,
            "clickable": on_click is not None,
            "keepWindow": keep_window,
            "zoomed": keep_window and workspace.schedule_list.window is not None,
            "tools": tools,
            "leastWidth": least_width,
        },
        on_click_change=clicked,
        on_zoom_change=zoomed,
    )


def select_operation(click: Click) -> None:
    """An `on_click` that selects the operation, or lets go of it if it was selected."""
    schedule_list = get_workspace().schedule_list
    if click.operation is not None:
        schedule_list.operation = (
            None if schedule_list.operation == click.operation else click.operation
        )
