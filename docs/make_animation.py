"""Records docs/images/drag.gif: two drags and their undoing in What if, frame by frame.

    python -m docs.make_animation [--frames FOLDER]

The chart runs on a clock that is moved by hand, so the film is the same on any computer.
"""

import argparse
import io
from pathlib import Path

from PIL import Image, ImageDraw

from fjsst import Schedule, load_sample, solve
from fjsst.explain.editing import Place, moved, places
from fjsst.plots import bar_box
from fjsst.plots.overlays.places import gap_box
from tests.browser.harness import App, chromium, serve

FRAME_MILLISECONDS = 50
_ARROW = [(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)]
_STOP_CLOCK = """() => {
    window.filmTime = performance.now();
    performance.now = () => filmTime;
}"""
_NEXT_FRAME = """async ({ chart }, milliseconds) => {
    window.filmTime += milliseconds;
    chart.redraw();
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
}"""


class Film:
    def __init__(self, app: App) -> None:
        self.app, self.chart = app, app.gantt()
        self.area = self.chart.surface.bounding_box()
        self.pointer = self.chart.pixel(45, 0)
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []
        app.page.evaluate(_STOP_CLOCK)

    def shoot(self, count: int = 1, hold: int = 0) -> None:
        """Take `count` frames, and stay on the last for `hold` milliseconds."""
        for _ in range(count):
            self.chart.root.evaluate(_NEXT_FRAME, FRAME_MILLISECONDS)
            frame = Image.open(io.BytesIO(self.app.page.screenshot(clip=self.area))).convert("RGB")
            x, y = self.pointer[0] - self.area["x"], self.pointer[1] - self.area["y"]
            ImageDraw.Draw(frame).polygon([(x + a, y + b) for a, b in _ARROW], "black", "white")
            self.frames.append(frame)
            self.durations.append(FRAME_MILLISECONDS)
        self.durations[-1] += hold

    def glide(self, time: float, lane: float, count: int) -> None:
        (x, y), (to_x, to_y) = self.pointer, self.chart.pixel(time, lane)
        for step in range(1, count + 1):
            share = (step / count) ** 2 * (3 - 2 * step / count)
            self.pointer = (x + (to_x - x) * share, y + (to_y - y) * share)
            self.app.page.mouse.move(*self.pointer)
            self.shoot()

    def drag(self, schedule: Schedule, *stops: Place) -> None:
        """Pause at each of the places, and let go at the last."""
        box, mouse = bar_box(schedule, stops[0].operation), self.app.page.mouse
        self.pointer = self.chart.pixel(box.middle, box.lane)
        mouse.move(*self.pointer)
        self.shoot(hold=1000)
        mouse.down()
        for place in stops:
            self.glide(gap_box(schedule, place).start, place.machine, 12)
            self.shoot(3, hold=1200)
        mouse.up()
        self.pointer = self.chart.pixel(50, 0)
        mouse.move(0, 0)
        self.shoot(5, hold=1100)

    def save(self, path: Path) -> None:
        """One palette for all frames lets the file hold only what changes between them."""
        width, height = self.frames[0].size
        some = self.frames[::8]
        sheet = Image.new("RGB", (width, height * len(some)))
        for at, frame in enumerate(some):
            sheet.paste(frame, (0, at * height))
        palette = sheet.quantize(160, Image.Quantize.MAXCOVERAGE, kmeans=50_000)
        first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in self.frames)
        first.save(path, save_all=True, append_images=rest, duration=self.durations, loop=0)


def gains(schedule: Schedule) -> list[Place]:
    """The places that shorten the schedule, the best first."""
    found = [place for v in schedule.critical_path for place in places(schedule, v)]
    shorter = [place for place in found if place.makespan and place.makespan < schedule.makespan]
    return sorted(shorter, key=lambda place: place.makespan or 0)


def after(schedule: Schedule, place: Place) -> Schedule:
    return moved(schedule, place.operation, place.machine, place.predecessor)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=Path, help="a folder to save each frame in as well")
    folder = parser.parse_args().frames
    schedule = solve(load_sample("teaching"), "insa").schedule
    with serve() as server, chromium() as browser:
        film = Film(App(browser, server.url, size=(1180, 900)).open("What_if", sample="teaching"))
        first = next(place for place in gains(schedule) if gains(after(schedule, place)))
        cycles = [place for place in places(schedule, first.operation) if not place.makespan]
        film.drag(schedule, min(cycles, key=lambda place: gap_box(schedule, place).start), first)
        schedule = after(schedule, first)
        film.drag(schedule, gains(schedule)[0])
        for _ in range(2):
            film.app.page.keyboard.press("Control+z")
            film.app.page.wait_for_selector("[data-unanswered]", state="detached")
            film.shoot(14, hold=400)
    film.save(Path(__file__).parent / "images" / "drag.gif")
    for number, frame in enumerate(film.frames if folder else ()):
        frame.save(folder / f"{number:03}.png")


if __name__ == "__main__":
    main()
