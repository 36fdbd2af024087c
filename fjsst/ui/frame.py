"""What every page has around it. A deep link runs no other page first, so each calls `page`."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from fjsst.model import FjsstError
from fjsst.solvers import kernels_ready
from fjsst.ui import links, searches
from fjsst.ui.chart import ASSETS, preload_charts
from fjsst.ui.host import prepare
from fjsst.ui.keep import keep_menu
from fjsst.ui.notices import show_notice
from fjsst.ui.picker import instance_picker
from fjsst.ui.source import Source
from fjsst.ui.text import plain
from fjsst.ui.workspace import OPENING_SAMPLE, Workspace, get_workspace

_CACHE_LOAD_SECONDS = 1.5  # kernels that take longer than this are being compiled

# Each page's title, its file (for st.page_link and st.switch_page) and its icon.
PAGES = {
    "Solve": ("app.py", "view_timeline"),
    "Instance": ("pages/1_Instance.py", "table_edit"),
    "Learn": ("pages/2_Learn.py", "school"),
    "Replay": ("pages/3_Replay.py", "play_circle"),
    "What if": ("pages/4_What_if.py", "swap_horiz"),
    "Compare": ("pages/5_Compare.py", "compare_arrows"),
    "Experiments": ("pages/6_Experiments.py", "science"),
}


@contextmanager
def page(
    title: str, *, default_sample: str = OPENING_SAMPLE, picker: bool = True
) -> Iterator[Workspace]:
    """Draw the navigation, the instance picker and any running search around a page's body.

    `default_sample` is the instance until the visitor chooses one. An FjsstError from the body
    is shown as a message.
    """
    # The icon is a file of ours, because Streamlit would fetch a Material one from the web.
    st.set_page_config(f"{title} · fjsst", str(ASSETS / "icon.svg"), layout="wide")
    compiler = prepare()
    st.html(ASSETS / "app.css")
    st.logo(str(ASSETS / "logo.svg"))
    workspace = get_workspace()
    links.arrive(title, workspace)
    if not workspace.chosen and workspace.source.sample != default_sample:
        workspace.open(Source(sample=default_sample), chosen=False)

    navigation = _navigation()
    if picker:
        with st.sidebar, st.container():
            instance_picker(workspace)
    # One container, whatever it holds, so that the body keeps its place and is not redrawn.
    status = st.container()
    searches.collect(workspace)
    with status:
        if not kernels_ready() and not st.session_state.get("waited_for_kernels"):
            st.session_state["waited_for_kernels"] = True
            preload_charts()
            compiler.join(_CACHE_LOAD_SECONDS)
        if kernels_ready():
            searches.progress_panel()
        else:
            _compile_notice()
    try:
        yield workspace
    except FjsstError as error:
        st.error(plain(error), icon=":material/error:")
    with status:  # only now, because the body may have found fault with its link
        show_notice()
    links.show_in_address_bar(workspace)
    with navigation:
        keep_menu(workspace)
        links.copy_control(workspace)


def go_to(title: str) -> None:
    """Open another page, and take along the instance in view even if it is only a default."""
    get_workspace().chosen = True
    st.switch_page(PAGES[title][0])


def _navigation() -> st.delta_generator.DeltaGenerator:
    row = st.container(
        key="navigation", horizontal=True, vertical_alignment="center", gap="xxsmall"
    )
    for title, (file, icon) in PAGES.items():
        with suppress(StreamlitPageNotFoundError):
            row.page_link(file, label=title, icon=f":material/{icon}:")
    row.space("stretch")
    return row


@st.fragment(run_every=0.5)
def _compile_notice() -> None:
    if kernels_ready():
        st.rerun()
    st.container(key="compiling").info(
        "Getting the solver ready. The first launch compiles it, which takes about half a minute.",
        icon="spinner",
    )
