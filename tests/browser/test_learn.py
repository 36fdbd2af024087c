from playwright.sync_api import expect

import fjsst
from fjsst.explain.lessons.examples import neighbourhood
from fjsst.explain.lessons.exercises import exercise
from fjsst.explain.lessons.interiors import every_order, find_run
from fjsst.io import load_sample
from fjsst.plots import bar_box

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


def lane_order(app, machine):
    bars = sorted(app.bars("gantt_5"), key=lambda bar: bar.start)
    return [bar.operation for bar in bars if bar.lane == machine]


def test_a_deep_link_on_a_fresh_server_and_a_selection_in_both_pictures(fresh_app):
    schedule = insa()
    slack, critical = schedule.analysis.slack_ticks, schedule.critical_path[0]
    loose = int(slack.argmax())
    app = fresh_app().open("Learn", step=2)
    for key in ("graph_2", "gantt_2"):
        box = app.plot(key).bounding_box()
        assert box["y"] + box["height"] <= 900

    app.click_bar(loose, "gantt_2")
    says(app, f"slack of {slack[loose]}.")
    nodes = trace(app, "graph_2", "operations")
    assert trace(app, "graph_2", "Selected")["x"] == [nodes["x"][loose]]

    click_point(app, "graph_2", "operations", critical)
    assert round(app.bars("gantt_2", "selection")[0].start) == schedule.start_ticks[critical]
    app.widget("longer").get_by_role("slider").press("ArrowRight")
    says(app, f"The makespan grows from {schedule.makespan} to {schedule.makespan + 1}")
    assert f"step=2&operation={critical + 1}&longer=1" in app.idle().page.url


def test_setups_insertions_and_roles(app):
    app.open("Learn").click_at(0, 2, "setups_1")
    says(app, f"the setup takes {TEACHING.setups.between[0][2][0]}.")
    assert len(app.press("Next").bars("gantt_1")) == 1
    assert len(app.press("Insert the next").bars("gantt_1")) == 2

    block = max(insa().blocks, key=lambda block: len(block.operations))
    app.press("3 Runs").click_bar(block.interior[0], "gantt_3")
    says(app, f"{LABELS[block.interior[0]]} is in the interior of run {block.number}")
    app.click_bar(block.last, "gantt_3")
    says(app, f"{LABELS[block.last]} is the last of run {block.number}")


def test_reversing_a_stretch_by_clicks(app):
    run = find_run(insa(), "exchanges")
    first, a, b, *rest = run.block.operations
    app.open("Learn", step=4)
    yours = trace(app, "orders_4", "operations")["customdata"][-1][0]
    app.click_at(1, yours, "orders_4").click_at(2, yours, "orders_4")
    boxes = trace(app, "orders_4", "labels")["text"][-len(run.block.operations) :]
    assert boxes == [LABELS[v] for v in (first, b, a, *rest)]
    says(app, "Your order, against the start:")
    total = run.setups((first, b, a, *rest))
    assert trace(app, "orders_4", "totals")["text"][-1] == f"setups {total}"


def test_clicking_an_order_and_a_move(app):
    run = find_run(insa(), "block")
    orders = every_order(run)
    worst = max(orders, key=lambda order: order.makespan or 0)
    app.open("Learn", step=5)
    click_point(app, "orders_5", "Worse", [orders.index(worst)])
    says(app, f"the makespan rises from {run.schedule.makespan} to {worst.makespan}")
    drawn = [v for v in lane_order(app, run.block.machine) if v in worst.operations]
    assert drawn == list(worst.operations)

    _, step = neighbourhood(insa())
    grey = [c for c in step.candidates if c.status == "eliminated"]
    app.press("6 Moves")
    says(app, f"The theorem eliminates {len(grey)}")
    assert len(trace(app, "gantt_6", "Eliminated handles")["x"]) == len(grey)
    app.click_bar(grey[0].operation, "gantt_6").press("Moves")
    handles = trace(app, "gantt_6", "Eliminated handles")["customdata"]
    assert len(handles) == sum(c.operation == grey[0].operation for c in grey)
    click_point(app, "gantt_6", "Eliminated handles", handles[0])
    says(app, f"Eliminated: move {LABELS[grey[0].operation]}")


def test_the_exercises_are_checked_and_explained(app):
    posed = exercise(TEACHING, 2)
    slack = posed.schedule.analysis.slack_ticks
    loose = int(slack.argmax())
    missed, *found = sorted(posed.critical)
    app.open("Learn", step=8, draw=2)
    assert not app.bars("gantt_8", "Critical path")
    for operation in (*found, loose):
        app.click_bar(operation, "gantt_8")
    app.press("Check")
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
    click_point(app, "gantt_8", "choices", letters[True])
    best = min(place.makespan for place in posed.choices)
    says(
        app.press("Check"), f"Correct. The makespan falls from {posed.schedule.makespan} to {best}"
    )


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
