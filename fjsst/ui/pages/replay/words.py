"""What an iteration did and why, as plain text."""

from fjsst.explain.replay import Candidate, Step, TabuArc
from fjsst.io.messages import counted
from fjsst.model import Instance, Schedule
from fjsst.model.times import format_time
from fjsst.plots.overlays.places import where
from fjsst.ui.widgets.stepping import makespan_change, setups_saved


def headline(step: Step) -> str:
    """The move, why it was chosen, and what it did to the makespan."""
    instance, chosen, ordering = step.ordered.instance, step.chosen, ""
    if step.ordered.makespan < step.before.makespan:
        ordering = (
            f"block ordering cuts the makespan from {format_time(step.before.makespan)} to "
            f"{format_time(step.ordered.makespan)}; then "
        )
    if chosen is None:
        return (
            f"{ordering}no move is made, because no operation on this critical path has another "
            "place that is sure to make no cycle."
        )
    verb = "moves" if chosen.kind == "move" else "transfers"
    change = makespan_change(instance, step.ordered.makespan, step.after.makespan)
    return (
        f"{ordering}{instance.labels[chosen.operation]} {verb} to {where(step.ordered, chosen)}, "
        f"{_reason(step, chosen)}. {change[0].upper()}{change[1:]}."
    )


def detail(step: Step) -> str:
    """The best so far, and whatever about the iteration would surprise a newcomer."""
    chosen, best = step.chosen, format_time(step.best)
    parts = [f"A new best: {best}." if step.best < step.best_before else f"Best so far: {best}."]
    if blocks := {r.before[0] for r in step.reorderings if r.outcome == "kept"}:
        saved = setups_saved(step.ordered.instance, step.reorderings)
        hidden = step.ordered.makespan == step.before.makespan
        parts.append(
            f"First, ordering {counted(len(blocks), 'block')} cut the setup time by {saved}"
            + (", but another path is just as long." if hidden else ".")
        )
    if chosen and step.after.makespan > chosen.estimate:
        parts.append(
            f"The estimate was {format_time(chosen.estimate)}, but it sees only the paths that "
            "the move touches."
        )
    elif step.after.makespan > step.ordered.makespan:
        parts.append("Tabu search moves even uphill: that is how it leaves a local optimum.")
    elif chosen and not blocks:
        parts.append("A score is roughly the makespan expected after the move.")
    return " ".join(parts)


def move_name(schedule: Schedule, candidate: Candidate) -> str:
    return f"{schedule.instance.labels[candidate.operation]} to {where(schedule, candidate)}"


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
            f"by aspiration: it is tabu, but its estimate of {format_time(chosen.estimate)} "
            f"beats the best so far, {record}"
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
