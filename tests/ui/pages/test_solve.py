import pytest

from fjsst import Settings, load_sample, solve
from fjsst.ui.runtime import tasks as task_module
from fjsst.ui.runtime.host import MAX_SECONDS_VARIABLE, MAX_WORKERS_VARIABLE, ResultCache
from fjsst.ui.widgets import summary
from tests.ui.driving import settled, tasks, until, visit

ENDLESS = {"sample": "flexible-20x15", "algorithm": "ts", "iterations": 10**12}


@pytest.fixture
def runs(monkeypatch):
    """The settings of every search that really ran, starting from an empty cache."""
    seen, run = [], task_module.run

    def counted(instance, settings, **options):
        seen.append(settings)
        return run(instance, settings, **options)

    monkeypatch.setattr(task_module, "run", counted)
    monkeypatch.setattr(task_module, "RESULTS", ResultCache())
    return seen


@pytest.fixture
def searching():
    """A visitor in the middle of a search that would not end by itself."""
    app = visit(**ENDLESS)
    (task,) = tasks(app)
    until(lambda: getattr(task.progress, "iterations", 0))  # it is None again after INSA
    return app.run(), task


def workspace(app):
    return app.session_state["workspace"]


def figures(app):
    return {m.label: (m.value.replace("\\", ""), m.delta.replace("\\", "")) for m in app.metric}


def test_it_opens_on_a_solved_sample_with_true_figures():
    app = settled(visit())
    instance = load_sample("workshop")
    insa, result = solve(instance, "insa"), solve(instance, "ts2opt")
    assert workspace(app).current.schedule == result.schedule
    assert figures(app)["Makespan"] == (f"{result.makespan} min", result.quality)
    assert figures(app)["Improvement over INSA"][0] == f"{1 - result.makespan / insa.makespan:.1%}"
    assert list(app.dataframe[0].value["block"]) == [b.number for b in result.schedule.blocks]


def test_display_options_and_repeated_settings_never_solve_again(runs):
    app = settled(visit(sample="teaching"))
    app.toggle(key="layer_path").set_value(False).run()
    settled(app.button(key="run").click().run())
    settled(visit(sample="teaching"))
    assert [settings.algorithm for settings in runs] == ["insa", "ts2opt"]
    assert len(workspace(app).entries) == 2

    app.number_input(key="settings_seed").set_value(7).run()
    assert len(runs) == 2
    settled(app.button(key="run").click().run())
    assert runs[-1].seed == 7
    assert workspace(app).current.name == "TS_2OPT, seed 7"


def test_memetic_gets_its_own_default_limit_and_workers():
    app = settled(visit(sample="tiny"))
    app.selectbox(key="settings_algorithm").select("memetic").run()
    app.number_input(key="settings_workers").set_value(3).run()
    assert workspace(app).settings.limits == Settings("memetic").limits
    assert workspace(app).settings.threads == 3


def test_stop_keeps_the_best_so_far_but_not_in_the_cache(runs, searching):
    app, task = searching
    best = task.progress.makespan
    result = workspace(settled(app.button(key="stop").click().run())).current.result
    assert result.stop_reason == "stopped"
    assert result.makespan <= best
    assert task_module.RESULTS.get((result.schedule.instance, result.settings, None)) is None


def test_only_learn_swaps_in_the_teaching_example_and_says_so():
    app = settled(visit())
    for page in ("pages/4_What_if.py", "pages/3_Replay.py"):
        assert workspace(app.switch_page(page).run()).source.sample == "workshop"
    assert workspace(app.switch_page("pages/2_Learn.py").run()).source.sample == "teaching"
    assert any("have opened a smaller shop" in text.value for text in app.markdown)
    assert workspace(app.button(key="accept").click().run()).source.sample == "workshop"


def test_another_run_ends_the_first(searching):
    app, task = searching
    app.number_input(key="settings_iterations").set_value(10)
    settled(app.button(key="run").click().run())
    assert task.done.is_set()
    assert workspace(app).current.result.iterations == 10


def test_switching_instance_ends_the_search_and_lists_it_with_its_own(searching):
    app, _ = searching
    settled(app.selectbox(key="sample").select("tiny").run())
    assert {entry.schedule.instance for entry in workspace(app).entries} == {load_sample("tiny")}
    settled(app.selectbox(key="sample").select(ENDLESS["sample"]).run())
    assert workspace(app).current.result.stop_reason == "stopped"


def test_the_hosts_caps_bind_a_link(monkeypatch):
    monkeypatch.setenv(MAX_SECONDS_VARIABLE, "0.1")
    monkeypatch.setenv(MAX_WORKERS_VARIABLE, "1")
    app = settled(visit(**ENDLESS | {"algorithm": "memetic", "workers": 64}))
    result = workspace(app).current.result
    assert (result.stop_reason, result.settings.threads) == ("time", 1)


def test_random_setups_come_and_go():
    app = settled(visit(sample="tiny"))
    settled(app.checkbox(key="random_setups").check().run())
    assert workspace(app).instance != load_sample("tiny")
    assert app.query_params["setups_seed"] in ("0", ["0"])
    settled(app.checkbox(key="random_setups").uncheck().run())
    assert workspace(app).instance == load_sample("tiny")


def test_prove_it(missing):
    if not summary.cpsat_available():
        missing("OR-Tools is not installed")
    app = settled(visit(sample="teaching", algorithm="insa"))
    settled(app.button(key="prove").click().run())
    assert workspace(app).current.name == "CP-SAT"
    assert figures(app)["Makespan"][1] == "proven optimal"


def test_without_ortools_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(summary, "cpsat_available", lambda: False)
    app = settled(visit(sample="teaching", algorithm="insa"))
    assert any("pip install ortools" in text.value for text in app.markdown)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"sample": "nothing"}, "There is no sample"),
        ({"algorithm": "best"}, "algorithm must be one of"),
        ({"tenure": "many"}, "tenure must be a whole number"),
        ({"time_limit": "nan"}, "time limit must be"),
        ({"seed": "9" * 5000}, "too long"),
        ({"g_jobs": 10**9}, "more than the limit"),
        ({"sample": "tiny", "setups_seed": -1}, "seed must be"),
        ({"by": "colour"}, "by must be one of"),
    ],
)
def test_a_malformed_link_gives_a_message_and_a_working_page(query, cause):
    app = settled(visit(**query))
    assert cause in app.run().warning[0].value
    assert workspace(app).current
    assert not app.button(key="dismiss").click().run().warning
