"""Wording that the readers' refusals and notes share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from fjsst.model import InputError

_LONGEST_QUOTE = 40
_LONGEST_LIST = 6


def quoted(value: object) -> str:
    """A user's text, short and printable."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def listed(values: Iterable[object], most: int = _LONGEST_LIST) -> str:
    items = list(values)
    rest = len(items) - most
    shown = ", ".join(map(quoted, items[:most]))
    return f"{shown} and {rest:,} more" if rest > 0 else shown


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any refusal: "plan.csv: ..." or "plan.csv, line 3: ..."."""
    try:
        yield
    except InputError as error:
        if place:
            message = str(error)
            narrower = message.startswith(("line ", "cell ", "row ", "sheet ", "at "))
            error.args = (f"{place}{',' if narrower else ':'} {message}",)
        raise
