"""The menu on every page that saves and opens the workspace, and exports its schedules."""

from contextlib import suppress

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io import File, workspace_json
from fjsst.io.limits import MAX_FILE_BYTES, MEGABYTE
from fjsst.io.messages import counted
from fjsst.io.workspace_json import SavedWorkspace, View
from fjsst.model import FjsstError, InputError
from fjsst.plots.compare.comparison import MAX_COMPARED, Comparison
from fjsst.solvers.result import Result
from fjsst.ui.pages.compare.selection import comparison_of
from fjsst.ui.session import links
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import MAX_SCHEDULES, OPENING_SETTINGS, Workspace
from fjsst.ui.widgets.details import schedule_downloads
from fjsst.ui.widgets.file_drop import file_drop
from fjsst.ui.widgets.text import file_stem, plain


def save_menu(workspace: Workspace) -> None:
    def take(file: File) -> None:
        saved = workspace_json.load(file)
        restore(workspace, saved)
        st.toast(plain(f"Opened {file.name}, with {counted(len(saved.schedules), 'schedule')}."))

    menu = st.popover(
        "Save or open", icon=":material/save:", type="tertiary", key="open_menu", on_change="rerun"
    )
    if not menu.open:
        return
    with menu, st.container(width=340, gap="xsmall"):
        _save_button(workspace)
        file_drop("Open a saved workspace", "open", take)
        if entries := workspace.schedule_list.entries:
            shown = list(entries).index(workspace.schedule_list.shown or "")
            name = st.selectbox("Export a schedule", list(entries), shown)
            schedule_downloads(entries[name], "keep")
            page_download(comparison_of(workspace), "Comparison as HTML", "keep_html", stretch=True)
            st.caption("A chart's SVG and PNG buttons are beneath it.")


def page_download(
    comparison: Comparison | None, label: str, key: str, stretch: bool = False
) -> None:
    from fjsst.plots.compare.offline_page import offline_page  # here, as it brings pandas and Jinja

    if comparison:
        st.download_button(
            label,
            lambda: offline_page(comparison),
            f"{file_stem(comparison.instance.name, 'comparison')}.html",
            "text/html",
            key=key,
            on_click="ignore",
            icon=None if stretch else ":material/download:",
            width="stretch" if stretch else "content",
            help="The charts, differences and figures in one file that works offline.",
        )


def snapshot(workspace: Workspace) -> SavedWorkspace:
    schedule_list = workspace.schedule_list
    compared = tuple(name for name in schedule_list.compared or () if name in schedule_list.entries)
    return SavedWorkspace(
        workspace.instance,
        {entry.name: entry.result or entry.schedule for entry in workspace.entries},
        workspace.settings,
        View(
            schedule_list.shown,
            compared,
            schedule_list.job,
            schedule_list.operation,
            schedule_list.window,
        ),
        links.query_for(workspace.source, OPENING_SETTINGS),
    )


def restore(workspace: Workspace, saved: SavedWorkspace) -> None:
    """Schedules in hand stay, beside the saved ones. A refusal leaves all as it was."""
    opened = [
        NamedSchedule(name, solved.schedule, solved)
        if isinstance(solved, Result)
        else NamedSchedule(name, solved)
        for name, solved in saved.schedules.items()
    ]
    known = {(entry.name, entry.schedule) for entry in opened}
    in_hand = [
        entry
        for entry in workspace.schedule_list_of(saved.instance).entries.values()
        if (entry.name, entry.schedule) not in known
    ]
    own = [entry for entry in in_hand if entry.result is None]
    if (room := MAX_SCHEDULES - len(opened) - len(own)) < 0:
        raise InputError(
            f"An instance keeps {MAX_SCHEDULES} schedules, but the file has {len(opened)} and "
            f"{len(own)} edited or imported ones are open. Remove some on the Compare page."
        )
    runs = [entry for entry in in_hand if entry.result]

    if source := _source_of(saved):
        workspace.open(source)
    else:
        workspace.load(saved.instance)
    workspace.settings = saved.settings
    schedule_list, view = workspace.schedule_list, saved.view
    schedule_list.entries, schedule_list.shown = {entry.name: entry for entry in opened}, None
    for entry in [*own, *runs[max(len(runs) - room, 0) :]]:
        workspace.add(entry.name, entry.schedule, entry.result)
    schedule_list.shown = view.shown or (opened[-1].name if opened else schedule_list.shown)
    schedule_list.compared = list(view.compared or saved.schedules)[-MAX_COMPARED:] or None
    schedule_list.job, schedule_list.operation, schedule_list.window = (
        view.job,
        view.operation,
        view.window,
    )


def _source_of(saved: SavedWorkspace) -> Source | None:
    """Where the instance came from, so that links work again, if that still gives the same one."""
    with suppress(FjsstError):
        source = links.source_from(saved.origin)
        if source and source.build() == saved.instance:
            return source
    return None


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
        "file. The app keeps nothing once you close or reload it."
    )
    if workspace_json.likely_bytes(saved) > MAX_FILE_BYTES:
        st.warning(
            f"The file may be over {MAX_FILE_BYTES // MEGABYTE} MB, which is too large to open "
            "again. Remove some schedules first, on the Compare page."
        )
