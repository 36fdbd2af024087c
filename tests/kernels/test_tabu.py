import pytest

from fjsst import Settings, load_sample
from fjsst.explain.editing import moved, places
from fjsst.explain.replay import Replay, first_step
from fjsst.kernels import tabu as tabu_kernels
from fjsst.kernels.pruned_tabu import PruningParams, advance_pruned
from fjsst.model import blocks_of
from fjsst.solvers.encoding import sequences_in
from tests.kernels.searches import assert_agrees_with_reference, started
from tests.reference import makespan_or_none, random_instance, random_schedule

VARIANTS = [
    Settings("ts"),
    Settings("ts2opt"),
    Settings("ts2opt", block_order="exact"),
    Settings("ts", tenure=0),
]


@pytest.mark.parametrize("seed", range(80))
def test_heads_tails_and_makespan_hold_after_any_run_of_moves(seed):
    instance = random_instance(seed, jobs=7)
    tabu = started(instance, VARIANTS[seed % 4], seed)
    pruning = PruningParams(max_path_operations=3, patience=1_000)
    for iterations in [1] * 12 + [7, 50, 400]:
        if seed % 3:
            tabu.advance(iterations)
        else:
            advance_pruned(tabu.shop, tabu.graph, tabu.search, tabu.scratch, iterations, pruning)
        assert_agrees_with_reference(instance, tabu)


@pytest.mark.parametrize("seed", range(60))
def test_no_candidate_makes_a_cycle_and_each_has_its_true_makespan(seed):
    instance = random_instance(seed, jobs=6)
    step = first_step(random_schedule(instance, seed), VARIANTS[seed % 2])
    blocks = {v: block for block in blocks_of(step.ordered, step.path) for v in block.operations}
    neighbours = set()
    for c in step.candidates:
        neighbour = moved(step.ordered, c.operation, c.machine, c.predecessor)
        assert neighbour.makespan == c.makespan
        neighbours.add(neighbour.sequences)
        block = blocks[c.operation]
        if c.kind == "move":
            start = step.ordered.sequences[c.machine].index(block.first)
            run = neighbour.sequences[c.machine][start : start + len(block.operations)]
            assert c.operation in run
            inside = (run[0], run[-1]) == (block.first, block.last)
            assert (c.status == "eliminated") == (inside and seed % 2 == 1)
    assert len(neighbours - {step.ordered.sequences}) == len(step.candidates)
    assert step.scored + step.eliminated == len(step.candidates)


@pytest.mark.parametrize("seed", range(40))
def test_places_are_all_found_with_their_makespans_or_cycles(seed):
    instance = random_instance(seed)
    schedule = random_schedule(instance, seed)
    for v, operation in enumerate(instance.operations):
        found = places(schedule, v)
        assert len(found) == sum(len(schedule.sequences[m]) + 1 for m in operation.durations) - 1
        for place in found:
            expected = makespan_or_none(moved, schedule, v, place.machine, place.predecessor)
            assert place.makespan == expected


@pytest.mark.parametrize("settings", VARIANTS)
def test_chunks_do_not_change_the_course(settings):
    instance = load_sample("slots-10x6")
    whole, cut = started(instance, settings), started(instance, settings)
    whole.advance(600)
    for iterations in (1, 2, 97, 500):
        cut.advance(iterations)
    assert sequences_in(whole.graph) == sequences_in(cut.graph)
    assert whole.counts == cut.counts


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_the_least_score_that_is_not_tabu_is_chosen(algorithm):
    replay = Replay(load_sample("slots-10x6"), Settings(algorithm, iterations=60, tenure=6))
    statuses = set()
    for iteration in range(1, 61):
        step = replay.step(iteration)
        statuses |= {c.status for c in step.candidates}
        admissible = [c.score for c in step.candidates if c.status in ("allowed", "aspirated")]
        assert step.chosen.score == min(admissible)
        assert all(arc.iterations_left <= 13 for arc in step.tabu)
        best = min(step.best_before, step.ordered.makespan)
        for c in step.candidates:
            assert c.status != "aspirated" or c.estimate < best
            assert c.status != "tabu" or c.estimate >= best
    assert {"allowed", "tabu"} <= statuses


def test_kernels_run_without_the_gil_and_cannot_allocate():
    options = tabu_kernels.advance.targetoptions
    assert options["nogil"]
    assert not options["_nrt"]
