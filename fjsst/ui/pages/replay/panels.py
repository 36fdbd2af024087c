"""The panels of one iteration: the chart, the candidates, the tabu list and the curve."""

from collections import Counter

import numpy as np
import streamlit as st

from fjsst.explain.replay import Candidate, Step
from fjsst.io.messages import counted
from fjsst.model import Schedule, analyse
from fjsst.model.times import format_time
from fjsst.plots import live_gantt
from fjsst.plots.overlays.changes import draw_moved, draw_reorderings
from fjsst.plots.overlays.moves import draw_moves
from fjsst.plots.overlays.places import place_key
from fjsst.plots.search.position import search_position
from fjsst.ui.pages.replay import words
from fjsst.ui.pages.replay.player import Player
from fjsst.ui.session.workspace import get_workspace
from fjsst.ui.widgets import stepping
from fjsst.ui.widgets.chart import Click, chart
from fjsst.ui.widgets.text import plain

STAGES = {"before": "Before 2-opt", "choice": "The choice", "after": "After the move"}
STATUSES = ("allowed", "tabu", "aspirated", "eliminated")

_MOST_ARROWS = 5  # of each status
_MOST_ARROWS_ASKED_FOR = 40  # once the visitor has picked a status or an operation
_MOST_ROWS = 25  # of each status
_PANEL_PIXELS = 205


def schedule_at(step: Step, stage: str) -> Schedule:
    return {"before": step.before, "choice": step.ordered, "after": step.after}[stage]


def _shown_candidates(player: Player, status: str | None) -> list[Candidate]:
    """In the order that the search ranks them, and the eliminated last."""
    step = player.step
    return sorted(
        (
            candidate
            for candidate in step.candidates
            if status in (None, candidate.status)
            and player.operation in (None, candidate.operation)
        ),
        key=lambda c: (c.score is None, c.score or 0, c != step.chosen),
    )


def gantt_panel(player: Player, stage: str, status: str | None, follow: bool) -> str:
    """Draws the chart, and returns a hint on the arrows that it leaves out."""
    step, window, hint = player.step, get_workspace().schedule_list.window, ""
    schedule = schedule_at(step, stage)
    if follow and window is None:
        centre = step.chosen.operation if step.chosen else step.path[0]
        window = stepping.surroundings(step.ordered, centre)
    path = {"before": step.before_path, "choice": step.path}.get(stage)
    lanes = player.instance.n_machines
    figure = live_gantt(
        schedule,
        hide=["jobs"],
        analysis=analyse(schedule, path),
        selected=() if player.operation is None else (player.operation,),
        window=window,
        # The axis holds still for most steps, yet one very long schedule does not squeeze the rest.
        horizon=float(np.quantile([makespan for _, makespan in player.nearby], 0.85)),
        height=max(385, 125 + 22 * lanes),
    )
    if stage == "before":
        draw_reorderings(figure, schedule, step.reorderings, "To be reordered")
    elif stage == "choice":
        orders = player.orders_blocks
        draw_reorderings(figure, schedule, step.reorderings, "Reordered", full_legend=orders)
        most = _MOST_ARROWS_ASKED_FOR if status or player.operation is not None else _MOST_ARROWS
        candidates = _shown_candidates(player, status)
        drawn = draw_moves(figure, schedule, candidates, step.chosen, most=most, full_legend=True)
        if player.operation is not None:
            hint = "Click the bar again to see all candidates."
        elif drawn < len(candidates):
            hint = f"Arrows: the best {most} of each status. Click a bar for all of its own."
    elif step.chosen:
        draw_moved(figure, schedule, step.chosen.operation)

    def pick(click: Click) -> None:
        handles = {place_key(candidate): candidate.operation for candidate in step.candidates}
        operation = handles.get(click.data, click.operation)
        player.playing = False
        player.operation = None if operation == player.operation else operation

    chart(figure, key="gantt", on_click=pick, keep_window=True, name=f"Iteration {step.iteration}")
    return hint


def candidates_panel(player: Player, status: str | None) -> None:
    step, instance, candidates = player.step, player.instance, _shown_candidates(player, status)
    counts = f"{step.scored:,} scored, {step.eliminated:,} eliminated"
    if player.operation is not None:
        counts = f"only those of {instance.labels[player.operation]}"
    st.markdown(
        f"**Candidates**: {plain(counts)}",
        help="Every move of a critical operation along its machine, and every transfer to "
        "another.\n\n**Estimate**: the longest path through what the move touches, which is quick "
        "to find.\n\n**Score**: the estimate, plus about a third of the processing and setup time "
        "that the move adds. The lowest that is not tabu wins.\n\n**True**: the makespan that the "
        "move would give. The search never looks at it.\n\n**Aspirated**: tabu, but allowed "
        "because its estimate beats the best so far.\n\n**Eliminated**: it stays inside an "
        "interior, so TS_2OPT skips it (Theorem 1).",
    )
    seen: Counter[str] = Counter()
    rows = []
    for candidate in candidates:
        seen[candidate.status] += 1
        if seen[candidate.status] <= _MOST_ROWS or candidate == step.chosen:
            rows.append(_candidate_row(step, candidate))
    complete = len(step.candidates) == step.scored + step.eliminated
    note = "" if complete and len(rows) == len(candidates) else "Only the best are listed."
    if player.operation is not None and player.operation not in step.path:
        note = "It is not on this critical path, so the search does not try to move it."
    stepping.listing(
        "candidates",
        ("Move", "Score", "Estimate", "True", "Status"),
        rows,
        height=_PANEL_PIXELS,
        numbers=(1, 2, 3),
        note=note or ("" if rows else "There are none in this iteration."),
    )


def _candidate_row(step: Step, candidate: Candidate) -> stepping.Row:
    status, style = str(candidate.status), str(candidate.status)
    if status in ("tabu", "aspirated") and (arcs := words.barring(step, candidate)):
        status += f": {words.pair_name(step.ordered.instance, arcs[-1])}"
    if candidate == step.chosen:
        status, style = "★ chosen" + ("" if status == "allowed" else f", {status}"), "chosen"
    return style, (
        words.move_name(step.ordered, candidate),
        "–" if candidate.score is None else _score(candidate.score, step.ordered.instance.scale),
        format_time(candidate.estimate),
        "cycle" if candidate.makespan is None else format_time(candidate.makespan),
        status,
    )


def _score(score: float, scale: int) -> str:
    """Two decimals more than the times have: enough to tell any two scores apart."""
    return f"{score:.{len(str(scale)) + 1}f}"


def tabu_panel(player: Player) -> None:
    step = player.step
    st.markdown(
        f"**Tabu list**: {counted(len(step.tabu), 'pair')}",
        help="A move or a 2-opt exchange parts pairs of neighbours on the machines. For the next "
        "few iterations no move may join them again, so the search cannot go straight back. "
        "The iterations left include this one. The pairs in bold red bar a "
        "candidate now.",
    )
    barred = [candidate for candidate in step.candidates if candidate.status == "tabu"]
    active = {arc for candidate in barred for arc in words.barring(step, candidate)}
    arcs = step.tabu[::-1]
    listed = [arc for at, arc in enumerate(arcs) if at < _MOST_ROWS or arc in active]
    note = f"And {len(arcs) - len(listed):,} more." if len(listed) < len(arcs) else ""
    if not arcs:
        note = "Empty: no move is tabu." + " Each move will add to it." * (
            player.settings.tenure > 0
        )
    stepping.listing(
        "tabu",
        ("Barred pair", "Iterations left"),
        (
            (
                "barring" * (arc in active),
                (words.pair_name(player.instance, arc), arc.iterations_left),
            )
            for arc in listed
        ),
        height=_PANEL_PIXELS,
        numbers=(1,),
        note=note,
    )


def curve_panel(player: Player) -> None:
    st.markdown(
        "**Makespan** after each iteration",
        help="Above, the iterations near this one. Below, the best so far over the whole run. "
        "Click a point to go there.",
    )
    chart(
        search_position(player.replay.result, player.nearby, player.iteration, _PANEL_PIXELS),
        key="curve",
        on_click=lambda click: player.go_to(click.data[0]),
        name="Convergence curve",
        tools=False,
    )


def ordering_panel(player: Player) -> None:
    st.markdown(
        "**Block ordering** in this iteration",
        help="Before it looks for a move, TS_2OPT reverses each stretch of a block's interior "
        "that saves setup time, unless that makes a cycle or a longer schedule.",
    )
    stepping.reordering_list(
        player.instance,
        player.step.reorderings,
        height=130,
        if_none="No exchange inside an interior saves setup time, so nothing is reordered.",
    )
