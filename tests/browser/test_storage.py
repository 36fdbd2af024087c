"""Work is kept in the browser: through reloads, closed tabs and restarts, until it is forgotten."""

import re

import pytest
from playwright.sync_api import expect

from fjsst import generate, read, solve, write
from fjsst.explain.editing import moved
from fjsst.ui.pages.what_if.panels import other_places
from tests.browser.harness import serve
from tests.browser.stepping import story
from tests.mirror import closed_port
from tests.ui.driving import until

LATEST_FIRST = """() => new Promise(resolve => {
    const opening = indexedDB.open('fjsst');
    opening.onsuccess = () => {
        const all = opening.result.transaction('workspaces').objectStore('workspaces').getAll();
        opening.result.close();
        all.onsuccess = () => resolve(all.result.sort((a, b) => b.savedAt - a.savedAt));
    };
})"""
REFUSALS = {
    "is full": """const { put } = IDBObjectStore.prototype;
        window.mend = () => { IDBObjectStore.prototype.put = put; };
        IDBObjectStore.prototype.put = () => {
            throw new DOMException('', 'QuotaExceededError');
        };""",
    "store nothing": """const { open } = IDBFactory.prototype;
        window.mend = () => { IDBFactory.prototype.open = open; };
        IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); };""",
}
OPENED = """details => details.open && !details.getAnimations().length
    && details.scrollHeight <= details.clientHeight + 1"""


@pytest.fixture
def shop(tmp_path):
    write(generate(jobs=4, machines=3).replace(name="<b>My shop</b>"), tmp_path / "shop.json")
    return tmp_path / "shop.json"


def titles(app):
    return [workspace["title"] for workspace in app.page.evaluate(LATEST_FIRST)]


def stored(app, title):
    """Wait until the browser has written a workspace with this title, as its latest."""
    until(lambda: any(title in stored for stored in titles(app)[:1]))
    return app


def run(app, seed):
    return app.fill("settings_seed", seed).press("Run")


def assert_shows(app, name, schedule):
    expect(app.widget("title")).to_contain_text(name)
    expect(app.widget("shown_schedule").get_by_role("combobox")).to_have_value(
        re.compile(f"^{schedule}: ")
    )
    app.idle()


def test_work_outlasts_a_reload_a_link_and_a_second_tab_until_it_is_forgotten(app, shop):
    bars = stored(run(app.open().upload(shop), 1), "3 schedules").bars()
    app.page.reload()
    assert_shows(app, "<b>My shop</b>", "TS_2OPT, seed 1")
    assert app.bars() == bars
    expect(app.widget("in_hand")).to_contain_text("<b>My shop</b>")

    other = app.new_tab().open()
    assert_shows(other, "My shop", "TS_2OPT, seed 1")
    stored(run(run(other, 2), 3), "5 schedules")
    stored(run(app, 4), "4 schedules")
    for tab, seed, schedules in ((other, 3, 5), (app, 4, 4)):
        tab.page.reload()
        assert_shows(tab, "My shop", f"TS_2OPT, seed {seed}")
        stored(tab, f"{schedules} schedules")
    other.page.close()

    assert_shows(app.open(sample="tiny", algorithm="insa"), "Six operations", "INSA")
    assert_shows(app.press("Open it"), "My shop", "TS_2OPT, seed 4")
    app.press("Save or open")
    expect(app.widget("earlier_0")).to_contain_text("<b>My shop</b>, 5 schedules")

    app.page.get_by_text("Forget it all").click()
    # While the expander opens, scrolling to its button lets that slide from under the click.
    opening = app.page.locator("details", has_text="Forget it all").element_handle()
    app.page.wait_for_function(OPENED, arg=opening)
    assert_shows(app.press("Delete my work"), "workshop", "TS_2OPT")
    # The new session's opening search is itself worth keeping if a busy machine made it slow.
    until(lambda: titles(app) in ([], ["Machine workshop, 2 schedules"]))
    cookies = [cookie for cookie in app.context.cookies() if "fjsst" in cookie["name"]]
    assert not cookies or titles(app)


def test_a_search_that_a_reload_cuts_off_leaves_its_best_schedule(app):
    app.open(sample="workshop", algorithm="ts", iterations=10)
    app.fill("settings_iterations", 10**12).press("Run", wait=False)
    stored(app, "3 schedules").page.goto(app.url)
    assert_shows(app, "workshop", "TS, unfinished")


def test_work_comes_back_by_itself_after_a_restart_of_the_server(visitor, shop):
    port = closed_port()
    with serve(port=port) as server:
        app = stored(run(visitor(server).open().upload(shop), 1), "3 schedules")
        session = app.page.evaluate("window.fjsstKeeper.id")
    with serve(port=port):
        app.page.wait_for_function("id => window.fjsstKeeper.id !== id", arg=session)
        assert_shows(run(app.idle(), 2), "My shop", "TS_2OPT, seed 2")
        assert titles(stored(app, "4 schedules")) == [
            "<b>My shop</b>, 4 schedules, and 1 other instance"
        ]


def test_an_edit_outlasts_a_reload_and_solve_hands_over_the_schedule_in_view(app, shop):
    start = solve(read(shop), "ts2opt").schedule
    place = next(p for v in start.critical_path for p in other_places(start, v) if p.makespan)
    app.open().upload(shop).press("Edit in What if").gantt().assert_shows(start)
    app.gantt().drag(start, place)
    app.idle()
    until(lambda: "what_if" in app.page.evaluate(LATEST_FIRST)[0]["index"])
    app.page.reload()
    expect(story(app)).to_contain_text("your last edit")
    app.idle().gantt().assert_shows(moved(start, place.operation, place.machine, place.predecessor))
    app.go("Solve").press("Edit in What if").gantt().assert_shows(start)


@pytest.mark.parametrize("message", REFUSALS)
def test_storage_that_refuses_is_said_and_tried_again(app, shop, message):
    app.context.add_init_script(REFUSALS[message])
    app.open().upload(shop)
    expect(app.page.get_by_test_id("stAlert").filter(has_text=message)).to_be_visible()
    app.page.evaluate("window.mend()")
    stored(run(app, 1), "3 schedules")
