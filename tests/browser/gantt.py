"""A live Gantt chart as a visitor sees and handles it, in the app or on an offline page."""

from typing import NamedTuple

from fjsst.plots import bar_box
from fjsst.plots.overlays.places import gap_box

# The shapes of the frame on the screen, without their functions.
_SHAPES = """({ chart }, [name, panel]) => JSON.parse(JSON.stringify(chart.composition.sheets
    .filter(sheet => name === null || (sheet.panel ?? panel) === panel)
    .flatMap(sheet => sheet.shapes).filter(shape => name === null || shape.name === name)))"""
_TO_TIMES = """({ chart }, [boxes, panel]) => boxes.map(({ id, x, y, width, height }) => {
    const view = chart.views[panel], time = x => view.timeAt(x) / chart.shop.scale;
    return [id ?? null, time(x), time(x + width), view.laneAt(y + height / 2)];
})"""
_PIXEL = """({ chart }, [time, lane, panel]) => {
    const view = chart.views[panel], { left, top } = chart.surface.canvas.getBoundingClientRect();
    return [left + view.x(time * chart.shop.scale), top + view.y(lane)];
}"""
_PAINTED = """({ chart }, [time, lane]) => {
    const [view] = chart.views, density = devicePixelRatio;
    const [x, y] = [view.x(time * chart.shop.scale) * density, view.y(lane) * density];
    const [...rgb] = chart.surface.canvas.getContext('2d').getImageData(x, y, 1, 1).data;
    return '#' + rgb.slice(0, 3).map(part => part.toString(16).padStart(2, '0')).join('');
}"""


def saved_figure(within, kind="SVG", grey=False, **sizes):
    """The bytes that the first chart's SVG or PNG button gives. `sizes` are Width, Height, Font."""
    within.get_by_role("button", name=kind, exact=True).first.click()
    dialog = within.get_by_role("dialog", name="Save the chart")
    for label, value in sizes.items():
        dialog.get_by_label(label).fill(str(value))
    dialog.get_by_label("Greyscale").set_checked(grey)
    with dialog.page.expect_download() as download:
        dialog.get_by_role("button", name=f"Save as {kind}").click()
    dialog.wait_for(state="detached")
    return download.value.path().read_bytes()


class Bar(NamedTuple):
    """A box as the browser drew it."""

    operation: int | None
    start: float
    end: float
    lane: int


class Gantt:
    def __init__(self, within, position=None):
        self.page = within.page
        self.root = within.locator(".fjsst-chart:not(.fjsst-figure)")
        if position is not None:  # of several charts
            self.root = self.root.nth(position)
        self.surface = self.root.locator(".fjsst-surface")
        self.tip = self.root.get_by_role("tooltip")
        self.spoken = self.root.locator(".fjsst-spoken")

    def still(self):
        """Wait until nothing moves and the frame is up to date."""
        at_rest = "root => root.chart.composition && !root.hasAttribute('data-drawing')"
        self.page.wait_for_function(at_rest, arg=self.root.element_handle())
        return self

    def items(self, name, panel=0):
        """The boxes, lines, symbols or texts of the shapes with this name; None for all."""
        shapes = self.root.evaluate(_SHAPES, [name, panel])
        kinds = ("boxes", "lines", "symbols", "texts")
        return [item for shape in shapes for kind in kinds for item in shape.get(kind, ())]

    def texts(self, name=None, panel=0):
        return [item["text"] for item in self.items(name, panel) if "text" in item]

    def bars(self, name="operations", panel=0):
        """Those in view. Other names are "Setup", "Critical path" and "selection"."""
        return [
            Bar(*bar) for bar in self.root.evaluate(_TO_TIMES, [self.items(name, panel), panel])
        ]

    def mark(self, name):
        """An overlay's trace as it was described, or None. `data` is its customdata."""
        marks = self.root.evaluate("({ chart }) => chart.panels.flatMap(p => p.options.marks)")
        return next((mark for mark in marks if mark["name"] == name), None)

    def window(self):
        return self.root.evaluate(
            "({ chart }) => chart.viewport.shown.map(t => t / chart.shop.scale)"
        )

    def colour_at(self, time, lane):
        """That of the canvas itself."""
        return self.root.evaluate(_PAINTED, [time, lane])

    def pixel(self, time, lane, panel=0):
        return self.root.evaluate(_PIXEL, [time, lane, panel])

    def point_at(self, time, lane, panel=0, steps=1):
        self.page.mouse.move(*self.pixel(time, lane, panel), steps=steps)
        return self

    def point_at_item(self, item):
        """Move the mouse to the middle of one of `items`."""
        canvas = self.root.locator("canvas").bounding_box()
        x, y = item["x"] + item.get("width", 0) / 2, item["y"] + item.get("height", 0) / 2
        self.page.mouse.move(canvas["x"] + x, canvas["y"] + y)
        return self

    def click(self):
        self.page.mouse.down()
        self.page.mouse.up()
        return self

    def zoom(self, start, end):
        """Drag over the empty space beneath the first lane's bars."""
        self.surface.scroll_into_view_if_needed()
        self.point_at(start, 0.48).page.mouse.down()
        self.point_at(end, 0.48, steps=4).page.mouse.up()
        return self.still()

    def carry(self, schedule, place):
        """Take hold of an operation and bring it to a place, without letting go."""
        box, gap = bar_box(schedule, place.operation), gap_box(schedule, place)
        self.still().point_at(box.middle, box.lane)
        self.page.mouse.down()
        return self.point_at(box.middle, box.lane + 0.3).point_at(gap.start, gap.lane, steps=3)

    def drag(self, schedule, place):
        self.carry(schedule, place).page.mouse.up()
        return self

    def assert_shows(self, schedule, path=None):
        """The bars in view and the outlined path are those of `schedule`."""
        start, end = self.still().window()
        boxes = [bar_box(schedule, v) for v in range(schedule.instance.n_operations)]

        def drawn(name):
            return [(round(a, 6), round(b, 6), lane) for _, a, b, lane in self.bars(name)]

        def in_view(found):
            return [tuple(box) for box in found if box[1] >= start and box[0] <= end]

        assert in_view(drawn("operations")) == in_view(boxes)
        assert drawn("Critical path") == [boxes[v] for v in path or schedule.critical_path]
