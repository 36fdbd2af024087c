"""The page around the tables: the checks, applying and discarding, and downloads."""

from functools import partial

import streamlit as st

from fjsst.io import load_sample, workbook
from fjsst.io.reading import describe
from fjsst.io.writer import FORMATS
from fjsst.model import InputError, Instance
from fjsst.ui.pages.instance import planning_sections, sections
from fjsst.ui.pages.instance.draft import Draft, draft_of
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.before_and_after import plan_again_briefly, what_changed
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.frame import page
from fjsst.ui.widgets.notices import notify, refusals_noticed
from fjsst.ui.widgets.text import file_stem, plain

_SECTIONS = {
    "Operations": sections.operations,
    "Setups": sections.setups,
    "Jobs": sections.jobs,
    "Machines": sections.machines,
    "Shifts": planning_sections.shifts,
    "Downtime": planning_sections.downtime,
    "Transport": planning_sections.transport,
    "Name and time": sections.details,
}
_FOR_PLANNERS = ("Shifts", "Downtime", "Transport")
_DOWNLOADS = {".xlsx": "Workbook", ".json": "JSON", ".fjs": "FJSPLIB text"}


def show() -> None:
    with page("Instance") as workspace:
        draft = draft_of(workspace.instance)
        # What stands above the table depends on this run's edit, so it is filled in last.
        title = st.container(horizontal=True, vertical_alignment="center", key="title")
        toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        status = st.container(
            horizontal=True, vertical_alignment="center", wrap=False, key="edit_status"
        )
        with st.container():  # whatever it holds, so that the table keeps its place
            what_changed(workspace)
        section = st.session_state.get("instance_section")
        section = section if section in _offered(draft) else "Operations"
        with st.container():
            _SECTIONS[section](draft)
        with title:
            st.subheader(plain(draft.instance.name or "Your instance"), width="content")
            st.caption(plain(describe(draft.instance)))
        with toolbar:
            _section_picker(draft, section)
            st.space("stretch")
            _downloads(draft.instance)
        with status:
            _status(workspace, draft)


def _offered(draft: Draft) -> list[str]:
    return [name for name in _SECTIONS if draft.planning or name not in _FOR_PLANNERS]


def _section_picker(draft: Draft, section: str) -> None:
    def store(chosen: str) -> None:
        st.session_state["instance_section"] = chosen
        draft.close_table()

    st.segmented_control(
        "Table",
        _offered(draft),
        required=True,
        wrap=True,
        disabled=bool(draft.problem),
        label_visibility="collapsed",
        **bound("section", section, store),
    )


def _status(workspace: Workspace, draft: Draft) -> None:
    if draft.problem:
        st.warning(plain(draft.problem), icon=":material/warning:")
    elif draft.changed:
        st.success(
            "Your changes pass all checks. Apply them to use them on the other pages.",
            icon=":material/check_circle:",
        )
    else:
        st.info(
            "Edit below: double-click a cell to change it. Each change is checked.",
            icon=":material/edit:",
        )
    ready = draft.changed and not draft.problem
    # Not a callback, which would come before a last edit of the table.
    if st.button("Apply changes", key="apply", type="primary", disabled=not ready) and ready:
        with refusals_noticed():
            _apply(workspace, draft.instance)
            draft.discard()
        st.rerun()
    touched = draft.changed or bool(draft.problem)
    st.button("Discard", key="discard", disabled=not touched, on_click=draft.discard)


def _apply(workspace: Workspace, edited: Instance) -> None:
    """The current plan comes along, and the search goes on from it."""
    if not (plan := workspace.current):
        workspace.load(edited)
        return
    try:
        plan_again_briefly(workspace, plan.schedule, edited)
    except InputError as error:
        if edited.frozen:  # no schedule of the edited shop could be valid
            raise InputError(f"{error} Undo that, or release it under Name and time.") from None
        workspace.load(edited)
        notify(f"The changes were applied, but the plan could not come along. {error}")


def _downloads(instance: Instance) -> None:
    with st.popover("Download", icon=":material/download:"), st.container(width=340, gap="xsmall"):
        for suffix, label in _DOWNLOADS.items():
            form = FORMATS[suffix]
            try:
                form.check(instance)
            except InputError as error:
                possible, remark = False, str(error)
            else:
                possible, remark = True, form.warning(instance) or "Holds all of this instance."
            st.download_button(
                label,
                partial(form.to_bytes, instance),
                file_stem(instance.name or "instance") + suffix,
                key=f"download_{suffix[1:]}",
                on_click="ignore",
                disabled=not possible,
                width="stretch",
            )
            st.caption(plain(remark))
    st.download_button(
        "Template",
        lambda: workbook.dumps(load_sample("workshop").replace(name="My workshop")),
        "fjsst-template.xlsx",
        key="download_template",
        icon=":material/table_view:",
        on_click="ignore",
        help="A filled-in workbook. Put your own shop in it, and upload it.",
    )
