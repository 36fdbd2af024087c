"""The picture of the schedule being edited, and the panels that change it without a mouse."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from fjsst.explain import cycles
from fjsst.explain.editing import Place, places
from fjsst.io.messages import counted
from fjsst.model import Block, Schedule
from fjsst.model.times import format_time
from fjsst.plots import bar_box, gantt
from fjsst.plots.overlays.changes import draw_cycle, draw_reorderings
from fjsst.plots.overlays.places import draw_targets, effect, is_present, place_key, where
from fjsst.plots.time_axis import Window, with_unit
from fjsst.ui.pages.what_if.edit_history import EditHistory
from fjsst.ui.session.workspace import ScheduleList
from fjsst.ui.widgets import stepping
from fjsst.ui.widgets.chart import Click, chart
from fjsst.ui.widgets.controls import bound

_ROLES = {
    "first": "first in",
    "interior": "in the interior of",
    "last": "last in",
    "only": "alone in",
}


def other_places(schedule: Schedule, operation: int | None) -> list[Place]:
    """Where else the operation could go: the shortest makespan first, and cycles last."""
    found = [] if operation is None else places(schedule, operation)
    others = (place for place in found if not is_present(schedule, place))
    return sorted(others, key=lambda place: (place.makespan is None, place.makespan or 0))


def select(history: EditHistory, schedule_list: ScheduleList, operation: int | None) -> None:
    """Select an operation, and bring it into a window where its places can be read."""
    schedule, schedule_list.operation = history.schedule, operation
    if history.refused:
        history.report(
            f"The schedule is unchanged, with makespan {format_time(schedule.makespan)}."
        )
    if operation is None:
        return
    box = bar_box(schedule, operation)
    if schedule_list.window and (
        box.end < schedule_list.window[0] or box.start > schedule_list.window[1]
    ):
        schedule_list.window = stepping.surroundings(
            schedule, operation, schedule_list.window[1] - schedule_list.window[0]
        )
    elif not schedule_list.window and stepping.too_large_to_read(schedule.instance):
        schedule_list.window = stepping.surroundings(schedule, operation)


def picture(history: EditHistory, schedule_list: ScheduleList, targets: list[Place]) -> None:
    """What has just happened, and the chart with the selected operation's places or the cycle."""
    schedule, refused = history.schedule, history.refused
    cycle = cycles.shortest_cycle(schedule, refused) if refused else None
    figure = gantt(
        schedule,
        hide=["jobs", "path", "blocks"] if refused else ["jobs"],
        highlight=cycle,
        selected=() if schedule_list.operation is None else (schedule_list.operation,),
        window=_widened(schedule_list.window, schedule, cycle or ()),
        horizon=history.horizon,
        height=max(440, 125 + 26 * schedule.instance.n_machines),
    )
    if refused and cycle:
        draw_cycle(figure, schedule, refused, cycle)
        detail = cycles.explained(schedule, refused, cycle)
    else:
        draw_reorderings(figure, schedule, history.attempts, "Reordered")
        detail = _advice(schedule, schedule_list.operation, targets)
        if targets and draw_targets(figure, schedule, targets):
            detail += " Zoom in for the other numbers."
        if schedule_list.window and stepping.too_large_to_read(schedule.instance):
            detail += " The whole is too large to read, so the chart is narrowed."

    _shorten_hover(figure, schedule_list.operation)

    def clicked(click: Click) -> None:
        if click.operation is not None:
            again = click.operation == schedule_list.operation and not history.refused
            select(history, schedule_list, None if again else click.operation)
        elif place := next((p for p in targets if place_key(p) == click.data), None):
            history.move(place, schedule)

    stepping.story(history.news, detail, refused=bool(refused))
    chart(figure, key="gantt", on_click=clicked, keep_window=True, name="What if")


def _widened(window: Window | None, schedule: Schedule, cycle: Sequence[int]) -> Window | None:
    """A cycle is shown whole. The visitor's own window returns with the next action."""
    if window is None:
        return None
    boxes = [bar_box(schedule, operation) for operation in cycle]
    return min([window[0], *(b.start for b in boxes)]), max([window[1], *(b.end for b in boxes)])


def _shorten_hover(figure: go.Figure, selected: int | None) -> None:
    """The mouse rests on the bar just clicked, and its full label would hide the nearest places."""
    if selected is not None:
        bars = next(figure.select_traces({"name": "operations"}))
        bars.hovertext = [
            "Selected" if operation == selected else text
            for operation, text in zip(bars.customdata, bars.hovertext, strict=True)
        ]


def _advice(schedule: Schedule, operation: int | None, targets: list[Place]) -> str:
    if operation is None:
        return (
            "Click an operation to see every place it could go. Try one on the critical path, "
            "which is outlined: those decide the makespan."
        )
    instance = schedule.instance
    slack = instance.to_time(schedule.analysis.slack_ticks[operation])
    if block := _block_of(schedule, operation):
        standing = f"is {_ROLES[block.role(operation)]} block {block.number}"
    elif slack:
        standing = f"is not critical (slack {with_unit(instance, slack)})"
    else:
        standing = "is on another critical path"
    subject = f"{instance.labels[operation]} {standing}"
    if not targets:
        return f"{subject}, and has no other place to go."
    shorter = sum(effect(schedule, place) == "Shorter" for place in targets)
    verdict = f"{shorter or 'none'} would shorten the schedule"
    return (
        f"{subject}. Of its {counted(len(targets), 'other place')}, {verdict}. Each number is the "
        "makespan with it there: click one to move it. Click a cross to see why not."
    )


def _block_of(schedule: Schedule, operation: int | None) -> Block | None:
    return next((block for block in schedule.blocks if operation in block.operations), None)


def move_panel(history: EditHistory, schedule_list: ScheduleList, targets: list[Place]) -> None:
    schedule = history.schedule
    labels = schedule.instance.labels
    st.markdown("**Move an operation**, without the mouse")
    st.selectbox(
        "Operation",
        range(len(labels)),
        index=None,
        format_func=labels.__getitem__,
        placeholder="Choose or type an operation",
        label_visibility="collapsed",
        **bound(
            "operation",
            schedule_list.operation,
            lambda chosen: select(history, schedule_list, chosen),
        ),
    )
    options = {
        f"To {where(schedule, place)}: {_outcome(schedule, place)}": place for place in targets
    }
    if st.session_state.get("place") not in options:
        st.session_state["place"] = next(iter(options), None)
    st.selectbox(
        "Place, the best first",
        options,
        key="place",
        placeholder="Its places, the best first",
        label_visibility="collapsed",
        disabled=not options,
    )

    def move() -> None:
        if place := options.get(st.session_state["place"]):
            history.move(place, schedule)

    st.button("Move it there", key="move", disabled=not options, on_click=move, width="stretch")


def _outcome(schedule: Schedule, place: Place) -> str:
    if place.makespan is None:
        return "makes a cycle"
    return f"makespan {format_time(place.makespan)}, {effect(schedule, place).lower()}"


def block_panel(history: EditHistory, schedule_list: ScheduleList) -> None:
    schedule = history.schedule
    instance = schedule.instance
    st.markdown(
        "**Order a block**",
        help="2-opt reverses each stretch of the block's interior that saves setup time, unless "
        "that makes a cycle or a longer schedule. The first and last operation stay.",
    )
    options = {
        f"Block {b.number} on {instance.machines[b.machine]}: {len(b.interior)} in its interior": b
        for b in schedule.blocks
        if len(b.interior) > 1
    }
    state = st.session_state
    # The choice follows the selection when that changes, and otherwise stays where it was put.
    if state.get("block") not in options or state.get("block_follows") != schedule_list.operation:
        selected = _block_of(schedule, schedule_list.operation)
        state["block"] = next(iter(sorted(options, key=lambda o: options[o] != selected)), None)
        state["block_follows"] = schedule_list.operation
    st.selectbox(
        "Block",
        options,
        key="block",
        placeholder="No block has two interior operations",
        label_visibility="collapsed",
        disabled=not options,
    )

    def order() -> None:
        if (block := options.get(state["block"])) in history.schedule.blocks:
            history.order(block)

    st.button(
        "Order this block by 2-opt",
        key="order",
        disabled=not options,
        on_click=order,
        width="stretch",
    )
    stepping.reordering_list(instance, history.attempts, height=120, if_none="")


def history_panel(history: EditHistory) -> None:
    st.markdown("**Your changes**, the latest first")
    rows = [
        (
            "shown" if at == history.position else "undone" * (at > history.position),
            (
                version.change + " (undone)" * (at > history.position),
                format_time(version.schedule.makespan),
            ),
        )
        for at, version in enumerate(history.versions)
    ]
    stepping.listing("history", ("Change", "Makespan"), rows[::-1], height=170, numbers=(1,))
