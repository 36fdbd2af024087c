"""Edits that are checked as they are made, and wait until the visitor applies them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from fjsst.model import InputError, Instance
from fjsst.ui.session.workspace import calls_for_planning, keep_recent


@dataclass
class _OpenTable:
    """Streamlit keeps edits as changes to `shown`, so that stays fixed while the editor lives."""

    view: Hashable
    base: Instance
    shown: pd.DataFrame
    edited: pd.DataFrame
    key: str


class Draft:
    """`instance` has every edit that passed; `problem` says why the open table does not."""

    def __init__(self, original: Instance) -> None:
        self.original = original
        self.discard()

    @property
    def changed(self) -> bool:
        return self.instance != self.original

    @property
    def planning(self) -> bool:
        """Whether to show the planners' tables and columns. They do not go during an edit."""
        return calls_for_planning(self.original) or calls_for_planning(self.base)

    @property
    def base(self) -> Instance:
        """The instance as it was when the open table was drawn first."""
        return self._open.base if self._open else self.instance

    def discard(self) -> None:
        self.change(self.original)

    def change(self, instance: Instance) -> None:
        """Take an edit that was made outside a table."""
        self.instance, self.problem = instance, ""
        self._open: _OpenTable | None = None

    def close_table(self) -> None:
        self.change(self.instance)

    def edit(
        self,
        view: Hashable,
        to_table: Callable[[Instance], pd.DataFrame],
        from_table: Callable[[Instance, pd.DataFrame], Instance],
        **options: Any,
    ) -> None:
        """Draw an editor for the table that `view` names, and take in what was typed."""
        if self._open is None or self._open.view != view:
            self.close_table()
            shown = to_table(self.instance)
            self._open = _OpenTable(view, self.instance, shown, shown, _new_key())
        table = self._open
        if table.key not in st.session_state:  # new, or forgotten on another page
            table.shown = table.edited.reset_index(drop=True)
        with st.container(key="editor"):
            edited = st.data_editor(
                table.shown, key=table.key, hide_index=True, placeholder="", **options
            )
        if not edited.equals(table.edited):
            table.edited = edited
            try:
                self.instance, self.problem = from_table(table.base, edited), ""
            except InputError as error:
                self.problem = str(error)


def draft_of(instance: Instance) -> Draft:
    """Each of the last few instances keeps its draft, so that switching loses no edit."""
    drafts: dict[Instance, Draft] = st.session_state.setdefault("drafts", {})
    draft = drafts.get(instance) or Draft(instance)
    keep_recent(drafts, instance, draft, lambda other: other.changed)
    return draft


def _new_key() -> str:
    st.session_state["tables_opened"] = st.session_state.get("tables_opened", 0) + 1
    return f"table_{st.session_state['tables_opened']}"
