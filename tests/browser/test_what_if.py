import pytest
from playwright.sync_api import expect

from fjsst import load_sample, solve
from fjsst.explain.cycles import shortest_cycle
from fjsst.explain.editing import moved, order_block
from fjsst.plots import bar_box
from fjsst.plots.overlays.places import gap_box
from fjsst.ui.pages.what_if.panels import other_places
from tests.browser.stepping import assert_drawn, rows, story


@pytest.fixture(scope="module")
def insa():
    return solve(load_sample("teaching"), "insa").schedule


@pytest.fixture(scope="module")
def all_places(insa):
    return [place for operation in insa.critical_path for place in other_places(insa, operation)]


@pytest.fixture(scope="module")
def best(all_places):
    return min((p for p in all_places if p.makespan is not None), key=lambda p: p.makespan)


@pytest.fixture(scope="module")
def improved(insa, best):
    assert best.makespan < insa.makespan
    return moved(insa, best.operation, best.machine, best.predecessor)


def test_click_a_bar_and_a_target_on_a_fresh_server(fresh_app, insa, best, improved):
    app = fresh_app().open("What_if")
    assert_drawn(app, insa)
    times = (gap_box(insa, best).start, bar_box(insa, best.operation).middle)
    app.zoom(max(min(times) - 6, 0), min(max(times) + 6, insa.makespan)).click_bar(best.operation)
    window = app.window()
    assert window[1] - window[0] < insa.makespan

    chart = app.gantt()
    tag = next(tag for tag in chart.items("Shorter tags") if tag["text"] == str(best.makespan))
    chart.point_at_item(tag).click()
    app.idle()
    expect(story(app)).to_contain_text(f"falls from {insa.makespan} to {best.makespan}")
    for button, schedule in ((None, improved), ("Undo", insa), ("Redo", improved)):
        if button:
            app.press(button)
        assert_drawn(app, schedule)
        assert set(chart.texts("block numbers")) <= {str(b.number) for b in schedule.blocks}
        assert app.window() == pytest.approx(window)
        (frame,) = chart.bars("selection")
        assert frame[1:] == pytest.approx(bar_box(schedule, best.operation))

    app.page.reload()  # the address holds the edit and the selection
    assert_drawn(app.idle(), improved)
    expect(story(app)).to_contain_text(f"{insa.instance.labels[best.operation]} is")


def test_a_second_drag_waits_for_no_answer_and_no_move_is_lost_or_made_twice(
    app, insa, best, improved
):
    """The first message is lost on its way, and every later one arrives twice."""
    held = []

    def relay(tab):
        server = tab.connect_to_server()

        def sent(message):
            if b"predecessor" not in message:
                server.send(message)
            elif held:
                server.send(message)
                server.send(message)
            else:
                held.append(message)

        tab.on_message(sent)

    second = other_places(improved, improved.critical_path[-1])[0]
    twice = moved(improved, second.operation, second.machine, second.predecessor)
    app.page.route_web_socket("**/stream", relay)
    app.page.goto(f"{app.url}/What_if")
    chart = app.gantt().still()
    chart.drag(insa, best).assert_shows(improved)
    chart.drag(improved, second).assert_shows(twice)
    changes = app.widget("history").locator("tbody tr")
    expect(changes).to_have_count(3)
    chart.assert_shows(twice)
    assert len(held) == 1

    for keys in ("Control+z", "Control+z", "Control+y"):  # faster than the server answers
        app.page.keyboard.press(keys)
    expect(story(app)).to_contain_text("Redid")
    expect(app.page.locator("[data-unanswered]")).to_have_count(0)
    expect(changes).to_have_count(3)
    chart.assert_shows(improved)


def test_a_large_shop_is_described_once_and_can_be_dragged(app):
    schedule = solve(load_sample("large-100x20"), "insa").schedule
    frames = []
    app.page.on("websocket", lambda s: s.on("framereceived", lambda data: frames.append(data)))
    chart = app.open("What_if", sample="large-100x20").gantt()
    start, end = chart.window()
    operation, place = next(
        (bar.operation, place)
        for bar in chart.bars()
        if start < bar.start < bar.end < end and 3 < bar.lane < 12
        for place in other_places(schedule, bar.operation)
        if place.makespan
        and 3 < place.machine < 12
        and abs(gap_box(schedule, place).start - (start + end) / 2) < (end - start) / 3
    )
    chart.drag(schedule, place)
    expect(story(app)).to_contain_text(f"Moved {schedule.instance.labels[operation]} ")
    assert_drawn(app.idle(), moved(schedule, operation, place.machine, place.predecessor))
    for once in (b"class Outbox", rb"""\"optionTicks\":["""):  # the code, and the instance
        assert sum(once in frame for frame in frames) == 1


def test_a_cycle_is_refused_and_shown(app, insa, all_places):
    place = max(all_places, key=lambda place: len(shortest_cycle(insa, place)))
    cycle, gap = shortest_cycle(insa, place), gap_box(insa, place)
    app.open("What_if").click_bar(place.operation).click_at(gap.start, gap.lane)
    expect(story(app)).to_contain_text("would make a cycle")
    for operation in cycle:
        expect(story(app)).to_contain_text(insa.instance.labels[operation])
    assert len(app.gantt().texts("cycle numbers")) == len(cycle)
    expect(app.widget("undo").get_by_role("button")).to_be_disabled()
    assert_drawn(app.click_bar(place.operation), insa)


def test_all_of_an_edit_by_keyboard(app, insa, best, improved):
    keyboard = app.open("What_if").page.keyboard

    def tab_to(key):
        for _ in range(80):
            keyboard.press("Tab")
            if app.widget(key).locator(":focus").count():
                return
        pytest.fail(f"Tab never reaches {key}")

    tab_to("operation")
    keyboard.type(insa.instance.labels[best.operation])
    expect(app.page.get_by_role("option").first).to_have_text(insa.instance.labels[best.operation])
    keyboard.press("Enter")
    expect(story(app)).to_contain_text("other places")
    app.idle()
    tab_to("move")
    keyboard.press("Enter")
    for keys, news, schedule in (
        (None, "Moved", improved),
        ("Control+z", "Undid", insa),
        ("Control+y", "Redid", improved),
    ):
        if keys:
            keyboard.press(keys)
        expect(story(app)).to_contain_text(news)
        assert_drawn(app.idle(), schedule)


def test_order_a_block_let_the_search_continue_and_keep_the_result(app, insa):
    block = next(block for block in insa.blocks if order_block(insa, block)[0] != insa)
    ordered, attempts = order_block(insa, block)
    app.open("What_if", algorithm="ts", iterations=500).click_bar(block.interior[0])
    assert_drawn(app.press("Order this block by 2-opt"), ordered)
    assert [row[1] for row in rows(app, "reorderings")] == [
        f"{attempt.setups_before} → {attempt.setups_after}" for attempt in attempts
    ]
    found = solve(insa.instance, "ts", iterations=500, start=ordered).schedule
    app.press("Let the search continue from here")
    expect(story(app)).to_contain_text("searched on")
    assert_drawn(app.idle(), found)

    app.press("Keep").fill("kept_name", "Mine <b>*1*")
    expect(story(app)).to_contain_text("Kept as “Mine <b>*1*”")
    app.page.keyboard.press("Escape")
    app.go("Compare")
    expect(app.page.get_by_text("Mine <b>*1*").first).to_be_visible()


def test_a_bar_right_under_its_blocks_number_can_be_clicked(app):
    schedule = solve(load_sample("flexible-20x15"), "insa").schedule
    _, operation = min(
        (abs(bar_box(schedule, v).middle - number), v)
        for block in schedule.blocks
        for number in [
            (bar_box(schedule, block.first).start + bar_box(schedule, block.last).end) / 2
        ]
        for v in block.operations
    )
    app.open("What_if", sample="flexible-20x15").click_bar(operation)
    expect(story(app)).to_contain_text(f"{schedule.instance.labels[operation]} is ")
