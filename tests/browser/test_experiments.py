import csv
import io
import re

import pytest
from playwright.sync_api import expect

from fjsst.experiments import rows_file
from tests.mirror import environment


def test_a_deep_link_offline_then_stop_reload_resume_and_download(fresh_app, tmp_path):
    app = fresh_app(env=environment(tmp_path))
    # Timed runs, so that the batch outlasts the press of Stop however fast the machine is.
    app.open("Experiments", algorithms="ts,ts2opt", seeds=600, run_iterations=0, run_ms=100)
    app.press("Download Mk01 to Mk10")
    expect(app.page.get_by_text("seems to be offline")).to_be_visible()
    expect(app.page.get_by_text("not the paper's instances")).to_be_visible()

    app.press("Run", wait=False)
    expect(app.page.get_by_text(re.compile(r"^([2-9]\d|[\d,]{3,}) of 4,804 runs"))).to_be_visible()
    app.press("Stop", wait=False)
    expect(app.page.get_by_text("The experiment is unfinished")).to_be_visible()
    app.idle().press("Download")
    before = app.download("Rows to resume from")
    rows = rows_file.loads(before).values()

    app.page.reload()
    expect(app.page.get_by_text(f"{len(rows):,} of 4,804 runs are done")).to_be_visible()
    seeds = max(row.seed for row in rows) + 2
    app.idle().fill("table_seeds", seeds).press("Resume")
    expect(
        app.page.get_by_text(f"{4 + 8 * seeds} of {4 + 8 * seeds} runs are done")
    ).to_be_visible()
    app.idle().press("Download")
    assert set(before.splitlines()) < set(app.download("Rows to resume from").splitlines())
    report = app.download("Report as Markdown").decode()
    average = app.page.get_by_role("row").filter(has_text="Average").get_by_role("cell")
    shown = " | ".join(average.all_inner_texts()[3:]).replace("\N{NO-BREAK SPACE}", " ")
    assert f"| {shown} |" in report.split("| Average")[1]


def test_the_sweep_plots_the_rows(app):
    query = {"instances": "current", "algorithms": "ts", "tenures": "0,4,64", "seeds": 2}
    app.open("Experiments", experiment="sweep", run_iterations=500, **query).press("Run")
    expect(app.plot("sweep").locator(".scatterlayer .point")).to_have_count(3)
    app.idle().press("Download")
    insa, *rows = csv.DictReader(io.StringIO(app.download("Rows as CSV").decode("utf-8-sig")))
    means = [
        sum(float(r["makespan"]) for r in rows if r["tenure"] == t) / 2 for t in ("0", "4", "64")
    ]
    drawn = app.plot("sweep").evaluate("plot => [...plot._fullData[0].y]")
    assert drawn == pytest.approx([100 * (mean / float(insa["makespan"]) - 1) for mean in means])
