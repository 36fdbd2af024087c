"""Opening the visitor's own files, and showing what was understood of them."""

from dataclasses import dataclass, field

import streamlit as st

from fjsst.io import File, Reading, load, workspace_json
from fjsst.io.messages import counted
from fjsst.io.reading import ColumnChoices, Columns, TableError
from fjsst.io.tables.operations import columns as operation_columns
from fjsst.io.tables.setups import layouts as setup_layouts
from fjsst.model import FjsstError, Instance
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.notices import dismiss, notify
from fjsst.ui.widgets.text import plain

_ROLES = {"operations": operation_columns.ROLES, "setups": setup_layouts.ROLES}
_MOST_COLUMNS = 40  # to choose a role for; a wide table's further machines keep theirs


@dataclass
class Upload:
    """The last attempt. It is kept here because an uploader forgets its file between pages."""

    source: File | Instance
    setups: File | None
    choices: ColumnChoices = field(default_factory=dict)
    columns: tuple[Columns, ...] = ()
    reading: Reading | None = None
    refusal: str = ""

    def attempt(self, workspace: Workspace) -> None:
        """A refusal leaves the workspace as it was."""
        st.session_state["last_upload"] = self
        try:
            self.reading = load(self.source, self.setups, columns=self.choices)
        except FjsstError as error:
            self.refusal = str(error)
            self.columns = error.columns if isinstance(error, TableError) else ()
            notify(self.refusal)
        else:
            self.columns = self.reading.columns
            workspace.load(self.reading.instance)
            dismiss()

    def is_current(self, workspace: Workspace) -> bool:
        if self.reading is None:
            return True
        return workspace.source.own and workspace.own is self.reading.instance


def upload_panel(workspace: Workspace) -> None:
    """Drawn in the sidebar of every page, while the picker is on "Upload"."""
    st.html(ASSETS / "upload.css")
    st.file_uploader(
        "Instance file",
        key="upload",
        on_change=_instance_chosen,
        args=(workspace,),
        help="A table of operations (xlsx, CSV, TSV), FJSPLIB or job shop text, or fjsst's JSON, "
        "of up to 64 MB. The Instance page has a workbook to start from.",
    )
    st.file_uploader(
        "Setups file (optional)",
        key="upload_setups",
        on_change=_setups_chosen,
        args=(workspace,),
        help="A labelled matrix or a from/to list, by job, family or operation. Without an "
        "instance file, it is added to the instance in view.",
    )
    if upload := _last_upload(workspace):
        _understood(upload, workspace)


def _last_upload(workspace: Workspace) -> Upload | None:
    upload: Upload | None = st.session_state.get("last_upload")
    return upload if upload and upload.is_current(workspace) else None


def _file(key: str) -> File | None:
    uploaded = st.session_state.get(key)
    return File(uploaded.name, uploaded.getvalue()) if uploaded else None


def _instance_chosen(workspace: Workspace) -> None:
    if (file := _file("upload")) and workspace_json.is_workspace(file):
        notify(f'{file.name} is a saved workspace. Open it under "Save or open", at the top.')
    elif file:
        Upload(file, _file("upload_setups")).attempt(workspace)


def _setups_chosen(workspace: Workspace) -> None:
    setups, last = _file("upload_setups"), _last_upload(workspace)
    # A refused file still counts while it is in the uploader; a refused sample does not.
    if last and (last.reading or last.source == _file("upload")):
        choices = {"operations": last.choices.get("operations", {})}
        Upload(last.source, setups, choices).attempt(workspace)
    elif setups:
        Upload(workspace.instance, setups).attempt(workspace)
    else:
        st.session_state.pop("last_upload", None)
        dismiss()


def _understood(upload: Upload, workspace: Workspace) -> None:
    with st.container(key="understood", gap="xsmall"):
        if reading := upload.reading:
            st.caption(f":green[:material/check_circle:] {plain(reading.summary)}")
            if reading.notes:
                with st.expander(f"{counted(len(reading.notes), 'note')} to check", expanded=True):
                    for note in reading.notes:
                        st.caption(plain(note))
        else:
            st.caption(":orange[:material/warning:] Not opened. Your work is as it was.")
        if upload.columns and st.button("Assign columns", key="assign_columns", width="stretch"):
            _column_dialog(upload, workspace)


@st.dialog("What does each column hold?", width="medium")
def _column_dialog(upload: Upload, workspace: Workspace) -> None:
    choices = {}
    for columns in upload.columns:
        if len(upload.columns) > 1:
            st.markdown(f"**{columns.table.capitalize()}**")
        choices[columns.table] = _role_choices(columns)
    st.caption(
        "Operations need a job, and either a machine and a duration, or a column of times for "
        "each machine. A list of setups needs from, to and setup."
    )
    if st.button("Read again", key="read_again", type="primary"):
        upload = Upload(upload.source, upload.setups, choices)
        upload.attempt(workspace)
        if upload.reading:
            st.rerun()
    if upload.refusal:
        st.warning(plain(upload.refusal), icon=":material/warning:")


def _role_choices(columns: Columns) -> dict[str, str]:
    options = ("", *_ROLES[columns.table])
    chosen = {}
    described = zip(columns.headers, columns.roles, columns.examples, strict=True)
    for position, (header, role, examples) in enumerate(list(described)[:_MOST_COLUMNS]):
        left, right = st.columns([3, 2], vertical_alignment="center")
        left.markdown(f"**{plain(header)}** &nbsp; :gray[{plain(examples[:50] or 'empty')}]")
        chosen[header] = right.selectbox(
            plain(header),
            options,
            options.index(role),
            lambda option: option.capitalize() or "Ignore",
            key=f"role_{columns.table}_{position}",
            label_visibility="collapsed",
        )
    if len(columns.headers) > _MOST_COLUMNS:
        st.caption(f"The other {len(columns.headers) - _MOST_COLUMNS} columns stay as they are.")
    return chosen
