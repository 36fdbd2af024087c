"""What stands at the top of the page until dismissed: a refusal, and an offer with its button."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from fjsst.model import FjsstError
from fjsst.ui.widgets.text import plain

_KEY = "notice"
_OFFER_KEY = "standing_offer"


def notify(message: str) -> None:
    """`message` is plain text. It replaces any earlier one."""
    st.session_state[_KEY] = message


def dismiss() -> None:
    st.session_state.pop(_KEY, None)


def offer(message: str, label: str, act: Callable[[], None]) -> None:
    """Plain text, and a button for `act`. It goes with the next change of page or setting."""
    st.session_state[_OFFER_KEY] = message, label, act


def withdraw_offer() -> None:
    st.session_state.pop(_OFFER_KEY, None)


@contextmanager
def refusals_noticed() -> Iterator[None]:
    """For callbacks, where an error would become a traceback. Success clears the last notice."""
    dismiss()
    withdraw_offer()
    try:
        yield
    except FjsstError as error:
        notify(str(error))


def show_notice() -> None:
    if message := st.session_state.get(_KEY):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(plain(message), icon=":material/warning:")
            st.button("Dismiss", key="dismiss", on_click=dismiss, type="tertiary")
    if standing := st.session_state.get(_OFFER_KEY):
        message, label, act = standing
        with st.container(key="offer", horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(plain(message))
            st.button(plain(label), key="accept", on_click=_accept, args=(act,), type="tertiary")
            st.button("Close", key="decline", on_click=withdraw_offer, type="tertiary")


def _accept(act: Callable[[], None]) -> None:
    with refusals_noticed():
        act()
