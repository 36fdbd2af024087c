from dataclasses import replace

import pytest

import fjsst
from fjsst import Downtime, InputError, Schedule, freeze, violations
from fjsst.explain import shop_edits
from fjsst.model import carry_over, matched_sequences
from tests.planning import random_plan, random_replanned

WEEK = fjsst.load_sample("week")
TINY = fjsst.load_sample("tiny")


@pytest.mark.parametrize("seed", range(40))
def test_a_plan_outlives_every_edit(seed):
    plan = random_replanned(seed)
    shop, last = plan.instance, plan.instance.n_operations - 1
    later = plan.makespan + 1 if shop.frozen else 3
    for edited in (
        shop_edits.duplicate_job(shop, 0, due=9),
        shop_edits.cancel_job(shop, 0),
        shop_edits.mark_down(shop, 0, later, later + 6),
        shop_edits.lock_operation(shop, last, shop.eligible(last)[-1]),
        shop_edits.duplicate_machine(shop, 0),
    ):
        carried = carry_over(plan, edited)
        assert not violations(carried)
        for kept, sequence in zip(matched_sequences(plan, edited), carried.sequences, strict=True):
            assert [v for v in sequence if v in kept] == kept


def test_a_duplicate_has_the_changeovers_of_its_original():
    shop = shop_edits.duplicate_job(TINY, 1)
    assert shop.jobs[3] == replace(TINY.jobs[1], name="J2 (2)")
    assert shop.setup_ticks(0, 0, 6) == TINY.setup_ticks(0, 0, 2) > 0
    assert shop_edits.cancel_job(shop, 3) == TINY


def test_what_has_started_of_a_cancelled_order_stays():
    plan = carry_over([], WEEK)
    shop = shop_edits.cancel_job(freeze(WEEK, plan, now=100), 0)
    assert shop.jobs[0] == replace(
        WEEK.jobs[0], operations=WEEK.jobs[0].operations[:1], due=None, weight=0
    )


def test_a_breakdown_lengthens_the_operation_that_it_hits():
    plan = carry_over([], WEEK)
    again = carry_over(plan, freeze(shop_edits.mark_down(WEEK, 0, 100, 160), plan, now=100))
    assert (again.start_ticks[0], again.end_ticks[0]) == (15, plan.end_ticks[0] + 60)


def test_work_that_no_longer_fits_is_named():
    plan = carry_over([], WEEK)
    with pytest.raises(InputError, match=r"4101 Lockers\.1 Cut starts at 15, while Laser is off"):
        freeze(shop_edits.mark_down(WEEK, 0, 0, 60), plan, now=100)
    with pytest.raises(InputError, match=r"Lockers\.2 Bend has already started on Press brake 1"):
        freeze(shop_edits.lock_operation(WEEK, 1, 2), plan, now=400)


def test_a_lock_is_a_rule_until_it_is_lifted():
    locked = shop_edits.lock_operation(WEEK, 1, 2)
    plan = carry_over([], WEEK)
    (broken,) = violations(Schedule(locked, plan.sequences, plan.start_ticks, plan.end_ticks))
    assert broken.message.endswith("it is locked to Press brake 2.")
    assert shop_edits.lock_operation(locked, 1, None) == WEEK


def test_a_second_machine_has_the_shifts_and_not_the_service_of_the_first():
    shop = shop_edits.duplicate_machine(WEEK, 0)
    assert shop.working_time.weekly[-1] == WEEK.working_time.weekly[0]
    assert shop.downtime == WEEK.downtime
    assert shop.eligible(0) == (0, 7)
    assert shop.transport[7].tolist() == shop.transport[0].tolist()


def test_renamed_machines_keep_their_working_time_and_frozen_work():
    shop = freeze(WEEK, random_plan(WEEK, 0), now=2000)
    names = ["Cutter", "Press brake 1", "Bender", *WEEK.machines[3:]]
    renamed = shop_edits.with_machines(shop, names, range(7))
    assert renamed.working_time.weekly == shop.working_time.weekly
    assert renamed.downtime == (Downtime(3120, 3360, "Cutter"),)
    assert "Welding" in [shift.machine for shift in renamed.shifts]
    assert renamed.frozen_sequences == shop.frozen_sequences
