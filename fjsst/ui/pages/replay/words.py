"""What an iteration did and why, as plain text."""

from fjsst.explain.replay import Candidate, Step, TabuArc
from fjsst.io.messages import counted
from fjsst.model import Instance, blocks_of
from fjsst.model.times import format_time
from fjsst.plots.overlays.places import where
from fjsst.plots.time_axis import with_unit
from fjsst.ui.widgets.stepping import makespan_change, setups_saved

Caption = tuple[str, str]  # a headline, and a sentence or two of detail

_NO_CANDIDATE = "no operation on this critical path has another place that is sure to make no cycle"


def captions(step: Step) -> dict[str, Caption]:
    """For each stage of an iteration. The browser adds which blocks are not yet ordered."""
    return {
        "before": (_path(step), ""),
        "ordering": (_ordering(step), "The critical path is found anew." if _blocks(step) else ""),
        "candidates": _candidates(step),
        "choice": _choice(step),
        "after": _move(step),
    }


def _path(step: Step) -> str:
    schedule, path = step.before, step.before_path
    return (
        f"the makespan, {with_unit(schedule.instance, schedule.makespan)}, is the length of a "
        f"critical path of {counted(len(path), 'operation')} in "
        f"{counted(len(blocks_of(schedule, path)), 'block')}."
    )


def _blocks(step: Step) -> int:
    """How many were ordered."""
    return len({r.before[0] for r in step.reorderings if r.outcome == "kept"})


def _ordering(step: Step) -> str:
    instance, before, after = step.before.instance, step.before.makespan, step.ordered.makespan
    if blocks := _blocks(step):
        saved = setups_saved(instance, step.reorderings)
        return (
            f"ordering {counted(blocks, 'block')} saves {saved} of setups, and "
            + makespan_change(instance, before, after)
            + (": another path is just as long." if before == after else ".")
        )
    if step.reorderings:
        return "each order with less setup time would make a cycle or a longer schedule."
    return "there is nothing to order."


def _candidates(step: Step) -> Caption:
    if not step.chosen:
        return f"{_NO_CANDIDATE}.", ""
    headline = f"the search scores {counted(step.scored, 'move')} of critical operations"
    if step.eliminated:
        headline += f", and eliminates {step.eliminated:,} that would stay inside an interior"
    statuses = {candidate.status for candidate in step.candidates}
    detail = "A score is roughly the makespan expected after the move."
    if "aspirated" in statuses:
        detail = (
            "An aspirated move is tabu, but allowed all the same because its estimate beats the "
            "best so far."
        )
    elif "tabu" in statuses:
        detail += " A tabu move would rejoin neighbours that were parted lately."
    return f"{headline}.", detail


def _choice(step: Step) -> Caption:
    chosen = step.chosen
    if chosen is None:
        return f"no move is made, because {_NO_CANDIDATE}.", ""
    verb = "moves" if chosen.kind == "move" else "transfers"
    change = makespan_change(step.after.instance, step.ordered.makespan, step.after.makespan)
    ordered = f"First, {_ordering(step)} " if _blocks(step) else ""
    return (
        f"{step.after.instance.labels[chosen.operation]} {verb} to {where(step.ordered, chosen)}, "
        f"{_reason(step, chosen)}.",
        f"{ordered}With this move {change}. {_best(step)}",
    )


def _move(step: Step) -> Caption:
    chosen, instance = step.chosen, step.after.instance
    change = makespan_change(instance, step.ordered.makespan, step.after.makespan)
    if chosen is None:
        return f"with no move, {change}.", _best(step)
    surprise = ""
    if step.after.makespan > chosen.estimate:
        surprise = (
            f" The estimate was {format_time(chosen.estimate)}, but it sees only the paths that "
            "the move touches."
        )
    elif step.after.makespan > step.ordered.makespan:
        surprise = " Tabu search moves even uphill: that is how it leaves a local optimum."
    label = instance.labels[chosen.operation]
    return f"{label} goes to {where(step.ordered, chosen)}, and {change}.", _best(step) + surprise


def _best(step: Step) -> str:
    best = format_time(step.best)
    return f"A new best: {best}." if step.best < step.best_before else f"Best so far: {best}."


def pair_name(instance: Instance, arc: TabuArc) -> str:
    machine = "" if arc.machine is None else instance.machines[arc.machine]
    if arc.before is None:
        return (
            f"{machine} empty"
            if arc.after is None
            else f"{instance.labels[arc.after]} first on {machine}"
        )
    if arc.after is None:
        return f"{instance.labels[arc.before]} last on {machine}"
    return f"{instance.labels[arc.before]} → {instance.labels[arc.after]}"


def barring(step: Step, candidate: Candidate) -> list[TabuArc]:
    """The entries of the tabu list that a candidate would restore."""
    schedule, operation, machine = step.ordered, candidate.operation, candidate.machine
    following = (
        next(iter(schedule.sequences[machine]), None)
        if candidate.predecessor is None
        else schedule.machine_successor[candidate.predecessor]
    )
    left = (schedule.machine_predecessor[operation], schedule.machine_successor[operation])
    made = {
        (candidate.predecessor, operation): machine,
        (operation, following): machine,
        left: schedule.machine_of[operation],
    }
    return [
        arc
        for arc in step.tabu
        if (arc.before, arc.after) in made and arc.machine in (None, made[arc.before, arc.after])
    ]


def _reason(step: Step, chosen: Candidate) -> str:
    if chosen.status == "tabu":
        return "drawn at random because every candidate is tabu"
    if chosen.status == "aspirated":
        record = format_time(min(step.best_before, step.ordered.makespan))
        return (
            "by aspiration: it is tabu, but allowed because its estimate of "
            f"{format_time(chosen.estimate)} beats the best so far, {record}"
        )
    if step.scored == 1:
        return "because it is the only candidate"
    rivals = [
        c.status
        for c in step.candidates
        if c != chosen and c.score is not None and c.score <= (chosen.score or 0)
    ]
    among = (
        "the candidates that are not tabu" if "tabu" in rivals else f"{step.scored:,} candidates"
    )
    if set(rivals) - {"tabu"}:
        return f"because it wins a draw for the lowest score of {among}"
    return f"because it has the lowest score of {among}"
