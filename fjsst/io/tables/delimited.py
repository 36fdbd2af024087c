"""CSV and TSV text as a table."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from fjsst.io.limits import MAX_CELLS, MAX_COLUMNS, MAX_FILLED_CELLS, MAX_ROWS
from fjsst.io.messages import located
from fjsst.io.tables.cells import Table, TableRow, is_number
from fjsst.io.tables.headers import known_words
from fjsst.model import InputError
from fjsst.model.limits import check_count

HEAD_CHARACTERS = 50_000

_DELIMITERS = "\t;|,"  # on a tie the comma loses, since it also marks decimals
_HEAD_ROWS = 60
_END = "\uffff"  # a last line of our own, which an unclosed quote swallows


def parse(text: str, notes: list[str]) -> Table:
    delimiter = find_delimiter(text[:HEAD_CHARACTERS])
    check_count(text.count("\n"), MAX_ROWS, "rows")
    check_count(text.count(delimiter), MAX_CELLS, "cells")
    check_count(_filled_cells(text, delimiter), MAX_FILLED_CELLS, "filled cells")
    rows = list(_rows(f"{text}\n{_END}", delimiter))
    if rows[-1].cells != [_END]:
        raise InputError(
            f'line {rows[-1].number}: A quote (") is never closed. Close or remove it.'
        )
    widest = max(rows, key=lambda row: len(row.cells))
    with located(f"line {widest.number}"):
        check_count(len(widest.cells), MAX_COLUMNS, "columns")
    return Table(rows[:-1], notes, delimiter=delimiter)


def find_delimiter(head: str) -> str:
    """The mark that gives the most header words, then the most rows; a space if none occurs."""
    if declared := re.match(r'"?sep=([^\w"\n])', head):
        return declared[1]
    scores = {delimiter: delimiter_score(head, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if (
        scores[best][0] < 2 <= (spaced := delimiter_score(head, " "))[0]
        and spaced[1] > scores[best][1] * 2
    ):
        return " "
    return best if scores[best][1] else " "


def delimiter_score(head: str, delimiter: str) -> tuple[int, int]:
    """The most header words in one row, and the number of rows with several cells."""
    rows = [row for row in islice(_rows(head, delimiter), _HEAD_ROWS) if len(row.cells) > 1]
    return max((known_words(row.texts) for row in rows), default=0), len(rows)


def has_header(head: str, delimiter: str) -> bool:
    """Whether a row with header words is as wide as all below it, which a caption is not."""
    rows = list(islice(_rows(head, delimiter), _HEAD_ROWS))
    for position, row in enumerate(rows[:-1]):
        if len(row.filled) >= 3 and known_words(row.texts):
            widths = [len(below.filled) for below in rows[position + 1 :]]
            return 2 * widths.count(1) < len(widths) and max(widths) <= len(row.cells)
    return False


def is_rectangle(head: str, delimiter: str) -> bool:
    """Whether a row of words has rows of just its width below it."""
    rows = list(islice(_rows(head, delimiter), _HEAD_ROWS))
    even = len({len(row.cells) for row in rows}) == 1 < len(rows)
    return even and len(rows[0].filled) > 1 and not any(map(is_number, rows[0].cells))


def _filled_cells(text: str, delimiter: str) -> int:
    """About how many cells hold more than a dash or a zero, without making any."""
    codes = np.frombuffer(text.encode(), dtype=np.uint8)
    starts = codes[1:][codes[:-1] == delimiter.encode()[-1]]
    return len(starts) - sum(starts.tobytes().count(mark) for mark in f"{delimiter}-0\n".encode())


def _rows(text: str, delimiter: str) -> Iterator[TableRow]:
    reader: Any = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            content = "".join(cells).strip()
            if content and not content.startswith(("```", "sep=", "---", ":--")):
                yield TableRow(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'line {number}: A cell is far too long. Look for a quote (") that is never closed.'
        ) from None
