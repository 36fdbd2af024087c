from collections import Counter

import pytest

from fjsst import Settings, load_sample, solve
from fjsst.explain.editing import order_block, places
from fjsst.explain.replay import Replay
from fjsst.plots import bar_box, gantt
from fjsst.plots.overlays.changes import draw_reorderings
from fjsst.plots.overlays.moves import draw_moves
from fjsst.plots.overlays.places import gap_box, is_present, place_key


@pytest.fixture(scope="module")
def replay():
    return Replay(load_sample("long-setups-20x5"), Settings("ts2opt", iterations=60))


def named(figure):
    return {trace.name: trace for trace in figure.data}


def test_each_arrow_leads_from_its_operation_to_its_gap(replay):
    seen = set()
    for step in map(replay.step, range(1, 61, 10)):
        figure, schedule = gantt(step.ordered), step.ordered
        assert draw_moves(figure, schedule, step.candidates, step.chosen, most=9999) == len(
            step.candidates
        )
        traces = named(figure)
        for candidate in step.candidates:
            name = "Chosen" if candidate == step.chosen else candidate.status.capitalize()
            at = traces[f"{name} handles"].customdata.index(place_key(candidate))
            stride = traces[name].x.index(None) + 1
            first, last = at * stride, (at + 1) * stride - 2
            source, target = bar_box(schedule, candidate.operation), gap_box(schedule, candidate)
            x, y = traces[name].x, traces[name].y
            assert (x[first], x[last]) == pytest.approx((source.middle, target.middle))
            assert (round(y[first]), round(y[last])) == (source.lane, candidate.machine)
            seen.add(name)
    assert {"Chosen", "Allowed", "Tabu", "Eliminated"} <= seen


def test_arrows_are_capped_for_each_status_but_the_chosen_one_is_always_drawn(replay):
    step = replay.step(30)
    others = Counter(c.status for c in step.candidates if c != step.chosen)
    drawn = draw_moves(gantt(step.ordered), step.ordered, step.candidates, step.chosen, most=2)
    assert drawn == 1 + sum(min(count, 2) for count in others.values())


@pytest.mark.parametrize("sample", ["teaching", "flexible-20x15"])
def test_every_place_lies_in_its_gap(sample):
    schedule = solve(load_sample(sample), "insa").schedule
    for operation in schedule.critical_path[:4]:
        for place in places(schedule, operation):
            time, sequence = gap_box(schedule, place).start, schedule.sequences[place.machine]
            passed = [None, *(v for v in sequence if bar_box(schedule, v).middle < time)]
            assert passed[-1] == place.predecessor or is_present(schedule, place)


def test_a_reordering_is_framed_inside_its_interior():
    schedule = solve(load_sample("teaching"), "insa").schedule
    block, ordered, attempts = next(
        (block, *outcome)
        for block in schedule.blocks
        if (outcome := order_block(schedule, block))[0] != schedule
    )
    figure = gantt(ordered)
    draw_reorderings(figure, ordered, attempts, "Reordered")
    frame = named(figure)["Reordered"]
    assert frame.y == (block.machine,)
    assert bar_box(ordered, block.first).end <= frame.base[0]
    assert frame.base[0] + frame.x[0] <= bar_box(ordered, block.last).start
