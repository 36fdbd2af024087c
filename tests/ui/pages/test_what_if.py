from itertools import pairwise

import pytest

from fjsst import Schedule, load_sample, solve
from fjsst.explain import cycles
from fjsst.explain.editing import moved, places
from fjsst.plots.overlays.places import is_present
from fjsst.ui.pages.what_if import orders
from fjsst.ui.pages.what_if.edit_history import MAX_VERSIONS, EditHistory
from fjsst.ui.pages.what_if.panels import other_places
from tests.ui.driving import settled, visit
from tests.ui.stepping import SHOPS, story

PAGE = "pages/4_What_if.py"


@pytest.fixture(scope="module")
def insa():
    return solve(load_sample("teaching"), "insa").schedule


def workspace(app):
    return app.session_state["workspace"]


def history(app):
    return app.session_state["edit_history"][workspace(app).instance.fingerprint]


def move(history, place):
    history.move(place.operation, place.machine, place.predecessor)


@pytest.mark.parametrize("sample", ["teaching", "slots-10x6"])
def test_a_cycle_is_found_exactly_where_a_place_is_refused_and_each_hop_is_true(sample):
    schedule, lengths = solve(load_sample(sample), "insa").schedule, set()
    jobs = schedule.instance.job_of
    for operation in range(schedule.instance.n_operations):
        for place in places(schedule, operation):
            cycle = cycles.shortest_cycle(schedule, place)
            assert bool(cycle) == (place.makespan is None)
            lengths.add(len(cycle))
            sequences = [[v for v in run if v != operation] for run in schedule.sequences]
            target = sequences[place.machine]
            target.insert(
                0 if place.predecessor is None else target.index(place.predecessor) + 1, operation
            )
            for a, b in pairwise([*cycle, *cycle[:1]]):
                on_a_machine = any(a in run and b in run[run.index(a) + 1 :] for run in sequences)
                assert on_a_machine or (jobs[a] == jobs[b] and a < b)
    assert max(lengths) > 2


def test_history_is_bounded_and_an_edit_drops_what_was_undone(insa):
    history, operation, seen = EditHistory(insa), insa.critical_path[2], []
    for _ in range(MAX_VERSIONS + 5):
        move(history, other_places(history.schedule, operation)[0])
        seen.append(history.schedule)
    assert [version.schedule for version in history.versions] == seen[-MAX_VERSIONS:]
    history.undo()
    assert (history.schedule, history.can_redo) == (seen[-2], True)
    move(history, other_places(history.schedule, operation)[0])
    assert not history.can_redo


@pytest.mark.parametrize(
    "place", [(0, 1, 0), (0, 2, None), (99, 0, None), (0, 1, 1), (-1, 0, None)]
)
def test_a_place_that_is_not_there_moves_nothing(insa, place):
    history = EditHistory(insa)
    history.move(*place)
    assert history.news.startswith("Nothing was moved")
    assert len(history.versions) == 1


def test_ordering_a_block_can_be_undone_and_says_when_nothing_is_left(insa):
    app = visit(PAGE)
    for option in app.selectbox("block").options:
        app.selectbox("block").select(option).run().button("order").click().run()
        if history(app).can_undo:
            break
    assert story(app)[0].startswith("2-opt cut the setup time")
    assert history(app).schedule.total_setup_time < insa.total_setup_time
    assert history(app).schedule.makespan <= insa.makespan
    app.button("undo").click().run()
    assert history(app).schedule == insa


def test_the_search_continues_from_the_edit_and_its_result_is_one_more_version(insa):
    app = visit(PAGE, algorithm="ts", iterations=3, operation=insa.critical_path[0] + 1)
    worst = [option for option in app.selectbox("place").options if "cycle" not in option][-1]
    app.selectbox("place").select(worst).run().button("move").click().run()
    edited = history(app).schedule
    settled(app.button("continue").click().run())
    assert history(app).schedule == solve(insa.instance, "ts", iterations=3, start=edited).schedule
    assert history(app).schedule.makespan < edited.makespan
    app.button("undo").click().run()
    assert history(app).schedule == edited


def test_a_schedule_made_current_elsewhere_is_taken_up_and_a_cyclic_one_refused(insa):
    app = visit(PAGE)
    best = solve(insa.instance, "ts", iterations=200).schedule
    workspace(app).add("Best", best)
    assert "Best" in story(app.run())[0]
    assert [version.schedule for version in history(app).versions] == [insa, best]
    backwards = [sequence[::-1] for sequence in insa.sequences[:1]] + list(insa.sequences[1:])
    workspace(app).add("Bad", Schedule(insa.instance, backwards, insa.start_ticks, insa.end_ticks))
    assert "wait for each other" in story(app.run())[0]
    assert history(app).schedule == best


def test_a_link_carries_the_edited_schedule(insa):
    place = other_places(insa, insa.critical_path[2])[0]
    edited = moved(insa, place.operation, place.machine, place.predecessor)
    assert history(visit(PAGE, order=orders.to_text(edited))).schedule == edited


@pytest.mark.parametrize("order", ["1.2-3", "x", "1..2", "9" * 5000, "0-0-0", "²-3-1"])
def test_a_bad_link_is_refused_in_words(order, insa):
    app = visit(PAGE, order=order)
    assert "was refused" in story(app)[0]
    assert history(app).schedule == insa


@pytest.mark.parametrize("shop", SHOPS)
def test_any_instance_can_be_edited(shop):
    app, instance = visit(PAGE), SHOPS[shop]()
    workspace(app).load(instance)
    start = history(app.run()).schedule
    assert ("narrowed" in story(app)[1]) == (instance.n_operations > 2000)
    operation = start.critical_path[-1]
    app.selectbox("operation").select(operation).run()
    assert story(app)[1].startswith(instance.labels[operation])
    others = [place for place in places(start, operation) if not is_present(start, place)]
    assert len(app.selectbox("place").options) == len(others)
    if not others:
        assert "no other place" in story(app)[1]
        return
    window = workspace(app).schedule_list.window
    app.button("move").click().run()
    assert story(app)[0].startswith("Moved")
    assert history(app).schedule.makespan == min(
        p.makespan for p in others if p.makespan is not None
    )
    assert (workspace(app).schedule_list.window, workspace(app).schedule_list.operation) == (
        window,
        operation,
    )


def test_the_axis_keeps_its_length_after_a_gain_but_not_after_a_fresh_start():
    shop = load_sample("teaching")
    insa, best = solve(shop, "insa").schedule, solve(shop, "ts", iterations=500)
    history = EditHistory(insa)
    history.take(best, insa)
    assert history.schedule.makespan < history.horizon == insa.makespan
    history.undo()
    history.start_from("TS", best.schedule)
    assert history.horizon == best.makespan
