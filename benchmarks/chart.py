"""How quickly the chart answers and how smoothly it moves, in What if in a real browser.

    python -m benchmarks.chart [FILE ...] [--repeats N] [--page docs/benchmarks.md]

Without a FILE it takes the sample large-100x20. The whole schedule is in view, except for panning.

- An answer runs from the event's time stamp to the start of the frame after the one that shows it.
- A frame's time runs from its start to the next one's, for each frame in which the chart was
  painted. The work in a frame is the processor time of the page's main thread.
- A drop is confirmed when the server's receipt has come and the page tells of the move.
"""

import argparse
import statistics
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.report import publish, table
from tests.browser.gantt import Bar
from tests.browser.harness import App, chromium, serve

_WATCH = """({ chart }) => {
    const seen = window.seen = { frames: [], answers: [], drops: [] };
    let last = { time: 0, picture: null }, asked = null, dropped = null;
    const story = () => document.querySelector('.fjsst-story').textContent;
    const shows = name => chart.composition.sheets.flatMap(sheet => sheet.shapes)
        .find(shape => shape.name === name)?.boxes[0]?.id;
    const listen = (type, name) => document.addEventListener(type, ({ timeStamp }) => {
        if (seen.awaited === name) asked = { name, timeStamp, before: shows(name) };
        if (type === 'pointerup' && chart.editor.carried) dropped = { timeStamp, story: story() };
    }, true);
    listen('pointermove', 'hovered');
    listen('pointerup', 'selection');
    // This runs before the chart's own callback, so it sees the frame before.
    const tick = time => {
        if (chart.composition !== last.picture) seen.frames.push(time - last.time);
        last = { time, picture: chart.composition };
        if (asked && ![undefined, asked.before].includes(shows(asked.name))) {
            seen.answers.push(performance.now() - asked.timeStamp);
            asked = null;
        }
        if (dropped && story() !== dropped.story && !chart.host.unanswered().length) {
            seen.drops.push(performance.now() - dropped.timeStamp);
            dropped = null;
        }
        requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
}"""
_STEPS = 40  # of the pointer or the wheel in one gesture


class TimedGestures:
    """A visitor in What if, and the gestures that are timed."""

    def __init__(self, app: App, repeats: int) -> None:
        self.app, self.chart, self.repeats = app, app.gantt(), repeats
        self.mouse, self.keys = app.page.mouse, app.page.keyboard
        self.chart.surface.press("0")
        app.idle()
        self.chart.root.evaluate(_WATCH)
        self.session = app.context.new_cdp_session(app.page)
        self.session.send("Performance.enable")
        self.end = self.chart.window()[1]

    def critical_bars(self) -> Iterator[Bar]:
        """Wide ones, spread along the path of the schedule as it is by then."""
        for turn in range(self.repeats):
            path = [b for b in self.chart.still().bars("operations") if b.lane < 12]
            critical = self.chart.root.evaluate("({ chart }) => chart.editor.schedule.path")
            path = sorted(
                (b for b in path if b.operation in critical), key=lambda b: b.start - b.end
            )
            yield path[turn % len(path)]

    def point_at(self, bar: Bar) -> None:
        self.chart.point_at((bar.start + bar.end) / 2, bar.lane)

    def hover(self) -> None:
        self.app.page.evaluate("seen.awaited = 'hovered'")
        for bar in self.critical_bars():
            self.point_at(bar)

    def select(self) -> None:
        self.app.page.evaluate("seen.awaited = 'selection'")
        for bar in self.critical_bars():
            self.point_at(bar)
            self.chart.click()
            self.app.idle()
            self.keys.press("Escape")
            self.app.idle()

    def drag(self) -> None:
        for bar in self.critical_bars():
            self.point_at(bar)
            self.mouse.down()
            towards = self.end / 10 if bar.start < self.end / 2 else -self.end / 10
            self.chart.point_at(bar.start + towards, bar.lane, steps=_STEPS)
            self.keys.press("Escape")
            self.mouse.up()

    def drop(self) -> None:
        """Each bar goes just past its neighbour on the machine."""
        for bar in self.critical_bars():
            others = [b for b in self.chart.bars() if b.lane == bar.lane and b != bar]
            neighbour = min(others, key=lambda other: abs(other.start - bar.start))
            self.point_at(bar)
            self.mouse.down()
            self.chart.point_at(bar.start, bar.lane + 0.4)
            beyond = neighbour.end if neighbour.start > bar.start else neighbour.start
            self.chart.point_at(beyond, bar.lane)
            self.mouse.up()
            self.app.idle()

    def travel(self) -> None:
        for turn in range(self.repeats):
            self.keys.press("Control+y" if turn % 2 else "Control+z")
            self.app.idle()

    def zoom(self) -> None:
        self.chart.point_at(self.end / 2, 0.48)
        self.keys.down("Control")
        for step in range(5 * _STEPS):
            self.mouse.wheel(0, 5 if step // _STEPS % 2 else -5)
        self.keys.up("Control")

    def pan(self) -> None:
        for step in range(4 * _STEPS):
            self.mouse.wheel(-20 if step // _STEPS % 2 else 20, 0)

    def measure(self, action: Callable[[], None], kind: str) -> tuple[list[float], float]:
        """The milliseconds of that kind, and the mean work in a frame."""
        self.app.page.evaluate("Object.assign(seen, { frames: [], answers: [], drops: [] })")
        before = self._thread_seconds()
        action()
        seconds = self._thread_seconds() - before
        seen = self.app.idle().page.evaluate("({ ...seen, awaited: seen.awaited = null })")
        return seen[kind], 1000 * seconds / max(len(seen["frames"]), 1)

    def _thread_seconds(self) -> float:
        metrics = self.session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")


def rows(name: str, gestures: TimedGestures) -> Iterator[list[object]]:
    for title, action, kind in (
        ("Hover shown", gestures.hover, "answers"),
        ("Selection shown", gestures.select, "answers"),
        ("A frame of a drag", gestures.drag, "frames"),
        ("Drop confirmed", gestures.drop, "drops"),
        ("A frame of motion", gestures.travel, "frames"),
        ("A frame of zooming", gestures.zoom, "frames"),
        ("A frame of panning", gestures.pan, "frames"),
    ):
        times, work = gestures.measure(action, kind)
        ninetieth = statistics.quantiles(times, n=10, method="inclusive")[-1]
        figures = (f"{value:.0f} ms" for value in (statistics.median(times), ninetieth))
        row: list[object] = [name, title, len(times), *figures]
        print(*row, file=sys.stderr, flush=True)
        yield [*row, f"{work:.0f} ms" if kind == "frames" else ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help="such as Mk10s.fjs")
    parser.add_argument("--repeats", type=int, default=10)
    parser.add_argument("--page", type=Path, help="a Markdown page to put the table in")
    arguments = parser.parse_args()
    found = []
    with serve() as server, chromium() as browser:
        for file in arguments.files or [Path("sample_instances/large-100x20.json")]:
            app = App(browser, server.url).open("What_if").upload(file)
            found += rows(file.stem, TimedGestures(app, arguments.repeats))
            app.close()
    header = ("Instance", "What", "Count", "Median", "90th percentile", "Work in a frame")
    publish("chart", table(header, found), arguments.page)


if __name__ == "__main__":
    main()
