"""Our browser code as Streamlit components, and the files that it loads."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from fjsst import web


@cache
def chart_component() -> Callable[..., Any]:
    # Without a shadow root, since plotly.js and loader.js put their styles in the document's head.
    script = web.source("app/component.js")
    return st.components.v2.component("fjsst_chart", js=script, isolate_styles=False)


def library_url() -> str:
    """Declaring a folder as a component is how Streamlit is asked to serve files from it."""
    folder = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    return f"component/{folder.name}/plotly.min.js?v={plotly.__version__}"


def preload_chart() -> None:
    """Send the charts' code while the server still builds the page. The browser caches it."""
    _installer_component()(key="preload")


@cache
def _installer_component() -> Callable[..., Any]:
    script = web.installer() + "export default () => {};"
    return st.components.v2.component("fjsst_installer", js=script, isolate_styles=False)
