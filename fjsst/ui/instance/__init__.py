"""The Instance page: see and edit the shop in tables, and download it."""

from fjsst.ui.instance.page import show

__all__ = ["show"]
