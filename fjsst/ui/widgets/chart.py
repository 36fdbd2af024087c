"""The chart widget: a live Gantt chart, or any Plotly figure. Either is redrawn in place.

st.plotly_chart starts afresh whenever its figure changes, which flickers and loses the zoom.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from fjsst.model import Instance
from fjsst.plots import theme
from fjsst.plots.gantt.description import Editing, describe_chart, describe_shop, to_json
from fjsst.plots.gantt.live import LiveGantt
from fjsst.ui.runtime.components import chart_component, library_url
from fjsst.ui.session.workspace import get_workspace
from fjsst.ui.widgets.events import Event, Handlers, Inbox
from fjsst.ui.widgets.text import file_stem

_DEFAULT_HEIGHT = 400
_DESCRIBED = "described_shop"
# A shorter description goes with every chart, which spares the browser ever asking for it.
_LONGEST_REPEATED = 40_000


@dataclass(frozen=True)
class Click:
    """A click on a bar, or on a point that has `customdata`."""

    data: Any  # the point's customdata
    trace: str  # its trace's name
    panel: int  # which of stacked charts, from 0

    @property
    def operation(self) -> int | None:
        """Plain whole numbers as customdata are operations; give other points a list or text."""
        return self.data if type(self.data) is int else None


def chart(
    figure: go.Figure | Sequence[LiveGantt],
    *,
    key: str,
    name: str = "chart",
    tools: bool = True,
    on_click: Callable[[Click], None] | None = None,
    least_width: int = 0,
    on_select: Callable[[int | None], None] | None = None,
    keep_window: bool = False,
    on_move: Callable[[int, int, int | None], None] | None = None,
    editing: Editing | None = None,
    live: bool = False,
    features: Mapping[str, Any] | None = None,
    on_event: Handlers | None = None,
) -> None:
    """Show a figure, or live Gantt charts one above the other, in the visitor's theme.

    Handlers run before the page does, like any widget's callback. `name` is for saved pictures and
    screen readers, and `tools=False` leaves out the toolbar. With `on_click`, the page decides
    what a click selects. A Plotly figure scrolls sideways in less than `least_width` pixels.

    The rest is for live Gantt charts:
    on_select: hears of the selection, which the browser shows at once. Pass it back as `selected`.
    keep_window: store a zoom in `workspace.schedule_list.window`. Pass that back as `window`.
    on_move: lets bars be dragged, as `editing` allows. It is given the operation, the machine and
        the predecessor, also where these make a cycle. Pass back the schedule that results.
    live: schedules follow as `News`, several times a second, so the chart does the least it can.
    features: JSON data for modules of fjsst/web, by path. `on_event` hears their events, by type.
    """
    handlers = dict(on_event or {})
    if on_click:
        handlers["click"] = lambda e: on_click(Click(e["data"], e["trace"], e["panel"]))
    if on_select:
        handlers["select"] = lambda e: on_select(e["operation"])
    if on_move:
        handlers["move"] = lambda e: on_move(e["operation"], e["machine"], e["predecessor"])
    if keep_window:
        handlers["window"] = _keep_window

    panels = [figure] if isinstance(figure, LiveGantt) else figure
    instance = (
        get_workspace().instance if isinstance(panels, go.Figure) else panels[0].scene.instance
    )
    file = file_stem(instance.name, name)
    # Each part is text: given a dict or a list, Streamlit imports pandas to inspect it.
    data: dict[str, Any]
    if isinstance(panels, go.Figure):
        data = {
            "figure": panels.to_json(validate=False),
            "height": panels.layout.height or _DEFAULT_HEIGHT,
            "library": library_url(),
            "dark": json.dumps(theme.DARK),
            "name": name,
            "file": file,
            "clickable": on_click is not None,
            "tools": tools,
            "leastWidth": least_width,
        }
    else:
        description = describe_chart(
            panels,
            name=name,
            file=file,
            tools=tools,
            live=live,
            listens=handlers,
            editing=(editing or Editing()) if on_move else None,
            features=features,
        )
        data = {"gantt": to_json(description), "shop": _shop_text(instance)}
        handlers["shop"] = lambda _: st.session_state.pop(_DESCRIBED, None)

    inbox, subject = Inbox.of(key), instance.fingerprint
    chart_component()(
        key=key,
        data=data | {"subject": subject, "receipt": inbox.receipt},
        on_events_change=lambda: inbox.receive(st.session_state[key]["events"], subject, handlers),
    )


def select_operation(operation: int | None) -> None:
    """An `on_select` that keeps the selection in the workspace."""
    get_workspace().schedule_list.operation = operation


def _keep_window(event: Event) -> None:
    start, end = event["window"] or (0, 0)
    get_workspace().schedule_list.window = (start, end) if start < end else None


def _shop_text(instance: Instance) -> str:
    """Empty where the browser has been sent it, and it is too long to repeat."""
    fingerprint, repeated = st.session_state.get(_DESCRIBED, ("", ""))
    if fingerprint == instance.fingerprint:
        return repeated
    text = to_json(describe_shop(instance))
    repeated = text if len(text) <= _LONGEST_REPEATED else ""
    st.session_state[_DESCRIBED] = (instance.fingerprint, repeated)
    return text
