"""For a lecturer: a printable sheet of numbered exercises, and its answer key."""

from functools import partial

import streamlit as st

from fjsst.explain.lessons.exercises import exercises
from fjsst.plots.lessons.sheet import exercise_sheet
from fjsst.ui.pages.learn.lesson import LAST_DRAW, Lesson
from fjsst.ui.widgets.text import file_stem

_USUAL_COUNT, _MOST_COUNT = 4, 100


def sheet_menu(lesson: Lesson, draw: int) -> None:
    """The sheet starts at exercise `draw` unless told otherwise. It is made only while open."""
    menu = st.popover("Print a sheet", type="tertiary", key="sheet", on_change="rerun")
    if not menu.open:
        return
    count, first = lesson.recall("sheet_count", _USUAL_COUNT), lesson.recall("sheet_first", draw)
    with menu, st.container(width=320, gap="xsmall"):
        left, right = st.columns(2, wrap=False)
        left.number_input("Exercises", 1, _MOST_COUNT, **lesson.widget("sheet_count", count))
        right.number_input("From number", 1, LAST_DRAW, **lesson.widget("sheet_first", first))
        st.caption("The same numbers always give the same exercises. Open a file, and print it.")
        seeds = range(first, min(first + count, LAST_DRAW + 1))
        posed = lesson.compute(exercises, lesson.instance, seeds)
        for label, word, key in (
            ("The sheet", "exercises", False),
            ("The answer key", "key", True),
        ):
            st.download_button(
                label,
                partial(exercise_sheet, lesson.instance, posed, key=key),
                f"{file_stem(lesson.instance.name, word, str(seeds[0]), str(seeds[-1]))}.html",
                "text/html",
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )
