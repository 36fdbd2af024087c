"""Parts of a page that change between its runs: the server's half of web/app/news.js."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st

from fjsst import web
from fjsst.plots.gantt.description import Description, to_json
from fjsst.ui.runtime.feeds import Feed
from fjsst.ui.runtime.tasks import running_tasks

_KEY = "feeds"
_OPERATIONS_A_SECOND = 25_000  # in the charts that one search sends


@dataclass(frozen=True)
class News:
    """What has changed. With `rerun`, it is so much that the page must run again."""

    slots: Mapping[str, str] = field(default_factory=dict)  # HTML, by the name of its `slot`
    chart: Description | None = None  # from `describe_schedule`, for a chart drawn with `live`
    rerun: bool = False


def refresh_seconds(operations: int = 0) -> float:
    """Every refresh costs the host a little, so a class or a large chart makes them come slower."""
    return min(0.27 + 0.08 * running_tasks(), 2.5) + operations / _OPERATIONS_A_SECOND


def slot(name: str, html: str) -> None:
    """Draw HTML that news can replace."""
    st.html(f'<div data-slot="{name}">{html}</div>')


def follow(read: Callable[[], News], key: str, operations: int = 0) -> None:
    """Until the page's next run, have the browser show what `read` gives, a few times a second.

    `read` must not call Streamlit. `operations` is the size of the charts that it sends.
    """
    feed = Feed(lambda: to_json(vars(read()) | {"seconds": refresh_seconds(operations)}))
    st.session_state.setdefault(_KEY, []).append(feed)
    _component()(
        key=f"news_{key}",
        data={"address": feed.address, "seconds": refresh_seconds(operations)},
        on_rerun_change=lambda: None,
    )


def close_feeds() -> None:
    """Call this first in a run of a page."""
    st.session_state.pop(_KEY, None)


@cache
def _component() -> Callable[..., Any]:
    return st.components.v2.component("fjsst_news", js=web.source("app/news.js"))
