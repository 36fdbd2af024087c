"""The picture of the schedule being edited, and the panels that change it without a mouse."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from fjsst.io.messages import counted
from fjsst.model import Block, Schedule
from fjsst.model.times import format_time
from fjsst.plots import bar_box, gantt
from fjsst.plots.changes import draw_cycle, draw_reorderings
from fjsst.plots.places import draw_targets, effect, is_present, place_key, where
from fjsst.plots.time_axis import Window, with_unit
from fjsst.solvers.editing import Place, places
from fjsst.ui import stepping
from fjsst.ui.chart import Click, chart
from fjsst.ui.controls import bound
from fjsst.ui.what_if import cycles
from fjsst.ui.what_if.desk import Desk
from fjsst.ui.workspace import Shelf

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


def select(desk: Desk, shelf: Shelf, operation: int | None) -> None:
    """Select an operation, and bring it into a window where its places can be read."""
    schedule, shelf.operation = desk.schedule, operation
    if desk.refused:
        desk.report(f"The schedule is unchanged, with makespan {format_time(schedule.makespan)}.")
    if operation is None:
        return
    box = bar_box(schedule, operation)
    if shelf.window and (box.end < shelf.window[0] or box.start > shelf.window[1]):
        shelf.window = stepping.surroundings(schedule, operation, shelf.window[1] - shelf.window[0])
    elif not shelf.window and stepping.too_large_to_read(schedule.instance):
        shelf.window = stepping.surroundings(schedule, operation)


def picture(desk: Desk, shelf: Shelf, targets: list[Place]) -> None:
    """What has just happened, and the chart with the selected operation's places or the cycle."""
    schedule, refused = desk.schedule, desk.refused
    cycle = cycles.shortest_cycle(schedule, refused) if refused else None
    figure = gantt(
        schedule,
        hide=["jobs", "path", "blocks"] if refused else ["jobs"],
        highlight=cycle,
        selected=() if shelf.operation is None else (shelf.operation,),
        window=_widened(shelf.window, schedule, cycle or ()),
        horizon=desk.horizon,
        height=max(440, 125 + 26 * schedule.instance.n_machines),
    )
    if refused and cycle:
        draw_cycle(figure, schedule, refused, cycle)
        detail = cycles.explained(schedule, refused, cycle)
    else:
        draw_reorderings(figure, schedule, desk.attempts, "Reordered")
        detail = _advice(schedule, shelf.operation, targets)
        if targets and draw_targets(figure, schedule, targets):
            detail += " Zoom in for the other numbers."
        if shelf.window and stepping.too_large_to_read(schedule.instance):
            detail += " The whole is too large to read, so the chart is narrowed."

    _shorten_hover(figure, shelf.operation)

    def clicked(click: Click) -> None:
        if click.operation is not None:
            again = click.operation == shelf.operation and not desk.refused
            select(desk, shelf, None if again else click.operation)
        elif place := next((p for p in targets if place_key(p) == click.data), None):
            desk.move(place, schedule)

    stepping.story(desk.news, detail, refused=bool(refused))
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


def move_panel(desk: Desk, shelf: Shelf, targets: list[Place]) -> None:
    schedule = desk.schedule
    labels = schedule.instance.labels
    st.markdown("**Move an operation**, without the mouse")
    st.selectbox(
        "Operation",
        range(len(labels)),
        index=None,
        format_func=labels.__getitem__,
        placeholder="Choose or type an operation",
        label_visibility="collapsed",
        **bound("operation", shelf.operation, lambda chosen: select(desk, shelf, chosen)),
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
            desk.move(place, schedule)

    st.button("Move it there", key="move", disabled=not options, on_click=move, width="stretch")


def _outcome(schedule: Schedule, place: Place) -> str:
    if place.makespan is None:
        return "makes a cycle"
    return f"makespan {format_time(place.makespan)}, {effect(schedule, place).lower()}"


def block_panel(desk: Desk, shelf: Shelf) -> None:
    schedule = desk.schedule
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
    if state.get("block") not in options or state.get("block_follows") != shelf.operation:
        selected = _block_of(schedule, shelf.operation)
        state["block"] = next(iter(sorted(options, key=lambda o: options[o] != selected)), None)
        state["block_follows"] = shelf.operation
    st.selectbox(
        "Block",
        options,
        key="block",
        placeholder="No block has two interior operations",
        label_visibility="collapsed",
        disabled=not options,
    )

    def order() -> None:
        if (block := options.get(state["block"])) in desk.schedule.blocks:
            desk.order(block)

    st.button(
        "Order this block by 2-opt",
        key="order",
        disabled=not options,
        on_click=order,
        width="stretch",
    )
    stepping.reordering_list(instance, desk.attempts, height=120, if_none="")


def history_panel(desk: Desk) -> None:
    st.markdown("**Your changes**, the latest first")
    rows = [
        (
            "shown" if at == desk.position else "undone" * (at > desk.position),
            (
                version.change + " (undone)" * (at > desk.position),
                format_time(version.schedule.makespan),
            ),
        )
        for at, version in enumerate(desk.versions)
    ]
    stepping.listing("history", ("Change", "Makespan"), rows[::-1], height=170, numbers=(1,))
