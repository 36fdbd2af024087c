"""Importing, renaming and removing the schedules of an instance."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from fjsst.io import File
from fjsst.io.messages import quoted
from fjsst.io.schedules.reader import Imported, import_plan, import_schedule
from fjsst.model import InputError
from fjsst.plots.time_axis import with_unit
from fjsst.ui.pages.compare.selection import bring_in
from fjsst.ui.session.workspace import MAX_SCHEDULES, Workspace
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.file_drop import file_drop
from fjsst.ui.widgets.notices import notify, offer
from fjsst.ui.widgets.text import plain


def import_menu(workspace: Workspace) -> None:
    def keep(file: File, imported: Imported) -> None:
        entry = workspace.add(imported.name, imported.schedule, imported.result, in_hand=True)
        bring_in(workspace, entry.name)
        workspace.schedule_list.window = None
        if imported.notes:
            notify(f"{file.name} was imported. " + " ".join(imported.notes))

    def take(file: File) -> None:
        try:
            imported = import_schedule(file, workspace.instance)
        except InputError:
            # Only the visitor knows whether a row is missing, or the shop has changed since.
            with suppress(InputError):
                earlier = partial(keep, file, import_plan(file, workspace.instance))
                offer("Is it a plan of another version of this shop?", "Match it by names", earlier)
            raise
        keep(file, imported)

    with st.popover("Import", icon=":material/upload:", key="import_menu", on_change="rerun"):
        file_drop("A schedule of this instance, or of an earlier version", "import", take)
        st.caption(
            "fjsst's JSON, or a CSV file or workbook with the columns **job, operation, machine, "
            "start**, in names or numbers. It is drawn as given, even if it breaks rules."
        )


def list_menu(workspace: Workspace) -> None:
    entries = workspace.entries
    with st.popover("Rename or remove", icon=":material/edit:", disabled=not entries):
        for position, entry in enumerate(entries):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False, width=440):
                st.text_input(
                    f"Name of schedule {position + 1}",
                    label_visibility="collapsed",
                    **bound(
                        f"name_{position}",
                        entry.name,
                        partial(rename, workspace, entry.name),
                    ),
                )
                st.caption(plain(with_unit(workspace.instance, entry.schedule.makespan)), width=70)
                st.button(
                    "Remove",
                    key=f"remove_{position}",
                    type="tertiary",
                    on_click=_remove,
                    args=(workspace, entry.name),
                )
        st.caption(
            f"Every run, edit and import of this instance. Past {MAX_SCHEDULES}, the oldest run "
            "makes room."
        )


def rename(workspace: Workspace, old: str, new: str) -> None:
    """The schedule keeps its place in the list and in the comparison."""
    schedule_list, new = workspace.schedule_list, new.strip()
    if not new:
        raise InputError("A schedule needs a name.")
    if new != old and new in schedule_list.entries:
        raise InputError(f"There is a schedule named {quoted(new)} already. Choose another name.")
    entries = [replace(e, name=new) if e.name == old else e for e in schedule_list.entries.values()]
    schedule_list.entries = {entry.name: entry for entry in entries}
    schedule_list.shown = new if schedule_list.shown == old else schedule_list.shown
    schedule_list.compared = schedule_list.compared and [
        new if name == old else name for name in schedule_list.compared
    ]


def _remove(workspace: Workspace, name: str) -> None:
    schedule_list = workspace.schedule_list
    workspace.remove(name)
    schedule_list.compared = [
        other for other in schedule_list.compared or () if other != name
    ] or None
