"""The menu on every page that saves and opens the workspace, and exports its schedules."""

from typing import TYPE_CHECKING

import streamlit as st

from fjsst.io import File, workspace_json
from fjsst.io.limits import MAX_FILE_BYTES, MEGABYTE
from fjsst.io.messages import counted
from fjsst.plots.compare.comparison import Comparison
from fjsst.ui.pages.compare.selection import comparison_of
from fjsst.ui.session.browser_storage import BrowserStorage, EarlierWork, forget_all, get_storage
from fjsst.ui.session.saving import restore, snapshot
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.details import schedule_downloads
from fjsst.ui.widgets.file_drop import file_drop
from fjsst.ui.widgets.searches import stop_searches
from fjsst.ui.widgets.text import file_stem, plain

if TYPE_CHECKING:
    from fjsst.plots.compare.views import CompareView


def save_menu(workspace: Workspace) -> None:
    def take(file: File) -> None:
        saved = workspace_json.load(file)
        restore(workspace, saved)
        st.toast(plain(f"Opened {file.name}, with {counted(len(saved.schedules), 'schedule')}."))

    menu = st.popover(
        "Save or open", icon=":material/save:", type="tertiary", key="open_menu", on_change="rerun"
    )
    storage = get_storage()
    storage.listing = bool(menu.open)
    if not menu.open:
        return
    with menu, st.container(width=340, gap="xsmall"):
        _save_button(workspace)
        file_drop("Open a saved workspace", "open", take)
        _kept_in_browser(storage)
        if entries := workspace.schedule_list.entries:
            shown = list(entries).index(workspace.schedule_list.shown or "")
            name = st.selectbox("Export a schedule", list(entries), shown)
            schedule_downloads(entries[name], "keep")
            page_download(comparison_of(workspace), "Comparison as HTML", "keep_html", stretch=True)
            st.caption("A chart's SVG and PNG buttons are beneath it.")


def page_download(
    comparison: Comparison | None,
    label: str,
    key: str,
    stretch: bool = False,
    view: "CompareView | None" = None,
) -> None:
    from fjsst.plots.compare.offline_page import offline_page  # here, as it brings pandas and Jinja

    if comparison:
        st.download_button(
            label,
            lambda: offline_page(comparison, view=view),
            f"{file_stem(comparison.instance.name, 'comparison')}.html",
            "text/html",
            key=key,
            on_click="ignore",
            icon=None if stretch else ":material/download:",
            width="stretch" if stretch else "content",
            help="The charts, differences and figures in one file that works offline.",
        )


def _save_button(workspace: Workspace) -> None:
    saved = snapshot(workspace)  # now, since the download is made on a thread with no session
    st.download_button(
        "Save the workspace",
        lambda: workspace_json.dumps(saved),
        f"{file_stem(saved.instance.name, 'workspace')}.json",
        "application/json",
        key="save_workspace",
        on_click="ignore",
        type="primary",
        width="stretch",
    )
    st.caption(
        f"This instance, its {counted(len(saved.schedules), 'schedule')} and the settings, in one "
        "file."
    )
    if workspace_json.likely_bytes(saved) > MAX_FILE_BYTES:
        st.warning(
            f"The file may be over {MAX_FILE_BYTES // MEGABYTE} MB, which is too large to open "
            "again. Remove some schedules first, on the Compare page."
        )


def _kept_in_browser(storage: BrowserStorage) -> None:
    def open_earlier(earlier: EarlierWork) -> None:
        storage.ask_for(earlier)
        st.session_state["open_menu"] = False

    def forget() -> None:
        stop_searches()
        forget_all()

    st.caption(
        plain(storage.problem)
        or "This browser keeps your work between visits. The server keeps nothing."
    )
    for position, earlier in enumerate(storage.earlier):
        st.button(
            f"{plain(earlier.title)} :gray[{plain(earlier.when)}]",
            key=f"earlier_{position}",
            icon=":material/history:",
            type="tertiary",
            on_click=open_earlier,
            args=(earlier,),
        )
    with st.expander("Forget it all", type="compact"):
        st.caption("This deletes all that the browser has kept, and the work in this tab.")
        st.button("Delete my work", key="forget", on_click=forget, width="stretch")
