"""Events from a chart, each handled once and in order: see fjsst/web/app/outbox.js.

The browser numbers its events, and repeats them in every message until it has a receipt.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import streamlit as st

Event = Mapping[str, Any]
Handlers = Mapping[str, Callable[[Event], None]]


@dataclass
class Inbox:
    """The number of the last event handled, and which chart in the browser sent it."""

    sender: str = ""
    number: int = 0

    @classmethod
    def of(cls, key: str) -> "Inbox":
        return st.session_state.setdefault("chart_inboxes", {}).setdefault(key, cls())

    @property
    def receipt(self) -> str:
        return json.dumps(asdict(self))

    def receive(self, message: Event | None, subject: str, handlers: Handlers) -> None:
        """An event about another instance than `subject` came too late, and is passed over."""
        if not message:
            return
        if message["sender"] != self.sender:
            self.sender, self.number = message["sender"], 0
        for event in message["events"]:
            if event["number"] > self.number:
                self.number = event["number"]
                if event["subject"] == subject and event["type"] in handlers:
                    handlers[event["type"]](event)
