"""What it costs a search to be watched: its iterations on the Solve page and in the library.

Run from the top of the checkout: python -m benchmarks.watching
Server, browser and search share this computer's cores. The two kinds of run take turns, with the
same seeds and time limit.
"""

import argparse
import statistics
import time
from urllib.parse import urlencode

from benchmarks.plain_browser import plain_tab
from fjsst import load_sample, solve
from fjsst.solvers import compile_kernels
from tests.browser.harness import serve

CASES = [
    (sample, algorithm)
    for sample in ("flexible-20x15", "large-100x20")
    for algorithm in ("ts2opt", "memetic")
]
REST_SECONDS = 1.5  # for the browser to finish with what came before a run
# Presses Run, and gives the result's iterations and how often the page followed the search.
RUN = """new Promise(done => {
    const text = selector => document.querySelector(selector)?.textContent;
    const seen = { progress: new Set(), figures: new Set() };
    const observer = new MutationObserver(() => {
        const progress = text('.fjsst-progress label');
        if (progress) {
            seen.progress.add(progress);
            seen.figures.add(text('.fjsst-figures'));
        } else if (seen.progress.size) {
            const ran = text('[data-testid=stMain]').match(/ran ([\\d,]+) iterations/);
            if (!ran) return;
            observer.disconnect();
            done([+ran[1].replaceAll(',', ''), seen.progress.size, seen.figures.size]);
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=4, help="of each search")
    parser.add_argument("--seeds", type=int, default=9)
    arguments = parser.parse_args()
    seconds = arguments.seconds
    compile_kernels()
    with serve() as server, plain_tab() as tab:
        for sample, algorithm in CASES:
            query = {"sample": sample, "algorithm": algorithm, "time_limit": 0}
            tab.open(f"{server.url}/?{urlencode(query)}")
            tab.wait_for(".st-key-shown_schedule")
            tab.wait_for(".st-key-settings_time_limit input")
            tab.evaluate(TYPE.format(name="time_limit", value=seconds))
            instance, runs = load_sample(sample), []
            for seed in range(1, arguments.seeds + 1):
                tab.evaluate(TYPE.format(name="seed", value=seed))
                time.sleep(REST_SECONDS)
                alone = solve(instance, algorithm, time_limit=seconds, seed=seed)
                iterations, refreshes, pictures = tab.evaluate(RUN)
                runs.append((1 - iterations / alone.iterations, refreshes / seconds, pictures))
            cost, rate, pictures = map(statistics.median, zip(*runs, strict=True))
            low, _, high = statistics.quantiles([run[0] for run in runs])
            print(
                f"{sample}, {algorithm}: watching costs {cost:.1%} of the iterations (quartiles "
                f"{low:.0%} and {high:.0%}); {rate:.1f} refreshes a second, "
                f"{pictures:.0f} schedules shown"
            )


if __name__ == "__main__":
    main()
