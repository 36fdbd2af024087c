"""Objectives, late jobs and the trade-off on the Solve and What if pages."""

import json

import pytest

from fjsst import Instance, Job, Operation, Settings, Setups, load_sample, solve, validate
from fjsst.explain.editing import places
from fjsst.explain.lateness import explain_job, late_jobs
from fjsst.io import workspace_json
from fjsst.plots.overlays.places import is_present
from fjsst.ui.runtime.host import MAX_SECONDS_VARIABLE
from fjsst.ui.session import links, saving
from fjsst.ui.widgets import summary
from tests.browser.harness import PATIENCE_SECONDS
from tests.ui.driving import settled, visit
from tests.ui.pages.test_solve import figures, workspace
from tests.ui.pages.test_what_if import PAGE as WHAT_IF
from tests.ui.pages.test_what_if import history
from tests.ui.stepping import story

BRIEF = {"iterations": 300, "workers": 1}


def texts(elements):
    return " ".join(each.value for each in elements).replace("\\", "").replace("\u2060", "")


def keys(app):
    return {widget.key for widget in (*app.button, *app.selectbox, *app.toggle)}


def test_nothing_of_it_shows_without_due_times():
    planning = {"settings_objective", "find_trade_off", "layer_due"}
    app = settled(visit(sample="teaching"))
    assert not planning & keys(app)
    assert "Late jobs" not in figures(app)
    assert planning <= keys(settled(app.selectbox(key="sample").select("due-dates").run()))


def test_the_opening_sample_offers_no_objective_until_a_job_is_late():
    planning = {"settings_objective", "find_trade_off"}
    app = settled(visit())
    assert figures(app)["Late jobs"][0] == "0 of 12"
    assert not planning & keys(app)
    app.number_input(key="settings_iterations").set_value(1)
    settled(app.button(key="run").click().run())
    assert late_jobs(workspace(app).current.schedule)
    assert planning <= keys(app)
    assert planning <= keys(settled(visit(sample="workshop")))


def test_an_objective_picks_its_algorithm_leads_the_figures_and_is_kept():
    app = settled(visit(sample="due-dates", **BRIEF))
    assert "TS_2OPT minimises the makespan only" in texts(app.caption)
    before = workspace(app).current.schedule.objectives["tardiness"]
    app.selectbox(key="settings_objective").select("tardiness").run()
    entry = workspace(settled(app.button(key="run").click().run())).current
    assert entry.name == "Memetic, tardiness"
    assert entry.result.value < before
    label, (value, quality) = next(iter(figures(app).items()))
    assert (label, value) == ("Weighted tardiness", f"{entry.result.value} min")
    assert quality == (entry.result.quality if entry.result.lower_bound else "optimum unknown")
    assert figures(app)["Late jobs"][0] == f"{len(late_jobs(entry.schedule))} of 13"

    settings = workspace(app).settings
    assert links.settings_from(links.query_for(None, settings)) == settings
    saved = workspace_json.dumps(saving.snapshot(workspace(app)))
    assert workspace_json.from_dict(json.loads(saved)).settings == settings

    app.selectbox(key="settings_algorithm").select("ts").run()
    assert next(iter(figures(app))) == "Makespan"
    assert workspace(app).settings.objective == ("makespan",)


@pytest.mark.parametrize(
    ("query", "objective"),
    [
        ({"sample": "due-dates", "objective": "late,setup"}, ("late", "setup")),
        ({"sample": "due-dates", "objective": "flow", "algorithm": "ts"}, ("flow",)),
        ({"sample": "teaching", "objective": "tardiness"}, ("makespan",)),
        ({"sample": "week"}, ("makespan",)),
    ],
)
def test_a_link_is_solved_by_an_algorithm_that_serves_it(query, objective):
    app = settled(visit(**query, **BRIEF))
    settings = workspace(app).current.result.settings
    assert (settings.algorithm, settings.objective) == ("memetic", objective)
    assert not app.warning
    assert not app.error


def test_planning_rules_are_solved_at_once_and_the_papers_algorithm_offers_the_plain_copy():
    app = settled(visit(sample="tiny", **BRIEF))
    settled(app.selectbox(key="sample").select("week").run())
    assert workspace(app).current.schedule.instance == load_sample("week")
    assert figures(app)["Machine use"][1] == "of working time"
    assert app.selectbox(key="settings_algorithm").select("ts").run().button(key="run").disabled
    settled(app.button(key="open_plain_copy").click().run())
    assert workspace(app).entries
    assert not workspace(app).instance.planning_features


def test_where_no_schedule_is_found_it_says_why_and_offers_a_longer_search(monkeypatch):
    monkeypatch.setenv(MAX_SECONDS_VARIABLE, "0.2")
    app = settled(visit(sample="tiny", algorithm="ts", **BRIEF))
    setups = Setups([[0, 0], [0, 0]], by="job", forbidden=[[False, True], [True, False]])
    workspace(app).load(Instance([Job([Operation({0: 1})]) for _ in "AB"], 1, setups))
    settled(app.run())
    assert "no schedule without a forbidden change" in texts(app.warning)
    assert not workspace(app).entries
    app.selectbox(key="settings_algorithm").select("insa").run()
    settled(app.button(key="run").click().run())
    assert "Use the memetic search" in texts(app.warning)
    assert "Memetic found no" in texts(settled(app.button(key="accept").click().run()).warning)


def test_a_late_job_is_explained_and_a_remedy_applied_and_undone():
    app = settled(visit(sample="due-dates", algorithm="insa"))
    entry = workspace(app).current
    late = late_jobs(entry.schedule)
    listed = [button.key for button in app.button if button.key.startswith("late_job_")]
    assert listed == [f"late_job_{each.job}" for each in late[:4]]
    assert app.selectbox(key="other_late_job").options == [each.text for each in late[4:]]

    job = late[0].job
    explained = explain_job(entry.schedule, job)
    assert explained.sentence in texts(app.button(key=listed[0]).click().run().markdown)
    assert len(app.dataframe[0].value) == len(explained.analysis.blocks)
    helped = workspace(app.button(key="remedy_0").click().run()).current.schedule
    validate(helped)
    assert helped.job_end_ticks[job] < entry.schedule.job_end_ticks[job]
    assert workspace(app.button(key="undo_remedy").click().run()).entries == [entry]


def test_the_trade_off_keeps_to_the_hosts_cap_and_its_points_can_be_kept(monkeypatch):
    monkeypatch.setenv(MAX_SECONDS_VARIABLE, "0.3")
    instance = load_sample("due-dates")
    app = settled(visit(sample="due-dates", algorithm="insa"))
    for objective in ("makespan", "tardiness"):  # so that two points are there on any machine
        found = solve(instance, iterations=5_000, workers=1, objective=objective)
        workspace(app).add(objective, found.schedule)
    search = app.run().button(key="find_trade_off").click().run().session_state["trade_off_search"]
    assert search.task.done.wait(PATIENCE_SECONDS)
    points = app.run().selectbox(key="trade_off_point").options
    assert len(points) == len(search.front) > 1
    for point in points[1::-1]:
        app.selectbox(key="trade_off_point").select(point).run()
    assert workspace(app).current.schedule == search.front[0]
    app.button(key="keep_point").click().run()
    assert [entry.name for entry in workspace(app).entries][3:] == [points[0]]
    app.selectbox(key="trade_off_point").select(points[-1]).run()
    app.button(key="compare_points").click().run()
    assert workspace(app).schedule_list.compared == [points[0], points[-1]]


def test_prove_it_follows_the_objective(missing):
    if not summary.cpsat_available():
        missing("OR-Tools is not installed")
    app = settled(visit(sample="tiny", objective="flow", iterations=0, workers=1))
    workspace(app).schedule_list.shown = "INSA"
    settled(app.run().button(key="prove").click().run())
    assert workspace(app).current.name == "CP-SAT, flow time"
    assert figures(app)["Flow time"][1] == "proven optimal"


@pytest.mark.parametrize("sample", ["due-dates", "week"])
def test_what_if_lists_places_and_searches_on_by_the_objective(sample):
    app = visit(WHAT_IF, sample=sample, objective="tardiness", **BRIEF)
    start = history(app).schedule
    operation = int(start.instance.job_start[late_jobs(start)[0].job + 1]) - 1
    app.selectbox("operation").select(operation).run().button("move").click().run()
    others = [p for p in places(start, operation, objectives=True) if not is_present(start, p)]
    edited = history(app).schedule
    best = min(place.objectives["tardiness"] for place in others if place.objectives)
    assert edited.objectives["tardiness"] == best
    assert "the weighted tardiness" in story(app)[0]
    settled(app.button("continue").click().run())
    assert history(app).schedule.objectives["tardiness"] < best
    assert workspace(app).current.result.settings == Settings(objective="tardiness", **BRIEF)
