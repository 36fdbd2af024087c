"""An upload field that hands its file over once and is then empty again."""

from collections.abc import Callable

import streamlit as st

from fjsst.io import File
from fjsst.ui.widgets.notices import refusals_noticed


def file_drop(label: str, key: str, take: Callable[[File], None]) -> None:
    """Inside the popover `{key}_menu`, which closes so that the outcome or a refusal is seen."""
    state = st.session_state
    field = f"{key}_file_{state.setdefault(f'{key}_files', 0)}"

    def dropped() -> None:
        if upload := state[field]:
            state[f"{key}_files"] += 1  # a new key is the only way to empty the field
            state[f"{key}_menu"] = False
            with refusals_noticed():
                take(File(upload.name, upload.getvalue()))

    st.container(key=f"{key}_file").file_uploader(label, key=field, on_change=dropped)
