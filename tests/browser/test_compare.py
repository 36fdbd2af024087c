import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import fjsst
from fjsst.io import workspace_json
from fjsst.plots import theme
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.offline_page import offline_page
from tests.browser.gantt import Gantt, saved_figure
from tests.comparing import awkward_shop, next_plan, other_plan, plan, plan_csv, shop


def drop(app, menu, name, content):
    """Give a file to the Import menu or to the Save or open menu."""
    app.press({"import": "Import", "open": "Save or open"}[menu])
    data = content.encode() if isinstance(content, str) else content
    app.give(f"{menu}_file", {"name": name, "mimeType": "text/plain", "buffer": data})
    expect(app.widget(f"{menu}_file")).to_be_hidden()


def workspace_file(instance, schedules):
    view = workspace_json.View()
    saved = workspace_json.SavedWorkspace(instance, schedules, fjsst.Settings("ts"), view, {})
    return workspace_json.dumps(saved)


def columns(app):
    return app.page.locator("table.figures thead th").all_text_contents()[1:]


def drawn(app, panel, trace="operations"):
    return [(round(b.start), round(b.end), b.lane) for b in app.bars(trace=trace, panel=panel)]


def placed(schedule):
    return list(zip(schedule.start_ticks, schedule.end_ticks, schedule.machine_of, strict=True))


def test_a_link_to_a_fresh_server_opens_three_charts_that_move_together(fresh_app):
    app = fresh_app().open("Compare", sample="teaching", iterations=300, seed=2)
    instance = fjsst.load_sample("teaching")
    runs = [fjsst.solve(instance, a, iterations=300, seed=2) for a in ("insa", "ts", "ts2opt")]
    assert columns(app) == ["INSA", "TS, seed 2", "TS_2OPT, seed 2"]
    for panel, run in enumerate(runs):
        assert drawn(app, panel) == placed(run.schedule)
        assert len(drawn(app, panel, "Critical path")) == len(run.schedule.critical_path)
    for key in ("by_iteration", "by_seconds"):
        expect(app.plot(key).locator(".legend")).to_contain_text("TS_2OPT, seed 2")

    app.click_bar(4, panel=1).zoom(5, 20).press("Differences")
    assert "changed order" in app.gantt().texts("title", panel=1)[0]
    assert app.window() == pytest.approx([5, 20], abs=0.3)
    app.press("Zoom out")
    for panel, run in enumerate(runs):
        assert drawn(app, panel, "selection") == [placed(run.schedule)[4]]


def test_save_and_reopen_in_another_session(visitor, server):
    first = visitor(server).open(sample="tiny", algorithm="ts", iterations=40, tenure=7)
    first.widget("run_three").get_by_role("button").click()
    expect(first.page).to_have_title("Compare · fjsst")
    first.idle().press("Rename or remove").fill("name_0", "Start")
    first.page.keyboard.press("Escape")
    first.idle().click_bar(2)
    names, bars = columns(first), [drawn(first, panel) for panel in range(3)]
    assert names == ["Start", "TS, tenure 7", "TS_2OPT, tenure 7"]
    file = first.go("Solve").press("Save or open").download("Save the workspace")

    second = visitor(server).open("Compare", sample="teaching", iterations=10)
    before = drawn(second, 0)
    drop(second, "open", "cut.json", file[: len(file) // 2])
    expect(second.page.get_by_role("alert")).to_contain_text("not valid JSON")
    assert drawn(second, 0) == before
    drop(second, "open", "saved.json", file)
    assert columns(second) == names
    assert [drawn(second, panel) for panel in range(3)] == bars
    assert drawn(second, 0, "selection") == [bars[0][2]]
    expect(second.widget("settings_tenure").locator("input")).to_have_value("7")
    assert "sample=tiny" in second.page.url


def test_imports_are_drawn_as_given_and_can_be_mended(app):
    app.open("Compare", sample="tiny", iterations=10)
    drop(app, "open", "shop.json", workspace_file(shop(), {}))
    drop(app, "import", "clash.csv", plan_csv(starts=(0, 3, 2, 6)))
    expect(app.widget("flaw_0")).to_contain_text("Overlap. Axle.1 Cut starts at 2 on Saw")
    assert "1 Overlap" in app.gantt().texts()
    assert drawn(app, 0, "violations") == [(2, 4, 0)]

    drop(app, "import", "bad.csv", plan_csv(starts=(0, "soon", 4, 6)))
    expect(app.page.get_by_role("alert").first).to_contain_text("line 3, column D")
    drop(app, "import", "loose.csv", plan_csv(starts=(0, 3, 4, 9)))
    app.press("Shift left")
    assert columns(app)[1:] == ["loose", "loose, shifted left"]
    assert drawn(app, 1)[3] == (9, 13, 1)
    assert drawn(app, 2) == placed(plan(shop()))


def test_names_stay_text_on_the_page_and_in_its_downloads(app):
    instance = awkward_shop()
    clash = fjsst.Schedule(instance, [[0, 2], [1, 3]], [0, 3, 2, 6], [3, 5, 4, 10])
    schedules = {"<b>x": clash, "=1+1": other_plan(instance), "*a* $b$ :red[c]": plan(instance)}
    app.open("Compare", sample="tiny", iterations=10)
    drop(app, "open", "w.json", workspace_file(instance, schedules))
    app.click_bar(0, panel=1)
    assert columns(app) == ["<b>xinfeasible", *list(schedules)[1:]]
    expect(app.widget("title")).to_contain_text("<b>x</script> =1+1")
    expect(app.widget("flaw_0")).to_contain_text("<b>x.1 Cut starts at 2 on <b>x, before =1+1.1")
    assert "*a* $b$ :red[c]: <b>x" in app.widget("selected").inner_text().replace("\u2060", "")
    assert not app.page.get_by_test_id("stMain").locator("b, i, em, .katex").count()

    texts = set(ElementTree.fromstring(saved_figure(app.page)).itertext())
    assert {"<b>x", "=1+1", "*a* $b$ :red[c] · makespan 10 <i>u"} <= texts
    assert b"<title>&lt;b&gt;x&lt;/script&gt; =1+1" in app.download("Download as HTML")
    app.press("Save or open")
    assert b"\n'=1+1," in app.download("Schedule as CSV")
    cell = openpyxl.load_workbook(io.BytesIO(app.download("Schedule as Excel")))["=1+1"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    saved = json.loads(app.download("Save the workspace"))
    assert [schedule["name"] for schedule in saved["schedules"]] == list(schedules)


def test_the_html_file_works_offline(browser, tmp_path):
    instance, file = awkward_shop(), tmp_path / "comparison.html"
    run = fjsst.solve(instance, "ts", iterations=5)
    schedules = {"<b>x": plan(instance), "=1+1": other_plan(instance), "</script><!--": run}
    file.write_text(offline_page(Comparison(schedules)), encoding="utf-8")
    with browser.new_context(offline=True) as context:
        page, events = context.new_page(), []
        for event in ("request", "pageerror", "console"):
            page.on(event, lambda what: events.append(getattr(what, "url", what)))
        page.goto(file.as_uri())
        page.wait_for_selector("body[data-ready]")
        expect(page.locator("h1")).to_have_text("<b>x</script> =1+1")
        expect(page.locator("table.figures thead th")).to_have_text(["Figures", *schedules])
        chart = Gantt(page.locator("#gantt")).still()
        assert chart.texts("lane names") == ["<b>x", "=1+1"] * 3
        expect(page.locator("#by_seconds .legend")).to_contain_text("</script><!--")
        assert not page.locator("b, i").count()

        expect(chart.point_at(8, 1).tip).to_contain_text("<b>x.2 Turn")
        chart.click()
        page.get_by_label("Differences").check()
        page.get_by_role("searchbox").fill("<b>x.")
        assert "1 changed machine, 1 changed order" in chart.still().texts("title", panel=1)[0]
        starts = [chart.bars("selection", panel)[0].start for panel in range(3)]
        assert starts == pytest.approx([6, 7, run.schedule.start_ticks[3]])
        for label, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
            assert saved_figure(page, label).startswith(start)
        assert [e for e in events if not str(e).startswith(("blob:", "data:"))] == [file.as_uri()]


def marked(chart, panel):
    """The operations that Differences colours."""
    bars = chart.still().items("operations", panel)
    return [bar["id"] for bar in bars if bar["fill"] != theme.GRID]


def test_the_filter_and_the_slider_in_the_app_and_in_its_download(app, tmp_path):
    instance = shop()
    app.open("Compare", sample="tiny", iterations=10)
    schedules = {"A": plan(instance), "B": other_plan(instance)}
    drop(app, "open", "w.json", workspace_file(instance, schedules))
    expect(app.page.locator(".why")).to_contain_text("B is longer than A by 2 min")
    app.press("Differences")
    (tmp_path / "page.html").write_bytes(app.download("Download as HTML"))
    offline = app.context.new_page()
    offline.goto((tmp_path / "page.html").as_uri())
    expect(offline.get_by_label("Differences")).to_be_checked()
    expect(offline.locator("table.paths")).to_contain_text("Processing")

    for page, chart in ((offline, Gantt(offline.locator("#gantt"))), (app.page, app.gantt())):
        page.bring_to_front()
        page.get_by_role("button", name="Only shifted").click()
        assert marked(chart, 0) == marked(chart, 1) == [2, 3]
        assert not chart.items("shifted symbols")
        page.get_by_text("Slider", exact=True).click()
        slider = page.get_by_role("slider")
        slider.fill("0.5")
        assert chart.still().bars()[0][1:3] == pytest.approx((1.5, 4.5))
        assert chart.texts("title") == ["Between A and B"]
        page.get_by_role("button", name="B", exact=True).click()
        expect(slider).to_have_value("1")
        chart.assert_shows(schedules["B"])
        slider.press("ArrowLeft")
        expect(slider).to_have_value("0.95")
    app.click_bar(0)  # the page runs again, and the slider stays
    expect(slider).to_have_value("0.95")
    assert "view=slider" in app.page.url


def test_many_changes_open_on_the_critical_ones(browser, tmp_path):
    instance, file = fjsst.load_sample("flexible-20x15"), tmp_path / "page.html"
    runs = {name: fjsst.solve(instance, name, iterations=100) for name in ("insa", "ts")}
    comparison = Comparison(runs)
    file.write_text(offline_page(comparison, view="differences"), encoding="utf-8")
    changed = {v for v, kind in enumerate(comparison.pairings["ts"].in_after) if kind != "same"}
    critical = {v for run in runs.values() for v in run.schedule.critical_path}
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(file.as_uri())
        only, chart = (
            page.get_by_role("button", name="Critical only"),
            Gantt(page.locator("#gantt")),
        )
        expect(only).to_have_attribute("aria-pressed", "true")
        assert set(marked(chart, 1)) == changed & critical != changed
        only.click()
        assert set(marked(chart, 1)) == changed


def test_plans_of_two_versions_are_matched_by_names(app, tmp_path):
    after = next_plan()
    app.open("Compare", sample="tiny", iterations=10)
    saved = workspace_file(after.instance, {"Before": plan(shop()), "After": after})
    drop(app, "open", "w.json", saved)
    expect(app.page.locator(".fjsst-changes")).to_contain_text("Axle (by 4.5 min, now late)")
    assert app.gantt().texts("lane names") == ["Saw", "Mill"]
    assert app.gantt("gantt_1").texts("lane names") == ["Lathe", "Saw", "Mill"]
    app.page.get_by_role("button", name="Added").click()
    assert marked(app.gantt("gantt_1"), 0) == [2, 3]
    app.click_bar(3)
    assert app.bars("gantt_1", "selection") == [pytest.approx((3, 9.5, 14.5, 1))]

    app.press("Slider")
    expect(app.page.get_by_role("slider")).to_be_visible()
    assert app.gantt().still().bars() == [pytest.approx(b) for b in [(2, 4, 6, 1), (3, 6, 10, 2)]]
    assert drawn(app, 0, "Not in After") == [(0, 3, 1), (3, 5, 2)]

    fjsst.write_schedule(plan(shop()), tmp_path / "old.json")
    drop(app, "import", "old.json", (tmp_path / "old.json").read_bytes())
    assert columns(app) == ["Before", "After"]
    app.press("Match it by names")
    assert columns(app) == ["Before", "After", "old"]

    (tmp_path / "page.html").write_bytes(app.download("Download as HTML"))
    offline = app.context.new_page()
    offline.goto((tmp_path / "page.html").as_uri())
    offline.get_by_label("Schedules", exact=True).check()
    first, last = (Gantt(offline.locator("#gantt"), at) for at in (0, 2))
    assert last.still().texts("title") == ["old · makespan 10 min · setups unknown"]
    first.still().zoom(2, 8)
    assert last.still().window() == pytest.approx([2, 8], abs=0.1)


def test_titles_fit_a_phone(visitor, server):
    app = visitor(server, size=(390, 844)).open("Compare", view="differences")
    for panel in range(3):
        (title,) = app.gantt().texts("title", panel)
        assert title.count(" · ") <= 2
        assert "makespan" in title
        assert "only shifted" not in title
