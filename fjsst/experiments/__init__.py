"""Batches of runs over instances, algorithms, tenures and seeds, and what their rows show."""

from fjsst.experiments.batch import Batch
from fjsst.experiments.engine import run_batch
from fjsst.experiments.report import markdown_report
from fjsst.experiments.trial import Row

__all__ = ["Batch", "Row", "markdown_report", "run_batch"]
