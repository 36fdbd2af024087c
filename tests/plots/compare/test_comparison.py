import html
import re

import pytest

import fjsst
from fjsst import InputError, Instance, Job, Operation, Schedule
from fjsst.plots.compare.charts import Focus, overlaid_convergence, stacked_gantt
from fjsst.plots.compare.comparison import Comparison, needless_waiting
from fjsst.plots.compare.tables import tables_html
from tests.comparing import other_plan, plan, shop

SHOP = shop()
PAIR = {"A": plan(SHOP), "B": other_plan(SHOP)}
CLASH = Schedule(SHOP, [[0, 2], [1, 3]], [0, 2, 2, 4], [3, 4, 4, 8])
LOOSE = Schedule(SHOP, [[0, 2], [1, 3]], [0, 3, 4, 9], [3, 5, 6, 13])


def traces(figure, name):
    return [trace for trace in figure.data if trace.name == name]


def figures(schedules):
    """Each row's cells by its label, with the best between stars."""
    table = re.sub(r"</?strong>", "*", tables_html(Comparison(schedules)))
    rows = re.findall(r'<th scope="row"[^>]*>(.*?)</th>(.*?)</tr>', table, re.S)
    return {html.unescape(name): re.findall(r"<td[^>]*>([^<]*)", cells) for name, cells in rows}


def test_figures_side_by_side():
    assert figures(PAIR) == {
        "Makespan (min)": ["*10*", "12"],
        "Change in makespan": ["–", "+20.0%"],
        "Setup time (min)": ["2", "2"],
        "Idle time (min)": ["*7*", "10"],
        "Machine use": ["55%", "50%"],
        "Blocks": ["2", "1"],
        "Blocks not yet ordered": ["0", "0"],
        "Critical operations": ["3", "3"],
        "Late jobs": ["1", "1"],
        "Total tardiness (min)": ["*1*", "4"],
        "Greatest lateness (min)": ["*1*", "4"],
        "Saw": ["50%", "83%"],
        "Mill": ["60%", "17%"],
        "Changed machine": ["–", "1"],
        "Changed order": ["–", "1"],
        "Only shifted": ["–", "2"],
        "Unchanged": ["–", "0"],
    }


def test_an_infeasible_schedule_wins_nothing():
    rows = figures(PAIR | {"C": CLASH})
    assert rows["Makespan (min)"] == ["*10*", "12", "8"]
    assert rows["Blocks"][2] == "–"


def test_searches_show_their_counts_and_curves():
    instance = fjsst.load_sample("slots-10x6")
    runs = {name: fjsst.solve(instance, name, iterations=200) for name in ("insa", "ts", "ts2opt")}
    rows = figures(runs)
    assert rows["Moves scored"] == ["–", *(f"{runs[a].counts.scored:,}" for a in ("ts", "ts2opt"))]
    assert rows["Moves eliminated"][2] == f"{runs['ts2opt'].counts.eliminated:,}"
    assert rows["Run time (s)"] == [f"{run.seconds:.3f}" for run in runs.values()]
    for by in ("iteration", "seconds"):
        curves = overlaid_convergence(Comparison(runs), by).data[:2]
        assert [(c.name, c.y[-1]) for c in curves] == [
            (a, runs[a].makespan) for a in list(runs)[1:]
        ]


def test_charts_share_the_axis_the_colours_and_the_selection():
    figure = stacked_gantt(Comparison(PAIR), focus=Focus(SHOP, job=1, operation=3))
    first, second = traces(figure, "operations")
    assert (first.xaxis, first.yaxis, second.xaxis, second.yaxis) == (None, "y", None, "y2")
    assert first.marker.color == second.marker.color
    assert figure.layout.xaxis.range[1] >= 12
    assert [(t.base, t.y) for t in traces(figure, "selection")] == [((6,), (1,)), ((7,), (0,))]
    assert len(traces(figure, "Critical path")) == len(traces(figure, "Block")) == 2


def test_the_difference_view_tells_changes_by_colour_symbol_and_words():
    figure = stacked_gantt(Comparison(PAIR), differences=True)
    key = {t.name: t.marker for t in figure.data if t.legend == "legend2"}
    kinds = ["Only shifted", "Only shifted", "Changed order", "Changed machine"]
    assert len({marker.symbol for name, marker in key.items() if name in kinds}) == 3
    for panel in traces(figure, "operations"):
        assert list(panel.marker.color) == [key[kind].color for kind in kinds]
    assert [t.x for t in traces(figure, "machine symbols")] == [(8,), (9.5,)]
    assert panel.hovertext[3].endswith("Changed machine. In A: Mill, 6 to 10")


def test_flaws_are_named():
    comparison = Comparison({"Clash": CLASH, "Loose": LOOSE})
    texts = [note.text for note in stacked_gantt(comparison).layout.annotations]
    assert texts == [
        "1 Job order",
        "2 Overlap",
        "3 Setup cut short",
        "<b>Clash · makespan 8 min · infeasible, 3 violations</b>",
        "<b>Loose · makespan 13 min · with needless waiting</b>",
    ]
    assert needless_waiting(comparison.schedules[1]) == (
        "1 operation could start earlier, in the same order. "
        "Shifted left, the makespan falls from 13 min to 10 min."
    )


def test_a_shop_where_nothing_takes_time():
    instance = Instance([Job([Operation({0: 0})]), Job([Operation({0: 0})])], 2)
    both = {
        str(order): Schedule.from_sequences(instance, [order, []]) for order in ([0, 1], [1, 0])
    }
    assert figures(both)["Changed order"] == ["–", "1"]
    assert traces(stacked_gantt(Comparison(both), differences=True), "Takes no time")


@pytest.mark.parametrize(
    "schedules", [{}, dict.fromkeys("abcde", CLASH), PAIR | {"C": plan(shop(jobs=("Nut", "Bolt")))}]
)
def test_refusals(schedules):
    with pytest.raises(InputError):
        Comparison(schedules)
