"""The picture of the schedule being edited, and the panels that change it without a mouse."""

import streamlit as st

from fjsst.explain.cycles import why_refused
from fjsst.explain.editing import Place, places
from fjsst.explain.lateness import lateness_summary
from fjsst.explain.ordering import ordering_saving
from fjsst.io.messages import counted
from fjsst.model import OBJECTIVE_WORDS, Block, Instance, ObjectiveName, Schedule
from fjsst.model.times import format_time
from fjsst.plots import live_gantt
from fjsst.plots.gantt.description import Editing, browser_can_time
from fjsst.plots.overlays.changes import draw_reorderings
from fjsst.plots.overlays.places import effect, is_present, value_at, where
from fjsst.plots.time_axis import with_unit
from fjsst.ui.pages.what_if.edit_history import EditHistory
from fjsst.ui.session.workspace import ScheduleList, get_workspace
from fjsst.ui.widgets import stepping
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.controls import bound

_ROLES = {
    "first": "first in",
    "interior": "in the interior of",
    "last": "last in",
    "only": "alone in",
}


def other_places(
    schedule: Schedule, operation: int | None, objective: ObjectiveName = "makespan"
) -> list[Place]:
    """Where else the operation could go: the best for the objective first, and cycles last."""
    found = [] if operation is None else places(schedule, operation, objective != "makespan")
    others = (place for place in found if not is_present(schedule, place))
    return sorted(
        others,
        key=lambda place: (
            place.makespan is None,
            value_at(place, objective) or 0,
            place.makespan or 0,
        ),
    )


def select(history: EditHistory, schedule_list: ScheduleList, operation: int | None) -> None:
    schedule_list.operation = operation
    if history.refused:
        makespan = format_time(history.schedule.makespan)
        history.report(f"The schedule is unchanged, with makespan {makespan}.")


def picture(history: EditHistory, schedule_list: ScheduleList, targets: list[Place]) -> None:
    """What has just happened, and the chart."""
    schedule, refused, operation = history.schedule, history.refused, schedule_list.operation
    figure = live_gantt(
        schedule,
        hide=["jobs"],
        selected=() if operation is None else (operation,),
        window=schedule_list.window,
        horizon=history.horizon,
        height=max(440, 125 + 26 * schedule.instance.n_machines),
        cause=history.cause,
    )
    draw_reorderings(figure, schedule, history.attempts, "Reordered")
    if refused:
        _, detail = why_refused(schedule, refused)
    else:
        detail = _advice(schedule, operation, targets, history.objective)
        if schedule_list.window and stepping.too_large_to_read(schedule.instance):
            detail += " The whole is too large to read, so the chart is narrowed."
    stepping.story(history.news, detail, refused=bool(refused))
    chart(
        figure,
        key="gantt",
        name="What if",
        keep_window=True,
        on_select=lambda chosen: select(history, schedule_list, chosen),
        on_move=history.move,
        editing=Editing(refused=refused, objectives=get_workspace().settings.objective),
        on_event={"undo": lambda _: history.undo(), "redo": lambda _: history.redo()},
    )


def _advice(
    schedule: Schedule, operation: int | None, targets: list[Place], objective: ObjectiveName
) -> str:
    instance, words = schedule.instance, OBJECTIVE_WORDS[objective]
    if not browser_can_time(instance):
        how = "This instance has too many setups for dragging, so move operations below."
    elif operation is None:
        how = "Drag an operation to another place, or click it to see every place it could go."
    else:
        how = f"Each number is the {words} with it there: click one, or drag the bar."
    if operation is None and objective != "makespan":
        return f"{lateness_summary(schedule)} {how}".strip()
    if operation is None:
        return f"{how} Try one on the critical path, which is outlined: those decide the makespan."
    subject = f"{instance.labels[operation]} {_standing(schedule, operation)}."
    if not targets:
        return f"{subject} It has no other place to go."
    better = sum(effect(schedule, place, objective) in ("Shorter", "Better") for place in targets)
    lower = f"lower the {words} from {format_time(schedule.objectives[objective])}"
    gain = "shorten the schedule" if objective == "makespan" else lower
    verdict = f"{better or 'none'} would {gain}"
    return f"{subject} Of its {counted(len(targets), 'other place')}, {verdict}. {how}"


def _standing(schedule: Schedule, operation: int) -> str:
    instance = schedule.instance
    if block := _block_of(schedule, operation):
        standing = f"is {_ROLES[block.role(operation)]} block {block.number}"
        saving = ordering_saving(schedule, block)
        if len(block.interior) < 2:
            return standing
        return f"{standing}, which is {saving.state}: {saving.in_words(instance)}"
    if slack := instance.to_time(schedule.analysis.slack_ticks[operation]):
        return f"is not critical (slack {with_unit(instance, slack)})"
    return "is on another critical path"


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
        f"To {where(schedule, place)}: {_outcome(schedule, place, history.objective)}": place
        for place in targets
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
            history.move(place.operation, place.machine, place.predecessor)

    st.button("Move it there", key="move", disabled=not options, on_click=move, width="stretch")


def _outcome(schedule: Schedule, place: Place, objective: ObjectiveName) -> str:
    if (value := value_at(place, objective)) is None:
        return "makes a cycle" if _only_cycles(schedule.instance) else "refused"
    change = effect(schedule, place, objective).lower()
    return f"{OBJECTIVE_WORDS[objective]} {format_time(value)}, {change}"


def _only_cycles(instance: Instance) -> bool:
    """Whether nothing else can stand in the way of a move."""
    return instance.forbidden_table is None and not instance.shifts


def block_panel(history: EditHistory, schedule_list: ScheduleList) -> None:
    schedule = history.schedule
    instance = schedule.instance
    st.markdown(
        "**Order a block**",
        help="2-opt reverses each stretch of the block's interior that saves setup time, unless "
        "that makes a cycle or a longer schedule. The first and last operation stay. Only once a "
        "block is ordered does Theorem 1 say that moves within its interior cannot help.",
    )
    savings = {b: ordering_saving(schedule, b) for b in schedule.blocks if len(b.interior) > 1}
    options = {
        f"Block {block.number} on {instance.machines[block.machine]}: {saving.state}": block
        for block, saving in sorted(savings.items(), key=lambda item: item[1].ordered)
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
    chosen = options.get(state["block"])
    prospect = f"{savings[chosen].in_words(instance)}." if chosen else ""
    stepping.reordering_list(instance, history.attempts, height=120, if_none=prospect)


def history_panel(history: EditHistory) -> None:
    st.markdown("**Your changes**, the latest first")
    rows = [
        (
            "shown" if at == history.position else "undone" * (at > history.position),
            (
                version.change + " (undone)" * (at > history.position),
                format_time(version.schedule.objectives[history.objective]),
            ),
        )
        for at, version in enumerate(history.versions)
    ]
    columns = "Change", OBJECTIVE_WORDS[history.objective].capitalize()
    stepping.listing("history", columns, rows[::-1], height=170, numbers=(1,))
