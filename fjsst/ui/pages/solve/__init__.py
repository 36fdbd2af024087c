"""The Solve page: run a search, and see why its schedule is as long or as late as it is."""

from fjsst.ui.pages.solve.page import show

__all__ = ["show"]
