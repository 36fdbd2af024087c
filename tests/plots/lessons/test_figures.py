import re
from functools import cache

import pytest

from fjsst import Instance, Job, Operation, Setups, gantt
from fjsst.explain.editing import moved
from fjsst.explain.lessons.examples import random_schedule
from fjsst.explain.lessons.exercises import exercises
from fjsst.io import load_sample
from fjsst.plots.lessons.chains import OrderRow, block_orders, job_chains
from fjsst.plots.lessons.setup_map import class_members, setup_map
from fjsst.plots.lessons.sheet import exercise_sheet
from fjsst.plots.lessons.solution_graph import SINK, SOURCE, arcs, describe_graph, readable_part
from fjsst.plots.overlays.lesson_marks import draw_spans
from tests.reference import random_instance

SHOP = Instance(
    [Job([Operation({0: 2, 1: 3})], name="<b>A"), Job([Operation({0: 1.5})], name="B")],
    machines=2,
    setups=Setups([[0, 4], [7, 1]], initial=[2, 3]),
)


def trace(figure, name):
    return next(figure.select_traces({"name": name}))


@pytest.mark.parametrize("seed", range(30))
def test_the_longest_path_of_the_drawn_graph_is_the_makespan(seed):
    schedule = random_schedule(random_instance(seed), seed)
    everything = range(schedule.instance.n_operations)
    drawn = arcs(schedule, everything)
    weight = dict(enumerate(schedule.end_ticks - schedule.start_ticks)) | {SOURCE: 0}

    @cache
    def head(node):
        into = [arc for arc in drawn if arc.target == node]
        return max((head(a.source) + weight[a.source] + a.ticks for a in into), default=0)

    assert [head(v) for v in everything] == schedule.start_ticks.tolist()
    assert head(SINK) == schedule.makespan_ticks
    assert sum(a.ticks + weight[a.source] for a in drawn if a.critical) == schedule.makespan_ticks

    column = {n["operation"]: n["column"] for n in describe_graph(schedule, everything)["nodes"]}
    assert len({(column[v], schedule.machine_of[v]) for v in everything}) == len(everything)
    assert all(column[a.source] < column[a.target] for a in drawn if min(a[:2]) >= 0)


def test_a_large_graph_narrows_to_the_path_near_the_selection():
    schedule = random_schedule(load_sample("large-100x20"), 1)
    middle = schedule.critical_path[len(schedule.critical_path) // 2]
    shown = readable_part(schedule, middle)
    assert middle in shown
    assert len(shown) <= 30
    assert len(shown & set(schedule.critical_path)) >= 5
    path = [arc for arc in arcs(schedule, shown) if arc.critical]
    assert {SOURCE, SINK} <= {v for arc in path if arc.kind == "omitted" for v in arc[:2]}
    work = (schedule.end_ticks - schedule.start_ticks)[[a.source for a in path if a.source >= 0]]
    assert work.sum() + sum(arc.ticks for arc in path) == schedule.makespan_ticks


def test_the_heat_map_reads_from_row_to_column_and_has_initial_setups():
    figure = setup_map(SHOP, 0, class_members(SHOP, 0))
    assert [list(row) for row in figure.data[0].z] == [[0, 4], [7, 1], [2, 3]]
    assert figure.layout.yaxis.ticktext == ("&lt;b&gt;A", "B", "the start")
    assert list(class_members(SHOP, 1)) == ["<b>A"]


def test_the_heat_map_has_each_operations_own_setup_and_crosses_out_what_is_forbidden():
    jobs = [Job([Operation({0: 1}), Operation({0: 1}, setups={0: 5})]), Job([Operation({0: 1})])]
    shop = Instance(jobs, 1, Setups([[0, 2], [3, 0]], forbidden=[[0, 1], [0, 0]]))
    cells = setup_map(shop, 0, class_members(shop, 0)).data[0].text
    assert [list(cells[0]), list(cells[2])] == [["0", "5", "×"], ["3", "8", "0"]]


def test_the_sheet_asks_what_its_key_answers_and_gives_nothing_away():
    shop = load_sample("teaching").replace(name="<i>Class")
    posed = exercises(shop, range(5, 8))
    sheet, key = (exercise_sheet(shop, posed, key=key) for key in (False, True))
    assert "<i>" not in sheet + key
    assert not re.search('class="critical"|☒|<b>', sheet)
    assert re.findall(r"<h2>Exercise (\d+)", sheet) == ["5", "6", "7"]
    for exercise, answers in zip(posed.values(), key.split("<section>")[1:], strict=True):
        path = [shop.labels[v] for v in exercise.schedule.critical_path]
        assert f"<b>{', '.join(path)}</b>" in answers
        interiors = [shop.labels[v] for block in exercise.schedule.blocks for v in block.interior]
        assert re.findall("<u>(.*?)</u>", answers) == interiors
        (letter,) = re.findall("☒ (.)", answers)
        place = exercise.lettered[letter]
        after = moved(exercise.schedule, place.operation, place.machine, place.predecessor)
        assert after.makespan < exercise.schedule.makespan


def test_chains_give_machines_and_setups():
    assert trace(job_chains(SHOP), "labels").text == (
        "<b>&lt;b&gt;A.1</b><br>2 on M1<br>or 3 on M2",
        "<b>B.1</b><br>1.5 on M1",
    )
    rows = [OrderRow("There", (0, 1), ""), OrderRow("Back", (1, 0), "")]
    assert trace(block_orders(SHOP, 0, rows), "setups").text == ("4", "7")


def test_head_duration_slack_and_tail_fill_the_makespan():
    schedule = random_schedule(load_sample("teaching"), 1)
    for v in range(0, schedule.instance.n_operations, 4):
        figure = gantt(schedule)
        draw_spans(figure, schedule, v)
        ruler = trace(figure, "spans")
        assert sum(ruler.x) == schedule.makespan
        assert any("slack" in t for t in ruler.text) == bool(schedule.analysis.slack_ticks[v])
