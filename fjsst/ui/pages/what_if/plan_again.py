"""What if for the shop itself: set the time now, say what has happened, and plan again."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import streamlit as st

from fjsst.explain.lateness import lateness_summary
from fjsst.io.messages import counted
from fjsst.model import InputError, Instance, Schedule
from fjsst.model.clock import clock_time, since_start
from fjsst.model.limits import MAX_WEIGHT
from fjsst.model.times import Time
from fjsst.plots import live_gantt
from fjsst.solvers.settings import Settings
from fjsst.ui.pages.what_if.replanning import Replanning
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.before_and_after import plan_again, what_changed
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.notices import notify, refusals_noticed
from fjsst.ui.widgets.searches import searching
from fjsst.ui.widgets.text import plain

_KEY = "replanning"
_FORM_WIDTH = 320


def replanning_of(plan: Schedule) -> Replanning:
    """Changes that are not yet planned for stay while the shop does."""
    known: Replanning | None = st.session_state.get(_KEY)
    if known is None or known.plan.instance != plan.instance:
        known = Replanning(plan)
    elif known.plan != plan:
        try:
            known.follow(plan)
        except InputError as error:
            notify(f"Your changes to the shop do not fit this plan, and were dropped. {error}")
            known = Replanning(plan)
    st.session_state[_KEY] = known
    return known


def show(workspace: Workspace, replanning: Replanning, settings: Settings) -> None:
    changed = replanning.shop != workspace.instance
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**Now**", width="content")
        _now_field(replanning)
        for label, icon, form in (
            ("Machine down", "build", _down_form),
            ("Add an order", "add", _order_form),
            ("Cancel an order", "close", _cancel_form),
            ("Lock", "lock", _lock_form),
        ):
            with (
                st.popover(label, icon=f":material/{icon}:"),
                st.container(width=_FORM_WIDTH, gap="xsmall"),
            ):
                form(replanning)
        st.space("stretch")
        st.button(
            "Plan again",
            key="plan_again",
            type="primary",
            icon=":material/play_arrow:",
            disabled=not changed or searching(),
            help="Searches on from this plan, with the sidebar's settings. An operation moves only "
            "where that gains something.",
            on_click=_act(_run, workspace, replanning, settings),
        )
    with st.container():  # whatever it holds, so that the chart keeps its place
        if changed or not workspace.earlier:
            _changes(replanning)
        else:
            what_changed(workspace)
    _chart(workspace, replanning)


def _act(action: Callable[..., None], *arguments: Any) -> Callable[[], None]:
    def act() -> None:
        with refusals_noticed():
            action(*arguments)

    return act


def _run(workspace: Workspace, replanning: Replanning, settings: Settings) -> None:
    plan_again(workspace, replanning.plan, replanning.shop, settings)
    del st.session_state[_KEY]


def _changes(replanning: Replanning) -> None:
    started = int((replanning.shop.frozen_start >= 0).sum())
    with st.container(key="shop_changes", border=True, gap="xxsmall"):
        if not replanning.now and not replanning.changes:
            st.markdown("Set **now**, say what has happened since, and press **Plan again**.")
            return
        st.markdown(
            f"Frozen: {counted(started, 'operation')}. The chart keeps the old plan's order until "
            f"you press **Plan again**. {plain(lateness_summary(replanning.preview))}"
        )
        with st.container(horizontal=True, gap="xsmall"):
            for position, change in enumerate(replanning.changes):
                st.button(
                    plain(change.text),
                    key=f"take_back_{position}",
                    icon=":material/undo:",
                    help="Take this change back.",
                    on_click=_act(replanning.take_back, change),
                )


def _chart(workspace: Workspace, replanning: Replanning) -> None:
    def select(operation: int | None) -> None:
        if operation is not None:
            st.session_state["lock_operation"] = replanning.shop.labels[operation]

    chart(
        live_gantt(
            replanning.preview,
            hide=["jobs", "blocks"],
            window=workspace.schedule_list.window,
            height=max(440, 125 + 26 * replanning.shop.n_machines),
        ),
        key="replanning_gantt",
        name="Plan again",
        keep_window=True,
        on_select=select,
        features={"planning/replanning.js": {}},
        on_event={
            "now": lambda event: _act(replanning.set_now, event["time"])(),
            "down": lambda e: _act(replanning.mark_down, e["machine"], e["start"], e["end"])(),
        },
    )


def _time_field(shop: Instance, label: str, time: Time | None, **options: Any) -> Any:
    """By the clock where the shop has one. `_time_in` reads what it returns."""
    if (start := clock_time(shop, 0)) is None:
        value = None if time is None else float(time)
        return st.number_input(label, 0.0, value=value, step=1.0, format="%g", **options)
    moment = None if time is None else clock_time(shop, time)
    return st.datetime_input(label, moment, start, datetime.max, format="YYYY-MM-DD", **options)


def _time_in(shop: Instance, given: Time | datetime | None, what: str) -> Time:
    if given is None:
        raise InputError(f"{what} is missing. Enter a time.")
    time = since_start(shop, given)
    return int(time) if time == int(time) else time


def _now_field(replanning: Replanning) -> None:
    shop = replanning.shop

    def store(given: Time | datetime | None) -> None:
        replanning.set_now(_time_in(shop, given, "The time now"))

    moment = clock_time(shop, replanning.now)
    tied = bound("now" if moment else "now_number", moment or float(replanning.now), store)
    _time_field(shop, "Now", None, label_visibility="collapsed", width=215, **tied)


def _down_form(replanning: Replanning) -> None:
    shop, state = replanning.shop, st.session_state
    start_key = f"down_from_{replanning.now}"  # a new field, so that it begins at now

    def submit() -> None:
        replanning.mark_down(
            shop.machines.index(state["down_machine"]),
            _time_in(shop, state[start_key], "The start of the downtime"),
            _time_in(shop, state["down_until"], "The end of the downtime"),
        )

    with st.form("down", border=False):
        st.selectbox("Machine", shop.machines, key="down_machine")
        _time_field(shop, "From", replanning.now, key=start_key)
        _time_field(shop, "Until", None, key="down_until")
        st.form_submit_button("Mark it down", key="mark_down", on_click=_act(submit))
    st.caption("Or drag along the machine's lane on the chart.")


def _order_form(replanning: Replanning) -> None:
    shop, state = replanning.shop, st.session_state

    def submit() -> None:
        due = state["order_due"]
        replanning.add_order(
            state["order_like"],
            state["order_name"],
            None if due is None else _time_in(shop, due, "The due time"),
            state["order_weight"],
            state["order_size"],
        )

    with st.form("order", border=False):
        st.selectbox("With the route of", [job.name for job in shop.jobs], key="order_like")
        st.text_input("Name", key="order_name", placeholder="That order's, with a number")
        _time_field(shop, "Due (optional)", None, key="order_due")
        left, right = st.columns(2, wrap=False)
        number: dict[str, Any] = {"step": 1.0, "format": "%g"}
        left.number_input("Weight", 0.0, float(MAX_WEIGHT), 1.0, key="order_weight", **number)
        right.number_input("Times as much work", 0.01, None, 1.0, key="order_size", **number)
        st.form_submit_button("Add it", key="add_order", on_click=_act(submit))
    st.caption("An order with a new route is entered on the Instance page, which keeps the plan.")


def _cancel_form(replanning: Replanning) -> None:
    with st.form("cancel", border=False):
        st.selectbox("Order", [job.name for job in replanning.shop.jobs], key="cancel_order")
        st.form_submit_button(
            "Cancel it",
            key="cancel_it",
            on_click=_act(lambda: replanning.cancel(st.session_state["cancel_order"])),
        )
    st.caption("What has started of it stays, since it has held a machine.")


def _lock_form(replanning: Replanning) -> None:
    shop, state = replanning.shop, st.session_state
    movable = {
        shop.labels[v]: v
        for v, operation in enumerate(shop.operations)
        if shop.frozen_start[v] < 0
        and (len(operation.durations) > 1 or operation.locked is not None)
    }
    if not movable:
        st.caption("No operation that has yet to start has a choice of machines.")
        return
    if state.get("lock_operation") not in movable:
        state["lock_operation"] = next(iter(movable))
    v = movable[st.selectbox("Operation", movable, key="lock_operation")]
    machines = {shop.machines[m]: m for m in shop.operations[v].durations}
    present = list(machines.values()).index(replanning.preview.machine_of[v])
    machine = machines[st.selectbox("Machine", machines, present, key=f"lock_machine_{v}")]
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Lock it there", key="lock_it", on_click=_act(replanning.lock, v, machine))
        if shop.operations[v].locked is not None:
            st.button("Unlock it", key="unlock_it", on_click=_act(replanning.lock, v, None))
    st.caption("A click on a bar chooses its operation here.")
