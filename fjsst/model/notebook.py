"""The HTML that notebooks show for the model's objects."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

from fjsst.model.times import format_time

_MOST_ROWS = 20
_MOST_CHARACTERS = 120  # in a cell


def html_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[object]], count: int
) -> str:
    """A title over the first of `count` rows. All text is escaped, and long text is cut."""

    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in islice(rows, _MOST_ROWS))
    more = f"<p>and {count - _MOST_ROWS:,} more</p>" if count > _MOST_ROWS else ""
    return (
        f"<div><p><strong>{_text(title, 3 * _MOST_CHARACTERS)}</strong></p>"
        f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>{more}</div>"
    )


def _text(cell: object, most: int = _MOST_CHARACTERS) -> str:
    text = "" if cell is None else format_time(cell) if isinstance(cell, float) else str(cell)
    return escape(text if len(text) <= most else text[: most - 1] + "…")
