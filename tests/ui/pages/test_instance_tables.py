import pandas as pd
import pytest

from fjsst.io import add_random_setups, load_sample
from fjsst.model import InputError
from fjsst.ui.pages.instance import setup_tables, shop_tables
from tests.io.shops import random_shop
from tests.planning import random_replanned

TINY = load_sample("tiny")
ALL = range(3)


def with_row(table, **row):
    return pd.concat([table, pd.DataFrame([row])], ignore_index=True)


def test_untouched_tables_change_nothing():
    for seed in range(50):
        shop = random_shop(seed) if seed < 30 else random_replanned(seed).instance
        jobs = range(seed % shop.n_jobs, shop.n_jobs)
        assert (
            shop_tables.with_operations(shop, shop_tables.operations_table(shop, jobs), jobs)
            == shop
        )
        assert shop_tables.with_jobs(shop, shop_tables.jobs_table(shop)) == shop
        assert shop_tables.with_machines(shop, shop_tables.machines_table(shop)) == shop
        if shop.setups:
            part = (shop.n_machines - 1, *setup_tables.class_pages(shop) * 2)
            table = setup_tables.setups_table(shop, *part)
            assert setup_tables.with_setup_times(shop, table, *part) == shop


def test_forbidden_changes_outlive_edits():
    shop = TINY.replace(setups=TINY.setups.replace(forbidden=[[0, 0, 1], [0, 0, 0], [0, 0, 0]]))
    table = shop_tables.operations_table(shop, ALL)
    shop = shop_tables.with_operations(shop, table[table.Job != "J2"], ALL)
    shop = add_random_setups(setup_tables.with_sharing(shop, per_machine=True))
    assert shop.setups.forbidden.tolist() == [[[False, True], [False, False]]] * 2


def test_jobs_that_stay_keep_their_setups():
    table = shop_tables.operations_table(TINY, ALL)
    table = with_row(table[table.Job != "J2"], Job="New", Step=1, Machine="M2", Duration=2.5)
    edited = shop_tables.with_operations(TINY, table, ALL)
    assert edited.class_names == ("J1", "J3", "New")
    assert edited.setups.between.tolist() == [[[0, 3, 0], [1, 0, 0], [0, 0, 0]]]


def test_an_inserted_step_moves_no_setups():
    shop = add_random_setups(TINY, by="operation", per_machine=False)
    table = shop_tables.operations_table(shop, ALL)
    table = with_row(table, Job="J1", Step=1.5, Machine="M2", Duration=7)
    edited = shop_tables.with_operations(shop, table, ALL)
    assert edited.operations[1].durations == {1: 7}
    assert edited.setup_ticks(0, 2, 6) == shop.setup_ticks(0, 1, 5)
    assert not edited.setups.between[0, 1].any()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"Job": "J1"}, "Row 9: .* still needs: step, machine, duration"),
        ({"Job": "J1", "Step": 1, "Machine": "M1", "Duration": 1}, "listed twice"),
        ({"Job": "J1", "Step": 1, "Machine": "M2", "Duration": -1}, "is -1; .* negative"),
    ],
)
def test_a_bad_row_is_named(row, message):
    with pytest.raises(InputError, match=message):
        shop_tables.with_operations(
            TINY, with_row(shop_tables.operations_table(TINY, ALL), **row), ALL
        )


def test_machines_are_renamed_added_and_removed_with_their_setups():
    workshop = load_sample("workshop")
    table = shop_tables.machines_table(workshop).replace("Grinder", "Polisher")
    edited = shop_tables.with_machines(workshop, with_row(table.drop(2), Machine="New"))
    assert edited.machines[5:] == ("Polisher", "Wash and inspect", "New")
    assert (edited.setups.between[5] == workshop.setups.between[6]).all()
    assert not edited.setups.between[7].any()
    with pytest.raises(InputError, match="no eligible machine"):
        shop_tables.with_machines(workshop, table.drop(0))


def test_a_setup_edit_reaches_one_machine_and_one_cell():
    shop = setup_tables.with_sharing(TINY, per_machine=True)
    table = setup_tables.setups_table(shop, 1, range(1, 3), ALL)
    table.loc[0, "2"], table.loc[1, "0"], table.loc[2, "3"] = 7, 8, 9
    edited = setup_tables.with_setup_times(shop, table, 1, range(1, 3), ALL)
    arcs = [(None, 4), (2, 1), (4, None)]
    assert [[edited.setup_ticks(m, *arc) for arc in arcs] for m in (0, 1)] == [[0, 2, 0], [7, 8, 9]]
    table.loc[1, "2"] = -1
    with pytest.raises(InputError, match="from J2 to J3"):
        setup_tables.with_setup_times(shop, table, 1, range(1, 3), ALL)


def test_a_finer_kind_keeps_the_times():
    workshop = load_sample("workshop")
    by_job = setup_tables.with_kind(workshop, "job")
    assert by_job.setup_ticks(3, 2, 5) == workshop.setup_ticks(3, 2, 5) > 0
    with pytest.raises(InputError, match="need a family"):
        setup_tables.with_kind(TINY, "family")


def test_pages_cover_a_large_instance():
    large = load_sample("large-100x20")
    pages = shop_tables.job_pages(large)
    assert [job for page in pages for job in page] == list(range(100))
    assert max(len(shop_tables.operations_table(large, page)) for page in pages) <= 2_000
