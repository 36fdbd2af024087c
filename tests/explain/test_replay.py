from dataclasses import replace

import numpy as np
import pytest

from fjsst import InputError, Settings, load_sample
from fjsst.explain import replay as replay_module
from fjsst.explain.replay import Replay
from fjsst.solvers import run

SHOP = load_sample("slots-10x6")


@pytest.mark.parametrize(
    "settings",
    [
        Settings("ts", iterations=150, seed=3),
        Settings("ts2opt", iterations=150, seed=3),
        Settings("ts2opt", iterations=150, block_order="exact"),
    ],
)
def test_recording_changes_no_result(settings):
    plain, replay = run(SHOP, settings), Replay(SHOP, settings)
    steps = [replay.step(iteration) for iteration in range(1, 151)]
    assert steps[0].before == run(SHOP, Settings("insa")).schedule
    # Each `before` comes from an unrecorded run, and each `after` from a recorded iteration.
    assert [step.after for step in steps[:-1]] == [step.before for step in steps[1:]]
    seen = [schedule for step in steps for schedule in (step.ordered, step.after)]
    assert (
        min(seen, key=lambda schedule: schedule.makespan)
        == plain.schedule
        == replay.result.schedule
    )
    assert sum(step.scored for step in steps) == plain.counts.scored
    assert sum(step.eliminated for step in steps) == plain.counts.eliminated
    assert replay.makespans(1, 150) == [(step.iteration, step.after.makespan) for step in steps]


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_steps_in_a_row_are_those_reached_one_by_one_with_the_best_candidates(algorithm):
    def scores(step, status):
        return sorted(c.score or 0 for c in step.candidates if c.status == status)

    replay = Replay(SHOP, Settings(algorithm, iterations=60))
    steps = list(replay.steps(20, most=3))
    assert [step.iteration for step in steps] == list(range(20, 61))
    for step in steps:
        whole = replay.step(step.iteration)
        assert replace(step, candidates=()) == replace(whole, candidates=())
        assert step.chosen in step.candidates
        assert len(step.candidates) <= 4 * 3 + 1
        for status in ("allowed", "tabu", "aspirated", "eliminated"):
            assert scores(step, status)[:3] == scores(whole, status)[:3]


def test_memory_is_bounded_and_any_iteration_can_be_reached(monkeypatch):
    monkeypatch.setattr(replay_module, "CHECKPOINT_BYTES", 100_000)
    replay = Replay(SHOP, Settings("ts", iterations=1_000_000))
    assert replay.checkpoint_bytes <= 100_000
    last = replay.result.history[-1]
    assert replay.step(last.iteration).after == replay.result.schedule
    assert replay.step(1_000_000).best == last.makespan
    with pytest.raises(InputError, match="1 to 1,000,000"):
        replay.step(1_000_001)


def test_only_tabu_searches_are_replayed():
    with pytest.raises(InputError, match="Only TS"):
        Replay(SHOP, Settings("memetic"))


def test_a_search_that_may_pass_through_forbidden_changes_is_not_replayed():
    forbidden = np.zeros(SHOP.setups.between.shape, dtype=bool)
    forbidden[..., 0, 1] = True
    with pytest.raises(InputError, match="forbidden changes"):
        Replay(SHOP.replace(setups=SHOP.setups.replace(forbidden=forbidden)), Settings("ts"))
