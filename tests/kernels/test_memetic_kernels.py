import pytest

from fjsst import Schedule, Settings, validate
from fjsst.kernels.anneal import AnnealingParams, anneal
from fjsst.kernels.arrays import new_solution
from fjsst.kernels.crossover import cross_by_cut, cross_by_jobs
from fjsst.kernels.dispatch import DispatchRule, dispatch
from fjsst.solvers.encoding import graph_of, schedule_in, solution_of
from tests.kernels.searches import assert_agrees_with_reference, started
from tests.reference import random_instance, random_schedule


def feasible_schedule(instance, shop, solution):
    schedule = schedule_in(instance, graph_of(shop, solution))
    validate(schedule)
    assert schedule == Schedule.from_sequences(instance, schedule.sequences)
    return schedule


@pytest.mark.parametrize("seed", range(60))
def test_annealing_keeps_times_right_across_windows(seed):
    instance = random_instance(seed, jobs=9, machines=4, steps=5)
    tabu = started(instance, Settings("ts"), seed)
    params = AnnealingParams([0.1, 3.0, 100.0][seed % 3], 1.0, 1.0, [1, 4, 9, 400][seed % 4])
    for sweeps in (1, 1, 20):
        anneal(tabu.shop, tabu.graph, tabu.search, tabu.scratch, sweeps, params)
        assert_agrees_with_reference(instance, tabu)
    tabu.advance(20)
    assert_agrees_with_reference(instance, tabu)


@pytest.mark.parametrize("seed", range(40))
def test_children_are_feasible_and_take_their_machines_from_a_parent(seed):
    instance = random_instance(seed, jobs=7)
    tabu = started(instance, Settings("ts", seed=seed))
    shop, scratch, n = tabu.shop, tabu.graph.stack, instance.n_operations
    mother, father = (solution_of(random_schedule(instance, k)) for k in (1, 2))
    children = [new_solution(shop) for _ in range(3)]
    cross_by_jobs(shop, mother, father, tabu.search.rng, scratch, children[0])
    cross_by_cut(mother, father, 0, n // 2, scratch, children[1])
    cross_by_cut(mother, father, n // 2, n, scratch, children[2])
    for child in children:
        machines = feasible_schedule(instance, shop, child).machine_of
        assert ((machines == mother.machine) | (machines == father.machine)).all()


@pytest.mark.parametrize("seed", range(40))
def test_dispatching_gives_a_feasible_schedule(seed):
    instance = random_instance(seed, jobs=7)
    tabu = started(instance, Settings("ts", seed=seed))
    solution, rule = new_solution(tabu.shop), DispatchRule(1 + seed % 5, 1.0, 0.1)
    dispatch(tabu.shop, tabu.graph, tabu.search.rng, rule, tabu.search.halt, solution)
    feasible_schedule(instance, tabu.shop, solution)
    assert sorted(solution.order) == list(range(instance.n_operations))
