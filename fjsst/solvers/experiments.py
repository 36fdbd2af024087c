"""The released import path of `fjsst.experiments`."""

from fjsst.experiments import Batch, Row, markdown_report, run_batch

__all__ = ["Batch", "Row", "markdown_report", "run_batch"]
