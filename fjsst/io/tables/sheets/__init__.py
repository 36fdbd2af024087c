"""The sheets of xlsx, xls and ods workbooks as tables."""

from fjsst.io.tables.sheets.reader import is_workbook, parse

__all__ = ["is_workbook", "parse"]
