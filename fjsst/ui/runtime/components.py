"""Our browser code as Streamlit components, and the files that it loads."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component


@cache
def chart_component() -> Callable[..., Any]:
    """Given no figure, it only loads plotly.js."""
    return st.components.v2.component(
        "fjsst_chart",
        js=(Path(__file__).parents[2] / "web" / "chart.js").read_text(encoding="utf-8"),
        isolate_styles=False,  # plotly.js puts its styles in the document's head
    )


def library_url() -> str:
    """Declaring a folder as a component is how Streamlit is asked to serve files from it."""
    folder = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    return f"component/{folder.name}/plotly.min.js?v={plotly.__version__}"


def preload_chart() -> None:
    """Have the browser fetch what charts need while the server still builds the page."""
    chart_component()(key="preload", data={"library": library_url()})
