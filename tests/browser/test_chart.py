"""The chart under real pointer and key events, on the offline page: no server answers here."""

from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from fjsst import Instance, Job, Operation, Schedule, generate, load_sample, read_schedule, solve
from fjsst.explain.cycles import shortest_cycle
from fjsst.explain.editing import moved, places
from fjsst.explain.ordering import ordering_saving
from fjsst.plots import bar_box, gantt, theme
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.offline_page import offline_page
from fjsst.plots.overlays.places import gap_box
from fjsst.ui.pages.what_if.panels import other_places
from tests.browser.gantt import Gantt, saved_figure
from tests.planning import random_plan

# Steps through a motion on a clock of its own, and returns each frame's starts.
FILM = """({ chart }) => {
    const [panel] = chart.panels, real = performance.now.bind(performance), frames = [];
    const began = real() + 10_000;
    performance.now = () => began;
    document.getElementById('undo').click();
    for (let passed = 0; panel.motion; passed += 25) {
        panel.advance(began + passed);
        frames.push([...panel.frame.start]);
    }
    performance.now = real;
    return frames;
}"""


@pytest.fixture
def handout(browser, tmp_path):
    """handout(schedule, **context) opens its page, which must raise no error and fetch nothing."""
    contexts, events = [], []

    def opened(schedule, **options):
        file = tmp_path / "handout.html"
        file.write_text(offline_page(Comparison({"Given": schedule})), encoding="utf-8")
        contexts.append(browser.new_context(viewport={"width": 1200, "height": 800}, **options))
        page = contexts[-1].new_page()
        for event in ("request", "pageerror", "dialog"):
            page.on(event, lambda what: events.append(str(getattr(what, "url", what))))
        page.goto(file.as_uri())
        return Gantt(page.locator("#gantt")).still()

    yield opened
    for context in contexts:
        context.close()
    assert not [e for e in events if not e.startswith(("blob:", "data:", tmp_path.as_uri()))]


@pytest.fixture(scope="module")
def insa():
    return solve(load_sample("teaching"), "insa").schedule


@pytest.fixture(scope="module")
def best(insa):
    found = (other_places(insa, v)[0] for v in insa.critical_path if other_places(insa, v))
    return min((place for place in found if place.makespan), key=lambda place: place.makespan)


def after(schedule, place):
    return moved(schedule, place.operation, place.machine, place.predecessor)


def point_at_bar(chart, schedule, operation):
    box = bar_box(schedule, operation)
    return chart.point_at(box.middle, box.lane)


def selected(chart):
    return [bar.operation for bar in chart.still().bars("selection")]


def saved(chart, label):
    with chart.page.expect_download() as download:
        chart.page.get_by_role("button", name=label).click()
    return download.value


def test_a_drag_previews_each_place_and_can_be_cancelled_kept_undone_and_saved(
    handout, insa, tmp_path
):
    chart, shop = handout(insa), insa.instance
    page = chart.page
    operation = next(
        v for v in range(shop.n_operations) if len(shop.eligible(v)) == 2 and shop.step_of[v] == 0
    )
    found = other_places(insa, operation)
    chart.carry(insa, found[0])
    assert {bar.lane for bar in chart.still().bars("eligible lanes")} == {*shop.eligible(operation)}
    for place in found:
        chart.point_at(gap_box(insa, place).start, place.machine)
        if place.makespan is None:
            expect(chart.tip).to_contain_text("would wait for itself")
            assert len(chart.still().texts("cycle numbers")) == len(shortest_cycle(insa, place))
            continue
        preview = after(insa, place)
        chart.assert_shows(preview)
        if place.makespan < chart.window()[1]:
            setups = sum(bar.end - bar.start for bar in chart.bars("Setup"))
            assert setups == pytest.approx(preview.total_setup_time)
            assert len(chart.texts("block numbers")) == len(preview.blocks)
        expect(chart.tip).to_contain_text(f" {place.makespan}")
    page.keyboard.press("Escape")
    page.mouse.up()
    chart.assert_shows(insa)

    assert found[-1].makespan is None
    chart.drag(insa, found[-1])
    expect(page.locator("#news")).to_contain_text("Refused")
    (barred,) = {0, 1, 2} - {*shop.eligible(operation)}
    chart.carry(insa, found[0]).point_at(30, barred)
    expect(chart.tip).to_contain_text("cannot go here")
    page.mouse.up()
    chart.assert_shows(insa)
    expect(page.locator("#undo")).to_be_disabled()

    edited = after(insa, found[1])
    chart.drag(insa, found[1]).assert_shows(edited)
    (outline,) = chart.bars("Was here")
    assert outline[1:] == pytest.approx(bar_box(insa, operation))
    page.keyboard.press("Control+z")
    chart.assert_shows(insa)
    page.get_by_role("button", name="Redo").click()
    chart.assert_shows(edited)
    saved(chart, "Save the schedule").save_as(tmp_path / "mine.json")
    assert read_schedule(tmp_path / "mine.json", shop) == edited

    assert chart.zoom(10, 40).window() == pytest.approx([10, 40], abs=0.2)  # on empty space
    chart.assert_shows(edited)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_bars_travel_the_cause_first_unless_less_motion_is_wanted(handout, insa, best, motion):
    chart, edited = handout(insa, reduced_motion=motion), after(insa, best)
    frames = chart.drag(insa, best).still().root.evaluate(FILM)
    chart.assert_shows(insa)
    changed = (edited.start_ticks != insa.start_ticks).nonzero()[0].tolist()
    assert chart.bars("Was here")[0][1:] == pytest.approx(bar_box(edited, best.operation))
    if motion == "reduce":
        assert not frames
        return
    left = {v: [f[v] != edited.start_ticks[v] for f in frames].index(True) for v in changed}
    assert left.pop(best.operation) < min(left.values())
    for v in changed:
        steps = [frame[v] for frame in frames]
        assert steps in (sorted(steps), sorted(steps, reverse=True))
        assert len(set(steps)) > 10


def test_hovering_and_selecting_explain_a_bar_and_a_block(handout, insa):
    chart, shop = handout(insa), insa.instance
    v = shop.labels.index("J4.2")
    route = [u for u in range(shop.n_operations) if shop.job_of[u] == shop.job_of[v]]
    expect(point_at_bar(chart, insa, v).tip).to_contain_text("J4.2 on M2")
    assert len(chart.still().items("route")) == len(route) - 1
    for u in range(shop.n_operations):
        tone, box = theme.JOB_TONES[shop.job_of[u]], bar_box(insa, u)
        painted = chart.colour_at(box.middle - 0.8, box.lane + 0.2)
        assert painted == (tone.fill if u in route else tone.faint)
    tip, (_, y) = chart.tip.bounding_box(), chart.pixel(0, insa.machine_of.item(v))
    assert not tip["y"] - 30 < y < tip["y"] + tip["height"] + 30  # clear of the lane's bars

    chart.click()
    box, slack = bar_box(insa, v), insa.analysis.slack_ticks.item(v)
    assert selected(chart) == [v]
    expect(chart.tip).to_contain_text(f"Slack {slack}. Waited for J4.1")
    assert chart.bars("slack tint")[0][1:] == pytest.approx((box.end, box.end + slack, box.lane))
    assert [bar.lane for bar in chart.bars("chain")] == [0, 1]
    wanted = sorted(str(p.makespan) for p in other_places(insa, v) if p.makespan)
    tags = [chart.texts(f"{effect} makespans") for effect in ("Shorter", "No change", "Longer")]
    assert sorted(text for group in tags for text in group) == wanted

    block = insa.blocks[1]
    work = insa.duration_ticks[list(block.operations)].sum()
    setups = insa.setup_ticks[list(block.operations[1:])].sum()
    (badge,) = chart.items("Not yet ordered")
    tip = chart.point_at_item(badge).tip
    expect(tip).to_contain_text(f"{work + setups} = {work} of work + {setups} of setups")
    expect(tip).to_contain_text(ordering_saving(insa, block).in_words(shop))


def test_keys_walk_announce_and_move(handout, insa, best):
    chart, shop = handout(insa), insa.instance
    keyboard = chart.page.keyboard

    def press(*keys):
        for key in keys:
            keyboard.press(key)
        return selected(chart)

    press("Tab", "Tab")  # past Save: Undo and Redo are disabled
    expect(chart.surface).to_be_focused()
    assert press("ArrowRight", "ArrowRight") == [insa.sequences[0][1]]
    expect(chart.spoken).to_contain_text(f"{shop.labels[insa.sequences[0][1]]} on M1")
    assert press("j", "ArrowRight") == [insa.sequences[0][1] + 1]
    assert insa.machine_of[press("ArrowUp")] == [1]
    assert press("c", "End", "ArrowLeft") == [insa.critical_path[-2]]
    press("?")
    expect(chart.root.get_by_text("Pick the operation up").first).to_be_visible()
    press("Escape")

    assert press("Home", *["ArrowRight"] * insa.critical_path.index(best.operation)) == [
        best.operation
    ]
    press("Enter", "End", "Escape")
    chart.assert_shows(insa)
    row = [p for p in places(insa, best.operation) if p.machine == best.machine]
    lanes = best.machine - insa.machine_of.item(best.operation)
    turn = ["ArrowDown" if lanes > 0 else "ArrowUp"] * abs(lanes)
    press("Enter", *turn, "Home", *["ArrowRight"] * row.index(best))
    expect(chart.spoken).to_contain_text(f"Makespan {insa.makespan} → {best.makespan}")
    press("Enter")
    expect(chart.spoken).to_contain_text("Moved")
    chart.assert_shows(after(insa, best))


def test_a_finger_drags_a_bar_and_two_pinch(handout, insa, best, browser):
    if browser.browser_type.name != "chromium":
        pytest.skip("only Chromium can be given touches")
    chart = handout(insa, has_touch=True)
    session = chart.page.context.new_cdp_session(chart.page)

    def touch(*moments):
        for at, fingers in enumerate([*moments, []]):
            kind = "touchMove" if at and fingers else "touchStart" if fingers else "touchEnd"
            points = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    box, gap = bar_box(insa, best.operation), gap_box(insa, best)
    way = [(box.middle, box.lane), (box.middle, box.lane - 0.5), (gap.start, gap.lane)]
    touch(*([chart.pixel(*point)] for point in way))
    chart.assert_shows(after(insa, best))
    start, end = chart.window()
    touch(*([chart.pixel(35 - d, 0), chart.pixel(35 + d, 0)] for d in (5, 8, 10)))
    first, last = chart.still().window()
    assert last - first == pytest.approx((end - start) / 2, rel=0.02)
    assert (35 - first) / (last - first) == pytest.approx((35 - start) / (end - start), abs=0.01)


def test_finding_the_way_in_2500_operations(handout):
    schedule = random_plan(load_sample("large-100x20"), 1)
    chart, shop = handout(schedule), schedule.instance
    page, middle = chart.page, schedule.makespan / 2
    assert not chart.items("overview window")
    x, _ = chart.point_at(middle, 5).pixel(middle, 5)
    page.keyboard.down("Control")
    for _ in range(4):
        page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    expect(page.get_by_role("button", name="Zoom out")).to_be_visible()
    start, end = chart.still().window()
    assert end - start < schedule.makespan / 2
    assert chart.pixel(middle, 5)[0] == pytest.approx(x, abs=4)  # what the pointer is on stays

    page.mouse.wheel(200, 0)
    moved_on = "([root, start]) => root.chart.viewport.shown[0] > start"
    page.wait_for_function(moved_on, arg=[chart.root.element_handle(), start])
    (strip,) = chart.still().items("overview")
    chart.point_at_item(strip | {"width": 20}).click()
    first, last = chart.still().window()
    assert first <= 0
    assert last - first == pytest.approx(end - start)
    chart.point_at(last / 2, 0.48).page.mouse.dblclick(*chart.pixel(last / 2, -0.8))
    assert chart.still().window()[1] > schedule.makespan

    search = page.get_by_role("searchbox")
    for text, count in (("j1", 25), ("M3", len(schedule.sequences[2])), ("J77.12", 1)):
        search.fill(text)
        expect(chart.root.get_by_text(f"{count} operation").first).to_be_visible()
    search.press("Enter")
    v = shop.labels.index("J77.12")
    assert selected(chart) == [v]
    start, end = chart.window()
    assert start < bar_box(schedule, v).middle < end < start + schedule.makespan / 5


def test_many_machines_scroll_under_the_axis_and_unused_ones_fold(handout):
    jobs = [Job([Operation({machine: 5})]) for machine in range(0, 160, 2)]
    sequences = [[] if machine % 2 else [machine // 2] for machine in range(160)]
    chart = handout(Schedule.from_sequences(Instance(jobs, 160), sequences))
    assert chart.texts("lane names")[:2] == ["M1", "M3"]
    axis, (_, top) = chart.items("ticks"), chart.pixel(1, 0)
    assert chart.surface.bounding_box()["height"] < 700

    chart.page.get_by_role("searchbox").fill("M159")
    chart.page.wait_for_function("e => e.scrollTop > 0", arg=chart.surface.element_handle())
    assert chart.still().pixel(1, 0)[1] < top - 1000
    assert chart.items("ticks") == axis
    expect(chart.point_at(1, 158).tip).to_contain_text("J80.1 on M159")
    chart.page.get_by_role("button", name="Show 80 unused machines").click()
    assert chart.still().texts("lane names")[:2] == ["M1", "M2"]


def test_colours_and_clock_times_are_those_of_the_plotly_figure(handout):
    shop = load_sample("workshop").replace(start_date=datetime(2030, 1, 7, 21, 30))
    schedule = solve(shop, "insa").schedule
    chart = handout(schedule)
    for colour_by in ("family", "slack", "job"):
        chart.page.get_by_label("Colour by").select_option(colour_by)
        figure = gantt(schedule, colour_by=colour_by)
        fills = next(figure.select_traces({"name": "operations"})).marker.color
        assert tuple(box["fill"] for box in chart.still().items("operations")) == fills
        key = [trace.name for trace in figure.select_traces({"legend": "legend2"})]
        assert chart.texts("legend")[: len(key)] == key
    ticks = [text.strip().replace("\n", "<br>") for text in chart.texts("ticks")]
    assert ticks == list(figure.layout.xaxis.ticktext)


def test_names_stay_text(handout):
    name = "<img src=x onerror=alert(1)></script>"
    plain = generate(jobs=2, machines=2, max_setup=0, seed=1)
    jobs = [
        Job([replace(op, name=name, family=name) for op in job.operations], f"{name}{number}")
        for number, job in enumerate(plain.jobs)
    ]
    shop = Instance(jobs, [f"{name}{m}" for m in range(2)], name=name, time_unit=name)
    schedule = random_plan(shop, 1)
    chart = handout(schedule)
    expect(point_at_bar(chart, schedule, 0).tip).to_contain_text(shop.labels[0])
    expect(chart.click().spoken).to_contain_text(shop.labels[0])
    chart.still().drag(schedule, other_places(schedule, 0)[0])
    expect(chart.page.locator("#news")).to_contain_text(shop.labels[0])
    assert not chart.page.locator("img").count()
    picture = ElementTree.fromstring(saved_figure(chart.page))
    assert any(name in (node.text or "") for node in picture.iter())
    assert not [node for node in picture.iter() if node.tag.endswith(("img", "script"))]
