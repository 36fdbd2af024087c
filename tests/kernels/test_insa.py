import pytest

from fjsst import CycleError, solve
from fjsst.solvers.construction import insertions
from tests.reference import path_through, random_instance


def lengths_of_all_places(instance, sequences, operation):
    for machine in instance.operations[operation].durations:
        for position in range(len(sequences[machine]) + 1):
            trial = [list(sequence) for sequence in sequences]
            trial[machine].insert(position, operation)
            try:
                yield path_through(instance, trial, operation)
            except CycleError:
                continue


@pytest.mark.parametrize("seed", range(80))
def test_each_insertion_takes_the_feasible_place_with_the_shortest_path(seed):
    instance = random_instance(seed)
    sequences = [[] for _ in instance.machines]
    for step in insertions(instance):
        least = min(lengths_of_all_places(instance, sequences, step.operation))
        sequences = [[v for v in order if v in step.placed] for order in step.schedule.sequences]
        assert path_through(instance, sequences, step.operation) == step.path_ticks == least
    assert step.schedule == solve(instance, "insa").schedule


@pytest.mark.parametrize("seed", range(10))
def test_the_longest_job_comes_first_and_then_falling_durations(seed):
    instance = random_instance(seed)
    least = [min(operation.durations.values()) for operation in instance.operations]
    jobs = [range(*instance.job_start[j : j + 2]) for j in range(instance.n_jobs)]
    longest = max(jobs, key=lambda job: sum(least[v] for v in job))
    order = [step.operation for step in insertions(instance)]
    assert order[: len(longest)] == list(longest)
    rest = [least[v] for v in order[len(longest) :]]
    assert rest == sorted(rest, reverse=True)
