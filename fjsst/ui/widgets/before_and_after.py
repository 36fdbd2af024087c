"""Taking a plan into a changed shop, and saying what became of it."""

from dataclasses import replace

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.plan_changes import plan_changes
from fjsst.model import Instance, Schedule, carry_over
from fjsst.model.objectives import objective_label
from fjsst.plots.compare.comparison import incomparable
from fjsst.solvers.request import refusal
from fjsst.solvers.settings import Settings
from fjsst.ui.session.objectives import GENERAL_ALGORITHM, switched, value_text
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.frame import go_to
from fjsst.ui.widgets.notices import offer, refusals_noticed
from fjsst.ui.widgets.searches import searching, start_search
from fjsst.ui.widgets.text import plain

BEFORE, CARRIED_OVER, AFTER = "Before", "Carried over", "After"


def plan_again(workspace: Workspace, plan: Schedule, shop: Instance, settings: Settings) -> None:
    """Switch to `shop`, list `plan` there as it was and as carried over, and search on from it.

    A refusal leaves all as it was. Call this from a callback, or follow it by st.rerun().
    """
    carried = carry_over(plan, shop)
    workspace.load(shop)
    schedule_list = workspace.schedule_list
    before = workspace.add(BEFORE, plan, in_hand=True)
    schedule_list.compared = [before.name, workspace.add(CARRIED_OVER, carried).name]

    def compare(entries: list[NamedSchedule]) -> None:
        schedule_list.compared = [before.name, entries[0].name]

    if not settings.info.searches or refusal(shop, settings):
        workspace.settings = switched(workspace.settings, GENERAL_ALGORITHM)
        settings = switched(settings, GENERAL_ALGORITHM)
    start_search(settings, start=carried, name=AFTER, then=compare)


def plan_again_briefly(workspace: Workspace, plan: Schedule, shop: Instance) -> None:
    """For a search that was not asked for, which keeps to its algorithm's default limits."""
    plan_again(workspace, plan, shop, replace(workspace.settings, iterations=None, time_limit=None))


def what_changed(workspace: Workspace) -> None:
    """The current plan against that of the shop's earlier version, where there is one."""
    before, after = workspace.earlier, workspace.current
    if not before or not after or searching() or incomparable([before, after]):
        return
    with st.container(key="what_changed", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{plain(_headline(workspace, before, after))}**", width="stretch")
            if st.button("Compare before and after", key="before_and_after", type="primary"):
                workspace.schedule_list.compared = [before.name, after.name]
                st.session_state.pop("chosen_view", None)  # so that it opens on the differences
                go_to("Compare")
            if not before.times_only:
                st.button(
                    "Go back",
                    key="go_back",
                    help="To the shop and the plan as they were before.",
                    on_click=_go_back,
                    args=(workspace,),
                )
        st.markdown(plain("\n".join(plan_changes(before.schedule, after.schedule).summary())))


def _go_back(workspace: Workspace) -> None:
    changed = workspace.instance
    with refusals_noticed():
        workspace.go_back()
        offer(
            "This is the shop as it was.", "Return to the change", lambda: workspace.load(changed)
        )


def _headline(workspace: Workspace, before: NamedSchedule, after: NamedSchedule) -> str:
    """Such as "Makespan 300 min → 280 min"."""
    instance, parts = after.schedule.instance, []
    for name in dict.fromkeys((workspace.settings.objective[0], "makespan")):
        was, now = (
            value_text(instance, name, e.schedule.objectives[name]) for e in (before, after)
        )
        change = f"stays {now}" if was == now else f"{was} → {now}"
        parts.append(f"{objective_label(instance, name)} {change}")
    return f"Against the earlier plan: {', '.join(parts)}"
