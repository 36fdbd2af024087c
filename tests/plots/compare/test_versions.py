"""Before and after: plans of two versions of a shop."""

import pytest

import fjsst
from fjsst import InputError
from fjsst.cli import main
from fjsst.explain.shop_edits import mark_down
from fjsst.model import carry_over, freeze
from fjsst.plots.compare.charts import overlaid_convergence
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.offline_page import offline_page
from fjsst.plots.compare.views import view_charts
from tests.comparing import next_plan, plan, shop

PLANS = {"Before": plan(shop()), "After": next_plan()}


def test_operations_are_matched_by_names():
    pairing = Comparison(PLANS).pairings["After"]
    assert pairing.in_before == ["removed", "removed", "shifted", "machine"]
    assert pairing.in_after == ["added", "added", "shifted", "machine"]
    report = fjsst.compare(PLANS)
    assert report.to_frame().loc[["Added", "Removed"], "After"].tolist() == [2, 2]
    assert "After: Now ends later: Axle (by 4.5 min, now late)" in report.summary()
    assert "14.5 (+4.5, now late)" in report._repr_html_()
    lanes = report.gantt(differences=True).layout
    assert (len(lanes.yaxis.ticktext), len(lanes.yaxis2.ticktext)) == (2, 3)


def test_the_slider_tells_of_operations_whose_machine_is_gone():
    plans = PLANS | {"Before": plan(shop(machines=("Saw", "Press")))}
    (parts,) = view_charts(Comparison(plans), "slider")
    panel = parts.features["compare/slider.js"][0]["panel"]
    assert panel["schedule"]["sequences"] == [[], [2], []]
    assert panel["title"].endswith("2 operations have no lane here")


def test_a_replanned_plan_shows_what_the_breakdown_cost():
    before = plan(shop())
    after = carry_over(before, freeze(mark_down(shop(), 1, 4, 7), before, 4))
    why, *changes = fjsst.compare({"Old": before, "New": after}).summary()
    assert why.startswith("New is longer than Old by 3 min")
    assert "3 min more off time" in why
    assert changes == ["New: Now ends later: Gear (by 3 min); Axle (by 3 min)"]
    assert "From Old to New" in offline_page(Comparison({"Old": before, "New": after}))


def test_another_clock_is_refused():
    with pytest.raises(InputError, match="same unit"):
        Comparison(PLANS | {"Hours": plan(shop(time_unit="h"))})


def test_a_plan_without_its_shop_claims_nothing_about_setups(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    fjsst.write(PLANS["After"].instance, "shop.json")
    for name, schedule in PLANS.items():
        fjsst.write_schedule(schedule, f"{name}.json")
    assert main(["compare", "shop.json", "Before.json", "After.json"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "Before: makespan 10 min, setups unknown"
    assert lines[2:4] == ["After: Added: Hub", "After: Removed: Gear"]
    with pytest.warns(match="another version"):
        old = fjsst.read_schedule("Before.json", PLANS["After"].instance, any_version=True)
    figures = fjsst.compare(PLANS | {"Before": old}).to_frame()
    assert figures.loc[["Setup time (min)", "Blocks"], "Before"].isna().all()


def test_curves_and_bounds_of_different_objectives_stay_apart():
    instance = fjsst.load_sample("due-dates")
    runs = {
        name: fjsst.solve(instance, objective=name, iterations=100, workers=1)
        for name in ("makespan", "flow")
    }
    for name, title in (("makespan", "Best makespan"), ("flow", "Best flow time")):
        figure = overlaid_convergence(Comparison(runs), "iteration", name)
        assert [trace.y[-1] for trace in figure.data] == [runs[name].value, runs[name].lower_bound]
        assert figure.layout.yaxis.title.text.startswith(title)
    figures = fjsst.compare(runs).to_frame()
    assert "Moves scored" not in figures.index
    for label, name in (("Weighted tardiness", "tardiness"), ("Flow time", "flow")):
        (values,) = figures[figures.index.str.startswith(label)].to_numpy()
        assert list(values) == [run.schedule.objectives[name] for run in runs.values()]
