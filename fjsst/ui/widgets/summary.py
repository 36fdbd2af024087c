"""The figures that sum up a schedule, and the offer to prove it optimal."""

from dataclasses import replace

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.messages import counted
from fjsst.model import MissingExtraError
from fjsst.model.times import Time, format_time
from fjsst.plots.time_axis import with_unit
from fjsst.solvers import Result, Settings, cpsat_available, kernels_ready, lower_bound
from fjsst.ui.runtime.tasks import solve_now
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.searches import start_search
from fjsst.ui.widgets.text import plain

INSA = Settings("insa")
PROOF = Settings("cpsat", time_limit=30.0)

_MOST_OPERATIONS_TO_PROVE = 60
_MOST_OPERATIONS_TO_WAIT_FOR = 3_000  # up to here INSA takes less than a second
_ENDINGS = {
    "finished": "",
    "optimal": ", and ended on reaching the lower bound",
    "iterations": ", and ended at its iteration limit",
    "time": ", and ended at its time limit",
    "stopped": ", and was stopped",
}


def best_bound(workspace: Workspace) -> Time:
    """No schedule of the instance is shorter. A proof by CP-SAT raises it for all of them."""
    if bounding := _best_bounded(workspace):
        return bounding.lower_bound
    return lower_bound(workspace.instance, effort=0) if kernels_ready("construction") else 0


def _best_bounded(workspace: Workspace) -> Result | None:
    """The result with the best lower bound on the makespan."""
    results = [entry.result for entry in workspace.entries if entry.result]
    bounded = [r for r in results if r.lower_bound and r.settings.objective[0] == "makespan"]
    return max(bounded, key=lambda result: result.lower_bound, default=None)


def _quality(workspace: Workspace, entry: NamedSchedule, bound: Time) -> tuple[str, str]:
    """How the makespan compares with the bound, and a note on that bound."""
    if bounding := _best_bounded(workspace):
        judged = replace(bounding, schedule=entry.schedule)
        return judged.quality, judged.bound_note
    optimal = entry.schedule.makespan <= bound
    return "proven optimal" if optimal else f"none is shorter than {format_time(bound)}", ""


def figures(workspace: Workspace, entry: NamedSchedule, feasible: bool) -> None:
    schedule, instance = entry.schedule, workspace.instance
    bound, baseline = best_bound(workspace), _insa_makespan(workspace)
    busy = int((schedule.end_ticks - schedule.start_ticks).sum())
    quality, bound_note = _quality(workspace, entry, bound)
    with st.container(key="figures", horizontal=True):
        _figure(
            "Makespan",
            with_unit(instance, schedule.makespan),
            quality if feasible else "but it breaks rules",
            "When the last machine finishes. No schedule can be shorter than the lower bound, "
            f"{format_time(bound)}. {plain(bound_note)}",
        )
        _figure(
            "Improvement over INSA",
            f"{1 - schedule.makespan / baseline:.1%}" if baseline else "–",
            "run INSA to compare" if baseline is None else f"from {with_unit(instance, baseline)}",
            "How much shorter this is than the schedule that the insertion heuristic builds.",
        )
        _figure(
            "Total setup time",
            with_unit(instance, schedule.total_setup_time),
            f"{with_unit(instance, _critical_setups(entry))} within blocks" if feasible else "",
            "All setups, initial setups and teardowns, on all machines. Only those on the "
            "critical path lengthen the schedule.",
        )
        _figure(
            "Machine use",
            f"{busy / max(schedule.makespan_ticks * instance.n_machines, 1):.0%}",
            "of the makespan",
            "The share of the makespan that machines spend on operations, not on setups or idle.",
        )
        if feasible:
            _figure(
                "Blocks",
                str(len(schedule.blocks)),
                counted(len(schedule.critical_path), "operation"),
                "The critical path is a chain of operations and setups with no gap: it is as long "
                "as the makespan. A block is a stretch of it on one machine.",
            )


def proof_button(workspace: Workspace, entry: NamedSchedule) -> None:
    small = workspace.instance.n_operations <= _MOST_OPERATIONS_TO_PROVE
    if not small or entry.schedule.makespan <= best_bound(workspace):
        return
    if not cpsat_available():
        with st.popover("Prove it", icon=":material/verified:"):
            st.write(plain(MissingExtraError.naming("ortools", "cpsat")))
        return
    proof = replace(PROOF, workers=workspace.settings.workers)
    st.button(
        "Prove it",
        key="prove",
        icon=":material/verified:",
        help=f"CP-SAT gets up to {PROOF.time_limit:g} s to prove this schedule optimal, or to "
        "find a shorter one.",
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


def _figure(label: str, value: str, note: str, explanation: str) -> None:
    st.metric(
        label,
        plain(value),
        plain(note) or None,
        delta_color="off",
        delta_arrow="off",
        help=explanation,
        width="content",
    )


def _critical_setups(entry: NamedSchedule) -> Time:
    schedule = entry.schedule
    inner = [v for block in schedule.blocks for v in block.operations[1:]]
    return schedule.instance.to_time(schedule.setup_ticks[inner].sum())


def _insa_makespan(workspace: Workspace) -> Time | None:
    for entry in workspace.entries:
        result = entry.result
        if result and not result.settings.info.searches and result.stop_reason == "finished":
            return result.makespan
    large = workspace.instance.n_operations > _MOST_OPERATIONS_TO_WAIT_FOR
    if large or not kernels_ready("construction"):
        return None
    result = solve_now(workspace.instance, INSA)
    return result.makespan if result.stop_reason == "finished" else None
