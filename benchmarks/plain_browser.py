"""A Chromium with no inspector on its page.

Playwright attaches one, and V8 then parses plotly.js three more times for its stack traces.
"""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

from tests.browser.harness import (
    BROWSERS,
    CHROMIUM_FLAGS,
    PATIENCE_SECONDS,
    find_chromium,
    patiently,
)

_START_SECONDS = 3  # a new window is busy with its own toolbar for a while


class Tab:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket, self._numbers, self._address = socket, count(1), {}
        target = self._call("Target.createTarget", url="about:blank")
        self._address = self._call("Target.attachToTarget", **target, flatten=True)

    def _call(self, method: str, **parameters: object) -> dict[str, Any]:
        number = next(self._numbers)
        request = {"id": number, "method": method, "params": parameters}
        self._socket.send(json.dumps(request | self._address))
        while (answer := json.loads(self._socket.recv(PATIENCE_SECONDS))).get("id") != number:
            pass
        return answer["result"]

    def open(self, url: str) -> None:
        self._call("Page.navigate", url=url)

    def wait_for(self, selector: str) -> None:
        """Until a frame that shows it has been drawn."""
        shown = f"""new Promise(function look(done) {{
            const found = document.querySelector({json.dumps(selector)});
            requestAnimationFrame(() => found ? setTimeout(done) : look(done));
        }})"""
        self.evaluate(shown)

    def evaluate(self, expression: str) -> Any:
        """The value of a JavaScript expression, or of its promise."""
        options = {"awaitPromise": True, "returnByValue": True}
        answer = self._call("Runtime.evaluate", expression=expression, **options)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")


@contextmanager
def plain_tab() -> Iterator[Tab]:
    """A tab of 1440 by 900 in a new profile, which has nothing cached."""
    flags = [*CHROMIUM_FLAGS, "--headless", "--no-first-run", "--window-size=1440,900"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # it does not start as root otherwise
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [find_chromium(BROWSERS), *flags, f"--user-data-dir={profile}"]
        browser = subprocess.Popen(
            [*command, "--remote-debugging-port=0"], stderr=subprocess.DEVNULL
        )
        try:
            address = Path(profile, "DevToolsActivePort")
            for _ in patiently("Chromium did not start."):
                if address.exists() and len(lines := address.read_text().split()) == 2:
                    break
                time.sleep(0.05)
            with connect(f"ws://127.0.0.1:{lines[0]}{lines[1]}", proxy=None) as socket:
                tab = Tab(socket)
                time.sleep(_START_SECONDS)
                yield tab
        finally:
            browser.terminate()
            browser.wait()
