"""The late jobs, why the selected one is late, and the moves that would help it."""

from typing import NamedTuple

import streamlit as st

from fjsst.explain.lateness import JobExplanation, explain_job, late_jobs, lateness_summary
from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.remedies import Remedy, remedies
from fjsst.model import Schedule
from fjsst.model.clock import span_text
from fjsst.solvers import compile_kernels
from fjsst.ui.runtime.tasks import Task, wait_for
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.chart import select_operation
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.text import plain

_EXPLAINED_KEY = "explained_job"
_REMEDIES_KEY = "remedies"
_APPLIED_KEY = "applied_remedy"
_MOST_BUTTONS = 4  # for the worst jobs; a menu has the rest
_MOST_REMEDIES = 4


class _Applied(NamedTuple):
    remedy: Remedy
    before: str  # the names of the two schedules
    after: str


def selected_job(workspace: Workspace, schedule: Schedule) -> int | None:
    """That of the selected operation, if it is late."""
    operation = workspace.schedule_list.operation
    if operation is None:
        return None
    job = schedule.instance.job_of.item(operation)
    return job if schedule.tardiness_ticks[job] else None


def explanation(workspace: Workspace, schedule: Schedule) -> JobExplanation | None:
    """Of the `selected_job`, in a feasible schedule. It is the same object while both stay."""
    if (job := selected_job(workspace, schedule)) is None:
        return None
    of, explained = st.session_state.get(_EXPLAINED_KEY, (None, None))
    if of is not schedule or explained.job != job:
        explained = explain_job(schedule, job)
        st.session_state[_EXPLAINED_KEY] = schedule, explained
    return explained


def late_list(workspace: Workspace, schedule: Schedule) -> None:
    """The sum, and a button for each late job, the worst first. Draw it in a row."""
    instance, late = schedule.instance, late_jobs(schedule)
    chosen = selected_job(workspace, schedule)

    def select(job: int | None) -> None:
        select_operation(None if job is None else instance.job_start.item(job + 1) - 1)

    st.markdown(
        f"**{plain(lateness_summary(schedule))}**" + " See why:" * bool(late), width="content"
    )
    for job, ticks, text in late[:_MOST_BUTTONS]:
        st.button(
            plain(f"{instance.jobs[job].name} +{span_text(instance, ticks)}"),
            key=f"late_job_{job}",
            type="primary" if job == chosen else "secondary",
            help=plain(text),
            on_click=select,
            args=(None if job == chosen else job,),
        )
    if rest := {text: job for job, _, text in late[_MOST_BUTTONS:]}:
        shown = next((text for text, job in rest.items() if job == chosen), None)
        st.selectbox(
            "Other late jobs",
            rest,
            index=None,
            placeholder=f"{len(rest):,} more",
            label_visibility="collapsed",
            width=220,
            **bound("other_late_job", shown, lambda text: select(rest.get(text))),
        )


def why_late(workspace: Workspace, entry: NamedSchedule, explained: JobExplanation) -> None:
    """What the job waited for, and the changes that would help it most."""
    name = entry.schedule.instance.jobs[explained.job].name
    with st.container(key="why_late", border=True, gap="xsmall"):
        st.markdown(f"**Why is {plain(name)} late?** {plain(explained.sentence)}")
        found = _remedies(entry.schedule, explained.job)
        st.caption(
            "The chart outlines the path to its end. "
            + ("These changes would help it most:" if found else "No single move would help it.")
        )
        for position, remedy in enumerate(found):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.button(
                    "Apply",
                    key=f"remedy_{position}",
                    on_click=_apply,
                    args=(workspace, entry, f"{name} sooner", remedy),
                )
                st.markdown(f"**{plain(remedy.action)}.** {plain(remedy.effect)}")


def applied_remedy(workspace: Workspace, entry: NamedSchedule) -> None:
    """While its schedule is in view: what was done, and the way back."""
    applied = st.session_state.get(_APPLIED_KEY)
    if applied is None or applied.remedy.schedule != entry.schedule or applied.after != entry.name:
        return
    with st.container(key="applied", horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"**Applied:** {plain(applied.remedy.action)}. {plain(applied.remedy.effect)}")
        if applied.before in workspace.schedule_list.entries:
            st.button("Undo", key="undo_remedy", on_click=_undo, args=(workspace, applied))


def _remedies(schedule: Schedule, job: int) -> list[Remedy]:
    def work(task: Task[list[Remedy]]) -> list[Remedy]:
        compile_kernels("forward probe")
        with task.turn():
            return remedies(schedule, job, _MOST_REMEDIES)

    of, for_job, found = st.session_state.get(_REMEDIES_KEY, (None, None, []))
    if of is not schedule or for_job != job:
        found = wait_for("Trying moves", work)
        st.session_state[_REMEDIES_KEY] = schedule, job, found
    return found


def _apply(workspace: Workspace, entry: NamedSchedule, name: str, remedy: Remedy) -> None:
    added = workspace.add(name, remedy.schedule)
    st.session_state[_APPLIED_KEY] = _Applied(remedy, entry.name, added.name)


def _undo(workspace: Workspace, applied: _Applied) -> None:
    workspace.remove(applied.after)
    if applied.before in workspace.schedule_list.entries:
        workspace.schedule_list.shown = applied.before
    st.session_state.pop(_APPLIED_KEY, None)
