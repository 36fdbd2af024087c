"""What every page has around it. A deep link runs no other page first, so each calls `page`."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from fjsst.model import FjsstError
from fjsst.solvers import kernels_ready
from fjsst.solvers.algorithms import Stage
from fjsst.ui.runtime.host import prepare
from fjsst.ui.runtime.launch import PAGES
from fjsst.ui.session import browser_storage, links
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import OPENING_SAMPLE, Workspace, get_workspace
from fjsst.ui.widgets import searches, watching
from fjsst.ui.widgets.news import close_feeds
from fjsst.ui.widgets.notices import offer, show_notice
from fjsst.ui.widgets.picker import instance_picker
from fjsst.ui.widgets.save_menu import save_menu
from fjsst.ui.widgets.text import plain

_PAPER_STAGES: tuple[Stage, ...] = ("construction", "tabu")  # what the opening search waits for


@contextmanager
def page(
    title: str,
    *,
    default_sample: str = OPENING_SAMPLE,
    swap: bool = False,
    picker: bool = True,
    progress: bool = True,
) -> Iterator[Workspace]:
    """Draw the navigation, the instance picker and any running search around a page's body.

    `default_sample` is the instance of a session that begins on this page. With `swap`, it also
    replaces one that the visitor has not chosen. A page that shows a search itself leaves out
    `progress`. An FjsstError from the body is shown as a message.
    """
    prepare()
    close_feeds()
    workspace, default = get_workspace(default_sample), Source(sample=default_sample)
    browser_storage.await_stored_work()
    if links.arrive(title, workspace, default) and swap:
        _swap_in(workspace, default)

    navigation = _navigation()
    if picker:
        with st.sidebar, st.container():
            instance_picker(workspace)
    # One container, whatever it holds, so that the body keeps its place and is not redrawn.
    status = st.container()
    searches.collect(workspace)
    with status:
        if not solver_ready():
            _compile_notice()
        elif progress and searches.searching():
            watching.progress_row()
            watching.watch()
    try:
        yield workspace
    except FjsstError as error:
        st.error(plain(error), icon=":material/error:")
    links.show_in_address_bar(workspace)
    with navigation:
        save_menu(workspace)
        links.copy_control(workspace)
        browser_storage.store(workspace)
    with status:  # only now, because the body may have found fault with its link
        show_notice()


def solver_ready() -> bool:
    return kernels_ready(*_PAPER_STAGES)


def go_to(title: str) -> None:
    st.switch_page(PAGES[title].file)


def _swap_in(workspace: Workspace, source: Source) -> None:
    before, left = workspace.source, workspace.instance.name
    if not workspace.chosen and before != source:
        workspace.open(source, chosen=False)
        offer(
            f"The lessons have opened a smaller shop: {workspace.instance.name}.",
            f"Back to {left}",
            lambda: workspace.open(before),
        )


def _navigation() -> st.delta_generator.DeltaGenerator:
    row = st.container(
        key="navigation", horizontal=True, vertical_alignment="center", gap="xxsmall"
    )
    for title, (file, icon, _) in PAGES.items():
        with suppress(StreamlitPageNotFoundError):
            row.page_link(file, label=title, icon=f":material/{icon}:")
    row.space("stretch")
    return row


@st.fragment(run_every=0.5)
def _compile_notice() -> None:
    if solver_ready() or searches.have_news():
        st.rerun()
    st.container(key="compiling").info(
        "The first launch compiles the solver, which takes up to a minute. A search starts as "
        "soon as its part is ready; you can look around meanwhile.",
        icon="spinner",
    )
