"""The forward kernel's times and values, against rules applied one tick at a time."""

import random
from datetime import datetime

import numpy as np
import pytest

from fjsst import (
    CycleError,
    Instance,
    InvalidScheduleError,
    Job,
    Operation,
    Schedule,
    Settings,
    violations,
)
from fjsst.kernels.forward.arrays import DISTANCE, KEPT
from fjsst.solvers.encoding import shop_of, solution_of
from fjsst.solvers.forward import ForwardTimer, probe_moves, rules_of
from fjsst.solvers.levels import TERM_OF
from fjsst.solvers.memetic.forward_plan import forward_plan_for
from fjsst.solvers.memetic.local_search import LocalSearch
from fjsst.solvers.memetic.phase import Phase
from fjsst.solvers.memetic.task import BreedingTask
from fjsst.solvers.monitor import Monitor
from tests.planning import random_replanned, tick_by_tick
from tests.reference import random_instance, random_schedule


def case(seed):
    """Long enough for several snapshots. Every third has the paper's timing."""
    if seed % 3:
        return random_replanned(seed, jobs=8, steps=5)
    shop = random_instance(seed, jobs=8, steps=5)
    return random_schedule(shop.replace(time_unit="h", start_date=datetime(2027, 3, 1)), seed)


def assert_holds_a_true_schedule(instance, timer):
    schedule = timer.schedule(instance)
    starts, ends, makespan = tick_by_tick(instance, schedule.sequences)
    assert (schedule.start_ticks.tolist(), schedule.end_ticks.tolist()) == (starts, ends)
    assert not violations(schedule)
    values = {name: timer.timeline.values[KEPT, term] for name, term in TERM_OF.items()}
    assert values == schedule.objective_ticks | {"makespan": makespan}


@pytest.mark.parametrize("method", ["anneal", "search_tabu"])
@pytest.mark.parametrize("seed", range(40))
def test_times_and_values_hold_after_any_run_of_moves(seed, method):
    start = case(seed)
    settings = Settings(iterations=100, objective=["flow", "makespan"][seed % 2])
    monitor = Monitor(start.instance, settings)
    phase = Phase(monitor, monitor.levels.first, settings.limits)
    search = LocalSearch(phase, forward_plan_for(phase))
    for iterations in (0, 1, 100):
        search.begin(BreedingTask(0, iterations), np.random.default_rng(seed))
        search.start(solution_of(start))
        getattr(search, method)(focus=1)
        assert_holds_a_true_schedule(start.instance, search.timer)
    assert search.timer.load(search.walk.best).tolist() == search.walk.best_values.tolist()


@pytest.mark.parametrize("seed", range(40))
def test_a_probed_move_has_its_true_values_or_is_impossible(seed):
    schedule, rng = case(seed), random.Random(seed)
    instance, moves = schedule.instance, []
    for v in rng.choices(range(instance.n_operations), k=25):
        machine = rng.randrange(instance.n_machines)
        moves.append((v, machine, rng.choice([-1, *set(schedule.sequences[machine]) - {v}])))
    probed = probe_moves(schedule, *zip(*moves, strict=True))
    for index, (v, machine, predecessor) in enumerate(moves):
        sequences = [[w for w in sequence if w != v] for sequence in schedule.sequences]
        sequences[machine].insert([-1, *sequences[machine]].index(predecessor), v)
        try:
            moved = Schedule.from_sequences(instance, sequences)
        except (CycleError, InvalidScheduleError):
            assert not probed.possible[index]
            continue
        assert probed.possible[index]
        assert {
            name: row[index] for name, row in probed.objectives.items()
        } == moved.objective_ticks
        assert probed.job_ends[index].tolist() == moved.job_end_ticks.tolist()


def test_distance_counts_overtakings_and_transfers_but_not_new_operations():
    shop = Instance([Job([Operation({0: 1, 1: 1})])] * 5, 2)
    timer = ForwardTimer(shop_of(shop), rules_of(shop, earlier=[[0, 1, 2, 3], []]))

    def distance(*sequences):
        return timer.load(solution_of(Schedule.from_sequences(shop, sequences)))[DISTANCE]

    assert distance([0, 1, 4, 2, 3], []) == 0
    assert distance([1, 0, 2, 3], [4]) == 1
    assert distance([3, 0, 1, 2], [4]) == 3
    assert distance([0, 2, 3], [1, 4]) == 2
