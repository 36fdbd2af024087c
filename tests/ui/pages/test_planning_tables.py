from datetime import datetime, time

import pandas as pd
import pytest

from fjsst.io import load_sample
from fjsst.model import InputError
from fjsst.ui.pages.instance import planning_tables, setup_tables, shop_tables
from tests.planning import random_replanned

WEEK = load_sample("week")
JOBS = range(WEEK.n_jobs)
TABLES = {
    "shifts": (planning_tables.shifts_table, planning_tables.with_shifts),
    "downtime": (planning_tables.downtime_table, planning_tables.with_downtime),
    "transport": (planning_tables.transport_table, planning_tables.with_transport),
    "jobs": (shop_tables.jobs_table, shop_tables.with_jobs),
    "operations": (
        lambda shop: shop_tables.operations_table(shop, JOBS),
        lambda shop, table: shop_tables.with_operations(shop, table, JOBS),
    ),
}


def edited(name, rows, column, value):
    to_table, from_table = TABLES[name]
    table = to_table(WEEK)
    table.loc[rows, column] = value
    return from_table(WEEK, table)


def test_untouched_tables_change_nothing():
    for shop in (WEEK, *(random_replanned(seed).instance for seed in range(20))):
        for name in ("shifts", "downtime", "transport"):
            to_table, from_table = TABLES[name]
            assert from_table(shop, to_table(shop)) == shop


def test_each_planning_datum_can_be_edited():
    assert edited("shifts", 0, "Sat", True).shifts[0].days == tuple(range(6))
    assert edited("shifts", 0, "From", "7").shifts[0].start == time(7)
    assert edited("downtime", 0, "To", pd.Timestamp(2027, 3, 4, 6)).downtime[0].end == 4320
    assert edited("transport", 0, "1", 2.5).transport[0, 1] == 2.5
    assert edited("jobs", 0, "Weight", 0).jobs[0].weight == 0
    assert edited("operations", 0, "Setup", 7).operations[0].setups == {0: 7}
    assert edited("operations", 2, "Wait", 9).operations[1].wait == 9
    assert edited("operations", 2, "Locked", True).operations[1].locked == 2
    assert "Press brake" in planning_tables.machine_choices(WEEK)


def test_a_ticked_change_is_forbidden_until_it_is_unticked():
    shop, part = load_sample("tiny"), (0, range(3), range(3))
    table = setup_tables.forbidden_table(shop, *part)
    ticked = table.copy()
    ticked.loc[0, "2"] = True
    strict = setup_tables.with_forbidden(shop, ticked, *part)
    assert strict.setups.forbidden.nonzero() == ([0], [0], [2])
    assert setup_tables.with_forbidden(strict, table, *part).setups.forbidden is None


@pytest.mark.parametrize(
    ("edit", "refusal"),
    [
        (("shifts", 1, "To", "25:00"), "Row 2.*not at '25:00'"),
        (("shifts", 1, "To", None), "Row 2.*still needs: to"),
        (("shifts", 0, ["Mon", "Tue", "Wed", "Thu", "Fri"], False), "Laser, which never works"),
        (("downtime", 0, "To", datetime(2027, 3, 2)), "Row 1.*ends before it starts"),
        (("transport", 0, "1", -1), "from Laser to Press brake 1"),
        (("jobs", 0, "Weight", -1), "weight of job 4101"),
        (("operations", 0, "Wait", -1), "Row 1.*wait of step 1"),
        (("operations", [1, 2], "Wait", [1, 2]), "Row 3.*Make them agree"),
        (("operations", [1, 2], "Locked", True), "Row 3.*Untick one"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(edit, refusal):
    with pytest.raises(InputError, match=refusal):
        edited(*edit)
