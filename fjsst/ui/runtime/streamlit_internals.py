"""Everything that relies on Streamlit's internals.

Each function imports its internal when it is called, and says what it does once that is gone.
"""

import uuid
from contextlib import suppress
from functools import cache
from typing import Any

import streamlit as st

from fjsst.ui.runtime.rerun_queue import REQUEST_FIELDS, WIDGET_FIELDS, RerunQueue

_GONE = (ImportError, AttributeError, TypeError)  # removed, renamed, or with other parameters
_OWN_ID = "fjsst-"  # begins a session id that Streamlit does not know
_QUEUE = "fjsst_reruns"  # the attribute of a session that holds its RerunQueue
_SESSIONS: dict[str, Any] = {}  # by id, from their first request until `close_session`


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


def queue_reruns() -> None:
    """Have each session take its browser's requests from a `RerunQueue`, one run at a time.

    Without these internals Streamlit takes them as they come, and a quick click may go astray.
    """

    def on_request(session: Any, request: Any) -> None:
        vars(session).setdefault(_QUEUE, RerunQueue()).put(request)
        _SESSIONS[session.id] = session
        run_next(session)

    def on_event(session: Any, *arguments: Any, **options: Any) -> None:
        handle_event(session, *arguments, **options)
        run_next(session)

    def run_next(session: Any) -> None:
        queue = getattr(session, _QUEUE, None)
        # A loop, because a request for a fragment that has gone starts no run.
        while queue and getattr(session, "_scriptrunner", None) is None:
            session.request_rerun(queue.take())

    with suppress(*_GONE):
        from streamlit.proto.ClientState_pb2 import ClientState
        from streamlit.proto.WidgetStates_pb2 import WidgetState
        from streamlit.runtime.app_session import AppSession

        hooked: Any = AppSession
        handle_event = hooked._handle_scriptrunner_event_on_event_loop
        if (
            {"_handle_rerun_script_request", "request_rerun"} <= set(vars(AppSession))
            and REQUEST_FIELDS.issubset(ClientState.DESCRIPTOR.fields_by_name)
            and WIDGET_FIELDS.issubset(WidgetState.DESCRIPTOR.fields_by_name)
        ):
            hooked._handle_rerun_script_request = on_request
            hooked._handle_scriptrunner_event_on_event_loop = on_event


def open_sessions() -> list[str]:
    """Those that `queue_reruns` has seen. Without it there are none, and none is closed."""
    return list(_SESSIONS)


def close_session(name: str) -> None:
    """Free a session and its uploads, unless its browser is back. Any thread may ask."""

    def close() -> None:
        if is_connected(name) or not (session := _SESSIONS.get(name)):
            return
        with suppress(*_GONE):
            from streamlit.runtime import Runtime

            Runtime.instance().close_session(name)
            session.shutdown()  # even if the runtime has lost sight of it
            session.session_state.clear()
        del _SESSIONS[name]

    try:
        _SESSIONS[name]._call_soon_on_event_loop(close)
    except (KeyError, *_GONE):
        _SESSIONS.pop(name, None)


def answering_click() -> bool:
    """Whether a click began this run of the page. Where nothing is queued, that is not known."""
    session = _SESSIONS.get(session_id())
    return session is not None and getattr(session, _QUEUE).click_taken


def give_way() -> None:
    """Let a waiting request end this run of the page, as it does where nothing is queued."""

    def interrupt(session: Any) -> None:
        if (queue := getattr(session, _QUEUE)).visitor_waits:
            session.request_rerun(queue.take())

    with suppress(*_GONE):
        if session := _SESSIONS.get(session_id()):
            session._call_soon_on_event_loop(lambda: interrupt(session))
    st.session_state.get("workspace")  # Streamlit ends a script where it next uses its state


def limit_uploads(megabytes: int) -> None:
    """Lower the size of the largest upload. Without this, the one in config.toml holds."""
    if megabytes < st.get_option("server.maxUploadSize"):
        with suppress(*_GONE):
            from streamlit import config

            config.set_option("server.maxUploadSize", megabytes)
