"""A class on one server: fair turns, privacy, answer times, leaving, and memory over many runs.

Run from the top of the checkout: python -m benchmarks.classroom
It starts its own server on loopback and talks to nothing else. Thirty browsers would starve the
server of its cores, so each visitor speaks Streamlit's protocol as a browser would.
"""

import argparse
import asyncio
import json
import re
import statistics
import time
from urllib.parse import urlencode

import psutil
import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from fjsst.ui.runtime.host import MAX_SECONDS_VARIABLE
from tests.browser.harness import PATIENCE_SECONDS, serve

SHOP = {"g_jobs": 20, "g_machines": 15, "g_min_operations": 12, "g_max_operations": 12}
ENDLESS = 10**12


class Visitor:
    """A session on the Solve page, with a 240-operation instance of its own."""

    def __init__(self, url, number, **settings):
        self.url, self.number = url.replace("http", "ws", 1) + "/_stcore/stream", number
        self.query = urlencode(SHOP | {"g_seed": number} | settings)
        self.widgets, self.titles, self.tracebacks = {}, set(), []
        self.page, self.iterations, self.timer, self.feed = "", None, None, None
        self.home, self.http = url, requests.Session()
        self.http.trust_env = False  # no proxy

    async def arrive(self):
        self.socket = await connect(
            self.url, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=60
        )
        await self.rerun()
        return self

    async def rerun(self, fragment="", press=None, changes=(), **numbers):
        """Run the page or a fragment, and return how many seconds its answer took."""
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.fragment_id = self.query, fragment
        state.page_name, state.is_auto_rerun = self.page, bool(fragment)
        state.widget_states.widgets.extend(changes)
        if press:
            state.widget_states.widgets.add(id=self.widgets[press], trigger_value=True)
        for key, value in numbers.items():
            state.widget_states.widgets.add(id=self.widgets[key], double_value=value)
        if not fragment:
            self.timer = self.feed = None
        started = time.perf_counter()
        await self.socket.send(message.SerializeToString())
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not self._read(ForwardMsg.FromString(await self.socket.recv())):
                pass
        return time.perf_counter() - started

    async def watch(self, click_every=None):
        """Follow the search until it ends, and time a whole page now and then."""
        answers, last_tick = [], time.monotonic()
        next_click = last_tick + (click_every or ENDLESS) * (self.number % 10 + 1) / 10
        while self.feed:
            await asyncio.sleep(self.feed["seconds"])
            if time.monotonic() >= next_click:
                answers.append(await self.rerun())
                next_click += click_every
            elif self.timer and time.monotonic() >= last_tick + self.timer.interval:
                await self.rerun(self.timer.fragment_id)
                last_tick = time.monotonic()
            else:
                address = f"{self.home}/{self.feed['address']}"
                self.feed |= (await asyncio.to_thread(self.http.get, address)).json()
                if self.feed["rerun"]:
                    await self.rerun()
        return answers

    def _read(self, message):
        """Take in a message, and tell whether it ends the answer."""
        kind = message.WhichOneof("type")
        if kind == "auto_rerun":
            self.timer = message.auto_rerun
        elif kind == "delta" and message.delta.HasField("new_element"):
            self._see(message.delta.new_element)
        elif kind == "script_finished":
            return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _see(self, element):
        kind = element.WhichOneof("type")
        content = getattr(element, kind)
        if kind in ("button", "number_input", "button_group", "checkbox", "file_uploader"):
            self.widgets[content.id.rpartition("-")[2]] = content.id
        elif kind == "bidi_component" and content.component_name == "fjsst_news":
            self.feed = json.loads(content.json)
        elif kind == "heading":
            self.titles.add(content.body.replace("\\", ""))
        elif kind == "exception":
            self.tracebacks.append(content.message)
        elif kind == "markdown" and (ran := re.search(r"ran ([\d\\,]+) iterations", content.body)):
            self.iterations = int(re.sub(r"\D", "", ran[1]))

    async def leave(self):
        await self.socket.close()
        assert not self.tracebacks, self.tracebacks
        assert self.titles == {f"Random 20x15, seed {self.number}"}, "saw another's instance"


async def arrivals(server, count, **settings):
    visitors = [Visitor(server.url, number, iterations=1, **settings) for number in range(count)]
    await asyncio.gather(*(visitor.arrive() for visitor in visitors))
    await asyncio.gather(*(visitor.watch() for visitor in visitors))
    return visitors


async def press_run(visitors, **numbers):
    await asyncio.gather(*(visitor.rerun(press="run", **numbers) for visitor in visitors))


async def all_at_once(server, count):
    started = time.perf_counter()
    visitors = await arrivals(server, count, algorithm="ts")
    seconds = time.perf_counter() - started
    print(f"{count} visitors arrive at once: all have a chart after {seconds:.1f} s")
    await press_run(visitors, settings_iterations=ENDLESS)  # the host's cap ends these
    watched = await asyncio.gather(*(visitor.watch(click_every=10) for visitor in visitors))
    answers = sorted(seconds for answers in watched for seconds in answers)
    shares = sorted(visitor.iterations for visitor in visitors)
    print(
        f"All search at once: {shares[0]:,} to {shares[-1]:,} iterations each, "
        f"median {statistics.median(shares):,.0f}"
    )
    print(
        f"A whole page meanwhile answers in: median {statistics.median(answers):.2f} s, "
        f"slowest of {len(answers)} {answers[-1]:.2f} s"
    )
    await press_run(visitors, settings_seed=1)
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    print("No traceback, and no visitor saw another's instance")
    process, left = psutil.Process(server.pid), time.perf_counter()
    while process.cpu_percent(0.25) > 10 and time.perf_counter() - left < PATIENCE_SECONDS:
        pass
    print(f"All leave during a search: the server is idle after {time.perf_counter() - left:.1f} s")


async def many_runs(server, runs):
    (visitor,) = await arrivals(server, 1, algorithm="ts2opt")
    process, readings = psutil.Process(server.pid), []
    for run in range(1, runs + 1):
        await press_run([visitor], settings_seed=run, settings_iterations=500)
        await visitor.watch()
        assert visitor.iterations == 500
        if run % max(runs // 5, 1) == 0:
            readings.append(f"{process.memory_info().rss / 1e6:.0f} MB after {run}")
    await visitor.leave()
    print(f"Memory over {runs} different runs: {', '.join(readings)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30, choices=range(1, 101), metavar="1-100")
    parser.add_argument("--seconds", type=int, default=30, choices=range(15, 121), metavar="15-120")
    parser.add_argument("--runs", type=int, default=500, choices=range(1, 5001), metavar="1-5000")
    arguments = parser.parse_args()
    with serve(env={MAX_SECONDS_VARIABLE: str(arguments.seconds)}) as server:
        asyncio.run(many_runs(server, arguments.runs))
        asyncio.run(all_at_once(server, arguments.visitors))
        print(f"Memory at the end: {psutil.Process(server.pid).memory_info().rss / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
