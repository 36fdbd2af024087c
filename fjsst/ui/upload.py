"""Opening the visitor's own file."""

import streamlit as st

from fjsst.io import File, load
from fjsst.ui.notices import refusals_noticed
from fjsst.ui.workspace import Workspace


def upload_panel(workspace: Workspace) -> None:
    """Drawn in the sidebar of every page, while the picker is on "Upload"."""

    def opened() -> None:
        if upload := st.session_state["upload"]:
            with refusals_noticed():
                workspace.load(load(File(upload.name, upload.getvalue())).instance)

    st.file_uploader(
        "Instance file", key="upload", on_change=opened, help="FJSPLIB text, or fjsst's JSON."
    )
