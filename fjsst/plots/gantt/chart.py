"""The Gantt chart, assembled from its layers."""

from collections.abc import Collection
from typing import Any

import plotly.graph_objects as go

from fjsst.model import Analysis, Schedule
from fjsst.plots import theme
from fjsst.plots.gantt import marks
from fjsst.plots.gantt.blocks import block_traces
from fjsst.plots.gantt.colouring import ColourBy
from fjsst.plots.gantt.due import due_traces
from fjsst.plots.gantt.frozen import lock_traces, now_traces
from fjsst.plots.gantt.geometry import View
from fjsst.plots.gantt.operations import colour_key, operation_traces
from fjsst.plots.gantt.overview import in_detail, overview_traces
from fjsst.plots.gantt.path import path_traces
from fjsst.plots.gantt.scene import Layer, Scene, Trace, bars
from fjsst.plots.gantt.setups import setup_traces
from fjsst.plots.gantt.working_time import delay_traces, off_traces
from fjsst.plots.time_axis import Window, time_axis

_LONGEST_LANE_NAME = 25


def gantt(
    schedule: Schedule,
    *,
    by: View = "machine",
    colour_by: ColourBy = "job",
    hide: Collection[Layer] = (),
    job: int | None = None,
    highlight: Collection[int] | None = None,
    selected: Collection[int] = (),
    analysis: Analysis | None = None,
    only: Collection[int] | None = None,
    window: Window | None = None,
    horizon: float | None = None,
    height: int | None = None,
    dark: bool = False,
) -> go.Figure:
    """Draw a schedule with its setups, critical path and blocks, and any due times.

    Jobs and operations are positions from 0, and each bar's `customdata` is its operation.
    An infeasible schedule is drawn as given, with its broken rules marked and no critical path.
    With over 5,000 operations in view, only critical, highlighted and selected ones get a bar.

    Parameters
    ----------
    schedule
        Any schedule, feasible or not.
    by
        A lane for each "machine" or each "job".
    colour_by
        What the bars' colours stand for: "job", "family", "slack" or "lateness".
    hide
        Layers to leave out, of "labels", "setups", "path", "blocks", "makespan", "due" (due times
        and overruns), "jobs" (the key to the jobs' colours) and "legend" (both keys). Without
        "blocks", hovering tells no block, and without "path" as well, no slack.
    job, highlight
        Fade all but this job and these operations.
    selected
        Operations to frame.
    analysis
        The critical path to draw, where it is not the schedule's own.
    only
        Draw just these operations, with the setups between them, as a partial schedule.
    window
        The stretch of time in view.
    horizon
        Let the whole axis reach at least this time.
    height
        In pixels. By default it follows the number of lanes.
    dark
        Whether to draw on a dark background.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> schedule = fjsst.solve(fjsst.load_sample("workshop"), "insa").schedule
    >>> fjsst.gantt(schedule, colour_by="family").write_html("chart.html")
    """
    scene = Scene(
        schedule,
        by=by,
        colour_by=colour_by,
        hide=hide,
        job=job,
        highlight=highlight,
        selected=selected,
        analysis=analysis,
        only=only,
        window=window,
        horizon=horizon,
        height=height,
    )
    figure = theme.figure(scene_traces(scene), figure_layout(scene))
    return theme.darkened(figure) if dark else figure


def scene_traces(scene: Scene, role_words: bool = True) -> list[Trace]:
    """Leave out the `role_words` beneath the blocks where arrows or tags need the room."""
    hide, analysis = scene.hide, scene.shown_analysis
    detailed = in_detail(scene, {*(scene.focus or ()), *scene.selected})
    traces = [_bands(scene), *off_traces(scene), *overview_traces(scene, detailed)]
    if "setups" not in hide:
        traces += setup_traces(scene, detailed)
    traces += operation_traces(scene, sorted(detailed))
    if analysis and analysis.path and "path" not in hide:
        traces += path_traces(scene, analysis)
    if "makespan" not in hide and scene.operations:
        traces.append(marks.makespan_trace(scene))
    if analysis and analysis.path and "blocks" not in hide:
        traces += block_traces(scene, analysis, role_words)
    if "due" not in hide:
        traces += due_traces(scene)
    traces += [*delay_traces(scene), *lock_traces(scene), *now_traces(scene)]
    traces += [*marks.selection_traces(scene), *marks.violation_traces(scene)]
    return traces if "legend" in hide else traces + colour_key(scene)


def _bands(scene: Scene) -> Trace:
    """Shade every other lane, so that the eye can follow one across the chart."""
    lanes: Any = [(*scene.whole, lane) for lane in range(0, len(scene.lane_names), 2)]
    marker = {"color": theme.HATCH, "opacity": 0.08, "line": {"width": 0}}
    return bars(lanes, "lanes", width=1, marker=marker)


def figure_layout(scene: Scene) -> dict[str, Any]:
    names = [theme.escape(theme.clipped(name, _LONGEST_LANE_NAME)) for name in scene.lane_names]
    key = {"orientation": "h", "x": 0, "yref": "container", "tracegroupgap": 0}
    return theme.layout(
        height=scene.figure_height,
        barmode="overlay",
        hoverdistance=4,  # or any marker nearby would take the clicks on a bar
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        showlegend="legend" not in scene.hide,
        legend=key
        | {"y": 0, "yanchor": "bottom", "traceorder": "normal", "itemdoubleclick": False},
        legend2=key
        | {"y": 1, "yanchor": "top", "font": {"size": 12}}
        | {"traceorder": "normal", "itemclick": False, "itemdoubleclick": False},
        uniformtext={"mode": "hide", "minsize": scene.font_size},
        xaxis=time_axis(scene.instance, scene.whole, scene.window),
        yaxis=theme.axis(
            range=marks.lane_range(scene),
            tickvals=list(range(len(names))),
            ticktext=names,
            tickfont={"size": max(scene.font_size, 12)},
            ticklabelstandoff=6,
            showgrid=False,
            fixedrange=True,
        ),
    )
