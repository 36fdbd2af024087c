"""Functions from a schedule or a search to a Plotly figure."""

from fjsst.plots.convergence_chart import convergence
from fjsst.plots.gantt_chart import LAYERS, Layer, gantt
from fjsst.plots.geometry import Box, bar_box
from fjsst.plots.stacking import stack

__all__ = ["LAYERS", "Box", "Layer", "bar_box", "convergence", "gantt", "stack"]
