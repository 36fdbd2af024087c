"""Driving the app without a browser."""

import time

from streamlit.testing.v1 import AppTest

from fjsst.solvers import compile_kernels
from tests.browser.harness import PATIENCE_SECONDS, ROOT, patiently


def visit(page=None, **query):
    """A new session, after its first run. Any search that it began may still be running."""
    compile_kernels()
    app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE_SECONDS)
    if page:
        app.switch_page(page)
    app.query_params.update({key: str(value) for key, value in query.items()})
    return app.run()


def tasks(app):
    return [search.task for search in app.session_state.get("searches", [])]


def settled(app):
    """Let the searches end, and run the page that collects them."""
    while running := tasks(app):
        assert all(task.done.wait(PATIENCE_SECONDS) for task in running)
        app.run()
    assert not app.exception
    return app


def until(condition):
    for _ in patiently("The condition never held."):
        if condition():
            return
        time.sleep(0.005)
