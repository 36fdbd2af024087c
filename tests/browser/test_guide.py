"""docs/guide.md, step by step."""

from io import BytesIO

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.harness import ROOT

TUESDAY_10, TUESDAY_NOON, WEDNESDAY_NOON = 1680, 1800, 3240
NEAR = 30  # minutes; a drag gives a round time


def drag(app, chart, lane, start, end):
    chart.still().point_at(start, lane).page.mouse.down()
    chart.point_at(end, lane, steps=4).page.mouse.up()
    app.idle()


def test_from_an_order_export_to_the_comparison_after_a_breakdown(app):
    app.open("Instance").upload(ROOT / "sample_instances" / "week-orders.csv")
    app.press("Assign columns")
    parts = (
        app.page.get_by_role("dialog").get_by_test_id("stDateTimeInput").get_by_role("spinbutton")
    )
    parts.first.click()
    app.page.keyboard.type("202703010600")
    app.page.get_by_text("What does each column hold?").click()
    app.idle()
    app.press("Open").press("Shifts")
    app.choose("usual_shifts", "One shift: Mon to Fri, 06:00 to 14:00").press("Apply changes")

    app.go("Solve").fill("settings_iterations", 500).choose("settings_objective", "Meet due dates")
    app.press("Run")
    nights = app.bars(trace="Off")
    assert nights[0][1:] == pytest.approx((480, 1440, 0))
    book = openpyxl.load_workbook(BytesIO(app.press("Download").download("Schedule as Excel")))
    assert "Laser" in book.sheetnames
    app.page.keyboard.press("Escape")

    def width_of_a_night():
        return app.gantt().still().items("Off")[0]["width"]

    unfolded = width_of_a_night()
    app.press("Fold off time")
    assert width_of_a_night() < unfolded / 5
    assert app.bars(trace="Off")[0] == pytest.approx(nights[0])

    planned = app.bars()
    chart = app.press("Plan again").gantt("replanning_gantt")
    drag(app, chart, 1, 0, TUESDAY_10)
    [label] = chart.texts("now label")
    assert label.startswith("Now Tue 02 Mar")
    frozen = {bar.operation for bar in chart.bars("Frozen")}
    assert {bar.operation for bar in planned if bar.start < TUESDAY_10 - NEAR} <= frozen
    drag(app, chart, 0, TUESDAY_NOON, WEDNESDAY_NOON)
    [down] = chart.bars("Down")
    assert down[1:] == pytest.approx((TUESDAY_NOON, WEDNESDAY_NOON, 0), abs=NEAR)
    expect(app.widget("shop_changes")).to_contain_text("Laser is down from Tue 2 Mar")

    app.press("Plan again")
    expect(app.widget("what_changed")).to_contain_text("Against the earlier plan: weighted tard")
    for before, after in zip(planned, chart.bars(), strict=True):
        if before.operation in frozen:
            assert (after.start, after.lane) == pytest.approx((before.start, before.lane))

    app.press("Compare before and after")
    expect(app.page.locator(".fjsst-changes")).to_be_visible()
    app.page.reload()
    app.idle()
    expect(app.widget("compared")).to_contain_text("Before")
    assert not app.bars(trace="Down")
    assert app.bars("gantt_1", "Down")
