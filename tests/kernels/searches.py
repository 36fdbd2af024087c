import numpy as np

from fjsst import Schedule
from fjsst.solvers.encoding import graph_of, schedule_in, sequences_in, shop_of, solution_of
from fjsst.solvers.tabu import TabuSearch
from tests.reference import random_schedule


def started(instance, settings, seed=0):
    tabu = TabuSearch(shop_of(instance), settings)
    tabu.start(solution_of(random_schedule(instance, seed)))
    return tabu


def assert_agrees_with_reference(instance, tabu):
    expected = Schedule.from_sequences(instance, sequences_in(tabu.graph))  # raises on a cycle
    nodes = tabu.graph.nodes[: instance.n_operations]
    assert schedule_in(instance, tabu.graph) == expected
    assert np.array_equal(nodes["remaining"] - nodes["duration"], expected.analysis.tail_ticks)
    assert tabu.makespan == expected.makespan_ticks
    for following in ("job_next", "machine_next"):
        assert (nodes["rank"] < tabu.graph.nodes["rank"][nodes[following]]).all()
    best = schedule_in(instance, graph_of(tabu.shop, tabu.search.best))
    assert best.makespan_ticks == tabu.best_makespan <= expected.makespan_ticks
