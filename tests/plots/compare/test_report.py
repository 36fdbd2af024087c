import math

import pytest

import fjsst


@pytest.fixture(scope="module")
def results():
    shop = fjsst.load_sample("workshop")
    return {"<b>INSA": fjsst.solve(shop, "insa"), "TS": fjsst.solve(shop, "ts", iterations=200)}


def test_the_frame_has_each_schedule_s_figures(results):
    frame = fjsst.compare(results).to_frame()
    insa, ts = results.values()
    assert frame.loc["Makespan (min)"].to_dict() == {"<b>INSA": insa.makespan, "TS": ts.makespan}
    assert frame.loc["Iterations", "TS"] == 200
    assert math.isnan(frame.loc["Iterations", "<b>INSA"])


def test_names_stay_text_in_a_notebook_and_on_the_page(results, tmp_path):
    report = fjsst.compare(results)
    report.write_html(tmp_path / "page.html")
    for html in (report._repr_html_(), (tmp_path / "page.html").read_text("utf-8")):
        assert "&lt;b&gt;INSA" in html
        assert "<b>INSA" not in html


def test_what_cannot_be_compared_is_refused(results):
    with pytest.raises(fjsst.InputError, match="by name"):
        fjsst.compare(list(results.values()))
    other = fjsst.solve(fjsst.load_sample("tiny"), "insa")
    with pytest.raises(fjsst.InputError, match="no job in common"):
        fjsst.compare(results | {"Other": other})
