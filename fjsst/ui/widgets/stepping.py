"""What Replay and What if share: the story of a step, plain lists, and a readable time window.

The lists are HTML, not st.dataframe, whose canvas is drawn later than the chart beside it.
"""

from collections.abc import Collection, Iterable, Sequence
from html import escape

import streamlit as st

from fjsst.explain.editing import Reordering
from fjsst.model import Instance, ObjectiveName, Schedule
from fjsst.model.objectives import objective_label
from fjsst.model.times import Time, format_time
from fjsst.plots import bar_box
from fjsst.plots.time_axis import Window, with_unit
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.session.objectives import value_text

Row = tuple[str, Sequence[object]]  # a class of stepping.css, and the cells

_MOST_READABLE = 600  # operations in one picture
_IN_A_NARROW_WINDOW = 250
MOST_ATTEMPTS = 50  # in a list of reorderings
_OUTCOMES = {
    "kept": "kept",
    "cycle": "dropped: it makes a cycle",
    "forbidden": "dropped: the change is forbidden",
    "worse": "dropped: another path gets longer",
}


def body() -> st.delta_generator.DeltaGenerator:
    """The container that the page is drawn in."""
    st.html(ASSETS / "stepping.css")
    return st.container(key="stepping")


def toolbar(title: str) -> st.delta_generator.DeltaGenerator:
    """The page's title, in one row with its buttons, which leaves the height to the chart."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="transport")
    row.subheader(title, width="content")
    return row


def story(headline: str, detail: str, *, refused: bool = False) -> None:
    """Two plain texts in a box of fixed height. A screen reader says each change."""
    with st.container(key="story"):
        st.html(
            f'<div class="fjsst-story{" refused" * refused}" role="status">'
            f"<p>{escape(headline)}</p><p>{escape(detail)}</p></div>"
        )


def listing(
    key: str,
    columns: Sequence[str],
    rows: Iterable[Row],
    *,
    height: int,
    numbers: Collection[int] = (),
    note: str = "",
) -> None:
    """A table of plain text that scrolls. `numbers` are the columns to align right."""

    def cells(tag: str, texts: Sequence[object]) -> str:
        return "".join(
            f'<{tag} class="{"number" * (at in numbers)}">{escape(str(text))}</{tag}>'
            for at, text in enumerate(texts)
        )

    body = "".join(f'<tr class="{style}">{cells("td", row)}</tr>' for style, row in rows)
    head = f"<thead><tr>{cells('th', columns)}</tr></thead>" if body else ""
    with st.container(key=key):
        st.html(
            f'<div class="fjsst-list" style="height: {height}px" tabindex="0">'
            f"<table>{head}<tbody>{body}</tbody></table><p>{escape(note)}</p></div>"
        )


def reordering_row(instance: Instance, attempt: Reordering) -> Row:
    changed = [a for a, b in zip(attempt.before, attempt.after, strict=True) if a != b]
    names = [instance.labels[v] for v in changed]
    change = "Shortest order" if attempt.exact else f"Reverse {names[0]} to {names[-1]}"
    return attempt.outcome, (
        f"{change} on {instance.machines[attempt.machine]}",
        f"{format_time(attempt.setups_before)} → {format_time(attempt.setups_after)}",
        _OUTCOMES[attempt.outcome],
        format_time(attempt.makespan),
    )


def reordering_list(
    instance: Instance, attempts: Sequence[Reordering], *, height: int, if_none: str
) -> None:
    rest = len(attempts) - MOST_ATTEMPTS
    listing(
        "reorderings",
        ("Exchange", "Setups", "Outcome", "Makespan"),
        (reordering_row(instance, attempt) for attempt in attempts[:MOST_ATTEMPTS]),
        height=height,
        numbers=(1, 3),
        note=if_none if not attempts else f"And {rest:,} more." if rest > 0 else "",
    )


def makespan_change(instance: Instance, before: Time, after: Time) -> str:
    """Such as "the makespan falls from 42 to 40"."""
    return objective_change(instance, "makespan", before, after)


def objective_change(instance: Instance, name: ObjectiveName, before: Time, after: Time) -> str:
    subject = f"the {'count of ' * (name == 'late')}{objective_label(instance, name)}"
    value = value_text(instance, name, after)
    if before == after:
        return f"{subject} stays at {value}"
    return (
        f"{subject} {'falls' if after < before else 'rises'} from {format_time(before)} to {value}"
    )


def setups_saved(instance: Instance, attempts: Sequence[Reordering]) -> str:
    saved = sum(a.setups_before - a.setups_after for a in attempts if a.outcome == "kept")
    return with_unit(instance, saved)


def too_large_to_read(instance: Instance) -> bool:
    return instance.n_operations > _MOST_READABLE


def surroundings(schedule: Schedule, operation: int) -> Window:
    """A window round an operation, narrow enough to read."""
    box, makespan = bar_box(schedule, operation), schedule.makespan or 1
    width = makespan * _IN_A_NARROW_WINDOW / schedule.instance.n_operations
    start = max(min(box.middle - width / 2, 1.015 * makespan - width), 0)
    return start, start + width
