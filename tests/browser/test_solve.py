import csv
import json
import re
from urllib.parse import parse_qsl, urlsplit

import psutil
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from fjsst import Instance, Job, Operation, generate, load_sample, read, solve, validate, write
from fjsst.io.schedules import schedule_json
from fjsst.plots import bar_box, theme
from fjsst.plots.gantt.description import describe_schedule, to_json
from fjsst.plots.gantt.scene import Scene
from fjsst.ui.widgets.news import News
from tests.browser.gantt import saved_figure
from tests.browser.harness import CLASSROOM_HOST
from tests.ui.driving import until


def assert_drawn(app, schedule):
    bars, pixel = app.bars(), schedule.makespan / 500
    assert [bar.operation for bar in bars] == list(range(schedule.instance.n_operations))
    for bar in bars:
        box = bar_box(schedule, bar.operation)
        assert (bar.start, bar.end) == pytest.approx((box.start, box.end), abs=pixel)
        assert bar.lane == box.lane
    outlined = [*app.bars(trace="Critical path"), *app.bars(trace="critical setups")]
    assert sum(b.end - b.start for b in outlined) == pytest.approx(schedule.makespan, rel=0.01)


def test_it_opens_on_a_solved_sample_in_view_and_follows_the_theme(app):
    app.open()
    assert_drawn(app, solve(load_sample("workshop"), "ts2opt").schedule)
    box = app.plot().bounding_box()
    assert box["y"] + box["height"] <= 900
    assert app.widget("navigation").get_by_role("link").first.inner_text().endswith("Solve")
    assert b"Band saw" in saved_figure(app.page)
    assert saved_figure(app.page, "PNG").startswith(b"\x89PNG")

    app.page.get_by_test_id("stMainMenu").get_by_role("button").click()
    app.page.get_by_role("menuitemradio", name="Dark").click()
    until(lambda: app.gantt().colour_at(1, 1.45) == theme.DARK[theme.PAPER])


def test_a_projector_shows_the_time_axis_and_paper_only_the_chart_and_figures(visitor, server):
    app = visitor(server, size=(1024, 768)).open()
    title = next(
        item for item in app.gantt().items(None) if "text" in item and "Time" in item["text"]
    )
    assert app.gantt().surface.bounding_box()["y"] + title["y"] < 768
    app.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    app.page.emulate_media(media="print")
    expect(app.page.locator(".fjsst-printed")).to_be_visible()
    expect(app.metric("Makespan")).to_be_visible()
    expect(app.page.locator("button:visible, input:visible")).to_have_count(0)


def test_upload_run_stop_and_download(app, shared):
    path = shared / "instances" / "brandimarte-setups" / "Mk10s.fjs"
    app.open(algorithm="ts", iterations=100).upload(path)
    expect(app.widget("title")).to_contain_text("240 operations")
    place = app.fill("settings_iterations", 10**12).gantt().surface.bounding_box()
    app.press("Run", wait=False)
    expect(app.page.locator(".fjsst-progress")).to_contain_text("a second")
    assert app.gantt().surface.bounding_box() == pytest.approx(place, abs=1)
    earlier = solve(read(path), "ts", iterations=100).makespan
    until(lambda: max(bar.end for bar in app.bars()) < earlier - 0.5)  # the chart follows
    best = int(app.page.locator(".fjsst-figures dd").first.inner_text())
    assert best < earlier
    app.press("Stop")

    app.widget("title").get_by_role("button", name="Download").click()
    saved = app.download("Schedule as JSON").decode()
    schedule = schedule_json.loads(saved, read(path))
    validate(schedule)
    assert json.loads(saved)["iterations"] > 0
    assert schedule.makespan <= best
    expect(app.metric("Makespan")).to_have_text(str(schedule.makespan))
    assert_drawn(app, schedule)
    rows = csv.DictReader(app.download("Schedule as CSV").decode("utf-8-sig").splitlines())
    assert sorted(int(row["start"]) for row in rows) == sorted(schedule.start_ticks)


def test_zoom_and_selection_survive_a_redraw(app):
    schedule = solve(load_sample("teaching"), "insa").schedule
    operation = schedule.blocks[0].first
    app.open(sample="teaching", algorithm="insa").plot().evaluate("plot => plot.original = true")
    app.click_bar(operation)
    expect(app.page.get_by_text("It is in block 1")).to_be_visible()
    window = app.zoom(1, schedule.makespan / 2).window()
    assert window == pytest.approx([1, schedule.makespan / 2], abs=schedule.makespan / 200)

    app.press("By job")
    assert app.window() == pytest.approx(window)
    assert [bar.lane for bar in app.bars(trace="selection")] == [
        schedule.instance.job_of[operation]
    ]
    assert app.plot().evaluate("plot => plot.original")  # redrawn in place, so without flicker
    assert app.press("Zoom out").window()[1] > schedule.makespan

    app.press("Layers").widget("layer_path").get_by_text("Critical path").click()
    assert app.idle().bars(trace="Critical path") == []


def test_a_link_opens_a_generated_instance_for_another_visitor(app, visitor, server):
    app.open(sample="tiny").press("Generate")
    app.widget("generate_jobs").locator("input").fill("4")
    app.press("Generate instance").fill("settings_seed", 5).press("Run").press("Copy link")
    link = app.page.get_by_test_id("stCode").inner_text()
    other = visitor(server).open(**dict(parse_qsl(urlsplit(link).query)))
    assert_drawn(other, solve(generate(jobs=4), "ts2opt", seed=5).schedule)
    assert other.bars() == app.bars()
    expect(other.widget("settings_tenure").locator("input")).to_have_value("4")


def test_names_stay_text_and_a_wrong_file_loses_nothing(app, tmp_path):
    name = "<b>x</b> *y* :red[z] :smile: $a$ www.b.invalid"
    write(Instance([Job([Operation({0: 2})], name)], [name], name=name), tmp_path / "names.json")
    app.open(sample="tiny").upload(tmp_path / "names.json").click_bar(0)
    heading = app.widget("title").get_by_role("heading")
    assert heading.inner_text().replace("\u2060", "").strip() == name
    assert app.gantt().texts("legend")[0].startswith("<b>x</b> *y*")

    (tmp_path / "picture.fjs").write_bytes(b"\x89PNG\r\n\x1a\n\x00\x00")
    app.upload(tmp_path / "picture.fjs")
    expect(app.page.get_by_test_id("stAlert").filter(has_text="picture.fjs").first).to_be_visible()
    expect(app.metric("Makespan")).to_have_text("2")


def test_news_of_a_search_moves_the_bars_under_an_axis_that_stays(app):
    shop = load_sample("flexible-20x15")
    best = solve(shop, "ts", iterations=1_000).schedule
    news = News({"figures": "<p>Brand new</p>"}, describe_schedule(Scene(best)))
    answer = to_json(vars(news) | {"seconds": 0.1})
    app.open(sample="flexible-20x15", algorithm="ts", iterations=10)
    window = app.window()
    app.page.route("**/fjsst-feed/*", lambda route: route.fulfill(body=answer))
    app.fill("settings_iterations", 10**12).press("Run", wait=False)
    expect(app.page.get_by_text("Brand new")).to_be_visible()
    assert_drawn(app, best)
    assert app.window()[1] >= window[1] - 0.5
    app.press("Stop")
    assert app.window()[1] < window[1] - 0.5


def test_a_search_is_seen_to_its_end_where_the_feed_cannot_be_reached(app):
    app.page.route("**/fjsst-feed/*", lambda route: route.fulfill(status=404))
    app.open(sample="flexible-20x15", algorithm="memetic", time_limit=1, seed=404)
    expect(app.page.get_by_text("ended at its time limit")).to_be_visible()


def test_a_search_ends_when_its_visitor_leaves(app, server):
    app.open(sample="flexible-20x15", algorithm="ts", iterations=10)
    app.fill("settings_iterations", 10**12).press("Run", wait=False)
    expect(app.page.locator(".fjsst-progress")).to_contain_text("a second")
    app.page.close()
    process = psutil.Process(server.pid)
    until(lambda: process.cpu_percent(0.5) < 3)


def test_over_a_network_plotly_comes_compressed_and_only_once(visitor, server):
    app = visitor(server._replace(url=server.url.replace("127.0.0.1", CLASSROOM_HOST)))
    sizes = """performance.getEntriesByType('resource').filter(r => r.name.includes('plotly.min'))
        .map(r => [r.transferSize, r.decodedBodySize])"""
    assert app.open().page.evaluate(sizes) == []  # a Gantt chart does without
    ((sent, whole),) = app.open("Learn", step=7).page.evaluate(sizes)
    assert 0 < sent < whole / 2
    assert app.open("Learn", step=7).page.evaluate(sizes) == [[0, whole]]
    assert app.page.locator(".js-plotly-plot").count()


def test_a_slow_redraw_shows_no_second_stop_button(app):
    def relay_to(tab):
        def relay(data):
            message = ForwardMsg.FromString(data)
            if stalled and message.HasField("session_status_changed"):
                message.session_status_changed.script_is_running = True
            if not (stalled and message.HasField("script_finished")):
                tab.send(message.SerializeToString())

        tab.connect_to_server().on_message(relay)

    # Not the first run: while a page runs, a busy browser may never get to its lazy elements.
    stalled = False
    app.page.route_web_socket("**/stream", relay_to)
    app.page.goto(app.url)
    expect(app.widget("navigation").get_by_role("link").first).to_be_visible()
    app.gantt().still()
    stalled = True
    app.press("Run", wait=False)
    expect(app.widget("navigation")).to_have_css("box-shadow", re.compile(r"^rgb\(31, 95"))
    stop = app.page.get_by_test_id("stStatusWidget").get_by_text("Stop")
    expect(stop).to_be_attached()
    expect(stop).to_be_hidden()
