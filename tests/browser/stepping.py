"""Reading Replay and What if as the browser drew them."""

import pytest

from fjsst.plots import bar_box


def story(app):
    return app.page.locator(".fjsst-story")


def rows(app, key):
    return (
        app.widget(key)
        .locator("tbody tr")
        .evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")
    )


def trace(app, name, key="gantt"):
    return app.plot(key).evaluate("(plot, name) => plot.data.find(t => t.name === name)", name)


def assert_drawn(app, schedule, path=None):
    """The bars and the outlined path, wherever the window shows them whole."""
    start, end = app.window()
    pixels = (end - start) / 300
    for name, operations in (
        ("operations", range(schedule.instance.n_operations)),
        ("Critical path", path or schedule.critical_path),
    ):
        for bar, operation in zip(app.bars(trace=name), operations, strict=True):
            box = bar_box(schedule, operation)
            if start <= box.start and box.end <= end:
                assert (bar.start, bar.end, bar.lane) == pytest.approx(box, abs=pixels)
