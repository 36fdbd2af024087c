"""Where the page's instances come from."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fjsst.experiments.fetch import FetchError, fetch_set
from fjsst.experiments.instance_sets import InstanceSet, brandimarte_set, read_set, sample_set
from fjsst.io import File
from fjsst.model.memory import holding
from fjsst.ui.runtime.guests import visitor_is_host
from fjsst.ui.session import links
from fjsst.ui.session.workspace import Workspace, get_workspace
from fjsst.ui.widgets.notices import refusals_noticed
from fjsst.ui.widgets.text import plain

_TITLES = {
    "brandimarte": "Brandimarte, as in the paper",
    "samples": "fjsst's samples",
    "current": "The instance you have open",
    "upload": "Uploaded files",
    "folder": "A folder on this computer",
}
_READ, _FAILURE = "experiment_sets", "experiment_fetch_failure"


def source_control(disabled: bool) -> str:
    names = [name for name in _TITLES if name != "folder" or visitor_is_host()]
    return st.selectbox(
        "Instances",
        names,
        names.index(links.choice("instances", names[0], names)),
        format_func=_TITLES.__getitem__,
        key="instances",
        help="Every algorithm runs on each of these.",
        disabled=disabled,
        persist_state="session",
    )


def instance_set(
    source: str, workspace: Workspace, panel: DeltaGenerator, disabled: bool
) -> InstanceSet | None:
    """None until the visitor has named some. The source's own controls go in `panel`."""
    if source == "brandimarte":
        chosen: InstanceSet | None = _brandimarte(disabled)
    elif source == "samples":
        chosen = sample_set()
    elif source == "current":
        name = workspace.instance.name or "Your instance"
        chosen = InstanceSet(f"One instance: {name}.", {name: workspace.instance})
    elif source == "folder" and visitor_is_host():
        chosen = _folder(panel, disabled)
    else:
        chosen = _uploads(panel, disabled)
    if chosen is None:
        st.info("Choose your instances in the sidebar. Each file holds one.")
        return None
    if chosen.notes:
        with st.expander(f"Notes on reading the files ({len(chosen.notes)})"):
            st.write(plain("\n".join(chosen.notes)))
    if chosen.lacks_setups and panel.checkbox(
        "Add the paper's setups",
        True,
        "experiment_setups",
        help="Instances without setups get random ones, uniform on 1..10.",
        disabled=disabled,
        persist_state="session",
    ):
        with holding(0 if source == "current" else workspace.memory_bytes):
            return chosen.with_paper_setups()
    return chosen


def _sets() -> dict[str, InstanceSet | None]:
    """What was read, by source, so that no rerun reads files again."""
    return st.session_state.setdefault(_READ, {})


def _reader(source: str, read: Callable[[], InstanceSet | None]) -> Callable[[], None]:
    def callback() -> None:
        workspace = get_workspace()
        with refusals_noticed(), holding(workspace.memory_bytes):
            chosen = _sets()[source] = read()
            workspace.experiment_bytes = chosen.memory_bytes if chosen else 0

    return callback


def _brandimarte(disabled: bool) -> InstanceSet:
    # While a batch runs on the samples, another visitor's download must not swap them.
    if not _sets().get("brandimarte") and not disabled:
        _sets()["brandimarte"] = brandimarte_set()
    if fetched := _sets().get("brandimarte"):
        return fetched
    message, action = st.columns([3, 1], vertical_alignment="center")
    instead = "For now, experiments run on **fjsst's own samples**."
    if failure := st.session_state.get(_FAILURE):
        message.warning(f"{plain(failure)} {instead}")
    else:
        message.info(f"The paper's instances are a 20 kB download from GitHub. {instead}")
    pressed = action.button(
        "Download Mk01 to Mk10", key="fetch", width="stretch", disabled=disabled
    )
    if pressed:
        with st.spinner("Downloading…"):
            try:
                fetch_set("brandimarte")
            except FetchError as error:
                st.session_state[_FAILURE] = str(error)
        st.rerun()
    return sample_set()


def _folder(panel: DeltaGenerator, disabled: bool) -> InstanceSet | None:
    def read() -> InstanceSet | None:
        text = st.session_state["experiment_folder"].strip().strip('"')
        home = text[:2] in ("~", "~/", "~\\")
        return read_set([Path.home() / text[2:] if home else Path(text)]) if text else None

    panel.text_input(
        "Folder",
        key="experiment_folder",
        on_change=_reader("folder", read),
        help="Every instance file in it is used.",
        disabled=disabled,
        persist_state="session",
    )
    return _sets().get("folder")


def _uploads(panel: DeltaGenerator, disabled: bool) -> InstanceSet | None:
    def read() -> InstanceSet | None:
        files = [File(file.name, file.getvalue()) for file in st.session_state["experiment_files"]]
        return read_set(files) if files else None

    panel.file_uploader(
        "Instance files",
        accept_multiple_files=True,
        key="experiment_files",
        on_change=_reader("upload", read),
        disabled=disabled,
    )
    return _sets().get("upload")
