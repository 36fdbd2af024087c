"""Small inputs that ask for much memory, and the largest that a guest is allowed.

Run from the top of the checkout: python -m benchmarks.memory [CASE ...]
Each case gets a capped server of its own on loopback, and must end in a result or a refusal.
The figure is the peak of the server and its child processes together.
"""

import argparse
import asyncio
import json
import sys
import threading
import uuid
from contextlib import contextmanager, suppress
from urllib.parse import urlencode

import psutil
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.WidgetStates_pb2 import WidgetState

from benchmarks.classroom import Visitor
from benchmarks.report import table
from fjsst import Instance, Job, Operation
from fjsst.io import instance_json
from fjsst.io.workbook import workbook_bytes
from fjsst.model.limits import MAX_NAME_LENGTH
from fjsst.model.memory import MEGABYTE
from fjsst.solvers import compile_kernels
from tests.browser.harness import serve

TARGET_MB, FATAL_MB = 400, 800
KEPT_SECONDS = 2  # for which the server keeps a departed visitor's session; two minutes by default
SERVER = {
    "FJSST_MAX_SECONDS": "1",
    "FJSST_MAX_WORKERS": "1",
    "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(KEPT_SECONDS),
    "STREAMLIT_SERVER_ENABLE_XSRF_PROTECTION": "false",  # these visitors keep no cookies
}


def shop(jobs, steps, machines, **more):
    """The link to a generated shop."""
    keys = {"jobs": jobs, "min_operations": steps, "max_operations": steps, "machines": machines}
    return {f"g_{key}": value for key, value in (keys | more).items()}


def wide_file(name="wide.fjs"):
    return name, "173 1000\n" + "1 1 1 1\n" * 173


def named_job(name, steps):
    document = instance_json.to_dict(Instance([Job([Operation({0: 1})] * steps)], 1))
    document["jobs"][0]["name"] = name
    return "named.json", json.dumps(document)


class Guest(Visitor):
    """A visitor who also changes page and uploads. Each action lasts until its search has ended."""

    def __init__(self, url, page="", **link):
        super().__init__(url, 0)
        self.page, self.query, self.session, self.refusals = page, urlencode(link), "", []

    async def act(self, key=None, **value):
        changes = [WidgetState(id=self.widgets[key], **value)] if key else []
        await self.rerun(changes=changes)
        await self.watch()
        assert not self.tracebacks, self.tracebacks

    async def give(self, key, *files):
        given = []
        for name, data in files:
            file_id = uuid.uuid4().hex
            address = f"{self.home}/_stcore/upload_file/{self.session}/{file_id}"
            self.http.put(address, files={"file": (name, data)}, timeout=60).raise_for_status()
            given.append({"name": name, "size": len(data), "file_id": file_id})
        await self.act(key, file_uploader_state_value={"uploaded_file_info": given})

    async def upload(self, file):
        await self.act("picker", string_array_value={"data": ["Upload"]})
        await self.give("upload", file)

    async def tour(self):
        for self.page in ("Instance", "Replay", "What_if", "Compare"):
            await self.act()

    def _read(self, message):
        if message.HasField("new_session"):
            self.session = message.new_session.initialize.session_id
        return super()._read(message)

    def _see(self, element):
        super()._see(element)
        alert = element.alert
        if alert.format in (Alert.ERROR, Alert.WARNING) and "in the browser" not in alert.body:
            self.refusals.append(alert.body.replace("\\", ""))


def uploading(make_file):
    async def case(visit):
        guest = await visit()
        await guest.upload(make_file())
        await guest.tour()

    return case


def following(**link):
    async def case(visit):
        await (await visit(**link)).tour()

    return case


def shared_text(rows, cells_a_row):
    """A workbook in which many cells refer to one long text."""
    text = "x" * 32_000
    header = ["Job", "Machine", "Duration", *(f"Note {n}" for n in range(cells_a_row - 1))]
    row = [text, "M1", 1, *[text] * (cells_a_row - 1)]
    return "shared.xlsx", workbook_bytes({"Operations": [header, *[row] * rows]})


async def experiment_files(visit):
    guest = await visit("Experiments", instances="upload")
    await guest.give("experiment_files", *(wide_file(f"wide{n}.fjs") for n in range(5)))


async def random_setups(visit):
    guest = await visit()
    await guest.upload(wide_file())
    await guest.act("random_setups", bool_value=True)


async def one_shop_after_another(visit):
    guest = await visit(setups_seed=0, **shop(495, 1, 20, max_setup=0))
    for seed in range(1, 8):
        await guest.act("setups_seed", double_value=seed)


async def guests_who_leave(visit):
    for seed in range(5):
        guest = await visit(**shop(495, 1, 20, seed=seed))
        await guest.socket.close()
        await asyncio.sleep(3 * KEPT_SECONDS)


CASES = {
    "shared-text": uploading(lambda: shared_text(20_000, 1)),
    "shared-text-in-few-rows": uploading(lambda: shared_text(2_500, 8)),
    "long-name": uploading(lambda: named_job("x" * 100_000, 5_000)),
    "empty-lists": uploading(lambda: ("lists.json", '{"jobs": [' + "[]," * 800_000 + "[]]}")),
    "experiment-files": experiment_files,
    "generating-link": following(**shop(173, 1, 1_000)),
    "random-setups": random_setups,
    "cpsat": following(algorithm="cpsat", **shop(1_000, 5, 100, flexibility=3, max_setup=0)),
    "most-operations": following(**shop(400, 20, 20, max_setup=0)),
    "most-options": following(**shop(100, 4, 1_000, flexibility=580, max_setup=0)),
    "most-setups": following(**shop(495, 1, 20)),
    "longest-names": uploading(lambda: named_job("\N{WRENCH}" * MAX_NAME_LENGTH, 560)),
    "one-shop-after-another": one_shop_after_another,
    "guests-who-leave": guests_who_leave,
}


@contextmanager
def watched(pid):
    """Readings of the server's memory in MB, as they come. Past FATAL_MB the server is ended."""
    server, readings, done = psutil.Process(pid), [], threading.Event()

    def watch():
        while not done.wait(0.02):
            with suppress(psutil.Error):
                family = [server, *server.children(recursive=True)]
                readings.append(sum(each.memory_info().rss for each in family) / MEGABYTE)
                if readings[-1] > FATAL_MB:
                    server.kill()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield readings
    finally:
        done.set()


async def outcome(case):
    """The peak and the last reading in MB, and what the visitor was told."""
    guests = []

    async def visit(page="", **link):
        guests.append(await Guest(server.url, page, **link).arrive())
        await guests[-1].watch()
        return guests[-1]

    with serve(env=SERVER) as server, watched(server.pid) as readings:
        try:
            await case(visit)
            told = next((text for guest in guests for text in guest.refusals), "A result.")
        except Exception as error:  # a traceback on the page, no answer in time, or a dead server
            told = f"FAILED: {error!r:.200}"
        return round(max(readings)), round(readings[-1]), told


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    compile_kernels()
    rows = []
    for name in parser.parse_args().cases or CASES:
        rows.append((name, *asyncio.run(outcome(CASES[name]))))
        print(*rows[-1], file=sys.stderr, flush=True)
    print(table(("Case", "Peak, MB", "At the end, MB", "Outcome"), rows))
    return any(peak > TARGET_MB or told.startswith("FAILED") for _, peak, _, told in rows)


if __name__ == "__main__":
    sys.exit(main())
