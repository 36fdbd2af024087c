"""Stand-ins on loopback for the host of the public sets. No test may reach the real one."""

import socket
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from fjsst.experiments.fetch import CACHE_VARIABLE, REPOSITORIES


def closed_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(cache, url=None):
    """An empty cache, and downloads from `url`, or else from a port where nothing listens."""
    url = url or f"http://127.0.0.1:{closed_port()}"
    mirrors = {repository.mirror_variable: url for repository in REPOSITORIES.values()}
    return {CACHE_VARIABLE: str(cache), "no_proxy": "127.0.0.1", **mirrors}


@contextmanager
def serving(folder):
    """Gives the address of a server of `folder`, and the list of paths that it is asked for."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", asked
        finally:
            server.shutdown()


def _offline(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in environment(tmp_path_factory.mktemp("cache")).items():
            patch.setenv(name, value)
        yield


# Once for the servers that outlive a test, and again so that each test has its own cache.
offline_session = pytest.fixture(_offline, scope="session", autouse=True, name="offline_session")
offline = pytest.fixture(_offline, autouse=True, name="offline")
