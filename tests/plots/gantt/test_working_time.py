from fjsst import Downtime, Instance, Job, Operation, Schedule, freeze, gantt
from fjsst.io import load_sample
from fjsst.model import carry_over

SHOP = Instance(
    [
        Job([Operation({0: 4}, wait=3), Operation({1: 2})], "A"),
        Job([Operation({0: 2, 1: 2}, locked=0)], "B"),
    ],
    ["Saw", "Mill"],
    downtime=[Downtime(1, 3, "Saw"), Downtime(2, 4, "Mill")],
    transport=[[0, 1], [1, 0]],
)
PLAN = Schedule.from_sequences(SHOP, [[0, 2], [1]])


def traces(schedule, **options):
    return {trace.name: trace for trace in gantt(schedule, **options).data}


def boxes(trace):
    return [
        (at, at + length, y) for at, length, y in zip(trace.base, trace.x, trace.y, strict=True)
    ]


def test_every_rule_is_drawn_where_it_holds():
    drawn = traces(carry_over(PLAN, freeze(SHOP, PLAN, 5)))
    assert boxes(drawn["Off"]) == boxes(drawn["Down"]) == [(1, 3, 0), (2, 4, 1)]
    assert boxes(drawn["pauses"]) == [(1, 3, 0)]
    assert boxes(drawn["Frozen"]) == [(0, 6, 0)]
    assert drawn["Wait"].x[:3] == (6, 6, 9)
    assert (drawn["Transport"].x, drawn["Locked"].x, drawn["Now"].x) == ((10,), (6,), (5, 5))


def test_by_job_only_the_time_in_which_all_machines_are_off_is_shaded():
    assert boxes(traces(PLAN, by="job")["Off"]) == [(2, 3, 0), (2, 3, 1)]


def test_the_papers_shop_has_none_of_it():
    drawn = traces(carry_over([], load_sample("tiny")))
    assert not drawn.keys() & {"Off", "Down", "pauses", "Frozen", "Wait", "Locked", "Now"}
