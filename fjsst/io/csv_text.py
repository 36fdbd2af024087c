"""CSV text that a spreadsheet opens without running any of it."""

import csv
import io
import re
from collections.abc import Iterable

from fjsst.model.times import format_time

_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Encode it as "utf-8-sig", or Excel garbles letters beyond ASCII."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(_field, row) for row in rows)
    return stream.getvalue()


def _field(value: object) -> object:
    if isinstance(value, str):
        return guarded(value)
    return format_time(value) if isinstance(value, float) else value
