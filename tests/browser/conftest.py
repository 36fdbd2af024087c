from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.browser.harness import App, chromium, find_chromium, serve


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser(missing):
    if find_chromium() is None:
        missing("there is no chromium on PATH; install it, or set FJSST_CHROMIUM to a browser")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with serve() as running:
        yield running


@pytest.fixture
def visitor(browser):
    """visitor(server, size=, dark=) opens a tab, which must raise no error and contact no one."""
    apps = []

    def visit(server, **options):
        apps.append(App(browser, server.url, **options))
        return apps[-1]

    yield visit
    for app in apps:
        app.close()
    for app in apps:
        assert not app.errors
        own = (app.url, f"blob:{app.url}", "data:")
        assert not [url for url in app.requests if not url.startswith(own)]


@pytest.fixture
def app(visitor, server):
    """A new visitor on the server that all tests share. Begin with app.open(...)."""
    return visitor(server)


@pytest.fixture
def fresh_app(visitor):
    """fresh_app(env={...}) is the first visitor of a server of its own."""
    with ExitStack() as servers:
        yield lambda **options: visitor(servers.enter_context(serve(**options)))
