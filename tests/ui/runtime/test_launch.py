import asyncio
import queue
import runpy
import socket
import webbrowser
from concurrent.futures import ThreadPoolExecutor

import pytest
import streamlit as st
from streamlit import net_util
from streamlit.web.server.app_discovery import discover_asgi_app
from streamlit.web.server.server_util import is_url_from_allowed_origins

from fjsst.ui.runtime import launch
from tests.browser.harness import PATIENCE_SECONDS, ROOT


@pytest.fixture
def start_server(monkeypatch):
    """Do what `streamlit run app.py` does before it takes a request, with these options."""
    monkeypatch.setattr(launch, "_warm_up", lambda: None)
    monkeypatch.setattr(st, "App", lambda script, lifespan, routes: lifespan(None))
    usual = st.get_option

    async def start(options):
        monkeypatch.setattr(st, "get_option", lambda key: options.get(key, usual(key)))
        name = discover_asgi_app(ROOT / "app.py").app_name
        async with runpy.run_path(ROOT / "app.py", run_name="app")[name]:
            pass

    with ThreadPoolExecutor(1) as thread:  # in this one, Playwright may have an event loop running
        yield lambda options: thread.submit(asyncio.run, start(options)).result()


def test_a_foreign_origin_is_refused_without_asking_anyone_before_any_page(
    start_server, monkeypatch
):
    asked = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: asked.append("someone"))
    launch.set_up_process.cache_clear()
    start_server({"server.headless": True})
    monkeypatch.setattr(socket, "socket", lambda *_, **__: asked.append("a socket"))
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert not asked


def test_a_launch_opens_the_browser_at_its_own_address(start_server, monkeypatch):
    opened = queue.Queue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    start_server({"server.headless": False, "server.port": 8507, "browser.serverAddress": "::1"})
    assert opened.get(timeout=PATIENCE_SECONDS) == "http://[::1]:8507/"
