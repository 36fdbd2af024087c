"""For what keeps to the paper's model: what it would leave out, and the copy without that."""

from dataclasses import replace

import streamlit as st

from fjsst.solvers.request import left_out
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.notices import refusals_noticed
from fjsst.ui.widgets.text import plain


def offer_plain_copy(workspace: Workspace, who: str) -> bool:
    """Say what `who` would leave out of the instance, and offer the copy without it.

    Returns whether there is any such thing. The caller must then show no schedule of its own.
    """
    if not (reason := left_out(workspace.instance, who)):
        return False
    with st.container(key="plain_copy"):
        st.info(
            plain(reason) + " Its schedules would break those rules. The plain copy has the same "
            "jobs, machines and setups without them; your instance and its schedules are kept.",
            icon=":material/info:",
        )
        _switch(workspace, "Open the plain copy", to_plain=True)
    return True


def way_back_from_plain_copy(workspace: Workspace) -> None:
    if workspace.source.plain:
        st.caption("This is the **plain copy**, without the instance's planning rules.")
        _switch(workspace, "Back to the full instance", to_plain=False)


def _switch(workspace: Workspace, label: str, *, to_plain: bool) -> None:
    st.button(
        label,
        key="open_plain_copy" if to_plain else "leave_plain_copy",
        type="primary" if to_plain else "secondary",
        on_click=refusals_noticed()(workspace.open),
        args=(replace(workspace.source, plain=to_plain),),
    )
