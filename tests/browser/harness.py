"""A server on loopback and a browser tab on it, for the browser tests and the benchmarks."""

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
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_SECONDS = 90  # enough for a cold compilation on a busy machine

_CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",  # a stray request goes nowhere
]
# Idle must hold for a moment: a click takes a little while to become a running script.
_IDLE = """() => {
    const app = document.querySelector('[data-testid=stApp]');
    const idle = app?.dataset.testScriptState === 'notRunning'
        && document.querySelector('.st-key-navigation')
        && !document.querySelector('[class*=st-key-stop], .st-key-compiling')
        && !document.querySelector('[data-drawing], [data-testid=stSkeleton]')
        && ![...document.querySelectorAll('[data-testid=stBidiComponentRegular]')]
            .filter(component => !component.closest('.st-key-preload'))
            .some(component => !component.querySelector('.fjsst-chart'));
    window.idleSince = idle ? window.idleSince ?? performance.now() : null;
    return idle && performance.now() - window.idleSince > 250;
}"""
# Reads the drawn SVG, and turns its pixels back into times and lanes.
_BARS = """(plot, [name, panel]) => {
    const yaxis = panel ? `y${panel + 1}` : 'y';
    const frame = plot.getBoundingClientRect();
    const x = plot._fullLayout.xaxis, y = plot._fullLayout[yaxis.replace('y', 'yaxis')];
    const trace = [...plot.querySelectorAll('.barlayer .trace')].find(
        ({ __data__: [{ trace }] }) => trace.name === name && trace.yaxis === yaxis);
    return [...(trace?.querySelectorAll('.point') ?? [])].map(point => {
        const box = point.querySelector('path').getBoundingClientRect();
        const middle = box.top + box.height / 2;
        return [
            trace.__data__[0].trace.customdata?.[point.__data__.i] ?? null,
            x.p2d(box.left - frame.left - x._offset),
            x.p2d(box.right - frame.left - x._offset),
            Math.floor(y.p2d(middle - frame.top - y._offset) + 0.5),
        ];
    });
}"""
_PIXEL = """(plot, [time, lane, panel]) => {
    const x = plot._fullLayout.xaxis, y = plot._fullLayout[panel ? `yaxis${panel + 1}` : 'yaxis'];
    const frame = plot.getBoundingClientRect();
    return [frame.left + x._offset + x.d2p(time), frame.top + y._offset + y.d2p(lane)];
}"""


class Server(NamedTuple):
    url: str
    pid: int


class Bar(NamedTuple):
    """A bar as the browser drew it. Times are right to about a pixel."""

    operation: object  # its customdata
    start: float
    end: float
    lane: int


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serve(*, env=None, command=None, cwd=ROOT):
    """Run `streamlit run app.py`, or `command(port)`, with `env` added to the environment."""
    port = free_port()
    streamlit = [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py")]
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
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not _listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError("The server did not start.")
                time.sleep(0.02)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            if "Traceback" in (output := log.read()) or sys.exc_info()[0]:
                print(output, file=sys.stderr)


def find_chromium():
    """The path in FJSST_CHROMIUM, or a Chromium on PATH, or None."""
    names = (os.environ.get("FJSST_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE_SECONDS * 1000 / 3)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_CHROMIUM_FLAGS)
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
        self.page = self.context.new_page()
        self.requests, self.errors = [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("websocket", self._follow)
        self._awaiting_script = False

    def _follow(self, websocket):
        """The page shows that a script runs only once the server says so, which can take long."""

        def sent(payload):
            if BackMsg.FromString(payload).HasField("rerun_script"):
                self._awaiting_script = True

        def received(payload):
            message = ForwardMsg.FromString(payload)
            if message.HasField("script_finished"):
                cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
                self._awaiting_script = cut_short

        websocket.on("framesent", sent)
        websocket.on("framereceived", received)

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
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            self.page.evaluate("window.idleSince = null")
            self.page.wait_for_function(_IDLE)
            if not self._awaiting_script:
                break
            assert time.monotonic() < deadline, "The server did not answer."
        tracebacks = self.page.get_by_test_id("stException").all_inner_texts()
        assert not tracebacks, tracebacks
        return self

    def widget(self, key):
        return self.page.locator(f".st-key-{key}")

    def press(self, label, wait=True):
        """Click the visible button, tab or segment whose text ends in `label`."""
        self.page.locator("button:visible, [role=tab]:visible").filter(
            has=self.page.get_by_text(label, exact=True)
        ).first.click()
        return self.idle() if wait else self

    def choose(self, key, option):
        """Pick an option in the select box with this key."""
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
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            self.widget("upload").locator("input[type=file]").set_input_files(path)
        return self.idle()

    def metric(self, label):
        found = self.page.get_by_test_id("stMetric").filter(
            has=self.page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
        )
        return found.get_by_test_id("stMetricValue")

    def plot(self, key="gantt"):
        return self.widget(key).locator(".js-plotly-plot")

    def bars(self, key="gantt", trace="operations", panel=0):
        """Other traces are "Setup", "Critical path", "critical setups" and "selection"."""
        return [Bar(*bar) for bar in self.plot(key).evaluate(_BARS, [trace, panel])]

    def window(self, key="gantt"):
        return self.plot(key).evaluate("plot => plot._fullLayout.xaxis.range")

    def point_at(self, x, y, key="gantt", panel=0):
        """Move the mouse to a place in the chart's own coordinates."""
        self.plot(key).scroll_into_view_if_needed()
        left, top = self.plot(key).evaluate(_PIXEL, [x, y, panel])
        self.page.mouse.move(left, top)
        return left, top

    def click_at(self, x, y, key="gantt", panel=0):
        self.page.mouse.move(0, 0)
        left, top = self.point_at(x, y, key, panel)
        self.plot(key).locator(".hovertext").first.wait_for()  # Plotly clicks what it hovers over
        self.page.mouse.click(left, top)
        return self.idle()

    def click_bar(self, operation, key="gantt", panel=0):
        bar = next(bar for bar in self.bars(key, panel=panel) if bar.operation == operation)
        return self.click_at((bar.start + bar.end) / 2, bar.lane, key, panel)

    def zoom(self, start, end, key="gantt"):
        self.point_at(start, 0, key)
        self.page.mouse.down()
        self.page.mouse.move(*self.plot(key).evaluate(_PIXEL, [end, 0, 0]), steps=4)
        self.page.mouse.up()
        return self.idle()

    def download(self, label):
        """Press a button that saves a file, and return the file's bytes."""
        with self.page.expect_download() as download:
            self.press(label, wait=False)
        return Path(download.value.path()).read_bytes()

    def close(self):
        self.context.close()
