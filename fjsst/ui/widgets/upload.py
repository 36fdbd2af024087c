"""Opening the visitor's own files, and showing what was understood of them."""

import streamlit as st

from fjsst.io import File, workspace_json
from fjsst.io.messages import counted
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.session.upload import Upload
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.mapping_dialog import edit_mapping, forget_mapping, mapping_dialog
from fjsst.ui.widgets.notices import dismiss, notify, refusals_noticed
from fjsst.ui.widgets.text import plain


def upload_panel(workspace: Workspace) -> None:
    """Drawn in the sidebar of every page, while the picker is on "Upload"."""
    st.html(ASSETS / "upload.css")
    st.file_uploader(
        "Instance file",
        key="upload",
        accept_multiple_files=True,
        on_change=_files_chosen,
        args=(workspace,),
        help="A table of operations (xlsx, xls, ods, CSV), FJSPLIB or job shop text, or fjsst's "
        "JSON, of up to 64 MB. Choose several files that belong together, such as orders, routings "
        "and a saved mapping. The Instance page has a workbook to start from.",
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
        _understood(upload)
    mapping_dialog(lambda finished: _attempt(finished, workspace))


def _attempt(upload: Upload, workspace: Workspace) -> None:
    """A refusal or a question leaves the workspace as it was."""
    st.session_state["last_upload"] = upload  # an uploader forgets its files between pages
    dismiss()
    forget_mapping()
    if upload.reading:
        with refusals_noticed():
            workspace.load(upload.reading.instance)
    elif upload.questions:
        edit_mapping(upload)
    else:
        notify(str(upload.outcome))


def _last_upload(workspace: Workspace) -> Upload | None:
    upload: Upload | None = st.session_state.get("last_upload")
    if upload and upload.reading:
        in_view = workspace.source.own and workspace.own is upload.reading.instance
        return upload if in_view else None
    return upload


def _setups_file() -> File | None:
    uploaded = st.session_state.get("upload_setups")
    return File(uploaded.name, uploaded.getvalue()) if uploaded else None


def _files_chosen(workspace: Workspace) -> None:
    """The uploader keeps all that it was ever given, so only what is new counts."""
    state = st.session_state
    seen = state.get("uploads_seen", set())
    state["uploads_seen"] = {own.file_id for own in state["upload"]}
    files = [File(own.name, own.getvalue()) for own in state["upload"] if own.file_id not in seen]
    if saved := next(filter(workspace_json.is_workspace, files), None):
        notify(f'{saved.name} is a saved workspace. Open it under "Save or open", at the top.')
    elif files:
        last = _last_upload(workspace)
        _attempt((last and last.with_files(files)) or Upload((*files,), _setups_file()), workspace)


def _setups_chosen(workspace: Workspace) -> None:
    setups, last = _setups_file(), _last_upload(workspace)
    # Files that were refused still count; a sample with refused setups does not.
    if last and (last.reading or isinstance(last.sources[0], File)):
        _attempt(Upload(last.sources, setups, last.choices), workspace)
    elif setups:
        _attempt(Upload((workspace.instance,), setups), workspace)
    else:
        st.session_state.pop("last_upload", None)
        dismiss()


def _understood(upload: Upload) -> None:
    names = plain(", ".join(file.name for file in upload.files))
    with st.container(key="understood", gap="xsmall"):
        if reading := upload.reading:
            st.caption(f":green[:material/check_circle:] **{names}** {plain(reading.summary)}")
            if reading.notes:
                with st.expander(f"{counted(len(reading.notes), 'note')} to check", expanded=True):
                    for note in reading.notes:
                        st.caption(plain(note))
        else:
            st.caption(
                f":orange[:material/warning:] **{names}** Not opened. Your work is as it was."
            )
        if upload.tables:
            st.button(
                "Answer the question" if upload.questions else "Assign columns",
                key="assign_columns",
                on_click=edit_mapping,
                args=(upload,),
                type="primary" if upload.questions else "secondary",
                width="stretch",
            )
