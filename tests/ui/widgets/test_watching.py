import json
import re
import threading
from types import SimpleNamespace

import pytest

from fjsst import Instance, Job, Operation, load_sample, solve
from fjsst.solvers import Progress
from fjsst.ui.runtime import tasks as task_module
from fjsst.ui.runtime.feeds import FEED_ROUTE, Feed
from fjsst.ui.runtime.host import ResultCache
from fjsst.ui.widgets import watching
from fjsst.ui.widgets.figures import Yardstick, figures_html
from tests.browser.harness import PATIENCE_SECONDS
from tests.ui.driving import settled, tasks, visit


@pytest.fixture
def watched(monkeypatch):
    """A visitor whose search reports only what the test makes it report, until it is stopped."""
    app = settled(visit(sample="workshop", algorithm="insa"))
    begun, run = threading.Event(), task_module.run

    def stalled(instance, settings, *, stop, **_):
        begun.set()
        stop.wait(PATIENCE_SECONDS)
        return run(instance, settings)

    monkeypatch.setattr(task_module, "run", stalled)
    monkeypatch.setattr(task_module, "RESULTS", ResultCache())
    monkeypatch.setattr(watching, "_DRAWING_SHARE", float("inf"))
    app.selectbox(key="settings_algorithm").select("ts").run().button(key="run").click().run()
    assert begun.wait(PATIENCE_SECONDS)
    (task,) = tasks(app)
    yield app, task
    task.stop.set()


def news(app):
    (feed,) = app.session_state["feeds"]
    return json.loads(feed.read())


def report(task, result):
    task.progress = Progress(result.iterations, 1.0, 0.5, result.history, lambda: result.schedule)


def test_each_better_schedule_is_sent_once_with_its_figures(watched):
    app, task = watched
    assert news(app)["chart"] is None
    for iterations in (5, 500):
        result = solve(load_sample("workshop"), "ts", iterations=iterations)
        report(task, result)
        first, second = news(app), news(app)
        assert first["chart"]["schedule"]["start"] == result.schedule.start_ticks.tolist()
        assert re.search(r"<dd>(\d+)", first["slots"]["figures"])[1] == str(result.makespan)
        assert second["chart"] is None
        assert list(second["slots"]) == ["progress_stop"]
        assert f"{iterations} iterations" in second["slots"]["progress_stop"]
        assert not second["rerun"]


def test_a_run_of_the_page_draws_the_best_so_far_and_lists_nothing(watched):
    app, task = watched
    result = solve(load_sample("workshop"), "ts", iterations=500)
    report(task, result)
    drawn = "".join(html.proto.body for html in app.run().get("html"))
    assert f"<dd>{result.makespan} " in drawn
    assert news(app)["chart"] is None
    assert app.session_state["workspace"].current.name == "INSA"


def test_a_result_asks_for_a_run_of_the_page_which_closes_the_feed(watched):
    app, task = watched
    task.stop.set()
    assert task.done.wait(PATIENCE_SECONDS)
    assert news(app)["rerun"]
    assert "feeds" not in app.run().session_state


def test_a_feed_answers_at_its_own_address_for_as_long_as_it_is_kept():
    def get(path):
        match = FEED_ROUTE.path_regex.match(path)
        answer = FEED_ROUTE.endpoint(SimpleNamespace(path_params=match.groupdict()))
        return answer.status_code, answer.body

    mine, other = Feed(lambda: "1"), Feed(lambda: "2")
    address = mine.address
    assert get(f"/{address}") == get(f"/a/base/path/{address}") == (200, b"1")
    assert get(f"/{other.address}") == (200, b"2")
    del mine
    assert get(f"/{address}") == (204, b"")


def test_a_time_unit_stays_text_in_the_figures():
    instance = Instance([Job([Operation({0: 2})])], machines=1, time_unit='"><img src=x>')
    html = figures_html(Yardstick("makespan", 0, None, 2), solve(instance, "insa").schedule, True)
    assert "<img" not in html
    assert "2 &quot;&gt;&lt;img src=x&gt;" in html
