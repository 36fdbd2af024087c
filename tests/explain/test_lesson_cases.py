from itertools import permutations

import pytest

import fjsst
from fjsst import CycleError, Instance, Job, Operation, Settings
from fjsst.explain.editing import moved, order_block, places, reordered, setups_along
from fjsst.explain.lessons.examples import first_clear, lengthened, neighbourhood, random_schedule
from fjsst.explain.lessons.exercises import exercise, keeps_path
from fjsst.explain.lessons.interiors import every_order, find_run
from fjsst.explain.lessons.tenures import Course, course
from fjsst.io import load_sample
from fjsst.model import validate
from tests.reference import random_instance

CASES = ("exchanges", "block", "unordered", "worse", "cycle", "missed")


def insa(instance):
    return fjsst.solve(instance, "insa").schedule


def makespans_by_brute_force(run):
    block, found = run.block, {}
    for interior in permutations(block.interior):
        order = (block.first, *interior, block.last)
        try:
            found[order] = reordered(run.schedule, order).makespan
        except CycleError:
            found[order] = None
    return found


def check_case(run, case):
    validate(run.schedule)
    assert not run.analysis.slack_ticks[list(run.path)].any()
    truth, orders, now = makespans_by_brute_force(run), every_order(run), run.schedule.makespan
    feasible = {order: makespan for order, makespan in truth.items() if makespan is not None}
    assert {o.operations: o.makespan for o in orders if o.makespan is not None} == feasible
    assert all(o.makespan >= o.path_length for o in orders if o.makespan is not None)
    assert run.shortest in orders
    assert run.shortest.setups == orders[0].setups
    shortest = truth[run.shortest.operations]
    if case == "block":
        assert min(feasible.values()) == now
        assert len(feasible) > 1
        return
    assert run.shortest.setups < run.present.setups
    if case == "exchanges":
        assert order_block(run.schedule, run.block)[0].makespan < now
    elif case == "cycle":
        assert shortest is None
    else:
        assert shortest > now if case == "worse" else shortest < now
    if case == "missed":
        assert order_block(run.schedule, run.block)[1] == []


@pytest.mark.parametrize("case", CASES)
def test_the_teaching_sample_has_every_case(case):
    check_case(find_run(insa(load_sample("teaching")), case), case)


def test_cases_found_in_any_corner_of_the_model_are_real(monkeypatch):
    monkeypatch.setattr("fjsst.explain.lessons.examples._MOST_ROUNDS", 15)
    found = set()
    for seed in range(25):
        start = insa(random_instance(seed, jobs=6))
        for case in CASES:
            if run := find_run(start, case):
                check_case(run, case)
                found.add(case)
    assert found == set(CASES)


def test_a_run_too_long_to_enumerate_is_cut_into_stretches():
    jobs = [Job([Operation({0: 3})]) for _ in range(120)]
    instance = fjsst.io.add_random_setups(Instance(jobs, 1), seed=1)
    run = find_run(insa(instance), "unordered")
    assert not run.whole
    assert run.present.setups == setups_along(instance, 0, run.block.operations)
    check_case(run, "unordered")


def test_without_setups_only_the_theorem_has_a_case():
    start = insa(load_sample("teaching").replace(setups=None))
    assert [case for case in CASES if find_run(start, case)] == ["block"]


def test_first_clear_falls_back_on_the_first_find():
    assert first_clear(iter([None, 1, 3, 4, 6]), lambda n: n % 2 == 0) == 4
    assert first_clear(iter([None, 1, 3]), lambda n: n % 2 == 0) == 1
    assert first_clear(iter([None]), bool) is None


def test_random_schedules_are_feasible_and_seeded():
    for seed in range(30):
        validate(random_schedule(random_instance(seed), seed))
    instance = load_sample("teaching")
    assert random_schedule(instance, 1) == random_schedule(instance, 1)
    assert random_schedule(instance, 1) != random_schedule(instance, 2)


def test_lengthening_moves_the_makespan_by_what_exceeds_the_slack():
    decimal = Instance([Job([Operation({0: 0.25}), Operation({1: 1.5})])] * 2, 2)
    for seed, instance in enumerate([decimal, *map(random_instance, range(15))]):
        schedule = random_schedule(instance, seed)
        for v, slack in enumerate(schedule.analysis.slack_ticks.tolist()):
            assert lengthened(schedule, v, slack).makespan == schedule.makespan
            longer = instance.to_time(schedule.makespan_ticks + 2)
            assert lengthened(schedule, v, slack + 2).makespan == longer


def test_the_neighbourhood_shown_has_eliminated_moves_where_any_has():
    assert neighbourhood(insa(load_sample("teaching")))[1].eliminated > 0
    origin, step = neighbourhood(insa(Instance([Job([Operation({0: 1})])], 1)))
    assert (origin, step.candidates) == ("INSA's schedule", ())


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_a_course_is_that_of_the_solver_and_cycles_without_tenure(algorithm):
    start = insa(load_sample("workshop"))
    stuck, free = (Settings(algorithm, iterations=300, tenure=tenure) for tenure in (0, 6))
    for settings in (stuck, free):
        solved = fjsst.solvers.run(start.instance, settings, start=start)
        assert course(start, settings).best == solved.makespan
        assert len(course(start, settings).makespans) == 301
    assert course(start, stuck).trap
    assert not course(start, free).trap


def test_a_trap_is_a_long_stretch_with_nothing_new():
    def trap(visits):
        return Course(0, (1,) * len(visits), tuple(visits), 1).trap

    assert trap([0, 1, 2, 3] + [2, 3] * 10) == (3, 2)
    assert trap([*range(20), 18, 19]) is None


def test_exactly_one_choice_of_an_exercise_helps():
    posed = 0
    for seed, instance in enumerate([*map(random_instance, range(10)), load_sample("workshop")]):
        found = exercise(instance, seed)
        schedule = found.schedule
        assert found == exercise(instance, seed)
        assert found.critical >= found.block_ends > set()
        after = [moved(schedule, p.operation, p.machine, p.predecessor) for p in found.choices]
        assert sum(s.makespan < schedule.makespan for s in after) == bool(found.choices)
        posed += len(after) > 1
    assert posed > 5


def test_a_move_that_keeps_the_path_never_helps():
    kept = 0
    for seed in range(25):
        schedule = random_schedule(random_instance(seed), seed)
        for v in range(schedule.instance.n_operations):
            for place in places(schedule, v):
                if place.makespan is None:
                    continue
                if keeps_path(schedule, moved(schedule, v, place.machine, place.predecessor)):
                    assert place.makespan >= schedule.makespan
                    kept += 1
    assert kept > 100
