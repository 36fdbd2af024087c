"""Functions from a schedule or a search to a Plotly figure."""

from fjsst.plots.compare.stacking import stack
from fjsst.plots.gantt.chart import gantt
from fjsst.plots.gantt.geometry import Box, bar_box
from fjsst.plots.gantt.live import live_gantt
from fjsst.plots.gantt.scene import LAYERS, Layer
from fjsst.plots.search.convergence import convergence

__all__ = ["LAYERS", "Box", "Layer", "bar_box", "convergence", "gantt", "live_gantt", "stack"]
