from datetime import datetime

import pytest

from fjsst import Downtime, Instance, Job, Operation, Schedule, Setups, Shift, freeze
from fjsst.explain.lateness import explain_job, late_jobs, lateness_summary
from tests.planning import random_replanned

JOBS = [
    Job([Operation({0: 6})], "Flange", due=5),
    Job([Operation({0: 3}, wait=1), Operation({1: 2})], "Gear", due=12, weight=3),
]
SHOP = Instance(JOBS, ["Saw", "Mill"], Setups([[0, 1], [1, 0]]), time_unit="h")
ORDERS = [[0, 1], [2]]


def test_the_sentence_names_the_machine_the_orders_ahead_and_the_setups():
    plan = Schedule.from_sequences(SHOP, ORDERS)
    assert explain_job(plan, 1).sentence == (
        "Gear ends at 13, 1 h late. It waited 7 h on Saw behind Flange (1 h of it setups); and "
        "1 h for waits between steps. Its own work on this path takes 5 h."
    )
    assert "waited for nothing: its own work takes 6 h" in explain_job(plan, 0).sentence
    assert lateness_summary(plan) == "2 of 2 jobs are late, by 2 h in all."
    assert [job.text for job in late_jobs(plan)] == [
        "Gear: 1 h late (due 12, weight 3)",
        "Flange: 1 h late (due 5)",
    ]


@pytest.mark.parametrize(
    ("day", "pause"), [(5, "2 d 16 h over the weekend"), (3, "16 h outside working hours")]
)
def test_the_weekend_is_named_when_it_is_the_weekend(day, pause):
    start, shifts = datetime(2027, 3, day, 6), [Shift(range(5), "06:00", "14:00")]
    shop = SHOP.replace(start_date=start, shifts=shifts, downtime=[Downtime(7, 9, "Saw")])
    sentence = explain_job(Schedule.from_sequences(shop, ORDERS), 1).sentence
    assert pause in sentence
    assert "1 h while Saw was down" in sentence
    assert ("weekend" in sentence) == (day == 5)


def test_a_plan_made_again_is_explained_from_now_on():
    late_start = Schedule(SHOP, ORDERS, [9, 16, 20], [15, 19, 22])
    plan = Schedule.from_sequences(freeze(SHOP, late_start, now=4), ORDERS)
    assert "From 4 on, it waited 7 h on Saw" in explain_job(plan, 1).sentence


@pytest.mark.parametrize("seed", range(40))
def test_the_causes_add_up_to_the_end(seed):
    plan = random_replanned(seed)
    for job, end in enumerate(plan.job_end_ticks):
        assert sum(cause.ticks for cause in explain_job(plan, job).causes) == end
