import re

import pytest
from playwright.sync_api import expect

import fjsst
from fjsst.explain.editing import Place, places, reordered
from fjsst.explain.lessons.examples import insertion, next_push
from fjsst.explain.lessons.exercises import exercise
from fjsst.explain.lessons.interiors import every_order, find_block
from fjsst.explain.lessons.neighbourhoods import aspiration, neighbourhood, telling_operation
from fjsst.explain.lessons.opening import opening_optimum, opening_schedule
from fjsst.io import load_sample
from fjsst.plots import bar_box
from fjsst.plots.overlays.places import is_present
from tests.explain.test_lesson_cases import best_move

TEACHING = load_sample("teaching")
LABELS = TEACHING.labels


def insa():
    return fjsst.solve(TEACHING, "insa").schedule


def says(app, text):
    expect(app.widget("outcome")).to_contain_text(text)


def trace(app, key, name):
    if mark := app.gantt(key).root.count() and app.gantt(key).mark(name):
        return mark | {"customdata": mark["data"]}
    return app.plot(key).evaluate("(plot, name) => plot.data.find(t => t.name === name)", name)


def click_point(app, key, name, customdata):
    points = trace(app, key, name)
    at = points["customdata"].index(customdata)
    app.click_at(points["x"][at], points["y"][at], key)


def test_the_opening_is_shortened_by_dragging_to_its_optimum(app):
    schedule, best = opening_schedule(), opening_optimum().makespan
    chart = app.open("Learn").gantt("gantt_0")
    assert chart.texts("goal text") == [f"Optimum {best}"]
    assert not chart.bars("Critical path")
    first = [p for v in range(9) for p in places(schedule, v) if not is_present(schedule, p)]
    chart.drag(schedule, next(p for p in first if p.makespan is None))
    says(app, "That order is impossible.")
    chart.still().drag(schedule, next(p for p in first if p.makespan == schedule.makespan))
    says(app, f"No change: still {schedule.makespan}.")
    app.press("Start again")
    while schedule.makespan > best:
        place, after = best_move(schedule)
        chart.drag(schedule, place)
        schedule = after
        app.idle()
    says(app, f"You reached the optimum, {best}, in 3 moves.")


def test_a_deep_link_on_a_fresh_server_and_the_chart_that_turns_into_the_graph(fresh_app):
    schedule = insa()
    slack, critical = schedule.analysis.slack_ticks, schedule.critical_path[0]
    loose = int(slack.argmax())
    app = fresh_app().open("Learn", step=2)
    chart = app.gantt("gantt_2")
    slider = chart.root.get_by_role("slider")
    expect(slider).to_have_value("1")

    def across(name):
        return {at["id"]: at["x"] + at.get("width", 0) / 2 for at in chart.still().items(name)}

    nodes, bars = across("nodes"), across("operations")
    node = next(node for node in chart.items("nodes") if node["id"] == loose)
    chart.point_at_item(node).click()
    says(app, f"slack of {slack[loose]}.")
    slider.fill("0.5")
    assert across("nodes") == pytest.approx({v: (nodes[v] + bars[v]) / 2 for v in bars})

    chart.root.get_by_role("button", name="Gantt chart").click()
    expect(slider).to_have_value("0")
    assert not across("nodes")
    app.click_bar(critical, "gantt_2")
    app.widget("longer").get_by_role("slider").press("ArrowRight")
    says(app, f"The makespan grows from {schedule.makespan} to {schedule.makespan + 1}")
    assert f"step=2&operation={critical + 1}&longer=1" in app.idle().page.url
    expect(slider).to_have_value("0")


def test_setups_pushes_and_roles(app):
    app.open("Learn", step=1).click_at(0, 2, "setups_1")
    says(app, f"the setup takes {TEACHING.setups.between[0][2][0]}.")
    frames = app.plot("setups_1").evaluate("plot => plot.layout.shapes.map(s => [s.x0, s.y0])")
    assert frames == [[-0.5, 1.5], [1.5, -0.5]]  # the cell, and the way back
    assert len(app.press("Next").bars("gantt_1")) == 1
    assert len(app.press("Insert the next").bars("gantt_1")) == 2
    step, pushed = insertion(TEACHING, next_push(TEACHING, 1))
    framed = [
        (round(a), lane) for _, a, _, lane in app.press("Skip to a push").bars("gantt_1", "pushed")
    ]
    assert framed == [bar_box(step.schedule, v)[::2] for v, _ in pushed]
    says(app, f"It pushes {LABELS[pushed[0].operation]}")

    block = max(insa().blocks, key=lambda block: len(block.operations))
    app.press("3 Blocks").click_bar(block.interior[0], "gantt_3")
    says(app, f"{LABELS[block.interior[0]]} is in the interior of block {block.number}")
    says(app, f"Block {block.number} is not yet ordered: reordering would cut")


def test_a_stretch_flips_beside_the_cells_that_it_gives_up_and_takes_on(app):
    found = find_block(insa(), "exchanges")
    first, a, b, c, last = found.block.operations
    board = app.open("Learn", step=4).page.locator(".fjsst-reversal")
    app.page.evaluate("""() => {
        const { animate } = Element.prototype;
        window.flipped = [];
        Element.prototype.animate = function (...rest) {
            flipped.push(this.className);
            return animate.apply(this, rest);
        };
    }""")
    for operation in (a, b):
        board.get_by_role("button", name=LABELS[operation]).click()
    order = (first, b, a, c, last)
    expect(board.get_by_role("button")).to_have_text([LABELS[v] for v in order])
    expect(board.locator(".stretch button")).to_have_text([LABELS[b], LABELS[a]])
    assert "stretch" in app.page.evaluate("flipped")
    for fate, stretch in (("given-up", (first, a, b, c)), ("taken-on", order[:-1])):
        cells = board.locator(f"td.{fate}").all_inner_texts()
        assert sum(map(int, cells)) == found.setups(stretch)
        expect(board.locator(f"p.{fate}")).to_contain_text(f"= {found.setups(stretch)}")
    says(app, "Not yet ordered")
    app.gantt("gantt_4").assert_shows(reordered(found.schedule, order))
    says(app.press("One 2-opt step"), "Ordered. This is its shortest order.")


def test_an_ordered_block_cannot_be_beaten_from_inside_but_another_can(app):
    found = find_block(insa(), "block")
    block, schedule, orders = found.block, found.schedule, every_order(found)
    chart = app.open("Learn", step=5).gantt("gantt_block_5")
    chart.drag(schedule, Place(block.first, block.machine, block.last, None))
    chart.root.dblclick(position={"x": 100, "y": 5})  # that drag was a zoom, since it may not move
    chart.assert_shows(schedule, found.path)
    chart.drag(schedule, Place(block.interior[0], block.machine, block.interior[1], None))
    says(app, "You have tried 1 order, with no gain.")
    says(app.press("Try every order"), "none is better")
    worst = max(orders, key=lambda order: order.makespan or 0)
    click_point(app, "orders_5", "Worse", [orders.index(worst)])
    says(app, f"the makespan rises from {schedule.makespan} to {worst.makespan}")
    chart.assert_shows(reordered(schedule, worst.operations))

    found = find_block(insa(), "unordered")
    block, chart = found.block, app.press("Next").gantt("gantt_unordered_5")
    says(app, "not yet ordered")
    assert chart.items("Shorter")
    chart.drag(found.schedule, Place(block.interior[0], block.machine, block.interior[-1], None))
    says(app, "Beaten, and the theorem stands")


def test_one_operations_arrows_and_an_aspirated_move(app):
    _, step = neighbourhood(insa())
    operation = telling_operation(step)
    own = [c for c in step.candidates if c.operation == operation]
    app.open("Learn", step=6)
    handles = {
        status: trace(app, "gantt_6", f"{status} handles")["customdata"]
        for status in ("Eliminated", "Allowed", "Chosen")
    }
    assert sum(map(len, handles.values())) == len(own) < len(step.candidates) / 3
    click_point(app, "gantt_6", "Eliminated handles", handles["Eliminated"][0])
    says(app, f"Eliminated: move {LABELS[operation]}")
    says(app.click_bar(step.path[0], "gantt_6"), f"{LABELS[step.path[0]]} has")

    _, step = aspiration(insa())
    says(app.press("7 Tabu").press("Next"), f"which beats {step.best_before}: aspirated")
    assert trace(app, "gantt_7", "Aspirated handles")
    says(app.press("Make the move"), f"A new best: {step.after.makespan}")
    app.gantt("gantt_7").assert_shows(step.after)


def test_on_a_small_screen_the_feedback_is_in_view_and_the_swap_is_announced(visitor, server):
    app = visitor(server, size=(1024, 768)).open("Instance").go("Learn")
    expect(app.widget("offer")).to_contain_text("Teaching example")
    while True:
        box = app.widget("outcome").bounding_box()
        assert box["y"] + box["height"] <= 768 / 2
        if app.widget("next").get_by_role("button").is_disabled():
            break
        app.press("Next")


def test_the_exercises_give_a_hint_before_the_answer_and_can_be_printed(app):
    posed = exercise(TEACHING, 2)
    slack = posed.schedule.analysis.slack_ticks
    loose = int(slack.argmax())
    missed, *found = sorted(posed.critical)
    app.open("Learn", step=8, draw=2)
    assert not app.bars("gantt_8", "Critical path")
    for operation in (*found, loose):
        app.click_bar(operation, "gantt_8")
    app.press("Check")
    says(app, "Hint:")
    expect(app.widget("outcome")).not_to_contain_text(
        re.compile(f"{LABELS[missed]}|{LABELS[loose]}")
    )
    assert not app.bars("gantt_8", "Critical path")
    assert app.press("Show the answer").bars("gantt_8", "Critical path")
    says(app, f"Missed {LABELS[missed]}")
    says(app, f"Not {LABELS[loose]}: it could start {slack[loose]} later")
    app.click_bar(loose, "gantt_8").click_bar(missed, "gantt_8").press("Check")
    says(app, "Correct.")

    app.press("Next")
    box, chart = bar_box(posed.schedule, min(posed.block_ends)), app.gantt("gantt_8")
    expect(chart.point_at(box.middle, box.lane).tip).to_contain_text("No slack")
    expect(chart.tip).not_to_contain_text("block")
    for operation in posed.block_ends:
        app.click_bar(operation, "gantt_8")
    says(app.press("Check"), "Correct.")

    app.press("Next")
    letters = {posed.helps(place): "ABCD"[at] for at, place in enumerate(posed.choices)}
    click_point(app, "gantt_8", "choices", letters[False])
    says(app.press("Check"), "Not this one.")
    says(app, "Hint:")
    click_point(app, "gantt_8", "choices", letters[True])
    best = min(place.makespan for place in posed.choices)
    says(
        app.press("Check"), f"Correct. The makespan falls from {posed.schedule.makespan} to {best}"
    )

    app.press("Print a sheet").fill("sheet_count", 3)
    for label in ("The sheet", "The answer key"):
        page = app.download(label).decode()
        assert re.findall(r"<h2>Exercise (\d+)", page) == ["2", "3", "4"]
        assert (f"☒ {letters[True]}" in page) == (label == "The answer key")


def test_a_zoom_refits_the_labels_and_outlasts_a_click(app):
    app.open("Learn", step=8)
    whole = app.gantt("gantt_8").texts("labels")
    app.zoom(0, app.window("gantt_8")[1] / 3, "gantt_8")
    start, end = window = app.window("gantt_8")
    in_view = [bar for bar in app.bars("gantt_8") if start <= bar.start < bar.end <= end]
    labels = app.gantt("gantt_8").texts("labels")
    assert len(labels) < len(whole)
    assert {LABELS[bar.operation] for bar in in_view} <= set(labels)
    app.click_bar(in_view[0].operation, "gantt_8")
    assert app.window("gantt_8") == window
