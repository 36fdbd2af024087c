"""Batches of runs over instances, algorithms, tenures and seeds, and what their rows show."""

from fjsst.solvers.experiments.batch import Batch
from fjsst.solvers.experiments.engine import run_batch
from fjsst.solvers.experiments.report import markdown_report
from fjsst.solvers.experiments.trial import Row

__all__ = ["Batch", "Row", "markdown_report", "run_batch"]
