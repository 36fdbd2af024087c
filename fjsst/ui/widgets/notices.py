"""Refusals that arise in a callback or a link, shown at the top of the page until dismissed."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from fjsst.model import FjsstError
from fjsst.ui.widgets.text import plain

_KEY = "notice"


def notify(message: str) -> None:
    """`message` is plain text. It replaces any earlier one."""
    st.session_state[_KEY] = message


def dismiss() -> None:
    st.session_state.pop(_KEY, None)


@contextmanager
def refusals_noticed() -> Iterator[None]:
    """For callbacks, where an error would become a traceback. Success clears the last notice."""
    dismiss()
    try:
        yield
    except FjsstError as error:
        notify(str(error))


def show_notice() -> None:
    if message := st.session_state.get(_KEY):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(plain(message), icon=":material/warning:")
            st.button("Dismiss", key="dismiss", on_click=dismiss, type="tertiary")
