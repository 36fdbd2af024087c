from dataclasses import replace
from itertools import permutations

import pytest

import fjsst
from fjsst import CycleError, Instance, Job, Operation, Settings, Setups
from fjsst.explain.editing import moved, order_block, places, reordered, setups_along
from fjsst.explain.lessons.examples import (
    first_clear,
    insertion,
    lengthened,
    next_push,
    random_schedule,
)
from fjsst.explain.lessons.exercises import exercise, keeps_path
from fjsst.explain.lessons.interiors import every_order, find_block
from fjsst.explain.lessons.neighbourhoods import aspiration, neighbourhood
from fjsst.explain.lessons.opening import effects_of_moves, opening_optimum, opening_schedule
from fjsst.explain.lessons.tenures import SearchCourse, course
from fjsst.io import load_sample
from fjsst.model import validate, violations
from tests.reference import optimum, random_instance

CASES = ("exchanges", "block", "unordered", "worse", "cycle", "missed")


def insa(instance):
    return fjsst.solve(instance, "insa").schedule


def makespans_by_brute_force(found):
    block, makespans = found.block, {}
    for interior in permutations(block.interior):
        order = (block.first, *interior, block.last)
        try:
            changed = reordered(found.schedule, order)
            makespans[order] = None if violations(changed) else changed.makespan
        except CycleError:
            makespans[order] = None
    return makespans


def check_case(found, case):
    validate(found.schedule)
    assert not found.analysis.slack_ticks[list(found.path)].any()
    truth, orders, now = (
        makespans_by_brute_force(found),
        every_order(found),
        found.schedule.makespan,
    )
    feasible = {order: makespan for order, makespan in truth.items() if makespan is not None}
    assert {o.operations: o.makespan for o in orders if o.makespan is not None} == feasible
    assert all(o.makespan >= o.path_length for o in orders if o.makespan is not None)
    assert found.shortest in orders
    assert found.shortest.setups == orders[0].setups
    shortest = truth[found.shortest.operations]
    if case == "block":
        assert min(feasible.values()) == now
        assert len(feasible) > 1
        return
    assert found.shortest.setups < found.present.setups
    if case == "exchanges":
        assert order_block(found.schedule, found.block)[0].makespan < now
    elif case == "cycle":
        assert shortest is None
        assert len(found.cycle(found.shortest.operations)) >= 2
    else:
        assert shortest > now if case == "worse" else shortest < now
    if case == "missed":
        assert order_block(found.schedule, found.block)[1] == []


@pytest.mark.parametrize("case", CASES)
def test_the_teaching_sample_has_every_case(case):
    check_case(find_block(insa(load_sample("teaching")), case), case)


def test_cases_found_in_any_corner_of_the_model_are_real(monkeypatch):
    monkeypatch.setattr("fjsst.explain.lessons.examples._MOST_ROUNDS", 15)
    seen = set()
    for seed in range(25):
        start = insa(random_instance(seed, jobs=6))
        for case in CASES:
            if found := find_block(start, case):
                check_case(found, case)
                seen.add(case)
    assert seen == set(CASES)


def test_a_block_too_long_to_enumerate_is_cut_into_stretches():
    jobs = [Job([Operation({0: 3})]) for _ in range(120)]
    instance = fjsst.io.add_random_setups(Instance(jobs, 1), seed=1)
    found = find_block(insa(instance), "unordered")
    assert not found.whole
    assert found.present.setups == setups_along(instance, 0, found.block.operations)
    check_case(found, "unordered")


def test_without_setups_only_the_theorem_has_a_case():
    start = insa(load_sample("teaching").replace(setups=None))
    assert [case for case in CASES if find_block(start, case)] == ["block"]


def restricted_teaching():
    """With forbidden changes, an operation's own setup, and a lock."""
    shop = load_sample("teaching")
    forbidden = [[(a, b) in {(0, 5), (3, 2), (4, 0)} for b in range(6)] for a in range(6)]
    first, second, last = shop.jobs[0].operations
    route = [replace(first, locked=0), replace(second, setups={2: 3}), last]
    return shop.replace(
        jobs=[replace(shop.jobs[0], operations=route), *shop.jobs[1:]],
        setups=Setups(shop.setups.between[0], forbidden=forbidden),
    )


def test_the_lessons_keep_to_own_setups_forbidden_changes_and_locks(monkeypatch):
    monkeypatch.setattr("fjsst.explain.lessons.examples._MOST_ROUNDS", 25)
    shop = restricted_teaching()
    start = insa(shop)
    cases = {case: found for case in CASES if (found := find_block(start, case))}
    assert {"exchanges", "block", "unordered"} <= set(cases)
    for case, found in cases.items():
        check_case(found, case)
    posed, (_, step), (_, aspirated) = exercise(shop, 1), neighbourhood(start), aspiration(start)
    for schedule, moves in (
        (posed.schedule, posed.choices),
        (step.ordered, step.candidates),
        (aspirated.ordered, aspirated.candidates),
    ):
        validate(schedule)
        assert moves
        for move in moves:
            after = moved(schedule, move.operation, move.machine, move.predecessor)
            validate(after)
            assert after.makespan == move.makespan
    drifting = course(start, Settings("ts", 150, tenure=200))
    assert max(filter(None, drifting.makespans)) <= shop.horizon_ticks


def test_the_opening_has_a_true_optimum_three_good_moves_away_and_mostly_idle_moves():
    schedule, best = opening_schedule(), opening_optimum()
    validate(best)
    assert best.makespan == optimum(schedule.instance)
    effects = effects_of_moves(schedule)
    assert effects["same"] > effects.total() / 2
    for _ in range(3):
        _, schedule = best_move(schedule)
    assert schedule.makespan == best.makespan


def best_move(schedule):
    possible = (p for v in range(schedule.instance.n_operations) for p in places(schedule, v))
    best = min((p for p in possible if p.makespan), key=lambda place: place.makespan)
    return best, moved(schedule, best.operation, best.machine, best.predecessor)


def test_skipping_to_a_push_passes_only_insertions_that_move_nothing():
    shop = load_sample("teaching")
    first = next_push(shop, 0)
    assert not any(insertion(shop, index)[1] for index in range(first))
    (before, _), (after, pushed) = insertion(shop, first - 1), insertion(shop, first)
    delays = after.schedule.start_ticks - before.schedule.start_ticks
    assert dict(pushed) == {v: delays[v] for v in before.placed if delays[v]} != {}
    assert next_push(shop, 15) == 15


def test_an_aspirated_move_beats_the_best_so_far():
    _, step = aspiration(insa(load_sample("teaching")))
    assert step.chosen.status == "aspirated"
    assert step.after.makespan < step.best_before
    assert aspiration(insa(Instance([Job([Operation({0: 1})])], 1))) is None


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
        return SearchCourse(0, (1,) * len(visits), tuple(visits), 1).trap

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
