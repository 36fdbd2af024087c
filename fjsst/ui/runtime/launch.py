"""The way into every page. It imports little, so that the browser has work while the rest loads."""

import gc
import sys
import threading
import time
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import streamlit as st

from fjsst.ui.runtime.components import preload_chart
from fjsst.ui.runtime.streamlit_internals import forbid_address_lookups, queue_reruns

ASSETS = Path(__file__).parents[1] / "assets"

_IMPORTING = threading.Lock()
_HEAD_START_SECONDS = 1.0  # for a browser that is already open to fetch Streamlit's own files
_ALLOCATIONS_PER_COLLECTION = 20_000
# How long a busy thread keeps the others waiting. Windows counts such a wait in whole
# milliseconds, rounded down, and would spin on a shorter one.
_SWITCH_SECONDS = 0.0015 if sys.platform == "win32" else 0.0005


class Page(NamedTuple):
    file: str  # for st.page_link and st.switch_page
    icon: str
    module: str  # in fjsst.ui.pages, with a function `show`


PAGES = {
    "Solve": Page("app.py", "view_timeline", "solve"),
    "Instance": Page("pages/1_Instance.py", "table_edit", "instance.page"),
    "Learn": Page("pages/2_Learn.py", "school", "learn"),
    "Replay": Page("pages/3_Replay.py", "play_circle", "replay.page"),
    "What if": Page("pages/4_What_if.py", "swap_horiz", "what_if.page"),
    "Compare": Page("pages/5_Compare.py", "compare_arrows", "compare.page"),
    "Experiments": Page("pages/6_Experiments.py", "science", "experiments"),
}


def show(title: str) -> None:
    """Run one of `PAGES`."""
    set_up_process()
    preload_chart()
    # The icon is a file of ours, because Streamlit would fetch a Material one from the web.
    st.set_page_config(f"{title} · fjsst", str(ASSETS / "icon.svg"), layout="wide")
    st.html(ASSETS / "app.css")
    st.logo(str(ASSETS / "logo.svg"))
    _imported("fjsst.ui.runtime.guests").set_memory_budget()
    _imported(f"fjsst.ui.pages.{PAGES[title].module}").show()


def _imported(name: str) -> ModuleType:
    """One at a time: threads that enter a package by different modules can find it half made."""
    with _IMPORTING:
        return import_module(name)


@asynccontextmanager
async def serving(_: object) -> AsyncIterator[None]:
    """The server's lifespan: what is done once, before the first request."""
    set_up_process()
    threading.Thread(target=_warm_up, name="fjsst warm-up", daemon=True).start()
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(_own_url(),), daemon=True).start()
    yield


def _warm_up() -> None:
    """Load the solver and the first page while the browser starts."""
    time.sleep(_HEAD_START_SECONDS)  # imports would hold up the server, and with it the browser
    _imported("fjsst.ui.runtime.host").prepare()
    if _imported("fjsst.ui.runtime.guests").server_is_shared():
        _imported("fjsst.model.memory").keep_large_blocks_apart()
    _imported("fjsst.ui.pages.solve")
    watch = _imported("fjsst.ui.runtime.departures").watch_departures
    threading.Thread(target=watch, name="fjsst departures", daemon=True).start()


def _own_url() -> str:
    option = st.get_option
    scheme = "https" if option("server.sslCertFile") else "http"
    host = option("browser.serverAddress")
    host = f"[{host}]" if ":" in host else host
    return f"{scheme}://{host}:{option('server.port')}/{option('server.baseUrlPath').strip('/')}"


@cache
def set_up_process() -> None:
    forbid_address_lookups()
    queue_reruns()
    # Keep imports and pages from stalling the server's thread, and the collector from both.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    sys.setswitchinterval(_SWITCH_SECONDS)
