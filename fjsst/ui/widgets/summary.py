"""The figures that sum up a schedule, and the offer to prove it optimal."""

from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.messages import counted
from fjsst.model import (
    OBJECTIVE_WORDS,
    Analysis,
    Instance,
    MissingExtraError,
    ObjectiveName,
    Schedule,
)
from fjsst.model.clock import span_text
from fjsst.model.objectives import objective_label
from fjsst.model.times import Time, format_time
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import Result, Settings, cpsat_available, kernels_ready, lower_bound
from fjsst.ui.runtime.tasks import solve_now
from fjsst.ui.session.objectives import WORDINGS, insa_serves, value_text
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.searches import start_search
from fjsst.ui.widgets.text import plain

INSA = Settings("insa")
PROOF = Settings("cpsat", time_limit=30.0)

_MOST_OPERATIONS_TO_PROVE = 60
_MOST_OPERATIONS_TO_WAIT_FOR = 3_000  # up to here INSA takes less than a second
_LATE_JOBS = "Late jobs"
_ENDINGS = {
    "finished": "",
    "optimal": ", and ended on reaching the lower bound",
    "iterations": ", and ended at its iteration limit",
    "time": ", and ended at its time limit",
    "stopped": ", and was stopped",
}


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


def figures(
    workspace: Workspace, entry: NamedSchedule, feasible: bool, analysis: Analysis | None = None
) -> None:
    """The first objective leads. The blocks are those of `analysis`, or else of the makespan."""
    schedule, objective = entry.schedule, workspace.settings.objective[0]
    instance, analysis = schedule.instance, (analysis or schedule.analysis) if feasible else None
    shown = [_objective_figure(workspace, schedule, objective, feasible)]
    if instance.has_due_times and shown[0].label != _LATE_JOBS:
        shown.append(_late_jobs(schedule))
    if objective != "makespan":
        makespan = with_unit(instance, schedule.makespan)
        shown.append(_Figure("Makespan", makespan, "", WORDINGS["makespan"].meaning))
    elif insa_serves(instance):
        shown.append(_improvement(workspace, schedule))
    if objective != "setup":
        shown.append(_setups(schedule, analysis))
    shown.append(_machine_use(schedule))
    if analysis:
        shown.append(_blocks(instance, analysis))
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


def _objective_figure(
    workspace: Workspace, schedule: Schedule, objective: ObjectiveName, feasible: bool
) -> _Figure:
    """Its value, and how that compares with the best lower bound."""
    instance, value = schedule.instance, schedule.objectives[objective]
    bound, note = best_bound(workspace, objective), ""
    comparative = "shorter" if objective == "makespan" else "lower"
    if not feasible:
        quality = "but it breaks rules"
    elif bounding := _best_bounded(workspace, objective):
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


def _improvement(workspace: Workspace, schedule: Schedule) -> _Figure:
    instance, baseline = schedule.instance, _insa_makespan(workspace)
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


def proof_button(workspace: Workspace, entry: NamedSchedule) -> None:
    """For the first objective."""
    objective = workspace.settings.objective[0]
    small = workspace.instance.n_operations <= _MOST_OPERATIONS_TO_PROVE
    if not small or entry.schedule.objectives[objective] <= best_bound(workspace, objective):
        return
    if not cpsat_available():
        with st.popover("Prove it", icon=":material/verified:"):
            st.write(plain(MissingExtraError.naming("ortools", "cpsat")))
        return
    proof = replace(PROOF, workers=workspace.settings.workers, objective=(objective,))
    st.button(
        "Prove it",
        key="prove",
        icon=":material/verified:",
        help=f"CP-SAT gets up to {PROOF.time_limit:g} s to prove this schedule optimal in its "
        f"{OBJECTIVE_WORDS[objective]}, or to find a better one.",
        on_click=lambda: start_search(proof, start=entry.schedule),
    )


def search_story(result: Result) -> str:
    """One plain sentence on how a result came about."""
    title, seconds = result.settings.title, f"{result.seconds:.2f} s"
    if not result.settings.info.searches:
        if result.stop_reason == "finished":
            return f"{title} built this schedule in {seconds}."
        return (
            f"{title} ran for {seconds}{_ENDINGS[result.stop_reason]} before it had placed every "
            "operation. This schedule comes from a quick dispatching rule instead."
        )
    if result.stop_reason == "failed":
        return f"{title} broke down after {seconds}. This is the best schedule until then."
    if result.settings.info.proves:
        verdict = "proved this schedule optimal" if result.optimal else "found no proof"
        return f"{title} {verdict} in {seconds}."
    return (
        f"{title} ran {result.iterations:,} iterations in {seconds}{_ENDINGS[result.stop_reason]}."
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
