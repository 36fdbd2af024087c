"""How a schedule came about, and the offer to prove it optimal."""

from dataclasses import replace

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import OBJECTIVE_WORDS, MissingExtraError
from fjsst.solvers import Result, Settings, cpsat_available
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.figures import best_bound
from fjsst.ui.widgets.searches import start_search
from fjsst.ui.widgets.text import plain

PROOF = Settings("cpsat", time_limit=30.0)

_MOST_OPERATIONS_TO_PROVE = 60
_ENDINGS = {
    "finished": "",
    "optimal": ", and ended on reaching the lower bound",
    "iterations": ", and ended at its iteration limit",
    "time": ", and ended at its time limit",
    "stopped": ", and was stopped",
}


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
