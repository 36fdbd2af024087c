"""The Gantt chart, assembled from its layers."""

from collections.abc import Collection
from typing import Any, Literal, get_args

import plotly.graph_objects as go

from fjsst.model import Analysis, InputError, Schedule, violations
from fjsst.plots import theme
from fjsst.plots.gantt import marks
from fjsst.plots.gantt.blocks import block_traces
from fjsst.plots.gantt.geometry import View
from fjsst.plots.gantt.operations import job_legend, operation_traces
from fjsst.plots.gantt.overview import in_detail, overview_traces
from fjsst.plots.gantt.path import path_traces
from fjsst.plots.gantt.scene import Scene, Trace, bars
from fjsst.plots.gantt.setups import setup_traces
from fjsst.plots.time_axis import Window, time_axis

Layer = Literal["labels", "setups", "path", "blocks", "makespan", "jobs", "legend"]
LAYERS: tuple[Layer, ...] = get_args(Layer)

_LONGEST_LANE_NAME = 25


def gantt(
    schedule: Schedule,
    *,
    by: View = "machine",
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
    """Draw a schedule with its setups, critical path and blocks.

    Jobs and operations are positions from 0, and each bar's `customdata` is its operation.
    An infeasible schedule is drawn as given, with its broken rules marked and no critical path.
    With over 5,000 operations in view, only critical, highlighted and selected ones get a bar.

    by: a lane for each "machine" or each "job".
    hide: layers to leave out. "jobs" is the key to the colours, and "legend" both keys.
        Without "path" and "blocks", hovering tells no slack or block.
    job, highlight: fade all but this job and these operations.
    selected: operations to frame.
    analysis: the critical path to draw, where it is not the schedule's own.
    only: draw just these operations, with the setups between them, as a partial schedule.
    window: the stretch of time in view. horizon: let the whole axis reach at least this time.
    """
    _check(schedule, by, hide, job, window)
    broken = violations(schedule) if only is None else []
    if analysis is None and only is None and not broken:
        analysis = schedule.analysis
    scene = Scene(schedule, by, analysis, only, window, horizon, height)
    if job is not None:
        highlight = {*(highlight or ()), *range(*schedule.instance.job_start[job : job + 2])}

    detailed = in_detail(scene, {*(highlight or ()), *selected})
    traces = [_bands(scene), *overview_traces(scene, detailed)]
    if "setups" not in hide:
        traces += setup_traces(scene, detailed)
    traces += operation_traces(
        scene,
        sorted(detailed),
        labels="labels" not in hide,
        stress_path="path" not in hide,
        focus=highlight,
        tell="path" not in hide or "blocks" not in hide,
    )
    if analysis and analysis.path and "path" not in hide:
        traces += path_traces(scene, analysis)
    if "makespan" not in hide and scene.operations:
        traces.append(marks.makespan_trace(scene))
    if analysis and analysis.path and "blocks" not in hide:
        traces += block_traces(scene, analysis)
    traces += marks.selection_traces(scene, set(selected))
    traces += marks.violation_traces(scene, broken)
    if "legend" not in hide and "jobs" not in hide:
        traces += job_legend(scene)
    figure = theme.figure(traces, _layout(scene, window, "legend" not in hide))
    return theme.darkened(figure) if dark else figure


def _check(
    schedule: Schedule, by: str, hide: Collection[str], job: int | None, window: Window | None
) -> None:
    if by not in get_args(View):
        raise InputError(f"A Gantt chart is drawn by 'machine' or by 'job', not by {by!r}.")
    if not set(hide) <= set(LAYERS):
        raise InputError(f"hide takes a list of layers from {', '.join(LAYERS)}, not {hide!r}.")
    if job is not None and job not in range(schedule.instance.n_jobs):
        raise InputError(
            f"job is a position from 0 to {schedule.instance.n_jobs - 1}, not {job!r}."
        )
    if window is not None and not window[0] < window[1]:
        raise InputError(f"A time window must end after it starts, unlike {window!r}.")


def _bands(scene: Scene) -> Trace:
    """Shade every other lane, so that the eye can follow one across the chart."""
    lanes: Any = [(*scene.whole, lane) for lane in range(0, len(scene.lane_names), 2)]
    marker = {"color": theme.HATCH, "opacity": 0.08, "line": {"width": 0}}
    return bars(lanes, "lanes", width=1, marker=marker)


def _layout(scene: Scene, window: Window | None, legend: bool) -> dict[str, Any]:
    names = [theme.escape(theme.clipped(name, _LONGEST_LANE_NAME)) for name in scene.lane_names]
    key = {"orientation": "h", "x": 0, "yref": "container", "tracegroupgap": 0}
    return theme.layout(
        height=scene.height,
        barmode="overlay",
        hoverdistance=4,  # or any marker nearby would take the clicks on a bar
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        showlegend=legend,
        legend=key
        | {"y": 0, "yanchor": "bottom", "traceorder": "normal", "itemdoubleclick": False},
        legend2=key
        | {"y": 1, "yanchor": "top", "font": {"size": 12}}
        | {"traceorder": "normal", "itemclick": False, "itemdoubleclick": False},
        uniformtext={"mode": "hide", "minsize": scene.font_size},
        xaxis=time_axis(scene.instance, scene.whole, window),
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
