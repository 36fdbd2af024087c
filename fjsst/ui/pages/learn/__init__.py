"""The Learn page: a schedule to shorten by hand, then the method in eight steps."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fjsst.ui.pages.learn import (
    blocks,
    exercises,
    golf,
    graph,
    opening,
    shop,
    tenure,
    theorem,
    two_opt,
)
from fjsst.ui.pages.learn.lesson import TEACHING_SAMPLE, Lesson, linked_step
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.session import links
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.frame import page
from fjsst.ui.widgets.plain_copy import offer_plain_copy

_LESSONS: dict[int, tuple[str, str, Callable[[Lesson], None]]] = {
    0: ("Start", "Can you finish sooner?", opening.show),
    1: ("Shop", "The shop", shop.show),
    2: ("Graph", "A schedule is a graph", graph.show),
    3: ("Blocks", "The path falls into blocks", blocks.show),
    4: ("Ordering", "Ordering a block", two_opt.show),
    5: ("Theorem", "The paper's Theorem 1", theorem.show),
    6: ("Moves", "Which moves to try", golf.show),
    7: ("Tabu", "Tabu search", tenure.show),
    8: ("Exercises", "Your turn", exercises.show),
}
_STEP = "learn_step"


def show() -> None:
    with page("Learn", default_sample=TEACHING_SAMPLE, swap=True) as workspace:
        st.html(ASSETS / "learn.css")
        if _STEP not in st.session_state:
            _go(linked_step())
        step = st.session_state[_STEP]
        row = _stepper(step)
        _, title, teach = _LESSONS[step]
        # The opening brings its own shop.
        declined = step > 0 and offer_plain_copy(workspace, "Learn")
        lesson = Lesson(workspace, step, "" if declined else title)
        if not declined:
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
            format_func=lambda number: f"{number or ''} {_LESSONS[number][0]}".strip(),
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
