"""Everything that relies on Streamlit's internals.

Each function imports its internal when it is called, and says what it does once that is gone.
"""

import uuid
from contextlib import suppress
from functools import cache

import streamlit as st

_GONE = (ImportError, AttributeError, TypeError)  # removed, renamed, or with other parameters
_OWN_ID = "fjsst-"  # begins a session id that Streamlit does not know


def forbid_address_lookups() -> None:
    """Keep Streamlit from asking a web service for this computer's public address.

    It would do so to judge a request from a foreign origin, and no option turns that off.
    """
    with suppress(*_GONE):
        from streamlit import net_util

        net_util.get_external_ip = net_util.get_internal_ip = cache(lambda: None)


def session_id() -> str:
    """The visitor whose page this thread runs, or "" outside a page.

    The public way is a name of our own in the session's state.
    """
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context = get_script_run_ctx(suppress_warning=True)
        return context.session_id if context else ""
    except _GONE:
        return st.session_state.setdefault("session_id", _OWN_ID + uuid.uuid4().hex)


def is_connected(session: str) -> bool:
    """Whether the visitor's browser is still there. Any thread may ask.

    Where nobody can tell, it is taken to be, so that a search runs on to its own limit.
    """
    if not session or session.startswith(_OWN_ID):
        return True
    try:
        from streamlit.runtime import Runtime

        return not Runtime.exists() or Runtime.instance().is_active_session(session)
    except _GONE:
        return True
