"""The workspace, kept in the visitor's browser by web/storage.js. The server keeps nothing."""

import json
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import streamlit as st

from fjsst import web
from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import FjsstError
from fjsst.ui.session.stored_workspace import PartWriter, read_into, worth_storing
from fjsst.ui.session.workspace import Workspace, get_workspace
from fjsst.ui.widgets.notices import notify, offer, withdraw_offer

_KEY = "browser_storage"
_COOKIE = "fjsst_kept"  # set by storage.js
_MOST_LISTED = 20
_LONGEST_TEXT = 200
_ADVICE = 'Save the workspace as a file, under "Save or open", before you leave or reload.'
_PROBLEMS = {
    "full": "This browser's storage is full, so your latest work is not kept in it.",
    "blocked": "This browser lets the app store nothing, so your work is not kept in it.",
    "large": "An instance and its schedules are too large to be kept in the browser.",
}


class EarlierWork(NamedTuple):
    """Another workspace in this browser."""

    id: str
    title: str
    when: str


@dataclass
class BrowserStorage:
    """What this session has told its browser, and heard from it."""

    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    arriving: bool = False  # waiting for the work that this tab goes on from
    forgetting: bool = False
    storing: bool = False
    listing: bool = False
    wanted: str | None = None
    continues: list[str] = field(default_factory=list)
    earlier: list[EarlierWork] = field(default_factory=list)
    running: NamedSchedule | None = None
    too_large: bool = False
    refusal: str = ""  # the browser's, as a key of _PROBLEMS
    problem: str = ""  # why work is not being kept, in words
    writer: PartWriter = field(default_factory=PartWriter)

    def ask_for(self, earlier: EarlierWork) -> None:
        self.wanted = earlier.id


def get_storage() -> BrowserStorage:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = BrowserStorage(arriving=st.context.cookies.get(_COOKIE) == "1")
    return st.session_state[_KEY]


def await_stored_work() -> None:
    """Where the browser has stored work, draw nothing until it has answered."""
    if get_storage().arriving:
        _tell_browser("storage", arrival="link" if st.query_params else "page")
        st.caption("Looking for your earlier work…")
        st.stop()


def store(workspace: Workspace) -> None:
    """Send what has changed, last in a run of the page, and say if it is not being kept."""
    storage = get_storage()
    changes = _changes(storage, workspace)
    _tell_browser("storage", open=storage.wanted, list=storage.listing, **changes)
    cause = storage.refusal or ("large" if storage.too_large else "")
    problem = f"{_PROBLEMS[cause]} {_ADVICE}" if cause else ""
    if problem and problem != storage.problem:
        notify(problem)
    storage.problem = problem


def store_from_fragment(workspace: Workspace) -> None:
    """Send what a fragment has changed. Any answer comes through the page's own `store`."""
    _tell_browser("storage_fragment", passing=True, **_changes(get_storage(), workspace))


def forget_all() -> None:
    """Empty the browser's storage, and begin this session anew."""
    st.session_state.clear()
    st.query_params.clear()
    st.session_state[_KEY] = BrowserStorage(forgetting=True)


def _changes(storage: BrowserStorage, workspace: Workspace) -> dict[str, Any]:
    storage.storing = storage.storing or bool(storage.running) or worth_storing(workspace)
    if not storage.storing:
        return {}
    contents, parts, storage.too_large = storage.writer.write(workspace, storage.running)
    if not contents["names"]:
        return {}
    continues = [] if storage.too_large else storage.continues
    return {"contents": contents, "parts": parts, "continues": continues}


@cache
def _component() -> Callable[..., Any]:
    return st.components.v2.component("fjsst_storage", js=web.source("storage.js"))


def _tell_browser(key: str, **message: Any) -> None:
    storage = get_storage()

    def event(name: str) -> dict[str, Any]:
        value = st.session_state[key].get(name)
        return value if isinstance(value, dict) else {}

    _component()(
        key=key,
        data=json.dumps({"id": storage.id, "forget": storage.forgetting, **message}),
        on_earlier_change=lambda: _take_list(storage, event("earlier").get("value")),
        on_opened_change=lambda: _take_work(storage, event("opened")),
        on_problem_change=lambda: _take_problem(storage, event("problem").get("value")),
        on_missing_change=storage.writer.start_afresh,
    )


def _take_list(storage: BrowserStorage, listed: object) -> None:
    records = listed[:_MOST_LISTED] if isinstance(listed, list) else []
    storage.earlier = [
        EarlierWork(*(str(record.get(name))[:_LONGEST_TEXT] for name in EarlierWork._fields))
        for record in records
        if isinstance(record, dict)
    ]
    if not (storage.arriving or storage.storing or storage.listing):
        _offer_latest(storage)


def _take_work(storage: BrowserStorage, opened: dict[str, Any]) -> None:
    if not (storage.arriving or storage.wanted):
        return
    if opened:
        withdraw_offer()
        try:
            whole = read_into(get_workspace(), opened.get("index"), opened.get("parts"))
        except FjsstError as error:
            notify(f"The work kept in this browser could not be opened. {error}")
        else:
            storage.storing = True
            if whole:
                storage.continues.append(str(opened.get("id")))
    elif storage.arriving:
        _offer_latest(storage)
    else:
        notify("That work is no longer in this browser.")
    storage.arriving, storage.wanted = False, None


def _take_problem(storage: BrowserStorage, cause: object) -> None:
    storage.refusal = cause if isinstance(cause, str) and cause in _PROBLEMS else ""


def _offer_latest(storage: BrowserStorage) -> None:
    if storage.earlier:
        latest = storage.earlier[0]
        offer(
            f"Your earlier work is kept: {latest.title}.",
            "Open it",
            lambda: storage.ask_for(latest),
        )
