"""What is found out about a workbook before the library opens it.

The library allocates each sheet's whole grid, and a copy of a shared text for each cell, so sizes
are checked first. It also reads errors and uncalculated formulas as empty or 0, and does not say
which rows are hidden.
"""

from dataclasses import dataclass, field

from fjsst.io.limits import MAX_CELLS, MAX_SHEETS, MAX_TEXT_BYTES, check_bytes, check_grid
from fjsst.io.messages import quoted
from fjsst.model import LimitError
from fjsst.model.limits import check_count

CURE = "Save it as an xlsx workbook without a password, or as CSV."
# A grid costs memory even where it is empty, so a large one must be worth it.
_FREE_CELLS, _MOST_CELLS_PER_FILLED = 3_000_000, 250

Place = tuple[int, int]  # row and column, from 0


@dataclass
class SheetSurvey:
    name: str = ""
    rows: int = 0
    columns: int = 0
    filled: int = 0
    text_bytes: int = 0
    faults: dict[Place, str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)  # from 1
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # where the library has none

    def cover(self, row: int, column: int, cells: int = 1) -> None:
        """Count some filled cells, of which this is the last."""
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
        self.filled += cells


def check_sizes(sheets: list[SheetSurvey]) -> None:
    """Call it after each sheet, so that no further one is looked at in vain."""
    last = sheets[-1]
    check_count(len(sheets), MAX_SHEETS, "sheets")
    check_grid(last.rows, last.columns, f"The sheet {quoted(last.name)}")
    cells = sum(sheet.rows * sheet.columns for sheet in sheets)
    check_count(cells, MAX_CELLS, "cells")
    if cells > max(_FREE_CELLS, _MOST_CELLS_PER_FILLED * sum(sheet.filled for sheet in sheets)):
        raise LimitError(
            f"The sheet {quoted(last.name)} spans {last.rows:,} rows and {last.columns:,} columns, "
            "nearly all empty. Delete the stray cells far from the table."
        )
    check_bytes(sum(sheet.text_bytes for sheet in sheets), MAX_TEXT_BYTES, "The text of all cells")
