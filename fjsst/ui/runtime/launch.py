"""The way into every page. It imports little, so that the browser has work while the rest loads."""

import gc
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit import net_util

from fjsst.ui.runtime.components import preload_chart

ASSETS = Path(__file__).parents[1] / "assets"

_ALLOCATIONS_PER_COLLECTION = 20_000
_SWITCH_SECONDS = 0.0005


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
    import_module(f"fjsst.ui.pages.{PAGES[title].module}").show()


@cache
def set_up_process() -> None:
    # No option turns these off: to judge a request from a foreign origin, Streamlit would ask
    # a web service for this computer's public address.
    net_util.get_external_ip = net_util.get_internal_ip = cache(lambda: None)
    # Keep imports and pages from stalling the server's thread, and the collector from both.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    sys.setswitchinterval(_SWITCH_SECONDS)
