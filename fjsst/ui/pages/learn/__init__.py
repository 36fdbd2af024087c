"""The Learn page: the method in eight steps, on the instance at hand."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fjsst.ui.pages.learn import exercises, golf, graph, runs, shop, tenure, theorem, two_opt
from fjsst.ui.pages.learn.lesson import TEACHING_SAMPLE, Lesson
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.session import links
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.frame import page

_LESSONS: dict[int, tuple[str, str, Callable[[Lesson], None]]] = {
    1: ("Shop", "The shop, and a first schedule", shop.show),
    2: ("Graph", "A schedule is a graph", graph.show),
    3: ("Runs", "The critical path falls into runs", runs.show),
    4: ("Ordering", "A run is a salesman's tour", two_opt.show),
    5: ("Theorem", "Theorem 1, by experiment", theorem.show),
    6: ("Moves", "The golf neighbourhood", golf.show),
    7: ("Tenure", "How long a move stays tabu", tenure.show),
    8: ("Exercises", "Your turn", exercises.show),
}
_STEP = "learn_step"


def show() -> None:
    with page("Learn", default_sample=TEACHING_SAMPLE, swap=True) as workspace:
        st.html(ASSETS / "learn.css")
        if _STEP not in st.session_state:
            _go(links.number("step", 1, 1, len(_LESSONS)))
        step = st.session_state[_STEP]
        row = _stepper(step)
        _, title, teach = _LESSONS[step]
        lesson = Lesson(workspace, step, title)
        teach(lesson)
        with row.container(horizontal=True, width="content", gap="xsmall", wrap=False):
            _back_and_next(lesson)
        links.share(step=step, **lesson.link_keys)


def _go(step: int) -> None:
    st.session_state[_STEP] = step


def _stepper(step: int) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        st.segmented_control(
            "Step",
            _LESSONS,
            format_func=lambda number: f"{number} {_LESSONS[number][0]}",
            required=True,
            wrap=True,
            label_visibility="collapsed",
            **bound("step", step, _go),
        )
        st.space("stretch")
    return row


def _back_and_next(lesson: Lesson) -> None:
    """They pass through a step's parts too, so that one button leads through everything."""
    for label, way in (("Back", -1), ("Next", 1)):
        part, step = lesson.part_beside(way), lesson.step + way
        st.button(
            label,
            key=label.lower(),
            type="primary" if way > 0 else "secondary",
            disabled=part is None and step not in _LESSONS,
            on_click=partial(lesson.remember, "part", part) if part else partial(_go, step),
        )
