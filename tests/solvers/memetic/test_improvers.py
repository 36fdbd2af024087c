import random
from itertools import permutations

import numpy as np
import pytest

import fjsst
from fjsst import Instance, Job, Operation, Schedule, Settings, Setups
from fjsst.kernels.state import SCORE_UNIT
from fjsst.solvers.encoding import graph_of, schedule_in, sequences_in
from fjsst.solvers.memetic.improvers import IMPROVERS, methods_for
from tests.kernels.searches import assert_agrees_with_reference, started
from tests.reference import optimum, random_instance


def flow_shop(seed, jobs, stages, releases=0, families=None, forbidding=False):
    """With own setups, initial setups and teardowns, and a table for each machine."""
    rng = random.Random(seed)
    route, names = rng.sample(range(stages), stages), [f"f{k}" for k in range(families or jobs)]

    def job(index):
        family = names[index % len(names)]
        steps = [
            Operation({m: rng.randint(0, 20)}, family=family, setups={m: rng.choice([0, 0, 4])})
            for m in route
        ]
        return Job(steps, release=rng.randint(0, releases))

    def table(count, values):
        return [[rng.choice(values) for _ in names] for _ in range(count)]

    times = [0, 0, *range(30)]
    setups = Setups(
        [table(len(names), times) for _ in route],
        by="family",
        families=names,
        initial=table(stages, times),
        teardown=table(stages, times),
        forbidden=table(len(names), [False] * 6 + [True]) if forbidding else None,
    )
    return Instance([job(index) for index in range(jobs)], stages, setups)


def best_of_orders(instance, orders):
    """The least makespan, among these job orders that make no forbidden change."""
    makespans = []
    for order in orders:
        operations = [v for job in order for v in range(*instance.job_start[job : job + 2])]
        machines = range(instance.n_machines)
        sequences = [[v for v in operations if instance.option_machine[v] == m] for m in machines]
        schedule = Schedule.from_sequences(instance, sequences)
        if not fjsst.violations(schedule):
            makespans.append(schedule.makespan_ticks)
    return min(makespans)


def improved(instance, method, seed, chunks, from_scratch=False):
    tabu = started(instance, Settings("ts", seed=seed), seed)
    improver = IMPROVERS[method](tabu, 10**6)
    improver.begin(np.random.default_rng(seed), from_scratch)
    for iterations in chunks:
        improver.advance(iterations)
        best = schedule_in(instance, graph_of(tabu.shop, tabu.search.best))
        assert best.makespan_ticks == tabu.best_makespan
    return tabu, best


def without_setups(seed, **size):
    return random_instance(seed, **size).replace(setups=None)


def test_the_shape_chooses_the_methods():
    one_route = [Job([Operation({1: 2}), Operation({0: 3})])] * 2
    other_route = Job([Operation({0: 2}), Operation({1: 3})])
    returning = [Job([Operation({0: 2}), Operation({0: 3})])] * 2
    anywhere = [Job([Operation({0: 10, 1: 15, 2: 20})])]
    nearly_alike = [Job([Operation({0: 20, 1: 21, 2: 22})])]
    for instance, methods in [
        (flow_shop(0, 5, 1), ("tour",)),
        (flow_shop(0, 5, 1, families=3), ("tour", "pruned tabu")),
        (flow_shop(0, 5, 1, families=2), ("pruned tabu",)),
        (flow_shop(0, 5, 1, releases=9), ("job order", "pruned tabu")),
        (Instance(one_route, 2), ("job order", "block tabu")),
        (Instance([*one_route, other_route], 2), ("block tabu",)),
        (Instance(returning, 1), ("block tabu",)),
        (Instance(anywhere, 3), ("pruned tabu",)),
        (Instance(nearly_alike, 3), ("block tabu",)),
    ]:
        assert methods_for(instance) == methods


@pytest.mark.parametrize(("families", "tenures"), [(None, range(1, 5)), (3, range(4, 17))])
def test_tenures_are_longer_where_batches_form(families, tenures):
    shop = flow_shop(0, jobs=6, stages=2, families=families)
    runs = [improved(shop, "pruned tabu", seed, [1])[0] for seed in range(80)]
    assert {int(tabu.search.params["tenure"]) for tabu in runs} == set(tenures)


@pytest.mark.parametrize("seed", range(12))
def test_the_tour_is_the_shortest(seed):
    instance = flow_shop(seed, jobs=3 + seed % 4, stages=1, forbidding=seed % 4 == 3)
    _, best = improved(instance, "tour", seed, [1, 1, 300])
    assert best.makespan_ticks == best_of_orders(instance, permutations(range(instance.n_jobs)))


@pytest.mark.parametrize("seed", range(8))
def test_the_tour_finds_the_best_order_of_whole_batches(seed):
    instance = flow_shop(seed, jobs=60, stages=1, families=4)
    orders = ([j for f in order for j in range(f, 60, 4)] for order in permutations(range(4)))
    start = started(instance, Settings("ts"), seed).makespan
    _, best = improved(instance, "tour", seed, [1, 100])
    assert best.makespan_ticks == min(best_of_orders(instance, orders), start)


@pytest.mark.parametrize("seed", range(18))
def test_iterated_greedy_finds_the_best_job_order(seed):
    jobs = 1 + seed % 5
    instance = flow_shop(seed, jobs, 1 + seed % 4, [0, 90][seed % 2], forbidding=seed % 10 == 9)
    start = started(instance, Settings("ts"), seed).makespan
    _, best = improved(instance, "job order", seed, [1] * 12 + [2000], from_scratch=seed % 3 == 0)
    assert best.makespan_ticks == min(best_of_orders(instance, permutations(range(jobs))), start)


@pytest.mark.parametrize("seed", range(40))
def test_block_tabu_keeps_the_graph_right(seed):
    instance = without_setups(seed, jobs=8, machines=4, steps=5)
    for iterations in (1, 7, 200):
        tabu, _ = improved(instance, "block tabu", seed, [iterations])
        assert_agrees_with_reference(instance, tabu)


def path_through_stretch(nodes, stretch, free, behind):
    """The longest path through operations in this order, if no other head or tail changes."""
    longest = 0
    for node in nodes[stretch]:
        free = max(free, nodes[node["job_prev"]]["end"]) + node["duration"]
        longest = max(longest, free + nodes[node["job_next"]]["remaining"])
    return max(longest, free + behind)


@pytest.mark.parametrize("seed", range(6))
def test_block_tabu_estimates_a_move_as_retiming_its_stretch_would(seed):
    rng = random.Random(seed)
    jobs = [[Operation({m: rng.randint(1, 50)}) for m in rng.sample(range(4), 4)] for _ in range(9)]
    tabu = started(Instance([Job(steps) for steps in jobs], 4), Settings("ts", tenure=1), seed)
    improver, lengths = IMPROVERS["block tabu"](tabu, 10**6), set()
    for _ in range(80):
        nodes, before = tabu.graph.nodes.copy(), np.concatenate(sequences_in(tabu.graph))
        improver.advance(1)
        after, score = np.concatenate(sequences_in(tabu.graph)), tabu.scratch.choice["score"]
        changed = np.flatnonzero(before != after)
        if score < 2**61:  # else all moves were tabu
            free = nodes[nodes[before[changed[0]]]["machine_prev"]]["end"]
            behind = nodes[nodes[before[changed[-1]]]["machine_next"]]["remaining"]
            stretch = after[changed[0] : changed[-1] + 1]
            assert score == SCORE_UNIT * path_through_stretch(nodes, stretch, free, behind)
            lengths.add(len(stretch))
    assert len(lengths) > 2


SHAPES = {
    "tour": flow_shop(1, 80, 1),
    "job order": flow_shop(1, 20, 4, releases=50),
    "block tabu": fjsst.generate(jobs=12, machines=8, flexibility=1.3, max_setup=0, min_setup=0),
}


@pytest.mark.parametrize("method", SHAPES)
def test_how_a_run_is_cut_into_calls_changes_nothing(method):
    whole, whole_best = improved(SHAPES[method], method, 1, [300])
    cut, cut_best = improved(SHAPES[method], method, 1, [1, 2, 17, 280])
    assert (whole_best, whole.search.rng[0]) == (cut_best, cut.search.rng[0])


@pytest.mark.parametrize("method", SHAPES)
def test_each_shape_is_solved_repeatably_within_its_iterations(method):
    assert methods_for(SHAPES[method])[0] == method
    first, second = (fjsst.solve(SHAPES[method], iterations=40_000, workers=3) for _ in range(2))
    assert first.schedule == second.schedule
    assert first.optimal or first.iterations == 40_000


@pytest.mark.parametrize("seed", range(12))
def test_the_search_also_finds_optima_that_split_batches_or_let_jobs_pass(seed):
    instance = flow_shop(seed, 3, 3) if seed % 2 else flow_shop(seed, 7, 1, families=3)
    result = fjsst.solve(instance, iterations=30_000, workers=1)
    assert result.schedule.makespan_ticks == optimum(instance)
