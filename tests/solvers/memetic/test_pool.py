import numpy as np

from fjsst.solvers.memetic.pool import Individual, Pool


def individual(cost, letters):
    """Each letter is an operation's place. The letters also stand in for its solution."""
    return Individual((cost,), letters, np.frombuffer(letters.encode(), np.uint8).astype(np.uint32))


def after_admitting(child=None, spent=0.0):
    pool = Pool(3, 10)
    for cost, letter in ((10, "a"), (20, "b"), (30, "c")):
        pool.admit(individual(cost, letter * 10), 0.0)
    if child:
        pool.admit(child, spent)
    return pool


def costs(pool):
    return sorted(each.cost[0] for each in pool.individuals)


def test_a_distant_child_replaces_the_worst_unless_it_is_worse_still():
    assert costs(after_admitting(individual(25, "d" * 10))) == [10, 20, 25]
    assert costs(after_admitting(individual(31, "d" * 10))) == [10, 20, 30]


def test_a_near_copy_competes_only_with_what_it_copies():
    assert costs(after_admitting(individual(15, "aaaaaaaaad"))) == [10, 20, 30]
    assert costs(after_admitting(individual(5, "aaaaaaaaad"))) == [5, 20, 30]


def test_near_copies_are_let_in_as_the_budget_runs_out_but_exact_ones_never():
    assert costs(after_admitting(individual(15, "aaaaaaaaad"), spent=1.0)) == [10, 15, 20]
    assert costs(after_admitting(individual(10, "a" * 10), spent=1.0)) == [10, 20, 30]


def test_parents_differ_and_any_two_can_meet():
    pool, rng = after_admitting(), np.random.default_rng(0)
    pairs = {mother[0] + father[0] for mother, father in (pool.parents(rng) for _ in range(100))}
    assert pairs == {"ab", "ac", "ba", "bc", "ca", "cb"}
