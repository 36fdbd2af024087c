"""The released import path of `fjsst.experiments.rows_file`."""

from fjsst.experiments.rows_file import RowsFile, as_csv, dumps, loads

__all__ = ["RowsFile", "as_csv", "dumps", "loads"]
