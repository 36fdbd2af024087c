"""Freeing what a visitor held, once they have been gone too long to come back to their session.

Streamlit only stops offering such a session. It keeps it until another ends, and its uploads for
ever.
"""

import time

import streamlit as st

from fjsst.model.memory import release_memory
from fjsst.ui.runtime.host import RESULTS
from fjsst.ui.runtime.streamlit_internals import close_session, is_connected, open_sessions

_POLL_SECONDS = 1.0


def watch_departures() -> None:
    """Runs in a thread for as long as the server does."""
    # A little before Streamlit's own limit, after which it can no longer find the session.
    patience = st.get_option("server.disconnectedSessionTTL") - 3 * _POLL_SECONDS
    last_seen: dict[str, float] = {}
    while True:
        time.sleep(_POLL_SECONDS)
        now = time.monotonic()
        sessions = open_sessions()
        if last_seen.keys() - sessions:  # the server's thread has closed some
            release_memory(thaw=not sessions)
        last_seen = {s: now if is_connected(s) else last_seen.get(s, now) for s in sessions}
        for session, seen in last_seen.items():
            if now - seen > max(patience, 0):
                RESULTS.forget(session)
                close_session(session)
