"""How quickly Replay steps and plays, in a real browser and with its lists open.

    python -m benchmarks.replay FILE [--repeats N] [--seconds S] [--page docs/benchmarks.md]

- A step runs from the key's time stamp to the start of the frame after the first one that shows
  the next iteration, in the chart and in words. The keys come four times a second.
- A jump is the same for an iteration that the browser must ask the server for.
- Playing counts the iterations that reached the screen at the highest speed, waits included. The
  work is the processor time of the page's main thread.
"""

import argparse
import statistics
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from benchmarks.report import publish, table
from tests.browser.harness import App, chromium, serve

_BETWEEN_KEYS_MILLISECONDS = 250
_WATCH = """({ chart }) => {
    const seen = window.seen = { answers: [], iterations: [] };
    const told = () => Number(document.querySelector('.fjsst-story').textContent
        .match(/[\\d,]+/)[0].replaceAll(',', ''));
    let asked = null;
    document.addEventListener('keydown', ({ timeStamp }) => { asked = timeStamp; }, true);
    const painted = () => {
        const [iteration, since] = [told(), asked];
        if (iteration === seen.iterations.at(-1)) return;
        seen.iterations.push(iteration);
        asked = null;
        if (since) requestAnimationFrame(() => seen.answers.push(performance.now() - since));
    };
    const { toolbar } = chart, afterFrame = toolbar.afterFrame.bind(toolbar);
    toolbar.afterFrame = () => { afterFrame(); painted(); };
    painted();
}"""


def answers(app: App, repeats: int, act: Callable[[int], None]) -> str:
    app.idle().page.evaluate("seen.answers = []")
    for done in range(repeats):
        act(done)
        app.page.wait_for_function("count => seen.answers.length > count", arg=done)
        app.page.wait_for_timeout(_BETWEEN_KEYS_MILLISECONDS)
    times = app.page.evaluate("seen.answers")
    ninetieth = statistics.quantiles(times, n=10, method="inclusive")[-1]
    return f"median {statistics.median(times):.0f} ms, 90th percentile {ninetieth:.0f} ms"


def playing(app: App, seconds: float) -> str:
    page, session = app.idle().page, app.context.new_cdp_session(app.page)
    session.send("Performance.enable")

    def clocks() -> list[float]:
        metrics = {m["name"]: m["value"] for m in session.send("Performance.getMetrics")["metrics"]}
        return [metrics["Timestamp"], metrics["ThreadTime"]]

    page.get_by_label("Speed").select_option("20 a second")
    page.evaluate("seen.iterations = seen.iterations.slice(-1)")
    before = clocks()
    page.keyboard.press("p")
    page.wait_for_timeout(1000 * seconds)
    page.keyboard.press("p")
    elapsed, work = (end - start for start, end in zip(before, clocks(), strict=True))
    steps = [later - earlier for earlier, later in pairwise(page.evaluate("seen.iterations"))]
    return (
        f"{len(steps) / elapsed:.1f} iterations a second, {sum(steps) - len(steps)} skipped, "
        f"{1000 * work / len(steps):.0f} ms of work each"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", type=Path, help="an instance, such as Mk10s.fjs")
    parser.add_argument("--repeats", type=int, default=40)
    parser.add_argument("--seconds", type=float, default=20, help="of playing")
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    arguments = parser.parse_args()
    with serve() as server, chromium() as browser:
        app = App(browser, server.url).open("Replay").upload(arguments.file)
        page = app.page
        page.get_by_text("The other candidates").click()
        app.gantt().root.evaluate(_WATCH)

        def jump(done: int) -> None:
            page.get_by_label("Go to iteration").fill(str(1_000 * (done + 1)))
            page.keyboard.press("Enter")

        rows = [
            (
                "A step",
                answers(app, arguments.repeats, lambda _: page.keyboard.press("ArrowRight")),
            ),
            ("A jump", answers(app, 10, jump)),
            ("Playing", playing(app, arguments.seconds)),
        ]
    publish("replay", table(("Replay", arguments.file.stem), rows), arguments.page)


if __name__ == "__main__":
    main()
