import json

import pytest

from fjsst import Settings, load_sample, solve
from fjsst.explain.replay import Replay
from fjsst.ui.pages.replay import film, words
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


def sent(app):
    """What the page hands to the film."""
    assert not app.exception
    parts = [json.loads(element.proto.json or "{}") for element in app.get("bidi_component")]
    (chart,) = [json.loads(part["gantt"]) for part in parts if part and "gantt" in part]
    return chart["features"][film.FEATURE]


def tell(app, kind, **event):
    place = {"run": player(app).id, "iteration": 1, "stage": "choice"}
    player(app).hear({"type": kind} | place | event)
    return sent(app.run())


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_the_words_agree_with_the_kernel(algorithm):
    reasons = set()
    for sample, tenure in (("teaching", 4), ("teaching", 60), ("slots-10x6", 4)):
        replay = Replay(load_sample(sample), Settings(algorithm, iterations=80, tenure=tenure))
        for step in replay.steps(1):
            for candidate in step.candidates:
                if candidate.status != "eliminated":
                    assert bool(words.barring(step, candidate)) == (candidate.status != "allowed")
            captions, chosen = words.captions(step), step.chosen
            text = captions["choice"][0]
            assert captions["after"][0].endswith(f" {step.after.makespan}.")
            assert ("saves" in captions["ordering"][0]) == (step.ordered != step.before)
            aspirated = any(c.status == "aspirated" for c in step.candidates)
            assert ("An aspirated move is tabu" in captions["candidates"][1]) == aspirated
            assert step.ordered.instance.labels[chosen.operation] in text
            free = [c.score for c in step.candidates if c.status in ("allowed", "aspirated")]
            assert ("every candidate is tabu" in text) == (not free)
            assert ("aspiration" in text) == (chosen.status == "aspirated")
            if "lowest score" in text:
                assert chosen.score == min(free)
                assert ("a draw" in text) == (free.count(chosen.score) > 1)
            assert ("A new best" in captions["after"][1]) == (step.best < step.best_before)
            reasons.add(chosen.status)
    assert reasons == {"allowed", "aspirated", "tabu"}


def test_the_film_is_of_the_run_that_solve_makes():
    result = solve(load_sample("slots-10x6"), "ts", iterations=40)
    run = sent(recorded(visit(PAGE, sample="slots-10x6", algorithm="ts", iterations=40)))["run"]
    assert run["improvements"] == [[p.iteration, p.makespan] for p in result.history]
    assert (run["last"], run["ordersBlocks"]) == (40, False)


def test_positions_stay_inside_the_run_and_new_settings_start_it_again():
    app = recorded(visit(PAGE, iterations=30, iteration=500, stage="after"))
    assert sent(app)["position"] == {"iteration": 30, "stage": "after"}
    stretch = tell(app, "stretch", iteration=2, first=30, count=5, whole=False)["stretch"]
    assert [step["iteration"] for step in stretch["steps"]] == [30]
    assert app.query_params["iteration"] in ("2", ["2"])
    earlier = player(app).id
    recorded(app.number_input("settings_tenure").set_value(9).run())
    assert player(app).replay.result.settings.tenure == 9
    assert tell(app, "position", run=earlier, iteration=9)["position"]["iteration"] == 1


def test_a_stopped_search_is_replayed_as_far_as_it_got():
    app = visit(PAGE, **ENDLESS)
    task = player(app).task
    until(lambda: task.progress and task.progress.iterations)
    recorded(app.button("stop_recording").click().run())
    assert tell(app, "position", iteration=10**12)["position"]["iteration"] == player(app).last
    assert player(app).step.best == player(app).replay.result.makespan


def test_planning_rules_and_another_objective_are_left_out_only_when_the_visitor_agrees():
    app = visit(PAGE, sample="week", algorithm="memetic", objective="tardiness", iterations=5)
    assert "would leave out this instance" in app.info[0].value.replace("\\", "")
    app.button("open_plain_copy").click().run()
    assert "leave out your objective: " in app.info[0].value
    assert "player" not in app.session_state
    recorded(app.button("waive_objective").click().run())
    assert player(app).replay.result.settings.objective == ("makespan",)
    assert not player(app).instance.planning_features
    assert app.session_state["workspace"].settings.objective == ("tardiness",)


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
    recorded(app.run())
    if solve(instance, "insa").optimal:
        assert "already meets the lower bound" in story(app)[0]
        return
    (step,) = sent(app)["stretch"]["steps"]
    assert (ODD_NAME in step["captions"]["choice"][0]) == shop.startswith("odd")
    assert sent(app)["run"]["follows"] == (instance.n_operations > 2000)
