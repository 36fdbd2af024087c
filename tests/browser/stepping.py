"""Reading Replay and What if as the browser drew them."""


def story(app):
    return app.page.locator(".fjsst-story")


def rows(app, key):
    return (
        app.widget(key)
        .locator("tbody tr")
        .evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")
    )


def assert_drawn(app, schedule, path=None):
    app.gantt().assert_shows(schedule, path)
