from itertools import pairwise

import pytest
from playwright.sync_api import expect

from fjsst import Settings, load_sample
from fjsst.explain.ordering import ordering_saving
from fjsst.explain.replay import Replay
from fjsst.model import blocks_of
from fjsst.model.times import format_time
from fjsst.plots import bar_box
from fjsst.plots.gantt import description
from fjsst.plots.overlays.places import gap_box, where
from fjsst.ui.pages.replay import film, words
from fjsst.ui.pages.replay.offline import offline_replay
from fjsst.ui.pages.replay.player import Player
from tests.browser.gantt import Gantt
from tests.browser.stepping import assert_drawn, story
from tests.ui.stepping import ODD_NAME, SHOPS

ITERATIONS = 300
STAGES = ["Path", "Ordering", "Candidates", "Choice", "Move"]
# What each frame on the screen shows.
WATCH_FRAMES = """({ chart }) => {
    window.shown = [];
    const look = () => {
        const [{ frame }] = chart.views, text = query => document.querySelector(query).textContent;
        shown.push({
            iteration: Number(text('.fjsst-story').match(/\\d+/)),
            stage: text('.fjsst-stages [aria-pressed=true]'),
            top: chart.root.isConnected && chart.root.getBoundingClientRect().top + scrollY,
            starts: [...frame.start].map(ticks => ticks / chart.shop.scale),
        });
        requestAnimationFrame(look);
    };
    look();
}"""


@pytest.fixture(scope="module")
def replay():
    return Replay(load_sample("teaching"), Settings("ts2opt", iterations=ITERATIONS))


def press(page, name):
    page.locator(".fjsst-film").get_by_role("button", name=name, exact=True).click()


def rows(page, name):
    return page.locator(f".fjsst-lists .{name}-panel tbody tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )


def move_name(step, candidate):
    label = step.ordered.instance.labels[candidate.operation]
    return f"{label} to {where(step.ordered, candidate)}"


def without_repeats(values):
    return [value for before, value in pairwise([None, *values]) if value != before]


def assert_choice(chart, step):
    headline = f"Iteration {step.iteration}: {words.captions(step)['choice'][0]}"
    expect(chart.page.locator(".fjsst-story")).to_contain_text(headline)
    chart.assert_shows(step.ordered, step.path)
    arrow, gap = chart.mark("Chosen"), gap_box(step.ordered, step.chosen)
    ends = (bar_box(step.ordered, step.chosen.operation).middle, gap.start, gap.lane)
    assert (arrow["x"][0], arrow["x"][-2], round(arrow["y"][-2])) == pytest.approx(ends)


def assert_lists(page, step):
    listed = rows(page, "candidates")
    assert sorted((row[0], row[2], row[3]) for row in listed) == sorted(
        (move_name(step, c), format_time(c.estimate), format_time(c.makespan))
        for c in step.candidates
    )
    assert [row[0] for row in listed if "chosen" in row[4]] == [move_name(step, step.chosen)]
    pairs = [[words.pair_name(step.ordered.instance, a), str(a.iterations_left)] for a in step.tabu]
    assert rows(page, "tabu")[: film.MOST_LISTED] == pairs[::-1][: film.MOST_LISTED]
    assert len(rows(page, "reorderings")) == len(step.reorderings)
    label = f"{format_time(step.after.makespan)} after iteration {step.iteration}"
    expect(page.locator(".fjsst-curve")).to_have_attribute("aria-label", label)


def test_a_deep_link_on_a_fresh_server_then_steps_by_mouse_and_keyboard(fresh_app, replay):
    app = fresh_app().open("Replay", iterations=ITERATIONS, iteration=7)
    page, chart = app.page, app.gantt()
    assert_choice(chart, replay.step(7))
    assert not chart.mark("Allowed")
    expect(page.locator(".fjsst-lists")).to_be_hidden()
    page.get_by_text("The other candidates").click()
    press(page, "Next")
    assert_choice(chart, replay.step(8))
    assert_lists(page, replay.step(8))
    assert chart.mark("Allowed")
    for key in ["ArrowRight"] * 40 + ["ArrowLeft"] * 3:  # beyond all that was sent ahead
        page.keyboard.press(key)
    assert_choice(chart, replay.step(45))
    page.get_by_label("Go to iteration").fill("3")
    page.keyboard.press("Enter")
    page.keyboard.press("n")
    better = next(point.iteration for point in replay.result.history if point.iteration > 3)
    assert_choice(chart, replay.step(better))
    curve = page.locator(".fjsst-curve > svg")
    curve.click(position={"x": curve.bounding_box()["width"] * 30 / 50, "y": 20})
    assert_choice(chart, replay.step(30))

    slider = page.get_by_role("slider", name="Iteration")
    slider.hover()
    box = slider.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 40, box["y"] + 80, steps=6)
    page.mouse.up()
    assert_choice(chart, replay.step(ITERATIONS))
    page.keyboard.press("PageDown")
    expect(slider).to_have_attribute("aria-valuenow", "250")
    assert_choice(chart, replay.step(250))
    assert_lists(page, replay.step(250))
    assert "iteration=250" in app.idle().page.url
    app.go("Instance").go("Replay")
    assert_choice(chart, replay.step(250))


def test_the_stages_the_candidates_of_a_clicked_bar_and_the_way_to_what_if(app):
    settings = Settings("ts2opt", iterations=40)
    steps = Replay(load_sample("flexible-20x15"), settings).steps(1)
    step = next(s for s in steps if s.ordered != s.before)
    link = {"sample": "flexible-20x15", "iterations": 40, "iteration": step.iteration}
    page = app.open("Replay", **link, stage="before").page
    assert_drawn(app, step.before, step.before_path)
    assert app.bars(trace="To be reordered")
    number, saving = next(
        (number, saving)
        for number, block in enumerate(blocks_of(step.before, step.before_path), 1)
        if not (saving := ordering_saving(step.before, block)).ordered
    )
    told = f"Block {number} is {saving.state}: {saving.in_words(step.before.instance)}"
    expect(page.get_by_role("status").filter(has_text="Iteration")).to_contain_text(told)
    page.keyboard.press(".")
    assert_drawn(app, step.ordered, step.path)
    assert app.bars(trace="Reordered")
    press(page, "Candidates")
    assert app.gantt().mark("Allowed")
    assert not app.gantt().mark("Chosen")
    operation = step.candidates[-1].operation  # too poor to have been sent unasked
    app.click_bar(operation)
    assert sorted(row[0] for row in rows(page, "candidates")) == sorted(
        move_name(step, c) for c in step.candidates if c.operation == operation
    )
    press(page, "Move")
    assert_drawn(app, step.after)
    assert "stage=after" in app.idle().page.url
    press(page, "Change it yourself")
    expect(page).to_have_title("What if · fjsst")
    expect(story(app)).to_contain_text(f"iteration {step.iteration}")
    assert_drawn(app.idle(), step.after)


def test_playing_shows_every_iteration_once_and_keeps_the_chart_and_its_window(app, replay):
    page = app.open("Replay", iterations=70).zoom(5, 30).page
    chart, window = app.gantt(), app.window()
    page.get_by_label("Speed").select_option("20 a second")
    page.get_by_text("The other candidates").click()
    chart.root.evaluate(WATCH_FRAMES)
    press(page, "Play")
    assert_choice(chart, replay.step(70))
    assert_lists(page, replay.step(70))
    expect(page.locator(".fjsst-film .play")).to_contain_text("Play")
    shown = page.evaluate("shown")
    assert without_repeats([frame["iteration"] for frame in shown]) == list(range(1, 71))
    assert len({frame["top"] for frame in shown}) == 1
    assert app.idle().window() == pytest.approx(window)


@pytest.fixture
def offline(browser, tmp_path):
    """offline(html, **options) opens a page whose clock the test winds. It must contact no one."""
    contexts, events = [], []

    def opened(html, **options):
        (file := tmp_path / "replay.html").write_text(html, encoding="utf-8")
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        for event in ("request", "pageerror", "dialog"):
            page.on(event, lambda what: events.append(str(getattr(what, "url", what))))
        page.clock.install()
        page.goto(file.as_uri())
        expect(page.locator(".fjsst-story")).to_contain_text("Iteration")
        return Gantt(page.locator("#gantt")).still()

    yield opened
    for context in contexts:
        context.close()
    assert not [e for e in events if not e.startswith(("blob:", "data:", tmp_path.as_uri()))]


def filmed(chart, milliseconds, key):
    """Every frame after a key is pressed, whatever the speed of the machine."""
    clock = chart.page.clock
    clock.pause_at(chart.page.evaluate("Date.now()") / 1000 + 3600)
    chart.root.evaluate(WATCH_FRAMES)
    chart.page.keyboard.press(key)
    clock.run_for(milliseconds)
    shown = chart.page.evaluate("shown")
    clock.resume()
    return shown


def test_a_downloaded_stretch_plays_as_a_film_in_which_the_moved_bar_goes_first(
    app, replay, offline
):
    app.open("Replay", iterations=ITERATIONS, iteration=7)
    html = app.download("Download iterations 7 to 106").decode()
    chart, step = offline(html), replay.step(7)
    assert_choice(chart, step)
    before, after = (schedule.start_ticks.tolist() for schedule in (step.ordered, step.after))
    cause = step.chosen.operation
    others = [v for v, start in enumerate(before) if v != cause and start != after[v]]
    frames = [frame["starts"] for frame in filmed(chart, 900, ".")]
    assert any(f[cause] != before[cause] and f[others[0]] == before[others[0]] for f in frames)
    assert any(f[cause] == after[cause] and f[others[0]] != after[others[0]] for f in frames)
    assert frames[-1] == after
    assert chart.bars("Was here")[0].start == pytest.approx(before[cause])
    chart.page.get_by_role("slider").press("End")
    chart.page.keyboard.press(",")
    chart.page.keyboard.press("ArrowRight")
    assert_choice(chart, replay.step(106))

    chart = offline(html, reduced_motion="reduce")
    chart.page.get_by_label("Speed").select_option("Fast")
    shown = filmed(chart, 3300, "p")[1:]
    played = without_repeats([(frame["iteration"], frame["stage"]) for frame in shown])
    assert played == [*((7, stage) for stage in STAGES), (8, "Path")]
    assert all(f["starts"] in (step.before.start_ticks.tolist(), before, after) for f in shown)
    chart.page.get_by_text("The other candidates").click()
    press(chart.page, "Pause")
    press(chart.page, "Choice")
    step = replay.step(int(chart.page.get_by_role("slider").get_attribute("aria-valuenow")))
    chart.page.clock.fast_forward(10_000)
    assert_choice(chart, step)
    assert_lists(chart.page, step)


@pytest.mark.parametrize("setup_cells", [description.MOST_SETUP_CELLS, 0])
def test_odd_names_stay_text_and_decimals_keep_their_place(offline, monkeypatch, setup_cells):
    monkeypatch.setattr(description, "MOST_SETUP_CELLS", setup_cells)  # 0: the times are sent
    instance = SHOPS["odd names, decimals, zeros and an unused machine"]()
    player = Player(instance, Settings("ts", iterations=3))
    player.task.done.wait()
    chart = offline(offline_replay(player, range(1, 4)))
    chart.page.get_by_text("The other candidates").click()
    press(chart.page, "Next")
    step = player.replay.step(2)
    assert_choice(chart, step)
    assert_lists(chart.page, step)
    assert ODD_NAME in rows(chart.page, "candidates")[0][0]
    assert not chart.page.locator("img").count()
    assert chart.page.locator(".fjsst-stages button").all_inner_texts() == [STAGES[0], *STAGES[2:]]
