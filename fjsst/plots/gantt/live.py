"""A Gantt chart for the browser to draw, in the app and on the offline page."""

from typing import Any

import plotly.graph_objects as go

from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.gantt.chart import figure_layout, scene_traces
from fjsst.plots.gantt.scene import Scene


class LiveGantt(go.Figure):
    """A figure that holds a scene in place of its bars, so that it is quick to make.

    It has the axes of `gantt`, and overlays draw on it as they do on that. The browser draws the
    scene itself and the figure's traces over it: see `description.py` for what it can draw.
    """

    _scene: Scene

    @property
    def scene(self) -> Scene:
        return self._scene

    def still(self) -> go.Figure:
        """The same chart as a whole Plotly figure."""
        traces = scene_traces(self.scene, role_words=not self.data)
        return theme.figure([*traces, *self.data], self.layout)


def live_gantt(schedule: Schedule, **options: Any) -> LiveGantt:
    """The options are the fields of `Scene`: those of `gantt`, and a few more."""
    scene = Scene(schedule, **options)
    figure = LiveGantt(layout=figure_layout(scene))
    figure._scene = scene
    return figure
