"""A server on loopback and a browser tab on it, for the browser tests and the benchmarks."""

import copy
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from playwright.sync_api import expect, sync_playwright

from tests.browser.gantt import Gantt
from tests.browser.traffic import Traffic
from tests.mirror import closed_port

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_SECONDS = 90  # enough for a cold compilation on a busy machine
CLASSROOM_HOST = "classroom.test"  # loopback, under a name that the page does not know as such

_HOVER_MILLISECONDS = 50  # Plotly puts a hover off by up to this long
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
HEADLESS_SHELL = "chromium-headless-shell"  # with no window to set up, tests take a quarter less
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # A stray request goes nowhere.
    f"--host-resolver-rules=MAP {CLASSROOM_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Idle must hold for a moment: a click takes a little while to become a running script. Frames are
# counted too, since a starved browser can let that moment pass without doing anything.
_IDLE = """() => {
    const app = document.querySelector('[data-testid=stApp]');
    const idle = app?.dataset.testScriptState === 'notRunning'
        && document.querySelector('.st-key-navigation')
        && !document.querySelector('[class*=st-key-stop], .st-key-compiling')
        && !document.querySelector('[data-drawing], [data-unanswered], [data-testid=stSkeleton]')
        && document.fonts.status === 'loaded'
        && ![...document.querySelectorAll('[data-testid=stBidiComponentRegular]')]
            .filter(component => !component.closest('.st-key-preload, [class*=st-key-storage]'))
            .some(component => !component.querySelector('.fjsst-chart'));
    window.quiet = idle ? window.quiet ?? { since: performance.now(), frames: 0 } : null;
    return idle && ++quiet.frames > 8 && performance.now() - quiet.since > 250;
}"""
# Plotly clicks what it hovers over, and takes a press soon after another for a double click.
_CLICKABLE = """plot => !!plot.querySelector('.hovertext')
    && Date.now() - (plot._mouseDownTime ?? 0) > plot._context.doubleClickDelay"""
_PIXEL = """(plot, [time, lane, panel]) => {
    const x = plot._fullLayout.xaxis, y = plot._fullLayout[panel ? `yaxis${panel + 1}` : 'yaxis'];
    const frame = plot.getBoundingClientRect();
    return [frame.left + x._offset + x.d2p(time), frame.top + y._offset + y.d2p(lane)];
}"""


class Server(NamedTuple):
    url: str
    pid: int


def patiently(complaint):
    """Turns of a loop that waits for something, and fails when patience has run out."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        yield
    raise TimeoutError(complaint)


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serve(*, env=None, command=None, cwd=ROOT, script=ROOT / "app.py", port=None):
    """Run `streamlit run` on `script`, or `command(port)`, with `env` added to the environment."""
    port = port or closed_port()
    streamlit = [sys.executable, "-m", "streamlit", "run", str(script)]
    streamlit += ["--server.port", str(port), "--server.headless", "true"]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            command(port) if command else streamlit,
            cwd=cwd,
            env=os.environ | (env or {}),
            stdout=log,
            stderr=subprocess.STDOUT,
        )
        try:
            for _ in patiently("The server did not start."):
                assert process.poll() is None, "The server has ended."
                if _listening(port):
                    break
                time.sleep(0.02)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            if "Traceback" in (output := log.read()) or sys.exc_info()[0]:
                print(output, file=sys.stderr)


def find_chromium(names=(HEADLESS_SHELL, *BROWSERS)):
    """The path in FJSST_CHROMIUM, or the first of `names` on PATH, or None."""
    return next(
        filter(None, map(shutil.which, [os.environ.get("FJSST_CHROMIUM", ""), *names])), None
    )


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


class App:
    """One visitor. `page` is the Playwright page, for anything that the methods do not cover."""

    def __init__(self, browser, url, *, size=(1440, 900), dark=False):
        self.url = url
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, color_scheme="dark" if dark else "light"
        )
        self.context.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.requests, self.errors = [], []
        self._open_tab()

    def new_tab(self):
        """The same visitor in a second tab."""
        other = copy.copy(self)
        other._open_tab()
        return other

    def _open_tab(self):
        self.page = self.context.new_page()
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self._traffic = Traffic()
        self.page.on("websocket", self._traffic.follow)

    def open(self, path="", **query):
        """Follow a link, such as open("Learn", step=3), in a new session."""
        self.page.goto(f"{self.url}/{path}?{urlencode(query)}".rstrip("?"))
        return self.idle()

    def go(self, title):
        """Change page by the navigation, in the same session."""
        self.widget("navigation").get_by_role("link", name=title).click()
        expect(self.page).to_have_title(f"{title} · fjsst")
        return self.idle()

    def idle(self):
        """Wait until no script or search runs and all charts are drawn; fail on a traceback."""
        traffic = self._traffic
        for _ in patiently("The server did not answer."):
            if traffic.waiting:
                self.page.wait_for_timeout(20)
                continue
            runs = traffic.runs
            self.page.evaluate("window.quiet = null")
            self.page.wait_for_function(_IDLE)
            if not traffic.waiting and traffic.runs == runs:  # a later run may not be drawn yet
                break
        tracebacks = self.page.get_by_test_id("stException").all_inner_texts()
        assert not tracebacks, tracebacks
        return self

    def widget(self, key):
        return self.page.locator(f".st-key-{key}")

    def press(self, label, wait=True):
        """Click the visible button, tab or segment whose text ends in `label`."""
        self.page.mouse.move(0, 0)  # or the last button's tooltip may come to cover this one
        self.page.locator("button:visible, [role=tab]:visible").filter(
            has=self.page.get_by_text(label, exact=True)
        ).first.click()
        return self.idle() if wait else self

    def choose(self, key, option):
        """Pick an option in the select box with this key."""
        self.page.mouse.move(0, 0)
        self.widget(key).get_by_role("combobox").click()
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.idle()

    def fill(self, key, value):
        field = self.widget(key).locator("input")
        field.fill(str(value))
        field.press("Enter")
        return self.idle()

    def upload(self, path):
        """Open an instance file through the sidebar."""
        self.widget("picker").get_by_text("Upload").click()
        return self.idle().give("upload", path)

    def give(self, key, file):
        """Put a file in the upload field with this key."""
        known = len(self._traffic.files)
        self.widget(key).locator("input[type=file]").set_input_files(file)
        for _ in patiently("The file was not uploaded."):
            if len(self._traffic.files) > known:
                break
            self.page.wait_for_timeout(20)
        return self.idle()

    def metric(self, label):
        found = self.page.get_by_test_id("stMetric").filter(
            has=self.page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
        )
        return found.get_by_test_id("stMetricValue")

    def gantt(self, key="gantt"):
        return Gantt(self.widget(key))

    def plot(self, key="gantt"):
        """The element of a Gantt chart or of a Plotly figure."""
        return self.widget(key).locator(".fjsst-surface, .js-plotly-plot")

    def bars(self, key="gantt", trace="operations", panel=0):
        return self.gantt(key).bars(trace, panel)

    def window(self, key="gantt"):
        return self.gantt(key).window()

    def click_at(self, x, y, key="gantt", panel=0):
        """Click a place in the chart's own coordinates."""
        plot, gantt = self.plot(key), self.gantt(key)
        plot.scroll_into_view_if_needed()
        if gantt.root.count():
            gantt.point_at(x, y, panel).click()
            return self.idle()
        # In Plotly only a move brings a hover, and a redraw or a closing menu can swallow one.
        for _ in patiently(f"There is nothing to click at {x}, {y}."):
            self.page.mouse.move(0, 0)
            left, top = plot.evaluate(_PIXEL, [x, y, panel])
            self.page.mouse.move(left, top)
            self.page.wait_for_timeout(_HOVER_MILLISECONDS)
            if plot.evaluate(_CLICKABLE):
                break
        self.page.mouse.click(left, top)
        return self.idle()

    def click_bar(self, operation, key="gantt", panel=0):
        bar = next(bar for bar in self.bars(key, panel=panel) if bar.operation == operation)
        return self.click_at((bar.start + bar.end) / 2, bar.lane, key, panel)

    def zoom(self, start, end, key="gantt"):
        self.gantt(key).zoom(start, end)
        return self.idle()

    def download(self, label):
        """Press a button that saves a file, and return the file's bytes."""
        with self.page.expect_download() as download:
            self.press(label, wait=False)
        return Path(download.value.path()).read_bytes()

    def close(self):
        self.context.close()
