"""Showing a visitor's running search, and keeping its best schedule in their browser."""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.ui.runtime.tasks import running_tasks
from fjsst.ui.session import browser_storage
from fjsst.ui.session.workspace import get_workspace
from fjsst.ui.widgets import searches
from fjsst.ui.widgets.news import News, follow
from fjsst.ui.widgets.progress import progress_slots, show_progress

_STORE_SECONDS = 5.0  # the most of a search's progress that a reload loses
_DRAWING_SHARE = 0.05  # of one core, that drawing running searches may take over all visitors


def progress_row() -> None:
    search = searches.pending()[-1]
    show_progress(search.task, search.instance, searches.stop_and_wait)


def best_so_far() -> NamedSchedule | None:
    search = searches.pending()[-1]
    return search.best() if search.instance == get_workspace().instance else None


def watch(
    drawn: NamedSchedule | None = None, draw: Callable[[NamedSchedule], News] | None = None
) -> None:
    """Keep the `progress_row` up to date, and run the page again when there is a result.

    `draw` is given each schedule that is better than the one `drawn`, as often as the host can
    afford. It must not call Streamlit.
    """
    earliest, search = searches.pending()[0], searches.pending()[-1]
    draw = draw if search.instance == get_workspace().instance else None
    look_again_at = 0.0

    def read() -> News:
        nonlocal drawn, look_again_at
        if earliest.has_news:
            return News(rerun=True)
        news, began = News(), time.thread_time()
        best = search.best() if draw and time.monotonic() >= look_again_at else None
        if draw and best and best is not drawn:
            news, drawn = draw(best), best
            spent = (time.thread_time() - began) * running_tasks()
            look_again_at = time.monotonic() + spent / _DRAWING_SHARE
        return replace(news, slots={**news.slots, **progress_slots(search.task, search.instance)})

    follow(read, "search", search.instance.n_operations if draw else 0)
    _store_now_and_then(search)


def _store_now_and_then(search: searches.Search) -> None:
    ticks = count()

    def tick() -> None:
        storage = browser_storage.get_storage()
        if next(ticks):  # not in the page's own run
            storage.running = search.best()
        if storage.running:
            browser_storage.store_from_fragment(get_workspace())

    st.fragment(tick, run_every=_STORE_SECONDS)()
