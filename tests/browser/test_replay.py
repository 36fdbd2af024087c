import pytest
from playwright.sync_api import expect

from fjsst import Settings, load_sample
from fjsst.explain.replay import Replay
from fjsst.plots.overlays.places import place_key
from fjsst.ui.pages.replay import words
from tests.browser.stepping import assert_drawn, rows, story, trace

ITERATIONS = 300
# Every frame that the browser paints: is the same chart there, with bars, at the same place?
WATCH_FRAMES = """() => {
    const plot = document.querySelector('.st-key-gantt .fjsst-chart');
    window.looks = new Set();
    const look = () => {
        const bars = plot.chart.views[0].operations.length;
        looks.add(`${plot.isConnected} ${bars > 0} ${plot.getBoundingClientRect().top}`);
        requestAnimationFrame(look);
    };
    look();
}"""


@pytest.fixture(scope="module")
def replay():
    return Replay(load_sample("teaching"), Settings("ts2opt", iterations=ITERATIONS))


def assert_panels_show(app, step):
    expect(story(app)).to_contain_text(f"Iteration {step.iteration}: {words.headline(step)}")
    app.idle()
    assert_drawn(app, step.ordered, step.path)
    assert app.gantt().mark("Chosen handles")["data"] == [place_key(step.chosen)]
    listed = rows(app, "candidates")
    assert sorted((row[0], row[2], row[3]) for row in listed) == sorted(
        (words.move_name(step.ordered, c), str(c.estimate), str(c.makespan))
        for c in step.candidates
    )
    assert [row[0] for row in listed if "chosen" in row[4]] == [
        words.move_name(step.ordered, step.chosen)
    ]
    assert sorted(rows(app, "tabu")) == sorted(
        [words.pair_name(step.ordered.instance, arc), str(arc.iterations_left)] for arc in step.tabu
    )
    here = trace(app, "This iteration", "curve")
    assert (here["x"], here["y"]) == ([step.iteration], [step.after.makespan])
    assert len(rows(app, "reorderings")) == len(step.reorderings)


def test_a_deep_link_on_a_fresh_server_then_steps_by_mouse_and_keyboard(fresh_app, replay):
    app = fresh_app().open("Replay", iterations=ITERATIONS, iteration=7)
    assert_panels_show(app, replay.step(7))
    assert_panels_show(app.press("Next"), replay.step(8))
    app.page.keyboard.press("ArrowLeft")
    assert_panels_show(app, replay.step(7))
    assert_panels_show(app.fill("go_to", 60), replay.step(60))
    app.click_at(80, replay.step(80).after.makespan, key="curve")
    assert_panels_show(app, replay.step(80))
    assert "iteration=80" in app.page.url
    app.press("Copy link")
    expect(app.page.get_by_test_id("stCode")).to_contain_text("iteration=80")


def test_the_stages_of_an_iteration_and_the_candidates_of_a_clicked_bar(app, replay):
    step = next(s for s in map(replay.step, range(1, ITERATIONS)) if s.ordered != s.before)
    app.open("Replay", iterations=ITERATIONS, iteration=step.iteration, stage="before")
    assert_drawn(app, step.before, step.before_path)
    assert app.bars(trace="To be reordered")
    assert_drawn(app.press("The choice"), step.ordered, step.path)
    operation = step.chosen.operation
    app.click_bar(operation)
    assert sorted(row[0] for row in rows(app, "candidates")) == sorted(
        words.move_name(step.ordered, c) for c in step.candidates if c.operation == operation
    )
    assert_drawn(app.press("After the move"), step.after)
    app.press("Change it yourself", wait=False)
    expect(app.page).to_have_title("What if · fjsst")
    expect(story(app)).to_contain_text(f"iteration {step.iteration}")
    assert_drawn(app.idle(), step.after)


def test_playback_keeps_the_chart_and_its_window_and_ends_at_the_last_iteration(app, replay):
    app.open("Replay", iterations=6).zoom(5, 30).press("Fast")
    window = app.window()
    app.page.evaluate(WATCH_FRAMES)
    app.page.keyboard.press("p")
    assert_panels_show(app, replay.step(6))
    expect(app.widget("play")).to_contain_text("Play")
    assert [look.split()[:2] for look in app.page.evaluate("[...looks]")] == [["true", "true"]]
    assert app.window() == pytest.approx(window)


def test_pause_leaves_all_panels_at_one_iteration(app, replay):
    app.open("Replay", iterations=ITERATIONS).press("Fast").press("Play", wait=False)
    expect(story(app)).not_to_contain_text("Iteration 1:")
    app.press("Pause", wait=False)
    expect(app.widget("play")).to_contain_text("Play")
    (iteration,) = trace(app.idle(), "This iteration", "curve")["x"]
    assert_panels_show(app, replay.step(iteration))
