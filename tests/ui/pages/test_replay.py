import pytest

from fjsst import Settings, load_sample, solve
from fjsst.explain.replay import Replay
from fjsst.ui.pages.replay import words
from fjsst.ui.runtime.host import MAX_SECONDS_VARIABLE
from tests.browser.harness import PATIENCE_SECONDS
from tests.ui.driving import until, visit
from tests.ui.stepping import ODD_NAME, SHOPS, story

PAGE = "pages/3_Replay.py"
ENDLESS = {"sample": "flexible-20x15", "algorithm": "ts", "iterations": 10**12}


def player(app):
    return app.session_state["player"]


def recorded(app):
    assert player(app).task.done.wait(PATIENCE_SECONDS)
    return app.run()


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_the_words_agree_with_the_kernel(algorithm):
    reasons = set()
    for sample, tenure in (("teaching", 4), ("teaching", 60), ("slots-10x6", 4)):
        replay = Replay(load_sample(sample), Settings(algorithm, iterations=80, tenure=tenure))
        for step in map(replay.step, range(1, replay.result.iterations + 1)):
            for candidate in step.candidates:
                if candidate.status != "eliminated":
                    assert bool(words.barring(step, candidate)) == (candidate.status != "allowed")
            text, chosen = words.headline(step), step.chosen
            assert text.endswith(f" {step.after.makespan}.")
            assert step.ordered.instance.labels[chosen.operation] in text
            free = [c.score for c in step.candidates if c.status in ("allowed", "aspirated")]
            assert ("every candidate is tabu" in text) == (not free)
            assert ("aspiration" in text) == (chosen.status == "aspirated")
            if "lowest score" in text:
                assert chosen.score == min(free)
                assert ("a draw" in text) == (free.count(chosen.score) > 1)
            assert ("A new best" in words.detail(step)) == (step.best < step.best_before)
            reasons.add(chosen.status)
    assert reasons == {"allowed", "aspirated", "tabu"}


def test_next_improvement_visits_every_new_best_of_the_run_that_solve_makes():
    result = solve(load_sample("slots-10x6"), "ts", iterations=40)
    app = recorded(visit(PAGE, sample="slots-10x6", algorithm="ts", iterations=40))
    visited = []
    while not app.button("improvement").disabled:
        app.button("improvement").click().run()
        visited.append((player(app).iteration, player(app).step.after.makespan))
        assert story(app)[1].startswith("A new best")
    assert visited
    assert visited == [(p.iteration, p.makespan) for p in result.history if p.iteration > 1]


def test_jumps_stay_inside_the_run_and_new_settings_start_it_again():
    app = recorded(visit(PAGE, iterations=30, iteration=500))
    assert story(app)[0].startswith("Iteration 30:")
    assert app.button("next").disabled
    app.number_input("go_to").set_value(-4).run()
    assert story(app)[0].startswith("Iteration 1:")
    app.button("next").click().run()
    assert app.query_params["iteration"] in ("2", ["2"])
    recorded(app.number_input("settings_tenure").set_value(9).run())
    assert (player(app).replay.result.settings.tenure, player(app).iteration) == (9, 1)


def test_a_stopped_search_is_replayed_as_far_as_it_got():
    app = visit(PAGE, **ENDLESS)
    task = player(app).task
    until(lambda: task.progress and task.progress.iterations)
    recorded(app.button("stop_recording").click().run())
    app.number_input("go_to").set_value(10**12).run()
    assert story(app)[0].startswith(f"Iteration {player(app).last:,}:")
    assert player(app).step.best == player(app).replay.result.makespan


@pytest.mark.parametrize("action", ["another search", "another instance"])
def test_the_search_ends_when_its_visitor_moves_on(action):
    app = visit(PAGE, **ENDLESS)
    task = player(app).task
    app.switch_page("pages/1_Instance.py").run()
    assert not task.stop.is_set()
    if action == "another instance":
        app.selectbox("sample").set_value("tiny").run()
    else:
        app.session_state["workspace"].settings = Settings("insa")
        app.switch_page("app.py").run().button("run").click().run()
    assert task.done.wait(PATIENCE_SECONDS)


def test_the_hosts_cap_ends_the_search(monkeypatch):
    monkeypatch.setenv(MAX_SECONDS_VARIABLE, "0.1")
    assert player(recorded(visit(PAGE, **ENDLESS))).replay.result.stop_reason == "time"


def test_a_limit_of_no_iterations_is_explained():
    assert "ended before its first move" in story(recorded(visit(PAGE, iterations=0)))[0]


@pytest.mark.parametrize("shop", SHOPS)
def test_any_instance_can_be_replayed(shop):
    app, instance = visit(PAGE, iterations=3), SHOPS[shop]()
    app.session_state["workspace"].load(instance)
    headline, _ = story(recorded(app.run()))
    if solve(instance, "insa").optimal:
        assert "already meets the lower bound" in headline
        return
    assert (ODD_NAME in headline) == shop.startswith("odd")
    for stage in ("before", "after"):
        assert story(app.button_group("stage").set_value(stage).run())[0] == headline
    narrowed = any("narrowed" in toggle.label and toggle.value for toggle in app.toggle)
    assert narrowed == (instance.n_operations > 2000)
