from playwright.sync_api import expect

from fjsst.io import load_sample
from tests.io.shops import LONG, ROUTES, opened, routes


def type_duration(app, text):
    """Edit the first row's duration. The grid is a canvas, so the cell is found by its place."""
    canvas = app.widget("editor").locator("canvas").first
    box = canvas.bounding_box()
    app.page.mouse.dblclick(box["x"] + 0.75 * box["width"], box["y"] + 50)
    field = app.page.locator(".gdg-clip-region input")
    field.fill(text)
    field.press("Enter")
    app.idle()


def test_an_edit_is_checked_kept_applied_and_downloaded(app):
    app.open("Instance", sample="tiny")
    status = app.widget("edit_status")
    type_duration(app, "-3")
    expect(status).to_contain_text("cannot be negative")
    app.go("Solve").go("Instance")
    expect(status).to_contain_text("cannot be negative")
    type_duration(app, "30")
    expect(status).to_contain_text("pass all checks")
    app.press("Apply changes").press("Download")
    for label in ("Workbook", "JSON", "FJSPLIB text"):
        assert opened(app.download(label)).instance.operations[0].durations == {0: 30}
    app.page.keyboard.press("Escape")
    assert opened(app.download("Template")).instance.jobs == load_sample("workshop").jobs
    first = next(bar for bar in app.go("Solve").bars() if bar.operation == 0)
    assert round(first.end - first.start) == 30


def test_unknown_columns_are_refused_and_then_assigned(app, tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("Alpha,Beta,Gamma,Delta\n" + LONG.split("\n", 1)[1], encoding="utf-8")
    app.open("Instance", sample="tiny").upload(path)
    expect(app.widget("question")).to_contain_text("No column names the job")
    expect(app.widget("title")).to_contain_text("Six operations")
    app.choose("role_operations_0", "Job")
    app.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    app.idle().press("Answer the question").choose("role_operations_1", "Operation")
    expect(app.widget("first_job")).to_contain_text("3 on Saw → 6 on Saw or 11 on Mill")
    app.press("Open")
    expect(app.widget("understood")).to_contain_text("4 jobs, 6 operations, 2 machines")
    assert routes(opened(app.press("Download").download("JSON")).instance) == ROUTES
