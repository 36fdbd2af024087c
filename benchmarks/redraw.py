"""How long a step of Replay and an edit of What if take to redraw, in a real browser.

    python -m benchmarks.redraw FILE [--repeats N]

Each time runs from the click, as the page receives it, to the first frame in which the story has
changed, the script has ended and every chart is drawn. It exits with status 1 if a median is over
the target.
"""

import argparse
import statistics
import sys
from collections.abc import Callable
from pathlib import Path

from tests.browser.harness import App, chromium, serve

TARGET_SECONDS = 0.5

_STOPWATCH = """() => {
    const story = () => document.querySelector('.fjsst-story').textContent;
    const bars = () => document.querySelector('.st-key-gantt .js-plotly-plot').data;
    const [oldStory, oldBars] = [story(), bars()];
    window.redrawSeconds = null;
    document.addEventListener('pointerup', ({ timeStamp }) => {
        const check = () => {
            const done = story() !== oldStory && bars() !== oldBars
                && document.querySelector('[data-test-script-state=notRunning]')
                && !document.querySelector('[data-drawing]');
            if (done) window.redrawSeconds = (performance.now() - timeStamp) / 1000;
            else requestAnimationFrame(check);
        };
        check();
    }, { once: true, capture: true });
}"""
_CRITICAL_OPERATIONS = """plot => {
    const named = name => plot.data.find(trace => trace.name === name);
    const all = named('operations'), path = named('Critical path');
    return path.base.map((start, at) => all.customdata[
        all.base.findIndex((other, i) => other === start && all.y[i] === path.y[at])]);
}"""
_TAGS = """plot => plot.data.filter(trace => trace.name?.endsWith(' tags'))
    .flatMap(trace => trace.x.map((x, at) => [x, trace.y[at]]))"""


def timed(app: App, click: Callable[..., object], *arguments: object) -> float:
    app.page.evaluate(_STOPWATCH)
    click(*arguments)
    return app.page.wait_for_function("window.redrawSeconds").json_value()


def measure(app: App, file: Path, repeats: int) -> dict[str, list[float]]:
    app.open("Replay").upload(file)
    steps = [timed(app, app.press, "Next") for _ in range(repeats)]
    app.go("What if")
    selections, edits = [], []
    path = app.plot().evaluate(_CRITICAL_OPERATIONS)
    for operation in path[:: max(len(path) // repeats, 1)][:repeats]:
        selections.append(timed(app, app.click_bar, operation))
        start, end = app.window()
        if tags := [(x, y) for x, y in app.plot().evaluate(_TAGS) if start < x < end]:
            edits.append(timed(app, app.click_at, *tags[0]))
            app.press("Undo")
        app.click_bar(operation)  # lets go, so that no marker covers the next bar
        if (zoom_out := app.widget("gantt").get_by_text("Zoom out", exact=True)).is_visible():
            zoom_out.click()
            app.idle()
    return {"Replay, a step": steps, "What if, a selection": selections, "What if, an edit": edits}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", type=Path, help="an instance, such as Mk10s.fjs")
    parser.add_argument("--repeats", type=int, default=15)
    arguments = parser.parse_args()
    with serve() as server, chromium() as browser:
        times = measure(App(browser, server.url), arguments.file, arguments.repeats)
    for action, seconds in times.items():
        print(
            f"{action}: median {statistics.median(seconds):.3f} s, "
            f"slowest {max(seconds):.3f} s, of {len(seconds)} (target {TARGET_SECONDS} s)"
        )
    return int(max(map(statistics.median, times.values())) > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
