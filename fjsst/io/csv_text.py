"""CSV text that a spreadsheet opens without running any of it.

A spreadsheet that expects another separator heeds no quotes within a line. So a cell may begin
at the start of a text, and also after any semicolon, tab or line break in it.
"""

import re
from collections.abc import Iterable

from fjsst.model.times import format_time

_SIGN = "[=+\\-@\uff1d\uff0b\uff0d\uff20]"  # and their full-width forms
_BREAKS = r";\t\r\n"
_SKIPPED = rf"(?:(?![{_BREAKS}])[\s\x00\"])*"  # before a sign, by one program or another
_FORMULA_AHEAD = rf"(?:^|(?<=[{_BREAKS}]))(?='*{_SKIPPED}{_SIGN})|^(?='*[\t\r])"
_NEEDS_QUOTES = re.compile(rf'[,"{_BREAKS}]')


def guarded(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet could take what follows for a formula."""
    return re.sub(_FORMULA_AHEAD, "'", text)


def unguarded(text: str) -> str:
    """The text that `guarded` was given."""
    return re.sub(f"(?:{_FORMULA_AHEAD})'", "", text) if "'" in text else text


def kept_apostrophes(text: str) -> str:
    """For a file that needs no guard: double the apostrophes that `unguarded` would drop."""
    return re.sub(f"(?:{_FORMULA_AHEAD})'", "''", text)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Encode it as "utf-8-sig", or Excel garbles letters beyond ASCII."""
    return "".join(",".join(map(_field, row)) + "\n" for row in rows)


def _field(value: object) -> str:
    if isinstance(value, str):
        # Python's own writer would leave a carriage return unquoted.
        text = guarded(value).replace('"', '""')
        return f'"{text}"' if _NEEDS_QUOTES.search(text) else text
    if value is None:
        return ""
    return format_time(value) if isinstance(value, float) else str(value)
