import pytest
from playwright.sync_api import expect

from fjsst import load_sample, solve
from fjsst.explain.editing import moved
from fjsst.explain.lateness import explain_job, late_jobs
from fjsst.explain.remedies import remedies
from fjsst.plots import gantt
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.offline_page import offline_page
from fjsst.ui.pages.what_if.panels import other_places
from tests.browser.gantt import Gantt


@pytest.fixture(scope="module")
def insa():
    return solve(load_sample("due-dates"), "insa").schedule


def assert_overruns(chart, schedule):
    """Each machine has a strip beneath all its work past a due time, and no more."""
    instance, expected, drawn = schedule.instance, [0] * 6, [0] * 6
    for v, job in enumerate(instance.job_of):
        start = max(schedule.start_ticks[v], instance.due_ticks[job])
        expected[schedule.machine_of[v]] += max(schedule.end_ticks[v] - start, 0)
    for strip in chart.still().bars("Past due"):
        drawn[strip.lane] += strip.end - strip.start
    assert drawn == pytest.approx(expected)
    tags = set(chart.texts("overruns"))
    assert tags
    assert tags <= {f"+{ticks}" for ticks in schedule.tardiness_ticks}


def test_a_late_job_is_explained_helped_and_traded_off(app, insa):
    instance, chart = insa.instance, app.open(sample="due-dates", algorithm="insa").gantt()
    worst, other, *_ = late_jobs(insa)
    expect(app.metric("Late jobs")).to_have_text(f"{len(late_jobs(insa))} of 13")
    assert_overruns(chart, insa)

    app.click_bar(instance.job_start[other.job])
    chart.assert_shows(insa, explain_job(insa, other.job).analysis.path)
    name, explained = instance.jobs[worst.job].name, explain_job(insa, worst.job)
    app.press(f"{name} +{worst.tardiness_ticks} min")
    chart.assert_shows(insa, explained.analysis.path)
    assert chart.texts("due label") == [f"{name}: {worst.tardiness_ticks} min late"]
    expect(app.widget("why_late")).to_contain_text(explained.sentence)

    helped = remedies(insa, worst.job, 4)[0].schedule
    app.press("Apply")
    assert_overruns(chart, helped)
    app.press("Undo")
    assert_overruns(chart, insa)

    app.choose("settings_objective", "Meet due dates").fill("settings_iterations", 2000)
    app.fill("settings_time_limit", 600).press("Run").press("Find the trade-off", wait=False)
    so_far = app.plot("trade_off_so_far").element_handle()
    app.page.wait_for_function("plot => plot.data?.[1].x.length", arg=so_far)
    app.press("Stop")
    front = app.plot("trade_off_plot").evaluate("plot => plot.data[1]")
    makespan, tardiness = front["x"][0], front["y"][0]
    app.click_at(makespan, tardiness, "trade_off_plot")
    expect(app.metric("Weighted tardiness")).to_have_text(f"{tardiness} min")
    assert chart.still().texts("makespan label") == [f"Makespan {makespan} min"]
    app.widget("compare_points").locator("button:visible").click()
    expect(app.widget("compared")).to_contain_text(f"Makespan {makespan}, tardiness {tardiness}")


def test_a_drag_previews_the_objective_and_its_overruns(app, insa):
    everywhere = (other_places(insa, v, "tardiness") for v in range(insa.instance.n_operations))
    allowed = (place for found in everywhere for place in found if place.objectives)
    operation = min(allowed, key=lambda place: place.objectives["tardiness"]).operation
    app.open("What_if", sample="due-dates", objective="tardiness", operation=operation + 1)
    chart, found = app.gantt().still(), other_places(insa, operation, "tardiness")
    best, before = found[0].objectives["tardiness"], insa.objectives["tardiness"]
    assert str(best) in chart.texts("Better makespans")
    chart.carry(insa, found[0])
    expect(chart.tip).to_contain_text(f"Tardiness {before} → {best}")
    expect(chart.tip).to_contain_text("Makespan")
    assert_overruns(chart, moved(insa, operation, found[0].machine, found[0].predecessor))
    app.page.mouse.up()
    expect(app.widget("story")).to_contain_text(f"tardiness falls from {before} to {best} min")


def test_a_handout_marks_and_colours_lateness_as_the_plotly_figure_does(browser, tmp_path, insa):
    file = tmp_path / "handout.html"
    file.write_text(offline_page(Comparison({"Given": insa})), encoding="utf-8")
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(file.as_uri())
        chart = Gantt(page.locator("#gantt"))
        assert_overruns(chart, insa)
        page.get_by_label("Colour by").select_option("lateness")
        figure = gantt(insa, colour_by="lateness")
        fills = next(figure.select_traces({"name": "operations"})).marker.color
        assert tuple(box["fill"] for box in chart.still().items("operations")) == fills
        first = min(chart.items("Due"), key=lambda mark: mark["x"])
        expect(chart.point_at_item(first).tip).to_contain_text("Due at 150")
