from dataclasses import replace
from datetime import datetime

import plotly.graph_objects as go
import pytest

from fjsst import InputError, Instance, Job, Operation, Schedule, Setups, generate, solve
from fjsst.model import analyse
from fjsst.plots import LAYERS, bar_box, convergence, gantt, live_gantt, stack, theme
from fjsst.plots.gantt import overview
from fjsst.plots.gantt.description import describe_chart
from fjsst.plots.gantt.scene import points


@pytest.fixture
def schedule():
    """M1: setup 0-1, A.1 1-4, setup 4-6, B.1 6-8, setup 8-9, C.1 9-13, teardown 13-14.
    M2: setup 3-4, A.2 4-6, setup 10-13, C.2 13-18, teardown 18-20.
    """
    jobs = [
        Job([Operation({0: 3}), Operation({1: 2})], "A"),
        Job([Operation({0: 2})], "B"),
        Job([Operation({0: 4}), Operation({1: 5})], "C"),
    ]
    setups = Setups(
        [[0, 2, 3], [9, 0, 1], [9, 9, 0]], initial=[1, 1, 1], teardown=[[1, 1, 1], [2, 2, 2]]
    )
    return Schedule.from_sequences(Instance(jobs, 2, setups), [[0, 2, 3], [1, 4]])


def trace(figure, name):
    return next((trace for trace in figure.data if trace.name == name), None)


def spans(figure, name):
    bars = trace(figure, name)
    return sorted((s, s + w, y) for s, w, y in zip(bars.base, bars.x, bars.y, strict=True))


def test_bars_and_setups_lie_where_the_schedule_says(schedule):
    figure = gantt(schedule)
    assert spans(figure, "operations") == [(1, 4, 0), (4, 6, 1), (6, 8, 0), (9, 13, 0), (13, 18, 1)]
    assert spans(figure, "Setup") == [(4, 6, 0), (8, 9, 0), (10, 13, 1)]
    assert spans(figure, "Initial setup") == [(0, 1, 0), (3, 4, 1)]
    assert spans(figure, "Teardown") == [(13, 14, 0), (18, 20, 1)]
    assert trace(figure, "operations").customdata == (0, 1, 2, 3, 4)
    assert trace(figure, "Makespan").x == (20, 20)
    assert bar_box(schedule, 4) == (13, 18, 1)


def test_the_path_takes_only_the_setups_on_its_own_arcs(schedule):
    figure = gantt(schedule)
    assert spans(figure, "Critical path") == [(1, 4, 0), (6, 8, 0), (9, 13, 0), (13, 18, 1)]
    assert spans(figure, "critical setups") == [(0, 1, 0), (4, 6, 0), (8, 9, 0), (18, 20, 1)]
    assert trace(figure, "path joins").x == (13, 13, None)


@pytest.mark.parametrize("seed", range(5))
def test_what_is_outlined_adds_up_to_the_makespan(seed):
    instance = generate(seed=seed, initial_setups=True, teardowns=True, min_duration=0)
    schedule = solve(instance, "insa").schedule
    for by in ("machine", "job"):
        figure = gantt(schedule, by=by)
        outlined = (*trace(figure, "Critical path").x, *trace(figure, "critical setups").x)
        assert sum(outlined) == schedule.makespan


def test_blocks_are_numbered_and_their_interiors_set_apart(schedule):
    figure = gantt(schedule)
    assert trace(figure, "Block").text == ("1", "2")
    assert trace(figure, "Block").x == (7, 15.5)
    assert trace(figure, "Interior").x == (4, 9, None)
    assert trace(figure, "block roles").text == ("first", "last", "interior")


def test_hover_tells_setup_slack_and_block_unless_path_and_blocks_are_hidden(schedule):
    hovers = trace(gantt(schedule), "operations").hovertext
    for fact in ("Job B", "Machine M1", "From 6 to 8", "Setup 2, from A.1 to B.1", "interior"):
        assert fact in hovers[2]
    assert "Slack 4" in hovers[1]
    hidden = "".join(trace(gantt(schedule, hide=["path", "blocks"]), "operations").hovertext)
    assert "Slack" not in hidden
    assert "Block" not in hidden


@pytest.mark.parametrize("layer", [layer for layer in LAYERS if layer != "due"])
def test_each_layer_can_be_hidden_alone(schedule, layer):
    names = ("labels", "Setup", "Critical path", "Block", "Makespan", "A")
    figure = gantt(schedule, hide=[layer])
    shown = [*(trace(figure, name) for name in names), figure.layout.showlegend]
    absent = [each for each, present in zip(LAYERS, shown, strict=False) if not present]
    assert absent == (["jobs", "legend"] if layer == "legend" else [layer])


def test_due_times_overruns_and_the_path_to_a_jobs_end(schedule):
    assert not trace(gantt(schedule), "Due")
    with pytest.raises(InputError, match="No job has a due time"):
        gantt(schedule, colour_by="lateness")
    jobs = [
        replace(job, due=due)
        for job, due in zip(schedule.instance.jobs, (6, None, 12), strict=True)
    ]
    due = Schedule.from_sequences(schedule.instance.replace(jobs=jobs), schedule.sequences)
    figure = gantt(due, colour_by="lateness", analysis=analyse(due, job=2))
    assert trace(figure, "Due").x == (6, 12)
    assert "C: 6 late" in trace(figure, "Due").hovertext[1]
    assert trace(figure, "Past due").x == (12, 13, None, 13, 18, None)
    assert trace(figure, "overruns").text == ("+6",)
    assert trace(figure, "due line").x == (12, 12, None)
    assert (18, 20, 1) not in spans(figure, "critical setups")  # the job ends before the teardown
    key = {t.marker.color: t.name for t in figure.select_traces({"legend": "legend2"})}
    tones = [key[fill] for fill in trace(figure, "operations").marker.color]
    assert tones == ["On time", "On time", "No due time", "More", "More"]
    assert not trace(gantt(due, hide=["due"]), "Past due")


def test_by_job_and_focus(schedule):
    figure = gantt(schedule, by="job", job=2, selected=[3])
    assert trace(figure, "operations").y == (0, 0, 1, 2, 2)
    assert trace(figure, "labels").text == ("M1", "M2", "M1", "M1", "M2")
    full = [fill in theme.JOB_COLOURS for fill in trace(figure, "operations").marker.color]
    assert full == [False, False, False, True, True]
    assert spans(figure, "selection") == [(9, 13, 2)]


def test_colours_stand_for_the_job_the_family_or_the_slack(schedule):
    def fills(drawn, colour_by):
        return trace(gantt(drawn, colour_by=colour_by), "operations").marker.color

    none, *_, plenty = (tone.fill for tone in theme.SLACK_TONES)
    assert fills(schedule, "slack") == (none, plenty, none, none, none)  # A.2 has 4 of 20
    jobs = [Job([Operation({0: 1}, family=family)]) for family in ("Steel", "Brass", "Steel")]
    batches = Schedule.from_sequences(Instance(jobs, 1), [[0, 2, 1]])
    assert fills(batches, "family") == tuple(theme.JOB_COLOURS[tone] for tone in (0, 1, 0))
    assert trace(gantt(batches, colour_by="family"), "Brass").legend == "legend2"


def test_the_paths_connector_breaks_off_at_a_bar_in_its_way():
    jobs = [Job([Operation({0: 2}), Operation({2: 3})]), Job([Operation({1: 4})])]
    joins = trace(gantt(Schedule.from_sequences(Instance(jobs, 3), [[0], [2], [1]])), "path joins")
    assert joins.x == (2, 2, None, 2, 2, None)
    assert joins.y == pytest.approx((0.28, 0.72, None, 1.28, 1.72, None))


def test_a_live_chart_holds_only_its_overlays_and_can_be_made_still(schedule):
    note = points([(3, 0)], "note", hovertext=[f"<b>A</b><br>{theme.escape('<i>$')}"])
    live = live_gantt(schedule, selected=[1]).add_traces([note | {"hoverinfo": "text"}])
    ((mark,),) = (panel["marks"] for panel in describe_chart([live], name="", file="")["panels"])
    assert mark["tips"] == [["A", "<i>$"]]
    assert spans(live.still(), "selection") == spans(gantt(schedule, selected=[1]), "selection")
    assert live.still().data[-1].name == "note"


def test_a_given_path_is_drawn(schedule):
    figure = gantt(schedule, analysis=analyse(schedule, [0, 1]))
    assert spans(figure, "Critical path") == [(1, 4, 0), (4, 6, 1)]


def test_a_partial_schedule_has_the_setups_between_what_is_drawn(schedule):
    figure = gantt(schedule, only=[0, 3], horizon=100)
    assert spans(figure, "Setup") == [(6, 9, 0)]
    assert trace(figure, "Critical path") is None
    assert figure.layout.xaxis.range[1] > 100
    assert spans(gantt(schedule, only=[]), "operations") == []


def test_an_infeasible_schedule_is_marked_and_has_no_path(schedule):
    early = [0, 0, 3, 0, 0]
    starts, ends = schedule.start_ticks - early, schedule.end_ticks - early
    figure = gantt(Schedule(schedule.instance, schedule.sequences, starts, ends))
    assert trace(figure, "Breaks a rule").customdata == (2,)
    assert "before A.1 ends at 4" in trace(figure, "Breaks a rule").hovertext[0]
    assert trace(figure, "Critical path") is None


def test_an_operation_of_no_duration_is_still_drawn():
    schedule = Schedule.from_sequences(Instance([Job([Operation({0: 0})])], 1), [[0]])
    figure = gantt(schedule)
    assert trace(figure, "Takes no time").customdata == (0,)
    assert figure.layout.xaxis.range[0] < figure.layout.xaxis.range[1]


def test_names_stay_text():
    name = "<b>x %{y} $z$"
    jobs = [Job([Operation({0: 1}, name, name)], name)]
    schedule = Schedule.from_sequences(Instance(jobs, [name], time_unit=name), [[0]])
    for by in ("machine", "job"):
        drawn = str(stack([gantt(schedule, by=by)], [name]).to_dict())
        assert "&lt;b&gt;x" in drawn
        assert not [raw for raw in ("<b>x", "%{y}", "$z") if raw in drawn]


def test_the_axis_has_the_unit_or_the_clock(schedule):
    def drawn(**changes):
        instance = schedule.instance.replace(**changes)
        return gantt(Schedule.from_sequences(instance, schedule.sequences))

    assert drawn(time_unit="h").layout.xaxis.title.text == "Time (h)"
    start = datetime(2030, 1, 7, 8, 30)
    assert drawn(time_unit="shifts", start_date=start).layout.xaxis.tickvals is None
    figure = drawn(time_unit="h", start_date=start)
    ticks = dict(zip(figure.layout.xaxis.tickvals, figure.layout.xaxis.ticktext, strict=True))
    assert ticks[0.5] == "09:00<br>Mon 07 Jan 2030"
    assert ticks[3.5] == "12:00"
    assert ticks[15.5] == "00:00<br>Tue 08 Jan 2030"
    assert "Mon 07 Jan 09:30 to Mon 07 Jan 12:30" in trace(figure, "operations").hovertext[0]


def test_a_large_chart_gets_its_labels_on_zooming_in():
    schedule = solve(generate(jobs=150, per_machine=False), "insa").schedule
    assert trace(gantt(schedule), "labels") is None
    figure = gantt(schedule, window=(0, 200))
    assert figure.layout.xaxis.range == (0, 200)
    assert len(trace(figure, "labels").text) == (schedule.start_ticks <= 200).sum()


def test_a_huge_chart_sums_up_what_it_cannot_draw(schedule, monkeypatch):
    monkeypatch.setattr(overview, "MOST_BARS", 2)
    whole = gantt(schedule)
    assert trace(whole, "operations").customdata == schedule.critical_path
    assert trace(whole, overview.BUSY).x == (3, 6, None)
    assert trace(gantt(schedule, window=(0, 5)), "operations").customdata == (0, 1, 2, 3, 4)


def test_dark_swaps_the_frame_and_keeps_the_jobs_colours(schedule):
    figure = gantt(schedule, dark=True)
    assert figure.layout.paper_bgcolor == theme.DARK[theme.PAPER]
    assert trace(figure, "operations").marker.color[0] == theme.job_colour(0)
    assert not {c for tone in theme.JOB_TONES for c in (tone.fill, tone.text)} & set(theme.DARK)


def test_stacked_charts_share_an_axis_and_a_legend_and_keep_overlays(schedule):
    lower = gantt(schedule, horizon=50).add_annotation(x=1, y=1, text="here")
    figure = stack([gantt(schedule), lower], ["one", "two"])
    assert [t.yaxis for t in figure.data if t.name == "operations"] == ["y", "y2"]
    assert [t.showlegend for t in figure.data if t.name == "Setup"] == [True, False]
    assert figure.layout.xaxis.range[1] > 50
    assert next(a.yref for a in figure.layout.annotations if a.text == "here") == "y2"


def test_convergence_runs_to_the_last_iteration():
    result = solve(generate(), "ts", iterations=300)
    figure = convergence(result.schedule.instance, {"TS": result}, bound=result.lower_bound)
    curve, bound = figure.data
    assert isinstance(curve, go.Scatter)
    assert (curve.x[-1], curve.y[-1]) == (result.iterations, result.makespan)
    assert bound.y == (result.lower_bound,) * 2


@pytest.mark.parametrize(
    "options",
    [
        {"by": "x"},
        {"colour_by": "x"},
        {"colour_by": "family"},
        {"hide": "path"},
        {"job": 3},
        {"window": (2, 2)},
    ],
)
def test_bad_options_are_refused(schedule, options):
    with pytest.raises(InputError):
        gantt(schedule, **options)
