"""The largest files we open. The limits on an instance itself are in fjsst.model.limits."""

from fjsst.model import LimitError
from fjsst.model.memory import MEGABYTE, check_memory

MAX_FILE_BYTES = 64 * MEGABYTE
MAX_UNPACKED_BYTES = 32 * MEGABYTE
MAX_TEXT_BYTES = 32 * MEGABYTE  # in a workbook's cells, counting a shared text for each of them
MAX_NESTING = 20
MAX_SHEETS = 1_100  # room for a setup matrix per machine
MAX_ROWS = 300_000
MAX_JOINED_ROWS = 500_000  # orders times the rows of their routings
MAX_COLUMNS = 16_384
MAX_HEADERS = 2_500  # of a table of operations: a time and a setup for every machine, and more
MAX_CELLS = 12_000_000  # rows times columns, empty cells included
MAX_FILLED_CELLS = 5_000_000
MAX_LINES = 500_000  # of a text instance

# What reading takes at worst, for a guest's budget.
BYTES_PER_FILE_BYTE = 25  # where every few bytes become an object
_BYTES_PER_CELL = 48  # empty ones too
_TRIM = "Remove what is not needed"


def check_bytes(size: int, limit: int = MAX_FILE_BYTES, what: str = "The file") -> None:
    if size > limit:
        raise LimitError(
            f"{what} has {size / MEGABYTE:,.1f} MB, more than the limit of {limit // MEGABYTE} MB. "
            "Remove what is not needed, or give setups by family."
        )
    check_memory(size * BYTES_PER_FILE_BYTE, f"{what} has {size / MEGABYTE:,.1f} MB, and", _TRIM)


def check_grid(rows: int, columns: int, what: str = "The table") -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise LimitError(
            f"{what} spans {rows:,} rows and {columns:,} columns; the limits are {MAX_ROWS:,} "
            f"rows, {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells. Delete stray cells and "
            "columns that are not needed."
        )
    span = f"{what} spans {rows:,} rows and {columns:,} columns, and"
    check_memory(rows * columns * _BYTES_PER_CELL, span, _TRIM)
