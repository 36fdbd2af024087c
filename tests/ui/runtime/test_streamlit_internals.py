import sys

import pytest
import streamlit
from streamlit.runtime import Runtime, scriptrunner
from streamlit.runtime.app_session import AppSession

from fjsst.ui.runtime import streamlit_internals
from tests.ui.driving import visit


def test_the_app_solves_without_the_script_context(monkeypatch):
    monkeypatch.delattr(scriptrunner, "get_script_run_ctx")
    first, second = visit(), visit()
    assert first.session_state["workspace"].current.result.makespan > 0
    assert first.session_state["session_id"] != second.session_state["session_id"]


@pytest.mark.parametrize("internal", ["exists", "instance", "is_active_session"])
def test_without_the_runtime_no_visitor_is_taken_for_gone(monkeypatch, internal):
    monkeypatch.setattr(Runtime, "exists", lambda: True)
    monkeypatch.setattr(Runtime, "instance", lambda: object.__new__(Runtime))
    monkeypatch.setattr(Runtime, "is_active_session", lambda self, session: False)
    assert not streamlit_internals.is_connected("visitor")
    monkeypatch.delattr(Runtime, internal)
    assert streamlit_internals.is_connected("visitor")


def test_a_launch_goes_on_without_the_module_that_looks_up_addresses(monkeypatch):
    monkeypatch.delattr(streamlit, "net_util", raising=False)
    monkeypatch.setitem(sys.modules, "streamlit.net_util", None)
    streamlit_internals.forbid_address_lookups()
    assert not hasattr(streamlit, "net_util")


@pytest.mark.parametrize("internal", ["request_rerun", "_handle_scriptrunner_event_on_event_loop"])
def test_reruns_are_left_to_streamlit_where_they_cannot_be_queued(monkeypatch, internal):
    before = AppSession._handle_rerun_script_request
    monkeypatch.delattr(AppSession, internal)
    streamlit_internals.queue_reruns()
    assert AppSession._handle_rerun_script_request is before
