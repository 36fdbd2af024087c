"""The figures that sum up a schedule."""

from dataclasses import replace
from html import escape
from typing import NamedTuple

import streamlit as st

from fjsst.io.messages import counted
from fjsst.model import (
    Analysis,
    Instance,
    ObjectiveName,
    Schedule,
)
from fjsst.model.clock import span_text
from fjsst.model.objectives import objective_label
from fjsst.model.times import Time, format_time
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import Result, Settings, kernels_ready, lower_bound
from fjsst.ui.runtime.tasks import solve_now
from fjsst.ui.session.objectives import WORDINGS, insa_serves, value_text
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.text import plain

INSA = Settings("insa")

_MOST_OPERATIONS_TO_WAIT_FOR = 3_000  # up to here INSA takes less than a second
_LATE_JOBS = "Late jobs"


class _Figure(NamedTuple):
    label: str
    value: str
    note: str
    explanation: str


def best_bound(workspace: Workspace, objective: ObjectiveName) -> Time:
    """No schedule of the instance is better. A proof by CP-SAT raises it for all of them."""
    if bounding := _best_bounded(workspace, objective):
        return bounding.lower_bound
    ready = kernels_ready("construction")
    return lower_bound(workspace.instance, objective, effort=0) if ready else 0


def _best_bounded(workspace: Workspace, objective: ObjectiveName) -> Result | None:
    """The result with the best lower bound on the objective."""
    results = [entry.result for entry in workspace.own_entries if entry.result]
    bounded = [r for r in results if r.lower_bound and r.settings.objective[0] == objective]
    return max(bounded, key=lambda result: result.lower_bound, default=None)


class Yardstick(NamedTuple):
    """What a workspace's schedules are judged by. Unlike the workspace, any thread may use it."""

    objective: ObjectiveName
    bound: Time
    bounding: Result | None  # the result that brought the bound, if one did
    insa_makespan: Time | None

    @classmethod
    def of(cls, workspace: Workspace) -> "Yardstick":
        objective = workspace.settings.objective[0]
        compared = objective == "makespan" and insa_serves(workspace.instance)
        return cls(
            objective,
            best_bound(workspace, objective),
            _best_bounded(workspace, objective),
            _insa_makespan(workspace) if compared else None,
        )


def figures(
    workspace: Workspace, schedule: Schedule, feasible: bool, analysis: Analysis | None
) -> None:
    """The blocks are those of `analysis`, or else of the makespan."""
    shown = _figures(Yardstick.of(workspace), schedule, feasible, analysis)
    with st.container(key="figures", horizontal=True):
        for label, value, note, explanation in shown:
            st.metric(
                label,
                plain(value),
                plain(note) or None,
                delta_color="off",
                delta_arrow="off",
                help=plain(explanation),
                width="content",
            )


def figures_html(yardstick: Yardstick, schedule: Schedule, feasible: bool) -> str:
    """The same with the same look, for a slot: Streamlit's own change only when the page runs."""
    items = (
        f'<dl title="{escape(explanation)}"><dt>{escape(label)}</dt>'
        f"<dd>{escape(value)}</dd><dd>{escape(note)}</dd></dl>"
        for label, value, note, explanation in _figures(yardstick, schedule, feasible)
    )
    return f'<div class="fjsst-figures">{"".join(items)}</div>'


def _figures(
    yardstick: Yardstick, schedule: Schedule, feasible: bool, analysis: Analysis | None = None
) -> list[_Figure]:
    """The first objective leads."""
    instance, objective = schedule.instance, yardstick.objective
    analysis = (analysis or schedule.analysis) if feasible else None
    shown = [_objective_figure(yardstick, schedule, feasible)]
    if instance.has_due_times and shown[0].label != _LATE_JOBS:
        shown.append(_late_jobs(schedule))
    if objective != "makespan":
        makespan = with_unit(instance, schedule.makespan)
        shown.append(_Figure("Makespan", makespan, "", WORDINGS["makespan"].meaning))
    elif insa_serves(instance):
        shown.append(_improvement(yardstick.insa_makespan, schedule))
    if objective != "setup":
        shown.append(_setups(schedule, analysis))
    shown.append(_machine_use(schedule))
    if analysis:
        shown.append(_blocks(instance, analysis))
    return shown


def _objective_figure(yardstick: Yardstick, schedule: Schedule, feasible: bool) -> _Figure:
    """Its value, and how that compares with the best lower bound."""
    objective, bound, bounding, _ = yardstick
    instance, value, note = schedule.instance, schedule.objectives[objective], ""
    comparative = "shorter" if objective == "makespan" else "lower"
    if not feasible:
        quality = "but it breaks rules"
    elif bounding:
        judged = replace(bounding, schedule=schedule)
        quality, note = judged.quality, judged.bound_note
    elif value <= bound:
        quality = "proven optimal"
    else:
        quality = f"none is {comparative} than {format_time(bound)}" if bound else "optimum unknown"
    return _Figure(
        objective_label(instance, objective).capitalize(),
        value_text(instance, objective, value),
        quality,
        f"{WORDINGS[objective].meaning} No schedule can be {comparative} than the lower bound, "
        f"{format_time(bound)}. {note}",
    )


def _late_jobs(schedule: Schedule) -> _Figure:
    instance, tardiness = schedule.instance, schedule.tardiness_ticks.tolist()
    return _Figure(
        _LATE_JOBS,
        f"{sum(map(bool, tardiness)):,} of {instance.n_jobs:,}",
        f"by {span_text(instance, sum(tardiness))}" if any(tardiness) else "all on time",
        "The jobs that end after their due time, and by how much in all. Click a late job's bar, "
        "or its name beneath the chart, to see why.",
    )


def _improvement(baseline: Time | None, schedule: Schedule) -> _Figure:
    instance = schedule.instance
    return _Figure(
        "Improvement over INSA",
        f"{1 - schedule.makespan / baseline:.1%}" if baseline else "–",
        "run INSA to compare" if baseline is None else f"from {with_unit(instance, baseline)}",
        "How much shorter this is than the schedule that the insertion heuristic builds.",
    )


def _setups(schedule: Schedule, analysis: Analysis | None) -> _Figure:
    instance = schedule.instance
    inner = [v for block in (analysis.blocks if analysis else ()) for v in block.operations[1:]]
    within = with_unit(instance, instance.to_time(schedule.setup_ticks[inner].sum()))
    return _Figure(
        "Total setup time",
        with_unit(instance, schedule.total_setup_time),
        f"{within} within blocks" if analysis else "",
        "All setups, initial setups and teardowns, on all machines. Only those on the "
        "critical path lengthen the schedule.",
    )


def _machine_use(schedule: Schedule) -> _Figure:
    instance, makespan = schedule.instance, schedule.makespan_ticks
    calendars = map(instance.calendar, range(instance.n_machines))
    working = sum(calendar.working_between(0, makespan) for calendar in calendars)
    whole = "working time" if any(instance.calendars) else "the makespan"
    return _Figure(
        "Machine use",
        f"{int(schedule.duration_ticks.sum()) / max(working, 1):.0%}",
        f"of {whole}",
        f"The share of {whole} that machines spend on operations, not on setups or idle.",
    )


def _blocks(instance: Instance, analysis: Analysis) -> _Figure:
    job = analysis.job
    target = "the makespan" if job is None else f"the time to the end of {instance.jobs[job].name}"
    return _Figure(
        "Blocks",
        str(len(analysis.blocks)),
        counted(len(analysis.path), "operation"),
        "The critical path is a chain of operations and setups with no gap: it is as long "
        f"as {target}. A block is a stretch of it on one machine.",
    )


def _insa_makespan(workspace: Workspace) -> Time | None:
    for entry in workspace.own_entries:
        result = entry.result
        if result and not result.settings.info.searches and result.stop_reason == "finished":
            return result.makespan
    large = workspace.instance.n_operations > _MOST_OPERATIONS_TO_WAIT_FOR
    if large or not kernels_ready("construction"):
        return None
    result = solve_now(workspace.instance, INSA)
    return result.makespan if result.stop_reason == "finished" else None
