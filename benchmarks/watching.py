"""What it costs a search to be watched: its iterations on the Solve page and in the library.

Run from the top of the checkout: python -m benchmarks.watching
Server, browser and search share this computer's cores. The two kinds of run take turns, with the
same seeds and time limit. Where the machine's speed varies, so do the iterations; the search's
processor time is steadier. That is read as the time of low-priority threads, which needs Linux.
A virtual machine's host may take the cores away, so pairs are run again, up to twice as many in
all, and those count from which it took the least.
"""

import argparse
import statistics
import sys
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import psutil

from benchmarks.plain_browser import Tab, plain_tab
from benchmarks.report import publish, table
from fjsst import load_sample, solve
from fjsst.solvers import compile_kernels
from fjsst.ui.runtime.host import yield_to_pages
from tests.browser.harness import serve

CASES = [
    (sample, algorithm)
    for sample in ("flexible-20x15", "large-100x20")
    for algorithm in ("ts2opt", "memetic")
]
MOST_STOLEN = 0.04  # of the cores' time
REST_SECONDS = 1.5  # for the browser to finish with what came before a run
# Presses Run, and gives the result's iterations and how often the page followed the search.
RUN = """new Promise(done => {
    const text = selector => document.querySelector(selector)?.textContent;
    const seen = new Set();
    const observer = new MutationObserver(() => {
        const progress = text('.fjsst-progress label');
        if (progress) {
            seen.add(progress);
        } else if (seen.size) {
            const ran = text('[data-testid=stMain]').match(/ran ([\\d,]+) iterations/);
            if (!ran) return;
            observer.disconnect();
            done([+ran[1].replaceAll(',', ''), seen.size]);
        }
    });
    observer.observe(document.body, { childList: true, subtree: true });
    document.querySelector('.st-key-run button').click();
})"""
TYPE = """new Promise(done => {{
    const field = document.querySelector('.st-key-settings_{name} input');
    field.focus();
    field.select();
    document.execCommand('insertText', false, '{value}');
    const enter = new KeyboardEvent('keydown', {{ key: 'Enter', keyCode: 13, bubbles: true }});
    setTimeout(() => field.dispatchEvent(enter), 100);
    const wait = () => location.search.includes('{name}={value}') ? done() : setTimeout(wait, 100);
    wait();
}})"""


class Pair(NamedTuple):
    stolen: float
    iterations_lost: float
    time_lost: float
    refreshes: float  # a second


def pair(tab: Tab, sample: str, algorithm: str, seconds: int, seed: int) -> Pair:
    instance = load_sample(sample)
    tab.evaluate(TYPE.format(name="seed", value=seed))
    time.sleep(REST_SECONDS)
    before = psutil.cpu_times()
    alone = solve(instance, algorithm, time_limit=seconds, seed=seed)
    between = psutil.cpu_times()
    iterations, refreshes = tab.evaluate(RUN)
    after = psutil.cpu_times()
    return Pair(
        (after.steal - before.steal) / (sum(after) - sum(before)),
        1 - iterations / alone.iterations,
        1 - (after.nice - between.nice) / (between.nice - before.nice),
        refreshes / seconds,
    )


def calmest_pairs(tab: Tab, sample: str, algorithm: str, seconds: int, count: int) -> list[Pair]:
    pairs: list[Pair] = []
    while len(pairs) < 2 * count and sum(each.stolen <= MOST_STOLEN for each in pairs) < count:
        pairs.append(pair(tab, sample, algorithm, seconds, seed=len(pairs) + 1))
        print(sample, algorithm, pairs[-1], file=sys.stderr, flush=True)
    return sorted(pairs)[:count]


def spread(shares: list[float]) -> str:
    low, middle, high = statistics.quantiles(shares, method="inclusive")
    return f"{middle:.1%} ({low:.0%} to {high:.0%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=10, help="of each search")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    arguments = parser.parse_args()
    seconds, rows = arguments.seconds, []
    compile_kernels()
    with serve() as server, plain_tab() as tab:
        yield_to_pages()  # as the app's searches do
        for sample, algorithm in CASES:
            query = {"sample": sample, "algorithm": algorithm, "time_limit": 0}
            tab.open(f"{server.url}/?{urlencode(query)}")
            tab.wait_for(".st-key-shown_schedule")
            tab.wait_for(".st-key-settings_time_limit input")
            tab.evaluate(TYPE.format(name="time_limit", value=seconds))
            pairs = calmest_pairs(tab, sample, algorithm, seconds, arguments.seeds)
            _, iterations, times, rates = map(list, zip(*pairs, strict=True))
            rate = f"{statistics.median(rates):.1f}"
            rows.append((f"`{sample}`, {algorithm}", spread(iterations), spread(times), rate))
    header = (
        f"A search of {seconds} s",
        "Iterations lost",
        "Processor time lost",
        "Refreshes a second",
    )
    publish(f"watching for {seconds} s", table(header, rows), arguments.page)


if __name__ == "__main__":
    main()
