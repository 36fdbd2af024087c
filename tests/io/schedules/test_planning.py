import csv
import io
from datetime import datetime

import openpyxl
import pytest

import fjsst
from fjsst import InputError, freeze, violations
from fjsst.explain import shop_edits
from fjsst.io.loader import File
from fjsst.io.schedules import schedule_csv, schedule_workbook
from fjsst.io.schedules.reader import import_plan, import_schedule
from fjsst.io.schedules.writer import SCHEDULE_FORMATS
from fjsst.model import carry_over, placements
from tests.planning import random_replanned

WEEK = fjsst.load_sample("week")
PLAN = carry_over([], WEEK)


def saved(schedule, ending):
    return File(f"plan{ending}", SCHEDULE_FORMATS[ending].to_bytes(schedule))


@pytest.mark.parametrize("ending", SCHEDULE_FORMATS)
@pytest.mark.parametrize("seed", range(8))
def test_a_plan_is_valid_and_keeps_its_now_after_saving(seed, ending):
    plan = random_replanned(seed)
    imported = import_schedule(saved(plan, ending), plan.instance.replace(frozen=None))
    again = imported.schedule
    assert not imported.notes
    assert not violations(again)
    assert placements(again) == placements(plan)
    assert again.instance.now_ticks == plan.instance.now_ticks
    assert again.instance.frozen_sequences == plan.instance.frozen_sequences


@pytest.mark.parametrize("columns", [["start"], ["start", "duration"]])
def test_a_missing_end_follows_from_the_working_time(columns):
    text = PLAN.to_frame()[["job", "operation", "machine", *columns]].to_csv(index=False)
    assert import_schedule(File("plan.csv", text.encode()), WEEK).schedule == PLAN


@pytest.mark.parametrize("ending", SCHEDULE_FORMATS)
def test_a_plan_of_an_older_shop_is_read_by_names(ending):
    tiny = fjsst.load_sample("tiny")
    plan = carry_over([], tiny)
    # As many jobs as before, and J1 to J3 could pass for the numbers 1 to 3.
    changed = shop_edits.cancel_job(shop_edits.duplicate_job(tiny, 1, "J4"), 1)
    imported = import_plan(saved(plan, ending), changed)
    assert set(placements(imported.schedule)) == set(placements(plan))
    assert "another version" in imported.notes[0]
    assert import_plan(saved(plan, ending), tiny).schedule == plan


def test_a_plan_on_another_clock_is_refused():
    with pytest.raises(InputError, match="counts from 2027-03-01 06:00"):
        import_plan(saved(PLAN, ".json"), WEEK.replace(start_date=datetime(2027, 3, 8)))


def test_csv_has_clock_times_and_each_jobs_lateness_once():
    rows = list(csv.DictReader(schedule_csv.dumps(PLAN).splitlines()))
    assert (rows[0]["clock in"], rows[0]["due"]) == ("2027-03-01 06:15:00", "4920")
    lateness = [float(row["lateness"]) for row in rows if row["lateness"]]
    assert len(lateness) == WEEK.n_jobs
    assert sum(max(late, 0) for late in lateness) == PLAN.tardiness_ticks.sum() > 0


def test_a_work_list_goes_by_the_clock_and_prints_on_its_own_page():
    plan = carry_over(PLAN, freeze(WEEK, PLAN, datetime(2027, 3, 2, 10)))
    book = openpyxl.load_workbook(io.BytesIO(schedule_workbook.dumps(plan)))
    sheet = book["Paint line"]
    first = dict(zip(*list(sheet.values)[:2], strict=True))
    assert (first["Job"], first["Due by"]) == ("4101 Lockers", datetime(2027, 3, 4, 16))
    assert first["Clock in"] == datetime(2027, 3, 2, 8)
    assert "Start (min)" not in first
    assert "Work list: Paint line" in sheet.oddHeader.left.text
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert ("Format version", 2) in book["About"].values
